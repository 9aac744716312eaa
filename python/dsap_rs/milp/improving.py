"""Looks for better solutions than a known one, and for the proof that there are none."""

from collections.abc import Callable, Iterator
from typing import TypeVar, cast

from dsap_rs.milp.objective import Objective
from dsap_rs.milp.program import Program

_Solution = TypeVar("_Solution")


def improvements(
    program: Program, to_beat: int, decode: Callable[[list[int]], _Solution]
) -> Iterator[_Solution | int]:
    """Decoded solutions, and bounds that rise, for whole costs. It belongs in a child process."""
    from dsap_rs.milp.highs import minimise  # Slow to import.

    objective = Objective(cast("list[int]", program.costs), to_beat)
    bound = 0
    for finding in minimise(program, objective.costs, objective.cutoff):
        if not isinstance(finding, float):
            yield decode(finding)
        elif objective.safe_bound(finding) > bound:
            bound = objective.safe_bound(finding)
            yield bound
