"""Holds a plan against its instance, with one function for each rule.

It shares nothing with the search, so it can vouch for the search's plans. It works on period
ranges, so the length of the horizon does not matter. A mistake is reported under one rule: the
others pass over what it makes meaningless, such as the needs of an activity that has no place.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import accumulate, islice, pairwise
from operator import itemgetter

from dsap_rs.errors import BrokenPlanError, Violation
from dsap_rs.model.costs import plan_cost
from dsap_rs.model.instance import Instance, require_instance
from dsap_rs.model.parts import Resource
from dsap_rs.model.plan import Plan, StayTuple, activities_by_place, require_plan, stay_tuples
from dsap_rs.model.values import Exact, exact, exact_arithmetic, plain, totals
from dsap_rs.model.wording import Speller, during, listed

# Other programs add up costs and sizes in floating point.
_TOLERANCE = 1e-9
_MOST_NAMED = 100

# The start and end of something's time in a place, what it adds to a limit, and its name.
_Load = tuple[int, int, Exact, str]


def check(instance: Instance, plan: Plan) -> float:
    """Return the plan's true cost.

    Raises:
        BrokenPlanError: With every broken rule, a misstated cost and an impossible bound.
    """
    require_instance(instance)
    require_plan(plan)
    found = violations(instance, plan)
    if any(each.rule == "names" and each.places for each in found):
        raise BrokenPlanError(*found)  # An unknown location has no distances, and so no cost.
    cost, bound = plan_cost(instance, plan.activities, plan.resources), plan.lower_bound
    if not math.isclose(cost, plan.cost, rel_tol=_TOLERANCE):
        payer = "it costs" if instance.version > 1 else "its moves cost"
        message = f"the plan states a cost of {plan.cost}, but {payer} {cost}"
        found.append(Violation("cost", message, amount=abs(cost - plan.cost)))
    if bound is not None and bound > cost * (1 + _TOLERANCE):
        message = f"the lower bound, {bound}, is above the plan's cost, {cost}"
        found.append(Violation("lower_bound", message, amount=bound - cost))
    if found:
        raise BrokenPlanError(*found)
    return cost


def violations(instance: Instance, plan: Plan) -> list[Violation]:
    """Every way in which the plan breaks a rule, whatever cost it states."""
    facts = _Facts(instance, plan)
    with exact_arithmetic():
        return [violation for rule in _RULES for violation in rule(facts)]


class _Facts:
    """What the rules look up.

    Attributes:
        hosted: The activities in each location that can host work.
        places: The location of each of those activities.
        units: Each unit of the instance, with its resource and its stays.
    """

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.plan = instance, plan
        self.locations = {location.name: location for location in instance.locations}
        self.hosted = activities_by_place(instance, plan)
        self.places = {a.name: place for place, hosted in self.hosted.items() for a in hosted}
        self.stays = stay_tuples(instance, plan)
        self.units = [
            (unit, resource, self.stays.get(unit, []))
            for resource in instance.resources
            for unit in resource.units
        ]

    def stays_of(self, resource: Resource) -> list[StayTuple]:
        """The stays of all its units."""
        return [stay for unit in resource.units for stay in self.stays.get(unit, ())]


def _names(facts: _Facts) -> Iterator[Violation]:
    """The plan names only the instance's activities, units and locations."""
    plan, speller = facts.plan, Speller(facts.locations)
    activities = {activity.name for activity in facts.instance.activities}
    named = list(plan.activities)
    astray = [(name, at) for name, at in plan.activities.items() if at not in facts.locations]
    for unit, stays in plan.resources.items():
        for stay in stays:
            if stay.location not in facts.locations:
                astray.append((unit, stay.location))
            if stay.activity and stay.activity not in activities:
                named.append(stay.activity)
    yield from _unknown("activity", named, activities)
    yield from _unknown("unit", plan.resources, {unit for unit, _, _ in facts.units})
    for name, place in dict.fromkeys(astray):
        advice = speller.advice(place, "use one of the instance's")
        message = f"{name!r} is in the unknown location {place!r}; {advice}"
        yield Violation("names", message, (name,), (place,))


def _unknown(noun: str, planned: Collection[str], known: set[str]) -> Iterator[Violation]:
    speller = Speller(sorted(known.difference(planned)))
    for name in dict.fromkeys(name for name in planned if name not in known):
        advice = speller.advice(name, "is this plan for another instance?")
        yield Violation("names", f"the plan has the unknown {noun} {name!r}; {advice}", (name,))


def _workspaces(facts: _Facts) -> Iterator[Violation]:
    """Each activity has a location that can host work, and it is one of its `workspaces`."""
    for activity in facts.instance.activities:
        name, periods = activity.name, (activity.start, activity.end)
        place = facts.plan.activities.get(name)
        if place is None:
            yield Violation("workspaces", f"{name!r} has no workspace", (name,), (), periods)
        elif place in facts.hosted:
            if activity.workspaces is not None and place not in activity.workspaces:
                why = "which is not one of its workspaces"
                yield _misplaced("workspaces", name, place, periods, why)
        elif place in facts.locations:
            why = "which is a depot and not a workspace"
            yield _misplaced("workspaces", name, place, periods, why)


def _max_activities(facts: _Facts) -> Iterator[Violation]:
    """No location holds more activities at once than its `max_activities`."""
    for place, activities in facts.hosted.items():
        if (most := facts.locations[place].max_activities) is None:
            continue
        loads: list[_Load] = [(a.start, a.end, 1, a.name) for a in activities]
        for periods, count, who in _overloads(loads, most):
            when = during(*periods)
            message = f"{place!r} holds {listed(who)} in {when}, over its max_activities of {most}"
            if count == 2:
                message = f"{place!r} holds both {listed(who)} in {when}"
            yield Violation("max_activities", message, who, (place,), periods, int(count) - most)


def _on_site(facts: _Facts) -> Iterator[Violation]:
    """A unit's stays cover its periods on site, once each and in order."""

    def violation(start: int, end: int, what: str) -> Violation:
        return Violation("on_site", f"{unit!r} has {what}", (unit,), (), (start, end))

    for unit, resource, _ in facts.units:
        first, last = facts.instance.presence(resource)
        due = first
        for stay in facts.plan.resources.get(unit, ()):
            start, end = stay.start, stay.end
            if end < start:
                what = f"a stay that ends in period {end}, before its start, {start}"
                yield violation(end, start, what)
                continue
            if start < first or end > last:
                what = f"but is on site only in {during(first, last)}"
                yield violation(start, end, f"a stay in {during(start, end)}, {what}")
            elif start < due:
                what = f"a stay in {during(start, end)} that overlaps or is out of order"
                yield violation(start, end, what)
            if due < start and due <= last:
                gap = due, min(start - 1, last)
                yield violation(*gap, f"no place in {during(*gap)}")
            if end >= due:
                due = end + 1
        if due <= last:
            yield violation(due, last, f"no place in {during(due, last)}")


def _with_activity(facts: _Facts) -> Iterator[Violation]:
    """A unit in use stands where its activity runs."""
    for unit, _, stays in facts.units if facts.plan.version > 1 else ():
        for place, start, end, served in stays:
            if served and (due := facts.places.get(served, place)) != place:
                message = (
                    f"{unit!r} is in {place!r} in {during(start, end)}, but {served!r}, which it "
                    f"serves, is in {due!r}"
                )
                yield Violation(
                    "with_activity", message, (unit, served), (place, due), (start, end)
                )


def _needs(facts: _Facts) -> Iterator[Violation]:
    """In each period an activity is served by exactly the units that it needs."""
    # For each resource: an activity, a start and an end for each unit that is needed.
    needed: defaultdict[str, list[tuple[str, int, int]]] = defaultdict(list)
    for activity in facts.instance.activities:
        for need in activity.resources:
            needed[need.name] += [(activity.name, *activity.span_of(need))] * need.count
    for resource in facts.instance.resources:
        served = [(a, start, end) for _, start, end, a in facts.stays_of(resource) if a]
        wanted = needed[resource.name]
        if sorted(served) == sorted(wanted):  # The usual case, and quick to see.
            continue
        balances = defaultdict(list)
        for sign, ranges in ((1, served), (-1, wanted)):
            for name, start, end in ranges:
                balances[name].append((start, end, sign))
        for name in filter(facts.places.__contains__, balances):
            for start, end, surplus in totals(balances[name]):
                if surplus:
                    yield _wrong_supply(facts, resource, name, (start, end), int(surplus))


def _wrong_supply(
    facts: _Facts, resource: Resource, name: str, periods: tuple[int, int], surplus: int
) -> Violation:
    place, when = facts.places[name], during(*periods)
    what = f"{abs(surplus)} x {resource.name!r}" if resource.count > 1 else repr(resource.name)
    if surplus < 0:
        message = f"{name!r} lacks {what} in {place!r} in {when}"
    elif facts.plan.version == 1:
        message = f"{what} is in {place!r} in {when} but not needed there; use a depot"
    else:
        message = f"{what} serves {name!r} in {when} but is not needed; make it idle"
    location = facts.locations[place]
    if facts.plan.version == 1 and (location.stores_idle or location.max_activities != 1):
        message += " (in a shared place, each stay in use must name its activity)"
    return Violation("needs", message, (name, resource.name), (place,), periods, abs(surplus))


def _exchanges(facts: _Facts) -> Iterator[Violation]:
    """Units of a resource may join a running activity or leave it, but not both at once."""
    for resource in facts.instance.resources:
        if resource.count == 1:
            continue
        stays = facts.stays_of(resource)
        arrivals = {(start, served) for _, start, _, served in stays if served}
        departures = {(end + 1, served) for _, _, end, served in stays if served}
        for period, name in sorted(arrivals & departures):
            if place := facts.places.get(name):
                message = (
                    f"{name!r} exchanges one {resource.name!r} for another in period {period}, "
                    "while it runs"
                )
                who = name, resource.name
                yield Violation("exchanges", message, who, (place,), (period, period))


def _depots(facts: _Facts) -> Iterator[Violation]:
    """An idle unit stands in one of its `depots`, unless it may wait in place."""
    stores = {at.name for at in facts.instance.locations if at.stores_idle}
    for unit, resource, stays in facts.units:
        allowed = stores if resource.depots is None else set(resource.depots)
        for place, start, end, served in stays:
            if served or place in allowed:
                continue
            if place in stores:
                yield _misplaced(
                    "depots", unit, place, (start, end), "which is not one of its depots"
                )
            elif place in facts.locations and not facts.instance.wait_in_place:
                message = (
                    f"{unit!r} is in {place!r} in {during(start, end)} but not needed there; "
                    "use a depot"
                )
                yield Violation("depots", message, (unit,), (place,), (start, end))


def _wait_in_place(facts: _Facts) -> Iterator[Violation]:
    """A unit waits in a workspace only by staying on, and only until an activity starts there."""
    if not facts.instance.wait_in_place:
        return
    starts = {
        place: sorted((activity.start, activity.name) for activity in activities)
        for place, activities in facts.hosted.items()
        if not facts.locations[place].stores_idle
    }
    for unit, _, stays in facts.units:
        for previous, (place, start, end, served) in zip([None, *stays], stays, strict=False):
            if served or place not in starts:
                continue
            index = bisect_left(starts[place], (start, ""))
            if previous is None or previous[0] != place:
                why = f"idle in {during(start, end)}, but has not just worked there; use a depot"
                yield _misplaced("wait_in_place", unit, place, (start, end), why)
            elif index < len(starts[place]) and starts[place][index][0] <= end:
                period, name = starts[place][index]
                message = (
                    f"{unit!r} waits in {place!r} in period {period}, when {name!r} starts there"
                )
                yield Violation("wait_in_place", message, (unit, name), (place,), (period, end))


def _idle_moves(facts: _Facts) -> Iterator[Violation]:
    """Without `idle_moves`, a unit stays in one place from one use to the next."""
    instance = facts.instance
    idle_places = {at.name for at in instance.locations if at.stores_idle or instance.wait_in_place}
    for unit, _, stays in () if instance.idle_moves else facts.units:
        for (source, _, _, before), (target, start, _, after) in pairwise(stays):
            if not (before or after) and source != target and {source, target} <= idle_places:
                message = (
                    f"{unit!r} moves from {source!r} to {target!r} in period {start} while idle, "
                    "and idle_moves is off"
                )
                yield Violation("idle_moves", message, (unit,), (source, target), (start, start))


def _closed(facts: _Facts) -> Iterator[Violation]:
    """Nothing is in a location while it is `closed`. An activity answers for the units it uses."""
    closures = {at.name: sorted(at.closed) for at in facts.instance.locations if at.closed}
    # The ranges may overlap, so the search is by the latest end so far.
    ends = {at: list(accumulate((end for _, end in closures[at]), max)) for at in closures}
    present = [(a.name, at, a.start, a.end) for at in closures for a in facts.hosted.get(at, ())]
    for unit, _, stays in facts.units if closures else ():
        present += [(unit, at, start, end) for at, start, end, a in stays if at in ends and not a]
    for name, place, start, end in present:
        index = bisect_left(ends[place], start)
        if index < len(ends[place]) and closures[place][index][0] <= end:
            first, last = closures[place][index]
            periods = max(first, start), min(last, end)
            message = f"{name!r} is in {place!r} in {during(*periods)}, when it is closed"
            yield Violation("closed", message, (name,), (place,), periods)


def _capacity(facts: _Facts) -> Iterator[Violation]:
    """The sizes of all that is in a location, in use or idle, add up to at most its `capacity`."""
    limits = {at.name: at.capacity for at in facts.instance.locations if at.capacity is not None}
    loads: dict[str, list[_Load]] = {
        place: [(a.start, a.end, exact(a.size), a.name) for a in facts.hosted.get(place, ())]
        for place in limits
    }
    for unit, resource, stays in facts.units if limits else ():
        size = exact(resource.size)
        for place, start, end, _ in stays:
            if place in loads:
                loads[place].append((start, end, size, unit))
    for place, capacity in limits.items():
        for periods, load, who in _overloads(loads[place], exact(capacity) + exact(_TOLERANCE)):
            message = (
                f"{place!r} holds {plain(load)} in {during(*periods)}, over its capacity of "
                f"{capacity}"
            )
            excess = plain(load - exact(capacity))
            yield Violation("capacity", message, who, (place,), periods, excess)


_RULES = (
    _names,
    _workspaces,
    _max_activities,
    _on_site,
    _with_activity,
    _needs,
    _exchanges,
    _depots,
    _wait_in_place,
    _idle_moves,
    _closed,
    _capacity,
)


def _overloads(
    loads: list[_Load], limit: Exact
) -> Iterator[tuple[tuple[int, int], Exact, tuple[str, ...]]]:
    """The periods, total and names of each interval in which the loads add up to over `limit`."""
    if all(total <= limit for _, _, total in totals(map(itemgetter(0, 1, 2), loads))):
        return
    events = defaultdict(list)
    for index, (start, end, amount, _) in enumerate(loads):
        if amount:
            events[start].append(index)
            events[end + 1].append(index)
    present: dict[int, str] = {}
    total: Exact = 0
    for period, following in pairwise(sorted(events)):
        for index in events[period]:
            _, _, amount, name = loads[index]
            if present.pop(index, None):
                total -= amount
            else:
                present[index] = name
                total += amount
        if total > limit:
            yield (period, following - 1), total, tuple(islice(present.values(), _MOST_NAMED))


def _misplaced(rule: str, name: str, place: str, periods: tuple[int, int], why: str) -> Violation:
    return Violation(rule, f"{name!r} is in {place!r}, {why}", (name,), (place,), periods)
