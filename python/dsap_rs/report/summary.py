"""A plan's cost, saving and bound, in words."""

import math

from dsap_rs.model.wording import counted
from dsap_rs.report.content import Content
from dsap_rs.report.dates import spelt
from dsap_rs.report.figures import Figure, amount
from dsap_rs.search.records import gap_text


def scope(content: Content) -> str:
    """The instance's dates and size."""
    instance = content.instance
    parts = [
        counted(instance.periods, "period"),
        counted(len(instance.activities), "activity", "activities"),
        counted(len(instance.resources), "resource"),
        counted(len(instance.locations), "location"),
    ]
    if instance.period_labels:
        labels, _ = spelt(instance.period_labels)
        parts.insert(0, labels[0] if len(labels) == 1 else f"{labels[0]} to {labels[-1]}")
    return " · ".join(parts)


def figures(content: Content) -> list[Figure]:
    """The figures that are known; a plan need have neither a baseline nor a bound."""
    distance = math.fsum(move.distance for move in content.moves)
    candidates = [
        Figure("Cost", amount(content.plan.cost), "of all moves together"),
        _saving(content.plan.cost, content.baseline_cost),
        _bound(content),
        Figure("Moves", f"{len(content.moves):,}", f"over a distance of {amount(distance)}"),
    ]
    return [figure for figure in candidates if figure]


def _saving(cost: float, baseline: float | None) -> Figure | None:
    if baseline is None or baseline == cost == 0:
        return None
    if cost >= baseline:
        return Figure("Saving", "none", f"first come, first placed costs {amount(baseline)}")
    note = f"against first come, first placed ({amount(baseline)})"
    return Figure("Saving", f"{1 - cost / baseline:.1%}", note)


def _bound(content: Content) -> Figure | None:
    plan, label = content.plan, "A better plan could save"
    if plan.status == "optimal" or plan.cost == 0:
        return Figure(label, "nothing", "this one is optimal")
    if plan.lower_bound is None:
        return None
    note = f"no plan costs less than {amount(plan.lower_bound)}"
    return Figure(label, f"at most {gap_text(plan.cost, plan.lower_bound)}", note)
