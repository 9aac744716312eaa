"""Writes an instance as a workbook."""

from io import BytesIO
from pathlib import Path
from typing import Any

import xlsxwriter

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats import atomic
from dsap_rs.formats.tables.layout import Rows, tables
from dsap_rs.model import Instance

# Excel's limits.
_LONGEST_TEXT = 32_767
_WIDEST_COLUMN = 60
_TEXT_COLUMNS = (
    "name",
    "closed",
    "resources",
    "workspaces",
    "origin",
    "on_site",
    "depots",
    "label",
)


def write(instance: Instance, path: Path) -> None:
    """A sheet for each table."""
    content = BytesIO()
    sheets = _fitting_tables(instance)
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
        text = book.add_format({"num_format": "@"})
        for name, rows in sheets.items():
            _fill(book.add_worksheet(name), rows, heading, text)
    atomic.write_bytes({path: content.getvalue()})


def _fitting_tables(instance: Instance) -> dict[str, Rows]:
    found = tables(instance)
    for name, rows in found.items():
        if len(rows) > limits.SHEET_ROWS.most or len(rows) * len(rows[0]) > limits.CELLS.most:
            raise InputError(f"the {name} are too many for a table; write a .json file instead")
        for number, row in enumerate(rows, 1):
            if any(isinstance(cell, str) and len(cell) > _LONGEST_TEXT for cell in row):
                raise InputError(
                    f"row {number} of the {name} needs a cell of more than {_LONGEST_TEXT:,} "
                    "characters; write a .json file instead"
                )
    return found


def _fill(sheet: Any, rows: Rows, heading: Any, text: Any) -> None:
    sheet.freeze_panes(1, 1)
    for column, title in enumerate(rows[0]):
        width = min(_WIDEST_COLUMN, max(8, *(len(str(row[column])) + 2 for row in rows)))
        # In a text column, what the user types next is not turned into a date.
        sheet.set_column(column, column, width, text if title in _TEXT_COLUMNS else None)
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            # XlsxWriter keeps 16 digits, so a number that needs more goes in as text.
            if not isinstance(cell, str) and float(f"{cell:.16g}") == cell:
                sheet.write_number(number, column, cell)
            elif cell != "":
                sheet.write_string(number, column, str(cell), None if number else heading)
