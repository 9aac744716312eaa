"""An instance as the rows of its tables, such that reading them gives it back."""

from collections.abc import Callable, Iterable
from typing import Any

from dsap_rs.formats.dated import FIRST_DAY
from dsap_rs.formats.json_document import stated_fields
from dsap_rs.formats.names import Names
from dsap_rs.formats.tables.notation import list_text, name_text, need_text
from dsap_rs.formats.tables.schema import SCHEMAS
from dsap_rs.formats.versions import VERSION
from dsap_rs.model import Instance

Rows = list[list[str | float]]


def tables(instance: Instance) -> dict[str, Rows]:
    """Each table with its header. Every column is there, so that any instance is a template."""
    known = Names(resource.name for resource in instance.resources)
    spellers: dict[str, Callable[[Any], str]] = {
        "name": name_text,
        "origin": name_text,
        "closed": lambda spans: "; ".join(map(_range_text, spans)),
        "on_site": _range_text,
        "depots": list_text,
        "workspaces": list_text,
        "resources": lambda needs: "; ".join(need_text(need, known) for need in needs),
    }

    def rows(table: str, parts: Iterable[object]) -> Rows:
        columns = SCHEMAS[table].columns
        found: Rows = [list(columns)]
        for fields in map(stated_fields, parts):
            fields |= {name: spellers[name](fields[name]) for name in fields.keys() & spellers}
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
