"""From a plan, perhaps one made for an earlier schedule, to a layout that keeps what it can."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter

from dsap_rs._native import Layout
from dsap_rs.model import Plan, Resource, Stay
from dsap_rs.solve.compile.arrays import totals_by_period
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.compile.shelf import Shelf
from dsap_rs.solve.past import clip

# A workspace, a unit's name for the start of its time on site, or None for the end of it.
_End = tuple[str, str | None] | None


@dataclass
class _Trip:
    """A leg as the plan has it, in the instance's periods."""

    unit: str
    source: _End
    start: int
    target: _End = None
    stop: int = 0
    stays: list[Stay] = field(default_factory=list)


def to_layout(compiled: Compiled, plan: Plan) -> tuple[Layout, dict[int, str]]:
    """The layout, open where the plan does not say, and the unit that the plan sent on each leg."""
    known = {workspace.name: place for place, workspace in enumerate(compiled.workspaces)}
    workspaces = [known.get(plan.activities.get(a.name, "")) for a in compiled.activities]
    matcher = _Matcher(compiled, plan)
    for resource, legs in groupby(range(len(matcher.rows)), key=lambda leg: matcher.rows[leg][0]):
        matcher.match(compiled.instance.resources[resource], list(legs))
    stays = [(leg, *stay) for leg in sorted(matcher.trips) for stay in matcher.route(leg)]
    ends = [matcher.ends[leg] for leg in range(len(matcher.rows))]
    return Layout(workspaces, ends, stays), {leg: trip.unit for leg, trip in matcher.trips.items()}


class _Matcher:
    """Finds each leg the plan's trip from the same place, and the end that that trip had."""

    def __init__(self, compiled: Compiled, plan: Plan) -> None:
        self.compiled, self.plan = compiled, plan
        self.rows: list[list[int]] = compiled.legs.rows.tolist()
        self.depots = {depot.name for depot in compiled.depots}
        # A place that the instance no longer has was a workspace if an activity ran there.
        self.workspaces = {*compiled.places, *plan.activities.values()} - self.depots
        self.trips: dict[int, _Trip] = {}
        self.ends: dict[int, int] = {}

    def match(self, resource: Resource, legs: list[int]) -> None:
        trips = [trip for unit in resource.units for trip in self._trips_of(resource, unit)]
        if resource.count == 1:
            trips = self._match_in_order(legs, trips)
        sources = Shelf(trips, attrgetter("source"), attrgetter("start"))
        targets = Shelf(legs, self._target, self._stop)
        spans = self.compiled.arrays.legs[:, 3:5]
        # The idle units that no chosen end has spoken for; while some are, the rest can be served.
        spare = totals_by_period(spans[legs, 0], spans[legs, 1], 1, len(self.compiled.timeline))

        def link(leg: int, target: _End, stop: int, *, exactly: bool) -> None:
            end = targets.nearest(target, stop, exactly=exactly)
            if end is not None and self._stop(end) >= self._start(leg):
                waiting = spare[spans[leg, 0] : spans[end, 1]]
                if waiting.all():
                    waiting -= 1
                    self.ends[leg] = targets.take(end)

        for exactly in (True, False):
            for leg in legs:
                if leg not in self.trips and leg not in self.ends:
                    trip = sources.nearest(self._source(leg), self._start(leg), exactly=exactly)
                    if trip is not None:
                        self.trips[leg] = sources.take(trip)
                if leg in self.ends:
                    continue
                if trip := self.trips.get(leg):
                    link(leg, trip.target, trip.stop, exactly=exactly)
                else:
                    # A plan shows no trip between two activities that follow in one workspace.
                    link(leg, self._source(leg), self._start(leg), exactly=True)
        taken = {self.ends[leg] for leg in legs if leg in self.ends}
        unlinked = [leg for leg in legs if leg not in self.ends]
        self.ends.update(zip(unlinked, (end for end in legs if end not in taken), strict=True))

    def route(self, leg: int) -> Iterator[tuple[int, int, int]]:
        """The trip's depots, stretched or cut to fill the leg's idle periods."""
        compiled = self.compiled
        known = (stay for stay in self.trips[leg].stays if stay.location in self.depots)
        # Only ends count, so the last of a run in one depot stands for all of it.
        stays = [list(run)[-1] for _, run in groupby(known, attrgetter("location"))]
        if not compiled.instance.idle_moves:
            del stays[1:]
        at, stop = (
            compiled.timeline.index(p) for p in (self._start(leg), self._stop(self.ends[leg]))
        )
        for stay in stays:
            until = stop if stay is stays[-1] else min(compiled.timeline.index(stay.end + 1), stop)
            if at < until:
                yield compiled.places[stay.location], at, until
                at = until

    def _match_in_order(self, legs: list[int], trips: list[_Trip]) -> list[_Trip]:
        """Match the ways that a unit goes as often as before, whenever. Return the other trips."""
        ways: defaultdict[tuple[_End, _End], tuple[list[int], list[_Trip]]]
        ways = defaultdict(lambda: ([], []))
        for leg in legs:
            source, target = self._source(leg), self._target(leg)
            if source != target or self._start(leg) < self._stop(leg):
                ways[source, target][0].append(leg)
        for trip in trips:
            ways[trip.source, trip.target][1].append(trip)
        unmatched = []
        for now, before in ways.values():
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
            if stay.location not in self.workspaces:
                trip.stays.append(stay)
                continue
            workspace = ("workspace", stay.location)
            if trip.stays or trip.source != workspace:
                trip.target, trip.stop = workspace, stay.start
                yield trip
            trip = _Trip(unit, workspace, stay.end + 1)
        trip.stop = last + 1
        yield trip

    def _source(self, leg: int) -> _End:
        unit = self.compiled.legs.first_legs.get(leg)
        return self._workspace(self.rows[leg][1]) if unit is None else ("unit", unit)

    def _target(self, leg: int) -> _End:
        return self._workspace(self.rows[leg][2])

    def _workspace(self, anchor: int) -> _End:
        activities = self.compiled.activities
        if anchor >= len(activities):
            return None
        return "workspace", self.plan.activities.get(activities[anchor].name)

    def _start(self, leg: int) -> int:
        return self.rows[leg][3]

    def _stop(self, leg: int) -> int:
        return self.rows[leg][4]


def _following_slip(stays: list[Stay], first: int, last: int) -> list[Stay]:
    """Move a unit's stays to `first`..`last`, if its time on site has moved there as a whole."""
    slip = first - stays[0].start if stays else 0
    if slip == 0 or stays[-1].end + slip != last:
        return stays
    return [Stay(stay.location, stay.start + slip, stay.end + slip) for stay in stays]
