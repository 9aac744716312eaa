"""Writes an instance as a workbook, such that reading it gives the instance back."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats import atomic
from dsap_rs.formats.dated import FIRST_DAY
from dsap_rs.formats.draft import LABEL_GROUPS, PARTS, Names, folded, labels_in
from dsap_rs.formats.paths import relative_image
from dsap_rs.formats.tables import composites
from dsap_rs.formats.tables.cells import list_text, name_text, need_text
from dsap_rs.formats.tables.schema import (
    FIELDS,
    RULE_TABLES,
    SCHEMAS,
    SETTINGS,
    Notation,
    notation,
)
from dsap_rs.model import Instance
from dsap_rs.model.fields import Field, declared

_Rows = list[list[str | float]]
_Writers = Mapping[Notation, Callable[[Any], str | float]]

# Excel's limits.
_LONGEST_TEXT = 32_767
_WIDEST_COLUMN = 60
# A mapping with more names than this goes in one column.
_MOST_SPLIT = 8
_PLAIN_HEADING = re.compile(r"[^\W_]+(?:[ -][^\W_]+)*")
_NOT_TEXT = (Notation.KEYWORD, Notation.NUMBER, Notation.LIMIT, Notation.PERIOD)
_TEXT_COLUMNS = {"label"} | {
    name for fields in FIELDS.values() for name in fields if notation(fields[name]) not in _NOT_TEXT
}


def write(instance: Instance, path: Path) -> None:
    """A sheet for each table."""
    import xlsxwriter  # Slow to load, and needed only here.

    content, sheets = BytesIO(), _tables(instance, path.parent)
    _check_sizes(sheets)
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EDF2"})
        text = book.add_format({"num_format": "@"})
        for name, rows in sheets.items():
            _fill(book.add_worksheet(name), rows, heading, text)
    atomic.write_bytes({path: content.getvalue()})


def _tables(instance: Instance, folder: Path) -> dict[str, _Rows]:
    """Each table with its header. All its version's columns are there, to serve as a template."""
    lists = {title: getattr(instance, title) for title in ("locations", "activities", *PARTS)}
    lists["drawing"] = [
        replace(at, image=relative_image(at.image, folder)) for at in instance.drawing
    ]
    exact = _lookalikes(instance)
    writers = _writers(Names(resource.name for resource in instance.resources), exact)
    found = {
        title: _rows(parts, _fields(declared(PARTS[title]), instance.version), writers, exact)
        for title, parts in lists.items()
        if parts or title not in RULE_TABLES
    }
    if instance.distances is not None:
        names = [name_text(location.name) for location in instance.locations]
        found["distances"] = [["", *names]]
        found["distances"] += ([a, *row] for a, row in zip(names, instance.distances, strict=True))
    if instance.period_labels is not None:
        found["periods"] = [list(SCHEMAS["periods"].columns)]
        found["periods"] += ([n, name_text(at)] for n, at in enumerate(instance.period_labels, 1))
    settings = {
        name: writers[notation(declaration)](getattr(instance, name))
        for name, declaration in _fields(SETTINGS, instance.version).items()
    }
    settings |= {"periods": instance.periods if _needs_horizon(instance) else ""}
    settings |= {"version": instance.version}
    found["settings"] = [list(SCHEMAS["settings"].columns)]
    found["settings"] += ([name, value] for name, value in settings.items())
    return found


def _fields(fields: Mapping[str, Field], version: int) -> dict[str, Field]:
    """Those that the version has. A field with `uses` is older than its `version`."""
    return {name: at for name, at in fields.items() if at.version <= version or at.uses}


def _writers(resources: Names, exact: Collection[str]) -> _Writers:
    labels = partial(composites.labels_text, exact=exact)
    return {
        Notation.TEXT: name_text,
        Notation.OPTIONAL_TEXT: name_text,
        Notation.KEYWORD: str,
        Notation.FLAG: lambda flag: "yes" if flag else "no",
        Notation.NUMBER: lambda number: number,
        Notation.LIMIT: lambda number: "any" if number is None else number,
        Notation.PERIOD: int,
        Notation.RANGE: _range_text,
        Notation.RANGES: lambda spans: "; ".join(map(_range_text, spans)),
        Notation.NAMES: list_text,
        Notation.NEEDS: lambda needs: "; ".join(need_text(need, resources) for need in needs),
        Notation.LABEL: partial(composites.lone_label_text, exact=exact),
        Notation.LABELS: labels,
        Notation.PAIR: labels,
        Notation.AMOUNTS: partial(composites.amounts_text, exact=exact),
        Notation.POINTS: composites.points_text,
    }


def _rows(
    parts: Iterable[object], fields: Mapping[str, Field], writers: _Writers, exact: Collection[str]
) -> _Rows:
    columns: dict[str, list[str | float]] = {}
    for name, declaration in fields.items():
        values, kind = [getattr(part, name) for part in parts], notation(declaration)
        if kind is Notation.AMOUNTS and (names := _headings(values, exact)):
            for each in names:
                columns[f"{declaration.key}.{each}"] = [value.get(each, "") for value in values]
        else:
            default, write = declaration.default, writers[kind]
            columns[declaration.key] = ["" if at == default else write(at) for at in values]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _headings(mappings: Iterable[Mapping[str, float]], exact: Collection[str]) -> list[str]:
    """The names in the mappings, if they are few and plain enough to have a column each."""
    names = list(dict.fromkeys(name for mapping in mappings for name in mapping))
    are_plain = all(_PLAIN_HEADING.fullmatch(name) and name not in exact for name in names)
    return names if are_plain and len(names) <= _MOST_SPLIT else []


def _lookalikes(instance: Instance) -> set[str]:
    """The labels that reading would merge with another, unless they are in quotes."""
    found = set()
    for group in LABEL_GROUPS:
        labels = {
            label
            for title, fields in FIELDS.items()
            for name in fields.keys() & group
            for part in getattr(instance, title)
            for label in labels_in(getattr(part, name))
        }
        spellings = Counter(map(folded, labels))
        found |= {label for label in labels if spellings[folded(label)] > 1}
    return found


def _needs_horizon(instance: Instance) -> bool:
    """Left blank, the horizon follows the activities as the user edits them."""
    last = max((activity.end for activity in instance.activities), default=None)
    return instance.periods != last or instance.periods >= FIRST_DAY


def _range_text(span: tuple[int | str, int | str]) -> str:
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
