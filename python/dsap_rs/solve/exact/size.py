"""How large the program would be, worked out without building it."""

import numpy as np

from dsap_rs.solve.compile.arrays import Arrays, Integers
from dsap_rs.solve.compile.compiled import Compiled

# Far beyond what can be proved; the limit is there to spare memory.
MOST_VARIABLES = 1_000_000


def too_large(compiled: Compiled) -> str | None:
    """The reason not to build the program, if there is one."""
    return excess(flow_count(compiled.arrays), MOST_VARIABLES)


def excess(variables: int, most: int) -> str | None:
    if variables <= most:
        return None
    return f"the integer program would have about {variables:,} variables; the limit is {most:,}"


def flow_count(arrays: Arrays) -> int:
    """Flows are nearly all of the variables. This takes every depot as open to every unit."""
    if not len(arrays.legs):
        return 0
    depots, periods = arrays.capacity.shape
    choices = arrays.domains.sum(axis=1)[arrays.activities[:, 2]]
    widths = np.concatenate([choices, np.ones(len(arrays.distances) + 1, dtype=np.int64)])
    resource, source, target, start, stop, _ = arrays.legs.T
    times = resource * (periods + 1) + np.stack([start, stop])
    moments, numbers = np.unique(times, return_inverse=True)
    leaves, arrives = numbers.reshape(2, -1)

    def tally(moment: Integers, anchor: Integers) -> tuple[Integers, Integers, Integers]:
        """By handover: the units, their crews, and the places that those can be at."""
        at, crew = np.divmod(np.unique(moment * len(widths) + anchor), len(widths))
        units, crews = (np.bincount(of, minlength=len(moments)) for of in (moment, at))
        return units, crews, np.bincount(at, widths[crew], len(moments)).astype(np.int64)

    let_go, leaving, sources = tally(leaves, source)
    needed, arriving, targets = tally(arrives, target)
    idle = np.cumsum(let_go - needed)
    before, after = depots * (idle - let_go + needed > 0), depots * (idle > 0)
    forced = (before + after == 0) & (np.minimum(leaving, arriving) == 1)
    flows = (sources * (targets + after) + before * targets)[~forced].sum()
    pairs = np.unique((source * len(widths) + target)[forced[leaves]])
    flows += (widths[pairs // len(widths)] * widths[pairs % len(widths)]).sum()
    if not arrays.idle_moves:
        return int(flows + np.minimum(before, after).sum())
    quiet = (np.diff(moments) - 1)[idle[:-1] > 0].sum()
    return int(flows + (before * after).sum() + quiet * depots**2)
