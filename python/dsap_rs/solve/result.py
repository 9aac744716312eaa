"""What the space solver's run reports."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from dsap_rs.formats.options import AnyPath
from dsap_rs.model import Change, Instance, Plan, costs_by_kind
from dsap_rs.model.costs import cost_breakdown
from dsap_rs.model.values import FrozenMap
from dsap_rs.search.runner import Record, gap_text, search_text


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Record):
    """A checked plan, and how it was found. Print it for a summary.

    Attributes:
        baseline_cost: The cost of a first-come, first-placed plan, if that found one.
        changes: Against the initial plan, if there was one.
    """

    instance: Instance
    plan: Plan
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
    def cost_by_kind(self) -> Mapping[str, float]:
        """The parts of the cost: "moves", "rent", "places" and "flows"."""
        plan = self.plan
        return FrozenMap(costs_by_kind(self.instance, plan.activities, plan.resources).items())

    @cached_property
    def cost_by_resource(self) -> Mapping[str, float]:
        """What moving each resource costs, all its units together."""
        return FrozenMap(self._breakdown[0].items())

    @cached_property
    def cost_by_period(self) -> Mapping[int, float]:
        """What the moves into each period cost. Periods without moves are left out."""
        return FrozenMap(self._breakdown[1].items())

    def write(self, path: AnyPath) -> None:
        """Write the plan as .json, or its `Report` as .html, .xlsx or .csv.

        Raises:
            InputError: If the format is unknown or cannot hold the plan, or the writing fails.
        """
        from dsap_rs.report.report import write_result  # Loads slow libraries.

        write_result(self, path)

    def __repr__(self) -> str:
        return f"<Result for {self.instance.name!r}: {self.status}, cost {self.cost}>"

    def __str__(self) -> str:
        rows = {
            "Instance": self.instance.name,
            "Cost": f"{_amount(self.cost)} ({self.status})",
            "Parts": self._parts_text(),
            "Bound": self._bound_text(),
            "Saving": self._saving_text(),
            "Changes": None
            if self.changes is None
            else f"{len(self.changes)} from the initial plan",
            "Search": search_text(self),
        }
        return "\n".join(f"{label:<10}{text}" for label, text in rows.items() if text)

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from dsap_rs.report.report import report_html  # Loads slow libraries.

        return report_html(self)

    @cached_property
    def _breakdown(self) -> tuple[dict[str, float], dict[int, float]]:
        return cost_breakdown(self.instance, self.plan)

    def _parts_text(self) -> str | None:
        if self.instance.version == 1 or self.cost_by_kind["moves"] == self.cost:
            return None
        return ", ".join(
            f"{kind} {_amount(cost)}" for kind, cost in self.cost_by_kind.items() if cost
        )

    def _bound_text(self) -> str | None:
        if self.status == "optimal" or not self.cost:
            return None
        gap = gap_text(self.cost, self.lower_bound)
        return f"{_amount(self.lower_bound)}, so a better plan could save at most {gap}"

    def _saving_text(self) -> str | None:
        if self.baseline_cost is None or self.baseline_cost == self.cost == 0:
            return None
        if self.cost >= self.baseline_cost:
            return f"none; first come, first placed costs {_amount(self.baseline_cost)}"
        saving = 1 - self.cost / self.baseline_cost
        return f"{saving:.1%} against first come, first placed ({_amount(self.baseline_cost)})"


def _amount(value: float) -> str:
    return f"{value:.12g}"
