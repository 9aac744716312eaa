"""A project and its parts. The parts accept any values; `Project` validates them together.

Whether it has the figures that its objective needs, and a schedule at all, is asked only when it
is scheduled: a file may leave its deadline or its costs to the command line.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any, Literal, SupportsFloat, SupportsIndex, get_args

from dsap_rs import limits
from dsap_rs.errors import Fault, InputError
from dsap_rs.formats.json_files import PROJECT_FORMAT
from dsap_rs.model.fields import (
    AMOUNT,
    COUNT,
    NAME,
    NAMES,
    TEXT,
    Rule,
    complaints,
    declare,
    fill,
    one_of,
    optional,
    parts,
    rules_of,
    whole_number,
)
from dsap_rs.model.validation import Catalogue
from dsap_rs.model.values import (
    exact,
    exact_arithmetic,
    mapping,
    plain,
    scalar,
    sequence,
    set_field,
    whole,
)
from dsap_rs.model.wording import Speller, listed, shown
from dsap_rs.schedule.problem import MONEY, Problem, no_work
from dsap_rs.search.runner import Argument, ArgumentError

Objective = Literal["makespan", "cost", "regret", "mean-variance"]

# Thirds may be written 0.333.
_PROBABILITY_SLACK = 0.005


def _by_name(rule: Rule, value: Any) -> bool:
    """Whether `value` maps names to values that pass the rule."""
    return isinstance(value, Mapping) and all(
        NAME.accepts(name) and rule.accepts(item) for name, item in value.items()
    )


def _as_needs(needs: Any) -> Any:
    names = sequence(needs)
    is_list = isinstance(names, tuple) and all(isinstance(name, str) for name in names)
    return mapping(Counter(names) if is_list else names, whole)


def _are_steps(value: Any) -> bool:
    return (
        type(value) is tuple
        and len(value) > 0
        and all(type(step) is tuple and len(step) == 2 for step in value)
        and all(COUNT.accepts(units) and MONEY.accepts(cost) for units, cost in value)
        and all(a[0] < b[0] and a[1] <= b[1] for a, b in pairwise(value))
    )


_PERIODS = whole_number(0, limits.LONGEST_DURATION)
_UNITS = whole_number(0, limits.LARGEST_COUNT)
_DURATION = Rule(
    lambda value: _PERIODS.accepts(value) or (_by_name(_PERIODS, value) and len(value) > 0),
    f"{_PERIODS.wanted}, or one for each scenario's name",
    convert=lambda value: mapping(whole(value), whole),
)
_NEEDS = Rule(
    partial(_by_name, _UNITS), f"{_UNITS.wanted} for each resource's name", convert=_as_needs
)
_COST = Rule(
    lambda value: value is None or MONEY.accepts(value) or _are_steps(value),
    f"{MONEY.wanted}, or rising steps of units and total cost, such as [[2, 100], [5, 180]]",
    convert=lambda cost: sequence(scalar(cost), lambda step: sequence(step, whole)),
)
_OBJECTIVE = one_of(*get_args(Objective))
_DEADLINE = optional(whole_number(0, limits.LAST_PERIOD))
_ODDS = Rule(partial(_by_name, AMOUNT), "a probability for each scenario's name", convert=mapping)


@dataclass(frozen=True, slots=True, init=False)
class Task:
    """An activity that is yet to be scheduled. It runs without a break.

    A `duration` of 0 is a milestone. `needs` may be given as a list of names, for one unit of each.
    """

    name: str = declare(NAME, "unique among the activities")
    duration: int | Mapping[str, int] = declare(_DURATION, "in periods, or by scenario")
    predecessors: tuple[str, ...] = declare(NAMES, "those that must end before it starts")
    needs: Mapping[str, int] = declare(_NEEDS, "the units that it takes of each resource")

    def __init__(
        self,
        name: str,
        duration: SupportsIndex | Mapping[str, SupportsIndex],
        predecessors: Iterable[str] = (),
        needs: Mapping[str, SupportsIndex] | Iterable[str] = (),
    ) -> None:
        fill(Task, locals())


@dataclass(frozen=True, slots=True, init=False)
class Pool:
    """Interchangeable units of one resource, which are free again when an activity ends.

    A `cost` is that of one unit for the whole project, or steps of (units, total cost): with
    `[(2, 100), (5, 180)]` up to 2 units cost 100 and up to 5 cost 180. The last step repeats, so
    up to 8 cost 260.
    """

    name: str = declare(NAME, "unique among the resources")
    capacity: int | None = declare(optional(_UNITS), "the units, if there is no deadline")
    cost: float | tuple[tuple[int, float], ...] | None = declare(_COST, "under a deadline")

    def __init__(
        self,
        name: str,
        capacity: SupportsIndex | None = None,
        *,
        cost: SupportsFloat | Iterable[Iterable[SupportsFloat]] | None = None,
    ) -> None:
        fill(Pool, locals())

    def cost_of(self, units: int) -> float:
        """What it costs to have that many units. Having none is free."""
        if units <= 0:
            return 0
        steps = cost_steps(self)
        for most, total in steps:
            if units <= most:
                return total
        (fewer, lower), (most, total) = ((0, 0), *steps)[-2:]
        repeats = -((most - units) // (most - fewer))
        with exact_arithmetic():
            return plain(exact(total) + repeats * (exact(total) - exact(lower)))


@dataclass(frozen=True, init=False, repr=False)
class Project(Problem):
    """Activities to schedule and the resources they share. It is always well formed.

    Without a deadline, the objective is the makespan within the capacities. With one, it is the
    cost of the capacities, which are then chosen. Scenarios share the capacities, and each has its
    own schedule. By default they are those that the durations name, all equally likely, and their
    objective is "regret". The other choice is "mean-variance".

    Raises:
        InputError: With every problem found.
    """

    _NOUN, _FORMAT = "a project", PROJECT_FORMAT

    activities: tuple[Task, ...] = declare(parts(Task), "in any order")
    resources: tuple[Pool, ...] = declare(parts(Pool), "those that the activities need")
    name: str = declare(TEXT, "for the reader")
    deadline: int | None = declare(_DEADLINE, "the periods allowed")
    scenarios: Mapping[str, float] = declare(_ODDS, "each one's probability, by name")
    objective: Objective = declare(_OBJECTIVE, "what is minimised")  # noqa: RUF009 (it is a str)
    lateness_penalty: float | None = declare(optional(MONEY), "per period after a deadline")
    variance_weight: float = declare(MONEY, "mean-variance = mean + this x variance")

    def __init__(
        self,
        activities: Iterable[Task],
        resources: Iterable[Pool] = (),
        *,
        name: str = "unnamed",
        deadline: SupportsIndex | None = None,
        scenarios: Mapping[str, SupportsFloat] | None = None,
        objective: str | None = None,
        lateness_penalty: SupportsFloat | None = None,
        variance_weight: SupportsFloat = 0.05,
    ) -> None:
        fill(Project, locals())
        if scenarios is None:
            set_field(self, "scenarios", mapping(_equally_likely(self.activities)))
        if objective is None:
            objective = "regret" if self.scenarios else "makespan" if deadline is None else "cost"
            set_field(self, "objective", objective)
        if problems := list(_size_problems(self)) or _field_problems(self):
            raise InputError(*problems)

    def __repr__(self) -> str:
        return (
            f"<Project {self.name!r}: {len(self.activities)} activities, "
            f"{len(self.resources)} resources, least {self.objective}>"
        )

    def replace(
        self,
        *,
        costs: Iterable[Any] | None = None,
        capacities: Iterable[SupportsIndex] | None = None,
        **fields: Any,
    ) -> "Project":
        """A copy with other values, as in `project.replace(deadline=53, costs=[1, 9, 4, 9])`.

        `costs` and `capacities` are in the order of `resources`. The objective follows a new
        deadline, and the objective "makespan" drops the old one.
        """
        known = list(self.__dataclass_fields__)
        for name in fields.keys() - known:
            advice = Speller(known).advice(name, f"the fields are {', '.join(known)}")
            raise InputError(Fault(f"a project has no field {name!r}", advice, name))
        pools = sequence(fields.get("resources", self.resources))
        for title, field, given in ("costs", "cost", costs), ("capacities", "capacity", capacities):
            if given is not None:
                values = _one_each(title, sequence(given), pools)
                pools = [replace(pool, **{field: v}) for pool, v in zip(pools, values, strict=True)]
        if fields.get("objective") == "makespan":
            fields.setdefault("deadline", None)
        if self.objective in ("makespan", "cost"):
            fields.setdefault("objective", None)
        return replace(self, **fields | {"resources": pools})


def cost_steps(pool: Pool) -> tuple[tuple[int, float], ...]:
    """Its cost as steps of (units, total cost), of which the last repeats."""
    return pool.cost if isinstance(pool.cost, tuple) else ((1, pool.cost or 0),)


def duration_rows(project: Project) -> list[list[int]]:
    """The activities' durations: a row for each scenario, or a single row if there are none."""
    return [scenario_durations(project, name) for name in project.scenarios or [""]]


def scenario_durations(project: Project, scenario: str) -> list[int]:
    """The activities' durations in the scenario of that name."""
    given = (task.duration for task in project.activities)
    return [time if isinstance(time, int) else time[scenario] for time in given]


def demand_rows(project: Project) -> list[list[int]]:
    """A row for each activity, and in it the units of each resource."""
    return [[t.needs.get(pool.name, 0) for pool in project.resources] for t in project.activities]


def predecessor_lists(project: Project) -> list[list[int]]:
    """By position. An activity may well come before its predecessors in the list."""
    positions = {task.name: index for index, task in enumerate(project.activities)}
    return [sorted({positions[name] for name in t.predecessors}) for t in project.activities]


def critical_path(project: Project, durations: Sequence[int]) -> tuple[int, list[int]]:
    """The length of the longest chain of activities, and that chain."""
    predecessors, ends = predecessor_lists(project), [0] * len(durations)
    order = list(TopologicalSorter(dict(enumerate(predecessors))).static_order())
    for task in order:
        ends[task] = durations[task] + max((ends[p] for p in predecessors[task]), default=0)
    # From the back, so that the chain includes a closing milestone.
    path = [max(reversed(order), key=ends.__getitem__)]
    while predecessors[path[-1]]:
        path.append(max(predecessors[path[-1]], key=ends.__getitem__))
    return ends[path[0]], path[::-1]


def _one_each(title: str, values: Any, pools: Sequence[Pool]) -> tuple[Any, ...]:
    if not isinstance(values, tuple) or len(values) != len(pools):
        names = listed([pool.name for pool in pools])
        raise ArgumentError(
            Argument(title), f" is {shown(values)}; give a list of {len(pools)}, for {names}"
        )
    return values


def _equally_likely(activities: Any) -> dict[str, float]:
    """The scenarios of the first activity that has any; validation holds the rest to them."""
    for task in activities if isinstance(activities, tuple) else ():
        if isinstance(task, Task) and isinstance(task.duration, Mapping) and task.duration:
            return dict.fromkeys(task.duration, 1 / len(task.duration))
    return {}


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
    problems = complaints(project, rules_of(Project))
    scenarios = None if problems else project.scenarios
    if not problems:
        problems += _top_problems(project)
    pools = Catalogue("resources", project.resources, Pool, rules_of(Pool), problems, "resource")
    tasks = Catalogue("activities", project.activities, Task, rules_of(Task), problems, "activity")
    for index, task in tasks:
        for name in filter(tasks.lacks, task.predecessors):
            tasks.report(index, tasks.unknown(name, "predecessors"))
        for name in filter(pools.lacks, task.needs):
            tasks.report(index, pools.unknown(name, "needs"))
        if scenarios is not None and isinstance(task.duration, Mapping):
            for problem in _scenario_problems(task.duration, scenarios):
                tasks.report(index, problem.within("duration", "duration"))
    _report_cycle(tasks)
    return problems


def _top_problems(project: Project) -> Iterator[Fault]:
    if not project.activities:
        yield no_work("activities")
    total, objective = math.fsum(project.scenarios.values()), project.objective
    if project.scenarios and abs(total - 1) > _PROBABILITY_SLACK:
        fault = Fault(f"the probabilities add up to {total:g}", "make that 1")
        yield fault.within("scenarios", "scenarios")
    named, is_robust = f"objective {objective!r}", objective in ("regret", "mean-variance")
    if project.scenarios and not is_robust:
        yield Fault(f"{named} takes no scenarios", "use 'regret' or 'mean-variance'", "objective")
    elif is_robust and not project.scenarios:
        yield Fault(f"{named} needs scenarios", "give durations by scenario", "objective")
    elif objective == "makespan" and project.deadline is not None:
        yield Fault(f"{named} takes no deadline", "leave one of them out", "objective")


def _scenario_problems(given: Mapping[str, int], known: Mapping[str, float]) -> Iterator[Fault]:
    if unknown := [name for name in given if name not in known]:
        advice = Speller(known).advice(unknown[0], f"the scenarios are {listed(list(known))}")
        yield Fault(f"unknown scenario {listed(unknown)}", advice)
    elif missing := [name for name in known if name not in given]:
        yield Fault(f"there is none for {listed(missing)}", "give one for each scenario")


def _report_cycle(tasks: Catalogue[Task]) -> None:
    sound = list(tasks)
    positions = {task.name: at for at, (_, task) in enumerate(sound)}
    links = [[positions[p] for p in task.predecessors if p in positions] for _, task in sound]
    try:
        TopologicalSorter(dict(enumerate(links))).prepare()
    except CycleError as error:
        cycle: list[int] = error.args[1][:-1]
        first = cycle.index(min(cycle))
        cycle = cycle[first:] + cycle[:first]
        chain = " -> ".join(repr(sound[at][1].name) for at in [*cycle, cycle[0]])
        cause = f"predecessors form a cycle, {chain}"
        tasks.report(sound[cycle[0]][0], Fault(cause, "remove one of these links", "predecessors"))
