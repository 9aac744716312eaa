"""A report as CSV files."""

import csv
import io
from collections.abc import Sequence

from dsap_rs.report.content import Content
from dsap_rs.report.tables import Cell, Table, When, tables


def render(content: Content) -> list[bytes]:
    """A file for each table."""
    return [table_file(table, content.instance.period_labels or ()) for table in tables(content)]


def table_file(table: Table, labels: Sequence[str] = ()) -> bytes:
    """The bytes of one table's file."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(table.header)
    writer.writerows([_field(cell, labels) for cell in row] for row in table.rows)
    # Without the byte-order mark, Excel reads the file in a legacy code page.
    return text.getvalue().encode("utf-8-sig")


def _field(cell: Cell, labels: Sequence[str]) -> str | float | None:
    value = labels[cell.period - 1] if isinstance(cell, When) else cell
    # CSV has no types, so only an apostrophe keeps a spreadsheet from running a name.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value
