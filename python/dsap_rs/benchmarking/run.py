"""What is kept of one run."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

Key = tuple[str, str, int]


@dataclass(frozen=True, kw_only=True)
class Run:
    """A line of the journal.

    Attributes:
        method: Its variant's label.
        status: That of the result, or else `no plan`, `infeasible` or `refused`, with a `message`.
        history: (seconds, cost) at each improvement; the last cost is the checker's.
        settings: What all runs of a benchmark share.
        digest: That of the instance.
    """

    instance: str
    method: str
    seed: int
    status: str
    cost: float | None = None
    lower_bound: float | None = None
    seconds: float | None = None
    iterations: int | None = None
    message: str = ""
    settings: Mapping[str, Any]
    parameters: Mapping[str, Any]
    digest: str
    history: Sequence[Sequence[float]] = ()

    @property
    def key(self) -> Key:
        """No two runs of a benchmark have the same."""
        return self.instance, self.method, self.seed

    @property
    def seconds_to_best(self) -> float | None:
        """When it found its plan."""
        return self.history[-1][0] if self.history else None

    def seconds_to(self, target: float) -> float | None:
        """When it first had a plan as cheap as `target`, if ever."""
        return next((seconds for seconds, cost in self.history if reaches(cost, target)), None)


def reaches(cost: float, target: float) -> bool:
    """Whether `cost` is at most `target`, but for the rounding of floats."""
    return cost <= target or math.isclose(cost, target)


def gap(cost: float | None, reference: float | None) -> float | None:
    """How far a cost is above the reference, in percent. Nothing is a share of 0."""
    if cost is None or reference is None:
        return None
    if math.isclose(cost, reference):
        return 0.0
    return 100 * (cost - reference) / reference if reference else None
