"""Seeded random instances that use every field, small enough for brute force."""

from collections import Counter
from dataclasses import replace
from random import Random

from dsap_rs import Activity, Instance, Location, Need, Resource

_SIZES = (0, 0.1, 0.2, 0.5, 1, 1, 1, 1.5, 2, 2, 3)


def tiny_instance(seed: int) -> Instance:
    """At most 3 workspaces, 3 depots, 5 units and 6 periods. Many have no plan."""
    random = Random(seed)
    periods = random.randint(3, 6)
    workspaces = [f"W{number + 1}" for number in range(random.choice((1, 2, 2, 3, 3)))]
    depots = [f"D{number + 1}" for number in range(random.choice((1, 2, 2, 2, 3, 3)))]
    resources = _resources(random, periods, workspaces, depots)
    total_size = sum(resource.size * resource.count for resource in resources)
    locations = [_location(random, periods, name, "workspace", None) for name in workspaces]
    for name in depots:
        # Near a fair share of everything, where the packing decides whether there is a plan.
        share = total_size / len(depots) * random.uniform(0.9, 1.6)
        capacity = round(max(share, *(r.size for r in random.choices(resources, k=2))), 1)
        unlimited = random.random() < 0.1
        locations.append(_location(random, periods, name, "depot", None if unlimited else capacity))
    random.shuffle(locations)
    return Instance(
        locations,
        resources,
        _activities(random, periods, locations, resources),
        name=f"tiny-{seed}",
        periods=periods,
        period_labels=[f"{day + 1} May" for day in range(periods)] if seed % 3 == 0 else None,
        distances=_distances(random, len(locations)) if random.random() < 0.4 else None,
        metric=random.choice(("manhattan", "euclidean")),
        idle_moves=random.random() < 0.3,
    )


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
    """Never more at once than there are open workspaces, since a count would show that."""
    workspaces = [at.name for at in locations if at.kind == "workspace"]
    in_use = Counter(
        ("any workspace", period)
        for at in locations
        for period in range(1, periods + 1)
        if at.name in workspaces and any(first <= period <= last for first, last in at.closed)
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
        if not book("any workspace", start, end, 1, len(workspaces)):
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
