"""What a run reports, while it goes on and when it has ended."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from dsap_rs.model import Instance, Plan
from dsap_rs.model.frozen_map import FrozenMap
from dsap_rs.model.moves import cost_breakdown
from dsap_rs.solve.changes import Change


@dataclass(frozen=True)
class Progress:
    """A running search.

    Attributes:
        elapsed: Seconds since it began.
        fraction: How much of its time or iterations is used, from 0 to 1.
        cost: That of the best plan so far, with any change penalties, if there is one.
        lower_bound: A cost that no plan can beat.
    """

    elapsed: float
    fraction: float
    cost: float | None
    lower_bound: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Result:
    """A checked plan, and how it was found. Print it for a summary.

    Attributes:
        runtime: In seconds.
        history: (seconds, cost) at each improvement; the costs include any change penalties.
        interrupted: Whether Ctrl-C ended the search.
        baseline_cost: The cost of a first-come, first-placed plan, if that found one.
        changes: Against the initial plan, if there was one.
    """

    instance: Instance
    plan: Plan
    method: str
    seed: int
    runtime: float
    iterations: int
    history: tuple[tuple[float, float], ...]
    interrupted: bool
    baseline_cost: float | None
    changes: tuple[Change, ...] | None

    @property
    def cost(self) -> float:
        """The plan's cost, in the instance's units."""
        return self.plan.cost

    @property
    def status(self) -> Literal["feasible", "optimal"]:
        """`"optimal"` only if that is proved."""
        return self.plan.status

    @property
    def lower_bound(self) -> float:
        """A cost that no plan can beat."""
        return self.plan.lower_bound or 0

    @cached_property
    def cost_by_resource(self) -> Mapping[str, float]:
        """What moving each resource costs, all its units together."""
        return FrozenMap(self._breakdown[0].items())

    @cached_property
    def cost_by_period(self) -> Mapping[int, float]:
        """What the moves into each period cost. Periods without moves are left out."""
        return FrozenMap(self._breakdown[1].items())

    def __repr__(self) -> str:
        return f"<Result for {self.instance.name!r}: {self.status}, cost {self.cost}>"

    def __str__(self) -> str:
        ending = ", interrupted" if self.interrupted else ""
        rows = {
            "Instance": self.instance.name,
            "Cost": f"{_amount(self.cost)} ({self.status})",
            "Bound": self._bound_text(),
            "Saving": self._saving_text(),
            "Changes": None
            if self.changes is None
            else f"{len(self.changes)} from the initial plan",
            "Search": f"{self.method}, seed {self.seed}, {self.runtime:.2f} s{ending}",
        }
        return "\n".join(f"{label:<10}{text}" for label, text in rows.items() if text)

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from dsap_rs.report.report import Report

        return Report(self)._repr_html_()

    @cached_property
    def _breakdown(self) -> tuple[dict[str, float], dict[int, float]]:
        return cost_breakdown(self.instance, self.plan)

    def _bound_text(self) -> str | None:
        if self.status == "optimal" or not self.cost:
            return None
        # Rounded up, so that "at most" is true.
        gap = math.ceil(round(1000 * (1 - self.lower_bound / self.cost), 9)) / 1000
        return f"{_amount(self.lower_bound)}, so a better plan could save at most {gap:.1%}"

    def _saving_text(self) -> str | None:
        if self.baseline_cost is None or self.baseline_cost == self.cost == 0:
            return None
        if self.cost >= self.baseline_cost:
            return f"none; first come, first placed costs {_amount(self.baseline_cost)}"
        saving = 1 - self.cost / self.baseline_cost
        return f"{saving:.1%} against first come, first placed ({_amount(self.baseline_cost)})"


def _amount(value: float) -> str:
    return f"{value:.12g}"
