"""The `--output` option, the checks before the work, and the writing after it."""

import argparse
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from functools import partial
from pathlib import Path

from dsap_rs.cli.terminal import say
from dsap_rs.errors import InputError
from dsap_rs.formats import check_writable, write
from dsap_rs.formats.classic_folder import classic_files
from dsap_rs.formats.watching import reads_watched
from dsap_rs.model import Instance, Plan
from dsap_rs.report import report as report_files
from dsap_rs.report.report import Report
from dsap_rs.schedule.presentable import Presentable
from dsap_rs.solve.result import Result

Output = Instance | Result | Report | Presentable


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


def check_outputs(paths: Iterable[str], kind: type[Output], inputs: Sequence[str] = ()) -> None:
    """Raise InputError for the paths that cannot be written or that would replace an input."""
    check_paths(paths, partial(_check_writable, kind=kind), inputs, partial(_targets, kind=kind))


def check_paths(
    paths: Iterable[str],
    check: Callable[[str], None],
    inputs: Sequence[str],
    files: Callable[[str], list[str]] = lambda path: [path],
) -> None:
    """As `check_outputs`, given a format's own `check` and the `files` that a path stands for."""
    problems: list[str] = []
    usable = []
    for path in paths:
        try:
            check(path)
        except InputError as error:
            problems.extend(error.problems)
        else:
            usable.append(files(path))
    for targets in usable:
        problems.extend(_harm_to_inputs(targets, inputs))
    problems.extend(_clashes(usable))
    if problems:
        raise InputError(*problems)


def inputs_kept(outputs: Iterable[str]) -> AbstractContextManager[None]:
    """Refuse to read, in the block, a file that one of `outputs` would replace.

    `check_outputs` sees only the inputs that the user named, and not those that come with them.
    """
    targets: list[str] = []
    for path in outputs:
        with suppress(OSError, ValueError):  # `check_outputs` says what is wrong with it.
            is_folder = Path(path).is_dir()
            targets += map(str, classic_files(Path(path))) if is_folder else _targets(path, Result)

    def refuse_targets(source: Path) -> None:
        for target in targets:
            if _is_same_file(target, source):
                raise InputError(f"the output {target} is also an input; choose another name")

    return reads_watched(refuse_targets)


class Written:
    """The outcome of `write_outputs`."""

    def __init__(self) -> None:
        self.paths: list[str] = []
        self.problems: list[str] = []

    def add(self, more: "Written") -> None:
        self.paths += more.paths
        self.problems += more.problems

    def report(self) -> None:
        """Name the files written, then raise InputError for any that failed."""
        say(*(f"Wrote {path}" for path in self.paths))
        if self.problems:
            raise InputError(*self.problems)


def write_outputs(content: Output, paths: Sequence[str]) -> Written:
    """Write to every path that allows it, so that one full disk does not lose a long search."""
    return write_each(paths, partial(_write, content), partial(_targets, kind=type(content)))


def write_each(
    paths: Sequence[str],
    write_one: Callable[[str], None],
    files: Callable[[str], list[str]] = lambda path: [path],
) -> Written:
    """As `write_outputs`, given a format's own writer and the `files` that a path stands for."""
    written, failed = Written(), set()
    # A large report takes seconds, and the .json file with the answer itself should be safe.
    for path in sorted(paths, key=report_files.is_plan, reverse=True):
        try:
            write_one(path)
        except InputError as error:
            written.problems.extend(error.problems)
            failed.add(path)
    written.paths = [file for path in paths if path not in failed for file in files(path)]
    return written


def _check_writable(path: str, kind: type[Output]) -> None:
    if kind is Instance:
        check_writable(path, Instance)
    elif issubclass(kind, Presentable):
        kind._check_writable(path)
    elif kind is Result and report_files.is_plan(path):
        check_writable(path, Plan)
    else:
        report_files.check_report_path(
            path, others=[report_files.PLAN_EXTENSION] if kind is Result else []
        )


def _write(content: Output, path: str) -> None:
    if isinstance(content, Instance):
        write(content, path)
    else:
        content.write(path)


def _targets(path: str, kind: type[Output]) -> list[str]:
    """`path` as it was typed, and any files that are written beside it."""
    beside = report_files.report_files(Path(path))[1:] if issubclass(kind, Result | Report) else []
    return [path, *map(str, beside)]


def _harm_to_inputs(targets: Sequence[str], inputs: Sequence[str]) -> Iterator[str]:
    for target in targets:
        if any(_is_same_file(target, source) for source in inputs):
            yield f"{target}: this is also an input; choose another name"
    first = Path(targets[0])
    if first.suffix.lower() == ".csv" and any(_is_same_file(first.parent, s) for s in inputs):
        yield f"{targets[0]}: the CSV files in this folder are the input; choose another folder"


def _clashes(outputs: Sequence[Sequence[str]]) -> Iterator[str]:
    makers = {Path(other).absolute(): path for path, *beside in outputs for other in beside}
    for path, *_ in outputs:
        if maker := makers.get(Path(path).absolute()):
            yield f"{path}: {maker} writes this file too; choose another name"


def _is_same_file(first: str | Path, second: str | Path) -> bool:
    try:
        return Path(first).samefile(second)
    except OSError:
        return False
