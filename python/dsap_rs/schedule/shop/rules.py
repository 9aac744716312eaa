"""The rules of a job shop, stated from the shop alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from dsap_rs.model.schedule import Schedule
from dsap_rs.schedule.shop.model import Operation, Shop


@dataclass(frozen=True, slots=True)
class Visit:
    """An operation with its times. `step` is its own, or else its place in the job from 1."""

    operation: Operation
    step: int
    start: int
    end: int

    @property
    def label(self) -> str:
        """Such as `Frame, step 2`. No other has the same."""
        return f"{self.operation.job}, step {self.step}"


def by_job(shop: Shop, starts: Sequence[Sequence[int]]) -> list[list[Visit]]:
    """Each job's visits, in the order of its route."""
    return [
        [
            Visit(each, place if each.step is None else each.step, start, start + each.duration)
            for place, (each, start) in enumerate(zip(route, times, strict=True), 1)
        ]
        for route, times in zip(shop.jobs.values(), starts, strict=True)
    ]


def by_machine(shop: Shop, jobs: Sequence[Sequence[Visit]]) -> dict[str, list[Visit]]:
    """The visits that occupy each machine, in order of time."""
    queues: dict[str, list[Visit]] = {machine: [] for machine in shop.machines}
    for visit in sorted((each for job in jobs for each in job), key=lambda each: each.start):
        if visit.operation.duration:
            queues[visit.operation.machine].append(visit)
    return queues


def objective(shop: Shop, schedule: Schedule) -> int:
    """The makespan: when the last job ends."""
    lasts = zip(shop.jobs.values(), schedule.starts, strict=True)
    return int(max(times[-1] + route[-1].duration for route, times in lasts))


def violations(shop: Shop, schedule: Schedule) -> Iterator[str]:
    """Each rule that the schedule breaks."""
    if misfits := list(_misfits(shop, schedule)):
        yield from misfits
        return
    jobs = by_job(shop, schedule.starts)
    for earlier, later in (pair for job in jobs for pair in pairwise(job)):
        if later.start < earlier.end:
            yield (
                f"{later.label!r} starts at {later.start}, before step {earlier.step} ends "
                f"at {earlier.end}"
            )
    for machine, visits in by_machine(shop, jobs).items():
        holder = None
        for visit in visits:
            if holder and visit.start < holder.end:
                yield (
                    f"{machine!r} has both {holder.label!r} and {visit.label!r} from "
                    f"{visit.start} to {min(visit.end, holder.end)}"
                )
            if not holder or visit.end > holder.end:
                holder = visit


def _misfits(shop: Shop, schedule: Schedule) -> Iterator[str]:
    starts = schedule.starts
    if len(starts) != len(shop.jobs) or not isinstance(starts[0], tuple):
        yield f"starts must have a list for each of the {len(shop.jobs)} jobs"
        return
    for (job, route), times in zip(shop.jobs.items(), starts, strict=True):
        if len(times) != len(route):
            yield f"{job!r} has {len(route)} operations, but {len(times)} starts"
