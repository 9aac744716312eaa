"""What an instance is made of. Periods count from 1 and ranges include both ends.

The parts accept any values; `Instance` validates them all together. Their constructors are
written out so that they can take wider types than their fields hold.
"""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Final, Literal, SupportsFloat, SupportsIndex

from dsap_rs.limits import LARGEST_COUNT
from dsap_rs.model import fields
from dsap_rs.model.fields import (
    AMOUNT,
    COUNT,
    LENGTH,
    NAME,
    NAMES,
    NUMBER,
    PERIOD,
    Rule,
    declare,
    optional,
)
from dsap_rs.model.values import period_range, scalar, whole

FIRST_USE: Final = "first use"
LAST_USE: Final = "last use"


def _is_time_on_site(value: Any) -> bool:
    if type(value) is not tuple or len(value) != 2:
        return False
    numbers = [
        end
        for end, word in zip(value, (FIRST_USE, LAST_USE), strict=True)
        if not (type(end) is str and end == word)
    ]
    return all(map(PERIOD.accepts, numbers)) and numbers == sorted(numbers)


_ON_SITE = Rule(
    _is_time_on_site,
    f"{fields.RANGE.wanted} (or {FIRST_USE!r} for the first, {LAST_USE!r} for the last)",
    {
        "type": "array",
        "prefixItems": [{"anyOf": [PERIOD.schema, {"const": w}]} for w in (FIRST_USE, LAST_USE)],
        "minItems": 2,
        "maxItems": 2,
    },
    period_range,
)
_PLACE_COSTS = fields.amounts_by(
    "location", 'a cost for each location\'s name, such as {"Bay": 30}'
)
_TAGS = "labels for `separations`"
_KIND = fields.one_of("workspace", "depot", "both", "gate")
_RANGES = fields.list_of(fields.RANGE, f"a list of {fields.RANGE.wanted}, such as [[5, 6]]")
_OUTLINE = fields.list_of(
    fields.pair_of(NUMBER, ""), "a list of [x, y] corners, such as [[0, 0], [8, 0], [8, 5]]"
)
_LEVEL = replace(
    NAME,
    schema={"anyOf": [NAME.schema, {"type": "integer"}]},
    convert=lambda level: (
        str(n) if type(n := whole(level)) is int and abs(n) <= LARGEST_COUNT else n
    ),
)
_MOST = optional(fields.whole_number(0, LARGEST_COUNT))
_IMAGE = Rule(
    lambda path: (
        NAME.accepts(path)
        and path.isprintable()
        and path.lower().endswith((".png", ".jpg", ".jpeg", ".svg", ".pdf"))
    ),
    "the path of a .png, .jpg, .jpeg, .svg or .pdf file",
    NAME.schema,
    lambda path: os.fspath(path) if isinstance(path, os.PathLike) else scalar(path),
)


@dataclass(frozen=True, slots=True, init=False)
class Location:
    """A place where activities run (a workspace), where idle units stand (a depot), or both.

    At a gate nothing stands: units only come from it and go to it.
    """

    name: str = declare(NAME, "unique among the locations")
    kind: Literal["workspace", "depot", "both", "gate"] = declare(
        _KIND,
        '`"workspace"` for activities, `"depot"` for idle units, `"both"`, or `"gate"` for neither',
        version=2,
        uses={"both": lambda at: at.kind == "both", "gate": lambda at: at.kind == "gate"},
    )
    x: float | None = declare(optional(NUMBER), "required unless there are `distances`")
    y: float | None = declare(optional(NUMBER), "required unless there are `distances`")
    capacity: float | None = declare(
        optional(AMOUNT),
        "the largest sum of `size` of all that is there: activities, and units in use or idle",
        version=2,
        uses={"capacity": lambda at: at.hosts_work and at.capacity is not None},
    )
    max_activities: int | None = declare(
        optional(COUNT), "the most activities at once; `null` for any number", version=2
    )
    closed: tuple[tuple[int, int], ...] = declare(
        _RANGES, "the `[first, last]` ranges of periods in which nothing may be there"
    )
    limits: Mapping[str, float] = declare(
        fields.LOADS,
        "`{load: amount}`: the largest sum of each load of all that is there",
        version=2,
    )
    rent: float = declare(AMOUNT, "the cost per period of each `size` of 1 idle there", version=2)
    z: float = declare(NUMBER, "its height, a third coordinate in both metrics", version=2)
    width: float | None = declare(
        optional(LENGTH), "along `x`, of a rectangle around `x`, `y`", version=2, pictorial=True
    )
    depth: float | None = declare(
        optional(LENGTH), "along `y`, of that rectangle", version=2, pictorial=True
    )
    outline: tuple[tuple[float, float], ...] | None = declare(
        optional(_OUTLINE),
        "the `[x, y]` corners of a polygon on the site",
        version=2,
        pictorial=True,
    )
    level: str | None = declare(
        optional(_LEVEL), "the floor on which it is drawn", version=2, pictorial=True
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
        limits: Mapping[str, SupportsFloat] | None = None,
        rent: SupportsFloat = 0,
        z: SupportsFloat = 0,
        width: SupportsFloat | None = None,
        depth: SupportsFloat | None = None,
        outline: Iterable[Iterable[SupportsFloat]] | None = None,
        level: str | SupportsIndex | None = None,
    ) -> None:
        fields.fill(Location, locals())

    @property
    def hosts_work(self) -> bool:
        """Whether activities may run here."""
        return self.kind in ("workspace", "both")

    @property
    def stores_idle(self) -> bool:
        """Whether idle units may be sent here."""
        return self.kind in ("depot", "both")


@dataclass(frozen=True, slots=True, init=False)
class Zone:
    """A group of locations with limits on their total, such as a floor slab or a crane's reach."""

    name: str = declare(NAME, "unique among the zones")
    locations: tuple[str, ...] = declare(NAMES, "its locations, which may be in other zones too")
    capacity: float | None = declare(optional(AMOUNT), "the largest sum of `size` in all of them")
    limits: Mapping[str, float] = declare(
        fields.LOADS, "`{load: amount}`: the largest sum of each load in all of them"
    )
    max_activities: int | None = declare(_MOST, "the most activities at once in all of them")
    max_moves: int | None = declare(
        _MOST,
        "the most moves that start or end in the zone, in each block of `per` periods",
        version=2,
    )
    per: int = declare(PERIOD, "the length of those blocks, which count from period 1")

    def __init__(
        self,
        name: str,
        locations: Iterable[str],
        *,
        capacity: SupportsFloat | None = None,
        limits: Mapping[str, SupportsFloat] | None = None,
        max_activities: SupportsIndex | None = None,
        max_moves: SupportsIndex | None = None,
        per: SupportsIndex = 1,
    ) -> None:
        fields.fill(Zone, locals())


@dataclass(frozen=True, slots=True, init=False)
class Drawing:
    """An image of the site, which a report shows behind its map."""

    image: str = declare(_IMAGE, "the path of a PNG, JPEG, SVG or PDF file")
    x: float = declare(NUMBER, "of its bottom left corner on the site")
    y: float = declare(NUMBER, "of its bottom left corner on the site")
    scale: float = declare(LENGTH, "the length on the site of one pixel, SVG unit or PDF point")
    level: str | None = declare(optional(_LEVEL), "the floor that it shows")

    def __init__(
        self,
        image: str | os.PathLike[str],
        *,
        x: SupportsFloat = 0,
        y: SupportsFloat = 0,
        scale: SupportsFloat = 1,
        level: str | SupportsIndex | None = None,
    ) -> None:
        fields.fill(Drawing, locals())


@dataclass(frozen=True, slots=True, init=False)
class Resource:
    """A pool of identical units that activities need, and that take room in between."""

    name: str = declare(NAME, "unique among the resources")
    count: int = declare(COUNT, "the number of identical units")
    size: float = declare(AMOUNT, "the capacity that one unit takes, in use or idle")
    cost_per_distance: float = declare(AMOUNT, "the cost of moving a unit a distance of 1")
    cost_per_move: float = declare(AMOUNT, "added for each move of a unit")
    origin: str | None = declare(optional(NAME), "the location from which its units first move")
    on_site: tuple[int | Literal["first use"], int | Literal["last use"]] | None = declare(
        optional(_ON_SITE),
        "the `[first, last]` periods in which its units have a place",
        version=2,
        uses={
            FIRST_USE: lambda resource: FIRST_USE in (resource.on_site or ()),
            LAST_USE: lambda resource: LAST_USE in (resource.on_site or ()),
        },
    )
    depots: tuple[str, ...] | None = declare(
        optional(NAMES), 'the depots and `"both"` locations where it may stand idle'
    )
    destination: str | None = declare(
        optional(NAME), "the location to which its units move after their time on site", version=2
    )
    loads: Mapping[str, float] = declare(
        fields.LOADS, "`{load: amount}` of one unit, counted against `limits`", version=2
    )
    tags: tuple[str, ...] = declare(NAMES, _TAGS, version=2)

    def __init__(
        self,
        name: str,
        count: SupportsIndex = 1,
        *,
        size: SupportsFloat = 1,
        cost_per_distance: SupportsFloat = 1,
        cost_per_move: SupportsFloat = 0,
        origin: str | None = None,
        on_site: Iterable[SupportsIndex | str] | None = None,
        depots: Iterable[str] | None = None,
        destination: str | None = None,
        loads: Mapping[str, SupportsFloat] | None = None,
        tags: Iterable[str] = (),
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
    loads: Mapping[str, float] = declare(
        fields.LOADS, "`{load: amount}` of the work itself, counted against `limits`", version=2
    )
    tags: tuple[str, ...] = declare(NAMES, _TAGS, version=2)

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
        loads: Mapping[str, SupportsFloat] | None = None,
        tags: Iterable[str] = (),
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


@dataclass(frozen=True, slots=True, init=False)
class Separation:
    """In any period, two things with these tags stand at least `distance` apart.

    An activity and the units that serve it are exempt from each other.
    """

    between: tuple[str, str] = declare(
        fields.pair_of(NAME, 'two tags, such as ["hot work", "flammable"]'),
        "two tags, which may be the same",
    )
    distance: float = declare(AMOUNT, "the least distance between things that have them")

    def __init__(self, between: Iterable[str], distance: SupportsFloat) -> None:
        fields.fill(Separation, locals())


@dataclass(frozen=True, slots=True, init=False)
class Pin:
    """One unit stands at `location` from period `start` to period `end`, in use or idle."""

    unit: str = declare(fields.DERIVED_NAME, "as plans name it: `Crane`, or `Welder#2` in a pool")
    location: str = declare(NAME, "where it stands, in use or idle")
    start: int = declare(PERIOD, "its first period there")
    end: int = declare(PERIOD, "its last period there")

    def __init__(self, unit: str, location: str, start: SupportsIndex, end: SupportsIndex) -> None:
        fields.fill(Pin, locals())
