"""What every format of a report shows: a plan's stays and moves, its figures and its tables."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from functools import cached_property
from itertools import compress
from typing import Literal

from dsap_rs.model import (
    Activity,
    Instance,
    Location,
    Move,
    Plan,
    Resource,
    Stay,
    Zone,
    costs_by_kind,
    moves,
)
from dsap_rs.model.plan import stay_tuples
from dsap_rs.model.values import exact, exact_arithmetic, plain, totals
from dsap_rs.model.wording import counted
from dsap_rs.report.page import Figure, amount
from dsap_rs.report.tables import Cell, Table
from dsap_rs.search.runner import Record, gap_text

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:00)?)?", re.ASCII)
# Spreadsheets count days wrongly before this, or not at all.
_EARLIEST_DATE = datetime(1900, 3, 1)
# Columns that are left out where periods have no labels, and those that version 1 has no use for.
_LABEL_COLUMNS = "When, Starts, Runs through, Arrives, Stays through"
_VERSION_2_COLUMNS = "Units, Own size, Place cost"


@dataclass(frozen=True)
class Unit:
    """One unit of a resource, with a stay for each unbroken time in one place and one use."""

    name: str
    resource: Resource
    stays: list[Stay]


@dataclass(frozen=True)
class Fill:
    """How much of one measure a location or a zone holds over time.

    Attributes:
        measure: "size", "activities", "moves", or the name of a load.
        spans: (first period, last period, amount) where that is not 0. Moves have one a block.
    """

    holder: Location | Zone
    field: Literal["capacity", "limits", "max_activities", "max_moves"]
    measure: str
    limit: float | None
    spans: list[tuple[int, int, float]]


@dataclass(frozen=True)
class Content:
    """A valid plan, and the search that found it if that is known."""

    instance: Instance
    plan: Plan
    baseline_cost: float | None = None
    search: Record | None = None

    @cached_property
    def moves(self) -> list[Move]:
        return moves(self.instance, self.plan)

    @cached_property
    def units(self) -> list[Unit]:
        """Those that come on site."""
        stays = stay_tuples(self.instance, self.plan)
        return [
            Unit(name, resource, [Stay(at, a, b, activity=job) for at, a, b, job in stays[name]])
            for resource in self.instance.resources
            for name in resource.units
            if stays.get(name)
        ]

    @cached_property
    def activities(self) -> list[Activity]:
        """In order of their start."""
        return sorted(self.instance.activities, key=lambda activity: activity.start)

    @cached_property
    def activities_at(self) -> dict[str, list[Activity]]:
        """The activities at each location, in order of their start."""
        found: dict[str, list[Activity]] = {at.name: [] for at in self.instance.locations}
        for job in self.activities:
            found[self.plan.activities[job.name]].append(job)
        return found

    @cached_property
    def stays_at(self) -> dict[str, list[tuple[Unit, Stay]]]:
        """The stays at each location, in use or idle, in order of their start."""
        found: dict[str, list[tuple[Unit, Stay]]] = {at.name: [] for at in self.instance.locations}
        for unit in self.units:
            for stay in unit.stays:
                found[stay.location].append((unit, stay))
        return {name: sorted(held, key=lambda pair: pair[1].start) for name, held in found.items()}

    @cached_property
    def fills(self) -> list[Fill]:
        """Every limit of each zone, then of each location, and the size wherever units are stored.

        A location's `max_activities` is left to the timeline.
        """
        found: list[Fill] = []
        for zone in self.instance.zones:
            found += self._room(zone, zone.locations, has_size=zone.capacity is not None)
            if zone.max_activities is not None:
                jobs = (job for place in zone.locations for job in self.activities_at[place])
                spans = _added((job.start, job.end, 1) for job in jobs)
                found.append(Fill(zone, "max_activities", "activities", zone.max_activities, spans))
            if zone.max_moves is not None:
                found.append(Fill(zone, "max_moves", "moves", zone.max_moves, self._lifts(zone)))
        for at in self.instance.locations:
            found += self._room(at, [at.name], has_size=at.stores_idle or at.capacity is not None)
        return found

    def _room(
        self, holder: Location | Zone, places: Sequence[str], *, has_size: bool
    ) -> Iterator[Fill]:
        things: list[tuple[int, int, Activity | Resource]] = []
        for place in places if has_size or holder.limits else ():
            things += ((job.start, job.end, job) for job in self.activities_at[place])
            things += ((stay.start, stay.end, unit.resource) for unit, stay in self.stays_at[place])
        if has_size:
            spans = _added((start, end, thing.size) for start, end, thing in things)
            yield Fill(holder, "capacity", "size", holder.capacity, spans)
        for load, limit in holder.limits.items():
            spans = _added((start, end, thing.loads.get(load, 0)) for start, end, thing in things)
            yield Fill(holder, "limits", load, limit, spans)

    def _lifts(self, zone: Zone) -> list[tuple[int, int, float]]:
        inside = set(zone.locations)
        periods = (m.period for m in self.moves if m.source in inside or m.target in inside)
        blocks = Counter(period - (period - 1) % zone.per for period in periods)
        return [
            (start, min(start + zone.per - 1, self.last_period), count)
            for start, count in sorted(blocks.items())
        ]

    @cached_property
    def last_period(self) -> int:
        """The horizon's, or the one after it if units leave for their destination then."""
        return max(self.instance.periods, self.moves[-1].period if self.moves else 0)

    @cached_property
    def costs(self) -> dict[str, float]:
        """The kinds of cost that are not 0; none at all if only moves cost anything."""
        costs = costs_by_kind(self.instance, self.plan.activities, self.plan.resources)
        paid = {kind: cost for kind, cost in costs.items() if cost}
        return paid if paid.keys() - {"moves"} else {}

    @cached_property
    def flows(self) -> list[tuple[str, str, float, float, float]]:
        """Each flow's source, target, amount, distance and cost."""
        rows, place = [], self.plan.activities
        with exact_arithmetic():
            for flow in self.instance.flows:
                distance = self.instance.distance(place[flow.source], place[flow.target])
                cost = plain(exact(flow.amount) * exact(distance))
                rows.append((flow.source, flow.target, flow.amount, distance, cost))
        return rows

    def rent(self, at: Location, unit: Unit, stay: Stay) -> float:
        """What an idle stay pays."""
        with exact_arithmetic():
            return plain(exact(at.rent) * exact(unit.resource.size) * (stay.end - stay.start + 1))

    def place_cost(self, activity: Activity) -> float:
        return activity.place_costs.get(self.plan.activities[activity.name], 0)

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


def _added(amounts: Iterable[tuple[int, int, float]]) -> list[tuple[int, int, float]]:
    with exact_arithmetic():
        spans = totals((start, end, exact(each)) for start, end, each in amounts if each)
        return [(start, end, plain(total)) for start, end, total in spans if total]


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
    parts = " + ".join(f"{kind} {amount(cost)}" for kind, cost in content.costs.items())
    candidates = [
        Figure("Cost", amount(content.plan.cost), parts or "of all moves together"),
        _saving(content.plan.cost, content.baseline_cost),
        _bound(content),
    ]
    if content.instance.resources:
        count = f"{len(content.moves):,}"
        candidates.append(Figure("Moves", count, f"over a distance of {amount(distance)}"))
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
    """The lists of the spreadsheets. `labels` has a cell for each period, or none."""
    is_version_1 = content.instance.version == 1
    hidden = [] if labels else _LABEL_COLUMNS.split(", ")
    hidden += _VERSION_2_COLUMNS.split(", ") if is_version_1 else []
    hidden += [] if any(at.rent for at in content.instance.locations) else ["Rent"]

    def when(period: int) -> Cell:
        if labels and period > len(labels):
            return f"after {(content.instance.period_labels or labels)[-1]}"
        return labels[period - 1] if labels else None

    def span(start: int, end: int) -> list[Cell]:
        return [start, end, when(start), when(end)]

    def table(name: str, titles: str, rows: Iterable[Sequence[Cell]]) -> Table:
        kept = [title not in hidden for title in titles.split(", ")]
        header = list(compress(titles.split(", "), kept))
        return Table(name, header, [list(compress(row, kept)) for row in rows])

    use = {(unit.name, s.start): s.activity for unit in content.units for s in unit.stays}
    serving = defaultdict(list)
    for (unit, _), activity in use.items():
        serving[activity].append(unit)
    journeys: list[list[Cell]] = []
    for m in content.moves:
        route: list[Cell] = [m.unit, m.source, m.target, m.distance, m.cost]
        journeys.append([m.period, when(m.period), *route, use.get((m.unit, m.period))])
    work = (
        [
            *(job.name, content.plan.activities[job.name], *span(job.start, job.end)),
            *(needs_text(job), "; ".join(dict.fromkeys(serving[job.name]))),
            *(job.size, content.place_cost(job)),
        ]
        for job in content.activities
    )
    idle = (
        [
            *(at.name, unit.name, *span(stay.start, stay.end)),
            *(unit.resource.size, content.rent(at, unit, stay) if at.rent else 0),
        ]
        for at in content.instance.locations
        for unit, stay in content.stays_at[at.name]
        if stay.activity is None
    )
    fill = (
        [each.holder.name, kind, each.measure, *span(start, end), total, each.limit]
        for each in content.fills
        for kind in ["zone" if isinstance(each.holder, Zone) else "location"]
        for start, end, total in each.spans
    )
    periods = "First period, Last period"
    runs, stands = f"{periods}, Starts, Runs through", f"{periods}, Arrives, Stays through"
    store = "Depot" if is_version_1 else "Location"
    found = [
        table("Moves", "Period, When, Resource, From, To, Distance, Cost, For activity", journeys),
        table("Workspaces", f"Activity, Workspace, {runs}, Resources, {_VERSION_2_COLUMNS}", work),
        table("Depots", f"{store}, Resource, {stands}, Size, Rent", idle),
    ]
    if not is_version_1:
        found.append(table("Fill", f"Name, Kind, Measure, {runs}, Amount, Limit", fill))
        found.append(table("Flows", "From, To, Amount, Distance, Cost", content.flows))
    return found


def needs_text(activity: Activity) -> str:
    """What an activity needs, as in `Crane; 2 x Welder`."""
    return "; ".join(
        need.name if need.count == 1 else f"{need.count} x {need.name}"
        for need in activity.resources
    )
