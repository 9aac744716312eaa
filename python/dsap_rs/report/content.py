"""What every format of a report draws on."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from dsap_rs.model import Activity, Instance, Move, Plan, Resource, Stay, moves
from dsap_rs.model.calendars import Bookings
from dsap_rs.model.exact import Exact, exact, exact_arithmetic, plain
from dsap_rs.model.spans import totals
from dsap_rs.solve.result import Result


@dataclass(frozen=True)
class Unit:
    """One unit of a resource, with one stay for each unbroken time in a place."""

    name: str
    resource: Resource
    stays: list[Stay]


@dataclass(frozen=True)
class Content:
    """A valid plan, and the search that found it if that is known."""

    instance: Instance
    plan: Plan
    baseline_cost: float | None
    result: Result | None

    @cached_property
    def moves(self) -> list[Move]:
        return moves(self.instance, self.plan)

    @cached_property
    def units(self) -> list[Unit]:
        return [
            Unit(name, resource, _joined(self.plan.resources[name]))
            for resource in self.instance.resources
            for name in resource.units
        ]

    @cached_property
    def activities(self) -> list[Activity]:
        """In order of their start."""
        return sorted(self.instance.activities, key=lambda activity: activity.start)

    @cached_property
    def stored(self) -> dict[str, list[tuple[Unit, Stay]]]:
        """The stays in each depot, in order of their start."""
        depots: dict[str, list[tuple[Unit, Stay]]] = {
            at.name: [] for at in self.instance.locations if at.kind == "depot"
        }
        for unit in self.units:
            for stay in unit.stays:
                if stay.location in depots:
                    depots[stay.location].append((unit, stay))
        return {name: sorted(held, key=lambda pair: pair[1].start) for name, held in depots.items()}

    def fill(self, depot: str) -> list[tuple[int, int, float]]:
        """The (first period, last period, total size) of each stretch in which a depot is used."""
        sizes: Iterator[tuple[int, int, Exact]] = (
            (stay.start, stay.end, exact(unit.resource.size)) for unit, stay in self.stored[depot]
        )
        with exact_arithmetic():
            return [(start, end, plain(size)) for start, end, size in totals(sizes) if size]

    def purpose(self, move: Move) -> str | None:
        """The activity that a move serves; None if it goes to a depot."""
        bookings = self._bookings.get(move.target)
        activity = bookings.running_in(move.period) if bookings else None
        return activity.name if activity else None

    @cached_property
    def _bookings(self) -> dict[str, Bookings]:
        hosted = defaultdict(list)
        for activity in self.activities:
            hosted[self.plan.activities[activity.name]].append(activity)
        return {workspace: Bookings(activities) for workspace, activities in hosted.items()}


def _joined(stays: Sequence[Stay]) -> list[Stay]:
    joined: list[Stay] = []
    for stay in stays:
        if joined and joined[-1].location == stay.location:
            joined[-1] = Stay(stay.location, joined[-1].start, stay.end)
        else:
            joined.append(stay)
    return joined
