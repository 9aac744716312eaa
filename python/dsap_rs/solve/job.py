"""What a method gets to work on, and how long it may take."""

import gc
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from dsap_rs._native import Control, Problem, Solution
from dsap_rs.model import Plan, Stay
from dsap_rs.solve.compile.arrays import Arrays
from dsap_rs.solve.compile.compiled import Compiled

Settings = Mapping[str, Any]
"""A value for each of the method's parameters."""

# Making and checking a plan: the work on each part, margin included, in units of the time that
# making one `Stay` takes.
_PER_LEG = 24
_PER_ACTIVITY = 8
_PER_INITIAL_STAY = 8
_PER_FROZEN_STAY = 10

_PROBE_STAYS = 500
# The first plan may need repairs, and a late plan is better than none.
_LEAST_SEARCH_SHARE = 0.1


@dataclass(frozen=True)
class Job:
    """One run's problem, its limits, and a feasible solution to improve on.

    Attributes:
        arrays, problem: What is searched, with any change penalties.
        plain_problem: The same without those, which bounds and costs are about.
    """

    compiled: Compiled
    arrays: Arrays
    problem: Problem
    plain_problem: Problem
    control: Control
    start: Solution


def search_seconds(time_limit: float, compiled: Compiled, initial: Plan | None) -> float:
    """The part of `time_limit` that a search may take, if the whole run is to end in time."""
    work = _PER_LEG * len(compiled.arrays.legs)
    work += _PER_ACTIVITY * len(compiled.instance.activities)
    work += _PER_FROZEN_STAY * sum(map(len, compiled.past.stays.values()))
    if initial is not None:
        work += _PER_INITIAL_STAY * sum(map(len, initial.resources.values()))
    return max(time_limit - work * _seconds_per_stay(), time_limit * _LEAST_SEARCH_SHARE)


@contextmanager
def collector_paused() -> Iterator[None]:
    """A large plan is many objects and no cycles, so looking for cycles only slows its making."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _seconds_per_stay() -> float:
    """The pace of this machine. The median passes over a probe that was interrupted."""
    timings = []
    for _ in range(3):
        started = time.perf_counter()
        for period in range(_PROBE_STAYS):
            Stay("", period, period)
        timings.append(time.perf_counter() - started)
    return sorted(timings)[1] / _PROBE_STAYS
