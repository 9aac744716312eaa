"""What `solve` prints after the summary."""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from heapq import nlargest
from typing import TypeVar

from dsap_rs.cli.plan_table import plan_table
from dsap_rs.cli.wording import amount
from dsap_rs.model import Instance
from dsap_rs.solve.result import Result

Key = TypeVar("Key")

_COSTLIEST_SHOWN = 3
_CHANGES_SHOWN = 10


def details(result: Result, *, saved: bool) -> Iterator[str]:
    """The lines of each section that has something to say, with a blank line before each."""
    table = plan_table(result.instance, result.plan, shutil.get_terminal_size().columns)
    hint = [] if saved else ["The plan is too large to show here; save it with --output plan.json"]
    for section in (_breakdown(result), _changes(result.changes or ()), table or hint):
        if section:
            yield ""
            yield from section


def _breakdown(result: Result) -> list[str]:
    resources = _costliest(result.cost_by_resource)
    periods = [
        (_period_name(result.instance, period), cost)
        for period, cost in _costliest(result.cost_by_period)
    ]
    return [
        heading + ", ".join(f"{name} ({amount(cost)})" for name, cost in costs)
        for heading, costs in (
            ("Costliest resources: ", resources),
            ("Costliest periods:   ", periods),
        )
        if costs
    ]


def _costliest(costs: Mapping[Key, float]) -> list[tuple[Key, float]]:
    keys = nlargest(_COSTLIEST_SHOWN, costs, key=costs.__getitem__)
    return [(key, costs[key]) for key in keys if costs[key] > 0]


def _period_name(instance: Instance, period: int) -> str:
    return instance.period_labels[period - 1] if instance.period_labels else str(period)


def _changes(changes: Sequence[object]) -> list[str]:
    lines = [f"  {change}" for change in changes[:_CHANGES_SHOWN]]
    if len(changes) > len(lines):
        lines.append(f"  and {len(changes) - len(lines):,} more")
    return ["Changes from the initial plan:", *lines] if lines else []
