"""Every rule about what places may hold, as limits, conflicts and limits on moves.

A `Measure` says what each activity and unit counts for, and a `Limit` caps its total in some
places. A new rule of this kind is a function here, named in `_LIMIT_RULES`; the searches, the
bounds and the exact model then serve it.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dsap_rs._native import MAX_SIZE
from dsap_rs.model import Activity, Instance, Location, Move, Resource, Separation, Zone
from dsap_rs.solve.compile.arrays import (
    Conflicts,
    Demands,
    Integers,
    Limits,
    MoveLimits,
    columns,
    integers,
)
from dsap_rs.solve.compile.scaling import Amounts, clearance_matrix
from dsap_rs.solve.compile.timeline import Timeline

# That of the checker, for distances that are worked out in floating point.
_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Measure:
    """Something that is counted where it stands.

    Attributes:
        of_activity, of_unit: The amounts, in the user's units.
        idle_only: Whether a unit counts for nothing while it is in use.
        at_start_only: Whether an activity counts only in its first period.
    """

    of_activity: Callable[[Activity], float]
    of_unit: Callable[[Resource], float]
    idle_only: bool = False
    at_start_only: bool = False


@dataclass(frozen=True)
class Limit:
    """At most `ceiling` of a measure in some locations together.

    Attributes:
        owner, rule: The location or zone that sets it, and the name of its field that does.
        periods: The (first, last) ranges in which it holds; None is always.
        load: Its key in that field, if the field is `limits`.
    """

    owner: Location | Zone
    rule: str
    measure: Measure
    ceiling: float
    periods: tuple[tuple[int, int], ...] | None = None
    load: str | None = None

    @property
    def locations(self) -> tuple[str, ...]:
        """The names of those whose amounts are added up."""
        return self.owner.locations if isinstance(self.owner, Zone) else (self.owner.name,)


class Conflict(NamedTuple):
    """Some of `measure` may not be in `location` while some of the other is in the other.

    Attributes:
        separation: The one that forbids it. None is for waiting in place.
    """

    measure: Measure
    location: str
    other_measure: Measure
    other_location: str
    separation: Separation | None = None


@dataclass(frozen=True)
class _Load:
    name: str

    def __call__(self, thing: Activity | Resource) -> float:
        return thing.loads.get(self.name, 0)


@dataclass(frozen=True)
class _Tag:
    name: str

    def __call__(self, thing: Activity | Resource) -> float:
        return int(self.name in thing.tags)


def _one(_: object) -> int:
    return 1


def _zero(_: object) -> int:
    return 0


def _size(thing: Activity | Resource) -> float:
    return thing.size


# No lambdas, since these are sent to child processes.
SIZE = Measure(_size, _size)
RUNNING = Measure(_one, _zero)
STARTING = Measure(_one, _zero, at_start_only=True)
IDLE = Measure(_zero, _one, idle_only=True)


def _groups(instance: Instance) -> Iterable[Location | Zone]:
    return *instance.locations, *instance.zones


def _capacities(instance: Instance) -> Iterator[Limit]:
    for group in _groups(instance):
        if group.capacity is not None:
            yield Limit(group, "capacity", SIZE, group.capacity)


def _max_activities(instance: Instance) -> Iterator[Limit]:
    """A location's limit of 1 is in `Arrays.exclusive`, since the search never breaks that."""
    for group in _groups(instance):
        is_limit = isinstance(group, Zone) or (group.hosts_work and group.max_activities != 1)
        if is_limit and group.max_activities is not None:
            yield Limit(group, "max_activities", RUNNING, group.max_activities)


def _loads(instance: Instance) -> Iterator[Limit]:
    for group in _groups(instance):
        for name, most in group.limits.items():
            yield Limit(group, "limits", Measure(_Load(name), _Load(name)), most, load=name)


def _closures(instance: Instance) -> Iterator[Limit]:
    """For idle units. An activity's domain leaves out the places that close while it runs."""
    for at in instance.locations:
        if at.closed and (at.stores_idle or instance.wait_in_place):
            yield Limit(at, "closed", IDLE, 0, at.closed)


def _waiting(instance: Instance) -> Iterator[Conflict]:
    for at in instance.locations if instance.wait_in_place else ():
        if at.kind == "workspace":
            yield Conflict(IDLE, at.name, STARTING, at.name)


def _separations(instance: Instance) -> Iterator[Conflict]:
    if not instance.separations:
        return
    names, clearance = [at.name for at in instance.locations], clearance_matrix(instance)
    for separation in instance.separations:
        one, other = (Measure(_Tag(tag), _Tag(tag)) for tag in separation.between)
        for a, b in np.argwhere(clearance < separation.distance - _TOLERANCE).tolist():
            if one != other or a <= b:
                yield Conflict(one, names[a], other, names[b], separation)


_LIMIT_RULES = (_capacities, _max_activities, _loads, _closures)
_CONFLICT_RULES = (_waiting, _separations)


def move_limits(
    zones: Sequence[Zone], places: Sequence[str], timeline: Timeline, made: Sequence[Move]
) -> MoveLimits:
    """The limits of zones with `max_moves`, less what the moves already `made` have used."""
    inside = np.zeros((len(zones), len(places)), dtype=bool)
    blocks, ceilings = np.zeros((2, len(zones), len(timeline) + 1), dtype=np.int64)
    for row, zone in enumerate(zones):
        names = set(zone.locations)
        inside[row] = [name in names for name in places]
        of_periods = (integers(timeline.starts) - 1) // zone.per
        numbers, blocks[row] = np.unique(of_periods, return_inverse=True)
        ceilings[row] = min(zone.max_moves or 0, MAX_SIZE)
        for move in (move for move in made if {move.source, move.target} & names):
            ceilings[row, 0] -= (move.period - 1) // zone.per == numbers[0]
    return MoveLimits(inside, blocks, ceilings)


class Occupancy:
    """An instance's limits and conflicts as tables, with what each stay adds to them.

    Attributes:
        stated, stated_conflicts: Each row of `limits` and of `conflicts` in the user's terms.
        measures: In the order of the tables.
        is_exact: Whether no amount had to be rounded up.
        idle_amounts, demands, limits, conflicts: As in `Arrays`.
    """

    def __init__(
        self,
        instance: Instance,
        locations: Sequence[Location],
        activities: Sequence[Activity],
        timeline: Timeline,
    ) -> None:
        """`locations` and `activities` are in the order of the arrays."""
        self._instance, self._activities, self._timeline = instance, activities, timeline
        self._places = {at.name: place for place, at in enumerate(locations)}
        self.stated = [limit for rule in _LIMIT_RULES for limit in rule(instance)]
        self.stated_conflicts = conflicts = [c for rule in _CONFLICT_RULES for c in rule(instance)]
        counted = [(limit.measure, name) for limit in self.stated for name in limit.locations]
        counted += [(each.measure, each.location) for each in conflicts]
        counted += [(each.other_measure, each.other_location) for each in conflicts]
        self.measures = list(dict.fromkeys(measure for measure, _ in counted))
        self._at_work = {m for m, name in counted if locations[self._places[name]].hosts_work}
        self._amounts = [self._scaled(measure) for measure in self.measures]
        self.is_exact = all(amounts.is_exact for amounts in self._amounts)
        self.idle_amounts = self._by_measure(
            [amounts.of_units for amounts in self._amounts], len(instance.resources)
        )
        self.demands = self._demands()
        self.limits = self._limits()
        number, place = {m: index for index, m in enumerate(self.measures)}, self._places
        rows = [(number[m], place[a], number[other], place[b]) for m, a, other, b, _ in conflicts]
        self.conflicts = Conflicts(*columns(rows, 4))

    def _scaled(self, measure: Measure) -> Amounts:
        units = [(measure.of_unit(r), r.count) for r in self._instance.resources]
        counts = measure in self._at_work
        return Amounts(units, [measure.of_activity(a) for a in self._activities if counts])

    def _limits(self) -> Limits:
        measures = integers([self.measures.index(limit.measure) for limit in self.stated])
        places = np.zeros((len(self.stated), len(self._places)), dtype=bool)
        ceilings = np.zeros((len(self.stated), len(self._timeline)), dtype=np.int64)
        for row, limit in enumerate(self.stated):
            amounts, index = self._amounts[measures[row]], self._timeline.index
            places[row, [self._places[name] for name in limit.locations]] = True
            ceilings[row] = amounts.total
            for first, last in limit.periods or [(1, self._instance.periods)]:
                ceilings[row, index(first) : index(last + 1)] = amounts.ceiling(limit.ceiling)
        return Limits(measures, places, ceilings)

    def _demands(self) -> Demands:
        """For each activity, a row for each run of periods in which its amounts stay the same."""
        if not self._at_work:
            none = integers([])
            return Demands(none, none, none, self._by_measure([], 0))
        at_work = np.array([measure in self._at_work for measure in self.measures])
        at_start = np.array([measure.at_start_only for measure in self.measures])
        in_use = self.idle_amounts * (at_work & [not m.idle_only for m in self.measures])
        own = self._by_measure([a.of_activities for a in self._amounts], len(self._activities))
        numbers = {resource.name: row for row, resource in enumerate(self._instance.resources)}
        spans: list[tuple[int, int, int]] = []
        amounts: list[Integers] = []
        for number, activity in enumerate(self._activities):
            parts = [(activity.start, activity.end, own[number] * ~at_start)]
            for need in activity.resources:
                parts.append((*activity.span_of(need), in_use[numbers[need.name]] * need.count))
            if STARTING in self._at_work:
                parts.append((activity.start, activity.start, own[number] * at_start))
            for begin, until in pairwise(sorted({p for a, b, _ in parts for p in (a, b + 1)})):
                spans.append((number, begin, until))
                amounts.append(np.sum([part for a, b, part in parts if a <= begin <= b], axis=0))
        owner, start, stop = columns(spans, 3)
        start, stop = self._timeline.indices(start), self._timeline.indices(stop)
        table = integers(amounts).reshape(-1, len(self.measures))
        kept = (start < stop) & table.any(axis=1)
        return Demands(owner[kept], start[kept], stop[kept], table[kept])

    def _by_measure(self, amounts: Sequence[Integers], rows: int) -> Integers:
        """A table with a column for each measure. An empty column stands for zeros."""
        table = np.zeros((rows, len(self.measures)), dtype=np.int64)
        for measure, column in enumerate(amounts):
            table[: len(column), measure] = column
        return table
