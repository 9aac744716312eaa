"""The files that a command writes: the checks before the work, and the writing after it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from pathlib import Path

from dsap_rs.cli.terminal import say
from dsap_rs.errors import InputError
from dsap_rs.formats.classic_folder import classic_files
from dsap_rs.formats.text import reads_watched
from dsap_rs.model import Instance
from dsap_rs.report.drawing import Picture, read_pictures
from dsap_rs.report.report import PAGE_EXTENSION, is_plan, report_files


class Outputs:
    """The paths of `--output`. It is made before the work, and refuses those that would fail.

    Args:
        check: Raises InputError for a path that the command's formats cannot be written to.
        inputs: The files and folders that must not be replaced.
        reports: Whether a .csv path stands for the several files of a plan's report.
    """

    def __init__(
        self,
        paths: Sequence[str],
        check: Callable[[str], None],
        inputs: Sequence[str] = (),
        *,
        reports: bool = False,
    ) -> None:
        self.written: list[str] = []
        self._problems: list[str] = []
        self._files: dict[str, list[str]] = {}
        for path in paths:
            try:
                check(path)
            except InputError as error:
                self._problems.extend(error.problems)
            else:
                self._files[path] = _report_files(path) if reports else [path]
        for files in self._files.values():
            self._problems.extend(_harm_to_inputs(files, inputs))
        self._problems.extend(_clashes(list(self._files.values())))
        if self._problems:
            raise InputError(*self._problems)

    def prepare_reports(self, instance: Instance) -> dict[str, Picture]:
        """Learn which files the instance's reports have, and read the drawings if a page is one."""
        self._files = {path: _report_files(path, instance.version) for path in self._files}
        has_page = any(Path(path).suffix.lower() == PAGE_EXTENSION for path in self._files)
        return read_pictures(instance) if has_page else {}

    def write(self, write_one: Callable[[str], None], paths: Iterable[str] | None = None) -> None:
        """Write `paths`, or else all. One that fails does not stop the rest; `finish` names it."""
        # A large report takes seconds, and the .json file with the answer itself should be safe.
        for path in sorted(self._files if paths is None else paths, key=is_plan, reverse=True):
            try:
                write_one(path)
            except InputError as error:
                self._problems.extend(error.problems)
            else:
                self.written += self._files[path]

    def finish(self) -> None:
        """Name the files written, then raise InputError for any that failed."""
        say(*(f"Wrote {file}" for file in self.written))
        if self._problems:
            raise InputError(*self._problems)


def inputs_kept(outputs: Iterable[str]) -> AbstractContextManager[None]:
    """Refuse to read, in the block, a file that one of `outputs` would replace.

    `Outputs` sees only the inputs that the user named, and not those that come with them.
    """
    targets: list[str] = []
    for path in outputs:
        with suppress(OSError, ValueError):  # `Outputs` says what is wrong with it.
            is_folder = Path(path).is_dir()
            targets += map(str, classic_files(Path(path))) if is_folder else _report_files(path)

    def refuse_targets(source: Path) -> None:
        for target in targets:
            if _is_same_file(target, source):
                raise InputError(f"the output {target} is also an input; choose another name")

    return reads_watched(refuse_targets)


def _report_files(path: str, version: int = 2) -> list[str]:
    """`path` as it was typed, and any files that are written beside it."""
    return [path, *map(str, report_files(Path(path), version)[1:])]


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
