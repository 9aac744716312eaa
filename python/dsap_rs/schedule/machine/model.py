"""A machine and its jobs. A job accepts any values; `Machine` validates them together."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import SupportsFloat, SupportsIndex

from dsap_rs.errors import InputError
from dsap_rs.model.coercion import scalar, sequence, set_field, whole
from dsap_rs.schedule.kind import Problem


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

    _package = "machine"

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
        from dsap_rs.schedule.machine.validation import machine_problems

        set_field(self, "jobs", sequence(jobs))
        set_field(self, "setups", sequence(setups, lambda row: sequence(row, whole)))
        set_field(self, "name", scalar(name))
        if problems := machine_problems(self):
            raise InputError(*problems)

    def __repr__(self) -> str:
        return f"<Machine {self.name!r}: {len(self.jobs)} jobs>"

    @cached_property
    def _setups(self) -> tuple[tuple[int, ...], ...]:
        return self.setups or ((0,) * len(self.jobs),) * len(self.jobs)

    @cached_property
    def _horizon(self) -> int:
        """A time by which every sequence can end at its least cost."""
        work = sum(job.duration for job in self.jobs) + sum(map(max, self.setups or ()))
        return work + max(0, *(job.due_by for job in self.jobs))
