"""A plan as a table with a row for each period and a column for each location."""

from collections import defaultdict
from itertools import pairwise

from dsap_rs.cli.text_table import Cell, text_table
from dsap_rs.model import Instance, Plan

_MOST_LINES = 60


def plan_table(instance: Instance, plan: Plan, width: int) -> list[str] | None:
    """The table's lines, or None if it is wider than `width` or too long to take in."""
    if len(instance.locations) > width or len(spans := _steady_spans(instance, plan)) > _MOST_LINES:
        return None
    header = [["Period"], *([location.name] for location in instance.locations)]
    rows = [
        [_span_cell(instance, first, last), *_location_cells(instance, plan, first)]
        for first, last in spans
    ]
    lines = text_table(header, rows, width)
    return lines if lines and len(lines) <= _MOST_LINES else None


def _steady_spans(instance: Instance, plan: Plan) -> list[tuple[int, int]]:
    """The horizon, cut wherever something changes."""
    ranges = [
        *((activity.start, activity.end) for activity in instance.activities),
        *((stay.start, stay.end) for stays in plan.resources.values() for stay in stays),
        *(closure for location in instance.locations for closure in location.closed),
    ]
    changes = {period for start, end in ranges for period in (start, end + 1)}
    starts = sorted(period for period in changes | {1} if period <= instance.periods)
    return [(start, stop - 1) for start, stop in pairwise([*starts, instance.periods + 1])]


def _span_cell(instance: Instance, first: int, last: int) -> Cell:
    labels = instance.period_labels
    if not labels:
        return [str(first) if first == last else f"{first}-{last}"]
    return [labels[first - 1]] if first == last else [labels[first - 1], f"to {labels[last - 1]}"]


def _location_cells(instance: Instance, plan: Plan, period: int) -> list[Cell]:
    running = {
        plan.activities[activity.name]: activity.name
        for activity in instance.activities
        if activity.start <= period <= activity.end
    }
    units = defaultdict(list)
    for unit, stays in plan.resources.items():
        for stay in stays:
            if stay.start <= period <= stay.end:
                units[stay.location].append(unit)
    return [
        ["(closed)"]
        if any(first <= period <= last for first, last in location.closed)
        else _occupants_cell(running.get(location.name), units[location.name])
        for location in instance.locations
    ]


def _occupants_cell(activity: str | None, units: list[str]) -> Cell:
    if not units:
        return [activity or "-"]
    names = [*(f"{unit}," for unit in units[:-1]), units[-1]]
    return [f"{activity}:", *names] if activity else names
