"""Phrases that explanations share, in the instance's own periods and units."""

from collections.abc import Iterable

from dsap_rs.model import Activity, Instance, Location
from dsap_rs.model.exact import Exact, exact, exact_arithmetic, plain
from dsap_rs.model.wording import during, listed
from dsap_rs.solve.compile.compiled import Compiled

_LINES_SHOWN = 12

# The first and last of some of the instance's periods.
Range = tuple[int, int]


def real_range(compiled: Compiled, start: int, stop: int) -> Range:
    """A span of the timeline as the instance's periods."""
    return compiled.timeline.starts[start], compiled.timeline.starts[stop] - 1


def when(instance: Instance, first: int, last: int) -> str:
    """`periods 3-5`, or with labels, `periods 3-5 (3 May to 5 May)`."""
    if not (labels := instance.period_labels):
        return during(first, last)
    dates = labels[first - 1] if first == last else f"{labels[first - 1]} to {labels[last - 1]}"
    return f"{during(first, last)} ({dates})"


def total(amounts: Iterable[tuple[float, int]]) -> float:
    """The sum of sizes times counts, as the user would work it out."""
    with exact_arithmetic():
        terms: list[Exact] = [exact(size) * count for size, count in amounts]
        return plain(sum(terms))


def closures(location: Location, first: int, last: int) -> list[Range]:
    """Those that touch these periods."""
    return sorted((a, b) for a, b in location.closed if a <= last and first <= b)


def closed_in(instance: Instance, ranges: Iterable[Range]) -> str:
    """`is closed in period 2 and periods 4-5`."""
    return f"is closed in {' and '.join(when(instance, *closure) for closure in ranges)}"


def workspaces_of(compiled: Compiled, activity: Activity) -> list[Location]:
    """Those that it may use, open or not."""
    frozen = compiled.past.workspaces.get(activity.name)
    names = [frozen] if frozen else activity.workspaces
    return [at for at in compiled.workspaces if names is None or at.name in names]


def activity_line(compiled: Compiled, activity: Activity) -> str:
    """When an activity runs, and where it may."""
    runs = f"{activity.name!r} runs in {when(compiled.instance, activity.start, activity.end)}"
    if frozen := compiled.past.workspaces.get(activity.name):
        return f"{runs} and is frozen in {frozen!r}"
    if activity.workspaces is None:
        return f"{runs} and may use any workspace"
    return f"{runs} and may use only {listed(activity.workspaces)}"


def depot_line(instance: Instance, depot: Location, first: int, last: int) -> str:
    """What a depot holds, and when in these periods it is closed."""
    holds = "has no limit" if depot.capacity is None else f"holds {total([(depot.capacity, 1)])}"
    closed = closures(depot, first, last)
    return f"{depot.name!r} {holds}" + (f" and {closed_in(instance, closed)}" if closed else "")


def bullets(lines: list[str]) -> list[str]:
    """A list, cut short if it is long."""
    if len(lines) > _LINES_SHOWN:
        lines = [*lines[: _LINES_SHOWN - 1], f"and {len(lines) - _LINES_SHOWN + 1} more"]
    return [f"- {line}" for line in lines]
