"""The `--output` option, the checks before the work, and the writing after it."""

import argparse
from collections.abc import Iterable, Sequence
from pathlib import Path

from dsap_rs.cli.terminal import say
from dsap_rs.errors import InputError
from dsap_rs.formats import check_writable, write
from dsap_rs.model import Instance, Plan


def add_output_option(
    options: argparse._ActionsContainer, purpose: str, *, required: bool = False
) -> None:
    """Add `--output`, which gathers its paths in `outputs`."""
    options.add_argument(
        "-o",
        "--output",
        dest="outputs",
        action="append",
        default=[],
        required=required,
        metavar="FILE",
        help=f"{purpose}; may be repeated",
    )


def check_outputs(
    paths: Iterable[str], kind: type[Instance] | type[Plan], inputs: Sequence[str] = ()
) -> None:
    """Raise InputError for the paths that cannot be written or that would replace an input."""
    problems: list[str] = []
    for path in paths:
        try:
            check_writable(path, kind)
        except InputError as error:
            problems.extend(error.problems)
        else:
            if any(_is_same_file(path, source) for source in inputs):
                problems.append(f"{path}: this is also an input; choose another name")
    if problems:
        raise InputError(*problems)


class Written:
    """The outcome of `write_outputs`."""

    def __init__(self) -> None:
        self.paths: list[str] = []
        self.problems: list[str] = []

    def report(self) -> None:
        """Name the files written, then raise InputError for any that failed."""
        say(*(f"Wrote {path}" for path in self.paths))
        if self.problems:
            raise InputError(*self.problems)


def write_outputs(content: Instance | Plan, paths: Iterable[str]) -> Written:
    """Write to every path that allows it, so that one full disk does not lose a long search."""
    written = Written()
    for path in paths:
        try:
            write(content, path)
        except InputError as error:
            written.problems.extend(error.problems)
        else:
            written.paths.append(path)
    return written


def _is_same_file(first: str, second: str) -> bool:
    try:
        return Path(first).samefile(second)
    except OSError:
        return False
