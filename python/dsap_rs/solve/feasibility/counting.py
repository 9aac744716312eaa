"""Infeasibility that a count shows, and the parts of a problem that a count makes suspect.

Every run comes through `refuse_overcrowding`, so it works on whole arrays.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from dsap_rs.errors import InfeasibleError
from dsap_rs.model import Location
from dsap_rs.model.wording import counted, listed
from dsap_rs.solve.compile.arrays import Arrays, Flags, Floats, integers, totals_by_period
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.stays import room_for
from dsap_rs.solve.feasibility.explanation import bullets, closures, number, real_range, total, when
from dsap_rs.solve.feasibility.sweep import Part, Sweep

# Blocks of `max_moves` to try before anything else.
_FIRST_BLOCKS = 2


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


def first_suspects(arrays: Arrays, sweep: Sweep) -> Iterator[Part]:
    """Parts with one rule or one thing, which are quick to decide on a site of any size."""
    whole, none = sweep.stages[-1], integers([])
    table, demands, pins = arrays.activities, arrays.demands, arrays.pins
    fits = arrays.domains[table.domain]
    for row, activity in enumerate(demands.activity):
        span = demands.start[row], demands.stop[row]
        fits[activity] &= room_for(arrays.limits, demands.amounts[row], *span, 1) > 0
    for activity in np.flatnonzero(~fits.any(axis=1)):
        alone = replace(sweep.stages[0], activities=integers([activity]))
        yield sweep.window(alone, int(table.start[activity]), int(table.stop[activity]))
    for row, start, stop in _crowded_blocks(arrays, 1)[:_FIRST_BLOCKS]:
        alone = replace(whole, limits=none, separations=none, pins=none)
        yield _around(sweep, replace(alone, move_limits=integers([row])), start, stop)
    for row in whole.pins:
        alone = replace(_unit_alone(arrays, whole, row), separations=none, move_limits=none)
        yield sweep.window(alone, int(pins.start[row]), int(pins.stop[row]))


def later_suspects(arrays: Arrays, sweep: Sweep) -> Iterator[Part]:
    """Each pinned resource up to its last pin, then everything around each busy block and pin."""
    whole, pins = sweep.stages[-1], arrays.pins
    last_pins = {arrays.legs.resource[pins.leg[row]]: row for row in np.argsort(pins.stop)}
    for row in last_pins.values():
        yield _around(sweep, _unit_alone(arrays, whole, row), 0, pins.stop[row])
    spans = [(start, stop) for _, start, stop in _crowded_blocks(arrays, 0.5)]
    spans += zip(pins.start.tolist(), (pins.stop + 1).tolist(), strict=True)
    yield from (_around(sweep, whole, *span) for span in dict.fromkeys(spans))


def _around(sweep: Sweep, part: Part, start: int, stop: int) -> Part:
    """A window that also has the period before, where the units come from."""
    return sweep.window(part, max(int(start) - 1, 0), min(int(stop), part.stop))


def _unit_alone(arrays: Arrays, whole: Part, pin: int) -> Part:
    """A pinned unit's resource, with its pins and the activities that it serves."""
    legs, resource = arrays.legs, arrays.legs.resource[arrays.pins.leg[pin]]
    return replace(
        whole,
        activities=np.intersect1d(whole.activities, legs.source[legs.resource == resource]),
        resources=integers([resource]),
        pins=np.flatnonzero(legs.resource[arrays.pins.leg] == resource),
    )


def _crowded_blocks(arrays: Arrays, share: float) -> list[tuple[int, int, int]]:
    """Limit, start and stop where likely moves exceed a `share` of the ceiling. Worst first."""
    limits, found = arrays.move_limits, []
    for row, (block, ceiling) in enumerate(zip(limits.block, limits.ceiling, strict=True)):
        moves = np.bincount(block, _likely_moves(arrays, limits.places[row]), len(ceiling))
        for busy in np.flatnonzero(moves > share * ceiling):
            start, stop = np.searchsorted(block, [busy, busy + 1]).tolist()
            found.append((moves[busy] / (ceiling[busy] + 1), (row, start, stop)))
    return [each for _, each in sorted(found, reverse=True)]


def _likely_moves(arrays: Arrays, inside: Flags) -> Floats:
    """By period, the moves from or to some places if each stay took any place of its domain."""
    legs, moves = arrays.legs, np.zeros(arrays.periods + 1)
    is_unit, is_idle = legs.resource < arrays.first_flow, legs.start < legs.stop
    shares = (arrays.domains & inside).sum(axis=1) / arrays.domains.sum(axis=1).clip(1)
    anchors = np.concatenate([shares[arrays.activities.domain], inside, [np.nan]])
    source, target = anchors[legs.source], anchors[legs.target]
    between = np.where(is_idle, shares[legs.domain], source)
    # A way from or to anywhere is no move, and comes out as not a number.
    np.add.at(moves, legs.start, is_unit * is_idle * np.nan_to_num(np.maximum(source, between)))
    np.add.at(moves, legs.stop, is_unit * np.nan_to_num(np.maximum(between, target)))
    return moves
