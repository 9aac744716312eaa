"""Several independent runs of one instance, of which the best is kept."""

import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from contextlib import nullcontext
from dataclasses import replace
from typing import Any

from dsap_rs.errors import DsapError, InfeasibleError, InputError, NoPlanError
from dsap_rs.model import Instance
from dsap_rs.model.plan import with_claims
from dsap_rs.search.runner import LAST_SEED, check_progress, checked_limits, integer, seconds
from dsap_rs.solve.result import Result
from dsap_rs.solve.solver import Solver
from dsap_rs.workers.pool import LocalPool, Lost, Outcome, Pool, Task, gather, jobs_for


def multistart(
    instance: Instance,
    starts: int,
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    bound_time: float = 0,
    executor: Executor | None = None,
    progress: Callable[[int, int], object] | None = None,
    **options: Any,
) -> Result:
    """The best of `starts` runs, with the seeds from `seed` on, and the best bound of any.

    Ctrl-C returns the best plan so far; with an `executor`, that of the runs that have ended.

    Args:
        time_limit: For each run, as is `iterations`.
        bound_time: For the first run alone.
        executor: Where to run; by default in processes on this machine's cores.
        progress: Is told, about ten times a second, how many runs have ended, and of how many.
        options: The arguments of `Solver`, such as `method`. `threads` is 1 by default.

    Raises:
        NoPlanError: If no run found a plan.
    """
    check_progress(progress, "two numbers")
    limits = {"time_limit": time_limit, "iterations": iterations, "bound_time": bound_time}
    search = Multistart(instance, starts, options, limits)
    result = search.run(None if executor is None else Pool(executor), progress)
    if search.shortfall:
        warnings.warn(search.shortfall, RuntimeWarning, stacklevel=2)
    return result


class Multistart:
    """Checks its arguments before any worker is asked. It runs once."""

    def __init__(
        self, instance: Instance, starts: int, options: Mapping[str, Any], limits: Mapping[str, Any]
    ) -> None:
        self._starts = integer("starts", starts, 1, 10**6)
        self._seed = integer("seed", options.get("seed", 0), 0, LAST_SEED + 1 - self._starts)
        threads = options.get("threads")
        self._options = {**options, "threads": 1 if threads is None else threads}
        Solver(instance, **self._options)
        self._instance = instance
        self._limits = checked_limits(limits["time_limit"], limits["iterations"])
        self._limits["bound_time"] = seconds("bound_time", limits["bound_time"])
        self._ended: set[int] = set()
        self._lost: dict[int, Lost] = {}
        self._best: Result | None = None
        self._bound: float = 0
        self._no_plan: NoPlanError | None = None

    @property
    def shortfall(self) -> str | None:
        """What to tell the user if starts were lost."""
        if not self._lost:
            return None
        first = self._lost[min(self._lost)]
        return f"{len(self._lost)} of {self._starts} starts were lost: {first}"

    def run(self, pool: Pool | None, progress: Callable[[int, int], object] | None) -> Result:
        """Run on `pool`, or else on this machine."""

        def goes_on() -> bool:
            if progress is not None:
                progress(len(self._ended), self._starts)
            return not self._is_settled()

        tasks = ((index, self._task(index)) for index in range(self._starts))
        jobs = jobs_for(self._options["threads"])
        with nullcontext(pool) if pool else LocalPool(jobs) as workers:
            interrupted = gather(workers, tasks, self._receive, goes_on, await_halted=True)
        if (best := self._best) is None:
            raise KeyboardInterrupt if interrupted else self._no_plan or DsapError(self.shortfall)
        bound = min(self._bound, best.cost)
        plan = with_claims(best.plan, "optimal" if bound == best.cost else best.status, bound)
        return replace(best, instance=self._instance, plan=plan, interrupted=interrupted)

    def _task(self, index: int) -> Task:
        limits = self._limits | {"bound_time": 0} if index else self._limits
        return Task(self._instance, self._options | {"seed": self._seed + index}, limits)

    def _receive(self, index: int, outcome: Outcome | Lost) -> None:
        if isinstance(outcome, InputError | InfeasibleError):
            raise outcome
        if isinstance(outcome, NoPlanError):
            self._no_plan = outcome
        elif isinstance(outcome, Lost):
            self._lost[index] = outcome
        elif outcome is not None:
            self._bound = max(self._bound, outcome.lower_bound)
            self._best = min(self._best or outcome, outcome, key=self._rank)
        self._ended.add(index)

    def _rank(self, result: Result) -> tuple[float, int]:
        """Ties go to the earlier start, so that the order of arrival does not matter."""
        penalised = self._options.get("change_penalty")
        return result.history[-1][1] if penalised else result.cost, result.seed

    def _is_settled(self) -> bool:
        """Whether the best is proved optimal, and no earlier start can tie with it."""
        best = self._best
        if best is None or best.cost > self._bound or self._options.get("change_penalty"):
            return False
        return self._ended.issuperset(range(best.seed - self._seed))
