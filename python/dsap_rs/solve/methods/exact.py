"""The exact method: a short annealing, then a search for the proof."""

from collections.abc import Mapping
from typing import Any

from dsap_rs.solve.job import Job, Solution
from dsap_rs.solve.proof import prove


def search(job: Job, parameters: Mapping[str, Any]) -> Solution | None:
    """An optimal solution, or the best found when time is up."""
    annealed = job.problem.anneal(job.control, job.start[1], warm_up=True)
    return prove(job, annealed or job.start)
