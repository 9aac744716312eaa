"""Cuts each resource's time into legs: from where a unit is released to where one is needed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from dsap_rs.model import Activity, Instance
from dsap_rs.solve.compile.arrays import Integers, columns
from dsap_rs.solve.past import Past

_NO_UNIT = -1


@dataclass(frozen=True, eq=False)
class UnitLegs:
    """The resources' legs as in `Legs`, but in the instance's periods.

    Within a pool, the unit that has been free the longest serves the next need.

    Attributes:
        first_legs: The unit that makes each of the legs that begin at a fixed place.
        at_work: By activity and resource, the units that it keeps from the frozen past.
    """

    resource: Integers
    source: Integers
    target: Integers
    start: Integers
    stop: Integers
    first_legs: Mapping[int, str]
    at_work: Mapping[tuple[int, int], Sequence[str]]

    def __len__(self) -> int:
        return len(self.start)


def cut_legs(
    instance: Instance, activities: Sequence[Activity], places: Sequence[str], past: Past
) -> UnitLegs:
    """The legs after `past`, with anchors numbered as `Legs` says."""
    anchors: dict[str | None, int] = {name: len(activities) + p for p, name in enumerate(places)}
    anchors[None] = anywhere = len(activities) + len(places)
    numbers = {resource.name: number for number, resource in enumerate(instance.resources)}
    now = past.until + 1
    # Resource, period, anchor and count; a release also has the number of its unit, if known.
    releases, needs = [], []
    at_work = {}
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
                at_work[anchor, number] = past.units_at(instance.resources[number], activity)[:held]

    units: list[str] = []
    busy = {unit for kept in at_work.values() for unit in kept}
    for number, resource in enumerate(instance.resources):
        first, last = instance.presence(resource)
        if last < now:
            continue
        needs.append((number, last + 1, anywhere, resource.count))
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
    )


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
