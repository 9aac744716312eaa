"""Who is where in a plan, and the checker's rules on what may be in a place at once."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import accumulate, chain, islice, pairwise
from operator import attrgetter
from typing import NamedTuple

from dsap_rs.errors import Violation
from dsap_rs.model.costs import journeys
from dsap_rs.model.instance import Instance
from dsap_rs.model.parts import Activity, Location, Resource, Separation, Zone
from dsap_rs.model.plan import Plan, StayTuple, activities_by_place, stay_tuples
from dsap_rs.model.values import Exact, exact, plain
from dsap_rs.model.wording import counted, during, listed

# Other programs add up costs and sizes in floating point.
TOLERANCE = 1e-9
_MOST_NAMED = 100

# The start and end of something's time in a place, what it adds to a limit, and its name.
_Load = tuple[int, int, Exact, str]


class Facts:
    """What the rules look up.

    Attributes:
        hosted: The activities in each location that can host work.
        places: The location of each of those activities.
        units: Each unit of the instance, with its resource and its stays.
    """

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.plan = instance, plan
        self.locations = {location.name: location for location in instance.locations}
        self.gates = {at.name for at in instance.locations if at.kind == "gate"}
        self.hosted = activities_by_place(instance, plan)
        self.places = {a.name: place for place, hosted in self.hosted.items() for a in hosted}
        self.stays = stay_tuples(instance, plan, self.hosted)
        self.units = [
            (unit, resource, self.stays.get(unit, []))
            for resource in instance.resources
            for unit in resource.units
        ]

    def stays_of(self, resource: Resource) -> list[StayTuple]:
        """The stays of all its units."""
        return [stay for unit in resource.units for stay in self.stays.get(unit, ())]


def max_activities(facts: Facts) -> Iterator[Violation]:
    """No location holds more activities at once than its `max_activities`."""
    for place in facts.hosted:
        if (most := facts.locations[place].max_activities) is not None:
            yield from _crowding(facts, "max_activities", facts.locations[place], most)


def closed(facts: Facts) -> Iterator[Violation]:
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


def capacity(facts: Facts) -> Iterator[Violation]:
    """The sizes of all that is in a location, in use or idle, add up to at most its `capacity`."""
    return _over_capacity(facts, "capacity", facts.instance.locations)


def limits(facts: Facts) -> Iterator[Violation]:
    """The `loads` of all that is in a location add up to at most its `limits`."""
    return _over_limits(facts, "limits", facts.instance.locations)


def zones(facts: Facts) -> Iterator[Violation]:
    """A zone's `max_activities`, `capacity` and `limits` hold for its locations together."""
    for zone in facts.instance.zones:
        if zone.max_activities is not None:
            yield from _crowding(facts, "zones", zone, zone.max_activities)
    yield from _over_capacity(facts, "zones", facts.instance.zones)
    yield from _over_limits(facts, "zones", facts.instance.zones)


def max_moves(facts: Facts) -> Iterator[Violation]:
    """In each block of `per` periods, at most `max_moves` moves start or end in a zone."""
    limited = [
        (zone, zone.max_moves) for zone in facts.instance.zones if zone.max_moves is not None
    ]
    arrivals, departures = defaultdict(list), defaultdict(list)
    for unit, resource, _ in facts.units if limited else ():
        stays = facts.plan.resources.get(unit, ())
        for period, source, target in journeys(facts.instance, resource, stays):
            arrivals[target].append((period, unit))
            departures[source].append((period, unit, target))
    for zone, most in limited:
        inside, blocks = set(zone.locations), defaultdict(list)
        for place in zone.locations:
            leaving = [(p, unit) for p, unit, target in departures[place] if target not in inside]
            for period, unit in (*arrivals[place], *leaving):
                blocks[period - (period - 1) % zone.per].append(unit)
        for first, units in sorted(blocks.items()):
            if len(units) > most:
                periods, who = (first, first + zone.per - 1), tuple(dict.fromkeys(units))
                message = (
                    f"{_title(zone)} has {counted(len(units), 'move')} in {during(*periods)}, over "
                    f"its max_moves of {most}"
                )
                excess = len(units) - most
                yield Violation(
                    "max_moves", message, who[:_MOST_NAMED], zone.locations, periods, excess
                )


class _Tagged(NamedTuple):
    """An activity's or a unit's time in one place.

    Attributes:
        party: The activity that it is or serves, or else the unit. A party's members are exempt
            from each other.
    """

    start: int
    end: int
    place: str
    name: str
    party: tuple[str, str]


def separations(facts: Facts) -> Iterator[Violation]:
    """Things with the two tags of a separation are at least its `distance` apart."""
    instance = facts.instance
    tagged: dict[str, list[_Tagged]] = {tag: [] for s in instance.separations for tag in s.between}
    for place, activities in facts.hosted.items() if tagged else ():
        for job in activities:
            for tag in tagged.keys() & job.tags:
                party = "activity", job.name
                tagged[tag].append(_Tagged(job.start, job.end, place, job.name, party))
    for unit, resource, stays in facts.units if tagged else ():
        for tag in tagged.keys() & resource.tags:
            tagged[tag] += (
                _Tagged(start, end, place, unit, ("activity", served) if served else ("unit", unit))
                for place, start, end, served in stays
                if place in facts.locations
            )
    clearance = cache(instance.clearance)
    for rule in instance.separations:
        for a, b in dict.fromkeys(_too_close(rule, tagged, clearance)):
            periods, apart = (b.start, min(a.end, b.end)), clearance(a.place, b.place)
            message = (
                f"{a.name!r} in {a.place!r} and {b.name!r} in {b.place!r} are {apart:g} apart in "
                f"{during(*periods)}, but {listed(rule.between)} must be {rule.distance} apart"
            )
            who, places = (a.name, b.name), (a.place, b.place)
            yield Violation("separations", message, who, places, periods, rule.distance - apart)


def _too_close(
    rule: Separation, tagged: dict[str, list[_Tagged]], clearance: Callable[[str, str], float]
) -> Iterator[tuple[_Tagged, _Tagged]]:
    """Each thing that arrives too close to others, after one of those others.

    Things are taken in order of arrival. Of the earlier ones in a place, it is enough to know
    the two of different parties that stay longest.
    """
    first, second = rule.between
    opposite = {first: second, second: first}
    longest: dict[str, dict[str, list[_Tagged]]] = {
        tag: {thing.place: [] for thing in tagged[tag]} for tag in opposite
    }

    @cache
    def near(tag: str, place: str) -> list[list[_Tagged]]:
        least = rule.distance - TOLERANCE
        return [there for at, there in longest[tag].items() if clearance(place, at) < least]

    for thing, tag in sorted((each, side) for side in opposite for each in tagged[side]):
        for other in chain.from_iterable(near(opposite[tag], thing.place)):
            if other.end >= thing.start and other.party != thing.party:
                yield other, thing
                break
        here = longest[tag][thing.place]
        best, *rest = sorted([*here, thing], key=attrgetter("end"), reverse=True)
        here[:] = [best, *(other for other in rest if other.party != best.party)][:2]


def _crowding(facts: Facts, rule: str, owner: Location | Zone, most: int) -> Iterator[Violation]:
    places = _places(owner)
    loads: list[_Load] = [
        (a.start, a.end, 1, a.name) for place in places for a in facts.hosted.get(place, ())
    ]
    for periods, count, who in _overloads(loads, most):
        title, when = _title(owner), during(*periods)
        message = f"{title} holds {listed(who)} in {when}, over its max_activities of {most}"
        if count == 2 and most == 1:
            message = f"{title} holds both {listed(who)} in {when}"
        yield Violation(rule, message, who, places, periods, int(count) - most)


def _over_capacity(
    facts: Facts, rule: str, owners: Sequence[Location | Zone]
) -> Iterator[Violation]:
    ceilings = [(owner, owner.capacity) for owner in owners if owner.capacity is not None]
    return _over(facts, rule, ceilings, None)


def _over_limits(facts: Facts, rule: str, owners: Sequence[Location | Zone]) -> Iterator[Violation]:
    ceilings = defaultdict(list)
    for owner in owners:
        for load, most in owner.limits.items():
            ceilings[load].append((owner, most))
    for load in ceilings:
        yield from _over(facts, rule, ceilings[load], load)


def _over(
    facts: Facts, rule: str, ceilings: Sequence[tuple[Location | Zone, float]], load: str | None
) -> Iterator[Violation]:
    """Where the sum of one `load`, or of the sizes if it is None, is above a ceiling."""

    def amount_of(thing: Activity | Resource) -> Exact:
        return exact(thing.size if load is None else thing.loads.get(load, 0))

    loads: dict[str, list[_Load]] = {at: [] for owner, _ in ceilings for at in _places(owner)}
    for place, there in loads.items():
        there += ((a.start, a.end, amount_of(a), a.name) for a in facts.hosted.get(place, ()))
    for unit, resource, stays in facts.units if loads else ():
        amount = amount_of(resource)
        for place, start, end, _ in stays if amount else ():
            if place in loads:
                loads[place].append((start, end, amount, unit))
    what, ceiling = ("", "capacity") if load is None else (f" of {load!r}", "limit")
    for owner, most in ceilings:
        inside = list(chain.from_iterable(loads[place] for place in _places(owner)))
        for periods, total, who in _overloads(inside, exact(most) + exact(TOLERANCE)):
            message = (
                f"{_title(owner)} holds {plain(total)}{what} in {during(*periods)}, over its "
                f"{ceiling} of {most}"
            )
            yield Violation(rule, message, who, _places(owner), periods, plain(total - exact(most)))


def _overloads(
    loads: list[_Load], limit: Exact
) -> Iterator[tuple[tuple[int, int], Exact, tuple[str, ...]]]:
    """The periods, total and names of each interval in which the loads add up to over `limit`."""
    changes: defaultdict[int, Exact] = defaultdict(int)
    for start, end, amount, _ in loads:
        changes[start] += amount
        changes[end + 1] -= amount
    if max(accumulate(map(changes.__getitem__, sorted(changes))), default=0) <= limit:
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


def _places(owner: Location | Zone) -> tuple[str, ...]:
    return owner.locations if isinstance(owner, Zone) else (owner.name,)


def _title(owner: Location | Zone) -> str:
    return f"the zone {owner.name!r}" if isinstance(owner, Zone) else repr(owner.name)
