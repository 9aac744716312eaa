from dataclasses import replace
from itertools import pairwise

import networkx as nx
import pytest

import dsap_rs
from dsap_rs import Activity, Instance, Solver, extended_dependency_graph
from dsap_rs.solve.gfl import best_flows
from dsap_rs.solve.graph import SINK, SOURCE
from random_instances import tiny_instance
from solving import depot, workspace


def heaviest_cover(graph, most_paths):
    """The most weight on paths that pass each activity once, by the network simplex."""
    network = nx.DiGraph()
    network.add_node(("out", SOURCE), demand=-most_paths)
    network.add_node(("in", SINK), demand=most_paths)
    network.add_edge(("out", SOURCE), ("in", SINK))
    for activity in graph.nodes - {SOURCE, SINK}:
        network.add_node(("in", activity), demand=1)
        network.add_node(("out", activity), demand=-1)
    for a, b, weight in graph.edges(data="weight"):
        # The simplex needs whole numbers, and the weights come in halves.
        network.add_edge(("out", a), ("in", b), weight=-round(2 * weight))
    return -nx.min_cost_flow_cost(network) / 2


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize(
    "make",
    [tiny_instance, lambda seed: dsap_rs.generate(columns=2, periods=16, seed=seed)],
    ids=["tiny", "classic"],
)
def test_the_flows_are_those_of_a_min_cost_flow(make, seed):
    instance = make(seed)
    graph = extended_dependency_graph(instance)
    workspaces = sum(at.kind == "workspace" for at in instance.locations)
    [flows] = best_flows(instance)
    assert len(flows) <= workspaces
    assert sorted(a for flow in flows for a in flow) == sorted(a.name for a in instance.activities)
    weight = sum(graph.edges[arc]["weight"] for flow in flows for arc in pairwise(flow))
    assert weight == heaviest_cover(graph, workspaces)


def test_the_limit_on_flows_can_cost_a_dependency():
    activities = [Activity("A", 1, 1, ["R"]), Activity("B", 2, 2), Activity("C", 3, 3, ["R"])]
    narrow = Instance([workspace("W1", 0), depot("D", 1)], ["R"], activities)
    wide = replace(narrow, locations=(*narrow.locations, workspace("W2", 2)))
    assert next(best_flows(narrow)) == [["A", "B", "C"]]
    assert sorted(next(best_flows(wide))) == [["A", "C"], ["B"]]


def test_too_few_workspaces_give_no_flows():
    instance = Instance([workspace("W", 0)], [], [Activity("A", 1, 1), Activity("B", 1, 1)])
    assert list(best_flows(instance)) == []


def test_gfl_gets_the_flows_of_a_large_instance_from_a_child_process():
    instance = dsap_rs.generate(columns=2, periods=220)
    assert len(instance.activities) > 200
    result = Solver(instance, "gfl", threads=1, parameters={"tabu_patience": 0}).run(iterations=1)
    assert result.cost < result.baseline_cost
