"""How large the program would be, worked out without building it."""

from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np

from dsap_rs.solve.compile.arrays import Arrays, Integers, columns
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.pools import Handover, Places, direct_moves, handovers

# Far beyond what can be proved; the limit is there to spare memory.
_MOST_VARIABLES = 1_000_000
# A variable takes about as much memory as this many coefficients.
_COEFFICIENTS_EACH = 20


def too_large(compiled: Compiled, most: int = _MOST_VARIABLES) -> str | None:
    """The reason not to build the program, if it is larger than one of `most` variables."""
    # A change penalty splits the groups of a pinned pool.
    arrays = replace(compiled.arrays, change_penalty=compiled.costs.change_penalty)
    events, activities = list(handovers(arrays)), np.arange(len(arrays.activities))
    if reason := excess(variables := variable_count(arrays, activities, events), most):
        return reason
    coefficients = coefficient_count(arrays, activities, events, 0)
    # A flow is in the move limits of both its ends.
    inside = arrays.move_limits.places
    coefficients += variables * min(len(inside), 2 * int(inside.sum(axis=0).max()))
    return excess(coefficients, _COEFFICIENTS_EACH * most, "coefficients in its limits")


def excess(count: int, most: int, what: str = "variables") -> str | None:
    if count <= most:
        return None
    return f"the integer program would have about {count:,} {what}; the limit is {most:,}"


def variable_count(arrays: Arrays, activities: Integers, events: list[Handover]) -> int:
    """An upper bound on the places, stocks, flows and paths: nearly all of the variables."""
    table = np.ones(len(arrays.activities) + arrays.anywhere + 1, dtype=np.int64)
    table[activities] = arrays.domains.sum(axis=1)[arrays.activities.domain[activities]]
    widths: list[int] = table.tolist()
    count = int(table[activities].sum())
    count += sum(widths[a] * widths[b] for a, b in direct_moves(arrays, events))
    pinned = Counter(arrays.legs.resource[np.unique(arrays.pins.leg)].tolist())
    after = 0
    for event in (event for event in events if not event.is_forced):
        before, after = after * bool(event.idle_before), len(event.places)
        needs = sum([widths[group.anchor] for group in event.arriving])
        own = after + before * needs
        for group in event.leaving:
            own += widths[group.anchor] * needs
            own += (widths[group.anchor] * len(group.depots) + len(group.waits)) * bool(after)
        if arrays.idle_moves:
            own += before * after + (event.until - event.period - 1) * (after + after**2)
        else:
            own += min(before, after)
        count += own * (1 + pinned[event.resource]) if event.is_followed else own
    return count


def coefficient_count(arrays: Arrays, activities: Integers, events: list[Handover], at: int) -> int:
    """About how many the limits and conflicts have from period `at`.

    They need a row only where a stay starts.
    """
    table, demands, each = arrays.activities, arrays.demands, _rows_by_measure(arrays)
    of_units = np.maximum((arrays.idle_amounts > 0) @ each, 1)

    @cache
    def of_stock(resource: int, places: Places) -> int:
        return int(of_units[resource, list(places)].sum())

    spans = [(h.period, h.until, of_stock(h.resource, h.places)) for h in events if h.idle_after]
    choices = arrays.domains.sum(axis=1)[table.domain[activities]]
    spans += zip(table.start[activities], table.stop[activities], choices, strict=True)
    own = np.isin(demands.activity, activities)
    of_domains = (arrays.domains @ each.T)[table.domain[demands.activity[own]]]
    widths = (of_domains * (demands.amounts[own] > 0)).sum(axis=1)
    spans += zip(demands.start[own], demands.stop[own], widths, strict=True)
    start, stop, width = columns(spans, 3)
    rows = np.unique(start.clip(at))
    count = width @ (np.searchsorted(rows, stop) - np.searchsorted(rows, start))
    return int(count) + 2 * len(arrays.conflicts.place) * len(rows)


def _rows_by_measure(arrays: Arrays) -> Integers:
    """By measure and place, the coefficients that a stay with some of it there has in a period."""
    conflicts = arrays.conflicts
    rows = np.zeros((arrays.idle_amounts.shape[1], arrays.anywhere), dtype=np.int64)
    # Conflicts share the rows that say whether a side is present.
    rows[conflicts.measure, conflicts.place] = 2
    rows[conflicts.other_measure, conflicts.other_place] = 2
    np.add.at(rows, arrays.limits.measure, arrays.limits.places)
    return rows
