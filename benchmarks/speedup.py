"""How much sooner several threads reach the cost that one thread reaches.

A search fits its course to its time limit, so the history of a long run says little about a
short one. Each share of the time is therefore a run of its own.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean

import dsap_rs
from benchmarks import markdown
from benchmarks.timing import timed_run

_SHARES = (0.35, 0.5, 0.65, 0.8, 1.0)


def compare_threads(
    path: Path, method: str | None, threads: int, time_limit: float, seeds: int
) -> Iterator[str]:
    """A table, and then the conclusion."""
    instance = dsap_rs.read(path)
    rows = []

    def measure(threads: int, limit: float) -> float:
        solvers = (dsap_rs.Solver(instance, method, seed=s, threads=threads) for s in range(seeds))
        costs = [timed_run(solver, limit)[0].cost for solver in solvers]
        mean, spread = fmean(costs), f"{min(costs):.12g} to {max(costs):.12g}"
        rows.append(
            markdown.measured(path.stem, str(threads), f"{limit:g} s", f"{mean:.1f}", spread)
        )
        return mean

    target = measure(1, time_limit)
    ladder = []
    for share in _SHARES:
        cost = measure(threads, share * time_limit)
        ladder.append((share, cost))
        if cost <= target:
            break
    verdict = f"{threads} threads need {share_needed(ladder, target)} of one thread's time."
    # A search that has stopped improving would otherwise pass for a fast one.
    if len(ladder) == 1 and measure(1, _SHARES[0] * time_limit) <= target:
        verdict = "One thread does as well in the shorter time, so no gain can be measured."
    yield markdown.table(
        ["Instance", "Threads", "Time limit", "Mean cost", "Range over seeds"], rows
    )
    yield f"\n{verdict}\n"


def share_needed(ladder: Sequence[tuple[float, float]], target: float) -> str:
    """In words, where rising (share of the time, cost) pairs first reach the target."""
    reached = next((index for index, (_, cost) in enumerate(ladder) if cost <= target), None)
    if reached is None:
        return f"more than {ladder[-1][0]:.0%}"
    if reached == 0:
        return f"at most {ladder[0][0]:.0%}"
    (early, above), (late, below) = ladder[reached - 1 : reached + 1]
    share = early + (late - early) * (above - target) / (above - below)
    return f"about {share:.0%} (interpolated between {early:.0%} and {late:.0%})"
