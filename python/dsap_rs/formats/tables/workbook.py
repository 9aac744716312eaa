"""Reads the sheets of an .xlsx workbook."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.dated import beginning
from dsap_rs.formats.tables.grid import Cell, Grid, column_letters, trimmed
from dsap_rs.formats.tables.workbook_archive import unpacked
from dsap_rs.formats.tables.workbook_survey import SheetSurvey, WorkbookSurvey
from dsap_rs.formats.text import read_bytes

_Corner = tuple[int, int]

_BINARY_OFFICE_FILE = b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    *(BadZipFile, CalamineError, ExpatError, zlib.error),
    *(ArithmeticError, EOFError, LookupError, RuntimeError, ValueError),
)


class Workbook:
    """A workbook whose sheets are loaded only when asked for.

    Attributes:
        sheets: For each sheet's name, whether it is visible.
    """

    def __init__(self, path: Path) -> None:
        data = read_bytes(path)
        if data.startswith(_BINARY_OFFICE_FILE):
            raise InputError(
                "the workbook has a password or is in the old .xls format; "
                "save it as .xlsx without a password"
            )
        with _reporting_damage():
            data = unpacked(data)
            self._survey = WorkbookSurvey(ZipFile(BytesIO(data)))
            self._book = CalamineWorkbook.from_filelike(BytesIO(data))
        self.sheets = {
            sheet.name: sheet.visible == SheetVisibleEnum.Visible
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }

    def grid(self, name: str) -> Grid:
        """A sheet's cells. A formula gives the result that was saved with it."""
        title = f"sheet {name!r}"
        with _reporting_damage():
            limits.SHEET_ROWS.require(self._survey.filled_rows(name), title)
            survey = self._survey.sheet(name)
            limits.SHEET_TEXT.require(survey.characters, title)
            if survey.width:
                corner = f"row {survey.height} and column {column_letters(survey.width - 1)}"
                limits.CELLS.require(
                    survey.height * survey.width, f"{title} reaches {corner}, and so"
                )
            sheet = self._book.get_sheet_by_name(name)
            rows = _cells(sheet.to_python(skip_empty_area=False), survey)
            _repeat_merged(rows, sheet.merged_cell_ranges or [])
        return Grid(title, [(n, row) for n, row in enumerate(rows, 1) if row.count("") < len(row)])


def _cells(values: list[list[Any]], survey: SheetSurvey) -> list[list[Cell]]:
    values += ([] for _ in range(survey.height - len(values)))
    for cells in values:
        cells[:] = [trimmed(cell) if isinstance(cell, str) else cell for cell in cells]
        cells += [""] * (survey.width - len(cells))
    for (row, column), cell in survey.broken.items():
        values[row][column] = cell
    for row, column in survey.timed:
        if isinstance(moment := values[row][column], date):
            values[row][column] = beginning(moment)
    return values


def _repeat_merged(rows: list[list[Cell]], ranges: list[tuple[_Corner, _Corner]]) -> None:
    """A cell merged down several rows holds for each of them that is not blank."""
    is_filled = [row.count("") < len(row) for row in rows]
    merges = [
        (top, column, range(top + 1, min(bottom + 1, len(rows))))
        for (top, column), (bottom, _) in ranges
        if top < len(rows) and column < len(rows[top])
    ]
    if sum(len(lower) for _, _, lower in merges) > limits.CELLS.most:
        raise ValueError("its merged cells overlap")
    for top, column, lower in merges:
        for row in lower:
            if is_filled[row]:
                rows[row][column] = rows[top][column]


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        # A panic in calamine derives from BaseException, and its class cannot be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"this is not a sound .xlsx workbook ({error}); open it in a spreadsheet and save it "
            "as .xlsx"
        ) from None
