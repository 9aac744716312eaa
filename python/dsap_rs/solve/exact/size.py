"""How large the program would be, worked out without building it."""

import numpy as np

from dsap_rs.solve.compile.arrays import Arrays, Integers, columns
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.pools import Handover, direct_moves, handovers

# Far beyond what can be proved; the limit is there to spare memory.
_MOST_VARIABLES = 1_000_000
# A variable takes about as much memory as this many coefficients.
_COEFFICIENTS_EACH = 20


def too_large(compiled: Compiled, most: int = _MOST_VARIABLES) -> str | None:
    """The reason not to build the program, if it is larger than one of `most` variables."""
    arrays = compiled.arrays
    events = list(handovers(arrays))
    if reason := excess(variable_count(arrays, events), most):
        return reason
    coefficients = coefficient_count(arrays, np.arange(len(arrays.activities)), events, 0)
    return excess(coefficients, _COEFFICIENTS_EACH * most, "coefficients in its limits")


def excess(count: int, most: int, what: str = "variables") -> str | None:
    if count <= most:
        return None
    return f"the integer program would have about {count:,} {what}; the limit is {most:,}"


def variable_count(arrays: Arrays, events: list[Handover]) -> int:
    """An upper bound on the places, stocks and flows, which are nearly all of the variables."""
    choices = arrays.domains.sum(axis=1)[arrays.activities.domain].tolist()
    widths: list[int] = choices + [1] * (arrays.anywhere + 1)
    count: int = sum(choices) + sum(widths[a] * widths[b] for a, b in direct_moves(arrays, events))
    after = 0
    for event in (event for event in events if not event.is_forced):
        before, after = after, len(event.places)
        needs = sum([widths[group.anchor] for group in event.arriving])
        count += after + before * needs
        for group in event.leaving:
            count += widths[group.anchor] * needs
            count += (widths[group.anchor] * len(group.depots) + len(group.waits)) * bool(after)
        if arrays.idle_moves:
            count += before * after + (event.until - event.period - 1) * (after + after**2)
        else:
            count += min(before, after)
    return count


def coefficient_count(arrays: Arrays, activities: Integers, events: list[Handover], at: int) -> int:
    """About how many the limits have from period `at`: they need a row only where a stay starts."""
    table = arrays.activities
    spans = [(h.period, h.until, len(h.places)) for h in events if h.idle_after]
    choices = arrays.domains.sum(axis=1)[table.domain[activities]]
    spans += zip(table.start[activities], table.stop[activities], choices, strict=True)
    start, stop, places = columns(spans, 3)
    rows = np.unique(start.clip(at))
    return int(places @ (np.searchsorted(rows, stop) - np.searchsorted(rows, start)))
