"""GFL (Costa 2013): flows from an integer program, placed by GRASP, then VND and tabu search."""

import threading

from dsap_rs._native import LocalSearch, Solution
from dsap_rs.search.isolation import isolated
from dsap_rs.solve.flows import best_flows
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
