"""Writes an instance as a workbook, such that reading it gives the instance back."""

from collections.abc import Callable, Iterable
from io import BytesIO
from pathlib import Path
from typing import Any

from dsap_rs import limits
from dsap_rs.errors import Fault, InputError
from dsap_rs.formats import atomic
from dsap_rs.formats.dated import FIRST_DAY
from dsap_rs.formats.draft import Names
from dsap_rs.formats.json_files import VERSION, stated_fields
from dsap_rs.formats.tables.cells import list_text, name_text, need_text
from dsap_rs.formats.tables.schema import SCHEMAS
from dsap_rs.model import Instance, version2_rules

_Rows = list[list[str | float]]

# Excel's limits.
_LONGEST_TEXT = 32_767
_WIDEST_COLUMN = 60
# The rules of version 2 that need no column of their own.
_RULES_HELD = ("both", "capacity")
_TEXT_COLUMNS = (
    *("name", "label", "origin", "closed", "on_site"),
    *("resources", "workspaces", "depots"),
)


def write(instance: Instance, path: Path) -> None:
    """A sheet for each table."""
    import xlsxwriter  # Slow to load, and needed only here.

    if lost := [rule for rule in version2_rules(instance) if rule not in _RULES_HELD]:
        remedy = "write a .json file instead"
        raise InputError(*(Fault(f"tables cannot hold {rule}", remedy) for rule in lost))
    content, sheets = BytesIO(), _tables(instance)
    _check_sizes(sheets)
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
        text = book.add_format({"num_format": "@"})
        for name, rows in sheets.items():
            _fill(book.add_worksheet(name), rows, heading, text)
    atomic.write_bytes({path: content.getvalue()})


def _tables(instance: Instance) -> dict[str, _Rows]:
    """Each table with its header. Every column is there, so that the workbook is a template."""
    known = Names(resource.name for resource in instance.resources)
    formatters: dict[str, Callable[[Any], str]] = {
        "name": name_text,
        "origin": name_text,
        "closed": lambda spans: "; ".join(map(_range_text, spans)),
        "on_site": _range_text,
        "depots": list_text,
        "workspaces": list_text,
        "resources": lambda needs: "; ".join(need_text(need, known) for need in needs),
    }

    def rows(table: str, parts: Iterable[object]) -> _Rows:
        columns = SCHEMAS[table].columns
        found: _Rows = [list(columns)]
        for fields in map(stated_fields, parts):
            fields |= {name: formatters[name](fields[name]) for name in fields.keys() & formatters}
            found.append([fields.get(name, "") for name in columns])
        return found

    found = {
        table: rows(table, getattr(instance, table))
        for table in ("locations", "activities", "resources")
    }
    if instance.distances is not None:
        names = [name_text(location.name) for location in instance.locations]
        found["distances"] = [["", *names]]
        found["distances"] += ([a, *row] for a, row in zip(names, instance.distances, strict=True))
    if instance.period_labels is not None:
        found["periods"] = [list(SCHEMAS["periods"].columns)]
        found["periods"] += ([n, name_text(at)] for n, at in enumerate(instance.period_labels, 1))
    found["settings"] = [
        list(SCHEMAS["settings"].columns),
        ["name", name_text(instance.name)],
        ["periods", instance.periods if _needs_horizon(instance) else ""],
        ["metric", instance.metric],
        ["idle_moves", "yes" if instance.idle_moves else "no"],
        ["version", VERSION],
    ]
    return found


def _needs_horizon(instance: Instance) -> bool:
    """Left blank, the horizon follows the activities as the user edits them."""
    last = max((activity.end for activity in instance.activities), default=None)
    return instance.periods != last or instance.periods >= FIRST_DAY


def _range_text(span: tuple[int, int]) -> str:
    # A spreadsheet would turn 5-6 into a date.
    return f"{span[0]} to {span[1]}"


def _check_sizes(sheets: dict[str, _Rows]) -> None:
    for name, rows in sheets.items():
        if len(rows) > limits.SHEET_ROWS.most or len(rows) * len(rows[0]) > limits.CELLS.most:
            raise InputError(f"the {name} are too many for a table; write a .json file instead")
        for number, row in enumerate(rows, 1):
            if any(isinstance(cell, str) and len(cell) > _LONGEST_TEXT for cell in row):
                raise InputError(
                    f"row {number} of the {name} needs a cell of more than {_LONGEST_TEXT:,} "
                    "characters; write a .json file instead"
                )


def _fill(sheet: Any, rows: _Rows, heading: Any, text: Any) -> None:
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
