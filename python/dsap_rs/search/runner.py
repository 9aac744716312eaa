"""Takes the arguments that every solver has, and runs a search under them."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from dsap_rs._native import Control
from dsap_rs.errors import InputError
from dsap_rs.search.arguments import (
    LAST_SEED,
    check_progress,
    checked_limits,
    integer,
    thread_count,
)
from dsap_rs.search.methods import DEFAULT_METHOD, Method, find_method, settings
from dsap_rs.search.records import Progress, Record
from dsap_rs.search.supervision import supervise

_Outcome = TypeVar("_Outcome")


class Runner:
    """A method with all its parameters, a seed and a number of threads."""

    def __init__(
        self,
        methods: Mapping[str, Method],
        name: str | None,
        seed: int,
        threads: int | None,
        parameters: Mapping[str, object] | None,
    ) -> None:
        self.name = DEFAULT_METHOD if name is None else name
        self.method = find_method(methods, self.name)
        if not isinstance(parameters, Mapping | None):
            raise InputError("parameters must be a mapping from names to values")
        self.parameters = settings(methods, self.name, parameters or {})
        self._seed = integer("seed", seed, 0, LAST_SEED)
        self._threads = thread_count(threads)

    def limits(
        self, time_limit: float | None, iterations: int | None
    ) -> tuple[float | None, int | None]:
        """The caller's limits, checked; or for none, the method's own."""
        if time_limit is None and iterations is None:
            return None, self.method.iterations
        limits = checked_limits(time_limit, iterations)
        return limits["time_limit"], limits["iterations"]

    def run(
        self,
        work: Callable[[Control], _Outcome],
        user_cost: Callable[[int], float],
        time_limit: float | None,
        iterations: int | None,
        progress: Callable[[Progress], object] | None,
    ) -> tuple[_Outcome, Record]:
        """Do `work` within checked limits. `user_cost` converts the control's integer costs."""
        check_progress(progress)
        control = Control(
            seed=self._seed, threads=self._threads, time_limit=time_limit, iterations=iterations
        )

        def report() -> None:
            if progress is not None:
                now = Progress(
                    elapsed=control.elapsed,
                    fraction=control.fraction,
                    cost=None if control.best is None else user_cost(control.best),
                    lower_bound=user_cost(control.lower_bound),
                )
                progress(now)

        outcome, interrupted = supervise(lambda: work(control), control, report)
        return outcome, Record(
            method=self.name,
            seed=self._seed,
            runtime=control.elapsed,
            iterations=control.iterations,
            history=tuple((seconds, user_cost(cost)) for seconds, cost in control.history),
            interrupted=interrupted,
        )
