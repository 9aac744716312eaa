"""The way in: a problem and some choices give a checked schedule."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from dsap_rs._native import Control
from dsap_rs.errors import InputError
from dsap_rs.model.schedule import Schedule
from dsap_rs.schedule.checker import agree, check
from dsap_rs.schedule.kind import Problem, kind_of
from dsap_rs.schedule.result import Result
from dsap_rs.schedule.search import Found
from dsap_rs.solve import catalogue
from dsap_rs.solve.arguments import integer, number, thread_count
from dsap_rs.solve.result import Progress
from dsap_rs.solve.supervision import supervise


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
        self._name = catalogue.DEFAULT_METHOD if method is None else method
        self._method = catalogue.find_method(self._name, self._kind.methods)
        if not isinstance(parameters, Mapping | None):
            raise InputError("parameters must be a mapping from names to numbers")
        settings = catalogue.settings(self._name, parameters or {}, self._kind.methods)
        self._seed = integer("seed", seed, 0, 2**64 - 1)
        self._threads = thread_count(threads)
        self._search = self._kind.prepare(problem, self._name, settings)

    def run(
        self,
        time_limit: float | None = None,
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
        if time_limit is not None:
            time_limit = number("time_limit", time_limit, 0, 10**9)
        if iterations is not None:
            iterations = integer("iterations", iterations, 0, 10**15)
        elif time_limit is None:
            iterations = self._method.iterations
        if progress is not None and not callable(progress):
            raise InputError("progress must be a function that takes a Progress")
        control = Control(
            seed=self._seed, threads=self._threads, time_limit=time_limit, iterations=iterations
        )
        user_cost = self._search.user_cost

        def report() -> None:
            if progress is not None:
                cost = None if control.best is None else user_cost(control.best)
                bound = user_cost(control.lower_bound)
                progress(Progress(control.elapsed, control.fraction, cost, bound))

        (schedule, note), interrupted = supervise(
            lambda: self._checked(self._search.run(control)), control, report
        )
        return Result(
            problem=self._problem,
            schedule=schedule,
            method=self._name,
            seed=self._seed,
            runtime=control.elapsed,
            iterations=control.iterations,
            history=tuple((seconds, user_cost(cost)) for seconds, cost in control.history),
            interrupted=interrupted,
            note=note,
        )

    def _checked(self, found: Found) -> tuple[Schedule, str]:
        schedule = self._kind.schedule(self._problem, found)
        schedule = bounded(schedule, schedule.objective if found.proved else found.lower_bound)
        check(self._problem, schedule)
        return schedule, found.note


def bounded(schedule: Schedule, bound: float | None) -> Schedule:
    """The schedule with that bound, and the status that follows from it."""
    if bound is not None and agree(bound, schedule.objective):
        return replace(schedule, status="optimal", lower_bound=schedule.objective)
    return replace(schedule, status="feasible", lower_bound=bound)
