"""The exact method: a short annealing, then a search for the proof."""

from dsap_rs.solve.job import Job, Settings, Solution
from dsap_rs.solve.proof import prove


def exact(job: Job, settings: Settings) -> Solution | None:
    """An optimal solution, or the best found when time is up."""
    annealed = job.problem.anneal(job.control, job.start[1], warm_up=True)
    return prove(job, annealed or job.start)
