"""Better solutions and lower bounds from the integer program."""

from collections.abc import Iterator

from dsap_rs._native import Control, Layout, Problem
from dsap_rs.milp.improving import improvements
from dsap_rs.search.isolation import isolated
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact.fares import scaled_fare
from dsap_rs.solve.exact.precedent import Precedent
from dsap_rs.solve.exact.stay_model import StayModel
from dsap_rs.solve.exact.tracing import LayoutParts, trace
from dsap_rs.solve.job import Solution


def improve(
    compiled: Compiled,
    problem: Problem,
    control: Control,
    best: Solution,
    precedent: Layout | None = None,
) -> Iterator[tuple[Solution | None, int]]:
    """Yield a better solution or None, with the greatest lower bound so far, at each advance.

    A bound equal to the best cost is a proof. It ends then, when `control` is over, or if the
    solver fails or cannot tell the remaining costs apart.

    Args:
        precedent: The one that `problem` was made with. Without it, bounds leave out penalties.
    """
    cost, bound = best[0], 0
    if cost == 0:
        yield None, 0
        return
    penalty, earlier = compiled.costs.change_penalty, None
    if precedent is not None and penalty:
        earlier = Precedent(compiled.arrays, precedent, penalty)
    for finding in isolated(control, _explore, compiled, earlier, cost):
        if isinstance(finding, int):
            bound = finding
            yield None, bound
        elif (found := problem.complete(Control(), Layout(*finding))) and found[0] < cost:
            cost = found[0]
            yield found, bound
        if bound == cost:
            return


def _explore(
    compiled: Compiled, precedent: Precedent | None, to_beat: int
) -> Iterator[LayoutParts | int]:
    """The child's side: layouts, and bounds that rise."""
    model = StayModel(compiled, scaled_fare(compiled.arrays), precedent)
    return improvements(model.program, to_beat, lambda values: trace(model, values))
