"""Adds the rules of a real site to a tiny instance, at random."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import pairwise, product
from pathlib import Path
from random import Random
from typing import NamedTuple

from brute_force import optimal_plan, standing
from dsap_rs import Activity, Drawing, Instance, Location, Pin, Resource, Separation, Zone

DRAWING = Path(__file__).resolve().parent / "model" / "drawing.svg"
_LOADS = (0.1, 0.2, 0.5, 1, 1, 2, 3)


def with_site_rules(seed: int, instance: Instance, rules: Collection[str]) -> Instance:
    """Each rule draws from a stream of its own, so that a further one leaves the others alone."""
    rules = {{"loads": "limits", "tags": "separations"}.get(rule, rule) for rule in rules}
    for rule in filter(rules.__contains__, _SITE_RULES):
        instance = _SITE_RULES[rule](Random(f"{rule} {seed}"), instance)
    planted = _planted(Random(f"plan {seed}"), instance) if rules & _PLANTED_RULES.keys() else []
    for rule in filter(rules.__contains__, _PLANTED_RULES):
        instance = _PLANTED_RULES[rule](Random(f"{rule} {seed}"), instance, planted)
    return instance


def _changed(random: Random, parts: tuple, share: float, fields) -> list:
    """About a `share` of the parts, and always one, with the `fields` that a function draws."""
    certain = random.choice(parts)
    return [
        replace(part, **fields(part)) if part is certain or random.random() < share else part
        for part in parts
    ]


def _places(instance: Instance) -> list[Location]:
    return [at for at in instance.locations if at.kind != "gate"]


def _with_locations(instance: Instance, changed: list[Location]) -> Instance:
    by_name = {at.name: at for at in changed}
    return replace(instance, locations=[by_name.get(at.name, at) for at in instance.locations])


def _with_gate(random: Random, instance: Instance) -> Instance:
    """It stands anywhere in the list, and is the origin of some resources."""
    index, locations, rows = random.randint(0, len(instance.locations)), [*instance.locations], None
    locations.insert(index, Location("G", "gate", -random.randint(0, 4), random.randint(0, 12)))
    if instance.distances:
        rows = [
            [*row[:index], random.choice((1, 2, 9)), *row[index:]] for row in instance.distances
        ]
        rows.insert(index, [random.choice((1, 2, 9)) * (at.name != "G") for at in locations])
    resources = _changed(random, instance.resources, 0.5, lambda _: {"origin": "G"})
    return replace(instance, locations=locations, resources=resources, distances=rows)


def _with_heights(random: Random, instance: Instance) -> Instance:
    heights = (-2, 0.5, 3, 7)
    locations = _changed(random, instance.locations, 0.5, lambda _: {"z": random.choice(heights)})
    return replace(instance, locations=locations)


def _with_word(random: Random, instance: Instance, end: int, word: str) -> Instance:
    """A resource that nothing needs then never comes."""

    def fields(resource: Resource) -> dict:
        on_site = list(resource.on_site or (1, instance.periods))
        on_site[end] = word
        return {"on_site": on_site}

    return replace(instance, resources=_changed(random, instance.resources, 0.5, fields))


def _with_destinations(random: Random, instance: Instance) -> Instance:
    """Most units stay to the end of the horizon, and so arrive in the period after it."""
    names = [at.name for at in instance.locations for _ in range(6 if at.kind == "gate" else 1)]
    resources = _changed(
        random, instance.resources, 0.5, lambda _: {"destination": random.choice(names)}
    )
    return replace(instance, resources=resources)


def _with_rents(random: Random, instance: Instance) -> Instance:
    places = [at for at in _places(instance) if at.stores_idle or instance.wait_in_place]
    rents = (0.1, 0.5, 1, 2, 6)
    changed = _changed(random, places, 0.6, lambda _: {"rent": random.choice(rents)})
    return _with_locations(instance, changed)


class _Standing(NamedTuple):
    """An activity or a unit in one period of a planted plan."""

    period: int
    name: str
    place: str
    served: str | None


def _planted(random: Random, instance: Instance) -> list[_Standing]:
    """A plan that is seldom the best. Limits that it just meets then bind, and leave a plan.

    If there is no plan, things stand anywhere.
    """
    size = range(len(instance.locations))
    scrambled = [[random.choice((0, 1, 5, 30)) * (a != b) for b in size] for a in size]
    plan = optimal_plan(replace(instance, distances=scrambled))
    names, found = [at.name for at in _places(instance)], []
    for a in instance.activities:
        place = plan.activities[a.name] if plan else random.choice(names)
        found += [_Standing(p, a.name, place, a.name) for p in range(a.start, a.end + 1)]
    for resource in instance.resources:
        first, last = instance.presence(resource)
        for unit, p in product(resource.units, range(first, last + 1)):
            where = standing(instance, plan, unit, p) if plan else (random.choice(names), None)
            found.append(_Standing(p, unit, *where))
    return found


def _things(instance: Instance) -> dict[str, Activity | Resource]:
    units = {unit: resource for resource in instance.resources for unit in resource.units}
    return units | {activity.name: activity for activity in instance.activities}


def _ceiling(random: Random, amounts: Iterable[tuple[int, float]], step: float) -> float:
    """The most that the amounts add up to in a period, and now and then a `step` more or less."""
    sums = Counter()
    for period, amount in amounts:
        sums[period] += amount
    slack = random.choices((0, step, -step), weights=(80, 12, 8))[0]
    return max(0, round(max(sums.values(), default=0) + slack, 6))


def _room(random: Random, instance: Instance, there: list[_Standing], load: str | None) -> float:
    """A ceiling on a load, or on size."""
    things = _things(instance)
    amounts = {name: t.loads.get(load, 0) if load else t.size for name, t in things.items()}
    return _ceiling(random, ((each.period, amounts[each.name]) for each in there), 0.1)


def _loads_of(instance: Instance) -> list[str]:
    return sorted({load for thing in _things(instance).values() for load in thing.loads})


def _with_limits(random: Random, instance: Instance, planted: list[_Standing]) -> Instance:
    kinds = ["weight", "people"][: random.randint(1, 2)]

    def loads(_: object) -> dict:
        return {"loads": {kind: random.choice(_LOADS) for kind in random.choices(kinds, k=2)}}

    resources = _changed(random, instance.resources, 0.7, loads)
    activities = _changed(random, instance.activities, 0.4, loads)
    loaded = replace(instance, resources=resources, activities=activities)

    def limits(at: Location) -> dict:
        there = [each for each in planted if each.place == at.name]
        return {"limits": {load: _room(random, loaded, there, load) for load in _loads_of(loaded)}}

    return _with_locations(loaded, _changed(random, _places(loaded), 0.3, limits))


def _with_zones(random: Random, instance: Instance, planted: list[_Standing]) -> Instance:
    """They often overlap."""
    zones, places = [], _places(instance)
    for number in range(random.randint(1, 3)):
        inside = random.sample(places, random.randint(1, max(1, len(places) - 1)))
        names = [at.name for at in inside]
        there = [each for each in planted if each.place in names]
        options = [{"capacity": _room(random, instance, there, None)}]
        for load in _loads_of(instance):
            options.append({"limits": {load: _room(random, instance, there, load)}})
        if any(at.hosts_work for at in inside):
            work = ((each.period, 1) for each in there if each.name == each.served)
            options.append({"max_activities": _ceiling(random, work, 1)})
        fields = random.choice(options) | random.choice(options)
        zones.append(Zone(f"Z{number + 1}", names, **fields))
    return replace(instance, zones=zones)


def _with_max_moves(random: Random, instance: Instance, planted: list[_Standing]) -> Instance:
    """A zone may hold a gate, and its last block may reach past the horizon."""
    names, zones, moves = [at.name for at in instance.locations], list(instance.zones), []
    for resource in instance.resources:
        for unit in resource.units:
            path = [resource.origin, *(e.place for e in planted if e.name == unit)]
            steps = pairwise([*path, resource.destination] if path[1:] else [])
            moves += enumerate(steps, instance.presence(resource)[0])
    moves = [(period, {a, b}) for period, (a, b) in moves if a and b and a != b]
    for number in range(random.choice((1, 2, 2, 3))):
        zone = Zone(f"Crane {number + 1}", random.sample(names, random.randint(1, 2)))
        if zones and random.random() < 0.25:
            zone = zones.pop(0)
        per = random.choice((1, 1, 2, 3, 4))
        lifts = (((p - 1) // per, 1) for p, ends in moves if ends.intersection(zone.locations))
        zones.append(replace(zone, max_moves=_ceiling(random, lifts, 1), per=per))
    return replace(instance, zones=zones)


def _with_separations(random: Random, instance: Instance, planted: list[_Standing]) -> Instance:
    """A tag may be on both sides, and a thing may have both tags."""
    pairs = (("hot", "fuel"), ("hot", "fuel"), ("fuel", "hot"), ("hot", "hot"), ("fuel", "dust"))
    between = random.sample(pairs, random.choice((1, 1, 2)))
    parts, locations = [*instance.activities, *instance.resources], instance.locations
    for tag in sorted({tag for pair in between for tag in pair}) * 2:
        parts = _changed(random, parts, 0.05, lambda p, t=tag: {"tags": {*p.tags, t}})
    if instance.distances and not any(at.z for at in locations) and random.random() < 0.6:
        # Without coordinates, the matrix says how far apart things are.
        locations = _changed(random, locations, 0.5, lambda _: {"x": None, "y": None})
    count = len(instance.activities)
    instance = replace(
        instance, locations=locations, activities=parts[:count], resources=parts[count:]
    )
    things, separations = _things(instance), []
    for pair in between:
        sides = ([each for each in planted if tag in things[each.name].tags] for tag in pair)
        gaps = [
            instance.clearance(a.place, b.place)
            for a, b in product(*sides)
            if a.period == b.period and a != b and not (a.served and a.served == b.served)
        ]
        # Exactly the least gap in the planted plan, or a little more.
        least = min(gaps, default=random.randint(1, 9))
        separations.append(
            Separation(pair, least + 0.05 * (random.random() < (0.1 if least else 0.6)))
        )
    return replace(instance, separations=separations)


def _with_pins(random: Random, instance: Instance, planted: list[_Standing]) -> Instance:
    """On units in use, idle or waiting in a workspace, and often several on one unit."""
    free, pins = [each for each in planted if each.name != each.served], []
    stores = {at.name for at in instance.locations if at.stores_idle}
    for _ in range(random.choice((1, 1, 2, 2, 3))):
        some = [e for e in free if pins and e.name == pins[-1].unit and random.random() < 0.3]
        waiting = [e for e in free if not e.served and e.place not in stores]
        if not (some := some or (waiting if random.random() < 0.3 else []) or free):
            break
        start, unit, place, _ = random.choice(some)
        end, there = start, {e.period for e in free if (e.name, e.place) == (unit, place)}
        while end + 1 in there and random.random() < 0.5:
            end += 1
        if random.random() < 0.1:
            place = random.choice(_places(instance)).name
        pins.append(Pin(unit, place, start, end))
        free = [e for e in free if e.name != unit or not start <= e.period <= end]
    return replace(instance, pins=pins)


def drawn(random: Random, instance: Instance) -> Instance:
    def shape(at: Location) -> dict:
        level = {"level": random.choice(("Ground", "1"))}
        if at.x is not None and random.random() < 0.5:
            return level | {"width": random.randint(1, 3), "depth": 1.5}
        x, y = at.x or 0, at.y or 0
        return level | {"outline": [(x - 1, y - 1), (x + 1.5, y - 1), (x, y + 1)]}

    locations = _changed(random, instance.locations, 0.7, shape)
    return replace(instance, locations=locations, drawing=Drawing(DRAWING, x=-1, scale=0.5))


# In the order in which they are added, since some build on others.
_SITE_RULES = {
    "gate": _with_gate,
    "z": _with_heights,
    "first use": lambda random, instance: _with_word(random, instance, 0, "first use"),
    "last use": lambda random, instance: _with_word(random, instance, 1, "last use"),
    "destination": _with_destinations,
    "rent": _with_rents,
}
_PLANTED_RULES = {
    "limits": _with_limits,
    "zones": _with_zones,
    "max_moves": _with_max_moves,
    "separations": _with_separations,
    "pins": _with_pins,
}
