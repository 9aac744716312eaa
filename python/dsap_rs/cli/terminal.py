"""Exit codes, and printing that is safe for any name, any encoding and a reader that has gone."""

import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from enum import IntEnum
from pathlib import Path
from typing import TextIO

from dsap_rs.errors import DsapError, InputError

# Control characters, line separators and the marks that reverse the direction of text.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class ExitCode(IntEnum):
    """The same for every command."""

    DONE = 0
    NO_VALID_PLAN = 1
    BAD_INPUT = 2
    INTERRUPTED = 130


def say(*lines: str) -> None:
    """Print results on stdout."""
    try:
        _print(lines, sys.stdout)
    except BrokenPipeError:
        pass  # A reader such as `head` has all it wants.
    except OSError as error:
        raise InputError(f"the results cannot be printed: {error.strerror}") from error


def warn(*lines: str) -> None:
    """Print on stderr."""
    with suppress(OSError):
        _print(lines, sys.stderr)


def note(text: str) -> None:
    """Print on stderr something that is no error, such as what a reader left out."""
    warn(f"note: {text}")


def complain(error: DsapError, heading: str | None = None) -> None:
    """Print an error on stderr, with its problems indented under `heading` or its first line."""
    lines = str(error).split("\n")
    if heading:
        warn(f"error: {heading}:", *(f"  {line}" for line in lines))
    elif isinstance(error, InputError):
        warn(*(f"error: {line}" for line in lines))
    else:
        warn(f"error: {lines[0]}", *(f"  {line}" for line in lines[1:]))


def printable(text: str, stream: TextIO | None) -> str:
    """`text`, with escapes for what would steer a terminal or what `stream` cannot encode."""
    inert = _CONTROLS.sub(lambda control: ascii(control[0])[1:-1], text)
    encoding = getattr(stream, "encoding", None) or "utf-8"
    return inert.encode(encoding, "backslashreplace").decode(encoding)


def _print(lines: Sequence[str], stream: TextIO | None) -> None:
    if stream is None:  # The process was started with it closed.
        return
    try:
        stream.write("".join(f"{printable(line, stream)}\n" for line in lines))
        stream.flush()
    except OSError:
        # Python flushes again on exit, and would report the same failure with a traceback.
        with Path(os.devnull).open("wb") as sink:
            os.dup2(sink.fileno(), stream.fileno())
        raise
