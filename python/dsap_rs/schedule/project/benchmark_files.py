"""PSPLIB's single-mode files and Patterson's. Jobs are named 1, 2... and resources R1, R2..."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.draft import Entry
from dsap_rs.formats.number_stream import NumberStream
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.records import from_entries
from dsap_rs.formats.text import read_text
from dsap_rs.schedule.project.model import Pool, Project, Task


@dataclass(frozen=True)
class _Numbers:
    """Some numbers, and the line on which they begin."""

    line: int
    values: list[int]


def read_patterson(path: Path, options: ReadOptions) -> Project:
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


def read_psplib(path: Path, options: ReadOptions) -> Project:
    """Its due date and tardiness cost belong to another problem, and are not read."""
    text = read_text(path, options, limits.NUMBER_FILE_BYTES)
    size, kinds = _count(text, "jobs"), _count(text, "- renewable")
    _check_counts(size, kinds)
    for label in ("- nonrenewable", "- doubly constrained"):
        if _count(text, label):
            raise InputError(f"{label[2:]} resources are not supported, only renewable ones")
    stream, successors = _section(text, "PRECEDENCE RELATIONS"), []
    for job in range(1, size + 1):
        _open_row(stream, job)
        successors.append(_successors(stream, job, size))
    stream.finish(f"the last of {size} jobs")
    stream, requests = _section(text, "REQUESTS/DURATIONS"), []
    for job in range(1, size + 1):
        _open_row(stream, job)
        requests.append(_request(stream, job, kinds))
    stream.finish(f"the last of {size} jobs")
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


def _open_row(stream: NumberStream, job: int) -> None:
    if (found := stream.take(f"job {job}")) != job:
        raise InputError(
            f"line {stream.line}: job {job} should begin here, not {found}; check this row and "
            "the one before"
        )
    if stream.take(f"the mode of job {job}") != 1:
        raise InputError(f"line {stream.line}: job {job} must have one mode; no more are supported")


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
