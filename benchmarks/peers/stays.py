"""An instance with the classic rules as the peers see it: stays, and transfers between them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from dsap_rs import InputError, Instance, Need, Plan, Resource, Stay


@dataclass(frozen=True)
class Span:
    """An activity, or a resource's idle time between two: it needs one of `places`."""

    start: int
    end: int
    places: tuple[int, ...]


class StayModel:
    """What is to be decided: a location for each stay.

    Attributes:
        stays: The activities in the instance's order, then the idle stays.
        transfers: How many resources go from one stay straight to another.
        distances: Between locations, which are numbered in the instance's order.

    Raises:
        InputError: If the instance goes beyond the classic rules.
    """

    def __init__(self, instance: Instance) -> None:
        if extra := next(_beyond_classic(instance), None):
            raise InputError(
                f"{instance.name}: {extra}, but the peers' models have only the classic rules; "
                "choose an instance of the suite, or leave out the peers"
            )
        self.instance = instance
        names = [location.name for location in instance.locations]
        self.distances = [[int(instance.distance(a, b)) for b in names] for a in names]
        workspaces = self._places("workspace")
        self.stays = [Span(a.start, a.end, workspaces) for a in instance.activities]
        self._routes = {r.name: self._add_route(r.name) for r in instance.resources}
        self.transfers = Counter(leg for route in self._routes.values() for leg in pairwise(route))

    def capacity_limits(self) -> Iterator[tuple[int, list[int], int]]:
        """A location, stays that overlap in time, and how many of them it holds."""
        for place, location in enumerate(self.instance.locations):
            room = 1 if location.kind == "workspace" else location.capacity
            guests = [(i, stay) for i, stay in enumerate(self.stays) if place in stay.places]
            # A crowd is at its largest when someone has just arrived.
            for period in sorted({stay.start for _, stay in guests}):
                crowd = [i for i, stay in guests if stay.start <= period <= stay.end]
                if room is not None and len(crowd) > room:
                    yield place, crowd, int(room)

    def to_plan(self, places: Sequence[int], cost: float) -> Plan:
        """The plan that puts each stay at its place, and claims that cost."""
        instance = self.instance
        stays = [
            Stay(instance.locations[place].name, stay.start, stay.end)
            for stay, place in zip(self.stays, places, strict=True)
        ]
        return Plan(
            {activity.name: stays[i].location for i, activity in enumerate(instance.activities)},
            {name: [stays[i] for i in route] for name, route in self._routes.items()},
            cost,
            instance=instance.name,
        )

    def _places(self, kind: str) -> tuple[int, ...]:
        return tuple(i for i, place in enumerate(self.instance.locations) if place.kind == kind)

    def _add_route(self, resource: str) -> list[int]:
        """Add a resource's idle stays, and return all its stays in order."""
        work = {
            activity.start: index
            for index, activity in enumerate(self.instance.activities)
            if Need(resource) in activity.resources
        }
        route, period, horizon = [], 1, self.instance.periods
        while period <= horizon:
            if period in work:
                route.append(work[period])
            else:
                back = min((start for start in work if start > period), default=horizon + 1)
                route.append(len(self.stays))
                self.stays.append(Span(period, back - 1, self._places("depot")))
            period = self.stays[route[-1]].end + 1
        return route


def _beyond_classic(instance: Instance) -> Iterator[str]:
    if instance.idle_moves:
        yield "it allows idle moves"
    for resource in instance.resources:
        if resource != Resource(resource.name):
            yield f"resource {resource.name!r} has options"
    for activity in instance.activities:
        if activity.workspaces is not None or any(n != Need(n.name) for n in activity.resources):
            yield f"activity {activity.name!r} has options"
    for location in instance.locations:
        if location.closed:
            yield f"location {location.name!r} has closures"
    for a, b in product(instance.locations, repeat=2):
        if instance.distance(a.name, b.name) % 1:
            yield f"the distance from {a.name!r} to {b.name!r} is fractional"
