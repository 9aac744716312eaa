"""What the tests of feasibility share."""

from functools import cache
from importlib import import_module
from itertools import islice
from random import Random
from unittest.mock import patch

from brute_force import optimum
from dsap_rs import Activity, Instance, Location, Need, Pin, Resource, Separation, Zone
from random_instances import crowded_instance, tiny_instance

_SEEDS = 50


@cache
def judged_instances() -> list[tuple[Instance, float | None]]:
    """Random instances, each with its optimum, or None if it has no plan."""
    instances = [make(seed) for make in (tiny_instance, crowded_instance) for seed in range(_SEEDS)]
    judged = [(instance, optimum(instance)) for instance in instances]
    assert 0.25 < sum(least is None for _, least in judged) / len(judged) < 0.75
    return judged


def pool_instance(seed: int) -> Instance:
    """One pool whose units pins, cranes and a separation tell apart. Many have no plan."""
    random = Random(f"pool {seed}")
    periods, count, waits = random.randint(4, 6), random.randint(2, 3), random.random() < 0.3
    kinds = {"W1": "workspace", "W2": random.choice(("workspace", "both"))}
    kinds |= {"D1": "depot", "D2": "depot"}
    names = list(kinds)
    rents = {"D1": random.choice((0, 1)), "W1": waits * random.choice((0, 1))}
    locations = [
        Location(name, kind, random.randint(0, 9), random.randint(0, 9), rent=rents.get(name, 0))
        for name, kind in kinds.items()
    ]
    activities, free = [], dict.fromkeys(range(1, periods + 1), count)
    for lane in "AB":
        end = 0
        while (start := end + random.randint(1, 2)) <= periods:
            end, needs = min(periods, start + random.randint(0, 3)), []
            for _ in range(random.randint(1, 3)):
                first, last = sorted(random.choices((start, end, random.randint(start, end)), k=2))
                if all(free[period] for period in range(first, last + 1)):
                    free |= {period: free[period] - 1 for period in range(first, last + 1)}
                    needs.append(Need("Pool", start=first, end=last))
            activities.append(Activity(f"{lane}{start}", start, end, needs))
    ends = {end: random.choice((None, *names)) for end in ("origin", "destination")}
    tags = ["hot"] * (random.random() < 0.15)
    pool = Resource("Pool", count, tags=tags, **ends)
    slots = [(unit, period) for unit in pool.units for period in free]
    pins = [
        Pin(unit, random.choice(names), period, period)
        for unit, period in random.sample(slots, random.randint(0, 4))
    ]
    zones = [
        Zone(f"Z{n}", random.sample(names, 2), max_moves=random.randint(1, 2) + per // 2, per=per)
        for n, per in enumerate(random.choices((1, 2, 3), k=random.randint(0, 2)))
    ]
    return Instance(
        locations,
        [pool],
        activities,
        name=f"pool-{seed}",
        periods=periods,
        idle_moves=random.random() < 0.4,
        wait_in_place=waits,
        zones=zones,
        pins=pins,
        separations=[Separation(("hot", "hot"), 1)] if tags else [],
    )


def in_this_process(*, explaining=False):
    """Spares `last_resort` the start of a child process, which outlasts a tiny solve.

    Unless `explaining`, it also stops at the first, rough explanation.
    """
    module = import_module("dsap_rs.solve.feasibility.last_resort")
    findings = None if explaining else 1
    return patch.object(module, "isolated", lambda _, work, *args: islice(work(*args), findings))
