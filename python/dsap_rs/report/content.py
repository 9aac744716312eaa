"""What every format of a report shows: a plan's stays and moves, its figures and its tables."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from functools import cached_property
from itertools import compress

from dsap_rs.model import Activity, Instance, Move, Plan, Resource, Stay, moves
from dsap_rs.model.calendars import Bookings
from dsap_rs.model.exact import Exact, exact, exact_arithmetic, plain
from dsap_rs.model.spans import totals
from dsap_rs.model.wording import counted
from dsap_rs.report.page import Figure, amount
from dsap_rs.report.tables import Cell, Table
from dsap_rs.search.runner import Record, gap_text

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:00)?)?", re.ASCII)
# Spreadsheets count days wrongly before this, or not at all.
_EARLIEST_DATE = datetime(1900, 3, 1)
_LABEL_COLUMNS = {"When", "Starts", "Runs through", "Arrives", "Stays through"}


@dataclass(frozen=True)
class Unit:
    """One unit of a resource, with one stay for each unbroken time in a place."""

    name: str
    resource: Resource
    stays: list[Stay]


@dataclass(frozen=True)
class Content:
    """A valid plan, and the search that found it if that is known."""

    instance: Instance
    plan: Plan
    baseline_cost: float | None
    search: Record | None

    @cached_property
    def moves(self) -> list[Move]:
        return moves(self.instance, self.plan)

    @cached_property
    def units(self) -> list[Unit]:
        return [
            Unit(name, resource, _joined(self.plan.resources[name]))
            for resource in self.instance.resources
            for name in resource.units
        ]

    @cached_property
    def activities(self) -> list[Activity]:
        """In order of their start."""
        return sorted(self.instance.activities, key=lambda activity: activity.start)

    @cached_property
    def stored(self) -> dict[str, list[tuple[Unit, Stay]]]:
        """The stays in each depot, in order of their start."""
        depots: dict[str, list[tuple[Unit, Stay]]] = {
            at.name: [] for at in self.instance.locations if at.kind == "depot"
        }
        for unit in self.units:
            for stay in unit.stays:
                if stay.location in depots:
                    depots[stay.location].append((unit, stay))
        return {name: sorted(held, key=lambda pair: pair[1].start) for name, held in depots.items()}

    def fill(self, depot: str) -> list[tuple[int, int, float]]:
        """The (first period, last period, total size) of each stretch in which a depot is used."""
        sizes: Iterator[tuple[int, int, Exact]] = (
            (stay.start, stay.end, exact(unit.resource.size)) for unit, stay in self.stored[depot]
        )
        with exact_arithmetic():
            return [(start, end, plain(size)) for start, end, size in totals(sizes) if size]

    def purpose(self, move: Move) -> str | None:
        """The activity that a move serves; None if it goes to a depot."""
        bookings = self._bookings.get(move.target)
        activity = bookings.running_in(move.period) if bookings else None
        return activity.name if activity else None

    @cached_property
    def dates(self) -> list[datetime]:
        """The period labels as dates; none unless all are ISO dates, with or without a time."""
        labels = self.instance.period_labels or ()
        try:
            dates = [datetime.fromisoformat(text) for text in labels if _ISO_DATE.fullmatch(text)]
        except ValueError:
            return []
        return dates if dates and len(dates) == len(labels) and min(dates) >= _EARLIEST_DATE else []

    def period_names(self, pattern: str = "%a {day} %b %Y") -> list[str]:
        """The period labels, with dates in a `strftime` pattern and any time of day after it."""
        pattern += " %H:%M" * any(date.time() != time() for date in self.dates)
        names = [date.strftime(pattern.format(day=date.day)) for date in self.dates]
        return names or list(self.instance.period_labels or ())

    @cached_property
    def _bookings(self) -> dict[str, Bookings]:
        hosted = defaultdict(list)
        for activity in self.activities:
            hosted[self.plan.activities[activity.name]].append(activity)
        return {workspace: Bookings(activities) for workspace, activities in hosted.items()}


def _joined(stays: Sequence[Stay]) -> list[Stay]:
    joined: list[Stay] = []
    for stay in stays:
        if joined and joined[-1].location == stay.location:
            joined[-1] = Stay(stay.location, joined[-1].start, stay.end)
        else:
            joined.append(stay)
    return joined


def scope(content: Content) -> str:
    """The instance's dates and size."""
    instance = content.instance
    parts = [
        counted(instance.periods, "period"),
        counted(len(instance.activities), "activity", "activities"),
        counted(len(instance.resources), "resource"),
        counted(len(instance.locations), "location"),
    ]
    if labels := content.period_names():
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


def tables(content: Content, labels: Sequence[Cell]) -> list[Table]:
    """The moves, the activities' places and the idle stays. `labels` has one for each period."""

    def when(period: int) -> Cell:
        return labels[period - 1] if labels else None

    def span(part: Activity | Stay) -> list[Cell]:
        return [part.start, part.end, when(part.start), when(part.end)]

    def table(name: str, titles: str, rows: list[list[Cell]]) -> Table:
        header = titles.split(", ")
        kept = [bool(labels) or title not in _LABEL_COLUMNS for title in header]
        return Table(name, [*compress(header, kept)], [[*compress(row, kept)] for row in rows])

    journeys: list[list[Cell]] = [
        [m.period, when(m.period), m.unit, m.source, m.target, m.distance, m.cost, purpose]
        for m, purpose in zip(content.moves, map(content.purpose, content.moves), strict=True)
    ]
    work: list[list[Cell]] = [
        [job.name, content.plan.activities[job.name], *span(job), needs_text(job)]
        for job in content.activities
    ]
    idle: list[list[Cell]] = [
        [place, unit.name, *span(stay), unit.resource.size]
        for place, stays in content.stored.items()
        for unit, stay in stays
    ]
    periods = "First period, Last period"
    return [
        table("Moves", "Period, When, Resource, From, To, Distance, Cost, For activity", journeys),
        table(
            "Workspaces", f"Activity, Workspace, {periods}, Starts, Runs through, Resources", work
        ),
        table("Depots", f"Depot, Resource, {periods}, Arrives, Stays through, Size", idle),
    ]


def needs_text(activity: Activity) -> str:
    """What an activity needs, as in `Crane; 2 x Welder`."""
    return "; ".join(
        need.name if need.count == 1 else f"{need.count} x {need.name}"
        for need in activity.resources
    )
