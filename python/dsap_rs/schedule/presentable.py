"""Writes a result as a page, a workbook or a CSV file, and shows it in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar

from dsap_rs.formats import atomic
from dsap_rs.formats.options import AnyPath
from dsap_rs.formats.paths import check_output, reporting
from dsap_rs.report.tables import Table


class Presentable(ABC):
    """Has a page and some tables."""

    _EXTENSIONS: ClassVar[tuple[str, ...]] = (".html", ".xlsx", ".csv")

    def write(self, path: AnyPath) -> None:
        """Write the format that the extension names. A CSV file holds the main table.

        Raises:
            InputError: If the format is unknown, or the writing fails.
        """
        self._check_writable(path)
        with reporting(path, "written") as target:
            self._write(target, target.suffix.lower())

    @classmethod
    def _check_writable(cls, path: AnyPath) -> None:
        with reporting(path, "written") as target:
            check_output(target, cls._EXTENSIONS)

    @abstractmethod
    def _page(self) -> str: ...

    @abstractmethod
    def _tables(self) -> Sequence[Table]:
        """The main one first."""

    def _write(self, path: Path, extension: str) -> None:
        # Each format's library is loaded only when it is wanted.
        if extension == ".html":
            content = self._page().encode()
        elif extension == ".xlsx":
            from dsap_rs.report.workbook import book_file

            content = book_file(self._tables())
        else:
            from dsap_rs.report.csv_files import table_file

            content = table_file(self._tables()[0])
        atomic.write_bytes({path: content})

    def _repr_html_(self) -> str:
        from dsap_rs.report.notebook import framed

        return framed(self._page())
