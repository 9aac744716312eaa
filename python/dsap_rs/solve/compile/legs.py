"""Cuts each resource's time into legs: from where a unit is released to where one is needed."""

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from dsap_rs.model import Activity, Instance, Pin
from dsap_rs.solve.compile.arrays import Integers, columns
from dsap_rs.solve.past import Past

_NO_UNIT = -1


@dataclass(frozen=True, eq=False)
class UnitLegs:
    """The resources' legs as in `Legs`, but in the instance's periods.

    Within a pool, the unit that has been free the longest serves the next need.

    Attributes:
        first_legs: The unit that makes each of the legs that begin at a fixed place.
        at_work: By activity and resource, the units that it keeps from the frozen past, in the
            order in which they leave it.
        partly_kept: The resources of which an activity keeps some units, but not all that it had.
    """

    resource: Integers
    source: Integers
    target: Integers
    start: Integers
    stop: Integers
    first_legs: Mapping[int, str]
    at_work: Mapping[tuple[int, int], Sequence[str]]
    partly_kept: frozenset[int]

    def __len__(self) -> int:
        return len(self.start)


def cut_legs(
    instance: Instance, activities: Sequence[Activity], places: Sequence[str], past: Past
) -> UnitLegs:
    """The legs after `past`, with anchors numbered as `Legs` says."""
    anchors: dict[str | None, int] = {name: len(activities) + p for p, name in enumerate(places)}
    anchors[None] = len(activities) + len(places)
    numbers = {resource.name: number for number, resource in enumerate(instance.resources)}
    now = past.until + 1
    # Resource, period, anchor and count; a release also has the number of its unit, if known.
    releases, needs = [], []
    at_work, partly_kept = {}, set()
    pins = _pins_to_come(instance, now)
    for anchor, activity in enumerate(activities):
        for name, changes in _changes_in_demand(activity):
            number = numbers[name]
            for period, change in changes.items():
                if change > 0 and period >= now:
                    needs.append((number, period, anchor, change))
                elif change < 0 and period > now:
                    releases.append((number, period, anchor, -change, _NO_UNIT))
            if activity.start < now:
                held = sum(c for p, c in changes.items() if p < now or (p == now and c < 0))
                crew = past.units_at(instance.resources[number], activity)
                at_work[anchor, number] = _kept(crew, held, past.workspaces[activity.name], pins)
                if 0 < held < len(crew):
                    partly_kept.add(number)

    units: list[str] = []
    busy = {unit for kept in at_work.values() for unit in kept}
    for number, resource in enumerate(instance.resources):
        first, last = instance.presence(resource)
        if last < max(first, now):
            continue
        needs.append((number, last + 1, anchors[resource.destination], resource.count))
        for unit in resource.units:
            if unit not in busy:
                place = past.last_place(unit) or resource.origin
                releases.append((number, max(first, now), anchors[place], 1, len(units)))
                units.append(unit)

    owner, start, source, count, unit_number = columns(releases, 5)
    leaving = _by_unit(owner, start, count)
    needed, stop, target, count = columns(needs, 4)
    arriving = _by_unit(needed, stop, count)
    named = enumerate(unit_number[leaving].tolist())
    return UnitLegs(
        resource=owner[leaving],
        source=source[leaving],
        target=target[arriving],
        start=start[leaving],
        stop=stop[arriving],
        first_legs={leg: units[number] for leg, number in named if number != _NO_UNIT},
        at_work=at_work,
        partly_kept=frozenset(partly_kept),
    )


def _pins_to_come(instance: Instance, now: int) -> dict[str, list[Pin]]:
    pins: dict[str, list[Pin]] = {}
    for pin in instance.pins:
        if pin.end >= now:
            pins.setdefault(pin.unit, []).append(pin)
    return pins


def _kept(
    crew: Sequence[str], held: int, workspace: str, pins: Mapping[str, Sequence[Pin]]
) -> list[str]:
    """The `held` units that stay at work, in the order in which they will leave.

    Whichever is due elsewhere first leaves first. If that order misses a pin, so does every other.
    """

    def time_to_spare(unit: str) -> tuple[float, int]:
        own = pins.get(unit, ())
        due = min((pin.start for pin in own if pin.location != workspace), default=inf)
        return due, max((pin.end for pin in own if pin.location == workspace), default=0)

    return sorted(sorted(crew, key=time_to_spare, reverse=True)[:held], key=time_to_spare)


def follow_units(legs: UnitLegs, resources: Collection[int]) -> tuple[Integers, dict[str, int]]:
    """For some resources: `Legs.successor`, and the first leg of each unit.

    The unit that has served an activity the longest is the next to leave it.
    """
    successor = np.full(len(legs), -1, dtype=np.int64)
    own = np.flatnonzero(np.isin(legs.resource, list(resources))).tolist()
    leaving: defaultdict[tuple[int, int], deque[int]] = defaultdict(deque)
    first_legs = {legs.first_legs[leg]: leg for leg in own if leg in legs.first_legs}
    for leg in (leg for leg in own if leg not in legs.first_legs):
        leaving[legs.source[leg], legs.resource[leg]].append(leg)
    for crew, units in legs.at_work.items():
        first_legs |= {unit: leaving[crew].popleft() for unit in units if crew in leaving}
    for end in own:
        if queue := leaving.get((legs.target[end], legs.resource[end])):
            successor[end] = queue.popleft()
    return successor, first_legs


def has_choice_of_successor(legs: UnitLegs, resources: Collection[int]) -> bool:
    """Whether an activity releases only some of its units, when they did not all come together."""
    if legs.partly_kept.intersection(resources):
        return True
    own = np.flatnonzero(np.isin(legs.resource, list(resources))).tolist()
    joins: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    leaves: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for crew, units in legs.at_work.items():
        joins[crew] += range(-len(units), 0)  # They have names, so each came by itself.
    for leg in own:
        joins[legs.target[leg], legs.resource[leg]].append(legs.stop[leg])
        if leg not in legs.first_legs:
            leaves[legs.source[leg], legs.resource[leg]].append(legs.start[leg])
    for crew, times in leaves.items():
        for time in set(times):
            held = joins[crew][bisect_left(times, time) : bisect_left(joins[crew], time)]
            if len(set(held)) > 1 and len(held) > times.count(time):
                return True
    return False


def _by_unit(resource: Integers, period: Integers, count: Integers) -> Integers:
    """The indices of some events by resource and period, each once for each of its units."""
    order = np.lexsort((period, resource))
    return np.repeat(order, count[order])


def _changes_in_demand(activity: Activity) -> Iterator[tuple[str, dict[int, int]]]:
    """For each resource, the periods in which the activity takes units (+) or releases them (-).

    Needs that meet cancel out, since a running activity may not trade one unit for another.
    """
    by_resource: defaultdict[str, dict[int, int]] = defaultdict(dict)
    for need in activity.resources:
        changes, (start, end) = by_resource[need.name], activity.span_of(need)
        changes[start] = changes.get(start, 0) + need.count
        changes[end + 1] = changes.get(end + 1, 0) - need.count
    return iter(by_resource.items())
