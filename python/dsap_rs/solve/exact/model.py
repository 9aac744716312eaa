"""The integer program, which docs/exact.md states in formulas.

To the places of `StayModel` it adds the flows of units between them, the rules about those, and the
objective. It reads only `Arrays`, with a method for each kind of rule.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from dsap_rs._native import IdleStay, Solution
from dsap_rs.solve.compile.arrays import Arrays, Flags, Integers, Prices, columns
from dsap_rs.solve.exact import pools
from dsap_rs.solve.exact.pools import Group, Handover, Move, Party, Transfer
from dsap_rs.solve.exact.stays import Labels, StayModel


class Scope(NamedTuple):
    """Some of a problem. An activity that it leaves out is *anywhere*, so it is a relaxation."""

    periods: range
    activities: Iterable[int]
    handovers: Iterable[Handover]


class _Node(NamedTuple):
    """A place that units may leave or reach, with the terms of its flow balance.

    Attributes:
        owner: The group of those units, or the variable that counts them while they are idle.
    """

    label: str
    place: int
    terms: dict[int, int]
    owner: Group | int

    @property
    def party(self) -> Party:
        return self.owner if isinstance(self.owner, Group) else self.place


class _Arc(NamedTuple):
    """The variable that counts the units that go from one node to another."""

    flow: int
    source: _Node
    target: _Node


# A place, with the start and stop of a stay there.
_Stay = tuple[int, int, int]
_Pairs = list[tuple[_Node, _Node]]


class CostModel:
    """The whole problem or a `scope` of it, with the least cost at `prices` as its objective.

    Once places and stocks are whole, each handover is a transportation problem, so the flows need
    be declared whole only where a move limit or a pin tells them apart.
    """

    def __init__(
        self, arrays: Arrays, labels: Labels, prices: Prices, scope: Scope | None = None
    ) -> None:
        self._arrays, self._labels, self._prices = arrays, labels, prices
        everything = range(arrays.periods), range(len(arrays.activities)), pools.handovers(arrays)
        periods, activities, events = scope or everything
        self._stays = StayModel(arrays, labels, periods)
        self.program = self._stays.program
        self._handovers = list(pools.with_idle_moves(arrays, events))
        # Stands for `at` of a fixed anchor. HiGHS is slower if the balances have constants.
        self._one = self.program.variable(1, "one")
        self.program.exactly({self._one: 1}, 1, "placed")
        # By leg, the binary that says that it does as in `arrays.earlier`, and its ways to end so.
        self._kept: dict[int, tuple[int, list[_Arc]]] = {}
        self._nodes: dict[Group, list[_Node]] = {}
        # By resource, the variables that count idle units, and the stays that those make.
        self._idle: defaultdict[int, dict[int, list[_Stay]]] = defaultdict(dict)
        # By move limit and block, the moves that each variable stands for.
        self._counted: defaultdict[tuple[int, int], Counter[int]] = defaultdict(Counter)
        # The flows that a solution is read from, and by resource, those open to a pinned unit.
        self._whole: dict[Handover, list[_Arc]] = {}
        self._followed: defaultdict[int, list[_Arc]] = defaultdict(list)
        # By flow, the binary of each pinned unit that may be among it, by that unit's first leg.
        self._pinned: defaultdict[int, dict[int, int]] = defaultdict(dict)
        for activity in activities:
            self._stays.add_activity(activity)
        self._place_costs()
        self._direct_moves()
        self._pooled_moves()
        self._change_penalties()
        for nodes in self._nodes.values():
            self._balance(nodes)
        self._stays.constrain()
        self._move_limits()
        self._pins()

    def solution(self, values: Sequence[int]) -> Solution:
        """The one that the variables' values stand for, if the model is of the whole problem."""
        workspaces = list(self._stays.workspaces(values).values())
        counts = self._stays.stocks.items()
        stocks = ((h, {place: values[units] for place, units in at.items()}) for h, at in counts)
        kept = {
            leg: next(arc.target.party for arc in arcs if values[arc.flow])
            for leg, (keeps, arcs) in self._kept.items()
            if values[keeps]
        }
        chosen = {handover: self._transfers(arcs, values) for handover, arcs in self._whole.items()}
        return pools.solution_of(self._arrays, workspaces, stocks, kept, chosen)

    def _transfers(self, arcs: list[_Arc], values: Sequence[int]) -> list[Transfer]:
        pinned, others = [], []
        for flow, a, b in (arc for arc in arcs if values[arc.flow]):
            legs = [leg for leg, goes in self._pinned[flow].items() if values[goes]]
            pinned += [Transfer(a.party, b.party, leg) for leg in legs]
            others += [Transfer(a.party, b.party)] * (values[flow] - len(legs))
        return pinned + others

    def _place_costs(self) -> None:
        for activity, choices in self._stays.placed.items():
            costs = self._prices.places[self._arrays.activities.place_costs[activity]].tolist()
            for place, there in choices.items():
                self.program.costs[there] = costs[place]

    def _add_idle(self, resource: int, variable: int, stays: list[_Stay]) -> None:
        """Charge the rent of a variable that counts units with these idle stays."""
        self._idle[resource][variable] = stays
        self.program.costs[variable] += sum(self._prices.idle(resource, *s).item() for s in stays)

    def _direct_moves(self) -> None:
        """All units and flows that must go straight between two anchors share one set of flows."""
        table, exclusive = self._arrays.activities, self._arrays.exclusive
        for (one, other), moves in pools.direct_moves(self._arrays, self._handovers).items():
            ones, others = (self._anchor_nodes(Group(anchor, []), 1) for anchor in (one, other))
            pairs = list(product(ones, others))
            # The limits imply this, but leaving the flows out tightens the relaxation.
            are_placed = one < other and {one, other} <= self._stays.placed.keys()
            if are_placed and table.start[other] < table.stop[one]:
                pairs = [(a, b) for a, b in pairs if a.place != b.place or not exclusive[a.place]]
            self._add_flows("go", pairs, 1, moves)
            self._balance(ones + others)

    def _pooled_moves(self) -> None:
        """At each other handover, units flow from groups and stocks to groups and new stocks."""
        stock: dict[int, int] = {}
        for handover in (h for h in self._handovers if not h.is_forced):
            resource, period = handover.resource, handover.period
            before = self._stock_nodes(stock if handover.idle_before else {})
            stock = self._stays.add_stock(handover)
            for place, variable in stock.items():
                self._add_idle(resource, variable, [(place, period, handover.until)])
            after = self._stock_nodes(stock)
            for group in handover.leaving + handover.arriving:
                # A pinned pool may have several groups at one anchor.
                suffix = f"u{group.legs[0]}" if handover.is_followed else ""
                self._nodes[group] = self._anchor_nodes(group, len(group.legs), suffix)
            pairs = self._pairs(handover, before, after)
            name, units = self._labels.handover(handover), int(self._arrays.units[resource])
            arcs = self._add_flows(f"move_{name}", pairs, units, [Move(resource, period)])
            self._balance(before + after)
            if handover.is_followed:
                self._followed[resource] += arcs
            is_counted = units > 1 and self._counted and self._counts(_places(pairs)).any()
            if handover.is_followed or is_counted:
                self._whole[handover] = arcs
                for arc in arcs:
                    self.program.whole[arc.flow] = True

    def _pairs(self, handover: Handover, before: list[_Node], after: list[_Node]) -> _Pairs:
        """The ways that a unit may take at a handover, given the stocks on either side."""
        needs = [node for group in handover.arriving for node in self._nodes[group]]
        pairs = list(product(before, needs))
        idle_at = {node.place: node for node in before}
        for b in after:
            if pools.may_move_idle(self._arrays, b.place):
                pairs += [(a, b) for a in before]
            elif b.place in idle_at:
                pairs.append((idle_at[b.place], b))
        for group in handover.leaving:
            for a in self._nodes[group]:
                waits = group.waits if a.place == self._arrays.anywhere else ()
                pairs += [(a, b) for b in needs]
                pairs += [
                    (a, b) for b in after if group.may_idle(a.place, b.place) or b.place in waits
                ]
        return pairs

    def _change_penalties(self) -> None:
        """A leg either travels apart from the stocks, just as it did earlier, or pays."""
        arrays, routes = self._arrays, pools.earlier_routes(self._arrays)
        if arrays.earlier is None:
            return
        ends = arrays.earlier.ends
        # By end, the groups that arrive at its target with it. Only a pinned pool has several.
        arrivals: dict[int, list[Group]] = {}
        for handover in self._handovers:
            groups = defaultdict(list)
            for group in handover.arriving:
                groups[group.anchor].append(group)
                arrivals |= dict.fromkeys(group.legs, groups[group.anchor])
        for handover, group in ((h, group) for h in self._stays.stocks for group in h.leaving):
            for leg in (leg for leg in group.legs if leg in routes):
                choice = {self.program.variable(1, f"change_{leg}", arrays.change_penalty): 1}
                if all(stay.place in group.depots for stay in routes[leg][1:]):
                    arcs = self._keep(leg, group, routes[leg], arrivals[ends[leg]])
                    choice[self._kept[leg][0]] = 1
                    if handover.is_followed:
                        self._followed[handover.resource] += arcs
                self.program.exactly(choice, 1, "kept")

    def _keep(
        self, leg: int, source: Group, route: list[IdleStay], ends: list[Group]
    ) -> list[_Arc]:
        legs = self._arrays.legs
        resource, periods = int(legs.resource[leg]), (legs.start[leg], legs.stop[ends[0].legs[0]])
        cost = sum(int(self._prices.move(resource, a.place, b.place)) for a, b in pairwise(route))
        keeps = self.program.variable(1, f"keep_{leg}", cost)
        self._add_idle(resource, keeps, [(stay.place, stay.start, stay.stop) for stay in route])
        for stay in route:
            amounts = self._arrays.idle_amounts[resource]
            self._stays.add_loads({stay.place: keeps}, stay.start, stay.stop, amounts)
        for a, b in pairwise(route):
            self._count([keeps], columns([(a.place, b.place)], 2), [Move(resource, b.start)])
        sources, targets = self._nodes[source], [node for end in ends for node in self._nodes[end]]
        hops = [list(product(sources, targets))]
        if route:
            [first], [last] = (self._stock_nodes({route[i].place: keeps}) for i in (0, -1))
            entries = [(a, first) for a in sources if source.may_idle(a.place, first.place)]
            hops = [entries, [(last, b) for b in targets]]
        arcs = []
        for pairs, period in zip(hops, periods, strict=False):
            arcs += (hop := self._add_flows(f"keep_{leg}", pairs, 1, [Move(resource, period)]))
            self.program.exactly({**{arc.flow: 1 for arc in hop}, keeps: -1}, 0, "balance")
        self._kept[leg] = keeps, hop
        for arc in hop:
            self.program.whole[arc.flow] = len(ends) > 1
        return arcs

    def _anchor_nodes(self, group: Group, units: int, suffix: str = "") -> list[_Node]:
        """One for each place where the anchor may be. If it is there, `units` pass through."""
        anchor, places = group.anchor, self._labels.places
        label = self._labels.anchors[anchor] + suffix
        if (choices := self._stays.placed.get(anchor)) is not None:
            return [_Node(label + places[p], p, {at: -units}, group) for p, at in choices.items()]
        place = anchor - len(self._arrays.activities)
        place = place if place >= 0 else self._arrays.anywhere
        return [_Node(f"{label}o", place, {self._one: -units}, group)]

    def _stock_nodes(self, stock: Mapping[int, int]) -> list[_Node]:
        return [_Node(self._labels.places[at], at, {n: -1}, n) for at, n in stock.items()]

    def _add_flows(self, name: str, pairs: _Pairs, most: int, moves: list[Move]) -> list[_Arc]:
        """A variable for each pair of nodes. Each 1 of it makes all of `moves` between the two."""
        ends = _places(pairs)
        costs = np.zeros(len(pairs), dtype=self._prices.distances.dtype)
        for (resource, _, is_reversed), units in Counter(moves).items():
            costs += units * self._prices.move(resource, *(ends[::-1] if is_reversed else ends))
        arcs = []
        for (a, b), cost in zip(pairs, costs.tolist(), strict=True):
            flow = self.program.variable(most, f"{name}_{a.label}_{b.label}", cost, whole=False)
            a.terms[flow] = b.terms[flow] = 1
            arcs.append(_Arc(flow, a, b))
        self._count([arc.flow for arc in arcs], ends, moves)
        return arcs

    def _balance(self, nodes: list[_Node]) -> None:
        for node in nodes:
            self.program.exactly(node.terms, 0, "balance")

    def _counts(self, ends: list[Integers]) -> Flags:
        """By move limit and pair of places, whether it counts a unit that goes between them."""
        inside, last = self._arrays.move_limits.places, self._arrays.anywhere - 1
        sources, targets = ends
        is_move = (sources != targets) & (np.maximum(sources, targets) <= last)
        touches = inside[:, np.minimum(sources, last)] | inside[:, np.minimum(targets, last)]
        counts: Flags = is_move & touches
        return counts

    def _count(self, variables: list[int], ends: list[Integers], moves: list[Move]) -> None:
        """Let the move limits see variables that each make `moves` between their two places."""
        if not len(blocks := self._arrays.move_limits.block):
            return
        periods = Counter(m.period for m in moves if m.resource < self._arrays.first_flow)
        for limit, pair in np.argwhere(self._counts(ends)).tolist():
            for period, units in periods.items():
                self._counted[limit, blocks[limit, period]][variables[pair]] += units

    def _move_limits(self) -> None:
        for key, terms in self._counted.items():
            self.program.knapsack(terms, int(self._arrays.move_limits.ceiling[key]), "moves")

    def _pins(self) -> None:
        """A place has as many units of a resource as are pinned to it. A pool needs paths too."""
        arrays, pins, periods = self._arrays, self._arrays.pins, self._stays.periods
        # By resource, place and period, the first legs of the units that must be there.
        wanted: defaultdict[tuple[int, int, int], set[int]] = defaultdict(set)
        stays: defaultdict[int, list[tuple[int, range]]] = defaultdict(list)
        rows = np.column_stack([pins.leg, pins.place, pins.start, pins.stop]).tolist()
        for leg, place, start, stop in rows:
            span = range(max(start, periods.start), min(stop, periods.stop))
            stays[leg].append((place, span))
            for period in span:
                wanted[arrays.legs.resource[leg], place, period].add(leg)
        for (resource, place, period), legs in wanted.items():
            terms = {v: -units for v, units in self._standing(resource, place, period).items()}
            self.program.at_most(terms, -len(legs), "pin")
        for leg, own in stays.items():
            # In a scope that begins later, nothing says which unit is which.
            if arrays.legs.resource[leg] in self._followed and arrays.legs.start[leg] >= periods[0]:
                self._follow(leg, own)
        for flow, units in self._pinned.items():
            self.program.at_most({**dict.fromkeys(units.values(), 1), flow: -1}, 0, "among")

    def _standing(self, resource: int, place: int, period: int) -> Counter[int]:
        """Terms that add up to a resource's units in a place, idle or at work."""
        legs, placed = self._arrays.legs, self._stays.placed
        idle = self._idle[resource].items()
        terms = Counter(v for v, stays in idle if _covers(stays, place, period))
        own = np.flatnonzero(legs.resource == resource)
        # An activity's crew is those that will leave it, less those that are yet to join.
        crews = Counter(legs.source[own[legs.start[own] > period]].tolist())
        crews -= Counter(legs.target[own[legs.stop[own] > period]].tolist())
        for anchor, units in crews.items():
            if anchor in placed and place in placed[anchor]:
                terms[placed[anchor][place]] += units
            elif anchor not in placed and anchor < len(self._arrays.activities):
                terms[self._one] += units
        return terms

    def _follow(self, first_leg: int, pins: list[tuple[int, range]]) -> None:
        """Give one unit of a pool a path along the flows, which passes through its pins."""
        legs, program = self._arrays.legs, self.program
        resource, anywhere = int(legs.resource[first_leg]), self._arrays.anywhere
        groups = {leg: g for h in self._handovers for g in h.leaving for leg in g.legs}
        if first_leg not in groups:
            return
        # By what holds the unit between two handovers: the ways out, less the ways in.
        balances: defaultdict[object, dict[int, int]] = defaultdict(dict)
        departures, arrivals = {}, defaultdict(list)
        for flow, a, b in self._followed[resource]:
            holder: object
            if isinstance(b.owner, int):
                holder, stays = b.owner, self._idle[resource][b.owner]
            elif (successor := legs.successor[end := b.owner.legs[0]]) >= 0:
                holder = groups.get(successor), b.place
                stays = [(b.place, legs.stop[end], legs.start[successor])]
            else:
                continue
            self._pinned[flow][first_leg] = goes = program.variable(1, f"unit_{first_leg}_{flow}")
            if a.owner is groups[first_leg]:
                departures[goes] = 1
            else:
                balances[a.owner if isinstance(a.owner, int) else (a.owner, a.place)][goes] = 1
            balances[holder][goes] = -1
            for place, start, stop in stays:
                arrivals[place].append((goes, start, stop))
        program.at_most(departures, 1, "path")
        for terms in balances.values():
            program.at_most(terms, 0, "path")
        for place, span in pins:
            ways = arrivals[place] + arrivals[anywhere]
            for period in (period for period in span if period >= legs.start[first_leg]):
                program.at_most({v: -1 for v, a, b in ways if a <= period < b}, -1, "pin")


def _places(pairs: _Pairs) -> list[Integers]:
    return columns([(a.place, b.place) for a, b in pairs], 2)


def _covers(stays: Iterable[_Stay], place: int, period: int) -> bool:
    return any(at == place and start <= period < stop for at, start, stop in stays)
