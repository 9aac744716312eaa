"""A machine and its jobs. A job accepts any values; `Machine` validates them together."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, SupportsFloat, SupportsIndex

from dsap_rs.errors import InputError
from dsap_rs.formats.json_document import MACHINE_FORMAT
from dsap_rs.limits import LAST_PERIOD, LONGEST_DURATION, MACHINE_JOBS
from dsap_rs.model import fields
from dsap_rs.model.catalogue import Catalogue
from dsap_rs.model.coercion import scalar, sequence, set_field, whole
from dsap_rs.model.fields import Rule, whole_number
from dsap_rs.model.wording import item_problem, shown
from dsap_rs.schedule.problem import MONEY, Problem

# The values on a job's line in a benchmark file.
COLUMNS = ("name", "duration", "due_from", "due_by", "earliness_cost", "tardiness_cost")

SETUP = whole_number(0, LONGEST_DURATION)
_DUE = Rule(
    whole_number(-LAST_PERIOD, LAST_PERIOD).accepts, "a whole number of periods from the start"
)
_MACHINE_RULES = {
    "name": fields.TEXT,
    "jobs": fields.LIST,
    "setups": fields.optional(Rule(fields.LIST.accepts, "a list with a row for each job")),
}
_JOB_RULES = {
    "name": fields.NAME,
    "duration": whole_number(1, LONGEST_DURATION),
    "due_by": _DUE,
    "earliness_cost": MONEY,
    "tardiness_cost": MONEY,
}


@dataclass(frozen=True, slots=True, init=False)
class Job:
    """Work for the machine, which runs without a break and should end within a window.

    Attributes:
        due_by: It is late if it ends after this time, which is negative if it is overdue already.
        due_from: It is early if it ends before this time. By default `due_by`.
        earliness_cost, tardiness_cost: For each period by which it is early, or late.
    """

    name: str
    duration: int
    due_by: int
    due_from: int
    earliness_cost: float
    tardiness_cost: float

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
        set_field(self, "name", scalar(name))
        set_field(self, "duration", whole(duration))
        set_field(self, "due_by", whole(due_by))
        set_field(self, "due_from", whole(due_by if due_from is None else due_from))
        set_field(self, "earliness_cost", scalar(earliness_cost))
        set_field(self, "tardiness_cost", scalar(tardiness_cost))


@dataclass(frozen=True, init=False, repr=False)
class Machine(Problem):
    """Jobs that one machine serves in turn. It may stand idle. It is always well formed.

    Attributes:
        setups: `setups[i][j]` periods must pass when job `j` comes next after job `i`, both
            counted in the order of `jobs`. The first job needs none. By default there are none.

    Raises:
        InputError: With every problem found.
    """

    _NOUN, _FORMAT = "a machine", MACHINE_FORMAT

    jobs: tuple[Job, ...]
    setups: tuple[tuple[int, ...], ...] | None
    name: str

    def __init__(
        self,
        jobs: Iterable[Job],
        setups: Iterable[Iterable[SupportsIndex]] | None = None,
        *,
        name: str = "unnamed",
    ) -> None:
        set_field(self, "jobs", sequence(jobs))
        set_field(self, "setups", sequence(setups, lambda row: sequence(row, whole)))
        set_field(self, "name", scalar(name))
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

    # Only benchmarks/peers still reads these two.
    _setups = property(lambda self: setup_matrix(self))
    _horizon = property(lambda self: horizon(self))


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
    problems = fields.complaints(machine, _MACHINE_RULES)
    is_readable = not problems
    jobs = Catalogue("jobs", machine.jobs, Job, _JOB_RULES, problems, "job")
    # `due_from` is judged last, since by default it repeats a faulty `due_by`.
    for index, job in jobs:
        if not _DUE.accepts(job.due_from):
            jobs.report(index, _DUE.complaint("due_from", job.due_from))
        elif job.due_by < job.due_from:
            jobs.report(
                index,
                f"due_by is {job.due_by}, so the window ends before it starts at {job.due_from}; "
                "correct or exchange them",
            )
    if is_readable:
        problems += _size_problems(machine)
    if not problems and horizon(machine) > LAST_PERIOD:
        problems.append(
            f"the work may go on until {horizon(machine):,}, and times end at {LAST_PERIOD:,}; "
            "count in longer periods, from the start of the work"
        )
    return problems


def _size_problems(machine: Machine) -> Iterator[str]:
    size = len(machine.jobs)
    if not size:
        yield "jobs is empty; add the work to be scheduled"
    elif machine.setups is not None:
        if len(machine.setups) != size:
            yield f"setups needs a row for each of the {size} jobs, not {len(machine.setups)}"
        for index, (job, row) in enumerate(zip(machine.jobs, machine.setups, strict=False)):
            if fault := _row_fault(row, size):
                yield item_problem("setups", index, getattr(job, "name", None), fault)


def _row_fault(row: Any, size: int) -> str | None:
    if not isinstance(row, tuple):
        return f"{shown(row)} is no row; give a list of {size} setups"
    if len(row) != size:
        return f"this row has a length of {len(row)}; give a setup for each of the {size} jobs"
    if set(map(type, row)) == {int} and min(row) >= 0 and max(row) <= LONGEST_DURATION:
        return None
    column, setup = next(at for at in enumerate(row, 1) if not SETUP.accepts(at[1]))
    return SETUP.complaint(f"the setup in column {column}", setup)
