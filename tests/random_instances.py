"""Seeded random instances that use every field, small enough for brute force."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from random import Random

from dsap_rs import (
    Activity,
    Flow,
    Instance,
    Location,
    Need,
    Resource,
)
from random_sites import drawn, with_site_rules

# The rules of version 2, as `version2_rules` names them.
RULES = (
    *("both", "capacity", "max_activities", "size", "place_costs", "wait_in_place", "flows"),
    *("gate", "z", "first use", "last use", "destination", "rent", "limits", "loads"),
    *("zones", "max_moves", "separations", "tags", "pins"),
)
# A rule that means nothing alone brings another along.
COMPANIONS = {
    "limits": "loads",
    "loads": "limits",
    "separations": "tags",
    "tags": "separations",
    "max_moves": "zones",
}
_SIZES = (0, 0.1, 0.2, 0.5, 1, 1, 1, 1.5, 2, 2, 3)


def tiny_instance(seed: int, rules: Collection[str] = ()) -> Instance:
    """At most 3 workspaces, 3 depots, 5 units and 6 periods. Many have no plan.

    It uses each of `rules`, which are among `RULES`, and their `COMPANIONS`, unless it happens
    to have no activities.
    """
    assert set(rules) <= set(RULES)
    random = Random(seed)
    periods = random.randint(3, 6)
    workspaces = [f"W{number + 1}" for number in range(random.choice((1, 2, 2, 3, 3)))]
    depots = [f"D{number + 1}" for number in range(random.choice((1, 2, 2, 2, 3, 3)))]
    both = random.sample(workspaces, random.randint(1, len(workspaces))) if "both" in rules else []
    # Fewer depots keep the number of places for an idle unit within the reach of brute force.
    depots = depots[: 3 - len(both)]
    resources = _resources(random, periods, workspaces, depots + both)
    total_size = sum(resource.size * resource.count for resource in resources)
    locations = [_location(random, periods, name, "workspace", None) for name in workspaces]
    for name in depots:
        # Near a fair share of everything, where the packing decides whether there is a plan.
        share = total_size / len(depots) * random.uniform(0.9, 1.6)
        capacity = round(max(share, *(r.size for r in random.choices(resources, k=2))), 1)
        unlimited = random.random() < 0.1
        locations.append(_location(random, periods, name, "depot", None if unlimited else capacity))
    if rules:
        locations[: len(workspaces)] = _shared(
            random, locations[: len(workspaces)], both, rules, total_size
        )
    random.shuffle(locations)
    instance = Instance(
        locations,
        resources,
        _activities(random, periods, locations, resources),
        name=f"tiny-{seed}",
        periods=periods,
        period_labels=[f"{day + 1} May" for day in range(periods)] if seed % 3 == 0 else None,
        distances=_distances(random, len(locations)) if random.random() < 0.4 else None,
        metric=random.choice(("manhattan", "euclidean")),
        idle_moves=random.random() < 0.3,
        wait_in_place="wait_in_place" in rules,
    )
    if not rules or not instance.activities:
        return instance
    instance = _with_work_rules(random, instance, rules)
    return with_site_rules(seed, instance, rules)


def mixed_instance(seed: int) -> Instance:
    """A tiny instance with a random choice, never empty, of the rules of version 2.

    Some also say how they are drawn.
    """
    random = Random(f"mixed {seed}")
    instance = tiny_instance(seed, random.sample(RULES, random.randint(1, len(RULES))))
    return drawn(random, instance) if seed % 5 == 2 else instance


def crowded_instance(seed: int) -> Instance:
    """A tiny instance whose depots are cut to fit one packing of its units, or all but one."""
    instance, random = tiny_instance(seed), Random(f"crowded {seed}")
    # Sizes of many digits are too fine for a MIP solver's tolerances.
    grain = random.choice((1, 10, 10**6))
    sizes = {resource: random.randint(2 * grain, 7 * grain) for resource in instance.resources}
    depots = [at.name for at in instance.locations if at.kind == "depot"]
    units = [resource for resource in sizes for _ in range(resource.count)]
    room = Counter()
    for resource in random.sample(units, len(units) - (random.random() < 0.5)):
        room[random.choice(resource.depots or depots)] += sizes[resource]
    return replace(
        instance,
        name=f"crowded-{seed}",
        resources=[replace(resource, size=size / grain) for resource, size in sizes.items()],
        locations=[
            replace(at, capacity=room[at.name] / grain) if at.name in depots else at
            for at in instance.locations
        ],
    )


def _span(random: Random, first: int, last: int, longest: int) -> tuple[int, int]:
    start = random.randint(first, last)
    return start, min(last, start + random.randrange(longest))


def _some(random: Random, names: list[str]) -> list[str]:
    return random.sample(names, max(1, len(names) - random.choice((1, 1, 1, 2))))


def _location(
    random: Random, periods: int, name: str, kind: str, capacity: float | None
) -> Location:
    closures = random.choices((0, 1, 2), weights=(85, 12, 3))[0]
    closed = [_span(random, 1, periods, 2) for _ in range(closures)]
    x, y = (random.randint(0, 12) / random.choice((1, 1, 2, 10)) for _ in "xy")
    return Location(name, kind, x, y, capacity=capacity, closed=closed)


def _shared(
    random: Random, workspaces: list[Location], both: list[str], rules: Collection[str], size: float
) -> list[Location]:
    """The workspaces under `rules`. `size` is that of all units. The first has every rule."""
    changed = []
    for at in workspaces:
        fields = {"kind": "both"} if at.name in both else {}
        if "max_activities" in rules and (not changed or random.random() < 0.6):
            fields["max_activities"] = random.choice((2, 2, 3, None))
        if "capacity" in rules and (not changed or random.random() < 0.7):
            most = size + 3 * ("size" in rules)
            fields["capacity"] = round(most * random.uniform(0.4, 1.1), random.choice((0, 1)))
        changed.append(replace(at, **fields))
    return changed


def _with_work_rules(random: Random, instance: Instance, rules: Collection[str]) -> Instance:
    """With the `rules` that are about activities. The first activity has every one."""
    workspaces = [at.name for at in instance.locations if at.kind != "depot"]
    activities = []
    for activity in instance.activities:
        fields = {}
        if "size" in rules and (not activities or random.random() < 0.7):
            fields["size"] = random.choice(_SIZES[1:])
        if "place_costs" in rules and (not activities or random.random() < 0.6):
            places = random.sample(workspaces, random.randint(1, len(workspaces)))
            fields["place_costs"] = {place: random.choice((0, 0.5, 3, 8, 25)) for place in places}
        activities.append(replace(activity, **fields))
    # The ends may be far apart in time, the same as another flow's, or one activity.
    names = [activity.name for activity in activities]
    flows = [
        Flow(*random.choices(names, k=2), random.choice((0, 0.5, 1, 1, 2, 5)))
        for _ in range(random.randint(1, 4) * ("flows" in rules))
    ]
    return replace(instance, activities=activities, flows=flows)


def _distances(random: Random, size: int) -> list[list[float]]:
    """Asymmetric, and with short cuts through other places."""
    lengths = random.choice(((1, 2, 3, 9, 20), (0, 0.1, 0.25, 1.5, 7.3)))
    return [[0 if a == b else random.choice(lengths) for b in range(size)] for a in range(size)]


def _resources(
    random: Random, periods: int, workspaces: list[str], depots: list[str]
) -> list[Resource]:
    resources: list[Resource] = []
    units = random.randint(2, 5)
    while units:
        count = min(units, random.choice((1, 1, 1, 2, 3)))
        units -= count
        on_site = random.randint(1, 2), random.randint(periods - 1, periods)
        resources.append(
            Resource(
                f"R{len(resources) + 1}",
                count,
                size=random.choice(_SIZES),
                cost_per_distance=random.choice((0, 0.5, 1, 1, 3)),
                cost_per_move=random.choice((0, 0, 0.25, 4)),
                origin=random.choice(workspaces + depots) if random.random() < 0.3 else None,
                on_site=on_site if random.random() < 0.3 else None,
                depots=_some(random, depots) if random.random() < 0.2 else None,
            )
        )
    return resources


def _activities(
    random: Random, periods: int, locations: list[Location], resources: list[Resource]
) -> list[Activity]:
    """Never more at once than the open workspaces take, since a count would show that."""
    room = {at.name: at.max_activities or 3 for at in locations if at.kind != "depot"}
    workspaces = list(room)
    in_use = Counter(
        ("any workspace", period)
        for at in locations
        for period in range(1, periods + 1)
        if at.name in workspaces and any(first <= period <= last for first, last in at.closed)
        for _ in range(room[at.name])
    )

    def book(name: str, start: int, end: int, units: int, most: int) -> bool:
        slots = [(name, period) for period in range(start, end + 1)]
        if any(in_use[slot] + units > most for slot in slots):
            return False
        in_use.update(slots * units)
        return True

    activities: list[Activity] = []
    for _ in range(random.randint(3, 9)):
        start, end = _span(random, 1, periods, 3)
        if not book("any workspace", start, end, 1, sum(room.values())):
            continue
        needs = []
        for resource in random.choices(resources, k=random.randint(0, 3)):
            part_time = random.random() < 0.3
            first, last = span = _span(random, start, end, 2) if part_time else (start, end)
            comes, goes = resource.on_site or (1, periods)
            units = random.randint(1, min(2, resource.count))
            if comes <= first <= last <= goes and book(resource.name, *span, units, resource.count):
                stated = {"start": first, "end": last} if part_time else {}
                needs.append(Need(resource.name, units, **stated))
        allowed = _some(random, workspaces) if random.random() < 0.35 else None
        activities.append(
            Activity(f"A{len(activities) + 1}", start, end, needs, workspaces=allowed)
        )
    return activities
