"""Sums over period ranges, in time that does not depend on how long the ranges are."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from dsap_rs.model.exact import Exact


def totals(amounts: Iterable[tuple[int, int, Exact]]) -> Iterator[tuple[int, int, Exact]]:
    """Add up (start, end, amount) ranges into consecutive (start, end, total) ranges."""
    changes: defaultdict[int, Exact] = defaultdict(int)
    for start, end, amount in amounts:
        changes[start] += amount
        changes[end + 1] -= amount
    total: Exact = 0
    for start, following in pairwise(sorted(p for p, change in changes.items() if change)):
        total += changes[start]
        yield start, following - 1, total
