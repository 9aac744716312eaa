"""Finds everything that is wrong with a project, in one pass.

Whether it has the figures that its objective needs, and a schedule at all, is asked when it is
scheduled: a file may leave its deadline or its costs to the command line.
"""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from dsap_rs import limits
from dsap_rs.model import fields
from dsap_rs.model.catalogue import Catalogue
from dsap_rs.model.fields import AMOUNT, NAME, Rule, one_of, optional, whole_number
from dsap_rs.model.wording import Speller, listed
from dsap_rs.schedule.project.model import Pool, Project, Task
from dsap_rs.schedule.project.network import find_cycle

ROBUST_OBJECTIVES = ("regret", "mean-variance")
# Thirds may be written 0.333.
_PROBABILITY_SLACK = 0.005

_DURATION = whole_number(0, limits.LONGEST_DURATION)
_UNITS = whole_number(0, limits.LARGEST_COUNT)
_MONEY = Rule(
    lambda value: AMOUNT.accepts(value) and value <= limits.LARGEST_PRICE, "a number from 0 to 1e12"
)


def _by_name(rule: Rule, wanted: str) -> Rule:
    return Rule(
        lambda value: (
            isinstance(value, Mapping)
            and all(NAME.accepts(name) and rule.accepts(item) for name, item in value.items())
        ),
        wanted,
    )


def _are_steps(value: Any) -> bool:
    return (
        type(value) is tuple
        and len(value) > 0
        and all(type(step) is tuple and len(step) == 2 for step in value)
        and all(fields.COUNT.accepts(units) and _MONEY.accepts(cost) for units, cost in value)
        and all(a[0] < b[0] and a[1] <= b[1] for a, b in pairwise(value))
    )


_DURATIONS = _by_name(_DURATION, "")
_PROJECT_RULES = {
    "name": fields.TEXT,
    "activities": fields.LIST,
    "resources": fields.LIST,
    "deadline": optional(whole_number(0, limits.LAST_PERIOD)),
    "scenarios": _by_name(AMOUNT, "a probability for each scenario's name"),
    "objective": one_of("makespan", "cost", *ROBUST_OBJECTIVES),
    "lateness_penalty": optional(_MONEY),
    "variance_weight": _MONEY,
}
_TASK_RULES = {
    "name": NAME,
    "duration": Rule(
        lambda value: _DURATION.accepts(value) or (_DURATIONS.accepts(value) and len(value) > 0),
        f"{_DURATION.wanted}, or one for each scenario's name",
    ),
    "predecessors": fields.NAMES,
    "needs": _by_name(_UNITS, f"{_UNITS.wanted} for each resource's name"),
}
_POOL_RULES = {
    "name": NAME,
    "capacity": optional(_UNITS),
    "cost": Rule(
        lambda value: value is None or _MONEY.accepts(value) or _are_steps(value),
        f"{_MONEY.wanted}, or rising steps of units and total cost, such as [[2, 100], [5, 180]]",
    ),
}


def project_problems(project: Project) -> list[str]:
    """Each problem with its place, cause and remedy."""
    return list(_size_problems(project)) or _field_problems(project)


def _size_problems(project: Project) -> Iterator[str]:
    tasks, pools, scenarios = (
        items if isinstance(items, tuple | Mapping) else ()
        for items in (project.activities, project.resources, project.scenarios)
    )
    yield from limits.TASKS.problems(len(tasks))
    yield from limits.POOLS.problems(len(pools))
    yield from limits.SCENARIOS.problems(len(scenarios))
    before = (getattr(task, "predecessors", None) for task in tasks)
    links = sum(len(names) for names in before if isinstance(names, tuple))
    size = (len(tasks) * len(pools) + links) * max(len(scenarios), 1)
    yield from limits.PROJECT_SIZE.problems(size)


def _field_problems(project: Project) -> list[str]:
    problems = fields.complaints(project, _PROJECT_RULES)
    scenarios = None if problems else project.scenarios
    if not problems:
        problems += _top_problems(project)
    pools = Catalogue("resources", project.resources, Pool, _POOL_RULES, problems, "resource")
    tasks = Catalogue("activities", project.activities, Task, _TASK_RULES, problems, "activity")
    for index, task in tasks:
        for name in filter(tasks.lacks, task.predecessors):
            tasks.report(index, f"predecessors: {tasks.unknown(name)}")
        for name in filter(pools.lacks, task.needs):
            tasks.report(index, f"needs: {pools.unknown(name)}")
        if scenarios is not None and isinstance(task.duration, Mapping):
            for problem in _scenario_problems(task.duration, scenarios):
                tasks.report(index, f"duration: {problem}")
    _report_cycle(tasks)
    return problems


def _top_problems(project: Project) -> Iterator[str]:
    if not project.activities:
        yield "activities is empty; add the work to be scheduled"
    total = math.fsum(project.scenarios.values())
    if project.scenarios and abs(total - 1) > _PROBABILITY_SLACK:
        yield f"scenarios: the probabilities add up to {total:g}; make that 1"
    objective = project.objective
    if project.scenarios:
        if objective not in ROBUST_OBJECTIVES:
            yield f"objective {objective!r} takes no scenarios; use 'regret' or 'mean-variance'"
    elif objective in ROBUST_OBJECTIVES:
        yield f"objective {objective!r} needs scenarios; give durations by scenario"
    elif objective == "makespan" and project.deadline is not None:
        yield "objective 'makespan' takes no deadline; leave one of them out"


def _scenario_problems(given: Mapping[str, int], known: Mapping[str, float]) -> Iterator[str]:
    if unknown := [name for name in given if name not in known]:
        advice = Speller(known).advice(unknown[0], f"the scenarios are {listed(list(known))}")
        yield f"unknown scenario {listed(unknown)}; {advice}"
    elif missing := [name for name in known if name not in given]:
        yield f"there is none for {listed(missing)}; give one for each scenario"


def _report_cycle(tasks: Catalogue[Task]) -> None:
    sound = list(tasks)
    positions = {task.name: at for at, (_, task) in enumerate(sound)}
    links = [[positions[p] for p in task.predecessors if p in positions] for _, task in sound]
    if cycle := find_cycle(links):
        chain = " -> ".join(repr(sound[at][1].name) for at in [*cycle, cycle[0]])
        tasks.report(
            sound[cycle[0]][0], f"predecessors form a cycle, {chain}; remove one of these links"
        )
