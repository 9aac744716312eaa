"""Holds a plan against its instance.

It shares nothing with the search, so it can vouch for the search's plans. It works on period
ranges, so the length of the horizon does not matter.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from dsap_rs.errors import BrokenPlanError
from dsap_rs.model.calendars import Bookings, Closures
from dsap_rs.model.exact import Exact, exact, exact_arithmetic, plain
from dsap_rs.model.instance import Instance, require_instance
from dsap_rs.model.moves import travel_cost
from dsap_rs.model.parts import Activity, Resource
from dsap_rs.model.plan import Plan, Stay, require_plan
from dsap_rs.model.spans import totals
from dsap_rs.model.wording import Speller, during

# Other programs add up costs and sizes in floating point.
_TOLERANCE = 1e-9

_Ranges = list[tuple[int, int, Exact]]
# A start, an end, a workspace, and a number of units: positive if there, negative if needed.
_Posting = tuple[int, int, str, int]


def check(instance: Instance, plan: Plan) -> float:
    """Return the plan's true cost.

    Raises:
        BrokenPlanError: With every broken rule, a misstated cost and an impossible bound.
    """
    require_instance(instance)
    require_plan(plan)
    problems = rule_breaches(instance, plan)
    places = {location.name for location in instance.locations}
    if not all(stay.location in places for stays in plan.resources.values() for stay in stays):
        raise BrokenPlanError(*problems)
    cost = travel_cost(instance, plan.resources)
    if not math.isclose(cost, plan.cost, rel_tol=_TOLERANCE):
        problems.append(f"the plan states a cost of {plan.cost}, but its moves cost {cost}")
    if plan.lower_bound is not None and plan.lower_bound > cost * (1 + _TOLERANCE):
        problems.append(f"the lower bound, {plan.lower_bound}, is above the plan's cost, {cost}")
    if problems:
        raise BrokenPlanError(*problems)
    return cost


def rule_breaches(instance: Instance, plan: Plan) -> list[str]:
    """Every rule that the plan breaks, whatever cost it states."""
    with exact_arithmetic():
        return list(_Inspection(instance, plan).breaches())


class _Inspection:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.plan = instance, plan
        self.kinds = {location.name: location.kind for location in instance.locations}
        self.speller = Speller(self.kinds)
        self.closures = {at.name: Closures(at.closed) for at in instance.locations if at.closed}
        self.stored: defaultdict[str, _Ranges] = defaultdict(list)
        self.needs: defaultdict[str, list[_Posting]] = defaultdict(list)
        hosted: dict[str, list[Activity]] = {
            name: [] for name, kind in self.kinds.items() if kind == "workspace"
        }
        for activity in instance.activities:
            if (place := plan.activities.get(activity.name, "")) in hosted:
                hosted[place].append(activity)
                for need in activity.resources:
                    start, end = activity.span_of(need)
                    self.needs[need.name].append((start, end, place, -need.count))
        self.bookings = {place: Bookings(activities) for place, activities in hosted.items()}

    def breaches(self) -> Iterator[str]:
        instance, plan = self.instance, self.plan
        yield from _strangers("activity", plan.activities, {a.name for a in instance.activities})
        yield from _strangers(
            "unit", plan.resources, {u for r in instance.resources for u in r.units}
        )
        for activity in instance.activities:
            yield from self._placement_breaches(activity)
        for place, bookings in self.bookings.items():
            for earlier, later in bookings.overlaps():
                when = during(later.start, min(earlier.end, later.end))
                yield f"{place!r} holds both {earlier.name!r} and {later.name!r} in {when}"
        for resource in instance.resources:
            yield from self._resource_breaches(resource)
        yield from self._overfull_depots()

    def _placement_breaches(self, activity: Activity) -> Iterator[str]:
        name, place = activity.name, self.plan.activities.get(activity.name)
        if place is None:
            yield f"{name!r} has no workspace"
        elif place not in self.kinds:
            yield self._unknown_place(name, place)
        elif self.kinds[place] != "workspace":
            yield f"{name!r} is in {place!r}, which is a depot and not a workspace"
        else:
            if activity.workspaces is not None and place not in activity.workspaces:
                yield f"{name!r} is in {place!r}, which is not one of its workspaces"
            if place in self.closures:
                yield from self._closure_breaches(name, place, activity.start, activity.end)

    def _resource_breaches(self, resource: Resource) -> Iterator[str]:
        visits: list[_Posting] = []
        size = exact(resource.size)
        for unit in resource.units:
            stays = self.plan.resources.get(unit, ())
            yield from _timeline_breaches(unit, stays, *self.instance.presence(resource))
            idle_at = None
            for place, start, end in _joined(stays):
                kind = self.kinds.get(place)
                if kind == "depot":
                    self.stored[place].append((start, end, size))
                    if resource.depots is not None and place not in resource.depots:
                        yield f"{unit!r} is in {place!r}, which is not one of its depots"
                    if place in self.closures:
                        yield from self._closure_breaches(unit, place, start, end)
                    if idle_at not in (None, place) and not self.instance.idle_moves:
                        yield (
                            f"{unit!r} moves from {idle_at!r} to {place!r} in period {start} "
                            "while idle, and idle_moves is off"
                        )
                elif kind == "workspace":
                    visits.append((start, end, place, 1))
                else:
                    yield self._unknown_place(unit, place)
                idle_at = place if kind == "depot" else None
        for place, balance in _imbalances(visits + self.needs[resource.name]).items():
            yield from self._supply_breaches(resource, place, balance)
        if resource.count > 1:
            yield from self._exchanges(resource, visits)

    def _supply_breaches(self, resource: Resource, place: str, balance: _Ranges) -> Iterator[str]:
        """A workspace holds exactly the units that its activity needs."""
        for start, end, surplus in totals(balance):
            if surplus == 0:
                continue
            units = f"{abs(surplus)} x " if resource.count > 1 else ""
            what, when = f"{units}{resource.name!r}", during(start, end)
            activity = self.bookings[place].running_in(start)
            if surplus < 0 and activity:
                yield f"{activity.name!r} lacks {what} in {place!r} in {when}"
            else:
                yield f"{what} is in {place!r} in {when} but not needed there; use a depot"

    def _exchanges(self, resource: Resource, visits: list[_Posting]) -> Iterator[str]:
        """Units may join a running activity or leave it, but not both at once."""
        arrivals = {(start, place) for start, _, place, _ in visits}
        departures = {(end + 1, place) for _, end, place, _ in visits}
        for period, place in sorted(arrivals & departures):
            activity = self.bookings[place].running_in(period)
            if activity and activity.start < period:
                yield (
                    f"{activity.name!r} exchanges one {resource.name!r} for another in period "
                    f"{period}, while it runs"
                )

    def _overfull_depots(self) -> Iterator[str]:
        for depot in self.instance.locations:
            if depot.capacity is None:
                continue
            limit = exact(depot.capacity) + exact(_TOLERANCE)
            for start, end, load in totals(self.stored[depot.name]):
                if load > limit:
                    yield (
                        f"{depot.name!r} holds {plain(load)} in {during(start, end)}, "
                        f"over its capacity of {depot.capacity}"
                    )

    def _closure_breaches(self, name: str, place: str, start: int, end: int) -> Iterator[str]:
        if closed := self.closures[place].first_within(start, end):
            yield f"{name!r} is in {place!r} in {during(*closed)}, when it is closed"

    def _unknown_place(self, name: str, place: str) -> str:
        advice = self.speller.advice(place, "use one of the instance's")
        return f"{name!r} is in the unknown location {place!r}; {advice}"


def _imbalances(postings: list[_Posting]) -> dict[str, _Ranges]:
    """The postings of each workspace where they do not cancel out."""
    changes: dict[tuple[str, int], int] = {}
    for start, end, place, units in postings:
        arrival, departure = (place, start), (place, end + 1)
        changes[arrival] = changes.get(arrival, 0) + units
        changes[departure] = changes.get(departure, 0) - units
    uneven: dict[str, _Ranges] = {place: [] for (place, _), change in changes.items() if change}
    if uneven:
        for start, end, place, units in postings:
            if place in uneven:
                uneven[place].append((start, end, units))
    return uneven


def _strangers(noun: str, planned: Collection[str], known: set[str]) -> Iterator[str]:
    speller = Speller(sorted(known.difference(planned)))
    for name in planned:
        if name not in known:
            advice = speller.advice(name, "is this plan for another instance?")
            yield f"the plan has the unknown {noun} {name!r}; {advice}"


def _timeline_breaches(unit: str, stays: Sequence[Stay], first: int, last: int) -> Iterator[str]:
    """The stays cover the periods `first`..`last`, once each and in order."""
    due = first
    for stay in stays:
        start, end = stay.start, stay.end
        if end < start:
            yield f"{unit!r} has a stay that ends in period {end}, before its start, {start}"
            continue
        if start < first or end > last:
            yield (
                f"{unit!r} has a stay in {during(start, end)}, but is on site only in "
                f"{during(first, last)}"
            )
        elif start < due:
            yield f"{unit!r} has a stay in {during(start, end)} that overlaps or is out of order"
        if due < start and due <= last:
            yield f"{unit!r} has no place in {during(due, min(start - 1, last))}"
        due = max(due, end + 1)
    if due <= last:
        yield f"{unit!r} has no place in {during(due, last)}"


def _joined(stays: Sequence[Stay]) -> list[tuple[str, int, int]]:
    """The (location, start, end) of each unbroken time in one place, however it was cut up."""
    joined: list[tuple[str, int, int]] = []
    place, end = None, 0
    for stay in stays:
        if stay.start <= stay.end:
            continues = stay.location == place and stay.start == end + 1
            start = joined.pop()[1] if continues else stay.start
            place, end = stay.location, stay.end
            joined.append((place, start, end))
    return joined
