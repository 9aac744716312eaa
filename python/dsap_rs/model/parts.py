"""What an instance is made of. Periods count from 1 and ranges include both ends.

The parts accept any values; `Instance` validates them all together. Their constructors are
written out so that they can take wider types than their fields hold.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, SupportsFloat, SupportsIndex

from dsap_rs.model import fields
from dsap_rs.model.fields import (
    AMOUNT,
    COUNT,
    NAME,
    NAMES,
    NUMBER,
    PERIOD,
    RANGE,
    declare,
    optional,
)
from dsap_rs.model.values import FrozenMap, mapping

_KIND = fields.one_of("workspace", "depot", "both", planned=("gate",))
_RANGES = fields.list_of(RANGE, f"a list of {RANGE.wanted}, such as [[5, 6]]")
_ON_SITE = replace(optional(RANGE), planned=("first use", "last use"))
_NO_COSTS = mapping({})
# Validation judges the entries, so that it can name the one that is wrong.
_PLACE_COSTS = fields.Rule(
    lambda value: type(value) is FrozenMap,
    'a cost for each location\'s name, such as {"Bay": 30}',
    {"type": ["object", "null"], "additionalProperties": AMOUNT.schema},
    lambda costs: _NO_COSTS if costs is None else mapping(costs),
)


@dataclass(frozen=True, slots=True, init=False)
class Location:
    """A place where activities run (a workspace), where idle units stand (a depot), or both."""

    name: str = declare(NAME, "unique among the locations")
    kind: Literal["workspace", "depot", "both"] = declare(
        _KIND,
        '`"workspace"` for activities, `"depot"` for idle units, or `"both"`',
        version=2,
        when=lambda location: location.kind == "both",
        feature="both",
    )
    x: float | None = declare(optional(NUMBER), "required unless there are `distances`")
    y: float | None = declare(optional(NUMBER), "required unless there are `distances`")
    capacity: float | None = declare(
        optional(AMOUNT),
        "the largest sum of `size` of all that is there: activities, and units in use or idle",
        version=2,
        when=lambda location: location.hosts_work and location.capacity is not None,
    )
    max_activities: int | None = declare(
        optional(COUNT), "the most activities at once; `null` for any number", version=2
    )
    closed: tuple[tuple[int, int], ...] = declare(
        _RANGES, "the `[first, last]` ranges of periods in which nothing may be there"
    )

    def __init__(
        self,
        name: str,
        kind: str,
        x: SupportsFloat | None = None,
        y: SupportsFloat | None = None,
        *,
        capacity: SupportsFloat | None = None,
        max_activities: SupportsIndex | None = 1,
        closed: Iterable[Iterable[SupportsIndex]] = (),
    ) -> None:
        fields.fill(Location, locals())

    @property
    def hosts_work(self) -> bool:
        """Whether activities may run here."""
        return self.kind != "depot"

    @property
    def stores_idle(self) -> bool:
        """Whether idle units may be sent here."""
        return self.kind != "workspace"


@dataclass(frozen=True, slots=True, init=False)
class Resource:
    """A pool of identical units that activities need, and that take room in between."""

    name: str = declare(NAME, "unique among the resources")
    count: int = declare(COUNT, "the number of identical units")
    size: float = declare(AMOUNT, "the capacity that one unit takes, in use or idle")
    cost_per_distance: float = declare(AMOUNT, "the cost of moving a unit a distance of 1")
    cost_per_move: float = declare(AMOUNT, "added for each move of a unit")
    origin: str | None = declare(optional(NAME), "the location from which its units first move")
    on_site: tuple[int, int] | None = declare(
        _ON_SITE, "the `[first, last]` periods in which its units have a place"
    )
    depots: tuple[str, ...] | None = declare(
        optional(NAMES), 'the depots and `"both"` locations where it may stand idle'
    )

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
        fields.fill(Resource, locals())

    @property
    def units(self) -> tuple[str, ...]:
        """The names that plans use: `Crane` for a single unit, else `Welder#1`, `Welder#2`..."""
        if self.count == 1:
            return (self.name,)
        return tuple(f"{self.name}#{number}" for number in range(1, self.count + 1))


@dataclass(frozen=True, slots=True, init=False)
class Need:
    """An activity's call for `count` units of the resource `name`."""

    name: str = declare(NAME, "the resource")
    count: int = declare(COUNT, "the number of units")
    start: int | None = declare(optional(PERIOD), "its first period, within the activity")
    end: int | None = declare(optional(PERIOD), "its last period, within the activity")

    def __init__(
        self,
        name: str,
        count: SupportsIndex = 1,
        *,
        start: SupportsIndex | None = None,
        end: SupportsIndex | None = None,
    ) -> None:
        fields.fill(Need, locals())


# Large instances name the same few resources again and again; they share one Need for each.
_NEEDS = fields.parts(Need, lru_cache(maxsize=8192)(Need))


@dataclass(frozen=True, slots=True, init=False)
class Activity:
    """Work that takes place in one workspace from period `start` to period `end`."""

    name: str = declare(NAME, "unique among the activities")
    start: int = declare(PERIOD, "its first period")
    end: int = declare(PERIOD, "its last period")
    resources: tuple[Need, ...] = declare(_NEEDS, "its needs; those for one resource add up")
    workspaces: tuple[str, ...] | None = declare(
        optional(NAMES), 'the workspaces and `"both"` locations where it may run'
    )
    size: float = declare(AMOUNT, "the capacity that the work itself takes", version=2)
    place_costs: Mapping[str, float] = declare(
        _PLACE_COSTS, "`{location: cost}`, paid once for the place that it gets", version=2
    )

    def __init__(
        self,
        name: str,
        start: SupportsIndex,
        end: SupportsIndex,
        resources: Iterable[Need | str] = (),
        *,
        workspaces: Iterable[str] | None = None,
        size: SupportsFloat = 0,
        place_costs: Mapping[str, SupportsFloat] | None = None,
    ) -> None:
        fields.fill(Activity, locals())

    def span_of(self, need: Need) -> tuple[int, int]:
        """The first and last period of one of its needs."""
        return (
            self.start if need.start is None else need.start,
            self.end if need.end is None else need.end,
        )


@dataclass(frozen=True, slots=True, init=False)
class Flow:
    """Traffic between two activities. It costs `amount` x the distance between their places."""

    source: str = declare(NAME, "the activity that it leaves", key="from")
    target: str = declare(NAME, "the activity that it reaches", key="to")
    amount: float = declare(AMOUNT, "its cost over a distance of 1")

    def __init__(self, source: str, target: str, amount: SupportsFloat) -> None:
        fields.fill(Flow, locals())


def stated_ranges(
    locations: Iterable[Location], resources: Iterable[Resource], activities: Iterable[Activity]
) -> Iterator[tuple[int, int]]:
    """The first and last period of everything that begins and ends within the horizon."""
    for location in locations:
        yield from location.closed
    yield from (resource.on_site for resource in resources if resource.on_site)
    for activity in activities:
        yield activity.start, activity.end
        for need in activity.resources:
            if need.start is not None or need.end is not None:
                yield activity.span_of(need)
