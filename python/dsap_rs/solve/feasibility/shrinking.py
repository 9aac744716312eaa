"""Makes a conflict small enough to read."""

from collections.abc import Iterator
from dataclasses import replace

from dsap_rs.solve.feasibility.packing import Packing
from dsap_rs.solve.feasibility.sweep import Conflict, sweep


def smaller_conflicts(packing: Packing, conflict: Conflict) -> Iterator[Conflict]:
    """Ever smaller ones. The last would fit without its first or last period, or any one group."""

    def is_proved(part: Conflict) -> bool:
        return isinstance(sweep(packing.window(part.start, part.stop).of(part.groups)), Conflict)

    for start_step, stop_step in ((1, 0), (0, 1)):
        for step in _halvings(conflict.stop - conflict.start):
            while step < conflict.stop - conflict.start:
                start, stop = conflict.start + step * start_step, conflict.stop - step * stop_step
                if not is_proved(shorter := Conflict(start, stop, conflict.groups)):
                    break
                yield (conflict := replace(shorter, groups=packing.window(start, stop).groups))
    for step in _halvings(len(conflict.groups)):
        kept = 0
        while kept < len(conflict.groups):
            groups = conflict.groups
            if is_proved(fewer := replace(conflict, groups=groups[:kept] + groups[kept + step :])):
                yield (conflict := fewer)
            else:
                kept += step


def _halvings(count: int) -> Iterator[int]:
    """Half of `count`, a quarter and so on, down to 1."""
    while count > 1:
        count = (count + 1) // 2
        yield count
