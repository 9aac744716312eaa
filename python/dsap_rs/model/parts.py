"""What an instance is made of. Periods count from 1 and ranges include both ends.

The parts accept any values; `Instance` validates them all together. Their constructors are
written out so that they can take wider types than their fields hold.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated, Literal, SupportsFloat, SupportsIndex

from dsap_rs.model.fields import (
    AMOUNT,
    COUNT,
    NAME,
    NAMES,
    NUMBER,
    PERIOD,
    RANGE,
    Field,
    Rule,
    fill,
    list_of,
    one_of,
    optional,
    parts,
)
from dsap_rs.model.values import FrozenMap, mapping_or_empty

_KIND = one_of("workspace", "depot", "both", planned=("gate",))
_RANGES = list_of(RANGE, f"a list of {RANGE.wanted}, such as [[5, 6]]")
_ON_SITE = replace(optional(RANGE), planned=("first use", "last use"))
# Validation judges the entries, so that it can name the one that is wrong.
_PLACE_COSTS = Rule(
    lambda value: type(value) is FrozenMap,
    'a cost for each location\'s name, such as {"Bay": 30}',
    {"type": ["object", "null"], "additionalProperties": AMOUNT.schema},
    mapping_or_empty,
)


@dataclass(frozen=True, slots=True, init=False)
class Location:
    """A place where activities run (a workspace), where idle units stand (a depot), or both."""

    name: Annotated[str, Field(NAME, "unique among the locations")]
    kind: Annotated[
        Literal["workspace", "depot", "both"],
        Field(
            _KIND,
            '`"workspace"` for activities, `"depot"` for idle units, or `"both"`',
            version=2,
            when=lambda location: location.kind == "both",
            feature="both",
        ),
    ]
    x: Annotated[float | None, Field(optional(NUMBER), "required unless there are `distances`")]
    y: Annotated[float | None, Field(optional(NUMBER), "required unless there are `distances`")]
    capacity: Annotated[
        float | None,
        Field(
            optional(AMOUNT),
            "the largest sum of `size` of all that is there: activities, and units in use or idle",
            version=2,
            when=lambda location: location.hosts_work and location.capacity is not None,
        ),
    ]
    max_activities: Annotated[
        int | None,
        Field(optional(COUNT), "the most activities at once; `null` for any number", version=2),
    ]
    closed: Annotated[
        tuple[tuple[int, int], ...],
        Field(_RANGES, "the `[first, last]` ranges of periods in which nothing may be there"),
    ]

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
        fill(Location, locals())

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

    name: Annotated[str, Field(NAME, "unique among the resources")]
    count: Annotated[int, Field(COUNT, "the number of identical units")]
    size: Annotated[float, Field(AMOUNT, "the capacity that one unit takes, in use or idle")]
    cost_per_distance: Annotated[float, Field(AMOUNT, "the cost of moving a unit a distance of 1")]
    cost_per_move: Annotated[float, Field(AMOUNT, "added for each move of a unit")]
    origin: Annotated[
        str | None, Field(optional(NAME), "the location from which its units first move")
    ]
    on_site: Annotated[
        tuple[int, int] | None,
        Field(_ON_SITE, "the `[first, last]` periods in which its units have a place"),
    ]
    depots: Annotated[
        tuple[str, ...] | None,
        Field(optional(NAMES), 'the depots and `"both"` locations where it may stand idle'),
    ]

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
        fill(Resource, locals())

    @property
    def units(self) -> tuple[str, ...]:
        """The names that plans use: `Crane` for a single unit, else `Welder#1`, `Welder#2`..."""
        if self.count == 1:
            return (self.name,)
        return tuple(f"{self.name}#{number}" for number in range(1, self.count + 1))


@dataclass(frozen=True, slots=True, init=False)
class Need:
    """An activity's call for `count` units of the resource `name`."""

    name: Annotated[str, Field(NAME, "the resource")]
    count: Annotated[int, Field(COUNT, "the number of units")]
    start: Annotated[int | None, Field(optional(PERIOD), "its first period, within the activity")]
    end: Annotated[int | None, Field(optional(PERIOD), "its last period, within the activity")]

    def __init__(
        self,
        name: str,
        count: SupportsIndex = 1,
        *,
        start: SupportsIndex | None = None,
        end: SupportsIndex | None = None,
    ) -> None:
        fill(Need, locals())


# Large instances name the same few resources again and again; they share one Need for each.
_NEEDS = parts(Need, lru_cache(maxsize=8192)(Need))


@dataclass(frozen=True, slots=True, init=False)
class Activity:
    """Work that takes place in one workspace from period `start` to period `end`."""

    name: Annotated[str, Field(NAME, "unique among the activities")]
    start: Annotated[int, Field(PERIOD, "its first period")]
    end: Annotated[int, Field(PERIOD, "its last period")]
    resources: Annotated[
        tuple[Need, ...], Field(_NEEDS, "its needs; those for one resource add up")
    ]
    workspaces: Annotated[
        tuple[str, ...] | None,
        Field(optional(NAMES), 'the workspaces and `"both"` locations where it may run'),
    ]
    size: Annotated[float, Field(AMOUNT, "the capacity that the work itself takes", version=2)]
    place_costs: Annotated[
        Mapping[str, float],
        Field(_PLACE_COSTS, "`{location: cost}`, paid once for the place that it gets", version=2),
    ]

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
        fill(Activity, locals())

    def span_of(self, need: Need) -> tuple[int, int]:
        """The first and last period of one of its needs."""
        return (
            self.start if need.start is None else need.start,
            self.end if need.end is None else need.end,
        )


@dataclass(frozen=True, slots=True, init=False)
class Flow:
    """Traffic between two activities. It costs `amount` x the distance between their places."""

    source: Annotated[str, Field(NAME, "the activity that it leaves", key="from")]
    target: Annotated[str, Field(NAME, "the activity that it reaches", key="to")]
    amount: Annotated[float, Field(AMOUNT, "its cost over a distance of 1")]

    def __init__(self, source: str, target: str, amount: SupportsFloat) -> None:
        fill(Flow, locals())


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
