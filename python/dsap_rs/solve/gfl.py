"""GFL (Costa 2013): flows from an integer program, placed by GRASP, then VND and tabu search."""

import threading
from collections.abc import Hashable, Iterator

import mip

from dsap_rs._native import LocalSearch, Solution
from dsap_rs.milp.cbc import new_model
from dsap_rs.model import Instance
from dsap_rs.search.isolation import isolated
from dsap_rs.solve.graph import SINK, SOURCE, extended_dependency_graph
from dsap_rs.solve.job import Job, Settings
from dsap_rs.solve.methods import activity_tabu_search, grasp, moves

# Up to this many activities, the program takes less time than starting a process for it.
_SMALL = 200
# CBC keeps global state.
_ONE_AT_A_TIME = threading.Lock()


def gfl(job: Job, settings: Settings) -> Solution | None:
    """The best of the GRASP iterations, or None if there was no time for one."""
    searches = LocalSearch.vnd(moves(settings)), activity_tabu_search(settings)
    if settings["construction"] != "flows":
        return grasp(job, settings, *searches)
    flows = _flows(job)
    return None if flows is None else grasp(job, settings, *searches, flows=flows)


def _flows(job: Job) -> list[list[int]] | None:
    instance = job.compiled.instance
    if len(instance.activities) <= _SMALL:
        with _ONE_AT_A_TIME:
            flows = next(best_flows(instance), None)
    else:
        flows = next(isolated(job.control, best_flows, instance), None)
    if flows is None:
        return None
    numbers = {activity.name: number for number, activity in enumerate(job.compiled.activities)}
    return [[numbers[name] for name in flow if name in numbers] for flow in flows]


def best_flows(instance: Instance) -> Iterator[list[list[str]]]:
    """Solve Costa's model (9)-(12), with the limit on the number of flows that it lacks.

    A flow is a chain of activities, and the best keep the most resources in one workspace.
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
