"""The dependency graph of W. S. Costa's GFL (2013, section 4.1), and its extension."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import pairwise, permutations

import networkx as nx

from dsap_rs.model import Instance
from dsap_rs.model.instance import require_instance
from dsap_rs.solve.compile.legs import cut_legs
from dsap_rs.solve.past import Past

SOURCE, SINK = ("source",), ("sink",)


def dependency_graph(instance: Instance) -> nx.DiGraph[Hashable]:
    """Which activities hand resources on to which.

    A node is an activity's name, with attributes `start` and `end`. An arc joins consecutive users
    of a resource, idle in between or not; in a pool, the unit that has been free the longest
    serves the next need. Its `resources` are their names, one for each unit, and its `weight` is
    the sum of their costs per distance: under the classic rules, their number.
    """
    require_instance(instance)
    graph: nx.DiGraph[Hashable] = nx.DiGraph()
    activities = instance.activities
    graph.add_nodes_from((a.name, {"start": a.start, "end": a.end}) for a in activities)
    legs = cut_legs(instance, activities, [at.name for at in instance.locations], Past())
    rows = zip(legs.resource.tolist(), legs.source.tolist(), legs.target.tolist(), strict=True)
    for number, source, target in rows:
        if source != target and max(source, target) < len(activities):
            arc, resource = (
                (activities[source].name, activities[target].name),
                instance.resources[number],
            )
            if not graph.has_edge(*arc):
                graph.add_edge(*arc, kind="dependency", weight=0, resources=[])
            graph.edges[arc]["weight"] += resource.cost_per_distance
            graph.edges[arc]["resources"].append(resource.name)
    return graph


def extended_dependency_graph(instance: Instance, *, compact: bool = False) -> nx.DiGraph[Hashable]:
    """The graph in which each path from `("source",)` to `("sink",)` can share one workspace.

    An arc's `kind` is "dependency", "temporal" (the first activity ends before the second starts)
    or "virtual" (from the source or to the sink). Only dependencies have weight, and those between
    activities that overlap in time are left out.

    Args:
        compact: Lead the temporal arcs through a chain of `("period", p)` nodes. The paths join
            the same activities, and the arcs no longer grow with the square of their number.
    """
    graph = dependency_graph(instance)
    nodes = graph.nodes
    graph.remove_edges_from(
        [(a, b) for a, b in graph.edges if nodes[a]["end"] >= nodes[b]["start"]]
    )
    activities = instance.activities
    temporal: list[tuple[Hashable, Hashable]]
    virtual: list[tuple[Hashable, Hashable]]
    if compact:
        periods = sorted({1} | {a.start for a in activities} | {a.end + 1 for a in activities})
        temporal = list(pairwise(("period", period) for period in periods))
        temporal += [(("period", a.start), a.name) for a in activities]
        temporal += [(a.name, ("period", a.end + 1)) for a in activities]
        virtual = [(SOURCE, ("period", 1)), (("period", periods[-1]), SINK)]
    else:
        in_turn = ((a.name, b.name) for a, b in permutations(activities, 2) if a.end < b.start)
        temporal = [arc for arc in in_turn if not graph.has_edge(*arc)]
        virtual = [arc for a in activities for arc in ((SOURCE, a.name), (a.name, SINK))]
    graph.add_edges_from(temporal, kind="temporal", weight=0)
    graph.add_edges_from(virtual, kind="virtual", weight=0)
    return graph
