"""The search's periods: one for each interval in which nothing starts or ends."""

from bisect import bisect_left
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from dsap_rs.model import Instance, stated_ranges
from dsap_rs.solve.compile.arrays import Integers


class Timeline:
    """The search's period `i` is the instance's `starts[i]` up to just before `starts[i + 1]`."""

    def __init__(
        self, instance: Instance, first_period: int, pieces: int = 1, cuts: Iterable[int] = ()
    ) -> None:
        """Cover the horizon from `first_period`, keeping up to `pieces` periods of each interval.

        An interval also starts at each of `cuts`.
        """
        stop = instance.periods + 1
        events = {first_period, stop, *cuts}
        for first, last in stated_ranges(instance):
            events.update((first, last + 1))
        kept = sorted(event for event in events if first_period <= event <= stop)
        self.starts = [p for a, b in pairwise(kept) for p in range(a, min(b, a + pieces))] + [stop]

    def __len__(self) -> int:
        return len(self.starts) - 1

    def index(self, period: int) -> int:
        """The first of the search's periods that starts at or after `period`."""
        return min(bisect_left(self.starts, period), len(self))

    def indices(self, periods: Integers) -> Integers:
        """`index` of each."""
        return np.minimum(np.searchsorted(self.starts, periods), len(self)).astype(np.int64)
