"""GFL's integer program: chains of activities that keep the most resources in one workspace."""

from collections.abc import Hashable, Iterator

import mip

from dsap_rs.milp.cbc import new_model
from dsap_rs.model import Instance
from dsap_rs.solve.graph import SINK, SOURCE, extended_dependency_graph


def best_flows(instance: Instance) -> Iterator[list[list[str]]]:
    """Solve Costa's model (9)-(12), with the limit on the number of flows that it lacks.

    Yields the flows, as `isolated` expects, or nothing if the workspaces are too few.
    """
    graph = extended_dependency_graph(instance, compact=True)
    model = new_model()
    used = {arc: model.add_var(var_type=mip.INTEGER) for arc in graph.edges}
    for node in graph:
        arriving = mip.xsum(used[arc] for arc in graph.in_edges(node))
        leaving = mip.xsum(used[arc] for arc in graph.out_edges(node))
        if node == SOURCE:
            model += leaving <= sum(at.hosts_work for at in instance.locations)
        elif isinstance(node, str):
            model += arriving == 1
            model += leaving == 1
        elif node != SINK:
            model += arriving == leaving
    arcs: list[tuple[Hashable, Hashable, float]] = list(graph.edges(data="weight"))
    # The solver's tolerances are absolute, and the weights are in the user's units.
    heaviest = max(weight for _, _, weight in arcs) or 1
    model.objective = mip.maximize(mip.xsum(w / heaviest * used[a, b] for a, b, w in arcs if w))
    if model.optimize() != mip.OptimizationStatus.OPTIMAL:
        return
    remaining = {arc: round(variable.x) for arc, variable in used.items()}

    def follow_a_path() -> Iterator[Hashable]:
        node: Hashable = SOURCE
        while node != SINK:
            arc = next(arc for arc in graph.out_edges(node) if remaining[arc])
            remaining[arc] -= 1
            yield (node := arc[1])

    count = sum(remaining[arc] for arc in graph.out_edges(SOURCE))
    flows = [[node for node in follow_a_path() if isinstance(node, str)] for _ in range(count)]
    yield [flow for flow in flows if flow]
