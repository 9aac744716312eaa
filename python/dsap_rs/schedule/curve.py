"""What the equipment costs at each of several deadlines."""

import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial

from dsap_rs.errors import InputError
from dsap_rs.limits import MOST_DEADLINES
from dsap_rs.model.schedule import Schedule
from dsap_rs.model.values import FrozenMap, sequence
from dsap_rs.report.page import Figure, amount, render_page
from dsap_rs.report.tables import Table, text_lines
from dsap_rs.schedule.project import rules
from dsap_rs.schedule.project.model import Project, critical_path, duration_rows
from dsap_rs.schedule.project.view import AIMS, scope
from dsap_rs.schedule.scheduler import Scheduler, bounded
from dsap_rs.schedule.view import Presentable
from dsap_rs.search.runner import Progress, check_progress, integer, seconds

_DEFAULT_STEPS = 10


@dataclass(frozen=True, kw_only=True, repr=False)
class Curve(Presentable):
    """The best schedule found for each deadline. Print it for a table.

    `write` gives a chart as .html, and the table as .xlsx or .csv.

    Attributes:
        schedules: By deadline, in rising order.
        interrupted: Whether Ctrl-C ended the work, leaving out the later deadlines.
    """

    project: Project
    schedules: Mapping[int, Schedule]
    interrupted: bool

    def __repr__(self) -> str:
        return f"<Curve for {self.project.name!r}: {len(self.schedules)} deadlines>"

    def __str__(self) -> str:
        return "\n".join(text_lines(self._tables()[0]))

    def _tables(self) -> list[Table]:
        pools = [pool.name for pool in self.project.resources]
        rows = [
            [deadline, at.objective, at.lower_bound, at.status, *(at.capacities or ())]
            for deadline, at in self.schedules.items()
        ]
        return [Table("Curve", ["Deadline", self._aim, "Bound", "Status", *pools], rows)]

    @property
    def _aim(self) -> str:
        return AIMS[self.project.objective if self.project.scenarios else "cost"]

    def _page(self) -> str:
        points = [(day, at.objective, at.lower_bound) for day, at in self.schedules.items()]
        ends = {day: value for day, value, _ in (points[0], points[-1])}
        return render_page(
            "schedule/curve.html",
            title=self.project.name,
            subtitle=scope(self.project),
            figures=[
                Figure(self._aim, amount(v), f"for a deadline of {d:,}") for d, v in ends.items()
            ],
            data={"aim": self._aim, "points": points},
            aim=self._aim,
            table=self._tables()[0],
            interrupted=self.interrupted,
        )


def cost_curve(
    project: Project,
    deadlines: Iterable[int] | None = None,
    *,
    method: str | None = None,
    seed: int = 0,
    threads: int | None = None,
    parameters: Mapping[str, float | str] | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Curve:
    """Schedule a project for each deadline. The other arguments are those of `Scheduler`.

    Args:
        deadlines: By default up to eleven, from the critical path's length to about twice that.
        time_limit: For all deadlines together. `iterations` is for each.
    """
    if not isinstance(project, Project):
        raise InputError("project must be a Project; read_project(path) reads one from a file")
    check_progress(progress)
    total = None if time_limit is None else seconds("time_limit", time_limit)
    days, began = _deadlines(project, deadlines), time.monotonic()

    def report(index: int, step: Progress) -> None:
        if progress is not None:
            fraction = (index + step.fraction) / len(days)
            progress(replace(step, elapsed=time.monotonic() - began, fraction=fraction))

    found: dict[int, Schedule] = {}
    interrupted = False
    try:
        for index, day in enumerate(days):
            dated = project.replace(deadline=day)
            scheduler = Scheduler(dated, method, seed=seed, threads=threads, parameters=parameters)
            share = total and max(0, began + total - time.monotonic()) / (len(days) - index)
            result = scheduler.run(share, iterations=iterations, progress=partial(report, index))
            found[day] = result.schedule
            if interrupted := result.interrupted:
                break
    except KeyboardInterrupt:
        if not found:
            raise
        interrupted = True
    best = found if project.scenarios else best_by_deadline(project, found)
    return Curve(project=project, schedules=FrozenMap(best.items()), interrupted=interrupted)


def _deadlines(project: Project, given: Iterable[int] | None) -> list[int]:
    if given is None:
        shortest = min(critical_path(project, row)[0] for row in duration_rows(project))
        step = max(1, round(shortest / _DEFAULT_STEPS))
        return [shortest + step * index for index in range(min(_DEFAULT_STEPS, shortest) + 1)]
    days = sequence(given[: MOST_DEADLINES + 1] if isinstance(given, range) else given)
    if not isinstance(days, tuple) or not 1 <= len(days) <= MOST_DEADLINES:
        raise InputError(f"a curve takes a list of 1 to {MOST_DEADLINES:,} deadlines")
    return sorted({integer("a deadline", day, 0, 10**9) for day in days})


def best_by_deadline(project: Project, found: Mapping[int, Schedule]) -> dict[int, Schedule]:
    """A schedule serves each deadline that it meets, and a bound holds for every earlier one."""
    [durations] = duration_rows(project)
    ends = {day: rules.makespan(durations, at.starts) for day, at in found.items()}
    shared = {}
    for day in found:
        in_time = (found[other] for other, end in ends.items() if end <= day)
        bounds = [
            at.lower_bound for d, at in found.items() if d >= day and at.lower_bound is not None
        ]
        shared[day] = bounded(min(in_time, key=lambda at: at.objective), max(bounds, default=None))
    return shared
