"""Holds a schedule against its problem. It shares no code with the searches."""

import math

from dsap_rs.errors import BrokenPlanError, InputError
from dsap_rs.model.schedule import Schedule
from dsap_rs.schedule.kind import Problem, kind_of


def check(problem: Problem, schedule: Schedule) -> float:
    """Return the schedule's objective, worked out afresh, if it keeps every rule.

    Raises:
        BrokenPlanError: With each rule that it breaks, or if it misstates its objective.
    """
    kind = kind_of(problem)
    if not isinstance(schedule, Schedule):
        raise InputError("schedule must be a Schedule; read_schedule(path) reads one from a file")
    if breaches := list(kind.breaches(problem, schedule)):
        raise BrokenPlanError(*breaches)
    objective, bound = kind.objective(problem, schedule), schedule.lower_bound
    if not agree(objective, schedule.objective):
        raise BrokenPlanError(f"the objective is {objective}, not {schedule.objective} as stated")
    if bound is not None and bound > objective and not agree(bound, objective):
        raise BrokenPlanError(f"the lower bound {bound} is above the objective {objective}")
    return objective


def agree(first: float, second: float) -> bool:
    """Whether two figures differ by no more than floating point explains."""
    return math.isclose(first, second, rel_tol=1e-12, abs_tol=1e-9)
