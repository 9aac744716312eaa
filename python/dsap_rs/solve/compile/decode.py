"""From a search's layout to a plan in the instance's names and periods."""

from collections import OrderedDict, defaultdict
from collections.abc import Mapping
from typing import cast

from dsap_rs._native import Layout
from dsap_rs.model import Plan, Stay, travel_cost
from dsap_rs.solve.compile.compiled import Compiled


def to_plan(compiled: Compiled, layout: Layout, units: Mapping[int, str] | None = None) -> Plan:
    """The plan of a whole layout. Where a leg could take any of several units, `units` picks."""
    instance, past, starts = compiled.instance, compiled.past, compiled.timeline.starts
    names = list(compiled.places)
    workspaces = [names[place] for place in cast("list[int]", layout.workspaces)]
    routes = defaultdict(list)
    for leg, depot, start, _ in layout.stays:
        routes[leg].append((starts[start], names[depot]))

    # Each unit's arrivals, as (period, location); a stay lasts until the next.
    arrivals = {
        unit: [(stay.start, stay.location) for stay in past.stays.get(unit, ())]
        for resource in instance.resources
        for unit in resource.units
    }
    # By activity and resource, the units that have come or will, and when.
    # A plain dict would take quadratic time to give up its keys from the front.
    crews: defaultdict[tuple[int, int], dict[str, int]] = defaultdict(OrderedDict)
    for key, kept in compiled.legs.at_work.items():
        crews[key] = OrderedDict.fromkeys(kept, past.until)
    sole_units = [r.name if r.count == 1 else None for r in instance.resources]
    rows = compiled.legs.rows
    legs = zip(
        *rows[:, [0, 1, 3]].T.tolist(), *rows[layout.ends][:, [2, 4]].T.tolist(), strict=True
    )
    for leg, (resource, source, start, target, stop) in enumerate(legs):
        unit = sole_units[resource] or compiled.legs.first_legs.get(leg)
        if unit is None:
            unit = _release(crews[source, resource], start, units.get(leg) if units else None)
        arrivals[unit] += routes.get(leg, ())
        if target < len(workspaces):
            arrivals[unit].append((stop, workspaces[target]))
            if not sole_units[resource]:
                crews[target, resource][unit] = stop

    stays = {
        unit: _stays(arrivals[unit], instance.presence(resource)[1])
        for resource in instance.resources
        for unit in resource.units
    }
    placed = {a.name: place for a, place in zip(compiled.activities, workspaces, strict=True)}
    placed.update(past.workspaces)
    activities = {activity.name: placed[activity.name] for activity in instance.activities}
    return Plan(activities, stays, travel_cost(instance, stays), instance=instance.name)


def _release(crew: dict[str, int], period: int, preferred: str | None) -> str:
    """Take from `crew` a unit that is there before `period`."""
    if preferred is None or crew.get(preferred, period) >= period:
        preferred = next(unit for unit, since in crew.items() if since < period)
    del crew[preferred]
    return preferred


def _stays(arrivals: list[tuple[int, str]], last: int) -> list[Stay]:
    stays = []
    since, here = arrivals[0]
    for period, place in arrivals:
        if place != here:
            stays.append(Stay(here, since, period - 1))
            since, here = period, place
    stays.append(Stay(here, since, last))
    return stays
