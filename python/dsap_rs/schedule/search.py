"""What a method gives the scheduler.

A kind's `methods.METHODS` is its table, and `native.prepare(problem, method, parameters)` returns
a `Search`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from dsap_rs._native import Control


@dataclass(frozen=True)
class Found:
    """A method's answer. Its objective is left to the independent check to work out.

    Attributes:
        starts: Times from 0, in the input's order. A list for each job of a shop, and a list for
            each scenario of a project that has scenarios.
        lower_bound: In the user's units. A schedule that meets it is optimal.
        proved: Whether it is optimal, even if rounding leaves `lower_bound` a little short.
        capacities: The units of each resource, where the method chose them.
        ideal_costs: For each scenario, the least cost found for it alone. Regret counts from it.
        note: What else the user should know, such as a condition on a proof.
    """

    starts: Sequence[int] | Sequence[Sequence[int]]
    lower_bound: float | None = None
    proved: bool = False
    capacities: Sequence[int] | None = None
    ideal_costs: Sequence[float] | None = None
    note: str = ""


class Search(Protocol):
    """A method, set up for one problem. It can be run any number of times, from any thread."""

    def run(self, control: Control) -> Found:
        """Search within the control's budget. With no limit set, the method chooses its own.

        There must be a schedule even if the budget is nil; otherwise raise NoPlanError.
        """

    def user_cost(self, cost: int) -> float:
        """One of the control's costs (best, bound, history) in the user's units."""
