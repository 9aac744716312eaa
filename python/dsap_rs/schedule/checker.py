"""Holds a schedule against the rules of its problem's kind, which use none of the searches."""

from typing import Any

from dsap_rs.errors import BrokenPlanError, InputError
from dsap_rs.model.schedule import Schedule
from dsap_rs.model.wording import shown
from dsap_rs.schedule.machine.methods import MACHINE
from dsap_rs.schedule.machine.model import Machine
from dsap_rs.schedule.problem import Problem, agree
from dsap_rs.schedule.project.methods import PROJECT
from dsap_rs.schedule.project.model import Project
from dsap_rs.schedule.search import Kind
from dsap_rs.schedule.shop.methods import SHOP
from dsap_rs.schedule.shop.model import Shop

_KINDS: dict[type[Problem], Kind[Any]] = {Project: PROJECT, Machine: MACHINE, Shop: SHOP}


def kind_of(problem: Problem) -> Kind[Any]:
    """The kind that a caller's problem is of."""
    for problem_class, kind in _KINDS.items():
        if isinstance(problem, problem_class):
            return kind
    raise InputError(
        f"problem must be a Project, a Machine or a Shop, not {shown(problem)}; "
        "read_project, read_machine and read_shop read them from files"
    )


def check(problem: Problem, schedule: Schedule) -> float:
    """Return the schedule's objective, worked out afresh, if it keeps every rule.

    Raises:
        BrokenPlanError: With each rule that it breaks, or if it misstates its objective.
    """
    kind = kind_of(problem)
    if not isinstance(schedule, Schedule):
        raise InputError("schedule must be a Schedule; read_schedule(path) reads one from a file")
    if violations := list(kind.violations(problem, schedule)):
        raise BrokenPlanError(*violations)
    objective, bound = kind.objective(problem, schedule), schedule.lower_bound
    if not agree(objective, schedule.objective):
        raise BrokenPlanError(f"the objective is {objective}, not {schedule.objective} as stated")
    if bound is not None and bound > objective and not agree(bound, objective):
        raise BrokenPlanError(f"the lower bound {bound} is above the objective {objective}")
    return objective
