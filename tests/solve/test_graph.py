from itertools import permutations

import networkx as nx

from dsap_rs import Activity, Instance, Need, Resource, dependency_graph, extended_dependency_graph
from dsap_rs.solve.graph import SINK, SOURCE
from solving import depot, workspace


def arcs_of_kind(graph, kind):
    return {(a, b) for a, b, its_kind in graph.edges(data="kind") if its_kind == kind}


def test_costas_example(costa):
    graph = dependency_graph(costa)
    assert list(graph) == ["A1", "A2", "A3", "A4", "A5", "A6"]
    assert graph.nodes["A4"] == {"start": 3, "end": 4}
    assert {(a, b): (arc["weight"], arc["resources"]) for a, b, arc in graph.edges(data=True)} == {
        ("A1", "A5"): (1, ["R7"]),
        ("A1", "A6"): (1, ["R6"]),
        ("A2", "A5"): (1, ["R5"]),
    }


def test_the_extension_of_costas_example(costa):
    graph = extended_dependency_graph(costa)
    assert arcs_of_kind(graph, "dependency") == set(dependency_graph(costa).edges)
    assert arcs_of_kind(graph, "temporal") == {
        *[("A1", "A3"), ("A1", "A4"), ("A2", "A4"), ("A2", "A6")],
        *[("A3", "A4"), ("A3", "A5"), ("A3", "A6")],
    }
    assert arcs_of_kind(graph, "virtual") == {
        arc for a in costa.activities for arc in ((SOURCE, a.name), (a.name, SINK))
    }
    assert graph.size(weight="weight") == 3


def test_the_compact_extension_joins_the_activities_that_can_follow_each_other(site):
    paths = nx.transitive_closure_dag(extended_dependency_graph(site, compact=True))
    for first, second in permutations(site.activities, 2):
        assert paths.has_edge(first.name, second.name) == (first.end < second.start)


def test_arcs_join_consecutive_users_and_weigh_each_unit():
    instance = Instance(
        [workspace("W1", 0), workspace("W2", 1), depot("D", 2)],
        [Resource("Welder", count=2, cost_per_distance=1.5), "Crane"],
        [
            Activity("A", 1, 2, [Need("Welder", 2), Need("Crane", end=1)]),
            Activity("B", 2, 3, ["Crane"]),
            Activity("C", 5, 5, [Need("Welder", 2), "Crane"]),
        ],
    )
    weights = nx.get_edge_attributes(dependency_graph(instance), "weight")
    assert weights == {("A", "B"): 1, ("A", "C"): 3, ("B", "C"): 1}
    assert not extended_dependency_graph(instance).has_edge("A", "B"), "they overlap in time"
