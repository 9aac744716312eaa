"""From the program's whole variables to a layout, by following each unit through the stocks."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from dsap_rs.solve.exact.handovers import Crew, Handover
from dsap_rs.solve.exact.precedent import Route
from dsap_rs.solve.exact.stay_model import StayModel

# The arguments of a `Layout`.
LayoutParts = tuple[list[int | None], list[int], list[tuple[int, int, int, int]]]
# A crew, or a depot.
_Party = Crew | int


def trace(model: StayModel, values: Sequence[int]) -> LayoutParts:
    """The cheapest layout with these places and stocks."""
    tracer = _Tracer(model, values)
    for handover in model.stocks:
        tracer.hand_over(handover)
    routes = tracer.routes
    return (
        [tracer.places[activity] for activity in range(len(model.arrays.activities))],
        tracer.ends,
        [(leg, *stay) for leg in sorted(routes) for stay in routes[leg]],
    )


class _Tracer:
    def __init__(self, model: StayModel, values: Sequence[int]) -> None:
        self.model, self.values = model, values
        self.places = {
            anchor: next(place for place, there in choices.items() if values[there])
            for anchor, choices in model.placed.items()
        }
        # A forced handover leaves only the choice between like units, so these stand.
        self.ends = list(range(len(model.arrays.legs)))
        self.routes: defaultdict[int, Route] = defaultdict(list)
        self.kept = {leg for leg, variable in model.kept.items() if values[variable]}
        if model.precedent is not None:
            self.ends = list(model.precedent.ends)
            self.routes.update({leg: model.precedent.routes[leg] for leg in self.kept})
        self.kept_ends = {self.ends[leg] for leg in self.kept}
        self.idle: dict[int, list[int]] = {}

    def hand_over(self, handover: Handover) -> None:
        free: dict[_Party, list[int]] = {
            crew: [leg for leg in crew.legs if leg not in self.kept] for crew in handover.leaving
        }
        free.update(self.idle.items())
        ends = {c: [e for e in c.legs if e not in self.kept_ends] for c in handover.arriving}
        wanted: dict[_Party, int] = {crew: len(own) for crew, own in ends.items()}
        for depot, stock in self.model.stocks[handover].items():
            wanted[depot] = self.values[stock]
        self.idle = defaultdict(list)
        offered = {party: len(legs) for party, legs in free.items()}
        for source, target in self._transport(handover.resource, offered, wanted):
            leg = free[source].pop()
            if isinstance(target, Crew):
                self.ends[leg] = ends[target].pop()
            else:
                self.idle[target].append(leg)
                since = self.routes[leg].pop()[1] if source == target else handover.period
                self.routes[leg].append((target, since, handover.until))

    def _transport(
        self, resource: int, offered: Mapping[_Party, int], wanted: Mapping[_Party, int]
    ) -> Iterator[tuple[_Party, _Party]]:
        """The source and target of each unit. The solver's own flows may be fractions."""
        import networkx as nx  # Slow to import.

        sources, targets = ([p for p in side if side[p]] for side in (offered, wanted))
        if not sources:
            return
        graph: nx.DiGraph[tuple[str, _Party]] = nx.DiGraph()
        graph.add_nodes_from((("from", p), {"demand": -offered[p]}) for p in sources)
        graph.add_nodes_from((("to", p), {"demand": wanted[p]}) for p in targets)
        for source in sources:
            for target in targets:
                if self._allows(source, target):
                    fare = self.model.fare(resource, self._place(source), self._place(target))
                    graph.add_edge(("from", source), ("to", target), weight=fare)
        for (_, source), flows in nx.min_cost_flow(graph).items():
            for (_, target), units in flows.items():
                yield from [(source, target)] * units

    def _allows(self, source: _Party, target: _Party) -> bool:
        if isinstance(target, Crew):
            return True
        if isinstance(source, Crew):
            return self.model.may_store(source, target)
        return source == target or self.model.arrays.idle_moves

    def _place(self, party: _Party) -> int:
        return self.places[party.anchor] if isinstance(party, Crew) else party
