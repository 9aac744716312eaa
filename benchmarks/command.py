"""What the benchmarks' command lines share."""

import argparse
import math
import sys
from collections.abc import Callable
from importlib.util import find_spec

from dsap_rs import DsapError, InputError


def new_parser(module: str, description: str | None) -> argparse.ArgumentParser:
    """A parser whose help shows the description as it is written."""
    return argparse.ArgumentParser(
        prog=f"python -m benchmarks.{module}",
        description=description,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )


def count(text: str) -> int:
    """An option's value that must be a whole number from 1."""
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1")
    return int(text)


def seconds(text: str) -> float:
    """An option's value that must be a time above 0."""
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above 0")
    return float(text)


def require_package(name: str) -> None:
    """Fail now, and not after minutes of measuring, if it is missing."""
    if find_spec(name) is None:
        raise InputError(f"{name} is not installed; run: pip install '.[benchmarks]'")


def run_command(main: Callable[[], None]) -> None:
    """Run it, with a message and the exit code of `dsap-rs` in place of a traceback."""
    try:
        main()
    except (DsapError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError | OSError) else 1)
    except KeyboardInterrupt:
        sys.exit(130)
