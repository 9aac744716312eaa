"""From a plan, perhaps one made for an earlier schedule, to a solution that keeps what it can."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby
from operator import attrgetter
from typing import Generic, TypeVar

from dsap_rs._native import IdleStay, Solution
from dsap_rs.model import Plan, Resource, Stay
from dsap_rs.solve.compile.arrays import totals_by_period
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.past import clip

# Where a trip begins or ends: ("work", name), ("unit", name) for the start of that unit's time on
# site, or None for the end of it. Work goes by its activity, or in version 1 by its workspace.
_End = tuple[str, str | None] | None
_Item = TypeVar("_Item")


@dataclass
class _Trip:
    """A leg as the plan has it, in the instance's periods."""

    unit: str
    source: _End
    start: int
    target: _End = None
    stop: int = 0
    stays: list[Stay] = field(default_factory=list)


def to_solution(compiled: Compiled, plan: Plan) -> tuple[Solution, dict[int, str]]:
    """The solution, open where the plan does not say, and the unit that it sent on each leg."""
    known = {workspace.name: place for place, workspace in enumerate(compiled.workspaces)}
    workspaces = [known.get(plan.activities.get(a.name, "")) for a in compiled.activities]
    matcher, owners = _Matcher(compiled, plan), compiled.legs.resource.tolist()
    for resource, legs in groupby(range(len(owners)), key=owners.__getitem__):
        matcher.match(compiled.instance.resources[resource], list(legs))
    stays = [stay for leg in sorted(matcher.trips) for stay in matcher.route(leg)]
    ends = [matcher.ends.get(leg, leg) for leg in range(len(compiled.arrays.legs))]
    return Solution(workspaces, ends, stays), {leg: t.unit for leg, t in matcher.trips.items()}


class _Matcher:
    """Finds each leg the plan's trip from the same place, and the end that that trip had."""

    def __init__(self, compiled: Compiled, plan: Plan) -> None:
        self.compiled, self.plan = compiled, plan
        self.sources: list[int] = compiled.legs.source.tolist()
        self.targets: list[int] = compiled.legs.target.tolist()
        self.starts: list[int] = compiled.legs.start.tolist()
        self.stops: list[int] = compiled.legs.stop.tolist()
        waits = compiled.instance.wait_in_place
        self.idle_places = {at.name for at in compiled.locations if at.stores_idle or waits}
        # A place that the instance no longer has was a workspace if an activity ran there.
        self.workspaces = {*compiled.places, *plan.activities.values()}
        self.workspaces -= {depot.name for depot in compiled.depots if not depot.hosts_work}
        self.trips: dict[int, _Trip] = {}
        self.ends: dict[int, int] = {}

    def match(self, resource: Resource, legs: list[int]) -> None:
        trips = [trip for unit in resource.units for trip in self._trips_of(resource, unit)]
        if resource.count == 1:
            trips = self._match_in_order(legs, trips)
        sources = _Unmatched(trips, attrgetter("source"), attrgetter("start"))
        targets = _Unmatched(legs, self._target, self.stops.__getitem__)
        start, until = self.compiled.arrays.legs.start, self.compiled.arrays.legs.stop
        # The idle units that no chosen end has spoken for; while some are, the rest can be served.
        spare = totals_by_period(start[legs], until[legs], 1, len(self.compiled.timeline))

        def link(leg: int, end: int | None) -> None:
            if end is not None and self.stops[end] >= self.starts[leg]:
                waiting = spare[start[leg] : until[end]]
                if waiting.all():
                    waiting -= 1
                    self.ends[leg] = targets.take(end)

        if resource.count > 1 and resource.units[0] in self.compiled.first_legs:
            for leg, own_trip, end in self._follow_units(trips, targets):
                self.trips[leg] = sources.take(own_trip)
                link(leg, end)
        for exactly in (True, False):
            for leg in legs:
                if leg not in self.trips and leg not in self.ends:
                    trip = sources.nearest(self._source(leg), self.starts[leg], exactly=exactly)
                    if trip is not None:
                        self.trips[leg] = sources.take(trip)
                if leg in self.ends:
                    continue
                if trip := self.trips.get(leg):
                    link(leg, targets.nearest(trip.target, trip.stop, exactly=exactly))
                else:
                    # Version 1 shows no trip between activities that follow in one workspace.
                    link(leg, targets.nearest(self._source(leg), self.starts[leg], exactly=True))
        taken = {self.ends[leg] for leg in legs if leg in self.ends}
        unlinked = [leg for leg in legs if leg not in self.ends]
        self.ends.update(zip(unlinked, (end for end in legs if end not in taken), strict=True))

    def route(self, leg: int) -> Iterator[IdleStay]:
        """The trip's idle stays, stretched or cut to fill the leg's idle periods."""
        compiled = self.compiled
        known = (stay for stay in self.trips[leg].stays if stay.location in self.idle_places)
        # Only ends count, so the last of a run in one depot stands for all of it.
        stays = [list(run)[-1] for _, run in groupby(known, attrgetter("location"))]
        if not compiled.instance.idle_moves:
            del stays[1:]
        at, stop = (
            compiled.timeline.index(p) for p in (self.starts[leg], self.stops[self.ends[leg]])
        )
        for stay in stays:
            until = stop if stay is stays[-1] else min(compiled.timeline.index(stay.end + 1), stop)
            if at < until:
                yield IdleStay(leg, compiled.places[stay.location], at, until)
                at = until

    def _follow_units(
        self, trips: list[_Trip], targets: "_Unmatched[int]"
    ) -> Iterator[tuple[int, _Trip, int]]:
        """In a pool with pins: each unit's legs, trips and ends, for as long as they agree."""
        successors = self.compiled.arrays.legs.successor.tolist()
        by_start = {(trip.unit, trip.source, trip.start): trip for trip in trips}

        def trip_on(unit: str, leg: int) -> _Trip | None:
            return by_start.get((unit, self._source(leg), self.starts[leg])) if leg >= 0 else None

        for unit in dict.fromkeys(trip.unit for trip in trips):
            leg = self.compiled.first_legs[unit]
            while leg not in self.trips and (trip := trip_on(unit, leg)):
                if not (ends := targets.at(trip.target, trip.stop)):
                    break
                end = next((end for end in ends if trip_on(unit, successors[end])), ends[0])
                del by_start[unit, trip.source, trip.start]
                yield leg, trip, end
                leg = successors[end]

    def _match_in_order(self, legs: list[int], trips: list[_Trip]) -> list[_Trip]:
        """Match the trips that a unit makes as often as before, whenever. Return the others."""
        by_ends: defaultdict[tuple[_End, _End], tuple[list[int], list[_Trip]]]
        by_ends = defaultdict(lambda: ([], []))
        for leg in legs:
            source, target = self._source(leg), self._target(leg)
            if source != target or self.starts[leg] < self.stops[leg]:
                by_ends[source, target][0].append(leg)
        for trip in trips:
            by_ends[trip.source, trip.target][1].append(trip)
        unmatched = []
        for now, before in by_ends.values():
            if len(now) == len(before):
                self.trips.update(zip(now, before, strict=True))
            else:
                unmatched += before
        return unmatched

    def _trips_of(self, resource: Resource, unit: str) -> Iterator[_Trip]:
        first, last = self.compiled.instance.presence(resource)
        stays = sorted(self.plan.resources.get(unit, ()), key=attrgetter("start"))
        if not self.compiled.past.until:
            stays = _following_slip(stays, first, last)
        first = max(first, self.compiled.past.until + 1)
        trip = _Trip(unit, ("unit", unit), first)
        for stay in clip(stays, first, last):
            if (work := self._work_of(stay)) is None:
                trip.stays.append(stay)
                continue
            if trip.stays or trip.source != work:
                trip.target, trip.stop = work, stay.start
                yield trip
            trip = _Trip(unit, work, stay.end + 1)
        trip.stop = last + 1
        yield trip

    def _source(self, leg: int) -> _End:
        unit = self.compiled.legs.first_legs.get(leg)
        return self._work(self.sources[leg]) if unit is None else ("unit", unit)

    def _target(self, leg: int) -> _End:
        return self._work(self.targets[leg])

    def _work(self, anchor: int) -> _End:
        activities = self.compiled.activities
        if anchor >= len(activities):
            return None
        name = activities[anchor].name
        return "work", name if self.plan.version > 1 else self.plan.activities.get(name)

    def _work_of(self, stay: Stay) -> _End:
        """None for an idle stay."""
        if self.plan.version > 1:
            return None if stay.activity is None else ("work", stay.activity)
        return ("work", stay.location) if stay.location in self.workspaces else None


class _Unmatched(Generic[_Item]):
    """Trips or legs by one of their ends and its period, each to be taken once."""

    def __init__(
        self, items: Iterable[_Item], end: Callable[[_Item], _End], period: Callable[[_Item], int]
    ) -> None:
        self._end, self._period = end, period
        self._items: defaultdict[_End, dict[int, list[_Item]]] = defaultdict(dict)
        for item in items:
            self._items[end(item)].setdefault(period(item), []).append(item)

    def at(self, end: _End, period: int) -> list[_Item]:
        return self._items[end].get(period, [])

    def nearest(self, end: _End, period: int, *, exactly: bool) -> _Item | None:
        by_period = self._items[end]
        if by_period and not exactly:
            period = min(by_period, key=lambda other: abs(other - period))
        return by_period[period][0] if period in by_period else None

    def take(self, item: _Item) -> _Item:
        by_period, period = self._items[self._end(item)], self._period(item)
        by_period[period].remove(item)
        if not by_period[period]:
            del by_period[period]
        return item


def _following_slip(stays: list[Stay], first: int, last: int) -> list[Stay]:
    """Move a unit's stays to `first`..`last`, if its time on site has moved there as a whole."""
    slip = first - stays[0].start if stays else 0
    if slip == 0 or stays[-1].end + slip != last:
        return stays
    return [replace(stay, start=stay.start + slip, end=stay.end + slip) for stay in stays]
