"""Tables as CSV files and Excel workbooks, in which a user's text never runs as a formula."""

import csv
import io
from collections.abc import Sequence
from datetime import datetime, time
from typing import Any

from dsap_rs.errors import InputError
from dsap_rs.report.tables import Cell, Table

_MOST_ROWS = 1_048_575
_MOST_CHARACTERS = 32_767
_WIDEST_COLUMN = 60
_ROWS_MEASURED = 2000


def table_file(table: Table) -> bytes:
    """The bytes of one table's CSV file."""
    # Without the byte-order mark, Excel reads the file in a legacy code page.
    return csv_text(table).encode("utf-8-sig")


def csv_text(table: Table) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([table.header, *(map(_field, row) for row in table.rows)])
    return text.getvalue()


def _field(cell: Cell) -> Cell:
    # CSV has no types, so only an apostrophe keeps a spreadsheet from running a name.
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell


def book_file(tables: Sequence[Table]) -> bytes:
    """The bytes of a workbook with a sheet for each table, set up for filtering and printing."""
    import xlsxwriter  # Slow to import.

    cells = (cell for table in tables for row in table.rows for cell in row)
    clock = " hh:mm" * any(isinstance(cell, datetime) and cell.time() != time() for cell in cells)
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        styles = {
            "heading": book.add_format({"bold": True, "bg_color": "#DCE8F5", "bottom": 1}),
            # As text, a name like `=1+1` survives being edited too.
            "text": book.add_format({"num_format": "@"}),
            "date": book.add_format({"num_format": f"yyyy-mm-dd{clock}", "align": "left"}),
        }
        for table in tables:
            _fill_sheet(book.add_worksheet(table.name), table, styles)
    return file.getvalue()


def _fill_sheet(sheet: Any, table: Table, styles: dict[str, Any]) -> None:
    if len(table.rows) > _MOST_ROWS:
        raise InputError(
            f"{table.name} needs {len(table.rows):,} rows and a sheet holds {_MOST_ROWS:,}; "
            "write a .csv file instead"
        )
    sheet.write_row(0, 0, table.header, styles["heading"])
    for row, cells in enumerate(table.rows, 1):
        for column, cell in enumerate(cells):
            _write_cell(sheet, row, column, cell, styles)
    for column, title in enumerate(table.header):
        lengths = (len(str(cells[column] or "")) + 2 for cells in table.rows[:_ROWS_MEASURED])
        # The heading shares its cell with a filter button.
        sheet.set_column(column, column, min(max([len(title) + 4, *lengths]), _WIDEST_COLUMN))
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(table.rows), len(table.header) - 1)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)


def _write_cell(sheet: Any, row: int, column: int, cell: Cell, styles: dict[str, Any]) -> None:
    if isinstance(cell, datetime):
        sheet.write_datetime(row, column, cell, styles["date"])
    elif isinstance(cell, int | float):
        sheet.write_number(row, column, cell)
    elif not cell:
        return
    elif len(cell) > _MOST_CHARACTERS:
        raise InputError(
            f"{sheet.name}, row {row + 1}: a cell holds {_MOST_CHARACTERS:,} characters, and "
            f"{cell[:20]!r}... is longer; write a .csv file instead"
        )
    elif cell.startswith("<r>") and cell.endswith("</r>"):
        # XlsxWriter takes such a string for its own markup, and would not escape it.
        sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:], styles["text"])
    else:
        sheet.write_string(row, column, cell, styles["text"])
