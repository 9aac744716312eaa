"""Reads a project from JSON, tables or a benchmark file.

The tables are `activities`, and optionally `resources`, `scenarios` and `settings`. The benchmark
files are PSPLIB's single-mode ones and Patterson's, with jobs named 1, 2... and resources R1, R2...
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.assembly import from_entries
from dsap_rs.formats.draft import UNREAD, Entry, Names, folded, names_of
from dsap_rs.formats.json_files import PROJECT_FORMAT
from dsap_rs.formats.options import AnyPath, ReadOptions
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.cells import CellReader
from dsap_rs.formats.tables.schema import SCHEMAS, Schema, key
from dsap_rs.formats.tables.table_set import TableSet
from dsap_rs.formats.tables.values import Cell, CellError, as_text
from dsap_rs.formats.text import NumberStream, read_text
from dsap_rs.model.wording import shown
from dsap_rs.schedule.problem import TABLE_FILES, json_reader, read_problem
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


def read_project(
    path: AnyPath,
    *,
    decimal_mark: str | None = None,
    encoding: str | None = None,
    on_note: Callable[[str], None] | None = None,
) -> Project:
    """Read JSON, a workbook, CSV files, a PSPLIB .sm file or a Patterson .rcp file.

    The options are those of `dsap_rs.read`. `Project.replace` adds a deadline and costs.

    Raises:
        InputError: With every problem found, each naming the file and the place in it.
    """
    readers = {
        ".json": json_reader(Project, PROJECT_FORMAT),
        ".sm": _read_psplib,
        ".rcp": _read_patterson,
        **dict.fromkeys(TABLE_FILES, _read_tables),
    }
    return read_problem(path, "a project", readers, decimal_mark, encoding, on_note)


def _read_tables(path: Path, options: ReadOptions) -> Project:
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
    steps = [_STEP.fullmatch(item) for item in cells.items(cell)]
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


@dataclass(frozen=True)
class _Numbers:
    """Some numbers, and the line on which they begin."""

    line: int
    values: list[int]


def _read_patterson(path: Path, options: ReadOptions) -> Project:
    """The counts, the capacities, and for each job its duration, demands and successors."""
    stream = NumberStream(read_text(path, options, limits.NUMBER_FILE_BYTES))
    size, kinds = stream.take("the number of jobs"), stream.take("the number of resources")
    _check_counts(size, kinds)
    capacities = _capacities(stream, kinds)
    requests, successors = [], []
    for job in range(1, size + 1):
        requests.append(_request(stream, job, kinds))
        successors.append(_successors(stream, job, size))
    stream.finish(f"the last of {size} jobs")
    return _project(path, capacities, requests, successors)


def _read_psplib(path: Path, options: ReadOptions) -> Project:
    """Its due date and tardiness cost belong to another problem, and are not read."""
    text = read_text(path, options, limits.NUMBER_FILE_BYTES)
    size, kinds = _count(text, "jobs"), _count(text, "- renewable")
    _check_counts(size, kinds)
    for label in ("- nonrenewable", "- doubly constrained"):
        if _count(text, label):
            raise InputError(f"{label[2:]} resources are not supported, only renewable ones")
    successors = _rows(
        _section(text, "PRECEDENCE RELATIONS"), size, partial(_successors, size=size)
    )
    requests = _rows(_section(text, "REQUESTS/DURATIONS"), size, partial(_request, kinds=kinds))
    stream = _section(text, "RESOURCEAVAILABILITIES")
    capacities = _capacities(stream, kinds)
    stream.finish(f"the last of {kinds} capacities")
    return _project(path, capacities, requests, successors)


def _check_counts(size: int, kinds: int) -> None:
    limits.TASKS.require(size)
    limits.POOLS.require(kinds)
    limits.PROJECT_SIZE.require(size * kinds)


def _line_opening(label: str, rest: str = "") -> re.Pattern[str]:
    """Spacing and letter case do not count."""
    return re.compile(r"(?im)^[^\S\n]*" + r"[^\S\n]*".join(label.replace(" ", "")) + rest)


def _count(text: str, label: str) -> int:
    if not (match := _line_opening(label, r"[^:\n]*:[^\S\n]*([0-9]{1,9})\b").search(text)):
        raise InputError(f"there is no line '{label} : N', which a PSPLIB file opens with")
    return int(match[1])


def _section(text: str, title: str) -> NumberStream:
    """From the first line of numbers under a title to the next line of stars."""
    if not (match := _line_opening(title).search(text)):
        raise InputError(f"there is no section {title}; is the file cut short?")
    body = text[match.end() :].partition("**")[0]
    numbers = re.search(r"(?m)^[^\S\n]*[0-9]", body)
    headings = numbers.start() if numbers else len(body)
    return NumberStream(body[headings:], text.count("\n", 0, match.end() + headings) + 1)


def _rows(
    stream: NumberStream, size: int, read: Callable[[NumberStream, int], _Numbers]
) -> list[_Numbers]:
    """A row for each job: its number, its mode, and then what `read` takes."""
    rows = []
    for job in range(1, size + 1):
        if (found := stream.take(f"job {job}")) != job:
            cause = f"line {stream.line}: job {job} should begin here, not {found}"
            raise InputError(f"{cause}; check this row and the one before")
        if stream.take(f"the mode of job {job}") != 1:
            cause = f"line {stream.line}: job {job} must have one mode"
            raise InputError(f"{cause}; no more are supported")
        rows.append(read(stream, job))
    stream.finish(f"the last of {size} jobs")
    return rows


def _capacities(stream: NumberStream, kinds: int) -> _Numbers:
    values = [stream.take(f"the capacity of resource {kind + 1}") for kind in range(kinds)]
    return _Numbers(stream.line, values)


def _request(stream: NumberStream, job: int, kinds: int) -> _Numbers:
    duration, line = stream.take(f"the duration of job {job}"), stream.line
    return _Numbers(
        line, [duration, *(stream.take(f"a demand of job {job}") for _ in range(kinds))]
    )


def _successors(stream: NumberStream, job: int, size: int) -> _Numbers:
    count, line = stream.take(f"the number of successors of job {job}"), stream.line
    values = [stream.take(f"a successor of job {job}") for _ in range(count)]
    if unknown := [value for value in values if not 1 <= value <= size]:
        raise InputError(
            f"line {line}: job {job} has the successor {unknown[0]}; the jobs are 1 to {size}"
        )
    return _Numbers(line, values)


def _project(
    path: Path, capacities: _Numbers, requests: Sequence[_Numbers], successors: Sequence[_Numbers]
) -> Project:
    pools = [
        Entry({"name": f"R{number}", "capacity": units}, f"line {capacities.line}")
        for number, units in enumerate(capacities.values, 1)
    ]
    tasks = []
    for job, (request, links) in enumerate(zip(requests, successors, strict=True), 1):
        duration, *demands = request.values
        needs = {f"R{number}": units for number, units in enumerate(demands, 1) if units}
        fields = {"name": str(job), "duration": duration, "predecessors": [], "needs": needs}
        tasks.append(Entry(fields, f"line {request.line}", {"predecessors": f"line {links.line}"}))
    for job, links in enumerate(successors, 1):
        for successor in links.values:
            tasks[successor - 1].fields["predecessors"].append(str(job))
    lists = {"activities": (Task, tasks), "resources": (Pool, pools)}
    return from_entries(Project, Entry({"name": path.stem}), lists)
