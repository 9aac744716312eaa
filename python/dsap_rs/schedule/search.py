"""What each kind of problem gives the scheduler: its searches, and their answers as schedules."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from dsap_rs._native import Control
from dsap_rs.model import Activity, Resource
from dsap_rs.model.schedule import Schedule
from dsap_rs.schedule.problem import Problem
from dsap_rs.schedule.view import View
from dsap_rs.search.runner import Method

P = TypeVar("P", bound=Problem)


@dataclass(frozen=True)
class Found:
    """A method's answer. Its objective is left to the independent check to work out.

    Attributes:
        starts: Times from 0, in the input's order. A list for each job of a shop, and a list for
            each scenario of a project that has scenarios.
        lower_bound: In the user's units. A schedule that meets it is optimal.
        proved: Whether it is optimal, even if rounding leaves `lower_bound` a little short.
        capacities: The units of each resource, where the method chose them.
        ideal_costs: For each scenario, the least cost found for it alone. Regret counts from it.
        note: What else the user should know, such as a condition on a proof.
    """

    starts: Sequence[int] | Sequence[Sequence[int]]
    lower_bound: float | None = None
    proved: bool = False
    capacities: Sequence[int] | None = None
    ideal_costs: Sequence[float] | None = None
    note: str = ""


@dataclass(frozen=True)
class Search:
    """A method, set up for one problem. It can be run any number of times, from any thread.

    Attributes:
        run: Searches within the control's budget, or with no limit set, within its own. It gives
            a schedule even if the budget is nil.
        user_cost: Converts the control's integer costs (best, bound, history) to the user's units.
    """

    run: Callable[[Control], Found]
    user_cost: Callable[[int], float]


@dataclass(frozen=True)
class Kind(Generic[P]):
    """What the scheduler, the check and the outputs need from a kind of problem.

    Attributes:
        methods: By name, including "auto".
        prepare: Sets up a method, by name, with all its parameters. It raises InputError or
            InfeasibleError for a problem that the method cannot take.
        schedule: The whole schedule behind a method's answer, with its true objective.
        violations: Each rule that a schedule breaks, in words. It trusts nothing but the problem.
        objective: The true objective of a schedule that breaks no rule.
        view: What to show of a schedule that breaks no rule.
    """

    methods: Mapping[str, Method]
    prepare: Callable[[P, str, Mapping[str, float]], Search]
    schedule: Callable[[P, Found], Schedule]
    violations: Callable[[P, Schedule], Iterable[str]]
    objective: Callable[[P, Schedule], float]
    view: Callable[[P, Schedule], View]


def machine_work(
    machines: Sequence[str],
    jobs: Sequence[str],
    operations: Iterable[tuple[str, str, str, int, int]],
) -> tuple[list[Resource], list[Activity]]:
    """A schedule's resources and activities, from (name, job, machine, start, end) operations.

    An operation needs its machine and its job's workpiece. A workpiece has its job's name,
    followed by ` (workpiece)` if that is also a machine's.
    """
    reserved, taken, pieces = set(machines), {*machines, *jobs}, {}
    for job in jobs:
        name = job
        while job in reserved and name in taken:
            name += " (workpiece)"
        taken.add(name)
        pieces[job] = name
    activities = [
        Activity(name, start + 1, end, [machine, pieces[job]])
        for name, job, machine, start, end in operations
        if end > start
    ]
    return [Resource(name) for name in (*machines, *pieces.values())], activities
