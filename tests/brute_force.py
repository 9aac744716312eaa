"""The optimum of a tiny instance, by trying every placement in every period.

It reads the instance's fields and uses none of the package's logic.
"""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations, product

from dsap_rs import Activity, Instance, Plan, Resource

# Each running activity with its workspace.
Roster = frozenset[tuple[Activity, str]]
# Where each unit of one resource is; None while it is off site.
Places = tuple[str | None, ...]
State = tuple[Roster, tuple[Places, ...]]


def optimum(instance: Instance, frozen: Plan | None = None, until: int = 0) -> float | None:
    """The least cost, or None if there is no plan. Up to period `until`, it follows `frozen`."""
    site = _Site(instance)
    nowhere = tuple((None,) * resource.count for resource in instance.resources)
    costs: dict[State, float] = {(frozenset(), nowhere): 0}
    for period in range(1, instance.periods + 1):
        costs = site.advance(costs, period)
        if frozen and period <= until:
            kept = _state_of(instance, frozen, period)
            costs = {state: cost for state, cost in costs.items() if state == kept}
    return min(costs.values(), default=None)


class _Site:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.locations = {location.name: location for location in instance.locations}

    def advance(self, costs: dict[State, float], period: int) -> dict[State, float]:
        """The least cost of each state in `period`, from those of the period before."""
        rosters = list(self.rosters(period))
        costs = _cheapest(
            ((roster, places), cost)
            for (before, places), cost in costs.items()
            for roster in rosters
            if all(booking in roster for booking in before if booking[0].end >= period)
        )
        # One resource at a time, which spares trying each whole state after each other one.
        for index, resource in enumerate(self.instance.resources):
            steps = {
                (roster, before): list(self.steps(resource, roster, before, period))
                for roster, before in {(roster, places[index]) for roster, places in costs}
            }
            costs = _cheapest(
                ((roster, (*places[:index], after, *places[index + 1 :])), cost + extra)
                for (roster, places), cost in costs.items()
                for after, extra in steps[roster, places[index]]
            )
        fitting = set(filter(self.fits, {places for _, places in costs}))
        return {state: cost for state, cost in costs.items() if state[1] in fitting}

    def open_places(self, kind: str, period: int) -> list[str]:
        return [
            location.name
            for location in self.instance.locations
            if location.kind == kind and not any(a <= period <= b for a, b in location.closed)
        ]

    def rosters(self, period: int) -> Iterator[Roster]:
        running = [a for a in self.instance.activities if a.start <= period <= a.end]
        for workspaces in permutations(self.open_places("workspace", period), len(running)):
            roster = frozenset(zip(running, workspaces, strict=True))
            if all(a.workspaces is None or place in a.workspaces for a, place in roster):
                yield roster

    def steps(
        self, resource: Resource, roster: Roster, before: Places, period: int
    ) -> Iterator[tuple[Places, float]]:
        """Everywhere that a resource's units may be next, and the cost of getting there."""
        first, last = resource.on_site or (1, self.instance.periods)
        if not first <= period <= last:
            yield (None,) * resource.count, 0
            return
        wanted = +Counter({place: _demand(a, resource, period) for a, place in roster})
        depots = self.open_places("depot", period)
        depots = [name for name in depots if resource.depots is None or name in resource.depots]
        continuing = [place for activity, place in roster if activity.start < period]
        for after in product([*wanted, *depots], repeat=resource.count):
            moves = [(a, b) for a, b in zip(before, after, strict=True) if a != b]
            staffed = all(after.count(place) == units for place, units in wanted.items())
            swaps = {a for a, _ in moves} & {b for _, b in moves} & set(continuing)
            shunts = any(a and self.locations[a].kind == "depot" and b in depots for a, b in moves)
            if staffed and not swaps and (self.instance.idle_moves or not shunts):
                yield after, sum(self.fare(resource, a or resource.origin, b) for a, b in moves)

    def fare(self, resource: Resource, source: str | None, target: str) -> float:
        if source in (None, target):
            return 0
        return resource.cost_per_distance * self.distance(source, target) + resource.cost_per_move

    def distance(self, source: str, target: str) -> float:
        if self.instance.distances is not None:
            names = list(self.locations)
            return self.instance.distances[names.index(source)][names.index(target)]
        a, b = self.locations[source], self.locations[target]
        dx, dy = abs(a.x - b.x), abs(a.y - b.y)
        return math.hypot(dx, dy) if self.instance.metric == "euclidean" else dx + dy

    def fits(self, places: tuple[Places, ...]) -> bool:
        loads = {name: Fraction() for name, at in self.locations.items() if at.capacity is not None}
        for resource, units in zip(self.instance.resources, places, strict=True):
            for place in filter(loads.__contains__, units):
                loads[place] += Fraction(str(resource.size))
        return all(load <= Fraction(str(self.locations[at].capacity)) for at, load in loads.items())


def _demand(activity: Activity, resource: Resource, period: int) -> int:
    return sum(
        need.count
        for need in activity.resources
        if need.name == resource.name
        and (need.start or activity.start) <= period <= (need.end or activity.end)
    )


def _cheapest(offers: Iterator[tuple[State, float]]) -> dict[State, float]:
    costs: dict[State, float] = {}
    for state, cost in offers:
        if cost < costs.get(state, math.inf):
            costs[state] = cost
    return costs


def _state_of(instance: Instance, plan: Plan, period: int) -> State:
    def place(unit: str) -> str | None:
        stays = plan.resources.get(unit, ())
        return next((stay.location for stay in stays if stay.start <= period <= stay.end), None)

    running = [a for a in instance.activities if a.start <= period <= a.end]
    roster = frozenset((activity, plan.activities[activity.name]) for activity in running)
    return roster, tuple(tuple(map(place, resource.units)) for resource in instance.resources)
