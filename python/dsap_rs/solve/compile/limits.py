"""Every rule about how much a place may hold, as limits and conflicts.

A `Measure` says what each activity and unit counts for, and a `Limit` caps its total in some
places. A new rule of this kind is a function here, named in `_LIMIT_RULES`; the searches, the
bounds and the exact model then serve it.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from dsap_rs.model import Activity, Instance, Location, Resource
from dsap_rs.solve.compile.arrays import Conflicts, Demands, Integers, Limits, columns, integers
from dsap_rs.solve.compile.scaling import Amounts
from dsap_rs.solve.compile.timeline import Timeline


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
        rule: The instance's field that sets it.
        periods: The (first, last) ranges in which it holds; None is always.
    """

    rule: str
    measure: Measure
    locations: tuple[str, ...]
    ceiling: float
    periods: tuple[tuple[int, int], ...] | None = None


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


def _capacities(instance: Instance) -> Iterator[Limit]:
    for at in instance.locations:
        if at.capacity is not None:
            yield Limit("capacity", SIZE, (at.name,), at.capacity)


def _max_activities(instance: Instance) -> Iterator[Limit]:
    """A limit of 1 is in `Arrays.exclusive`, since the search never lets that be broken."""
    for at in instance.locations:
        if at.hosts_work and at.max_activities is not None and at.max_activities > 1:
            yield Limit("max_activities", RUNNING, (at.name,), at.max_activities)


def _closures(instance: Instance) -> Iterator[Limit]:
    """For idle units. An activity's domain leaves out the places that close while it runs."""
    for at in instance.locations:
        if at.closed and (at.stores_idle or instance.wait_in_place):
            yield Limit("closed", IDLE, (at.name,), 0, at.closed)


_LIMIT_RULES = (_capacities, _max_activities, _closures)


def _conflicts(instance: Instance) -> Iterator[tuple[Measure, str, Measure, str]]:
    """What may not be in one location while something else is in another, or the same."""
    if instance.wait_in_place:
        for at in instance.locations:
            if not at.stores_idle:
                yield IDLE, at.name, STARTING, at.name


class Occupancy:
    """An instance's limits and conflicts as tables, with what each stay adds to them.

    Attributes:
        stated: Each row of `limits` in the user's terms.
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
        conflicts = list(_conflicts(instance))
        counted = [(limit.measure, name) for limit in self.stated for name in limit.locations]
        counted += [side for conflict in conflicts for side in (conflict[:2], conflict[2:])]
        self.measures = list(dict.fromkeys(measure for measure, _ in counted))
        self._at_work = {m for m, name in counted if locations[self._places[name]].hosts_work}
        self._amounts = [self._scaled(measure) for measure in self.measures]
        self.is_exact = all(amounts.is_exact for amounts in self._amounts)
        self.idle_amounts = self._by_measure(
            [amounts.of_units for amounts in self._amounts], len(instance.resources)
        )
        self.demands = self._demands()
        self.limits = self._limits()
        number, place = self.measures.index, self._places
        rows = [(number(m), place[a], number(other), place[b]) for m, a, other, b in conflicts]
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
        """For each activity: a row for its periods, its first one, and each part-time need."""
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
            by_span = {(activity.start, activity.end): own[number] * ~at_start}
            for need in activity.resources:
                span = activity.span_of(need)
                by_span[span] = by_span.get(span, 0) + in_use[numbers[need.name]] * need.count
            first = activity.start, activity.start
            by_span[first] = by_span.get(first, 0) + own[number] * at_start
            spans += [(number, start, end + 1) for start, end in by_span]
            amounts += by_span.values()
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
