"""Infeasibility that a count shows."""

import numpy as np

from dsap_rs.errors import InfeasibleError
from dsap_rs.solve.compile.arrays import totals_by_period
from dsap_rs.solve.compile.compiled import Compiled


def refuse_overcrowding(compiled: Compiled) -> None:
    """Raise InfeasibleError if a period has too many activities or too much that is idle."""
    arrays, timeline = compiled.arrays, compiled.timeline
    running = totals_by_period(arrays.activities[:, 0], arrays.activities[:, 1], 1, len(timeline))
    for period in np.flatnonzero(running > arrays.workspaces)[:1]:
        raise InfeasibleError(
            f"in period {timeline.starts[period]}, {running[period]} activities run but there are "
            f"only {arrays.workspaces} workspaces; add one or move an activity"
        )
    sizes = arrays.resources[arrays.legs[:, 0], 0]
    idle = totals_by_period(arrays.legs[:, 3], arrays.legs[:, 4], sizes, len(timeline))
    room = arrays.capacity.sum(axis=0)
    for period in np.flatnonzero(idle > room)[:1]:
        raise InfeasibleError(
            f"in period {timeline.starts[period]}, idle resources take {idle[period]} but the "
            f"depots hold only {room[period]}; add room"
        )
