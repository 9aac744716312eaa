"""A lower bound, for those who want no plan."""

from collections.abc import Callable

import dsap_rs
from dsap_rs.search.arguments import seconds

DEFAULT_SECONDS = 30

# A good plan cuts the proof short, but is not what was asked for.
_SEARCH_SHARE = 0.02
_LEAST_SEARCH_SECONDS = 0.1


def lower_bound(
    instance: "dsap_rs.Instance", time_limit: float = DEFAULT_SECONDS, *, threads: int | None = None
) -> float:
    """A cost that no plan can beat. It comes before `time_limit` if it is the optimum.

    Ctrl-C returns the best bound so far.

    Raises:
        NoPlanError: If there is no plan, or none was found.
    """
    return bounded_result(dsap_rs.Solver(instance, threads=threads), time_limit).lower_bound


def bounded_result(
    solver: "dsap_rs.Solver",
    time_limit: float,
    progress: "Callable[[dsap_rs.Progress], object] | None" = None,
) -> "dsap_rs.Result":
    """A run that spends nearly all of its time on the bound."""
    time_limit = seconds("time_limit", time_limit)
    search = min(max(_SEARCH_SHARE * time_limit, _LEAST_SEARCH_SECONDS), time_limit / 2, 1)
    return solver.run(search, progress=progress, bound_time=time_limit - search)
