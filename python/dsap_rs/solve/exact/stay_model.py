"""The integer program: where activities run, what depots hold, and the flows in between.

Once the first two are whole, each handover is a transportation problem, so flows need not be.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from dsap_rs.milp.program import Program
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.handovers import Crew, Handover, handovers
from dsap_rs.solve.exact.labels import Labels
from dsap_rs.solve.exact.precedent import Precedent, Route

# What one unit of a resource pays to go from one place to another.
Fare = Callable[[int, int, int], float]


@dataclass(frozen=True)
class _Port:
    """A place that units may leave or reach, with the terms of its balance."""

    label: str
    place: int
    terms: dict[int, int]


class StayModel:
    """
    Attributes:
        placed: By anchor and place, the variable that says it is there.
        stocks: By handover and depot, the variable that counts the units there afterwards.
        kept: By leg, the variable that says it follows the precedent. Stocks leave these out.
    """

    def __init__(self, compiled: Compiled, fare: Fare, precedent: Precedent | None = None) -> None:
        self.arrays = compiled.arrays
        self.fare, self.precedent = fare, precedent
        self.program = Program()
        self.handovers = list(handovers(self.arrays))
        self.placed: dict[int, dict[int, int]] = {}
        self.stocks: dict[Handover, dict[int, int]] = {}
        self.kept: dict[int, int] = {}
        self._labels = Labels(compiled)
        self._ports: dict[Crew, list[_Port]] = {}
        self._loads: defaultdict[int, list[tuple[int, int, int, int]]] = defaultdict(list)
        self._add_activities()
        self._add_transfers()
        self._add_handovers()
        if precedent is not None:
            self._add_precedent(precedent)
        for ports in self._ports.values():
            self._balance(ports)
        self._add_capacities()

    def may_store(self, crew: Crew, depot: int) -> bool:
        """Whether a leaving crew may go to a depot. Its legs all have one domain."""
        return bool(self.arrays.domains[self.arrays.legs[crew.legs[0], 5], depot])

    def _add_activities(self) -> None:
        arrays, labels = self.arrays, self._labels
        guests = defaultdict(list)
        for activity, (start, stop, domain) in enumerate(arrays.activities.tolist()):
            self.placed[activity] = {}
            for place in np.flatnonzero(arrays.domains[domain]).tolist():
                name = f"at_{labels.anchors[activity]}_{labels.places[place]}"
                cost = self.precedent.cost_of(activity, place) if self.precedent else 0
                self.placed[activity][place] = variable = self.program.variable(1, name, cost)
                guests[place].append((start, stop, variable, 1))
            self.program.exactly(dict.fromkeys(self.placed[activity].values(), 1), 1, "placed")
        for spans in guests.values():
            for terms, _ in _crowds(spans, [1] * arrays.capacity.shape[1]):
                if len(terms) > 1:
                    self.program.at_most(terms, 1, "alone")

    def _add_transfers(self) -> None:
        """All units that must go straight from one anchor to another share their flows."""
        riders: defaultdict[tuple[int, int], Counter[int]] = defaultdict(Counter)
        for handover in self.handovers:
            for crew in handover.leaving if handover.is_forced else ():
                for target in self.arrays.legs[crew.legs, 2].tolist():
                    riders[crew.anchor, target][handover.resource] += 1
        for (source, target), units in riders.items():
            starts, ends = self._anchor_ports(source, 1), self._anchor_ports(target, 1)
            for start, end in product(starts, ends):
                cost = sum(n * self.fare(r, start.place, end.place) for r, n in units.items())
                self._flow("go", start, end, 1, cost)
            self._balance(starts + ends)

    def _add_handovers(self) -> None:
        arrays = self.arrays
        stock: dict[int, int] = {}
        for handover in self.handovers:
            if handover.is_forced:
                continue
            resource, units = handover.resource, int(arrays.resources[handover.resource, 3])
            name = f"move_{self._labels.moment(resource, handover.period)}"
            before = self._depot_ports(stock)
            self.stocks[handover] = stock = self._add_stock(handover)
            after = self._depot_ports(stock)
            for crew in handover.leaving + handover.arriving:
                self._ports[crew] = self._anchor_ports(crew.anchor, len(crew.legs))
            needs = [port for crew in handover.arriving for port in self._ports[crew]]
            ways = list(product(before, needs))
            ways += [
                (a, b) for a, b in product(before, after) if arrays.idle_moves or a.place == b.place
            ]
            for crew in handover.leaving:
                depots = [port for port in after if self.may_store(crew, port.place)]
                ways += product(self._ports[crew], needs + depots)
            for start, end in ways:
                self._flow(name, start, end, units, self.fare(resource, start.place, end.place))
            self._balance(before + after)

    def _add_stock(self, handover: Handover) -> dict[int, int]:
        if not handover.idle_after:
            return {}
        arrays, resource = self.arrays, handover.resource
        size = int(arrays.resources[resource, 0])
        first, last = np.searchsorted(arrays.legs[:, 0], [resource, resource + 1])
        allowed = arrays.domains[arrays.legs[first:last, 5], arrays.workspaces :].any(axis=0)
        room = arrays.capacity[:, handover.period : handover.until].min(axis=1) // size * allowed
        moment = self._labels.moment(resource, handover.period)
        stock = {}
        for depot, most in enumerate(room.tolist(), arrays.workspaces):
            if most:
                name = f"idle_{moment}_{self._labels.places[depot]}"
                stock[depot] = self.program.variable(min(most, handover.idle_after), name)
                self._loads[depot].append((handover.period, handover.until, stock[depot], size))
        return stock

    def _add_precedent(self, precedent: Precedent) -> None:
        """A leg either travels apart from the stocks, just as it did before, or pays."""
        arrivals = {leg: crew for h in self.handovers for crew in h.arriving for leg in crew.legs}
        for handover in self.stocks:
            for leg, crew in {leg: c for c in handover.leaving for leg in c.legs}.items():
                if (route := precedent.routes.get(leg)) is None:
                    continue
                choice = {self.program.variable(1, f"change_{leg}", precedent.penalty): 1}
                if all(self.may_store(crew, depot) for depot, _, _ in route):
                    end = arrivals[precedent.ends[leg]]
                    self.kept[leg] = self._add_kept_leg(leg, handover.resource, crew, route, end)
                    choice[self.kept[leg]] = 1
                self.program.exactly(choice, 1, "kept")

    def _add_kept_leg(self, leg: int, resource: int, start: Crew, route: Route, end: Crew) -> int:
        depots = [depot for depot, _, _ in route]
        shunting = sum(self.fare(resource, a, b) for a, b in pairwise(depots))
        kept = self.program.variable(1, f"keep_{leg}", shunting)
        for depot, first, stop in route:
            self._loads[depot].append((first, stop, kept, int(self.arrays.resources[resource, 0])))
        starts, ends = self._ports[start], self._ports[end]
        hops = [(starts, ends)]
        if route:
            entry, way_out = (self._depot_ports({depots[i]: kept}) for i in (0, -1))
            hops = [(starts, entry), (way_out, ends)]
        for sources, targets in hops:
            flows = [
                self._flow(f"keep_{leg}", a, b, 1, self.fare(resource, a.place, b.place))
                for a, b in product(sources, targets)
            ]
            self.program.exactly({**dict.fromkeys(flows, 1), kept: -1}, 0)
        return kept

    def _add_capacities(self) -> None:
        for depot, loads in self._loads.items():
            room = self.arrays.capacity[depot - self.arrays.workspaces].tolist()
            for sizes, most in _crowds(loads, room):
                self.program.knapsack(sizes, most)

    def _anchor_ports(self, anchor: int, units: int) -> list[_Port]:
        label, places = self._labels.anchors[anchor], self._labels.places
        activities = len(self.arrays.activities)
        if anchor not in self.placed:
            # A fixed place is an anchor with one choice.
            self.placed[anchor] = {anchor - activities: self.program.variable(1, f"from_{label}")}
            self.program.exactly({self.placed[anchor][anchor - activities]: 1}, 1, "placed")
        return [
            _Port(label + (places[place] if anchor < activities else "o"), place, {there: -units})
            for place, there in self.placed[anchor].items()
        ]

    def _depot_ports(self, stock: Mapping[int, int]) -> list[_Port]:
        return [_Port(self._labels.places[at], at, {units: -1}) for at, units in stock.items()]

    def _flow(self, name: str, start: _Port, end: _Port, most: int, cost: float) -> int:
        flow = self.program.variable(most, f"{name}_{start.label}_{end.label}", cost, whole=False)
        start.terms[flow] = end.terms[flow] = 1
        return flow

    def _balance(self, ports: list[_Port]) -> None:
        for port in ports:
            self.program.exactly(port.terms, 0)


def _crowds(
    loads: list[tuple[int, int, int, int]], room: list[int]
) -> Iterator[tuple[dict[int, int], int]]:
    """From rows of start, stop, variable and size: the limits that imply those of all periods."""
    present: list[dict[int, int]] = [{} for _ in room]
    for start, stop, variable, size in loads:
        for period in range(start, stop):
            present[period][variable] = size
    kept: list[tuple[dict[int, int], int]] = []
    for sizes, most in zip(present, room, strict=True):
        if not sizes or (kept and sizes.keys() <= kept[-1][0].keys() and most >= kept[-1][1]):
            continue
        if kept and kept[-1][0].keys() <= sizes.keys() and kept[-1][1] >= most:
            kept.pop()
        kept.append((sizes, most))
    return iter(kept)
