"""The methods for projects: their table, their calls of the native module, and their answers.

The native module counts money in whole numbers, so all costs are multiplied by one scale.
"""

import math
import struct
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import accumulate, pairwise
from typing import cast

from dsap_rs._native import MAX_COST, Control
from dsap_rs._native import Project as NativeProject
from dsap_rs._native import asp as native_asp
from dsap_rs._native import size as native_size
from dsap_rs.errors import InputError
from dsap_rs.model import Activity, Need, Resource
from dsap_rs.model.schedule import Schedule
from dsap_rs.model.wording import listed
from dsap_rs.schedule.project import rules
from dsap_rs.schedule.project.model import (
    Project,
    cost_steps,
    critical_path,
    demand_rows,
    duration_rows,
    predecessor_lists,
)
from dsap_rs.schedule.project.view import view
from dsap_rs.schedule.search import Found, Kind, Search
from dsap_rs.search.rationals import common_denominator, meant, unscaled, whole_scale
from dsap_rs.search.runner import Method, Parameter

# The published methods' parameters. The defaults are those of Yamashita's thesis, where it has any.
_ASP = {
    "scheme": Parameter(
        "adaptive",
        "serial or parallel; adaptive chooses by the resource factor",
        choices=("adaptive", "serial", "parallel"),
    ),
    "bias": Parameter(1, "how strongly a pass favours urgent activities: 0 is blind", most=10),
}
_SIZING = {
    **_ASP,
    "passes": Parameter(100, "most passes of ASP for one set of capacities", least=1),
    "evaluations": Parameter(0, "sets of capacities to try before stopping; 0 for no limit"),
    "ideal_iterations": Parameter(5, "of scatter search on each scenario alone, for regret", 1),
}
_SPREAD = {
    "reach": Parameter(1.9, "capacities are drawn up to this times a first solution's", least=1),
    "intervals": Parameter(10, "parts of each resource's range that are counted", 1, 1000),
}
_SCATTER = {
    **_SIZING,
    **_SPREAD,
    "population": Parameter(30, "diverse solutions that an iteration begins with", 1, 1000),
    "good": Parameter(7, "reference solutions chosen for their value", least=1, most=50),
    "diverse": Parameter(3, "reference solutions chosen for their distance", most=50),
    "update": Parameter(
        "dynamic",
        "dynamic combines a new member at once, static in the next round",
        choices=("dynamic", "static"),
    ),
    "admission": Parameter("QD", "Q admits by quality, QD also by diversity", choices=("Q", "QD")),
    "subset_types": Parameter(4, "subsets of type 1 up to this one are combined", least=1, most=4),
    "combination": Parameter("G", "how solutions are combined, A to H", choices=tuple("ABCDEFGH")),
    "warm_up": Parameter(100, "combinations before H favours those that did well"),
}

METHODS = {
    "auto": Method(
        "a genetic search beside an exact one; gives the best schedules", published=False
    ),
    "exact": Method(
        "goes on until its schedule is proved optimal; for small projects", published=False
    ),
    "serial": Method("the serial scheme: each activity in turn, as early as it fits", iterations=1),
    "parallel": Method("the parallel scheme: at each finish, whatever fits starts", iterations=1),
    "asp": Method("Kolisch and Drexl's adaptive sampling", iterations=500, parameters=_ASP),
    "scatter": Method("Yamashita's scatter search", iterations=5, parameters=_SCATTER),
    "msa": Method("Yamashita's multi-start, from even draws", iterations=200, parameters=_SIZING),
    "msf": Method(
        "Yamashita's multi-start, from rarely seen capacities",
        iterations=200,
        parameters={**_SIZING, **_SPREAD},
    ),
}
_SIZERS = ("scatter", "msa", "msf")
# The objectives of each method that does not take them all.
_OBJECTIVES = {
    "exact": ("makespan", "cost"),
    **dict.fromkeys(("serial", "parallel", "asp"), ("makespan",)),
    **dict.fromkeys(_SIZERS, ("cost", "regret", "mean-variance")),
}

# Under mean-variance the ideal costs are only reported, so they get little of the effort.
_IDEALS_SHARE_OF_TIME = 0.1
_ITERATIONS_PER_IDEAL = 5000


def prepare(project: Project, method: str, parameters: Mapping[str, float]) -> Search:
    """Set up a method, if the project has a schedule and the method takes its objective."""
    rules.require_feasible(project)
    objective = project.objective
    able = [name for name in METHODS if objective in _OBJECTIVES.get(name, [objective])]
    if method not in able:
        raise InputError(
            f"method {method!r} cannot minimise the {objective}; choose from {listed(able)}"
        )
    compiled, scale = _compile(project)

    def user_cost(cost: int) -> float:
        if objective == "mean-variance":
            # The control holds the bits of a float.
            return float(struct.unpack("d", struct.pack("q", cost))[0] / scale)
        return unscaled(cost, scale)

    def run(control: Control) -> Found:
        capacities, starts, ideals = _call(compiled, control, method, parameters)
        if project.scenarios:
            ideal_costs = None if ideals is None else [user_cost(cost) for cost in ideals]
            return Found(starts, capacities=capacities, ideal_costs=ideal_costs)
        chosen = capacities if objective == "cost" else None
        return Found(starts[0], user_cost(control.lower_bound), capacities=chosen)

    return Search(
        partial(_with_ideals, project, run) if objective == "mean-variance" else run, user_cost
    )


def _call(
    project: NativeProject, control: Control, method: str, parameters: Mapping[str, float]
) -> tuple[list[int], list[list[int]], list[int] | None]:
    """The capacities, the starts in each scenario, and under regret the ideal costs."""
    if method in _SIZERS:
        # Even a multi-start finds the ideal costs by scatter search, so it needs those defaults.
        defaults = {name: parameter.default for name, parameter in _SCATTER.items()}
        return native_size(project, control, {**defaults, **parameters, "method": method})
    if method == "asp":
        return native_asp(project, control, parameters)
    if method in ("serial", "parallel"):
        return project.generate(control, parallel=method == "parallel")
    return project.exact(control) if method == "exact" else project.auto(control)


def _with_ideals(project: Project, run: Callable[[Control], Found], control: Control) -> Found:
    """Add each scenario's ideal cost to the answer of a search that does not work them out."""
    rows = duration_rows(project)
    targets = [max(project.deadline or 0, critical_path(project, row)[0]) for row in rows]
    seconds = control.remaining and _IDEALS_SHARE_OF_TIME * control.remaining / len(rows)
    ideals = []
    for durations, target in zip(rows, targets, strict=True):
        budget = Control(
            time_limit=0 if control.is_over else seconds, iterations=_ITERATIONS_PER_IDEAL
        )
        timed = zip(project.activities, durations, strict=True)
        tasks = [replace(task, duration=duration) for task, duration in timed]
        alone = prepare(Project(tasks, project.resources, deadline=target), "auto", {}).run(budget)
        ideals.append(rules.cost(project, alone.capacities or (), target))
    found = run(control)
    # The capacities for all may serve one scenario better than those found for it alone.
    for index, starts in enumerate(cast("Sequence[Sequence[int]]", found.starts)):
        if rules.makespan(rows[index], starts) <= targets[index]:
            shared = rules.cost(project, found.capacities or (), targets[index])
            ideals[index] = min(ideals[index], shared)
    return replace(found, ideal_costs=ideals)


def _compile(project: Project) -> tuple[NativeProject, Fraction]:
    """With the scale that makes all money whole, or as nearly so as 64 bits allow."""
    rows, demands, scale = duration_rows(project), demand_rows(project), Fraction(1)
    aim: dict[str, object] = {"capacities": [pool.capacity for pool in project.resources]}
    if project.objective != "makespan":
        steps = [[(n, meant(cost)) for n, cost in cost_steps(pool)] for pool in project.resources]
        penalty = meant(project.lateness_penalty or 0) if project.scenarios else Fraction(0)
        whole = common_denominator([penalty, *(cost for each in steps for _, cost in each)])
        totals = map(sum, zip(*demands, strict=True))
        dearest = penalty * (max(map(sum, rows)) + 1) + sum(
            each[-1][1] * (total + 1) for each, total in zip(steps, totals, strict=True)
        )
        room = Fraction(MAX_COST // 2) / max(dearest, Fraction(1, 10**30))
        scale = whole_scale(whole, room)
        weight = float(project.variance_weight / scale)
        risk = math.floor(penalty * scale), weight if project.objective == "mean-variance" else None
        aim = {
            "steps": [_scaled(each, scale) for each in steps],
            "deadline": project.deadline,
            "risk": risk if project.scenarios else None,
        }
    odds = list(project.scenarios.values()) or [1]
    scenarios = [(p / sum(odds), row) for p, row in zip(odds, rows, strict=True)]
    return NativeProject(scenarios, demands, predecessor_lists(project), aim), scale


def _scaled(steps: list[tuple[int, Fraction]], scale: Fraction) -> list[tuple[int, int]]:
    """Each rise is rounded down, so that a bound on these costs holds for the true ones."""
    rises = (math.floor((b - a) * scale) for (_, a), (_, b) in pairwise([(0, Fraction()), *steps]))
    return list(zip((units for units, _ in steps), accumulate(rises), strict=True))


def _schedule(project: Project, found: Found) -> Schedule:
    """The whole schedule. With scenarios, its activities have the likeliest one's times."""
    chosen = found.capacities
    likeliest, scenarios = 0, []
    starts = cast("Sequence[int]", found.starts)
    if project.scenarios:
        rows = cast("Sequence[Sequence[int]]", found.starts)
        ideal_costs: Sequence[float | None] = found.ideal_costs or [None] * len(rows)
        for name, row, ideal in zip(project.scenarios, rows, ideal_costs, strict=True):
            scenarios.append(rules.outcome(project, name, row, chosen or (), ideal))
        chances = list(project.scenarios.values())
        likeliest = chances.index(max(chances))
        starts = rows[likeliest]
    bare = Schedule(starts, 0, name=project.name, capacities=chosen, scenarios=scenarios)
    stock = zip(project.resources, rules.capacities(project, bare), strict=True)
    timed = zip(project.activities, starts, duration_rows(project)[likeliest], strict=True)
    return replace(
        bare,
        objective=rules.objective(project, bare),
        resources=tuple(Resource(pool.name, units) for pool, units in stock if units),
        activities=tuple(
            Activity(task.name, start + 1, start + duration, _needs(task.needs))
            for task, start, duration in timed
            if duration
        ),
    )


def _needs(needs: Mapping[str, int]) -> list[Need]:
    return [Need(name, units) for name, units in needs.items() if units]


PROJECT = Kind(METHODS, prepare, _schedule, rules.violations, rules.objective, view)
