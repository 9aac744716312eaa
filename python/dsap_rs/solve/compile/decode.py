"""From a search's solution back to the instance's names, periods and units of cost."""

from collections import OrderedDict, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, cast

import numpy as np

from dsap_rs._native import Solution
from dsap_rs.model import Instance, Plan, Stay, plan_cost
from dsap_rs.solve.compile.arrays import columns, integers
from dsap_rs.solve.compile.compiled import Compiled


class _Arrival(NamedTuple):
    """The start of a stay, which lasts until the unit's next arrival."""

    start: int
    location: str
    activity: str | None


def to_plan(compiled: Compiled, solution: Solution, units: Mapping[int, str] | None = None) -> Plan:
    """The plan of a whole solution. Pools have been searched by counts, and get their names here.

    Args:
        units: By leg, the unit to send if it could take any of several.
    """
    instance, past, legs = compiled.instance, compiled.past, compiled.legs
    names, starts = list(compiled.places), compiled.timeline.starts
    workspaces = [names[place] for place in cast("list[int]", solution.workspaces)]
    routes = defaultdict(list)
    for stay in solution.stays:
        routes[stay.leg].append(_Arrival(starts[stay.start], names[stay.place], None))

    arrivals: dict[str, list[_Arrival | Stay]] = {
        unit: list(past.stays.get(unit, ())) for r in instance.resources for unit in r.units
    }
    # By activity and resource, the units that have come or will, and when.
    # A plain dict would take quadratic time to give up its keys from the front.
    crews: defaultdict[tuple[int, int], dict[str, int]] = defaultdict(OrderedDict)
    for key, kept in legs.at_work.items():
        crews[key] = OrderedDict.fromkeys(kept, past.until)
    sole_units = [r.name if r.count == 1 else None for r in instance.resources]
    ends = solution.ends[: len(legs)]
    units = {**(units or {}), **_pinned_pools(compiled, ends)}
    routed = legs.resource, legs.source, legs.start, legs.target[ends], legs.stop[ends]
    rows = zip(*(column.tolist() for column in routed), strict=True)
    for leg, (resource, source, start, target, stop) in enumerate(rows):
        unit = sole_units[resource] or legs.first_legs.get(leg)
        if unit is None:
            unit = _release(crews[source, resource], start, units.get(leg))
        arrivals[unit] += routes.get(leg, ())
        if target < len(workspaces):
            activity = compiled.activities[target].name
            arrivals[unit].append(_Arrival(stop, workspaces[target], activity))
            if not sole_units[resource]:
                crews[target, resource][unit] = stop

    placed = {a.name: place for a, place in zip(compiled.activities, workspaces, strict=True)}
    return priced_plan(instance, {**placed, **past.workspaces}, arrivals)


def priced_plan(
    instance: Instance, placed: Mapping[str, str], arrivals: Mapping[str, Sequence[_Arrival | Stay]]
) -> Plan:
    """A plan of the instance's own version, from arrivals that name their activities."""
    version = instance.version
    stays = {
        unit: _stays(arrivals.get(unit, ()), instance.presence(resource)[1], version)
        for resource in instance.resources
        for unit in resource.units
    }
    activities = {activity.name: placed[activity.name] for activity in instance.activities}
    cost = plan_cost(instance, activities, stays)
    return Plan(activities, stays, cost, instance=instance.name, version=version)


def unrounded_cost(compiled: Compiled, solution: Solution) -> float:
    """A whole solution's cost in the user's units, without the work of making its plan."""
    arrays, prices = compiled.arrays, compiled.user_prices
    workspaces, every_leg = integers(solution.workspaces), np.arange(len(arrays.legs))
    anchors = np.append(workspaces, np.arange(arrays.anywhere + 1))
    stays = [(stay.leg, stay.place, stay.start, stay.stop) for stay in solution.stays]
    idle_legs, idle_places, *spans = columns(stays, 4)
    sources, targets = anchors[arrays.legs.source], anchors[arrays.legs.target[solution.ends]]
    legs = np.concatenate([every_leg, idle_legs, every_leg])
    order = np.argsort(legs, kind="stable")
    legs, places = legs[order], np.concatenate([sources, idle_places, targets])[order]
    moves = prices.move(arrays.legs.resource[legs[1:]], places[:-1], places[1:])
    of_places = prices.places[arrays.activities.place_costs, workspaces].sum()
    rent = prices.idle(arrays.legs.resource[idle_legs], idle_places, *spans).sum()
    return float(moves[legs[:-1] == legs[1:]].sum() + of_places + rent + compiled.past_cost)


def _pinned_pools(compiled: Compiled, ends: Sequence[int]) -> dict[int, str]:
    """The unit on each leg of the resources with pins, which the search has followed by name."""
    units = {}
    for unit, leg in compiled.first_legs.items():
        while leg >= 0:
            units[leg] = unit
            leg = int(compiled.arrays.legs.successor[ends[leg]])
    return units


def _release(crew: dict[str, int], period: int, preferred: str | None) -> str:
    """Take from `crew` a unit that is there before `period`."""
    if preferred is None or crew.get(preferred, period) >= period:
        preferred = next(unit for unit, since in crew.items() if since < period)
    del crew[preferred]
    return preferred


def _stays(arrivals: Iterable[_Arrival | Stay], last: int, version: int) -> list[Stay]:
    """Stays up to period `last`, joined where nothing changes. Version 1 names no activities."""
    stays = []
    since, here, serving = 0, "", None
    for arrival in arrivals:
        activity = arrival.activity if version > 1 else None
        if arrival.location != here or activity != serving:
            if here:
                stays.append(Stay(here, since, arrival.start - 1, activity=serving))
            since, here, serving = arrival.start, arrival.location, activity
    return [*stays, Stay(here, since, last, activity=serving)] if here else []
