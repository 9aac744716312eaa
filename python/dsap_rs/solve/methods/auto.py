"""The default method: annealing that sets its own parameters."""

from dsap_rs.solve.job import Job, Settings, Solution


def auto(job: Job, settings: Settings) -> Solution | None:
    """The best solution of all coolings, or None if there was no time for one."""
    return job.problem.anneal(job.control, job.start[1])
