"""Finds a feasible layout or proves that there is none. It runs in a child process."""

from collections.abc import Iterator
from typing import NamedTuple

from dsap_rs.milp.integer_system import UndecidedError
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.feasibility.explanation import explain
from dsap_rs.solve.feasibility.packing import Kind, Packing, packing_of
from dsap_rs.solve.feasibility.remedies import remedies
from dsap_rs.solve.feasibility.routes import Stay, routes
from dsap_rs.solve.feasibility.shrinking import smaller_conflicts
from dsap_rs.solve.feasibility.sweep import Conflict, sweep
from dsap_rs.solve.feasibility.wording import bullets

_NECESSARY = {
    "workspace": "a plan needs other periods, or another open workspace, for an activity above",
    "depot": "a plan needs more room in a depot that is open to the above then, or less idle",
}
_SUFFICIENT = {
    "workspace": "any one of these changes would give every activity a workspace:",
    "depot": "any one of these changes would give every idle resource a depot:",
}


class Placement(NamedTuple):
    """The fields of a `Layout`, which cannot be pickled itself."""

    workspaces: list[int | None]
    ends: list[int]
    stays: list[Stay]


def inquire(compiled: Compiled) -> Iterator[Placement | str]:
    """One feasible placement, or else ever better explanations of why none exists.

    Raises:
        UndecidedError: If it can get no further.
    """
    workspaces = packing_of(compiled, "workspace")
    if isinstance(rosters := sweep(workspaces), Conflict):
        yield from _explanations(compiled, "workspace", workspaces, rosters)
        return
    depots = packing_of(compiled, "depot")
    if isinstance(stocks := sweep(depots), Conflict):
        if not compiled.sizes.exact:
            raise UndecidedError(
                "the sizes have so many digits that they were rounded up, and then do not fit"
            )
        yield from _explanations(compiled, "depot", depots, stocks)
        return
    ends, stays = routes(depots, stocks)
    yield Placement(
        [rosters[start][activity][0] for activity, start in workspaces.legs[:, :2].tolist()],
        ends,
        [(leg, compiled.arrays.workspaces + depot, a, b) for leg, depot, a, b in stays],
    )


def _explanations(
    compiled: Compiled, kind: Kind, packing: Packing, conflict: Conflict
) -> Iterator[str]:
    """Each stands by itself, since time may run out before the next."""
    lines = explain(compiled, kind, packing, conflict)
    yield "\n".join([*lines, _NECESSARY[kind]])
    smallest = conflict
    for smallest in smaller_conflicts(packing, conflict):
        lines = explain(compiled, kind, packing, smallest)
        yield "\n".join([*lines, _NECESSARY[kind]])
    found = []
    for remedy in remedies(compiled, kind, packing, smallest):
        found.append(remedy)
        yield "\n".join([*lines, _SUFFICIENT[kind], *bullets(found)])
