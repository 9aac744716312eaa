"""Infeasibility that a count shows. Every run comes through here, so it works on whole arrays."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from dsap_rs.errors import InfeasibleError
from dsap_rs.model import Location
from dsap_rs.model.wording import counted, listed
from dsap_rs.solve.compile.arrays import Floats, totals_by_period
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.feasibility.explanation import bullets, closures, number, real_range, total, when


def refuse_overcrowding(compiled: Compiled) -> None:
    """Raise InfeasibleError if a count of activities or of idle resources rules out any plan."""
    if lines := _too_many_activities(compiled) or _too_much_idle(compiled):
        raise InfeasibleError("\n".join(lines))


def _too_many_activities(compiled: Compiled) -> list[str] | None:
    table, workspaces = compiled.arrays.activities, compiled.workspaces
    room = _open_room(compiled, workspaces, [at.max_activities for at in workspaces])
    excess = totals_by_period(table.start, table.stop, 1, len(room)) - room
    if excess.max(initial=0) <= 0:
        return None
    period = int(excess.argmax())
    periods = real_range(compiled, period, period + 1)
    running = np.flatnonzero((table.start <= period) & (period < table.stop))
    closed = [at.name for at in workspaces if closures(at, *periods)]
    most, lacking = int(room[period]), int(excess[period])
    supply = f"{counted(most, 'workspace is', 'workspaces are')} open"
    remedy = counted(lacking, "more workspace", "more workspaces")
    if most != len(workspaces) - len(closed):
        supply = f"the max_activities of the open workspaces add up to {most}"
        remedy = f"room for {lacking} more"
    return [
        f"in {when(compiled.instance, *periods)}, "
        f"{counted(len(running), 'activity runs', 'activities run')} but {supply}:",
        f"- running: {listed([compiled.activities[index].name for index in running])}",
        *([f"- closed: {listed(closed)}"] if closed else []),
        f"a plan needs {remedy} then, or as many activities moved to other periods",
    ]


def _too_much_idle(compiled: Compiled) -> list[str] | None:
    """Floats only point to a period; the user's own numbers then decide."""
    instance, legs = compiled.instance, compiled.arrays.legs
    waits = instance.wait_in_place
    places = [at for at in compiled.locations if at.stores_idle or (waits and at.hosts_work)]
    rooms = _open_room(compiled, places, [at.capacity for at in places])
    sizes = np.array([r.size for r in instance.resources] + [0.0] * len(compiled.flows))
    arrive, leave = (
        np.bincount(ends, sizes[legs.resource], len(rooms) + 1) for ends in (legs.start, legs.stop)
    )
    excess = (arrive - leave).cumsum()[:-1] - rooms
    if excess.max(initial=0) <= 0:
        return None
    period = int(excess.argmax())
    periods = real_range(compiled, period, period + 1)
    owners = legs.resource[(legs.start <= period) & (period < legs.stop)].tolist()
    units = Counter(instance.resources[owner] for owner in owners)
    idle = sorted(units.items(), key=lambda item: -item[0].size * item[1])
    closed = [at.name for at in places if closures(at, *periods)]
    needed = total((resource.size, count) for resource, count in idle)
    room = total((at.capacity or 0, 1) for at in places if at.name not in closed)
    if needed <= room:
        return None
    kind = "locations" if any(at.hosts_work for at in places) else "depots"
    return [
        f"in {when(instance, *periods)}, idle resources "
        f"need room for {needed} but the open {kind} hold {room}:",
        *bullets([f"{r.name!r}: {count} idle, of size {number(r.size)}" for r, count in idle]),
        *([f"- closed: {listed(closed)}"] if closed else []),
        f"a plan needs at least {total([(needed, 1), (room, -1)])} more room then, or as much "
        "less idle",
    ]


def _open_room(
    compiled: Compiled, locations: Sequence[Location], limits: Sequence[float | None]
) -> Floats:
    """By period, the sum of the `limits` of the open `locations`. None is no limit."""
    timeline = compiled.timeline
    room = np.zeros(len(timeline))
    for location, limit in zip(locations, limits, strict=True):
        own = np.full(len(timeline), math.inf if limit is None else float(limit))
        for first, last in location.closed:
            own[timeline.index(first) : timeline.index(last + 1)] = 0
        room += own
    return room
