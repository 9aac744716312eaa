"""The problem to solve."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, SupportsFloat, SupportsIndex

from dsap_rs.errors import InputError
from dsap_rs.model import fields
from dsap_rs.model.fields import AMOUNT, FLAG, PERIOD, TEXT, declare, list_of, optional, parts
from dsap_rs.model.parts import Activity, Flow, Location, Resource
from dsap_rs.model.validation import instance_problems
from dsap_rs.model.values import Exact, exact, exact_gap, exact_sum, plain, set_field
from dsap_rs.model.wording import Speller

_LABELS = optional(list_of(TEXT, "a list of text labels"))
# Validation judges the entries, so that it can name the one that is wrong.
_MATRIX = optional(
    replace(list_of(list_of(AMOUNT, ""), "a list of rows"), accepts=fields.LIST.accepts)
)


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """A site, its resources and a fixed schedule of activities. It is always well formed.

    Raises:
        InputError: With every problem found.
    """

    locations: tuple[Location, ...] = declare(parts(Location), "the places of the site")
    resources: tuple[Resource, ...] = declare(
        parts(Resource, Resource), "the things that move between them"
    )
    activities: tuple[Activity, ...] = declare(parts(Activity), "the work to be placed")
    name: str = declare(TEXT, "for the reader")
    periods: int = declare(optional(PERIOD), "the length of the horizon")
    period_labels: tuple[str, ...] | None = declare(
        _LABELS, "one text for each period, such as its date"
    )
    distances: tuple[tuple[float, ...], ...] | None = declare(
        _MATRIX, "a square matrix in the order of `locations`, from row to column"
    )
    metric: Literal["manhattan", "euclidean"] = declare(
        fields.one_of("manhattan", "euclidean"), "how coordinates give distances"
    )
    idle_moves: bool = declare(FLAG, "whether a unit may move while it stays idle")
    wait_in_place: bool = declare(
        FLAG,
        "whether an idle unit may stay where it last worked, until an activity starts there",
        version=2,
    )
    flows: tuple[Flow, ...] = declare(parts(Flow), "traffic between activities", version=2)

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
        wait_in_place: bool = False,
        flows: Iterable[Flow] = (),
    ) -> None:
        fields.fill(Instance, locals())
        if problems := instance_problems(self, fields.rules_of(Instance)):
            raise InputError(*problems)
        if periods is None:
            set_field(self, "periods", max(activity.end for activity in self.activities))

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name!r}: {len(self.locations)} locations, {len(self.resources)} "
            f"resources, {len(self.activities)} activities, {self.periods} periods>"
        )

    @cached_property
    def version(self) -> int:
        """The format version that it needs: 2 if it uses a rule of version 2, else 1."""
        return 2 if version2_rules(self) else 1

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


def version2_rules(instance: Instance) -> list[str]:
    """The names of the rules of version 2 that an instance uses.

    They are among "both", "capacity" (other than a depot's), "max_activities", "size" (an
    activity's), "place_costs", "wait_in_place" and "flows".
    """
    return list(fields.newer_rules(Instance, [instance]))


def require_instance(instance: object) -> None:
    """Raise InputError if a caller passed something else, such as a path."""
    if not isinstance(instance, Instance):
        raise InputError("instance must be an Instance; dsap_rs.read(path) reads one from a file")
