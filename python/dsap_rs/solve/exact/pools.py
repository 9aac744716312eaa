"""Pools by counts: the moments at which a resource's units change place, and the way back to legs.

Units of one resource are alike, so the programs count how many are idle in each place (the
*stock*). That leaves no symmetry among units to search through.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from dsap_rs._native import IdleStay, Solution
from dsap_rs.solve.compile.arrays import Arrays, Integers

Places = frozenset[int]


@dataclass(eq=False, slots=True)
class Group:
    """Like units that leave or reach one anchor together, by the legs that begin or end so.

    Attributes:
        depots: Where those that leave may become idle.
        waits: Where they may also, but only if the anchor is there.
    """

    anchor: int
    legs: list[int]
    depots: Places = frozenset()
    waits: Places = frozenset()

    def may_idle(self, source: int, target: int) -> bool:
        """Whether a unit may be idle at `target` next, with the anchor at `source`."""
        return target in self.depots or (target == source and target in self.waits)


@dataclass(eq=False, slots=True)
class Handover:
    """Just before `period`, the units that are released or idle become the needed or idle ones.

    Attributes:
        until: The period of the resource's next handover, if there is one.
        idle_before, idle_after: Numbers of units.
        places: Where units can be idle afterwards.
        is_followed: Whether it matters which unit goes where, since one has a pin yet to end.
    """

    resource: int
    period: int
    until: int
    leaving: list[Group]
    arriving: list[Group]
    idle_before: int
    idle_after: int
    places: Places
    is_followed: bool

    @property
    def is_forced(self) -> bool:
        """Whether it is settled how many units go from which anchor to which."""
        has_choice = self.idle_before or self.idle_after or self.is_followed
        return not has_choice and 1 in (len(self.leaving), len(self.arriving))

    def later(self, period: int, until: int) -> "Handover":
        """One that follows this, in which no unit is released or needed."""
        idle, places = self.idle_after, self.places
        return Handover(self.resource, period, until, [], [], idle, idle, places, self.is_followed)


class Move(NamedTuple):
    """One unit arrives in `period` at the second of two places from the first, or the reverse."""

    resource: int
    period: int
    is_reversed: bool = False


# A group, or the stock in a place.
Party = Group | int


class Transfer(NamedTuple):
    """What one unit does at a handover. A pinned unit is known by its `first_leg`."""

    source: Party
    target: Party
    first_leg: int | None = None


def handovers(arrays: Arrays, resources: Integers | None = None) -> Iterator[Handover]:
    """One for each period in which a resource is released or needed, by resource and then time."""
    legs, first_fixed = arrays.legs, len(arrays.activities)
    domain = cache(lambda row: frozenset(np.flatnonzero(arrays.domains[row]).tolist()))

    def waits(anchor: int) -> Places:
        fixed = anchor >= first_fixed
        places = [anchor - first_fixed] if fixed else domain(arrays.activities.domain[anchor])
        return frozenset(place for place in places if place < arrays.first_depot)

    starts, stops, targets = legs.start.tolist(), legs.stop.tolist(), legs.target.tolist()
    sources = list(zip(legs.source.tolist(), legs.domain.tolist(), legs.may_wait, strict=True))
    firsts = np.searchsorted(legs.resource, range(len(arrays.units) + 1))
    followed_until = np.zeros(len(arrays.units), dtype=np.int64)
    np.maximum.at(followed_until, legs.resource[arrays.pins.leg], arrays.pins.stop)
    # A sole unit needs no name.
    followed_until *= arrays.units > 1
    for resource in np.unique(legs.resource if resources is None else resources).tolist():
        leaving: defaultdict[int, dict[object, Group]] = defaultdict(dict)
        arriving: defaultdict[int, dict[object, Group]] = defaultdict(dict)
        last_pin = int(followed_until[resource])
        for leg in range(firsts[resource], firsts[resource + 1]):
            anchor, row, may_wait = sources[leg]
            # For a pinned unit, ends differ by when it would leave again. With a change penalty,
            # each leg also has a way of its own to keep.
            key: object = sources[leg]
            end: object = targets[leg]
            if starts[leg] < last_pin and arrays.change_penalty:
                key = leg
            if stops[leg] < last_pin and (successor := legs.successor[leg]) >= 0:
                end = end, successor if arrays.change_penalty else starts[successor]
            if key not in (groups := leaving[starts[leg]]):
                groups[key] = Group(
                    anchor, [], domain(row), waits(anchor) if may_wait else Places()
                )
            groups[key].legs.append(leg)
            arriving[stops[leg]].setdefault(end, Group(targets[leg], [])).legs.append(leg)
        periods = sorted({*leaving, *arriving})
        idle, places = 0, Places()
        for period, until in pairwise([*periods, arrays.periods + 1]):
            going, coming = list(leaving[period].values()), list(arriving[period].values())
            before, idle = idle, idle + _units(going) - _units(coming)
            for more in (part for group in going for part in (group.depots, group.waits)):
                if not more <= places:
                    places = places | more if places else more
            places = places if idle else Places()
            follows = period < last_pin
            yield Handover(resource, period, until, going, coming, before, idle, places, follows)


def _units(groups: list[Group]) -> int:
    return sum(len(group.legs) for group in groups)


def with_idle_moves(arrays: Arrays, events: Iterable[Handover]) -> Iterator[Handover]:
    """These and, if idle units may move, one for every other period in which some are idle."""
    for event in events:
        if arrays.idle_moves and event.idle_after:
            yield replace(event, until=event.period + 1)
            yield from (event.later(p, p + 1) for p in range(event.period + 1, event.until))
        else:
            yield event


def direct_moves(arrays: Arrays, events: Iterable[Handover]) -> dict[tuple[int, int], list[Move]]:
    """Those of the forced handovers, by their two anchors in ascending order."""
    moves = defaultdict(list)
    for handover in events:
        for group in handover.leaving if handover.is_forced else ():
            for target in arrays.legs.target[group.legs].tolist():
                pair = min(group.anchor, target), max(group.anchor, target)
                moves[pair].append(Move(handover.resource, handover.period, target < group.anchor))
    return moves


def may_move_idle(arrays: Arrays, target: int) -> bool:
    """Whether a unit that is idle elsewhere may go to `target` and be idle there."""
    return arrays.idle_moves and target >= arrays.first_depot


def earlier_routes(arrays: Arrays) -> dict[int, list[IdleStay]]:
    """The idle stays of each leg that `arrays.earlier` routes, and so charges for a change."""
    if arrays.earlier is None or not arrays.change_penalty:
        return {}
    is_direct = arrays.legs.start == arrays.legs.stop[arrays.earlier.ends]
    routes: dict[int, list[IdleStay]] = {leg: [] for leg in np.flatnonzero(is_direct).tolist()}
    for stay in arrays.earlier.stays:
        routes.setdefault(stay.leg, []).append(stay)
    return routes


def solution_of(
    arrays: Arrays,
    workspaces: Sequence[int],
    stocks: Iterable[tuple[Handover, Mapping[int, int]]],
    kept: Mapping[int, Party] = {},
    chosen: Mapping[Handover, Sequence[Transfer]] = {},
) -> Solution:
    """The cheapest solution with these places and counts.

    Args:
        workspaces: By activity.
        stocks: Each handover in order, with the units that are idle after it, by place. Forced
            ones may be left out.
        kept: Legs that do as in `arrays.earlier`, and which the stocks do not count, each with the
            group that it arrives in.
        chosen: The transfers of those handovers at which the cheapest might break a rule. Pinned
            units come first.
    """
    anchors = [*workspaces, *range(arrays.anywhere + 1)]
    # A forced handover leaves only a choice between like units, so these ends stand.
    ends = arrays.earlier.ends if arrays.earlier else list(range(len(arrays.legs)))
    for leg, group in kept.items():
        # A pinned pool's ends are then groups of one, and any at the same target is as good.
        if isinstance(group, Group) and ends[leg] not in group.legs:
            [ends[leg]] = group.legs
    kept_ends = {ends[leg] for leg in kept}
    # By leg, the place and first period of each idle stay.
    earlier = earlier_routes(arrays)
    routes = defaultdict(list, {leg: [(s.place, s.start) for s in earlier[leg]] for leg in kept})

    def price(source: Party, target: Party) -> int | None:
        here, there = (anchors[p.anchor] if isinstance(p, Group) else p for p in (source, target))
        if isinstance(source, Group):
            allowed = isinstance(target, Group) or source.may_idle(here, there)
        else:
            allowed = isinstance(target, Group) or here == there or may_move_idle(arrays, there)
        return int(arrays.prices.move(handover.resource, here, there)) if allowed else None

    def next_leg(first_leg: int) -> int:
        """That which a pinned unit is making, or will make next."""
        leg = latest.get(first_leg, first_leg)
        while leg in kept:
            leg = int(arrays.legs.successor[ends[leg]])
        return leg

    latest: dict[int, int] = {}
    idle: dict[int, list[int]] = {}
    for handover, stock in stocks:
        free: dict[Party, list[int]] = dict(idle.items())
        free |= {g: [leg for leg in g.legs if leg not in kept] for g in handover.leaving}
        open_ends = {g: [e for e in g.legs if e not in kept_ends] for g in handover.arriving}
        wanted: dict[Party, int] = dict(stock.items())
        wanted |= {group: len(own) for group, own in open_ends.items()}
        offered, idle = {party: len(legs) for party, legs in free.items()}, defaultdict(list)
        given = chosen.get(handover)
        for source, target, pinned in given or _transport(offered, wanted, price):
            leg = free[source].pop(-1 if pinned is None else free[source].index(next_leg(pinned)))
            if isinstance(target, Group):
                ends[leg] = open_ends[target].pop()
                if pinned is not None:
                    latest[pinned] = int(arrays.legs.successor[ends[leg]])
            else:
                idle[target].append(leg)
                if source != target:
                    routes[leg].append((target, handover.period))
    stays = [
        IdleStay(leg, place, start, stop)
        for leg in sorted(routes)
        for (place, start), (_, stop) in pairwise([*routes[leg], (0, arrays.legs.stop[ends[leg]])])
    ]
    return Solution(list(workspaces), ends, stays)


def _transport(
    offered: Mapping[Party, int],
    wanted: Mapping[Party, int],
    price: Callable[[Party, Party], int | None],
) -> list[Transfer]:
    """Solve a transportation problem among groups and places."""
    sources, targets = ({p: n for p, n in side.items() if n} for side in (offered, wanted))
    if sources == targets:
        return [Transfer(place, place) for place, units in sources.items() for _ in range(units)]
    if 1 in (len(sources), len(targets)):
        pairs = product(sources, targets)
        return [Transfer(a, b) for a, b in pairs for _ in range(min(sources[a], targets[b]))]
    import networkx as nx  # Slow to import.

    graph: nx.DiGraph[tuple[str, Party]] = nx.DiGraph()
    graph.add_nodes_from((("from", p), {"demand": -units}) for p, units in sources.items())
    graph.add_nodes_from((("to", p), {"demand": units}) for p, units in targets.items())
    for source, target in product(sources, targets):
        if (weight := price(source, target)) is not None:
            graph.add_edge(("from", source), ("to", target), weight=weight)
    flows = nx.min_cost_flow(graph).items()
    return [Transfer(a, b) for (_, a), out in flows for (_, b), n in out.items() for _ in range(n)]
