"""Look-ups by period for one location."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate

from dsap_rs.model.parts import Activity


class Closures:
    """The periods in which a location is closed. The ranges may overlap."""

    def __init__(self, ranges: Iterable[tuple[int, int]]) -> None:
        self._ranges = sorted(ranges)
        self._latest_ends = list(accumulate((last for _, last in self._ranges), max))

    def first_within(self, start: int, end: int) -> tuple[int, int] | None:
        """The first closed part of `start`..`end`, if there is one."""
        index = bisect_left(self._latest_ends, start)
        if index == len(self._ranges) or self._ranges[index][0] > end:
            return None
        first, last = self._ranges[index]
        return max(first, start), min(last, end)


class Bookings:
    """The activities that a plan puts in one workspace."""

    def __init__(self, activities: Iterable[Activity]) -> None:
        self._activities = sorted(activities, key=lambda activity: activity.start)
        self._starts = [activity.start for activity in self._activities]
        self._last_to_end = list(accumulate(self._activities, _later_ending))

    def running_in(self, period: int) -> Activity | None:
        """The activity there in `period`, if there is one."""
        started = bisect_right(self._starts, period)
        if started and self._last_to_end[started - 1].end >= period:
            return self._last_to_end[started - 1]
        return None

    def overlaps(self) -> Iterator[tuple[Activity, Activity]]:
        """Pairs in which the second starts before the first has ended."""
        for earlier, later in zip(self._last_to_end, self._activities[1:], strict=False):
            if later.start <= earlier.end:
                yield earlier, later


def _later_ending(first: Activity, second: Activity) -> Activity:
    return second if second.end > first.end else first
