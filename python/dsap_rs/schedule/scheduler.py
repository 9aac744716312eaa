"""The way in: a problem and some choices give a checked schedule."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from dsap_rs._native import Control
from dsap_rs.model.schedule import Schedule
from dsap_rs.schedule.checker import check, kind_of
from dsap_rs.schedule.problem import Problem, agree
from dsap_rs.schedule.result import Result
from dsap_rs.search.runner import Progress, Runner


class Scheduler:
    """Finds a schedule for a problem. It can be run any number of times, from any thread.

    Args:
        method: By default the one that gives the best schedules.
        seed: With the same seed, iterations and threads, a run gives the same schedule.
        threads: By default one for each core that this process may use.
        parameters: Values for the method's parameters, by name.

    Raises:
        InputError: If an argument is wrong, or the problem lacks what its objective needs.
        InfeasibleError: If no schedule exists; the message says why.
    """

    def __init__(
        self,
        problem: Problem,
        method: str | None = None,
        *,
        seed: int = 0,
        threads: int | None = None,
        parameters: Mapping[str, float | str] | None = None,
    ) -> None:
        self._problem, self._kind = problem, kind_of(problem)
        self._runner = runner = Runner(self._kind.methods, method, seed, threads, parameters)
        self._search = self._kind.prepare(problem, runner.name, runner.parameters)

    def run(
        self,
        time_limit: float | None = None,
        *,
        iterations: int | None = None,
        progress: Callable[[Progress], object] | None = None,
    ) -> Result:
        """Search until the first limit is met, or with none given, for the method's own budget.

        Ctrl-C ends the search and returns the best schedule so far.

        Args:
            time_limit: In seconds.
            iterations: What one is depends on the method.
            progress: Called about ten times a second, on the calling thread.

        Raises:
            NoPlanError: If no schedule was found.
        """
        time_limit, iterations = self._runner.limits(time_limit, iterations)
        (schedule, note), record = self._runner.run(
            self._work, self._search.user_cost, time_limit, iterations, progress
        )
        return Result(problem=self._problem, schedule=schedule, note=note, **vars(record))

    def _work(self, control: Control) -> tuple[Schedule, str]:
        found = self._search.run(control)
        schedule = self._kind.schedule(self._problem, found)
        schedule = bounded(schedule, schedule.objective if found.proved else found.lower_bound)
        check(self._problem, schedule)
        return schedule, found.note


def bounded(schedule: Schedule, bound: float | None) -> Schedule:
    """The schedule with that bound, and the status that follows from it."""
    # `agree` alone is too lax: it lets a gap of 1 pass at 1e12, and one of 100% below 1e-9.
    rounding = min(0.5, 1e-6 * abs(schedule.objective))
    if (
        bound is not None
        and agree(bound, schedule.objective)
        and schedule.objective - bound <= rounding
    ):
        return replace(schedule, status="optimal", lower_bound=schedule.objective)
    return replace(schedule, status="feasible", lower_bound=bound)
