"""From a project to a call of the native module, which counts money in whole numbers."""

import math
import struct
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import accumulate, pairwise

from dsap_rs import _native
from dsap_rs.errors import InputError
from dsap_rs.model.wording import listed
from dsap_rs.schedule.project import thesis
from dsap_rs.schedule.project.methods import METHODS, OBJECTIVES
from dsap_rs.schedule.project.model import Pool, Project
from dsap_rs.schedule.search import Found, Search
from dsap_rs.search.rationals import common_denominator, meant, unscaled, whole_scale

Answer = tuple[list[int], list[list[int]], list[int] | None]
"""The capacities, the starts in each scenario, and the ideal costs of a regret."""

Call = Callable[[_native.Project, _native.Control, Mapping[str, float]], Answer]


def _size(
    method: str, project: _native.Project, control: _native.Control, parameters: Mapping[str, float]
) -> Answer:
    return _native.size(project, control, thesis.sizing(method, parameters))


_CALLS: dict[str, Call] = {
    "auto": lambda project, control, _: project.auto(control),
    "exact": lambda project, control, _: project.exact(control),
    "serial": lambda project, control, _: project.generate(control, parallel=False),
    "parallel": lambda project, control, _: project.generate(control, parallel=True),
    "asp": _native.asp,
    "scatter": partial(_size, "scatter"),
    "msa": partial(_size, "msa"),
    "msf": partial(_size, "msf"),
}


def prepare(project: Project, method: str, parameters: Mapping[str, float]) -> Search:
    """Set up a method for a project that has passed its diagnosis."""
    objective = project.objective
    able = [name for name in METHODS if objective in OBJECTIVES.get(name, [objective])]
    if method not in able:
        raise InputError(
            f"method {method!r} cannot minimise the {objective}; choose from {listed(able)}"
        )
    scale = _scale(project)
    return _Search(project, _compile(project, scale), scale, _CALLS[method], parameters)


@dataclass(frozen=True)
class _Search:
    project: Project
    compiled: _native.Project
    scale: Fraction
    call: Call
    parameters: Mapping[str, float]

    def run(self, control: _native.Control) -> Found:
        capacities, starts, ideals = self.call(self.compiled, control, self.parameters)
        if self.project.scenarios:
            ideal_costs = None if ideals is None else [self.user_cost(cost) for cost in ideals]
            return Found(starts, capacities=capacities, ideal_costs=ideal_costs)
        chosen = capacities if self.project.objective == "cost" else None
        return Found(starts[0], self.user_cost(control.lower_bound), capacities=chosen)

    def user_cost(self, cost: int) -> float:
        if self.project.objective == "mean-variance":
            # The control holds the bits of a float.
            return float(struct.unpack("d", struct.pack("q", cost))[0] / self.scale)
        return unscaled(cost, self.scale)


def _compile(project: Project, scale: Fraction) -> _native.Project:
    aim: dict[str, object]
    if project.objective == "makespan":
        aim = {"capacities": [pool.capacity for pool in project.resources]}
    else:
        weight = float(project.variance_weight / scale)
        penalty = math.floor(_penalty(project) * scale)
        risk = (penalty, weight if project.objective == "mean-variance" else None)
        aim = {
            "steps": [_scaled(_steps(pool), scale) for pool in project.resources],
            "deadline": project.deadline,
            "risk": risk if project.scenarios else None,
        }
    odds = list(project.scenarios.values()) or [1]
    scenarios = [(p / sum(odds), row) for p, row in zip(odds, project._durations, strict=True)]
    return _native.Project(scenarios, project._demands, project._predecessors, aim)


def _scale(project: Project) -> Fraction:
    """What makes all money whole, or as nearly so as 64 bits allow."""
    if project.objective == "makespan":
        return Fraction(1)
    steps, penalty = [_steps(pool) for pool in project.resources], _penalty(project)
    whole = common_denominator([penalty, *(cost for each in steps for _, cost in each)])
    totals = map(sum, zip(*project._demands, strict=True))
    dearest = penalty * (max(map(sum, project._durations)) + 1) + sum(
        each[-1][1] * (total + 1) for each, total in zip(steps, totals, strict=True)
    )
    room = Fraction(_native.MAX_COST // 2) / max(dearest, Fraction(1, 10**30))
    return whole_scale(whole, room)


def _penalty(project: Project) -> Fraction:
    return meant(project.lateness_penalty or 0) if project.scenarios else Fraction(0)


def _steps(pool: Pool) -> list[tuple[int, Fraction]]:
    steps = pool.cost if isinstance(pool.cost, tuple) else ((1, pool.cost or 0),)
    return [(units, meant(cost)) for units, cost in steps]


def _scaled(steps: list[tuple[int, Fraction]], scale: Fraction) -> list[tuple[int, int]]:
    """Each rise is rounded down, so that a bound on these costs holds for the true ones."""
    rises = (math.floor((b - a) * scale) for (_, a), (_, b) in pairwise([(0, Fraction()), *steps]))
    return list(zip((units for units, _ in steps), accumulate(rises), strict=True))
