"""The two layouts of benchmark files. Jobs are named J1, J2... and machines M1, M2..."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.draft import Entry
from dsap_rs.formats.number_stream import NumberStream
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.records import from_entries
from dsap_rs.formats.text import read_text
from dsap_rs.model.wording import counted, shown
from dsap_rs.schedule.shop.model import Operation, Shop

_ROUTE_END = ["-1", "-1"]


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


def read_benchmark(path: Path, options: ReadOptions) -> Shop:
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
