"""The problem to solve."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, SupportsFloat, SupportsIndex

from dsap_rs.errors import InputError
from dsap_rs.model.coercion import scalar, sequence, set_field, whole
from dsap_rs.model.exact import Exact, exact, exact_gap, exact_sum, plain
from dsap_rs.model.parts import Activity, Location, Resource, as_resource
from dsap_rs.model.validation import instance_problems
from dsap_rs.model.wording import Speller


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """A site, its resources and a fixed schedule of activities. It is always well formed.

    Attributes:
        periods: The horizon; by default the last activity's end.
        period_labels: A label, such as a date, for each period.
        distances: A matrix in the order of `locations`, from row to column. Without it,
            distances come from the coordinates and `metric`.
        idle_moves: Whether a resource may change depot while it stays idle.

    Raises:
        InputError: With every problem found.
    """

    locations: tuple[Location, ...]
    resources: tuple[Resource, ...]
    activities: tuple[Activity, ...]
    name: str
    periods: int
    period_labels: tuple[str, ...] | None
    distances: tuple[tuple[float, ...], ...] | None
    metric: Literal["manhattan", "euclidean"]
    idle_moves: bool

    def __init__(
        self,
        locations: Iterable[Location],
        resources: Iterable[Resource | str],
        activities: Iterable[Activity],
        *,
        name: str = "unnamed",
        periods: SupportsIndex | None = None,
        period_labels: Iterable[str] | None = None,
        distances: Iterable[Iterable[SupportsFloat]] | None = None,
        metric: str = "manhattan",
        idle_moves: bool = False,
    ) -> None:
        set_field(self, "locations", sequence(locations))
        set_field(self, "resources", sequence(resources, as_resource))
        set_field(self, "activities", sequence(activities))
        set_field(self, "name", scalar(name))
        set_field(self, "periods", whole(periods))
        set_field(self, "period_labels", sequence(period_labels))
        set_field(self, "distances", sequence(distances, sequence))
        set_field(self, "metric", scalar(metric))
        set_field(self, "idle_moves", scalar(idle_moves))
        if problems := instance_problems(self):
            raise InputError(*problems)
        if periods is None:
            set_field(self, "periods", max(activity.end for activity in self.activities))

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name!r}: {len(self.locations)} locations, {len(self.resources)} "
            f"resources, {len(self.activities)} activities, {self.periods} periods>"
        )

    def distance(self, source: str, target: str) -> float:
        """The distance from one location to another."""
        try:
            row, column = self._positions[source], self._positions[target]
        except KeyError as error:
            [name] = error.args
            advice = Speller(self._positions).advice(str(name), "name one of the instance's")
            raise InputError(f"unknown location {name!r}; {advice}") from None
        if self.distances is not None:
            return self.distances[row][column]
        (x1, y1), (x2, y2) = self._points[row], self._points[column]
        dx, dy = exact_gap(x1, x2), exact_gap(y1, y2)
        return math.hypot(dx, dy) if self.metric == "euclidean" else plain(exact_sum(dx, dy))

    def presence(self, resource: Resource) -> tuple[int, int]:
        """The first and last period in which a resource needs a place."""
        return resource.on_site or (1, self.periods)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {location.name: index for index, location in enumerate(self.locations)}

    @cached_property
    def _points(self) -> list[tuple[Exact, Exact]]:
        """Validation demands coordinates where there is no matrix."""
        return [(exact(at.x or 0), exact(at.y or 0)) for at in self.locations]


def require_instance(instance: object) -> None:
    """Raise InputError if a caller passed something else, such as a path."""
    if not isinstance(instance, Instance):
        raise InputError("instance must be an Instance; dsap_rs.read(path) reads one from a file")
