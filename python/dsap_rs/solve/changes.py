"""What a new plan does differently from an earlier one."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter

from dsap_rs.model import Activity, Instance, Plan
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
    of_units = (
        change
        for change in _unit_changes(old, new)
        if not (change.after in bookings and bookings[change.after].running_in(change.period))
    )
    by_period = attrgetter("period")
    return (*sorted(found, key=by_period), *sorted(of_units, key=by_period))


def _unit_changes(old: Plan, new: Plan) -> Iterator[Change]:
    for unit, stays in new.resources.items():
        earlier = sorted(old.resources.get(unit, ()), key=attrgetter("start"))
        starts = [stay.start for stay in earlier]
        for stay in stays:
            if started := bisect_right(starts, stay.start):
                was = earlier[started - 1]
                if was.end >= stay.start and was.location != stay.location:
                    yield Change(unit, stay.start, was.location, stay.location)
