"""Better solutions and lower bounds from the integer program."""

from collections.abc import Iterator

from dsap_rs._native import Control, Problem, Solution
from dsap_rs.milp.highs import improvements
from dsap_rs.search.isolation import isolated
from dsap_rs.solve.compile.arrays import Arrays
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.model import CostModel
from dsap_rs.solve.exact.stays import Labels


def improve(
    compiled: Compiled, arrays: Arrays, problem: Problem, control: Control, best: Solution
) -> Iterator[tuple[Solution | None, int]]:
    """Yield a better solution or None, with the greatest lower bound so far, at each advance.

    A bound equal to the best cost is a proof. It ends then, when `control` is over, or if the
    solver fails or cannot tell the remaining costs apart.

    Args:
        arrays: Those that `problem` was made of. Costs and bounds include their change penalty.
        best: The solution to beat, as priced by `problem`.
    """
    cost, bound = best.cost, 0
    if cost == 0:
        yield None, 0
        return
    for finding in isolated(control, _explore, arrays, Labels(compiled), cost):
        if isinstance(finding, int):
            bound = finding
            yield None, bound
        elif (found := problem.complete(Control(), finding)) and found.cost < cost:
            cost = found.cost
            yield found, bound
        if bound == cost:
            return


def _explore(arrays: Arrays, labels: Labels, to_beat: int) -> Iterator[Solution | int]:
    """The child process's side: solutions, and bounds that rise."""
    model = CostModel(arrays, labels, arrays.prices)
    return improvements(model.program, to_beat, model.solution)
