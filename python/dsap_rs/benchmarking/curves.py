"""What the plots show, for one method."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dsap_rs.benchmarking.figures import Findings

Values = NDArray[np.float64]

_POINTS = 400
# A logarithmic axis has no zero, and earlier times are noise.
EARLIEST = 0.001


@dataclass(frozen=True)
class Curve:
    """Steps: each percentage holds from its time until the next."""

    seconds: Values
    percent: Values

    @property
    def onset(self) -> float:
        """When it first is other than 0, or else its end."""
        return float(min(self.seconds[self.percent != 0], default=self.seconds[-1]))


def horizon(findings: Findings) -> float:
    """When the longest run ended."""
    return max(10 * EARLIEST, *(run.seconds or 0 for run in findings.runs))


def time_to_target(findings: Findings, method: str) -> Curve:
    """The share of all its runs that are on target, as Aiex, Resende and Ribeiro plot it."""
    times = [row["seconds_to_target"] for row in findings.by_run if row["method"] == method]
    reached = sorted(max(time, EARLIEST) for time in times if time is not None)
    counts = np.array([0, *range(1, len(reached) + 1), len(reached)], dtype=float)
    return Curve(np.array([EARLIEST, *reached, horizon(findings)]), 100 * counts / len(times))


def convergence(findings: Findings, method: str) -> Curve:
    """The mean gap, from the time when every run has a plan. One that has ended keeps its gap."""
    seconds = np.geomspace(EARLIEST, horizon(findings), _POINTS)
    by_instance: dict[str, list[Values]] = {}
    for run in findings.runs:
        if run.method != method or run.cost is None:
            continue
        times, costs = np.array(run.history, dtype=float).T
        current = np.append(np.nan, costs)[np.searchsorted(times, seconds, side="right")]
        if reference := findings.references[run.instance]:
            by_instance.setdefault(run.instance, []).append(100 * (current / reference - 1))
        elif run.cost == 0:
            by_instance.setdefault(run.instance, []).append(np.where(current == 0, 0, np.nan))
    if not by_instance:
        return Curve(seconds[:0], seconds[:0])
    gaps = np.mean([np.mean(runs, axis=0) for runs in by_instance.values()], axis=0)
    return Curve(seconds[~np.isnan(gaps)], gaps[~np.isnan(gaps)])
