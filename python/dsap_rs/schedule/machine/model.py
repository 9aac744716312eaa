"""A machine and its jobs. A job accepts any values; `Machine` validates them together."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, SupportsFloat, SupportsIndex

from dsap_rs.errors import Fault, InputError
from dsap_rs.formats.json_files import MACHINE_FORMAT
from dsap_rs.limits import LAST_PERIOD, LONGEST_DURATION, MACHINE_JOBS
from dsap_rs.model.fields import (
    LIST,
    NAME,
    TEXT,
    Rule,
    complaints,
    declare,
    fill,
    optional,
    parts,
    rules_of,
    whole_number,
)
from dsap_rs.model.validation import Catalogue
from dsap_rs.model.values import sequence, whole
from dsap_rs.model.wording import item_problem, shown
from dsap_rs.schedule.problem import MONEY, Problem, no_work

# The values on a job's line in a benchmark file.
COLUMNS = ("name", "duration", "due_from", "due_by", "earliness_cost", "tardiness_cost")

SETUP = whole_number(0, LONGEST_DURATION)
_DURATION = whole_number(1, LONGEST_DURATION)
_DUE = replace(
    whole_number(-LAST_PERIOD, LAST_PERIOD), wanted="a whole number of periods from the start"
)
# Validation judges the rows, so that it can name the one that is wrong.
_SETUPS = Rule(
    optional(LIST).accepts,
    "a list with a row for each job",
    convert=lambda rows: sequence(rows, lambda row: sequence(row, whole)),
)


@dataclass(frozen=True, slots=True, init=False)
class Job:
    """Work for the machine, which runs without a break and should end within a window.

    `due_by` is negative if the job is overdue already. By default `due_from` equals it.
    """

    name: str = declare(NAME, "unique among the jobs")
    duration: int = declare(_DURATION, "in periods")
    due_by: int = declare(_DUE, "it is late if it ends after this time")
    due_from: int = declare(_DUE, "it is early if it ends before this time")
    earliness_cost: float = declare(MONEY, "for each period by which it is early")
    tardiness_cost: float = declare(MONEY, "for each period by which it is late")

    def __init__(
        self,
        name: str,
        duration: SupportsIndex,
        due_by: SupportsIndex,
        *,
        due_from: SupportsIndex | None = None,
        earliness_cost: SupportsFloat = 1,
        tardiness_cost: SupportsFloat = 1,
    ) -> None:
        due_from = due_by if due_from is None else due_from
        fill(Job, locals())


@dataclass(frozen=True, init=False, repr=False)
class Machine(Problem):
    """Jobs that one machine serves in turn. It may stand idle. It is always well formed.

    `setups[i][j]` periods must pass when job `j` comes next after job `i`, both counted in the
    order of `jobs`. The first job needs none.

    Raises:
        InputError: With every problem found.
    """

    _NOUN, _FORMAT = "a machine", MACHINE_FORMAT

    jobs: tuple[Job, ...] = declare(parts(Job), "in any order")
    setups: tuple[tuple[int, ...], ...] | None = declare(_SETUPS, "by default all 0")
    name: str = declare(TEXT, "for the reader")

    def __init__(
        self,
        jobs: Iterable[Job],
        setups: Iterable[Iterable[SupportsIndex]] | None = None,
        *,
        name: str = "unnamed",
    ) -> None:
        fill(Machine, locals())
        if problems := _problems(self):
            raise InputError(*problems)

    def __repr__(self) -> str:
        return f"<Machine {self.name!r}: {len(self.jobs)} jobs>"

    def _writers(self) -> dict[str, Callable[[], str]]:
        return super()._writers() | {".dat": self._benchmark_text}

    def _benchmark_text(self) -> str:
        for job in self.jobs:
            if job.name.split() != [job.name]:
                raise InputError(f"a .dat file cannot hold the space in {job.name!r}; write .json")
        jobs = ([getattr(job, column) for column in COLUMNS] for job in self.jobs)
        rows = ([len(self.jobs)], *jobs, *setup_matrix(self))
        return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def setup_matrix(machine: Machine) -> tuple[tuple[int, ...], ...]:
    """The setups, which are all 0 if none were given."""
    return machine.setups or ((0,) * len(machine.jobs),) * len(machine.jobs)


def horizon(machine: Machine) -> int:
    """A time by which every sequence can end at its least cost."""
    work = sum(job.duration for job in machine.jobs) + sum(map(max, machine.setups or ()))
    return work + max(0, *(job.due_by for job in machine.jobs))


def short_cuts(setups: Sequence[Sequence[int]]) -> Iterator[tuple[int, int, int]]:
    """For each job j, the greatest setups[i][k] - setups[i][j] - setups[j][k], with its i and k.

    The triangle inequality holds if that is never more than the duration of j.
    """
    import numpy as np  # Slow to import.

    matrix = np.array(setups, dtype=np.int32)
    np.fill_diagonal(matrix, 0)
    for job in range(len(matrix)):
        # A pair that repeats a job, or includes this one, comes out as saving 0 or less.
        saved = matrix - matrix[:, job, None] - matrix[job]
        before, after = divmod(int(saved.argmax()), len(matrix))
        yield int(saved[before, after]), before, after


def _problems(machine: Machine) -> list[str]:
    """Each problem with its place, cause and remedy."""
    if isinstance(machine.jobs, tuple) and (excess := [*MACHINE_JOBS.problems(len(machine.jobs))]):
        return excess
    problems = complaints(machine, rules_of(Machine))
    is_readable = not problems
    # `due_from` is judged last, since by default it repeats a faulty `due_by`.
    rules = {name: rule for name, rule in rules_of(Job).items() if name != "due_from"}
    jobs = Catalogue("jobs", machine.jobs, Job, rules, problems)
    for index, job in jobs:
        if not _DUE.accepts(job.due_from):
            jobs.report(index, _DUE.complaint("due_from", job.due_from))
        elif job.due_by < job.due_from:
            cause = f"due_by is {job.due_by}, so the window ends before it starts at {job.due_from}"
            jobs.report(index, Fault(cause, "correct or exchange them", "due_by"))
    if is_readable:
        problems += _size_problems(machine)
    if not problems and horizon(machine) > LAST_PERIOD:
        cause = f"the work may go on until {horizon(machine):,}, and times end at {LAST_PERIOD:,}"
        problems.append(Fault(cause, "count in longer periods, from the start of the work"))
    return problems


def _size_problems(machine: Machine) -> Iterator[str]:
    size = len(machine.jobs)
    if not size:
        yield no_work("jobs")
    elif machine.setups is not None:
        if len(machine.setups) != size:
            cause = f"setups needs a row for each of the {size} jobs, not {len(machine.setups)}"
            yield Fault(cause, "", "setups")
        for index, (job, row) in enumerate(zip(machine.jobs, machine.setups, strict=False)):
            if fault := _row_fault(row, size):
                yield item_problem("setups", index, getattr(job, "name", None), fault)


def _row_fault(row: Any, size: int) -> Fault | None:
    if not isinstance(row, tuple):
        return Fault(f"{shown(row)} is no row", f"give a list of {size} setups")
    if len(row) != size:
        remedy = f"give a setup for each of the {size} jobs"
        return Fault(f"this row has a length of {len(row)}", remedy)
    if set(map(type, row)) == {int} and min(row) >= 0 and max(row) <= LONGEST_DURATION:
        return None
    column, setup = next(at for at in enumerate(row, 1) if not SETUP.accepts(at[1]))
    return SETUP.complaint(f"the setup in column {column}", setup, column - 1)
