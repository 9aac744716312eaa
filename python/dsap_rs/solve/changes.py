"""What a new plan does differently from an earlier one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter

from dsap_rs.model import Activity, Instance, Plan, Stay
from dsap_rs.model.calendars import Bookings


@dataclass(frozen=True, slots=True)
class Change:
    """From `period` on, the activity or unit `name` is at `after` where it was at `before`."""

    name: str
    period: int
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.name}: {self.after} instead of {self.before}, from period {self.period}"


def changes(instance: Instance, old: Plan, new: Plan) -> tuple[Change, ...]:
    """The activities that moved, then the units' stays that changed other than by going along."""
    moved: defaultdict[str, list[Activity]] = defaultdict(list)
    found = []
    for activity in instance.activities:
        after = new.activities[activity.name]
        if (before := old.activities.get(activity.name, after)) != after:
            found.append(Change(activity.name, activity.start, before, after))
            moved[after].append(activity)
    bookings = {workspace: Bookings(activities) for workspace, activities in moved.items()}

    def goes_along(change: Change) -> bool:
        hosted = bookings.get(change.after)
        activity = hosted.running_in(change.period) if hosted else None
        return activity is not None and old.activities[activity.name] == change.before

    of_units = (
        change
        for unit, stays in new.resources.items()
        for change in _differences(unit, old.resources.get(unit, ()), stays)
        if not goes_along(change)
    )
    by_period = attrgetter("period")
    return (*sorted(found, key=by_period), *sorted(of_units, key=by_period))


def _differences(unit: str, old: Sequence[Stay], new: Sequence[Stay]) -> Iterator[Change]:
    """One for each stretch in which both plans place the unit, and differently."""
    periods = sorted({stay.start for stay in (*old, *new)})
    previous = None
    for period, before, after in zip(
        periods, _places(old, periods), _places(new, periods), strict=True
    ):
        if before and after and before != after and (before, after) != previous:
            yield Change(unit, period, before, after)
        previous = before, after


def _places(stays: Sequence[Stay], periods: Sequence[int]) -> Iterator[str | None]:
    """Where the stays have the unit in each of `periods`, which rise and hold every start."""
    by_start = {stay.start: stay for stay in stays if stay.start <= stay.end}
    current = None
    for period in periods:
        current = by_start.get(period, current)
        yield current.location if current and current.end >= period else None
