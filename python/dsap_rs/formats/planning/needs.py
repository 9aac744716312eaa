"""Turns the assignments of one resource to one task into needs for whole units."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise

from dsap_rs.formats.dated import DatedNeed
from dsap_rs.formats.planning.export import Assignment

Span = tuple[datetime, datetime]

# The tools round their rates, so that three thirds can come to 1.00000002.
_DIGITS = 5


def needs_of(
    name: str, kind: str, assignments: Sequence[Assignment], task: Span, assumed: Counter[str]
) -> Iterator[DatedNeed]:
    """Simultaneous assignments add up before they are rounded. `assumed` counts the liberties."""
    changes: defaultdict[datetime, float] = defaultdict(float)
    for assignment in assignments:
        start, finish = _span(assignment, task, assumed)
        units = _units(assignment, kind, assumed)
        changes[start] += units
        changes[finish] -= units
    total = 0.0
    stretches: list[tuple[int, datetime, datetime]] = []
    is_fractional = False
    for start, finish in pairwise(sorted(changes)):
        total += changes[start]
        count = math.ceil(round(total, _DIGITS))
        is_fractional |= count != round(total, _DIGITS)
        if stretches and stretches[-1][0] == count:
            start = stretches.pop()[1]
        stretches.append((count, start, finish))
    assumed["fractional units, rounded up"] += is_fractional
    return (DatedNeed(name, *stretch) for stretch in stretches if stretch[0])


def _units(assignment: Assignment, kind: str, assumed: Counter[str]) -> float:
    if kind == "material":
        assumed["material, taken as one lot"] += 1
        return 1
    if assignment.units is None or round(assignment.units, _DIGITS) <= 0:
        assumed["no units, taken as one"] += 1
        return 1
    return assignment.units


def _span(assignment: Assignment, task: Span, assumed: Counter[str]) -> Span:
    own = assignment.start or task[0], assignment.finish or task[1]
    start, finish = max(own[0], task[0]), min(own[1], task[1])
    if start >= finish:
        assumed["no time within the task, given the task's dates"] += 1
        return task
    assumed["dates beyond the task's, cut to fit"] += (start, finish) != own
    return start, finish
