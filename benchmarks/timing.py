"""One timed run of dsap-rs."""

import time

from dsap_rs import Result, Solver


def timed_run(
    solver: Solver, time_limit: float | None, iterations: int | None = None, bound_time: float = 0
) -> tuple[Result, float]:
    """The result, and the wall time of `run`, which includes decoding and checking the plan."""
    began = time.perf_counter()
    result = solver.run(time_limit, iterations=iterations, bound_time=bound_time)
    elapsed = time.perf_counter() - began
    # A run that was cut short is no measurement.
    if result.interrupted:
        raise KeyboardInterrupt
    return result, elapsed
