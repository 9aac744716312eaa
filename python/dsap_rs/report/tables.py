"""The three lists that a workbook and CSV files hold."""

from collections.abc import Iterable
from dataclasses import dataclass

from dsap_rs.model import Activity
from dsap_rs.report.content import Content


@dataclass(frozen=True, slots=True)
class When:
    """A cell that shows a period's label."""

    period: int


Cell = str | float | When | None


@dataclass(frozen=True)
class Table:
    name: str
    header: list[str]
    rows: list[list[Cell]]


def tables(content: Content) -> list[Table]:
    """Moves, workspace assignments and depot contents. Only labelled periods have `When` cells."""
    return [_moves(content), _workspaces(content), _depots(content)]


def needs_text(activity: Activity) -> str:
    """What an activity needs, as in `Crane; 2 x Welder`."""
    return "; ".join(
        need.name if need.count == 1 else f"{need.count} x {need.name}"
        for need in activity.resources
    )


_LABEL_COLUMNS = {"When", "Starts", "Runs through", "Arrives", "Stays through"}


def _moves(content: Content) -> Table:
    header = ["Period", "When", "Resource", "From", "To", "Distance", "Cost", "For activity"]
    rows: Iterable[list[Cell]] = (
        [
            *(move.period, When(move.period), move.unit, move.source, move.target),
            *(move.distance, move.cost, content.purpose(move)),
        ]
        for move in content.moves
    )
    return _table(content, "Moves", header, rows)


def _workspaces(content: Content) -> Table:
    header = ["Activity", "Workspace", "First period", "Last period", "Starts", "Runs through"]
    rows: Iterable[list[Cell]] = (
        [job.name, content.plan.activities[job.name], *_span(job.start, job.end), needs_text(job)]
        for job in content.activities
    )
    return _table(content, "Workspaces", [*header, "Resources"], rows)


def _depots(content: Content) -> Table:
    header = ["Depot", "Resource", "First period", "Last period", "Arrives", "Stays through"]
    rows: Iterable[list[Cell]] = (
        [depot, unit.name, *_span(stay.start, stay.end), unit.resource.size]
        for depot, stays in content.stored.items()
        for unit, stay in stays
    )
    return _table(content, "Depots", [*header, "Size"], rows)


def _span(start: int, end: int) -> list[Cell]:
    return [start, end, When(start), When(end)]


def _table(content: Content, name: str, header: list[str], rows: Iterable[list[Cell]]) -> Table:
    if content.instance.period_labels:
        return Table(name, header, list(rows))
    return Table(
        name,
        [title for title in header if title not in _LABEL_COLUMNS],
        [[cell for cell in row if not isinstance(cell, When)] for row in rows],
    )
