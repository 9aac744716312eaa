"""What an instance is made of. Periods count from 1 and ranges include both ends.

The parts accept any values; `Instance` validates them all together. Their constructors are
written out so that they can take wider types than their fields hold.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, SupportsFloat, SupportsIndex

from dsap_rs.model.coercion import period_range, scalar, sequence, set_field, whole


@dataclass(frozen=True, slots=True, init=False)
class Location:
    """A workspace, which holds one activity at a time, or a depot, which holds idle resources.

    Attributes:
        x, y: Coordinates, needed unless the instance has a distance matrix.
        capacity: The total size that a depot holds; None is unlimited.
        closed: The (first, last) period ranges in which it cannot be used.
    """

    name: str
    kind: Literal["workspace", "depot"]
    x: float | None
    y: float | None
    capacity: float | None
    closed: tuple[tuple[int, int], ...]

    def __init__(
        self,
        name: str,
        kind: str,
        x: SupportsFloat | None = None,
        y: SupportsFloat | None = None,
        *,
        capacity: SupportsFloat | None = None,
        closed: Iterable[Iterable[SupportsIndex]] = (),
    ) -> None:
        set_field(self, "name", scalar(name))
        set_field(self, "kind", scalar(kind))
        set_field(self, "x", scalar(x))
        set_field(self, "y", scalar(y))
        set_field(self, "capacity", scalar(capacity))
        set_field(self, "closed", sequence(closed, period_range))


@dataclass(frozen=True, slots=True, init=False)
class Resource:
    """Something that activities need and that waits in a depot in between.

    Attributes:
        count: How many interchangeable units there are.
        size: The depot capacity that one unit takes.
        cost_per_distance, cost_per_move: A move costs distance times the first, plus the second.
        origin: Where it stands beforehand; the move to its first place is charged.
        on_site: The (first, last) periods in which it needs a place; None is the whole horizon.
        depots: The depots it may use; None is all of them.
    """

    name: str
    count: int
    size: float
    cost_per_distance: float
    cost_per_move: float
    origin: str | None
    on_site: tuple[int, int] | None
    depots: tuple[str, ...] | None

    def __init__(
        self,
        name: str,
        count: SupportsIndex = 1,
        *,
        size: SupportsFloat = 1,
        cost_per_distance: SupportsFloat = 1,
        cost_per_move: SupportsFloat = 0,
        origin: str | None = None,
        on_site: Iterable[SupportsIndex] | None = None,
        depots: Iterable[str] | None = None,
    ) -> None:
        set_field(self, "name", scalar(name))
        set_field(self, "count", whole(count))
        set_field(self, "size", scalar(size))
        set_field(self, "cost_per_distance", scalar(cost_per_distance))
        set_field(self, "cost_per_move", scalar(cost_per_move))
        set_field(self, "origin", scalar(origin))
        set_field(self, "on_site", period_range(on_site))
        set_field(self, "depots", sequence(depots))

    @property
    def units(self) -> tuple[str, ...]:
        """The names that plans use: `Crane` for a single unit, else `Welder#1`, `Welder#2`..."""
        if self.count == 1:
            return (self.name,)
        return tuple(f"{self.name}#{number}" for number in range(1, self.count + 1))


@dataclass(frozen=True, slots=True, init=False)
class Need:
    """An activity's call for `count` units of the resource `name`.

    Attributes:
        start, end: The periods in which they are needed; None is the activity's own.
    """

    name: str
    count: int
    start: int | None
    end: int | None

    def __init__(
        self,
        name: str,
        count: SupportsIndex = 1,
        *,
        start: SupportsIndex | None = None,
        end: SupportsIndex | None = None,
    ) -> None:
        set_field(self, "name", scalar(name))
        set_field(self, "count", whole(count))
        set_field(self, "start", whole(start))
        set_field(self, "end", whole(end))


@dataclass(frozen=True, slots=True, init=False)
class Activity:
    """Work that takes one workspace from period `start` to period `end`.

    Attributes:
        resources: What it needs. Several needs for one resource add up.
        workspaces: The workspaces it may use; None is all of them.
    """

    name: str
    start: int
    end: int
    resources: tuple[Need, ...]
    workspaces: tuple[str, ...] | None

    def __init__(
        self,
        name: str,
        start: SupportsIndex,
        end: SupportsIndex,
        resources: Iterable[Need | str] = (),
        *,
        workspaces: Iterable[str] | None = None,
    ) -> None:
        set_field(self, "name", scalar(name))
        set_field(self, "start", whole(start))
        set_field(self, "end", whole(end))
        set_field(self, "resources", sequence(resources, _as_need))
        set_field(self, "workspaces", None if workspaces is None else sequence(workspaces))

    def span_of(self, need: Need) -> tuple[int, int]:
        """The first and last period of one of its needs."""
        return (
            self.start if need.start is None else need.start,
            self.end if need.end is None else need.end,
        )


def as_resource(resource: Resource | str) -> Resource:
    """A name stands for a resource with every default."""
    return Resource(resource) if isinstance(resource, str) else resource


# Large instances name the same few resources again and again; they share one Need for each.
_named_need = lru_cache(maxsize=8192)(Need)


def _as_need(need: Need | str) -> Need:
    return _named_need(need) if isinstance(need, str) else need
