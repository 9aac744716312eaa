"""The moments at which a resource's units can change place."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from dsap_rs.solve.compile.arrays import Arrays


@dataclass(frozen=True, eq=False)
class Crew:
    """Units that leave or reach one anchor together, by the legs that begin or end so."""

    anchor: int
    legs: list[int]


@dataclass(frozen=True, eq=False)
class Handover:
    """Just before `period`, the units that are let go or idle become the needed or idle ones.

    Attributes:
        until: The period of the resource's next handover.
    """

    resource: int
    period: int
    until: int
    leaving: list[Crew]
    arriving: list[Crew]
    idle_before: int
    idle_after: int

    @property
    def is_forced(self) -> bool:
        """Whether it is settled how many units go from which anchor to which."""
        in_storage = self.idle_before or self.idle_after
        return not in_storage and 1 in (len(self.leaving), len(self.arriving))


def handovers(arrays: Arrays) -> Iterator[Handover]:
    """By resource, then in order of time."""
    rows: list[list[int]] = arrays.legs.tolist()
    for resource, legs in groupby(range(len(rows)), key=lambda leg: rows[leg][0]):
        leaving: defaultdict[int, dict[int, Crew]] = defaultdict(dict)
        arriving: defaultdict[int, dict[int, Crew]] = defaultdict(dict)
        for leg in legs:
            _, source, target, start, stop, _ = rows[leg]
            leaving[start].setdefault(source, Crew(source, [])).legs.append(leg)
            arriving[stop].setdefault(target, Crew(target, [])).legs.append(leg)
        events = sorted({*leaving, *arriving})
        idle = 0
        for event, following in pairwise([*events, events[-1] + 1]):
            going, coming = list(leaving[event].values()), list(arriving[event].values())
            before, idle = idle, idle + _units(going) - _units(coming)
            until = event + 1 if idle and arrays.idle_moves else following
            yield Handover(resource, event, until, going, coming, before, idle)
            for period in range(until, following):
                yield Handover(resource, period, period + 1, [], [], idle, idle)


def _units(crews: list[Crew]) -> int:
    return sum(len(crew.legs) for crew in crews)
