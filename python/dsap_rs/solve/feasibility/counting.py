"""Infeasibility that a count shows. Every run comes through here, so it works on whole arrays.

The scaled sizes may be rounded, so they only point to a period. The user's numbers decide.
"""

from collections import Counter

import numpy as np

from dsap_rs.errors import InfeasibleError
from dsap_rs.model.wording import counted, listed
from dsap_rs.solve.compile.arrays import totals_by_period
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.feasibility.wording import bullets, closures, real_range, total, when


def refuse_overcrowding(compiled: Compiled) -> None:
    """Raise InfeasibleError if a count of activities or of idle resources rules out any plan."""
    if lines := _too_many_activities(compiled) or _too_much_idle(compiled):
        raise InfeasibleError("\n".join(lines))


def _too_many_activities(compiled: Compiled) -> list[str] | None:
    timeline, (starts, stops, _) = compiled.timeline, compiled.arrays.activities.T
    excess = totals_by_period(starts, stops, 1, len(timeline)) - len(compiled.workspaces)
    for workspace in compiled.workspaces:
        shut = np.zeros(len(timeline), dtype=bool)
        for first, last in workspace.closed:
            shut[timeline.index(first) : timeline.index(last + 1)] = True
        excess += shut
    if excess.max(initial=0) <= 0:
        return None
    period = int(excess.argmax())
    periods = real_range(compiled, period, period + 1)
    running = np.flatnonzero((starts <= period) & (period < stops))
    closed = [at.name for at in compiled.workspaces if closures(at, *periods)]
    still_open = len(compiled.workspaces) - len(closed)
    return [
        f"in {when(compiled.instance, *periods)}, "
        f"{counted(len(running), 'activity runs', 'activities run')} but "
        f"{counted(still_open, 'workspace is', 'workspaces are')} open:",
        f"- running: {listed([compiled.activities[index].name for index in running])}",
        *([f"- closed: {listed(closed)}"] if closed else []),
        f"a plan needs {counted(int(excess[period]), 'more workspace', 'more workspaces')} "
        "then, or as many activities moved to other periods",
    ]


def _too_much_idle(compiled: Compiled) -> list[str] | None:
    arrays, resources = compiled.arrays, compiled.instance.resources
    owners, starts, stops = arrays.legs[:, [0, 3, 4]].T
    loads = totals_by_period(starts, stops, compiled.sizes.sizes[owners], len(compiled.timeline))
    excess = loads - arrays.capacity.sum(axis=0)
    if excess.max(initial=0) <= 0:
        return None
    period = int(excess.argmax())
    periods = real_range(compiled, period, period + 1)
    units = Counter(resources[r] for r in owners[(starts <= period) & (period < stops)].tolist())
    idle = sorted(units.items(), key=lambda item: -item[0].size * item[1])
    closed = [at.name for at in compiled.depots if closures(at, *periods)]
    still_open = [at for at in compiled.depots if at.name not in closed]
    capacities = [at.capacity for at in still_open if at.capacity is not None]
    needed = total((resource.size, count) for resource, count in idle)
    room = total((capacity, 1) for capacity in capacities)
    if len(capacities) < len(still_open) or needed <= room:
        return None
    return [
        f"in {when(compiled.instance, *periods)}, idle resources "
        f"need room for {needed} but the open depots hold {room}:",
        *bullets(
            [f"{r.name!r}: {count} idle, of size {total([(r.size, 1)])}" for r, count in idle]
        ),
        *([f"- closed: {listed(closed)}"] if closed else []),
        f"a plan needs at least {total([(needed, 1), (room, -1)])} more room then, or as much "
        "less idle",
    ]
