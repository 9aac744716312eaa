"""Top-level fields, from the `settings` and `periods` tables."""

import re
from collections.abc import Mapping
from typing import Any

from dsap_rs.errors import InputError
from dsap_rs.formats.draft import UNREAD, Entry
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.grid import cell_at
from dsap_rs.formats.tables.numbers import NumberReader
from dsap_rs.formats.tables.schema import key
from dsap_rs.formats.tables.table import Table
from dsap_rs.formats.versions import check_version
from dsap_rs.model.wording import Speller, shown

_VERSION = "version"
_CONVERTERS: dict[str, cells.Converter] = {
    "name": cells.text,
    "periods": NumberReader((), None, None).read,
    "metric": cells.keyword,
    "idle_moves": cells.flag,
}


def refuse_other_versions(table: Table) -> None:
    """Tables that state no version are of the first."""
    left, right = table.columns["setting"], table.columns["value"]
    for number, row in table.rows:
        if key(str(cell_at(row, left))) == _VERSION and (text := str(cell_at(row, right)).strip()):
            whole = re.fullmatch(r"([0-9]{1,9})([.,]0+)?", text)
            try:
                check_version(int(whole[1]) if whole else text, "dsap-tables")
            except InputError as error:
                raise InputError(f"{table.grid.place(number, right)}: {error}") from None


def stated(
    table: Table, problems: list[str], converters: Mapping[str, cells.Converter] = _CONVERTERS
) -> Entry:
    """The settings that have a value, other than the version."""
    names, places = {key(name): name for name in converters}, dict[str, str]()
    entry = Entry(field_places=places)
    left, right = table.columns["setting"], table.columns["value"]
    for number, row in table.rows:
        written, place = str(cell_at(row, left)), table.grid.place(number, left)
        if key(written) == _VERSION:
            continue
        if (name := names.get(key(written))) is None:
            advice = Speller(converters).advice(
                written, f"the settings are {', '.join(converters)}"
            )
            problems.append(f"{place}: unknown setting {shown(written)}; {advice}")
        elif name in places:
            problems.append(f"{place}: {name} is set a second time; keep one")
        else:
            places[name] = table.grid.place(number, right)
            cells.fill(entry, name, cell_at(row, right), converters[name], problems)
    return entry


def labels(rows: list[Entry], title: str, problems: list[str]) -> Any:
    """The labels in the order of their periods; None if the table is empty."""
    found: dict[object, Any] = {}
    for row in rows:
        period = row.fields.get("period")
        if type(period) is int and 1 <= period <= len(rows) and period not in found:
            found[period] = row.fields.get("label", "")
        elif period is not UNREAD:
            problems.append(
                f"{row.where('period')}: {title} must list each period from 1 to {len(rows)} "
                "once; correct this one"
            )
    if len(found) < len(rows) or UNREAD in found.values():
        return UNREAD
    return [found[period] for period in range(1, len(rows) + 1)] or None
