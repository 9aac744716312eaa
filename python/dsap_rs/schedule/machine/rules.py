"""The rules of a machine's schedule, and its cost, stated apart from any search."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from dsap_rs.model.schedule import Schedule
from dsap_rs.model.values import Exact, exact, exact_arithmetic, plain
from dsap_rs.schedule.machine.model import Job, Machine, setup_matrix


def violations(machine: Machine, schedule: Schedule) -> Iterator[str]:
    """Each rule that the schedule breaks."""
    starts, jobs, setups = schedule.starts, machine.jobs, setup_matrix(machine)
    if len(starts) != len(jobs) or not all(isinstance(start, int) for start in starts):
        yield f"starts must have one time for each of the {len(jobs)} jobs"
        return
    for before, after in pairwise(in_order(starts)):
        end, setup = starts[before] + jobs[before].duration, setups[before][after]
        opening = f"job {jobs[after].name!r} starts at {starts[after]}"
        if starts[after] < end:
            yield f"{opening}, before {jobs[before].name!r} ends at {end}"
        elif starts[after] < end + setup:
            yield f"{opening}, before its setup after {jobs[before].name!r} ends at {end + setup}"


def objective(machine: Machine, schedule: Schedule) -> float:
    """The cost of a schedule that breaks no rule."""
    with exact_arithmetic():
        timed = zip(machine.jobs, schedule.starts, strict=True)
        return plain(sum(cost(job, start) for job, start in timed))


def in_order(starts: Sequence[int]) -> list[int]:
    """The jobs' positions in the input, by start."""
    return sorted(range(len(starts)), key=starts.__getitem__)


def deviation(job: Job, start: int) -> tuple[int, int]:
    """The periods by which a job ends early, and late."""
    end = start + job.duration
    return max(0, job.due_from - end), max(0, end - job.due_by)


def cost(job: Job, start: int) -> Exact:
    """What a job's earliness or tardiness costs."""
    early, late = deviation(job, start)
    with exact_arithmetic():
        return early * exact(job.earliness_cost) + late * exact(job.tardiness_cost)
