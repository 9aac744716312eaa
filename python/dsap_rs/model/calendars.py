"""Look-ups by period for one location."""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate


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
