"""GFL (Costa 2013): flows from an integer program, placed by GRASP, then VND and tabu search."""

import threading
from collections.abc import Mapping
from typing import Any

from dsap_rs.solve.flows import best_flows
from dsap_rs.solve.isolation import isolated
from dsap_rs.solve.job import Job, Solution

# Up to this many activities, the program takes less time than starting a process for it.
_SMALL = 200
# CBC keeps global state.
_ONE_AT_A_TIME = threading.Lock()


def search(job: Job, parameters: Mapping[str, Any]) -> Solution | None:
    """The best of the GRASP iterations, or None if there was no time for one."""
    instance = job.compiled.instance
    if len(instance.activities) <= _SMALL:
        with _ONE_AT_A_TIME:
            flows = next(best_flows(instance), None)
    else:
        flows = next(isolated(job.control, best_flows, instance), None)
    if flows is None:
        return None
    numbers = {activity.name: number for number, activity in enumerate(job.compiled.activities)}
    return job.problem.gfl(
        job.control,
        [[numbers[name] for name in flow if name in numbers] for flow in flows],
        parameters["alpha"],
        parameters["tabu_patience"],
        (parameters["tabu_shortest"], parameters["tabu_longest"], parameters["tabu_redraw"]),
    )
