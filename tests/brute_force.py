"""The optimum of a tiny instance, by trying every placement in every period.

It reads the instance's fields and uses none of the package's logic. It is a dynamic program over
the periods: a state is all that the later periods can depend on.
"""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import groupby, permutations, product
from operator import add, mul

from dsap_rs import Activity, Instance, Location, Plan, Resource, Stay, Zone

# The name and place of each activity that runs, or has ended with a flow to one yet to start.
Placed = frozenset[tuple[str, str]]
# The place of each unit of one resource and the activity that it serves; OFF_SITE has neither.
Units = tuple[tuple[str | None, str | None], ...]
# The moves so far in the current block of each zone that has max_moves.
Lifts = tuple[int, ...]
State = tuple[Placed, tuple[Units, ...], Lifts]
# The least cost of reaching a state, and the states of the whole periods on that way.
Reached = dict[State, tuple[float, tuple[State, ...]]]

OFF_SITE = None, None


def optimum(instance: Instance, frozen: Plan | None = None, until: int = 0) -> float | None:
    """The least cost, or None if there is no plan. Up to period `until`, it follows `frozen`."""
    best = _Search(instance, frozen, until).best()
    return best[0] if best else None


def optimal_plan(instance: Instance) -> Plan | None:
    """A cheapest plan, in version 2, or None if there is no plan."""
    best = _Search(instance, None, 0).best()
    if best is None:
        return None
    cost, states = best
    stays = {
        unit: stays_from([units[index][number] for _, units, _ in states])
        for index, resource in enumerate(instance.resources)
        for number, unit in enumerate(resource.units)
    }
    places = {name: place for placed, _, _ in states for name, place in sorted(placed)}
    return Plan(places, stays, cost, instance=instance.name, version=2)


def stays_from(path: list[tuple[str | None, str | None]]) -> list[Stay]:
    """A unit's stays, from its place and activity in each period."""
    stays = []
    for (place, activity), group in groupby(enumerate(path, 1), key=lambda step: step[1]):
        periods = [period for period, _ in group]
        if place is not None:
            stays.append(Stay(place, periods[0], periods[-1], activity=activity))
    return stays


def standing(instance: Instance, plan: Plan, unit: str, period: int) -> tuple[str | None, ...]:
    """Where a plan of either version has a unit in a period, and the activity that it serves."""
    for stay in plan.resources.get(unit, ()):
        if stay.start <= period <= stay.end:
            if plan.version == 2:
                return stay.location, stay.activity
            running = [a.name for a in instance.activities if a.start <= period <= a.end]
            there = [name for name in running if plan.activities.get(name) == stay.location]
            return stay.location, there[-1] if there else None
    return OFF_SITE


class _Search:
    def __init__(self, instance: Instance, frozen: Plan | None, until: int) -> None:
        self.instance, self.frozen, self.until = instance, frozen, until if frozen else 0
        self.locations = {location.name: location for location in instance.locations}
        self.activities = {activity.name: activity for activity in instance.activities}
        # A flow is paid when the later of its ends starts, so the other's place is kept till then.
        self.kept_until = {activity.name: activity.end for activity in instance.activities}
        for flow in instance.flows:
            for one, other in ((flow.source, flow.target), (flow.target, flow.source)):
                self.kept_until[one] = max(self.kept_until[one], self.activities[other].start)
        self.cranes = [zone for zone in instance.zones if zone.max_moves is not None]
        self.on_site = {r.name: self.periods_on_site(r) for r in instance.resources}
        self.pinned = {}
        for pin in instance.pins:
            self.pinned |= {(pin.unit, p): pin.location for p in range(pin.start, pin.end + 1)}
        # Each limit: its places, the load that it counts or None for size, and its ceiling.
        self.ceilings = [
            (_places(group), load, _exact(most))
            for group in (*instance.locations, *instance.zones)
            for load, most in [(None, group.capacity), *group.limits.items()]
            if most is not None
        ]

    def periods_on_site(self, resource: Resource) -> range:
        first, last = resource.on_site or (1, self.instance.periods)
        used = [
            period
            for period in range(1, self.instance.periods + 1)
            if any(_demand(a, resource, period) for a in self.running(period))
        ]
        if not used and (first == "first use" or last == "last use"):
            return range(0)
        first = used[0] if first == "first use" else first
        return range(first, (used[-1] if last == "last use" else last) + 1)

    def best(self) -> tuple[float, tuple[State, ...]] | None:
        nowhere = tuple((OFF_SITE,) * resource.count for resource in self.instance.resources)
        reached: Reached = {(frozenset(), nowhere, (0,) * len(self.cranes)): (0, ())}
        # In the period after the horizon, the last units reach their destinations.
        for period in range(1, self.instance.periods + 2):
            reached = self.advance(reached, period)
        return min(reached.values(), key=lambda way: way[0], default=None)

    def advance(self, reached: Reached, period: int) -> Reached:
        """The states of `period`, from those of the period before."""
        options = {before: list(self.placements(before, period)) for before, _, _ in reached}
        goes_on = [(period - 1) % zone.per != 0 for zone in self.cranes]
        reached = _cheapest(
            ((placed, units, tuple(map(mul, lifts, goes_on))), cost + extra, way)
            for (before, units, lifts), (cost, way) in reached.items()
            for placed, extra in options[before]
        )
        # One resource at a time, which spares trying each whole state after each other one.
        for index, resource in enumerate(self.instance.resources):
            steps = {
                (placed, before): list(self.steps(resource, dict(placed), before, period))
                for placed, before in dict.fromkeys((p, units[index]) for p, units, _ in reached)
            }
            reached = _cheapest(
                ((placed, (*units[:index], after, *units[index + 1 :]), total), cost + extra, way)
                for (placed, units, lifts), (cost, way) in reached.items()
                for after, extra, more in steps[placed, units[index]]
                if (total := lifts and self.lifted(lifts, more)) is not None
            )
        return {
            state: (cost, (*way, state))
            for state, (cost, way) in reached.items()
            if self.fits(state, period)
        }

    def lifted(self, lifts: Lifts, more: Lifts) -> Lifts | None:
        total = tuple(map(add, lifts, more))
        fits = all(n <= zone.max_moves for n, zone in zip(total, self.cranes, strict=True))
        return total if fits else None

    def open_places(self, kind: str, period: int) -> list[str]:
        return [
            name
            for name, location in self.locations.items()
            if location.kind in (kind, "both")
            and not any(first <= period <= last for first, last in location.closed)
        ]

    def running(self, period: int) -> list[Activity]:
        return [a for a in self.instance.activities if a.start <= period <= a.end]

    def placements(self, before: Placed, period: int) -> Iterator[tuple[Placed, float]]:
        """Each way to place the activities that start now, with its place and flow costs."""
        kept = {name: place for name, place in before if self.kept_until[name] >= period}
        workspaces, running = self.open_places("workspace", period), self.running(period)
        starting = [activity for activity in running if activity.start == period]
        choices = [
            [
                place
                for place in activity.workspaces or workspaces
                if period > self.until or place == self.frozen.activities.get(activity.name)
            ]
            for activity in starting
        ]
        for places in product(*choices):
            new = {activity.name: place for activity, place in zip(starting, places, strict=True)}
            placed = kept | new
            hosted = Counter(placed[activity.name] for activity in running)
            if all(
                place in workspaces and count <= (self.locations[place].max_activities or count)
                for place, count in hosted.items()
            ) and all(
                sum(hosted[place] for place in zone.locations) <= zone.max_activities
                for zone in self.instance.zones
                if zone.max_activities is not None
            ):
                cost = sum(a.place_costs.get(new[a.name], 0) for a in starting)
                for flow in self.instance.flows:
                    ends = {flow.source, flow.target}
                    if ends <= placed.keys() and ends & new.keys():
                        cost += flow.amount * self.distance(
                            placed[flow.source], placed[flow.target]
                        )
                yield frozenset(placed.items()), cost

    def steps(
        self, resource: Resource, placed: dict[str, str], before: Units, period: int
    ) -> Iterator[tuple[Units, float, Lifts]]:
        """Everything that a resource's units may do next, with its cost and its lifts."""
        wanted = +Counter({a.name: _demand(a, resource, period) for a in self.running(period)})
        uses = [(placed[name], name) for name in wanted]
        choices = [
            [*uses, *((at, None) for at in self.idle_places(resource, placed, was, period))]
            if period in self.on_site[resource.name]
            else [OFF_SITE]
            for was in before
        ]
        for number, unit in enumerate(resource.units):
            if place := self.pinned.get((unit, period)):
                choices[number] = [now for now in choices[number] if now[0] == place]
        if period <= self.until:
            kept = [standing(self.instance, self.frozen, unit, period) for unit in resource.units]
            choices = [[now] * (now in some) for now, some in zip(kept, choices, strict=True)]
        for after in product(*choices):
            if any(after.count(use) != wanted[use[1]] for use in uses):
                continue
            changed = [(was, now) for was, now in zip(before, after, strict=True) if was != now]
            left, joined = {was[1] for was, _ in changed}, {now[1] for _, now in changed}
            if (left & joined) <= {None}:
                ways = [
                    (was or resource.origin, now or resource.destination)
                    for (was, _), (now, _) in changed
                ]
                moves = [way for way in ways if None not in way and way[0] != way[1]]
                cost = sum(self.move_cost(resource, *move) for move in moves)
                cost += resource.size * sum(
                    self.locations[place].rent for place, served in after if place and not served
                )
                lifts = (sum(any(map(z.locations.count, m)) for m in moves) for z in self.cranes)
                yield after, cost, tuple(lifts)

    def idle_places(
        self, resource: Resource, placed: dict[str, str], was: tuple[str | None, ...], period: int
    ) -> list[str]:
        """Where a unit may stand idle in `period`, given its place and activity just before."""
        here, served = was
        places = self.open_places("depot", period)
        places = [name for name in places if resource.depots is None or name in resource.depots]
        if self.instance.wait_in_place and here and self.locations[here].kind == "workspace":
            is_taken = any(
                placed[a.name] == here for a in self.running(period) if a.start == period
            )
            if not is_taken and here in self.open_places("workspace", period):
                places.append(here)
        if here and not served and not self.instance.idle_moves:
            return [here] if here in places else []
        return places

    def move_cost(self, resource: Resource, source: str, target: str) -> float:
        return resource.cost_per_distance * self.distance(source, target) + resource.cost_per_move

    def distance(self, source: str, target: str) -> float:
        if self.instance.distances is not None:
            names = list(self.locations)
            return self.instance.distances[names.index(source)][names.index(target)]
        offsets = self.offsets(source, target)
        return math.hypot(*offsets) if self.instance.metric == "euclidean" else sum(offsets)

    def offsets(self, source: str, target: str) -> list[float]:
        a, b = self.locations[source], self.locations[target]
        return [abs(a.x - b.x), abs(a.y - b.y), abs(a.z - b.z)]

    def clearance(self, a: str, b: str) -> float:
        if any(None in (at.x, at.y) for at in self.instance.locations):
            return min(self.distance(a, b), self.distance(b, a))
        return math.hypot(*self.offsets(a, b))

    def fits(self, state: State, period: int) -> bool:
        # Each thing on site, its place, and the activity that it is or serves.
        placed = dict(state[0])
        things = [(a, placed[a.name], a.name) for a in self.running(period)]
        for resource, units in zip(self.instance.resources, state[1], strict=True):
            things += [(resource, place, served) for place, served in units if place]
        for places, load, most in self.ceilings:
            there = (thing for thing, place, _ in things if place in places)
            if sum(_exact(t.loads.get(load, 0) if load else t.size) for t in there) > most:
                return False
        return not any(
            rule.between[0] in one.tags
            and rule.between[1] in other.tags
            and (mine is None or mine != theirs)
            and self.clearance(here, there) < rule.distance - 1e-9
            for rule in self.instance.separations
            for (one, here, mine), (other, there, theirs) in permutations(things, 2)
        )


def _places(group: Location | Zone) -> tuple[str, ...]:
    return group.locations if isinstance(group, Zone) else (group.name,)


@cache
def _exact(size: float) -> int | Fraction:
    """A size as it was written, in a unit so small that it is nearly always whole, and quick."""
    scaled = Fraction(str(size)) * 10**12
    return int(scaled) if scaled.denominator == 1 else scaled


def _demand(activity: Activity, resource: Resource, period: int) -> int:
    return sum(
        need.count
        for need in activity.resources
        if need.name == resource.name
        and (need.start or activity.start) <= period <= (need.end or activity.end)
    )


def _cheapest(offers: Iterator[tuple[State, float, tuple[State, ...]]]) -> Reached:
    reached: Reached = {}
    for state, cost, way in offers:
        if state not in reached or cost < reached[state][0]:
            reached[state] = cost, way
    return reached
