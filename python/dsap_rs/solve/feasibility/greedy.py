"""Places activities and idle units one period at a time, and never takes a choice back."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from dsap_rs.solve.compile.arrays import Arrays, Flags, Integers, columns
from dsap_rs.solve.exact.pools import Group, Handover
from dsap_rs.solve.exact.stays import room_for

# By resource, the place of each of its idle units in one period.
Stock = dict[int, tuple[int, ...]]


class Greedy:
    """Gives each new stay, the hardest first, the place that others will want least meanwhile."""

    def __init__(
        self,
        arrays: Arrays,
        periods: range,
        activities: Integers,
        resources: Integers,
        events: Iterable[Handover],
    ) -> None:
        """It places only these `activities`, and the idle units of these `resources`."""
        self._arrays, self._periods, self._activities = arrays, periods, activities
        self._stops = arrays.legs.stop.tolist()
        self._handovers: defaultdict[int, list[Handover]] = defaultdict(list)
        for handover in events:
            self._handovers[handover.period].append(handover)
        self._demands = np.flatnonzero(np.isin(arrays.demands.activity, activities))
        self._weights: list[int] = arrays.idle_amounts.max(axis=1, initial=1).tolist()
        # By period and place, the stays that start before then, each shared among its domain.
        table, legs = arrays.activities, arrays.legs
        stays = [(table.start[a], table.domain[a], 1) for a in activities]
        idle = np.flatnonzero(np.isin(legs.resource, resources) & (legs.start < legs.stop))
        stays += [(legs.start[i], legs.domain[i], self._weights[legs.resource[i]]) for i in idle]
        shares = arrays.domains / arrays.domains.sum(axis=1, keepdims=True).clip(1)
        starting = np.zeros((len(periods) + 1, arrays.anywhere))
        for start, domain, weight in stays:
            if periods.start <= start < periods.stop:
                starting[start - periods.start + 1] += weight * shares[domain]
        self._rivals = dict(enumerate(starting.cumsum(axis=0), periods.start))

    def extend(
        self, workspaces: dict[int, int], stocks: defaultdict[int, Stock], period: int
    ) -> bool:
        """Add a period to `workspaces` and `stocks`, unless it gets stuck."""
        arrays, table = self._arrays, self._arrays.activities
        stocks[period] = stock = dict(stocks[period - 1])
        released, amounts = self._release(period, stock), self._running(period)
        new = [a for a in amounts if max(table.start[a], self._periods.start) == period]
        usage = _Usage(arrays, period)
        resources, places = columns([(r, at) for r, units in stock.items() for at in units], 2)
        usage.add(places, arrays.idle_amounts[resources], works=False)
        for activity in amounts.keys() - new:
            usage.add([workspaces[activity]], amounts[activity][None], works=True)
        if usage.breaks_a_limit():
            return False

        def take(places: Flags, each: Integers, count: int, stop: int, *, works: bool) -> list[int]:
            """Places for as many as fit of `count` like stays."""
            stop, taken = min(stop, self._periods.stop), []
            rivals = self._rivals[stop] - self._rivals[period]
            while count and (room := places * usage.room(each, count, stop, works=works)).any():
                place = int(np.where(room, rivals, np.inf).argmin())
                usage.add([place], each[None], room[place], works=works)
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

    def _release(self, period: int, stock: Stock) -> list[tuple[int, Group, list[int]]]:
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
        arrays, own, rows = self._arrays, self._activities, self._demands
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
        # By place and measure, the stays that have any.
        self._stays = np.zeros((arrays.anywhere, arrays.idle_amounts.shape[1]), dtype=np.int64)
        # By conflict, the stays that are on both its sides.
        self._on_both = np.zeros(len(arrays.conflicts.place), dtype=np.int64)
        self._local = np.flatnonzero(arrays.conflicts.place == arrays.conflicts.other_place)
        self._by_limit = np.zeros(len(arrays.limits.measure), dtype=np.int64)
        self._taken = np.zeros(arrays.anywhere, dtype=bool)

    def add(
        self, places: Integers | list[int], amounts: Integers, count: int = 1, *, works: bool
    ) -> None:
        """Add `count` stays for each row of `amounts`. They are activities if `works`."""
        limits, c, rows = self._arrays.limits, self._arrays.conflicts, self._local
        added = amounts[:, limits.measure] * limits.places[:, places].T
        self._by_limit += count * added.sum(axis=0)
        if len(c.place):
            has, is_here = amounts > 0, np.equal.outer(places, c.place[rows])
            np.add.at(self._stays, places, count * has)
            has_both = has[:, c.measure[rows]] & has[:, c.other_measure[rows]]
            self._on_both[rows] += count * (is_here & has_both).sum(axis=0)
        if works:
            self._taken[places] = self._arrays.exclusive[places]

    def breaks_a_limit(self) -> bool:
        c = self._arrays.conflicts
        pairs = self._stays[c.place, c.measure] * self._stays[c.other_place, c.other_measure]
        overfull = self._by_limit > self._arrays.limits.ceiling[:, self._period]
        return bool((pairs > self._on_both).any() or overfull.any())

    def room(self, amounts: Integers, most: int, stop: int, *, works: bool) -> Integers:
        """By place, how many more stays would fit until `stop` if nothing else changed."""
        room = room_for(self._arrays.limits, amounts, self._period, stop, most, self._by_limit)
        c, has = self._arrays.conflicts, amounts > 0
        if len(c.place):
            alone = c.place[(c.place == c.other_place) & has[c.measure] & has[c.other_measure]]
            room[alone] = np.minimum(room[alone], 1)
            sides = [(c.place, c.measure), (c.other_place, c.other_measure)]
            for (place, measure), other in (sides, sides[::-1]):
                room[place[has[measure] & (self._stays[other] > 0)]] = 0
        return np.maximum(room, 0) * ~(self._taken & works)
