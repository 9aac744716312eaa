"""What projects, machines and shops have in common: how they are read, checked and written."""

import math
from collections.abc import Callable, Mapping
from dataclasses import is_dataclass
from pathlib import Path
from typing import ClassVar, TypeVar

from dsap_rs.errors import Fault
from dsap_rs.formats import atomic
from dsap_rs.formats.json_files import Document, block, document_text, encode, stated_fields
from dsap_rs.formats.options import AnyPath, ReadOptions, choice
from dsap_rs.formats.paths import FOLDER, noting, pick_handler, pick_reader, reporting
from dsap_rs.formats.tables.schema import CSV_FILES, WORKBOOKS
from dsap_rs.limits import LARGEST_PRICE
from dsap_rs.model.fields import AMOUNT, Rule

Built = TypeVar("Built")
Reader = Callable[[Path, ReadOptions], Built]

TABLE_FILES = (*WORKBOOKS, *CSV_FILES, FOLDER)
MONEY = Rule(
    lambda value: AMOUNT.accepts(value) and value <= LARGEST_PRICE, "a number from 0 to 1e12"
)


class Problem:
    """Something to be scheduled. Its JSON fields are its constructor's arguments."""

    _NOUN: ClassVar[str]
    _FORMAT: ClassVar[str]
    name: str

    def write(self, path: AnyPath) -> None:
        """Save it as .json, or a machine also in the benchmark format as .dat.

        Raises:
            InputError: If the format is unknown or cannot hold the names, or the writing fails.
        """
        with reporting(path, "written") as target:
            text = pick_handler(target, self._writers(), f"{self._NOUN} is written as")
            atomic.write_texts({target: text()})

    def _writers(self) -> dict[str, Callable[[], str]]:
        """By extension, the function that gives the file's text."""
        return {".json": self._json_text}

    def _json_text(self) -> str:
        """A line for each item of a list. Defaults are left out."""
        fields = {
            name: block(map(encode, map(_plain, value)), "[]")
            if type(value) is tuple
            else encode(value)
            for name, value in stated_fields(self).items()
        }
        # A file that states no name is read with the file's own.
        return document_text(self._FORMAT, {"name": encode("unnamed")} | fields)


def _plain(item: object) -> object:
    return stated_fields(item) if is_dataclass(item) else item


def no_work(field: str) -> Fault:
    """The fault of a problem whose main list is empty."""
    return Fault(f"{field} is empty", "add the work to be scheduled", field)


def read_problem(
    path: AnyPath,
    noun: str,
    readers: Mapping[str, Reader[Built]],
    decimal_mark: str | None,
    encoding: str | None,
    on_note: Callable[[str], None] | None,
    bare: Reader[Built] | None = None,
) -> Built:
    """Read a problem's file, and name the file in every error.

    Args:
        noun: Such as `a project`.
        readers: By extension.
        bare: The reader for a file whose name has no extension.
    """
    with noting(on_note, depth=2) as note:
        options = ReadOptions(decimal_mark=choice(decimal_mark), encoding=encoding, note=note)
        with reporting(path, "read") as source:
            if bare and source.is_file() and not source.suffix:
                return bare(source, options)
            return pick_reader(source, readers, noun)(source, options)


def json_reader(kind: type[Built], file_format: str) -> Reader[Built]:
    """The reader of a problem's JSON file. The problem takes the file's name unless it has one."""

    def read(path: Path, options: ReadOptions) -> Built:
        document = Document(path, file_format, options)
        document.fields.setdefault("name", path.stem)
        return document.whole(kind)

    return read


def agree(first: float, second: float) -> bool:
    """Whether two figures differ by no more than floating point explains."""
    return math.isclose(first, second, rel_tol=1e-12, abs_tol=1e-9)
