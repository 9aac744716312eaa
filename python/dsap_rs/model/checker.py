"""Holds a plan against its instance, with one function for each rule.

It shares nothing with the search, so it can vouch for the search's plans. It works on period
ranges, so the length of the horizon does not matter. A mistake is reported under one rule: the
others pass over what it makes meaningless, such as the needs of an activity that has no place.
The rules on what may be in a place at once are in `occupancy.py`.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator
from operator import attrgetter, itemgetter

from dsap_rs.errors import BrokenPlanError, Violation
from dsap_rs.model import occupancy
from dsap_rs.model.costs import plan_cost
from dsap_rs.model.instance import Instance, require_instance
from dsap_rs.model.occupancy import TOLERANCE, Facts
from dsap_rs.model.parts import Resource
from dsap_rs.model.plan import Plan, require_plan
from dsap_rs.model.values import exact_arithmetic, totals
from dsap_rs.model.wording import Speller, during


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
    if not math.isclose(cost, plan.cost, rel_tol=TOLERANCE):
        payer = "it costs" if instance.version > 1 else "its moves cost"
        message = f"the plan states a cost of {plan.cost}, but {payer} {cost}"
        found.append(Violation("cost", message, amount=abs(cost - plan.cost)))
    if bound is not None and bound > cost * (1 + TOLERANCE):
        message = f"the lower bound, {bound}, is above the plan's cost, {cost}"
        found.append(Violation("lower_bound", message, amount=bound - cost))
    if found:
        raise BrokenPlanError(*found)
    return cost


def violations(instance: Instance, plan: Plan) -> list[Violation]:
    """Every way in which the plan breaks a rule, whatever cost it states."""
    facts = Facts(instance, plan)
    with exact_arithmetic():
        return [violation for rule in _RULES for violation in rule(facts)]


def _names(facts: Facts) -> Iterator[Violation]:
    """The plan names only the instance's activities, units and locations."""
    plan, speller = facts.plan, Speller(facts.locations)
    activities = {activity.name for activity in facts.instance.activities}
    named = list(plan.activities)
    astray = [(name, at) for name, at in plan.activities.items() if at not in facts.locations]
    places = set(facts.locations)
    for unit, stays in plan.resources.items():
        if not places.issuperset(map(attrgetter("location"), stays)):
            astray += [(unit, stay.location) for stay in stays if stay.location not in places]
        if plan.version > 1:
            named += [s.activity for s in stays if s.activity and s.activity not in activities]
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


def _workspaces(facts: Facts) -> Iterator[Violation]:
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
            why = f"which is a {facts.locations[place].kind} and not a workspace"
            yield _misplaced("workspaces", name, place, periods, why)


def _on_site(facts: Facts) -> Iterator[Violation]:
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
                if last < first:
                    what = "but is never needed, and so never comes"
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


def _with_activity(facts: Facts) -> Iterator[Violation]:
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


def _needs(facts: Facts) -> Iterator[Violation]:
    """In each period an activity is served by exactly the units that it needs."""
    # For each resource: a start, an end and an activity for each unit that is needed.
    needed: defaultdict[str, list[tuple[int, int, str]]] = defaultdict(list)
    for activity in facts.instance.activities:
        for need in activity.resources:
            start, end = activity.span_of(need)
            needed[need.name] += [(start, end, activity.name)] * need.count
    for resource in facts.instance.resources:
        served = [(start, end, a) for _, start, end, a in facts.stays_of(resource) if a]
        wanted = needed[resource.name]
        if sorted(served) == sorted(wanted):  # The usual case, and quick to see.
            continue
        balances = defaultdict(list)
        for sign, ranges in ((1, served), (-1, wanted)):
            for start, end, name in ranges:
                balances[name].append((start, end, sign))
        for name in filter(facts.places.__contains__, balances):
            for start, end, surplus in totals(balances[name]):
                if surplus:
                    yield _wrong_supply(facts, resource, name, (start, end), int(surplus))


def _wrong_supply(
    facts: Facts, resource: Resource, name: str, periods: tuple[int, int], surplus: int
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


def _exchanges(facts: Facts) -> Iterator[Violation]:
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


def _depots(facts: Facts) -> Iterator[Violation]:
    """An idle unit stands in one of its `depots`, unless it may wait in place."""
    stores = {at.name for at in facts.instance.locations if at.stores_idle}
    for unit, resource, stays in facts.units:
        allowed = stores if resource.depots is None else set(resource.depots)
        for place, start, end, served in stays:
            if served or place in allowed or place in facts.gates:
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


def _wait_in_place(facts: Facts) -> Iterator[Violation]:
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


def _idle_moves(facts: Facts) -> Iterator[Violation]:
    """Without `idle_moves`, a unit stays in one place from one use to the next."""
    instance = facts.instance
    idle_places = {at.name for at in instance.locations if at.stores_idle}
    idle_places.update(facts.hosted if instance.wait_in_place else ())
    for unit, _, stays in () if instance.idle_moves else facts.units:
        source = None
        for target, start, _, served in stays:
            if source and not served and source != target and {source, target} <= idle_places:
                message = (
                    f"{unit!r} moves from {source!r} to {target!r} in period {start} while idle, "
                    "and idle_moves is off"
                )
                yield Violation("idle_moves", message, (unit,), (source, target), (start, start))
            source = None if served else target


def _gates(facts: Facts) -> Iterator[Violation]:
    """No idle unit stands at a gate."""
    for unit, _, stays in facts.units if facts.gates else ():
        for place, start, end, served in stays:
            if not served and place in facts.gates:
                yield _misplaced("gate", unit, place, (start, end), "which is a gate; use a depot")


def _pins(facts: Facts) -> Iterator[Violation]:
    """A pinned unit is nowhere else in the periods of its pin."""
    for pin in facts.instance.pins:
        stays = facts.stays.get(pin.unit, [])
        for index in range(bisect_left(stays, pin.start, key=itemgetter(2)), len(stays)):
            place, start, end, _ = stays[index]
            if start > pin.end:
                break
            periods = max(start, pin.start), min(end, pin.end)
            if place != pin.location and periods[0] <= periods[1]:
                message = (
                    f"{pin.unit!r} is in {place!r} in {during(*periods)}, but is pinned to "
                    f"{pin.location!r}"
                )
                yield Violation("pins", message, (pin.unit,), (place, pin.location), periods)
                break


_RULES = (
    _names,
    _workspaces,
    occupancy.max_activities,
    _on_site,
    _with_activity,
    _needs,
    _exchanges,
    _depots,
    _wait_in_place,
    _idle_moves,
    _gates,
    _pins,
    occupancy.closed,
    occupancy.capacity,
    occupancy.limits,
    occupancy.zones,
    occupancy.max_moves,
    occupancy.separations,
)


def _misplaced(rule: str, name: str, place: str, periods: tuple[int, int], why: str) -> Violation:
    return Violation(rule, f"{name!r} is in {place!r}, {why}", (name,), (place,), periods)
