"""Solves a program with CBC, and tells of each bound and solution as soon as there is one.

CBC has callbacks for both that python-mip does not wrap, so this reaches below it. The search
cannot be stopped, and belongs in a child process.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any

import mip
from mip.cbc import cbclib, ffi

from dsap_rs._native import Control
from dsap_rs.solve.exact.program import Program
from dsap_rs.solve.isolation import isolated
from dsap_rs.solve.mip_model import new_model

# The rounded value of each variable, or a lower bound.
Finding = Mapping[int, int] | float

_FILLING_SECONDS = 5

ffi.cdef("""
    typedef struct {
        int struct_size, kind;
        double seconds, primal, dual, gap;
        int nodes, has_incumbent, has_bound;
    } DsapProgress;
    void Cbc_setProgressCallback(void *, int (*)(void *, const DsapProgress *, void *), void *);
""")


@dataclass(frozen=True)
class _Sketch:
    """A solution found on the way. It lacks the variables that presolving took out."""

    values: Mapping[int, int]


def minimise(program: Program, costs: Sequence[float], cutoff: float) -> Iterator[Finding]:
    """Look for solutions that cost less than `cutoff`, which no bound then exceeds."""
    findings: SimpleQueue[Finding | _Sketch | None] = SimpleQueue()
    running = Control()
    solver = ThreadPoolExecutor(1).submit(_solve, _load(program, costs), cutoff, findings.put)
    solver.add_done_callback(lambda _: running.stop())
    solver.add_done_callback(lambda _: findings.put(None))
    sketch = None
    while (finding := findings.get()) is not None:
        if isinstance(finding, _Sketch):
            sketch = finding
        else:
            yield min(finding, cutoff) if isinstance(finding, float) else finding
        # Only the latest is worth the time. Two searches cannot share a process.
        if sketch is not None and findings.empty():
            yield from isolated(running, _filled_in, program, costs, sketch)
            sketch = None
    solver.result()


def _filled_in(program: Program, costs: Sequence[float], sketch: _Sketch) -> Iterator[Finding]:
    model = _load(program, costs)
    for number, column in enumerate(program.columns()):
        if column.whole and sketch.values.get(number):
            model.vars[number].lb = sketch.values[number]
    model.optimize(max_seconds=_FILLING_SECONDS)
    if model.num_solutions:
        yield _values(model)


def _values(model: mip.Model) -> Mapping[int, int]:
    return {variable.idx: round(variable.x) for variable in model.vars}


def _load(program: Program, costs: Sequence[float]) -> mip.Model:
    model = new_model()
    model.threads, model.max_mip_gap = 1, 0
    variables = [
        # The callback knows variables only by name.
        model.add_var(f"v{number}", 0, column.most, cost, "I" if column.whole else "C")
        for number, (column, cost) in enumerate(zip(program.columns(), costs, strict=True))
    ]
    senses = {"<=": mip.LESS_OR_EQUAL, "=": mip.EQUAL}
    for row in program.rows():
        if used := {variables[number]: factor for number, factor in row.terms.items() if factor}:
            factors = list(used.values())
            model.add_constr(mip.LinExpr(list(used), factors, -row.total, senses[row.sense]))
    return model


def _solve(model: mip.Model, cutoff: float, tell: Callable[[Finding | _Sketch], None]) -> None:
    def on_progress(_model: Any, progress: Any, _data: Any) -> int:
        if progress.has_bound:
            tell(min(progress.dual, progress.primal) if progress.has_incumbent else progress.dual)
        return 0

    def on_solution(_model: Any, _cost: float, count: int, names: Any, values: Any, _: Any) -> int:
        found = {ffi.string(names[i]): round(values[i]) for i in range(count)}
        tell(_Sketch({int(name[1:]): value for name, value in found.items() if name[:1] == b"v"}))
        return 0

    progress = ffi.callback("int(void *, const DsapProgress *, void *)", on_progress)
    solution = ffi.callback("cbc_incumbent_callback", on_solution)
    cbclib.Cbc_setProgressCallback(model.solver._model, progress, ffi.NULL)
    cbclib.Cbc_addIncCallback(model.solver._model, solution, ffi.NULL)
    model.cutoff = cutoff
    # It gets no time limit, so that being cut short cannot pass for a proof.
    status, statuses = model.optimize(), mip.OptimizationStatus
    if status == statuses.OPTIMAL:
        tell(_values(model))
        tell(float(model.objective_value))
    elif status in (statuses.INFEASIBLE, statuses.INT_INFEASIBLE):
        tell(cutoff)
