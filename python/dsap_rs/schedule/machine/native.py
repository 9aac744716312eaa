"""From a machine to a call of the native module, which counts money in whole numbers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from dsap_rs import _native
from dsap_rs.schedule.machine.methods import METHODS
from dsap_rs.schedule.machine.model import Machine
from dsap_rs.schedule.search import Found
from dsap_rs.search.methods import settings
from dsap_rs.search.rationals import common_denominator, meant, unscaled, whole_scale

# Table 5.4 of the dissertation: below 75 jobs, and from there on.
_BY_SIZE = {"mrd_max": (7, 5), "vnd_max": (11, 5), "grasp_max": (24, 12)}


class ScaledJob(NamedTuple):
    """A job whose costs are whole."""

    duration: int
    due_from: int
    due_by: int
    early: int
    late: int

    def cost(self, start: int) -> int:
        end = start + self.duration
        return max(0, self.early * (self.due_from - end), self.late * (end - self.due_by))


class Compiled:
    """A machine for the native module.

    Costs that cannot be made whole are rounded down, so that a bound holds for the true ones.
    """

    def __init__(self, machine: Machine) -> None:
        costs = [(meant(job.earliness_cost), meant(job.tardiness_cost)) for job in machine.jobs]
        span = machine._horizon - min(0, *(job.due_from for job in machine.jobs))
        dearest = max(span * sum(early + late for early, late in costs), Fraction(1, 10**30))
        room = Fraction(_native.Machine.MAX_COST) / dearest
        whole = common_denominator(cost for pair in costs for cost in pair)
        self._scale = whole_scale(whole, room)
        self.jobs = [
            ScaledJob(
                job.duration, job.due_from, job.due_by, *(math.floor(c * self._scale) for c in pair)
            )
            for job, pair in zip(machine.jobs, costs, strict=True)
        ]
        self.native = _native.Machine(self.jobs, machine._setups)

    def user_cost(self, cost: int) -> float:
        return unscaled(cost, self._scale)

    def gpv(
        self,
        control: _native.Control,
        parameters: Mapping[str, float] | None = None,
        *,
        reduced: bool = False,
    ) -> list[int]:
        """The sequence that GPV finds, by default with the dissertation's parameters."""
        given, size = parameters or settings(METHODS, "gpv", {}), len(self.jobs)
        mrd, vnd, grasp = (int(given[name]) or by[size >= 75] for name, by in _BY_SIZE.items())
        return self.native.gpv(control, given["gamma"], (mrd * size, vnd * size, grasp), reduced)

    def found(self, order: list[int], control: _native.Control, note: str = "") -> Found:
        """A sequence, timed at least cost."""
        cost, starts = self.native.best_starts(order)
        control.record(cost)
        return Found(starts, self.user_cost(control.lower_bound), note=note)


@dataclass(frozen=True)
class Heuristic:
    """`auto`, `gpv` or `gpv-reb`."""

    compiled: Compiled
    method: str
    parameters: Mapping[str, float]

    def run(self, control: _native.Control) -> Found:
        if self.method == "auto":
            order = self.compiled.native.auto(control)
        else:
            order = self.compiled.gpv(control, self.parameters, reduced=self.method == "gpv-reb")
        return self.compiled.found(order, control)

    def user_cost(self, cost: int) -> float:
        return self.compiled.user_cost(cost)
