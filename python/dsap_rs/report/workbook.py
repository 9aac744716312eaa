"""A report as an Excel workbook, set up for filtering and printing."""

import io
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import xlsxwriter

from dsap_rs.errors import InputError
from dsap_rs.report import summary
from dsap_rs.report.content import Content
from dsap_rs.report.dates import as_dates, have_times
from dsap_rs.report.tables import Cell, Table, When, tables

_MOST_ROWS = 1_048_575
_MOST_CHARACTERS = 32_767
_WIDEST_COLUMN = 60
_ROWS_MEASURED = 2000


def render(content: Content) -> list[bytes]:
    """One file, with a sheet for each table and then the summary."""
    return [book_file([*tables(content), _summary(content)], content.instance.period_labels or ())]


def book_file(sheets: Sequence[Table], labels: Sequence[str] = ()) -> bytes:
    """The bytes of a workbook with a sheet for each table."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        writer = _SheetWriter(book, labels)
        for table in sheets:
            writer.add(table)
    return file.getvalue()


def _summary(content: Content) -> Table:
    rows: list[list[Cell]] = [["Instance", content.instance.name, summary.scope(content)]]
    rows.extend([each.label, each.value, each.note] for each in summary.figures(content))
    return Table("Summary", ["Figure", "Value", "Note"], rows)


class _SheetWriter:
    def __init__(self, book: Any, labels: Sequence[str]) -> None:
        dates = as_dates(labels)
        self._book = book
        self._labels: Sequence[str | datetime] = dates or labels
        self._heading = book.add_format({"bold": True, "bg_color": "#DCE8F5", "bottom": 1})
        # As text, a name like `=1+1` survives being edited too.
        self._text = book.add_format({"num_format": "@"})
        clock = " hh:mm" if dates and have_times(dates) else ""
        self._date = book.add_format({"num_format": f"yyyy-mm-dd{clock}", "align": "left"})

    def add(self, table: Table) -> None:
        if len(table.rows) > _MOST_ROWS:
            raise InputError(
                f"{table.name} needs {len(table.rows):,} rows and a sheet holds {_MOST_ROWS:,}; "
                "write a .csv file instead"
            )
        sheet = self._book.add_worksheet(table.name)
        sheet.write_row(0, 0, table.header, self._heading)
        for row, cells in enumerate(table.rows, 1):
            for column, cell in enumerate(cells):
                self._write(sheet, row, column, self._value(cell))
        for column in range(len(table.header)):
            sheet.set_column(column, column, self._width(table, column))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table.rows), len(table.header) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)

    def _value(self, cell: Cell) -> str | float | datetime | None:
        return self._labels[cell.period - 1] if isinstance(cell, When) else cell

    def _write(
        self, sheet: Any, row: int, column: int, value: str | float | datetime | None
    ) -> None:
        if isinstance(value, datetime):
            sheet.write_datetime(row, column, value, self._date)
        elif isinstance(value, int | float):
            sheet.write_number(row, column, value)
        elif not value:
            return
        elif len(value) > _MOST_CHARACTERS:
            raise InputError(
                f"{sheet.name}, row {row + 1}: a cell holds {_MOST_CHARACTERS:,} characters, and "
                f"{value[:20]!r}... is longer; write a .csv file instead"
            )
        elif value.startswith("<r>") and value.endswith("</r>"):
            # XlsxWriter takes such a string for its own markup, and would not escape it.
            sheet.write_rich_string(row, column, value[0], value[1], value[2:], self._text)
        else:
            sheet.write_string(row, column, value, self._text)

    def _width(self, table: Table, column: int) -> int:
        values = (self._value(row[column]) for row in table.rows[:_ROWS_MEASURED])
        longest = max((len(str(value or "")) for value in values), default=0)
        # The heading shares its cell with a filter button.
        return min(max(longest + 2, len(table.header[column]) + 4), _WIDEST_COLUMN)
