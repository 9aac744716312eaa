"""The precedence graph, with activities by position."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

Predecessors = Sequence[Sequence[int]]


def find_cycle(predecessors: Predecessors) -> list[int]:
    """Activities of which each precedes the next, and the last the first; empty if none do."""
    try:
        TopologicalSorter(dict(enumerate(predecessors))).prepare()
    except CycleError as error:
        cycle: list[int] = error.args[1][:-1]
        first = cycle.index(min(cycle))
        return cycle[first:] + cycle[:first]
    return []


def critical_path(predecessors: Predecessors, durations: Sequence[int]) -> tuple[int, list[int]]:
    """The length of the longest chain of activities, and that chain."""
    ends = [0] * len(durations)
    order = list(TopologicalSorter(dict(enumerate(predecessors))).static_order())
    for task in order:
        ends[task] = durations[task] + max((ends[p] for p in predecessors[task]), default=0)
    # From the back, so that the chain includes a closing milestone.
    path = [max(reversed(order), key=ends.__getitem__)]
    while predecessors[path[-1]]:
        path.append(max(predecessors[path[-1]], key=ends.__getitem__))
    return ends[path[0]], path[::-1]
