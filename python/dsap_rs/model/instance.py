"""The problem to solve, and what follows from it as a whole: its version, size and notes."""

import math
import warnings
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, SupportsFloat, SupportsIndex

from dsap_rs import limits
from dsap_rs.errors import InputError, InputWarning
from dsap_rs.model import fields
from dsap_rs.model.consistency import NEVER, instance_problems, time_on_site
from dsap_rs.model.fields import AMOUNT, FLAG, PERIOD, TEXT, declare, list_of, optional, parts
from dsap_rs.model.parts import Activity, Drawing, Flow, Location, Pin, Resource, Separation, Zone
from dsap_rs.model.values import Exact, exact, exact_gap, exact_sum, plain, sequence, set_field
from dsap_rs.model.wording import Speller, listed

# Of each sort. The names after these share one note.
_MOST_NOTES = 20
# It is kept in the instance, so that it goes along to other processes.
_TOLD = "_notes_were_told"

_LABELS = optional(list_of(TEXT, "a list of text labels"))
# Validation judges the entries, so that it can name the one that is wrong.
_MATRIX = optional(
    replace(list_of(list_of(AMOUNT, ""), "a list of rows"), accepts=fields.LIST.accepts)
)
_DRAWINGS = replace(
    parts(Drawing),
    schema={"anyOf": [parts(Drawing).schema["items"], parts(Drawing).schema]},
    convert=lambda given: (given,) if isinstance(given, Drawing) else sequence(given),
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
    zones: tuple[Zone, ...] = declare(parts(Zone), "limits on groups of locations", version=2)
    separations: tuple[Separation, ...] = declare(
        parts(Separation), "distances to keep between things with certain tags", version=2
    )
    pins: tuple[Pin, ...] = declare(parts(Pin), "places that are fixed for units", version=2)
    drawing: tuple[Drawing, ...] = declare(
        _DRAWINGS, "an image of the site, or one for each `level`", version=2, pictorial=True
    )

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
        zones: Iterable[Zone] = (),
        separations: Iterable[Separation] = (),
        pins: Iterable[Pin] = (),
        drawing: Drawing | Iterable[Drawing] = (),
    ) -> None:
        fields.fill(Instance, locals())
        if problems := instance_problems(self, fields.rules_of(Instance)):
            raise InputError(*problems)
        if periods is None:
            set_field(self, "periods", max(activity.end for activity in self.activities))
        if problems := list(_size_problems(self)):
            raise InputError(*problems)

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name!r}: {len(self.locations)} locations, {len(self.resources)} "
            f"resources, {len(self.activities)} activities, {self.periods} periods>"
        )

    @cached_property
    def version(self) -> int:
        """The format version that it needs: 2 if it uses a field of version 2, else 1."""
        return 2 if fields.newer_rules(Instance, [self], pictorial=True) else 1

    def distance(self, source: str, target: str) -> float:
        """The distance that a unit travels from one location to another."""
        row, column = self._position(source), self._position(target)
        if self.distances is not None:
            return self.distances[row][column]
        (x1, y1, z1), (x2, y2, z2) = self._points[row], self._points[column]
        dx, dy = exact_gap(x1, x2), exact_gap(y1, y2)
        dz = 0 if z1 == z2 else exact_gap(z1, z2)
        if self.metric == "euclidean":
            return math.hypot(dx, dy, dz)
        return plain(exact_sum(dx, exact_sum(dy, dz) if dz else dy))

    def clearance(self, a: str, b: str) -> float:
        """The distance that separations use.

        It is the straight line if all locations have coordinates, else the shorter way of travel.
        """
        if not self._has_coordinates:
            return min(self.distance(a, b), self.distance(b, a))
        here, there = self._points[self._position(a)], self._points[self._position(b)]
        return math.hypot(*map(exact_gap, here, there))

    def presence(self, resource: Resource) -> tuple[int, int]:
        """The first and last period in which a resource needs a place; (1, 0) if it never comes."""
        first, last = resource.on_site or (1, self.periods)
        if isinstance(first, int) and isinstance(last, int):
            return first, last
        return time_on_site((first, last), self._times_in_use.get(resource.name))

    def _position(self, name: str) -> int:
        try:
            return self._positions[name]
        except KeyError:
            advice = Speller(self._positions).advice(str(name), "name one of the instance's")
            raise InputError(f"unknown location {name!r}; {advice}") from None

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {location.name: index for index, location in enumerate(self.locations)}

    @cached_property
    def _has_coordinates(self) -> bool:
        return all(at.x is not None and at.y is not None for at in self.locations)

    @cached_property
    def _points(self) -> list[tuple[Exact, Exact, Exact]]:
        """Validation demands coordinates where there is no matrix."""
        return [(exact(at.x or 0), exact(at.y or 0), exact(at.z)) for at in self.locations]

    @cached_property
    def _times_in_use(self) -> dict[str, tuple[int, int]]:
        """The first and last period in which each resource is needed, if it ever is."""
        times: dict[str, tuple[int, int]] = {}
        for activity in self.activities:
            for need in activity.resources:
                start, end = activity.span_of(need)
                first, last = times.get(need.name, (start, end))
                times[need.name] = min(first, start), max(last, end)
        return times


def version2_rules(instance: Instance) -> list[str]:
    """The names of the rules of version 2 that an instance uses. How it is drawn is no rule.

    They are among "both", "gate", "capacity" (other than a depot's), "max_activities", "limits",
    "rent", "z", "first use", "last use", "destination", "loads", "tags", "size" (an activity's),
    "place_costs", "wait_in_place", "flows", "zones", "max_moves", "separations" and "pins".
    """
    return list(fields.newer_rules(Instance, [instance]))


def stated_ranges(instance: Instance) -> Iterator[tuple[int, int]]:
    """The first and last period of everything that begins and ends within the horizon."""
    for location in instance.locations:
        yield from location.closed
    for resource in instance.resources:
        if resource.on_site and (presence := instance.presence(resource)) != NEVER:
            yield presence
    for activity in instance.activities:
        yield activity.start, activity.end
        for need in activity.resources:
            if need.start is not None or need.end is not None:
                yield activity.span_of(need)
    yield from ((pin.start, pin.end) for pin in instance.pins)


def _size_problems(instance: Instance) -> Iterator[str]:
    """The limits that can be judged only once the parts are sound."""
    locations, activities = instance.locations, instance.activities
    units = sum(resource.count for resource in instance.resources)
    intervals = len({p for first, last in stated_ranges(instance) for p in (first, last + 1)}) - 1
    needed = sum(need.count for activity in activities for need in activity.resources)
    yield from limits.product_problems(len(locations), units, len(activities), needed, intervals)
    yield from limits.PLACE_COSTS.problems(sum(len(a.place_costs) for a in activities))
    owners: list[Location | Zone] = [*locations, *instance.zones]
    loads = [load for owner in owners for load in owner.limits]
    tags = {tag for separation in instance.separations for tag in separation.between}
    kinds, rules = len(set(loads)) + len(tags), len(instance.zones) + len(loads)
    yield from limits.KINDS.problems(kinds)
    yield from limits.KIND_AMOUNTS.problems(kinds * (len(activities) + needed))
    yield from limits.RULE_INTERVALS.problems((rules + len(tags) * len(locations)) * intervals)
    yield from limits.SEPARATED_PAIRS.problems(len(instance.separations) * len(locations) ** 2)


def require_instance(instance: object) -> None:
    """Raise InputError if a caller passed something else, such as a path."""
    if not isinstance(instance, Instance):
        raise InputError("instance must be an Instance; dsap_rs.read(path) reads one from a file")


def notes(instance: Instance) -> list[str]:
    """A line for each tag, load, limit, zone, rent and drawing that nothing uses.

    A misspelt safety rule must not pass in silence.
    """
    things: list[Activity | Resource] = [*instance.activities, *instance.resources]
    owners: list[Location | Zone] = [*instance.locations, *instance.zones]
    tags = _holders((thing.name, thing.tags) for thing in things if thing.tags)
    loads = _holders((thing.name, thing.loads) for thing in things if thing.loads)
    ceilings = _holders((owner.name, owner.limits) for owner in owners)
    kept_apart: dict[str, list[str]] = {t: [] for s in instance.separations for t in s.between}
    shown: dict[str, list[str]] = {d.level: [] for d in instance.drawing if d.level is not None}
    levels = {at.level for at in instance.locations if at.level is not None}
    return [
        *_unmatched("no separation names the tag", tags, kept_apart, "add one, or remove the tag"),
        *_unmatched("nothing has the separations' tag", kept_apart, tags, "tag what it is for"),
        *_unmatched("nothing limits the load", loads, ceilings, "add a limit, or remove the load"),
        *_unmatched("nothing has a load for the limit", ceilings, loads, "give the loads"),
        *_unmatched("no location is on the drawing's level", shown, sorted(levels), "give levels"),
        *_zone_notes(instance),
        *_rent_notes(instance),
    ]


def untold_notes(instance: Instance) -> list[str]:
    """The `notes` the first time that they are asked for, and none after that."""
    if vars(instance).get(_TOLD):
        return []
    vars(instance)[_TOLD] = True
    return notes(instance)


def warn_of_notes(instance: Instance, stacklevel: int = 2) -> None:
    """Give the `untold_notes` as one `InputWarning`. `stacklevel` counts from the caller."""
    if lines := untold_notes(instance):
        warnings.warn("\n".join(lines), InputWarning, stacklevel=stacklevel + 1)


def _holders(words_by_holder: Iterable[tuple[str, Iterable[str]]]) -> dict[str, list[str]]:
    holders = defaultdict(list)
    for name, words in words_by_holder:
        for word in dict.fromkeys(words):
            holders[word].append(name)
    return holders


def _unmatched(
    phrase: str, holders: Mapping[str, list[str]], known: Collection[str], otherwise: str
) -> Iterator[str]:
    speller, unknown = Speller(known), [word for word in holders if word not in known]
    for word in unknown[:_MOST_NOTES]:
        whose = f" of {listed(holders[word])}" if holders[word] else ""
        yield f"{phrase} {word!r}{whose}, so it has no effect; {speller.advice(word, otherwise)}"
    if rest := unknown[_MOST_NOTES:]:
        yield f"the same goes for {listed(rest)}"


def _zone_notes(instance: Instance) -> Iterator[str]:
    hosts = {at.name for at in instance.locations if at.hosts_work}
    gates = {at.name for at in instance.locations if at.kind == "gate"}
    for zone in instance.zones:
        title, limits_room = f"the zone {zone.name!r}", zone.capacity is not None or zone.limits
        if not limits_room and zone.max_activities is None and zone.max_moves is None:
            yield f"{title} limits nothing; give it capacity, limits, max_activities or max_moves"
        elif zone.max_moves is None and zone.per != 1:
            yield f"{title} has no max_moves, so its per has no effect; give max_moves"
        if limits_room and gates.issuperset(zone.locations):
            yield f"{title} has only gates, so it holds nothing to limit; check its locations"
        if zone.max_activities is not None and hosts.isdisjoint(zone.locations):
            yield f"{title} has no workspace for its max_activities to limit; check its locations"


def _rent_notes(instance: Instance) -> Iterator[str]:
    never_idle = [at.name for at in instance.locations if at.rent and not at.stores_idle]
    if never_idle and not instance.wait_in_place:
        yield (
            f"nothing can be idle in {listed(never_idle)}, so the rent there is never paid; make "
            "the kind 'both', or charge the work with place_costs"
        )
