"""Short ways to build small instances and to solve them."""

from collections.abc import Iterator
from functools import cache

from brute_force import optimum
from dsap_rs import Instance, Location, Plan, Result, Solver, Stay, check
from dsap_rs.search.runner import DEFAULT_METHOD
from dsap_rs.solve.catalogue import METHODS
from random_instances import tiny_instance

# Enough for a tiny instance's optimum. An iteration of a published method is a whole search.
_ITERATIONS = {"auto": 3000, "exact": 3000, "gfl": 8, "grasp1": 8, "grasp2": 8, "grasp3": 8}
CONSTRUCTIONS = ["fa1", "fa2", "rc"]
# The exact method may start a process for each run, so it has tests of its own.
HEURISTICS = [name for name in METHODS if name != "exact"]


def workspace(name, x, y=0, **fields) -> Location:
    return Location(name, "workspace", x, y, **fields)


def depot(name, x, y=0, **fields) -> Location:
    return Location(name, "depot", x, y, **fields)


def effort(method: str) -> int:
    return _ITERATIONS.get(method, 1)


def solve(instance: Instance, method: str, **options) -> Result:
    return Solver(instance, method, threads=1, **options).run(iterations=effort(method))


def best(instance: Instance, **options) -> Result:
    """The default method's result. The others, as published, owe only a valid plan."""
    results = {method: solve(instance, method, **options) for method in HEURISTICS}
    for result in results.values():
        assert check(instance, result.plan) == result.cost
    return results[DEFAULT_METHOD]


def unsearched(instance: Instance, **options) -> Result:
    """The plan that a search would start from."""
    return Solver(instance, "gfl", threads=1, **options).run(iterations=0)


def path(plan: Plan, unit: str) -> list[str]:
    """Where a unit is in each of its periods."""
    return [stay.location for stay in plan.resources[unit] for _ in range(stay.start, stay.end + 1)]


def plan_of(activities: dict[str, str], paths: dict[str, str], cost: float = 0) -> Plan:
    """A plan from each unit's places in periods 1, 2 and so on, as in `"W1 W1 D1"`."""
    stays = {
        unit: [Stay(place, period, period) for period, place in enumerate(places.split(), 1)]
        for unit, places in paths.items()
    }
    return Plan(activities, stays, cost)


def feasible_tiny_instances(count: int) -> Iterator[tuple[Instance, float]]:
    """Those of the first `count` tiny instances that have a plan, each with its optimum."""
    for seed in range(count):
        instance, least = _solved(seed)
        if least is not None:
            yield instance, least


@cache
def _solved(seed: int) -> tuple[Instance, float | None]:
    instance = tiny_instance(seed)
    return instance, optimum(instance)
