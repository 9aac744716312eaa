"""Decides whether everything has a place, from the first period to the last. Costs play no part.

Things are placed greedily. Where that gets stuck, an integer program redoes a window of time around
the dead end. If the window has no solution even with the earlier periods forgotten, neither has the
whole. Otherwise it doubles, at worst until it is the whole.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from dsap_rs._native import Solution
from dsap_rs.milp.highs import UndecidedError, any_solution
from dsap_rs.solve.compile.arrays import Arrays, Flags, Integers, columns
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact import pools
from dsap_rs.solve.exact.model import Labels, StayModel, room_for
from dsap_rs.solve.exact.pools import Group, Handover
from dsap_rs.solve.exact.size import coefficient_count

# Coefficients; a model of this size takes some seconds and some hundred MB to build.
LARGEST_MODEL = 2_000_000

# By resource, the place of each of its idle units in one period.
_Stock = dict[int, tuple[int, ...]]


@dataclass(frozen=True, eq=False)
class Part:
    """A relaxation: only these periods, these activities and these resources' idle units."""

    start: int
    stop: int
    activities: Integers
    resources: Integers


@dataclass(frozen=True)
class Allocation:
    """Places for a part: `workspaces` by activity, and `stocks` by period."""

    workspaces: dict[int, int] = field(default_factory=dict)
    stocks: defaultdict[int, _Stock] = field(default_factory=lambda: defaultdict(dict))


class Sweep:
    """Decides parts of one problem.

    Attributes:
        stages: The parts to decide, in order: the activities alone, then the idle units, together
            with the activities again unless the two cannot hinder each other.
    """

    def __init__(self, compiled: Compiled, only: Part | None = None) -> None:
        """It is quicker to set up if `only` one part will be decided."""
        self._arrays = arrays = compiled.arrays
        self._labels = Labels(compiled)
        self._handovers: defaultdict[int, list[Handover]] = defaultdict(list)
        for handover in pools.handovers(arrays, only.resources if only else None):
            self._handovers[handover.resource].append(handover)
        activities, resources = np.arange(len(arrays.activities)), np.arange(len(arrays.units))
        interact = len(arrays.demands.activity) or arrays.legs.may_wait.any()
        self.stages = (
            Part(0, arrays.periods, activities, resources[:0]),
            Part(0, arrays.periods, activities if interact else activities[:0], resources),
        )

    def decide(self, part: Part) -> Allocation | Part:
        """Places for all of `part`, or some of it that is proved not to fit.

        Raises:
            UndecidedError: If the integer program gives no answer.
        """
        greedy, allocation = _Greedy(self._arrays, part, self.handovers(part)), Allocation()
        period, reach = part.start, 0
        while period < part.stop:
            if not reach and greedy.extend(allocation, period):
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
        # An activity that has just ended decides where its units may wait.
        matters = (table.start[own] < stop) & (table.stop[own] + legs.may_wait.any() > start)
        is_idle = np.maximum(legs.start, start) < np.minimum(legs.stop, stop)
        resources = np.intersect1d(part.resources, legs.resource[is_idle])
        return Part(start, stop, own[matters], resources)

    def handovers(self, part: Part, before: _Stock | None = None) -> list[Handover]:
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
            inside = own[first : bisect_left(own, part.stop, key=lambda handover: handover.period)]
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

    def solution(self, workspaces: Mapping[int, int], stocks: Mapping[int, _Stock]) -> Solution:
        """The legs' routes, given places for everything."""
        arrays = self._arrays
        events = pools.with_idle_moves(arrays, (h for own in self._handovers.values() for h in own))
        counts = ((h, Counter(stocks[h.period].get(h.resource, ()))) for h in events)
        return pools.solution_of(arrays, [workspaces[a] for a in range(len(workspaces))], counts)

    def _solve(self, window: Part, allocation: Allocation, *, continues: bool) -> bool:
        """Put places for a window in `allocation`, unless it is proved that there are none.

        Args:
            continues: Whether what has a place before the window must keep it.
        """
        arrays, periods = self._arrays, range(window.start, window.stop)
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
            _conserve_units(model, handover, previous, stock)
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


def _conserve_units(
    model: StayModel, handover: Handover, before: Mapping[int, int], after: Mapping[int, int]
) -> None:
    """A stock grows only by units that may enter it.

    This stands in for the flows of the cost model: a need takes units from anywhere, so without
    costs it does not matter which.
    """
    program, idle = model.program, handover.idle_after
    program.exactly(dict.fromkeys(after.values(), 1), idle, "idle")
    if any(after.keys() <= g.depots and idle <= len(g.legs) for g in handover.leaving):
        return
    growth = {
        place: {units: 1} | ({before[place]: -1} if place in before else {})
        for place, units in after.items()
        if not pools.may_move_idle(model.arrays, place)
    }
    for group in handover.leaving:
        units, source = len(group.legs), model.placed.get(group.anchor, {})
        waits = group.waits.intersection(source) if source else group.waits
        places = sorted(growth.keys() & (group.depots | waits))
        entering = {place: program.variable(units, "enters") for place in places}
        program.at_most(dict.fromkeys(entering.values(), 1), units, "released")
        for place, enters in entering.items():
            growth[place][enters] = -1
            if source and place in waits:
                program.at_most({enters: 1, source[place]: -units}, 0, "waits")
    for terms in growth.values():
        program.at_most(terms, 0, "growth")


class _Greedy:
    """Gives each new stay, the hardest first, the place that others will want least meanwhile."""

    def __init__(self, arrays: Arrays, part: Part, events: Iterable[Handover]) -> None:
        self._arrays, self._part, self._stops = arrays, part, arrays.legs.stop.tolist()
        self._handovers: defaultdict[int, list[Handover]] = defaultdict(list)
        for handover in events:
            self._handovers[handover.period].append(handover)
        self._demands = np.flatnonzero(np.isin(arrays.demands.activity, part.activities))
        self._weights: list[int] = arrays.idle_amounts.max(axis=1, initial=1).tolist()
        # By period and place, the stays that start before then, each shared among its domain.
        table, legs = arrays.activities, arrays.legs
        stays = [(table.start[a], table.domain[a], 1) for a in part.activities]
        idle = np.flatnonzero(np.isin(legs.resource, part.resources) & (legs.start < legs.stop))
        stays += [(legs.start[i], legs.domain[i], self._weights[legs.resource[i]]) for i in idle]
        shares = arrays.domains / arrays.domains.sum(axis=1, keepdims=True).clip(1)
        starting = np.zeros((part.stop - part.start + 1, arrays.anywhere))
        for start, domain, weight in stays:
            if part.start <= start < part.stop:
                starting[start - part.start + 1] += weight * shares[domain]
        self._rivals = dict(enumerate(starting.cumsum(axis=0), part.start))

    def extend(self, allocation: Allocation, period: int) -> bool:
        """Add a period to `allocation`, unless it gets stuck."""
        arrays, table, workspaces = self._arrays, self._arrays.activities, allocation.workspaces
        allocation.stocks[period] = stock = dict(allocation.stocks[period - 1])
        released, amounts = self._release(period, stock), self._running(period)
        new = [a for a in amounts if max(table.start[a], self._part.start) == period]
        usage = _Usage(arrays, period)
        resources, places = columns([(r, at) for r, units in stock.items() for at in units], 2)
        usage.add(places, arrays.idle_amounts[resources], works=False)
        for activity in amounts.keys() - new:
            usage.add([workspaces[activity]], amounts[activity][None], works=True)
        if usage.breaks_a_limit():
            return False

        def take(places: Flags, each: Integers, count: int, stop: int, *, works: bool) -> list[int]:
            """Places for as many as fit of `count` like stays."""
            stop, taken = min(stop, self._part.stop), []
            rivals = self._rivals[stop] - self._rivals[period]
            while count and (room := places * usage.room(each, count, stop, works=works)).any():
                place = int(np.where(room, rivals, np.inf).argmin())
                usage.add([place], room[place] * each[None], works=works)
                taken += [place] * room[place]
                count -= room[place]
            return taken

        domains = {a: arrays.domains[table.domain[a]] for a in new}
        for a in sorted(new, key=lambda a: (domains[a].sum(), -amounts[a].sum())):
            if not (taken := take(domains[a], amounts[a], 1, table.stop[a], works=True)):
                return False
            [workspaces[a]] = taken
        for resource, group, stops in released:
            source, choices = workspaces.get(group.anchor), np.zeros(arrays.anywhere, dtype=bool)
            choices[[*group.depots, *(w for w in group.waits if source in (None, w))]] = True
            stop = period + 1 if arrays.idle_moves else max(stops)
            taken = take(choices, arrays.idle_amounts[resource], len(stops), stop, works=False)
            if len(taken) < len(stops):
                return False
            stock[resource] = (*stock.get(resource, ()), *taken)
        return True

    def _release(self, period: int, stock: _Stock) -> list[tuple[int, Group, list[int]]]:
        """Take the needed units from `stock`. Return the newly idle: resource, group and stops."""
        released = []
        for handover in self._handovers[period]:
            units, staying = stock.pop(handover.resource, ()), handover.idle_after
            for group in handover.leaving:
                if stops := [self._stops[leg] for leg in group.legs if self._stops[leg] > period]:
                    released.append((handover.resource, group, stops))
                    staying -= len(stops)
            if staying:
                stock[handover.resource] = units[-staying:]
        return sorted(released, key=lambda new: (len(new[1].depots), -self._weights[new[0]]))

    def _running(self, period: int) -> dict[int, Integers]:
        """The activities of a period, each with its amounts by measure."""
        arrays, own, rows = self._arrays, self._part.activities, self._demands
        table, demands = arrays.activities, arrays.demands
        running = own[(table.start[own] <= period) & (period < table.stop[own])]
        rows = rows[(demands.start[rows] <= period) & (period < demands.stop[rows])]
        amounts = np.zeros((len(running), demands.amounts.shape[1]), dtype=np.int64)
        np.add.at(amounts, np.searchsorted(running, demands.activity[rows]), demands.amounts[rows])
        return dict(zip(running.tolist(), amounts, strict=True))


class _Usage:
    """What stands where in one period, held against the limits and conflicts."""

    def __init__(self, arrays: Arrays, period: int) -> None:
        self._arrays, self._period = arrays, period
        self._by_place = np.zeros((arrays.anywhere, arrays.idle_amounts.shape[1]), dtype=np.int64)
        self._by_limit = np.zeros(len(arrays.limits.measure), dtype=np.int64)
        self._taken = np.zeros(arrays.anywhere, dtype=bool)

    def add(self, places: Integers | list[int], amounts: Integers, *, works: bool) -> None:
        """Add stays, with a row of `amounts` for each. They are activities if `works`."""
        limits = self._arrays.limits
        np.add.at(self._by_place, places, amounts)
        self._by_limit += (amounts[:, limits.measure] * limits.places[:, places].T).sum(axis=0)
        if works:
            self._taken[places] = self._arrays.exclusive[places]

    def breaks_a_limit(self) -> bool:
        c, present = self._arrays.conflicts, self._by_place > 0
        clashes = present[c.place, c.measure] & present[c.other_place, c.other_measure]
        overfull = self._by_limit > self._arrays.limits.ceiling[:, self._period]
        return bool(clashes.any() or overfull.any())

    def room(self, amounts: Integers, most: int, stop: int, *, works: bool) -> Integers:
        """By place, how many more stays would fit until `stop` if nothing else changed."""
        room = room_for(self._arrays.limits, amounts, self._period, stop, most, self._by_limit)
        c = self._arrays.conflicts
        sides = [(c.place, c.measure), (c.other_place, c.other_measure)]
        for (place, measure), other in (sides, sides[::-1]) if len(c.place) else ():
            room[place[(amounts[measure] > 0) & (self._by_place[other] > 0)]] = 0
        return np.maximum(room, 0) * ~(self._taken & works)
