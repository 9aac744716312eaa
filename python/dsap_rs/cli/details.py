"""What the commands print about an instance, and what `solve` prints after its summary."""

import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from heapq import nlargest
from itertools import pairwise
from typing import TypeVar

from dsap_rs.cli.terminal import printable
from dsap_rs.model import Instance, Location, Plan, Zone
from dsap_rs.model.wording import counted
from dsap_rs.report.content import Content, Fill
from dsap_rs.report.page import amount
from dsap_rs.report.tables import NO_BREAK, Table, text_lines
from dsap_rs.solve.result import Result

Key = TypeVar("Key")

_COSTLIEST_SHOWN = 3
_CHANGES_SHOWN = _ZONE_LIMITS_SHOWN = 10
_MOST_LINES = 60


def described(instance: Instance) -> str:
    """An instance's name and size."""
    sizes = [
        counted(len(instance.activities), "activity", "activities"),
        counted(len(instance.resources), "resource"),
        counted(len(instance.locations), "location"),
        counted(instance.periods, "period"),
    ]
    return f"{instance.name}: {', '.join(sizes)}"


def details(result: Result, *, saved: bool) -> Iterator[str]:
    """The lines of each section that has something to say, with a blank line before each."""
    table = plan_table(result.instance, result.plan, shutil.get_terminal_size().columns)
    hint = [] if saved else ["The plan is too large to show here; save it with --output plan.json"]
    changes = _changes(result.changes or ())
    for section in (_breakdown(result), _zones(result), changes, table or hint):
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


def _zones(result: Result) -> list[str]:
    """The peak under each limit of a zone, the tightest first."""
    if not result.instance.zones:
        return []
    fills = Content(result.instance, result.plan).fills
    peaks = [
        (each, *max(each.spans, key=lambda span: span[2]))
        for each in fills
        if isinstance(each.holder, Zone) and each.spans
    ]
    peaks.sort(key=lambda peak: -peak[3] / (peak[0].limit or 1))
    is_numbered = not result.instance.period_labels
    lines = [
        f"  {each.holder.name}: {each.measure} {_share(each, total)} "
        f"({'period ' * is_numbered}{_period_name(result.instance, start)})"
        for each, start, _, total in peaks[:_ZONE_LIMITS_SHOWN]
    ]
    if len(peaks) > len(lines):
        lines.append(f"  and {len(peaks) - len(lines):,} more")
    return ["Zones at their fullest:", *lines] if lines else []


def _share(fill: Fill, total: float) -> str:
    return f"{amount(total)} of {amount(fill.limit or 0)}"


def _costliest(costs: Mapping[Key, float]) -> list[tuple[Key, float]]:
    keys = nlargest(_COSTLIEST_SHOWN, costs, key=costs.__getitem__)
    return [(key, costs[key]) for key in keys if costs[key] > 0]


def _period_name(instance: Instance, period: int) -> str:
    if period > instance.periods:
        return f"after {_period_name(instance, instance.periods)}"
    return instance.period_labels[period - 1] if instance.period_labels else str(period)


def _changes(changes: Sequence[object]) -> list[str]:
    lines = [f"  {change}" for change in changes[:_CHANGES_SHOWN]]
    if len(changes) > len(lines):
        lines.append(f"  and {len(changes) - len(lines):,} more")
    return ["Changes from the initial plan:", *lines] if lines else []


def plan_table(instance: Instance, plan: Plan, width: int) -> list[str] | None:
    """A row for each interval and a column for each location; None if too wide or too long."""
    if len(instance.locations) > width or len(spans := _intervals(instance, plan)) > _MOST_LINES:
        return None
    content = Content(instance, plan)
    # Nothing stands at a gate.
    places = [at for at in instance.locations if at.hosts_work or at.stores_idle]
    header = ["Period", *(_cell([at.name]) for at in places)]
    rows = [
        [
            _cell(_interval_name(instance, first, last)),
            *(_cell(_occupants(content, at, first)) for at in places),
        ]
        for first, last in spans
    ]
    lines = text_lines(Table("Plan", header, rows), width)
    # The rule under the header is as wide as the table.
    return lines if len(lines[1]) <= width and len(lines) <= _MOST_LINES else None


def _cell(phrases: Sequence[str]) -> str:
    """Text that wraps only between phrases. Escapes take room, so they are made before that."""
    return " ".join(printable(phrase, sys.stdout).replace(" ", NO_BREAK) for phrase in phrases)


def _intervals(instance: Instance, plan: Plan) -> list[tuple[int, int]]:
    """The horizon, cut wherever something changes."""
    ranges = [
        *((activity.start, activity.end) for activity in instance.activities),
        *((stay.start, stay.end) for stays in plan.resources.values() for stay in stays),
        *(closure for location in instance.locations for closure in location.closed),
    ]
    changes = {period for start, end in ranges for period in (start, end + 1)}
    starts = sorted(period for period in changes | {1} if period <= instance.periods)
    return [(start, stop - 1) for start, stop in pairwise([*starts, instance.periods + 1])]


def _interval_name(instance: Instance, first: int, last: int) -> list[str]:
    labels = instance.period_labels
    if not labels:
        return [str(first) if first == last else f"{first}-{last}"]
    return [labels[first - 1]] if first == last else [labels[first - 1], f"to {labels[last - 1]}"]


def _occupants(content: Content, at: Location, period: int) -> list[str]:
    """Phrases such as `Lift:` `Crane;` `idle:` `Welder` `(5 of 8)`."""
    if any(first <= period <= last for first, last in at.closed):
        return ["(closed)"]
    users: dict[str | None, list[str]] = {
        job.name: [] for job in content.activities_at[at.name] if job.start <= period <= job.end
    }
    for unit, stay in content.stays_at[at.name]:
        if stay.start <= period <= stay.end:
            users.setdefault(stay.activity, []).append(unit.name)
    phrases: list[str] = []
    for activity in sorted(users, key=lambda name: name is None):
        units = users[activity]
        if phrases:
            phrases[-1] += ";"
        if at.hosts_work:
            phrases.append((activity or "idle") + ":" * bool(units))
        phrases += [f"{unit}," for unit in units[:-1]] + units[-1:]
    # Version 1 has capacities only in depots, where the list of units says enough.
    for fill in content.fills if phrases and content.instance.version > 1 else ():
        if fill.holder is at and fill.limit is not None:
            total = sum(each for first, last, each in fill.spans if first <= period <= last)
            measure = f"{fill.measure} " * (fill.field == "limits")
            phrases.append(f"({measure}{_share(fill, total)})")
    return phrases or ["-"]
