"""Decides whether everything has a place, from the first period to the last. Costs play no part.

Things are placed greedily. Where that gets stuck, an integer program redoes a window of time around
the dead end. If the window has no solution even with the earlier periods forgotten, neither has the
whole. Otherwise it doubles, at worst until it is the whole.

Pins and limits on moves come last, since only the program with flows can state them.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from dsap_rs._native import Solution
from dsap_rs.milp.highs import UndecidedError, any_solution
from dsap_rs.solve.compile.arrays import (
    Arrays,
    Conflicts,
    Integers,
    Limits,
    MoveLimits,
    Pins,
    integers,
)
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact import pools
from dsap_rs.solve.exact.model import CostModel, Scope
from dsap_rs.solve.exact.pools import Group, Handover
from dsap_rs.solve.exact.size import coefficient_count, variable_count
from dsap_rs.solve.exact.stays import Labels, StayModel
from dsap_rs.solve.feasibility.greedy import Greedy, Stock

# Coefficients; a model of this size takes some seconds and some hundred MB to build.
LARGEST_MODEL = 2_000_000
# Variables, of a model with flows.
LARGEST_FLOW_MODEL = 300_000

_Table = TypeVar("_Table", Limits, Conflicts, MoveLimits, Pins)


@dataclass(frozen=True, eq=False)
class Part:
    """A relaxation: only these periods, activities, resources' idle units and moves, and rules.

    Attributes:
        exclusive: The workspaces that hold one activity at a time.
        limits, move_limits, pins: Rows of those tables of the arrays.
        separations: Numbers in the instance's list.
    """

    start: int
    stop: int
    activities: Integers
    resources: Integers
    limits: Integers
    separations: Integers
    move_limits: Integers
    pins: Integers
    exclusive: Integers

    @property
    def has_moves(self) -> bool:
        """Whether it matters which way each unit takes."""
        return bool(len(self.move_limits) or len(self.pins))


@dataclass(frozen=True)
class Allocation:
    """Places for a part: `workspaces` by activity, and `stocks` by period.

    Attributes:
        solution: Stands for both, if the part is a whole problem in which the moves matter.
    """

    workspaces: dict[int, int] = field(default_factory=dict)
    stocks: defaultdict[int, Stock] = field(default_factory=lambda: defaultdict(dict))
    solution: Solution | None = None


class Sweep:
    """Decides parts of one problem.

    Attributes:
        stages: The parts to decide, in order: the activities alone, then the idle units, together
            with the activities again unless the two cannot hinder each other, and then,
            if there are pins or limits on moves, everything.
    """

    def __init__(self, compiled: Compiled, only: Part | None = None) -> None:
        """It is quicker to set up if `only` one part will be decided."""
        self._arrays = arrays = compiled.arrays
        self._labels = Labels(compiled)
        self._handovers: defaultdict[int, list[Handover]] = defaultdict(list)
        for handover in pools.handovers(arrays, only.resources if only else None):
            self._handovers[handover.resource].append(handover)
        numbers = {rule: number for number, rule in enumerate(compiled.instance.separations)}
        stated = compiled.occupancy.stated_conflicts
        # By conflict. That of waiting in place has -1, and is in every part.
        self._separation = integers([numbers[c.separation] if c.separation else -1 for c in stated])
        whole = Part(
            start=0,
            stop=arrays.periods,
            activities=np.arange(len(arrays.activities)),
            resources=np.arange(arrays.first_flow),
            limits=np.arange(len(arrays.limits.measure)),
            separations=np.arange(len(compiled.instance.separations)),
            move_limits=np.arange(len(compiled.cranes)),
            pins=np.arange(len(compiled.pins)),
            exclusive=np.flatnonzero(arrays.exclusive),
        )
        none = integers([])
        stays = replace(whole, move_limits=none, pins=none)
        interact = len(arrays.demands.activity) or arrays.legs.may_wait.any()
        self.stages = [
            replace(stays, resources=none),
            stays if interact else replace(stays, activities=none),
            *[whole] * whole.has_moves,
        ]

    def decide(self, part: Part) -> Allocation | Part:
        """Places for all of `part`, or some of it that is proved not to fit.

        Raises:
            UndecidedError: If the integer program gives no answer.
        """
        if part.has_moves:
            return self._decide_moves(part)
        arrays, periods = self._rules_of(part), range(part.start, part.stop)
        greedy = Greedy(arrays, periods, part.activities, part.resources, self.handovers(part))
        allocation, period, reach = Allocation(), part.start, 0
        while period < part.stop:
            if not reach and greedy.extend(allocation.workspaces, allocation.stocks, period):
                period += 1
                continue
            start, stop = max(part.start, period - reach), min(part.stop, period + reach + 1)
            window, is_first = self.window(part, start, stop), start == part.start
            if self._solve(window, allocation, continues=not is_first):
                period, reach = stop, 0
            elif is_first or not self._solve(window, Allocation(), continues=False):
                return window
            else:
                reach = max(1, 2 * reach)
        return allocation

    def window(self, part: Part, start: int, stop: int) -> Part:
        """What there is of `part` in these periods."""
        table, legs, own = self._arrays.activities, self._arrays.legs, part.activities
        # An activity that has just ended decides where its units may wait, or set out from.
        lag = part.has_moves or legs.may_wait.any()
        matters = (table.start[own] < stop) & (table.stop[own] + lag > start)
        pins = self._arrays.pins
        held = part.pins[(pins.start[part.pins] < stop) & (pins.stop[part.pins] > start)]
        is_active = np.maximum(legs.start, start) < np.minimum(legs.stop, stop)
        if part.has_moves:
            is_active = (legs.start < self._end(stop)) & (legs.stop >= start)
            is_active[pins.leg[held]] = True
        resources = np.intersect1d(part.resources, legs.resource[is_active])
        return replace(
            part, start=start, stop=stop, activities=own[matters], resources=resources, pins=held
        )

    def handovers(self, part: Part, before: Stock | None = None) -> list[Handover]:
        """Those of a part. Units that are idle already are released again at its start.

        Args:
            before: Where those units stand. By default, wherever they could.
        """
        legs, anywhere = self._arrays.legs, len(self._arrays.activities) + self._arrays.anywhere
        idle_legs = defaultdict(list)
        for leg in np.flatnonzero((legs.start < part.start) & (part.start <= legs.stop)).tolist():
            idle_legs[legs.resource[leg]].append(leg)
        found = []
        for resource in part.resources.tolist():
            own = self._handovers[resource]
            first = bisect_left(own, part.start, key=lambda handover: handover.period)
            inside = own[first : bisect_left(own, self._end(part.stop), key=lambda h: h.period)]
            if idle := idle_legs[resource]:
                earlier = own[first - 1]
                groups = [Group(anywhere, idle, earlier.places)]
                if before is not None:
                    counts = Counter(before[resource]).items()
                    groups = [Group(anywhere, idle[:n], frozenset([at])) for at, n in counts]
                if earlier.until > part.start:
                    inside.insert(0, earlier.later(part.start, earlier.until))
                inside[0] = replace(inside[0], leaving=groups + inside[0].leaving, idle_before=0)
            found += [replace(h, until=part.stop) if h.until > part.stop else h for h in inside]
        return found

    def solution(self, workspaces: Mapping[int, int], stocks: Mapping[int, Stock]) -> Solution:
        """The legs' routes, given places for everything."""
        arrays = self._arrays
        events = pools.with_idle_moves(arrays, (h for own in self._handovers.values() for h in own))
        counts = ((h, Counter(stocks[h.period].get(h.resource, ()))) for h in events)
        return pools.solution_of(arrays, [workspaces[a] for a in range(len(workspaces))], counts)

    def flow_size(self, part: Part) -> float:
        """The variables of its program with flows, or infinity if the limits are too large."""
        arrays, events = self._rules_of(part), self.handovers(part)
        if coefficient_count(arrays, part.activities, events, part.start) > LARGEST_MODEL:
            return np.inf
        return variable_count(arrays, part.activities, events)

    def is_within_reach(self, part: Part) -> bool:
        """Whether its program with flows may be built."""
        return self.flow_size(part) <= LARGEST_FLOW_MODEL

    def _end(self, stop: int) -> int:
        """The handovers after the horizon belong to its last period."""
        return stop + (stop == self._arrays.periods)

    def _rules_of(self, part: Part) -> Arrays:
        """The arrays with no other rules than the part's."""
        arrays = self._arrays
        has_unit = np.isin(arrays.legs.resource[arrays.pins.leg[part.pins]], part.resources)
        conflicts = np.flatnonzero(np.isin(self._separation, [-1, *part.separations]))
        return replace(
            arrays,
            exclusive=np.isin(np.arange(arrays.workspaces), part.exclusive),
            limits=_rows(arrays.limits, part.limits),
            conflicts=_rows(arrays.conflicts, conflicts),
            move_limits=_rows(arrays.move_limits, part.move_limits),
            pins=_rows(arrays.pins, part.pins[has_unit]),
        )

    def _decide_moves(self, part: Part) -> Allocation | Part:
        """By one program with flows."""
        if not self.is_within_reach(part):
            raise UndecidedError("the site is too large for the exact model of pins and max_moves")
        arrays, periods = self._rules_of(part), range(part.start, part.stop)
        scope = Scope(periods, part.activities.tolist(), self.handovers(part))
        model = CostModel(arrays, self._labels, arrays.prices, scope)
        model.program.whole = [True] * len(model.program.whole)
        if (values := any_solution(model.program)) is None:
            return part
        return Allocation(solution=model.solution(values) if part is self.stages[-1] else None)

    def _solve(self, window: Part, allocation: Allocation, *, continues: bool) -> bool:
        """Put places for a window in `allocation`, unless it is proved that there are none.

        Args:
            continues: Whether what has a place before the window must keep it.
        """
        arrays, periods = self._rules_of(window), range(window.start, window.stop)
        before = allocation.stocks[window.start - 1] if continues else None
        events = list(pools.with_idle_moves(arrays, self.handovers(window, before)))
        if coefficient_count(arrays, window.activities, events, window.start) > LARGEST_MODEL:
            raise UndecidedError("the crowded part is too large for the exact model")
        model = StayModel(arrays, self._labels, periods)
        for activity in window.activities.tolist():
            is_fixed = continues and arrays.activities.start[activity] < window.start
            model.add_activity(activity, allocation.workspaces[activity] if is_fixed else None)
        stock: dict[int, int] = {}
        for handover in (h for h in events if h.idle_after):
            previous, stock = stock if handover.idle_before else {}, model.add_stock(handover)
            model.conserve_units(handover, previous, stock)
        model.constrain()
        if (values := any_solution(model.program)) is None:
            return False
        allocation.workspaces.update(model.workspaces(values))
        allocation.stocks.update({period: {} for period in periods})
        for handover, stock in model.stocks.items():
            units = tuple(place for place, count in stock.items() for _ in range(values[count]))
            for period in range(handover.period, handover.until):
                allocation.stocks[period][handover.resource] = units
        return True


def _rows(table: _Table, rows: Integers) -> _Table:
    return replace(table, **{name: column[rows] for name, column in vars(table).items()})
