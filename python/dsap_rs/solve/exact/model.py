"""The integer program, which docs/exact.md states in formulas.

`StayModel` has the variables that say where everything stands, and the limits on them; the search
for a feasible plan uses it too. `CostModel` adds the flows of units between those places, and the
objective. Both read only `Arrays`, with a method for each kind of rule.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from dsap_rs._native import MAX_SIZE, IdleStay, Solution
from dsap_rs.milp.program import Program
from dsap_rs.solve.compile.arrays import Arrays, Integers, Limits, Prices, columns
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact import pools
from dsap_rs.solve.exact.pools import Group, Handover, Move


class Labels:
    """Parts of names that any solver accepts. They count from 1 in the instance's own order."""

    def __init__(self, compiled: Compiled) -> None:
        instance = compiled.instance
        activities = {a.name: f"a{number}" for number, a in enumerate(instance.activities, 1)}
        locations = {at.name: f"l{number}" for number, at in enumerate(instance.locations, 1)}
        self.places = [*(locations[at.name] for at in compiled.locations), "off"]
        self.anchors = [*(activities[a.name] for a in compiled.activities), *self.places]
        self._starts = compiled.timeline.starts

    def handover(self, handover: Handover) -> str:
        return f"r{handover.resource + 1}_p{self._starts[handover.period]}"


class _Load(NamedTuple):
    """From `start` until `stop`, `amount` times a variable stands in some place."""

    start: int
    stop: int
    variable: int
    amount: int


class StayModel:
    """Where activities run and units are idle in some `periods`, within the limits.

    Attributes:
        placed: By activity and workspace, the binary that says that it runs there.
        stocks: By handover and place, the variable that counts the units idle there afterwards.
    """

    def __init__(self, arrays: Arrays, labels: Labels, periods: range) -> None:
        self.arrays, self.labels, self.periods = arrays, labels, periods
        self.program = Program()
        self.placed: dict[int, dict[int, int]] = {}
        self.stocks: dict[Handover, dict[int, int]] = {}
        # By measure and place.
        self._loads: defaultdict[tuple[int, int], list[_Load]] = defaultdict(list)

    def add_activity(self, activity: int, workspace: int | None = None) -> None:
        """Give it one place of its domain, or else just `workspace`."""
        arrays, labels, demands = self.arrays, self.labels, self.arrays.demands
        domain = np.flatnonzero(arrays.domains[arrays.activities.domain[activity]]).tolist()
        self.placed[activity] = choices = {
            place: self.program.variable(1, f"at_{labels.anchors[activity]}_{labels.places[place]}")
            for place in (domain if workspace is None else [workspace])
        }
        self.program.exactly(dict.fromkeys(choices.values(), 1), 1, "placed")
        for row in range(*np.searchsorted(demands.activity, [activity, activity + 1])):
            self.add_loads(choices, demands.start[row], demands.stop[row], demands.amounts[row])

    def add_stock(self, handover: Handover) -> dict[int, int]:
        """Count the idle units in each place that has room for one."""
        amounts = self.arrays.idle_amounts[handover.resource]
        span = handover.period, handover.until
        most = room_for(self.arrays.limits, amounts, *span, handover.idle_after).tolist()
        name = f"idle_{self.labels.handover(handover)}"
        self.stocks[handover] = stock = {
            place: self.program.variable(most[place], f"{name}_{self.labels.places[place]}")
            for place in sorted(handover.places)
            if most[place]
        }
        self.add_loads(stock, *span, amounts)
        return stock

    def add_loads(self, counts: dict[int, int], start: int, stop: int, amounts: Integers) -> None:
        """Let the limits see variables, by place, that count things with `amounts` by measure."""
        for measure in np.flatnonzero(amounts).tolist():
            for place, variable in counts.items():
                load = _Load(int(start), int(stop), variable, int(amounts[measure]))
                self._loads[measure, place].append(load)

    def constrain(self) -> None:
        """Add every limit, once all that it counts has been added."""
        self._exclusive_workspaces()
        self._limits()
        self._conflicts()

    def workspaces(self, values: Sequence[int]) -> dict[int, int]:
        """Each activity's place, given the variables' values."""
        return {a: p for a, at in self.placed.items() for p, there in at.items() if values[there]}

    def _exclusive_workspaces(self) -> None:
        starts, stops = self.arrays.activities.start, self.arrays.activities.stop
        running = defaultdict(list)
        for activity, choices in self.placed.items():
            for place, there in choices.items():
                if self.arrays.exclusive[place]:
                    running[place].append(_Load(starts[activity], stops[activity], there, 1))
        for loads in running.values():
            for terms, _ in self._peaks(loads):
                self.program.knapsack(terms, 1, "alone")

    def _limits(self) -> None:
        limits = self.arrays.limits
        for row, ceiling in enumerate(limits.ceiling):
            places = np.flatnonzero(limits.places[row]).tolist()
            loads = [load for place in places for load in self._loads[limits.measure[row], place]]
            for terms, period in self._peaks(loads, ceiling):
                self.program.knapsack(terms, int(ceiling[period]), "limit")

    def _conflicts(self) -> None:
        """A binary says which of a conflict's two sides may be present."""
        program, conflicts = self.program, self.arrays.conflicts
        for row, measure in enumerate(conflicts.measure):
            one = self._loads[measure, conflicts.place[row]]
            other = self._loads[conflicts.other_measure[row], conflicts.other_place[row]]
            of_one = {load.variable for load in one}
            for terms, _ in self._peaks(one + other):
                if len({variable in of_one for variable in terms}) == 2:
                    side = program.variable(1, f"side_{len(program.names)}")
                    for variable in terms:
                        most = program.most[variable]
                        factor, total = (-most, 0) if variable in of_one else (most, most)
                        program.at_most({variable: 1, side: factor}, total, "conflict")

    def _peaks(
        self, loads: Iterable[_Load], ceiling: Integers | None = None
    ) -> Iterator[tuple[dict[int, int], int]]:
        """The total load and the period, wherever a limit is tighter than just before and after.

        A limit that holds in these periods holds in all.
        """
        first, end = self.periods.start, self.periods.stop
        changes: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        for start, stop, variable, amount in loads:
            if max(start, first) < min(stop, end):
                changes[max(start, first)].append((variable, amount))
                changes[min(stop, end)].append((variable, -amount))
        steps = np.diff([] if ceiling is None else ceiling[first:end])
        falls, rises = ({*(np.flatnonzero(s) + first + 1).tolist()} for s in (steps < 0, steps > 0))
        present: Counter[int] = Counter()
        has_tightened = False
        for period in sorted({*changes, *falls, *rises}):
            amounts = [amount for _, amount in changes[period]]
            if has_tightened and (period in rises or min(amounts, default=0) < 0):
                yield dict(present), period - 1
                has_tightened = False
            for variable, amount in changes[period]:
                present[variable] += amount
                if not present[variable]:
                    del present[variable]
            has_tightened |= period in falls or max(amounts, default=0) > 0


def room_for(
    limits: Limits, amounts: Integers, start: int, stop: int, most: int, used: Integers | int = 0
) -> Integers:
    """By place, how many things fit from `start` until `stop`, up to `most`.

    Args:
        amounts: Those of one thing, by measure.
        used: What is taken already, by limit.
    """
    each = amounts[limits.measure]
    free = limits.ceiling[:, start:stop].min(axis=1, initial=MAX_SIZE) - used
    fitting = free // np.maximum(each, 1)
    binds = (each > 0) & (fitting < most)
    room: Integers = np.where(limits.places[binds], fitting[binds, None], most).min(0, initial=most)
    return room


class _Node(NamedTuple):
    """A place that units may leave or reach, with the terms of its flow balance."""

    label: str
    place: int
    terms: dict[int, int]


_Pairs = list[tuple[_Node, _Node]]


class CostModel:
    """The whole problem, with the least cost at `prices` as its objective.

    Once places and stocks are whole, each handover is a transportation problem, so the flows need
    not be declared whole.
    """

    def __init__(self, arrays: Arrays, labels: Labels, prices: Prices) -> None:
        self._arrays, self._labels, self._prices = arrays, labels, prices
        self._stays = StayModel(arrays, labels, range(arrays.periods))
        self.program = self._stays.program
        self._handovers = list(pools.with_idle_moves(arrays, pools.handovers(arrays)))
        # Stands for `at` of a fixed anchor. HiGHS is slower if the balances have constants.
        self._one = self.program.variable(1, "one")
        self.program.exactly({self._one: 1}, 1, "placed")
        # By leg, the binary that says that it does as in `arrays.earlier`.
        self._kept: dict[int, int] = {}
        self._nodes: dict[Group, list[_Node]] = {}
        for activity in range(len(arrays.activities)):
            self._stays.add_activity(activity)
        self._place_costs()
        self._direct_moves()
        self._pooled_moves()
        self._change_penalties()
        for nodes in self._nodes.values():
            self._balance(nodes)
        self._stays.constrain()

    def solution(self, values: Sequence[int]) -> Solution:
        """The one that the variables' values stand for. Flows may be fractions, and go unread."""
        workspaces = list(self._stays.workspaces(values).values())
        counts = self._stays.stocks.items()
        stocks = ((h, {place: values[units] for place, units in at.items()}) for h, at in counts)
        kept = {leg for leg, keeps in self._kept.items() if values[keeps]}
        return pools.solution_of(self._arrays, workspaces, stocks, kept)

    def _place_costs(self) -> None:
        for activity, choices in self._stays.placed.items():
            costs = self._prices.places[self._arrays.activities.place_costs[activity]].tolist()
            for place, there in choices.items():
                self.program.costs[there] = costs[place]

    def _direct_moves(self) -> None:
        """All units and flows that must go straight between two anchors share one set of flows."""
        table, exclusive = self._arrays.activities, self._arrays.exclusive
        for (one, other), moves in pools.direct_moves(self._arrays, self._handovers).items():
            ones, others = self._anchor_nodes(one, 1), self._anchor_nodes(other, 1)
            pairs = list(product(ones, others))
            # The limits imply this, but leaving the flows out tightens the relaxation.
            if one < other < len(table) and table.start[other] < table.stop[one]:
                pairs = [(a, b) for a, b in pairs if a.place != b.place or not exclusive[a.place]]
            self._add_flows("go", pairs, 1, moves)
            self._balance(ones + others)

    def _pooled_moves(self) -> None:
        """At each other handover, units flow from groups and stocks to groups and new stocks."""
        stock: dict[int, int] = {}
        for handover in (h for h in self._handovers if not h.is_forced):
            before = self._stock_nodes(stock)
            stock = self._stays.add_stock(handover)
            after = self._stock_nodes(stock)
            for group in handover.leaving + handover.arriving:
                self._nodes[group] = self._anchor_nodes(group.anchor, len(group.legs))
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
                    pairs += [(a, b) for b in needs]
                    pairs += [(a, b) for b in after if group.may_idle(a.place, b.place)]
            name, units = self._labels.handover(handover), self._arrays.units[handover.resource]
            self._add_flows(f"move_{name}", pairs, int(units), [Move(handover.resource)])
            self._balance(before + after)

    def _change_penalties(self) -> None:
        """A leg either travels apart from the stocks, just as it did earlier, or pays."""
        arrays, routes = self._arrays, pools.earlier_routes(self._arrays)
        if arrays.earlier is None:
            return
        ends = arrays.earlier.ends
        arrivals = {leg: g for h in self._handovers for g in h.arriving for leg in g.legs}
        for group in (group for handover in self._stays.stocks for group in handover.leaving):
            for leg in (leg for leg in group.legs if leg in routes):
                choice = {self.program.variable(1, f"change_{leg}", arrays.change_penalty): 1}
                if all(stay.place in group.depots for stay in routes[leg][1:]):
                    choice[self._keep(leg, group, routes[leg], arrivals[ends[leg]])] = 1
                self.program.exactly(choice, 1, "kept")

    def _keep(self, leg: int, source: Group, route: list[IdleStay], target: Group) -> int:
        resource = int(self._arrays.legs.resource[leg])
        cost = sum(int(self._prices.move(resource, a.place, b.place)) for a, b in pairwise(route))
        self._kept[leg] = keeps = self.program.variable(1, f"keep_{leg}", cost)
        for stay in route:
            amounts = self._arrays.idle_amounts[resource]
            self._stays.add_loads({stay.place: keeps}, stay.start, stay.stop, amounts)
        sources, targets = self._nodes[source], self._nodes[target]
        hops = [list(product(sources, targets))]
        if route:
            [first], [last] = (self._stock_nodes({route[i].place: keeps}) for i in (0, -1))
            entries = [(a, first) for a in sources if source.may_idle(a.place, first.place)]
            hops = [entries, [(last, b) for b in targets]]
        for pairs in hops:
            flows = self._add_flows(f"keep_{leg}", pairs, 1, [Move(resource)])
            self.program.exactly({**dict.fromkeys(flows, 1), keeps: -1}, 0, "balance")
        return keeps

    def _anchor_nodes(self, anchor: int, units: int) -> list[_Node]:
        """One for each place where the anchor may be. If it is there, `units` pass through."""
        label, places = self._labels.anchors[anchor], self._labels.places
        if (choices := self._stays.placed.get(anchor)) is not None:
            return [_Node(label + places[p], p, {there: -units}) for p, there in choices.items()]
        return [_Node(f"{label}o", anchor - len(self._arrays.activities), {self._one: -units})]

    def _stock_nodes(self, stock: Mapping[int, int]) -> list[_Node]:
        return [_Node(self._labels.places[at], at, {units: -1}) for at, units in stock.items()]

    def _add_flows(self, name: str, pairs: _Pairs, most: int, moves: Iterable[Move]) -> list[int]:
        """A variable for each pair of nodes. Each 1 of it makes all of `moves` between the two."""
        ends = columns([(a.place, b.place) for a, b in pairs], 2)
        costs = np.zeros(len(pairs), dtype=self._prices.distances.dtype)
        for (resource, is_reversed), units in Counter(moves).items():
            costs += units * self._prices.move(resource, *(ends[::-1] if is_reversed else ends))
        flows = []
        for (a, b), cost in zip(pairs, costs.tolist(), strict=True):
            flow = self.program.variable(most, f"{name}_{a.label}_{b.label}", cost, whole=False)
            a.terms[flow] = b.terms[flow] = 1
            flows.append(flow)
        return flows

    def _balance(self, nodes: list[_Node]) -> None:
        for node in nodes:
            self.program.exactly(node.terms, 0, "balance")
