"""A project as tables: `activities`, and optionally `resources`, `scenarios` and `settings`."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.draft import UNREAD, Entry, names_of
from dsap_rs.formats.names import Names, folded
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.records import from_entries
from dsap_rs.formats.tables import cells, notation
from dsap_rs.formats.tables.cells import CellReader
from dsap_rs.formats.tables.grid import Cell, CellError, as_text
from dsap_rs.formats.tables.schema import SCHEMAS, Schema, key
from dsap_rs.formats.tables.table_set import TableSet
from dsap_rs.model.wording import shown
from dsap_rs.schedule.project.model import Pool, Project, Task

_RESOURCES = Schema(
    ("name",),
    ("capacity", "cost"),
    {
        "name": SCHEMAS["resources"].aliases["name"],
        "capacity": ("count", "quantity", "units"),
        "cost": ("unit cost",),
    },
)
_SCENARIOS = Schema(("name",), ("probability",), {"name": ("scenario",)})
_ACTIVITY_ALIASES = {
    "name": SCHEMAS["activities"].aliases["name"],
    "predecessors": ("predecessor", "after", "depends on"),
    "needs": ("resources", "resource", "resource names"),
}
_STEP = re.compile(r"(?i)(?:up to )?([^:]+):([^:]+)")


def read_tables(path: Path, options: ReadOptions) -> Project:
    """Read a workbook, a folder of CSV files, or a CSV file of activities."""
    tables = TableSet(path, "activities", ("resources", "scenarios"), options)
    settings = tables.settings(
        ("deadline", "lateness_penalty", "variance_weight"),
        objective=lambda cell: folded(cells.text(cell)),
    )
    pools = _pools(tables)
    scenarios = _scenarios(tables)
    if scenarios:
        is_unread = UNREAD in scenarios.values()
        settings.fields["scenarios"] = UNREAD if is_unread else scenarios
    tasks = _tasks(tables, pools, scenarios)
    lists = {"activities": (Task, tasks), "resources": (Pool, pools)}
    return from_entries(Project, settings, lists, tables.problems)


def _pools(tables: TableSet) -> list[Entry]:
    if not (table := tables.table("resources", _RESOURCES)):
        return []
    return tables.entries(table, cost=partial(_cost, tables.reader(table, ["capacity", "cost"])))


def _cost(reader: CellReader, cell: Cell) -> Any:
    """A number, or steps such as `up to 2: 100; up to 5: 180`."""
    if not isinstance(cell, str) or ":" not in cell:
        return reader.number(cell)
    steps = [_STEP.fullmatch(item) for item in notation.items(cell)]
    if not all(steps):
        raise CellError(f"{shown(cell)} is no cost; give a number, or `up to 2: 100; up to 5: 180`")
    return [[reader.number(part.strip()) for part in step.groups()] for step in steps if step]


def _scenarios(tables: TableSet) -> dict[str, Any]:
    """Each one's probability. Without that column they are equally likely."""
    if not (table := tables.table("scenarios", _SCENARIOS)):
        return {}
    limits.SCENARIOS.require(len(table.rows), table.grid.title)
    chance = partial(_probability, tables.reader(table, ["probability"]))
    rows = tables.entries(table, probability=chance)
    found: dict[str, Any] = {}
    for row in rows:
        name = row.fields.get("name")
        if not isinstance(name, str) or key(name) in ("", *map(key, found)):
            problem = "give each scenario a name that differs from the others in letters or digits"
            raise InputError(*tables.problems, f"{row.where('name')}: {problem}")
        found[name] = row.fields.get("probability", UNREAD)
        if "probability" not in table.columns:
            found[name] = 1 / len(rows)
        elif "probability" not in row.fields:
            tables.problems.append(
                f"{row.where('probability')}: this is blank; give one such as 0.25"
            )
    return found


def _probability(reader: CellReader, cell: Cell) -> float | None:
    if isinstance(cell, str) and cell.endswith("%"):
        return (reader.number(cell[:-1].strip()) or 0) / 100
    return reader.number(cell)


def _tasks(tables: TableSet, pools: list[Entry], scenarios: Iterable[str]) -> list[Entry]:
    """Without a `resources` table, the names in the needs are added to `pools`."""
    columns = {name: f"duration {name}" for name in scenarios}
    required = ("name", *(columns.values() or ["duration"]))
    optional = ("duration",) * bool(columns) + ("predecessors", "needs")
    table = tables.table("activities", Schema(required, optional, _ACTIVITY_ALIASES))
    assert table is not None, "a table set has its main table"
    limits.TASKS.require(len(table.rows), table.grid.title)
    labels = (cell for cell in table.cells("name") if isinstance(cell, str | int | float))
    tasks, resources = Names(map(cells.text, labels)), Names(names_of(pools))
    is_listed = "resources" in tables.sources
    entries = tables.entries(
        table,
        predecessors=lambda cell: [tasks.find(n) or n for n in cells.name_list(cell, tasks) or ()],
        needs=partial(_needs, tables.reader(table, ()), resources, {}, is_listed=is_listed),
    )
    for entry in entries if columns else ():
        _gather_durations(entry, columns)
    if not is_listed:
        needs = (entry.fields.get("needs") for entry in entries)
        names = dict.fromkeys(name for each in needs if isinstance(each, dict) for name in each)
        pools += (Entry({"name": name}) for name in names)
    return entries


def _needs(
    reader: CellReader, known: Names, spellings: dict[str, str], cell: Cell, *, is_listed: bool
) -> Any:
    needs = reader.needs(cell, known, commas_are_text=is_listed)
    if needs is UNREAD or any(need.start or need.end for need in needs):
        raise CellError(
            f"{shown(as_text(cell))} limits a need in time; split the activity into parts instead"
        )
    units: Counter[str] = Counter()
    for need in needs:
        name = known.find(need.name) or spellings.setdefault(folded(need.name), need.name)
        units[name] += need.count
    return units


def _gather_durations(entry: Entry, columns: dict[str, str]) -> None:
    """A scenario whose cell is blank takes the plain duration."""
    usual = entry.fields.pop("duration", None)
    given = {name: entry.fields.pop(column, usual) for name, column in columns.items()}
    stated = {name: time for name, time in given.items() if time is not None}
    entry.fields["duration"] = UNREAD if UNREAD in stated.values() else stated or None
