"""A conflict in a planner's words."""

from collections import Counter
from itertools import groupby

import numpy as np

from dsap_rs.model import Location
from dsap_rs.model.wording import listed
from dsap_rs.solve.compile.arrays import totals_by_period
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.feasibility import wording
from dsap_rs.solve.feasibility.packing import UNPINNED, Kind, Packing
from dsap_rs.solve.feasibility.sweep import Conflict
from dsap_rs.solve.feasibility.wording import bullets, real_range, when

_SPELLS_SHOWN = 4


def explain(compiled: Compiled, kind: Kind, packing: Packing, conflict: Conflict) -> list[str]:
    """A heading, and a line for each activity, resource and location that is involved."""
    if kind == "workspace":
        return _workspace_lines(compiled, conflict)
    return _depot_lines(compiled, packing, conflict)


def closed_workspaces(compiled: Compiled, conflict: Conflict) -> dict[Location, set[wording.Range]]:
    """The closures that keep the conflict's activities out of workspaces that they may use."""
    found: dict[Location, set[wording.Range]] = {}
    for activity in (compiled.activities[group] for group in conflict.groups):
        for workspace in wording.workspaces_of(compiled, activity):
            if closures := wording.closures(workspace, activity.start, activity.end):
                found.setdefault(workspace, set()).update(closures)
    return found


def usable_depots(packing: Packing, conflict: Conflict) -> list[int]:
    """Those that any of the conflict's resources may use."""
    return np.flatnonzero(packing.allowed[conflict.groups].any(axis=0)).tolist()


def _workspace_lines(compiled: Compiled, conflict: Conflict) -> list[str]:
    instance = compiled.instance
    activities = [compiled.activities[group] for group in conflict.groups]
    periods = when(instance, *real_range(compiled, conflict.start, conflict.stop))
    heading = f"in {periods}, these {len(activities)} activities cannot all have a workspace:"
    if len(activities) == 1:
        heading = f"no workspace is open to {activities[0].name!r} for as long as it runs:"
    closed = [
        f"{workspace.name!r} {wording.closed_in(instance, sorted(closures))}"
        for workspace, closures in closed_workspaces(compiled, conflict).items()
    ]
    lines = [wording.activity_line(compiled, activity) for activity in activities]
    return [heading, *bullets(lines), *bullets(closed)]


def _depot_lines(compiled: Compiled, packing: Packing, conflict: Conflict) -> list[str]:
    instance = compiled.instance
    first, last = real_range(compiled, conflict.start, conflict.stop)
    subject = f"these {len(conflict.groups)} resources cannot all be stored while they are idle"
    if len(conflict.groups) == 1:
        subject = f"{instance.resources[conflict.groups[0]].name!r} cannot be stored while idle"
    # With idle_moves, a conflict never spans more than one of the timeline's periods.
    rule = " without changing depot" if conflict.stop - conflict.start > 1 else ""
    window = packing.window(conflict.start, conflict.stop)
    resources = [_resource_line(compiled, window, conflict.start, g) for g in conflict.groups]
    depots = [
        wording.depot_line(instance, compiled.depots[depot], first, last)
        for depot in usable_depots(packing, conflict)
    ]
    heading = f"in {when(instance, first, last)}, {subject}{rule}:"
    return [heading, *bullets(resources), *bullets(depots)]


def _resource_line(compiled: Compiled, window: Packing, offset: int, group: int) -> str:
    instance, resource = compiled.instance, compiled.instance.resources[group]
    legs = window.legs[window.legs[:, 0] == group]
    pool = resource.count > 1
    spells, stop = [], offset
    for units, run in groupby(totals_by_period(legs[:, 1], legs[:, 2], 1, window.periods).tolist()):
        start, stop = stop, stop + len(list(run))
        if units:
            periods = when(instance, *real_range(compiled, start, stop))
            spells.append(f"{units} idle in {periods}" if pool else f"idle in {periods}")
    if len(spells) > _SPELLS_SHOWN:
        spells[_SPELLS_SHOWN:] = ["and later"]
    facts = [f"size {wording.total([(resource.size, 1)])}{' each' if pool else ''}", *spells]
    pins = Counter(compiled.depots[pin].name for pin in legs[:, 3].tolist() if pin != UNPINNED)
    facts += [f"{f'{n} ' if pool else ''}frozen in {depot!r}" for depot, n in pins.items()]
    if resource.depots is not None:
        facts.append(f"may use only {listed(resource.depots)}")
    return f"{resource.name!r}: {', '.join(facts)}"
