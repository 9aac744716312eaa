"""The default method: annealing that sets its own parameters."""

from collections.abc import Mapping
from typing import Any

from dsap_rs.solve.job import Job, Solution


def search(job: Job, parameters: Mapping[str, Any]) -> Solution | None:
    """The best solution of all coolings, or None if there was no time for one."""
    return job.problem.anneal(job.control, job.start[1])
