"""What a run reports, while it goes on and when it has ended."""

import math
from dataclasses import dataclass

from dsap_rs.model.exact import exact, exact_arithmetic


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A running search.

    Attributes:
        elapsed: Seconds since it began.
        fraction: How much of its time or iterations is used, from 0 to 1.
        cost: The best cost or objective so far, with any change penalties, if there is one.
        lower_bound: What no answer can beat.
    """

    elapsed: float
    fraction: float
    cost: float | None
    lower_bound: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Record:
    """How a search went: the fields that every solver's result has.

    Attributes:
        runtime: In seconds.
        history: (seconds, `Progress.cost`) at each improvement.
        interrupted: Whether Ctrl-C ended the search.
    """

    method: str
    seed: int
    runtime: float
    iterations: int
    history: tuple[tuple[float, float], ...]
    interrupted: bool


def search_text(record: Record) -> str:
    """Such as `auto, seed 0, 1.25 s`."""
    ending = ", interrupted" if record.interrupted else ""
    return f"{record.method}, seed {record.seed}, {record.runtime:.2f} s{ending}"


def gap_text(cost: float, bound: float) -> str:
    """The share of a cost above 0 that may be saved. Rounded up, so that "at most" is true."""
    with exact_arithmetic():
        per_mille = math.ceil(1000 * (exact(cost) - exact(max(bound, 0))) / exact(cost))
    return f"{max(per_mille, 0) / 10:.1f}%"
