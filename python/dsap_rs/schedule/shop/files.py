"""Reads a job shop from JSON, tables or a benchmark file.

The tables are `operations`, and optionally `machines` and `settings`. A benchmark file has the
standard layout or Taillard's, and its jobs are named J1, J2... and its machines M1, M2...
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.assembly import Lists, from_entries
from dsap_rs.formats.draft import Entry, Names, folded, names_of
from dsap_rs.formats.json_files import SHOP_FORMAT
from dsap_rs.formats.options import AnyPath, ReadOptions
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.cells import Converter
from dsap_rs.formats.tables.schema import Schema
from dsap_rs.formats.tables.table_set import TableSet
from dsap_rs.formats.tables.values import Cell
from dsap_rs.formats.text import NumberStream, read_text
from dsap_rs.model.wording import counted, shown
from dsap_rs.schedule.problem import TABLE_FILES, json_reader, read_problem
from dsap_rs.schedule.shop.model import Operation, Shop

_MACHINE = ("machine name", "work centre", "work center", "resource")
_MACHINES = Schema(("name",), (), {"name": ("machine", *_MACHINE)})
_OPERATIONS = Schema(
    ("job", "machine", "duration"),
    ("step", "name"),
    {
        "job": ("job name",),
        "machine": _MACHINE,
        "duration": ("processing time", "time"),
        "step": ("sequence", "seq", "operation number", "operation no"),
        "name": ("operation name", "operation", "description"),
    },
)
_ROUTE_END = ["-1", "-1"]


def read_shop(
    path: AnyPath,
    *,
    decimal_mark: str | None = None,
    encoding: str | None = None,
    on_note: Callable[[str], None] | None = None,
) -> Shop:
    """Read JSON, a workbook, CSV files, or a benchmark file in the standard or Taillard's layout.

    The options are those of `dsap_rs.read`.

    Raises:
        InputError: With every problem found, each naming the file and the place in it.
    """
    readers = {
        ".json": json_reader(Shop, SHOP_FORMAT),
        **dict.fromkeys(TABLE_FILES, _read_tables),
        **dict.fromkeys((".txt", ".jss", ".dat"), _read_benchmark),
    }
    return read_problem(path, "a shop", readers, decimal_mark, encoding, on_note, _read_benchmark)


def _read_tables(path: Path, options: ReadOptions) -> Shop:
    tables = TableSet(path, "operations", ("machines",), options)
    settings = tables.settings()
    machine_table = tables.table("machines", _MACHINES)
    machines: list[Entry] = tables.entries(machine_table) if machine_table else []
    table = tables.table("operations", _OPERATIONS)
    assert table is not None, "a table set has its main table"
    limits.OPERATIONS.require(len(table.rows), table.grid.title)
    operations = tables.entries(table, job=_respelling(), machine=_respelling(names_of(machines)))
    if "step" not in table.columns:
        _take_numbers_as_steps(operations)
    for column in ("job",) if machine_table else ("job", "machine"):
        _note_similar_names(operations, column, options)
    lists: Lists = {"operations": (Operation, operations)}
    if machine_table:
        lists = {**lists, "machines": (lambda name: name, machines)}
    return from_entries(Shop, settings, lists, tables.problems)


def _take_numbers_as_steps(operations: Sequence[Entry]) -> None:
    """A column `operation` may hold 10, 20, 30, and the rows need not be in that order."""
    if all(re.fullmatch("[0-9]{1,9}", str(each.fields.get("name"))) for each in operations):
        for each in operations:
            each.fields["step"] = int(each.fields.pop("name"))
            each.field_places = {**each.field_places, "step": each.where("name")}


def _note_similar_names(operations: Sequence[Entry], column: str, options: ReadOptions) -> None:
    """With no list to check the names against, a typing error would make a new job or machine."""
    first: dict[str, str] = {}
    for each in operations:
        if isinstance(name := each.fields.get(column), str):
            twin = first.setdefault(folded(name).replace(" ", "").strip(".,;:"), name)
            if twin != name:
                options.note(f"{each.where(column)}: took {name!r} and {twin!r} as two {column}s")


def _respelling(names: Iterable[str] = ()) -> Converter:
    """Spells a name as it is listed, or else as it was first written."""
    known, first = Names(names), dict[str, str]()

    def respell(cell: Cell) -> str:
        name = cells.text(cell)
        return known.find(name) or first.setdefault(folded(name), name)

    return respell


@dataclass(frozen=True)
class _Line:
    number: int
    words: list[str]

    @property
    def is_closed(self) -> bool:
        return self.words[-2:] == _ROUTE_END

    def values(self, meaning: str) -> list[int]:
        stream = NumberStream(" ".join(self.words), self.number)
        return [stream.take(meaning) for _ in self.words]

    def error(self, problem: str) -> InputError:
        return InputError(f"line {self.number}: {problem}")

    def is_heading(self, word: str) -> bool:
        return [each.casefold().rstrip(":") for each in self.words] == [word]


# Each operation's machine, from 1, and its duration with the line that states it.
_Route = list[tuple[int, int, _Line]]


def _read_benchmark(path: Path, options: ReadOptions) -> Shop:
    """Any title, the counts, and then a line of pairs for each job, or Taillard's two blocks."""
    content = read_text(path, options, limits.NUMBER_FILE_BYTES)
    limits.ROWS.require(content.count("\n"), "the file")
    numbered = enumerate(content.split("\n"), 1)
    lines = [_Line(at, words) for at, text in numbered if (words := text.partition("#")[0].split())]
    first = next((at for at, each in enumerate(lines) if re.match(r"-?\d", each.words[0])), None)
    if first is None:
        raise InputError(
            "there is no line with the numbers of jobs and machines, which a benchmark file "
            "opens with; end a table's name in .csv"
        )
    counts, *body = lines[first:]
    is_taillard = bool(body) and body[0].is_heading("times")
    size, machines = _counts(counts, is_taillard=is_taillard)
    stated = sum(len(line.words) // 2 - line.is_closed for line in body)
    limits.OPERATIONS.require(size * machines if is_taillard else stated)
    routes = (_blocks if is_taillard else _pairs)(counts, body, size, machines)
    entries = [
        Entry({"job": f"J{job}", "machine": f"M{on}", "duration": time}, f"line {line.number}")
        for job, route in enumerate(routes, 1)
        for on, time, line in route
    ]
    settings = {"name": path.stem, "machines": [f"M{on + 1}" for on in range(machines)]}
    return from_entries(Shop, Entry(settings), {"operations": (Operation, entries)})


def _counts(line: _Line, *, is_taillard: bool) -> tuple[int, int]:
    """Taillard's seeds and bounds, which follow them, are not needed."""
    if len(line.words) < 2 or (len(line.words) > 2 and not is_taillard):
        found = shown(" ".join(line.words))
        raise line.error(f"give the numbers of jobs and machines, such as 10 5, not {found}")
    size, machines = _Line(line.number, line.words[:2]).values("the number of jobs or machines")
    if not size or not machines:
        raise line.error("there must be a job and a machine")
    limits.JOBS_AND_MACHINES.require(size + machines, f"line {line.number}")
    return size, machines


def _pairs(counts: _Line, body: Sequence[_Line], size: int, machines: int) -> Iterator[_Route]:
    for job, line in enumerate(body[:size], 1):
        is_closed = line.is_closed
        stated = _Line(line.number, line.words[:-2]) if is_closed else line
        values = stated.values(f"each machine and duration of job {job}")
        if not values or len(values) % 2 or not (is_closed or len(values) == 2 * machines):
            raise line.error(
                f"job {job} has {counted(len(values), 'number')}; give {machines} pairs of "
                "machine and duration, or end another number of pairs with -1 -1"
            )
        _check_machines(line, job, values[::2], range(machines))
        yield [(on + 1, time, line) for on, time in zip(values[::2], values[1::2], strict=True)]
    _check_length(counts, body, size)


def _blocks(counts: _Line, body: Sequence[_Line], size: int, machines: int) -> Iterator[_Route]:
    split = next((at for at, line in enumerate(body) if line.is_heading("machines")), None)
    if split is None:
        raise body[-1].error("there is no line 'Machines' after the times; is the file cut short?")
    times, visits = body[1:split], body[split + 1 :]
    _check_length(body[0], times, size)
    _check_length(body[split], visits, size)
    for job, (time_line, visit_line) in enumerate(zip(times, visits, strict=True), 1):
        durations = _row(time_line, job, "duration", machines)
        route = _row(visit_line, job, "machine", machines)
        _check_machines(visit_line, job, route, range(1, machines + 1))
        yield [(on, time, time_line) for on, time in zip(route, durations, strict=True)]


def _row(line: _Line, job: int, noun: str, length: int) -> list[int]:
    if len(values := line.values(f"each {noun} of job {job}")) != length:
        raise line.error(f"job {job} has {counted(len(values), noun)}; give {length}")
    return values


def _check_machines(line: _Line, job: int, route: Sequence[int], known: range) -> None:
    if unknown := [on for on in route if on not in known]:
        raise line.error(
            f"job {job} has the unknown machine {unknown[0]}; in this layout the machines are "
            f"{known[0]} to {known[-1]}"
        )


def _check_length(heading: _Line, rows: Sequence[_Line], size: int) -> None:
    if len(rows) < size:
        last = rows[-1] if rows else heading
        raise last.error(f"job {len(rows) + 1} of {size} should follow; is the file cut short?")
    # OR-Library ends each instance with a rule of plus signs.
    for line in (row for row in rows[size:] if "".join(row.words).strip("+")):
        raise line.error(
            f"{shown(' '.join(line.words))} comes after the last of {size} jobs; correct the "
            "counts, or keep one instance in a file"
        )
