"""Cuts each resource's time into legs: from where a unit is let go to where one is needed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from dsap_rs.model import Activity, Instance, Need
from dsap_rs.solve.compile.arrays import Integers, table
from dsap_rs.solve.past import Past

_NO_UNIT = -1


@dataclass(frozen=True, eq=False)
class Legs:
    """
    Attributes:
        rows: Resource, from, to, start and stop, in the instance's periods. Within a pool, the
            unit that has been free the longest serves the next need.
        first_legs: The unit that makes each of the legs that begin at a fixed place.
        at_work: By activity and resource, the units that it keeps from the frozen past.
    """

    rows: Integers
    first_legs: Mapping[int, str]
    at_work: Mapping[tuple[int, int], Sequence[str]]


def cut_legs(
    instance: Instance, activities: Sequence[Activity], places: Sequence[str], past: Past
) -> Legs:
    """The legs after `past`, with anchors numbered as `Arrays` says."""
    anchors: dict[str | None, int] = {name: len(activities) + p for p, name in enumerate(places)}
    anchors[None] = anywhere = len(activities) + len(places)
    numbers = {resource.name: number for number, resource in enumerate(instance.resources)}
    now = past.until + 1
    departures, arrivals = [], []
    at_work = {}
    for anchor, activity in enumerate(activities):
        for name, changes in _changes_in_demand(activity):
            number = numbers[name]
            for period, change in changes:
                if period > now or (period == now and change > 0):
                    if change > 0:
                        arrivals += [(number, period, anchor)] * change
                    else:
                        departures += [(number, period, anchor, _NO_UNIT)] * -change
            if activity.start < now:
                held = sum(c for period, c in changes if period < now or (period == now and c < 0))
                at_work[anchor, number] = past.units_at(instance.resources[number], activity)[:held]

    units: list[str] = []
    busy = {unit for kept in at_work.values() for unit in kept}
    for number, resource in enumerate(instance.resources):
        first, last = instance.presence(resource)
        if last < now:
            continue
        arrivals += [(number, last + 1, anywhere)] * resource.count
        for unit in resource.units:
            if unit not in busy:
                place = past.last_place(unit) or resource.origin
                departures.append((number, max(first, now), anchors[place], len(units)))
                units.append(unit)

    leaving, arriving = _in_order(table(departures, 4)), _in_order(table(arrivals, 3))
    rows = np.column_stack([leaving[:, [0, 2]], arriving[:, 2], leaving[:, 1], arriving[:, 1]])
    first_legs = {
        int(leg): units[leaving[leg, 3]] for leg in np.flatnonzero(leaving[:, 3] != _NO_UNIT)
    }
    return Legs(rows, first_legs, at_work)


def _in_order(events: Integers) -> Integers:
    return events[np.lexsort((events[:, 1], events[:, 0]))]


def _changes_in_demand(activity: Activity) -> Iterator[tuple[str, list[tuple[int, int]]]]:
    """For each resource, the periods in which the activity takes units (+) or lets them go (-).

    Needs that meet cancel out, since a running activity may not trade one unit for another.
    """
    needs: defaultdict[str, list[Need]] = defaultdict(list)
    for need in activity.resources:
        needs[need.name].append(need)
    for name, group in needs.items():
        changes: dict[int, int] = {}
        for need in group:
            start, end = activity.span_of(need)
            changes[start] = changes.get(start, 0) + need.count
            changes[end + 1] = changes.get(end + 1, 0) - need.count
        yield name, list(changes.items())
