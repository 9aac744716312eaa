"""Solves a program with HiGHS, and tells of each bound and solution as soon as there is one.

HiGHS has callbacks for both that python-mip does not wrap, so this reaches below it. The search
cannot be stopped, and belongs in a child process.
"""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import Any

import highsbox
import mip

from dsap_rs.milp.program import Program

# The rounded value of each variable, or a lower bound.
Finding = list[int] | float

_LIBRARIES = {"win32": "bin/highs.dll", "darwin": "lib/libhighs.dylib"}

# Otherwise python-mip takes highspy's library if that is installed, which lacks the C interface.
os.environ["PMIP_HIGHS_LIBRARY"] = str(
    Path(highsbox.highs_dist_dir(), _LIBRARIES.get(sys.platform, "lib/libhighs.so"))
)
_binding = import_module("mip.highs")
_ffi, _library = _binding.ffi, _binding.highslib
# The layout of the callback's data changes between versions, but the names of its items do not.
_ffi.cdef("double *Highs_getCallbackDataOutItem(const void *, const char *);", override=True)


def minimise(program: Program, costs: Sequence[float], cutoff: float) -> Iterator[Finding]:
    """Look for solutions that cost less than `cutoff`, which no bound then exceeds."""
    findings: SimpleQueue[Finding | None] = SimpleQueue()
    solver = ThreadPoolExecutor(1).submit(_solve, _load(program, costs), cutoff, findings.put)
    solver.add_done_callback(lambda _: findings.put(None))
    while (finding := findings.get()) is not None:
        yield min(finding, cutoff) if isinstance(finding, float) else finding
    solver.result()


def _load(program: Program, costs: Sequence[float]) -> mip.Model:
    model = mip.Model(solver_name=mip.HIGHS)
    model.verbose, model.threads, model.max_mip_gap = 0, 1, 0
    variables = [
        model.add_var(ub=column.most, obj=cost, var_type="I" if column.whole else "C")
        for column, cost in zip(program.columns(), costs, strict=True)
    ]
    senses = {"<=": mip.LESS_OR_EQUAL, "=": mip.EQUAL}
    for row in program.rows():
        if used := {variables[number]: factor for number, factor in row.terms.items() if factor}:
            factors = list(used.values())
            model.add_constr(mip.LinExpr(list(used), factors, -row.total, senses[row.sense]))
    return model


def _solve(model: mip.Model, cutoff: float, tell: Callable[[Finding], None]) -> None:
    variables = model.num_cols

    def on_event(kind: int, _message: Any, data: Any, _reply: Any, _own: Any) -> None:
        item = _library.Highs_getCallbackDataOutItem
        if kind == _library.kHighsCallbackMipInterrupt:
            tell(item(data, b"mip_dual_bound")[0])
        elif item(data, b"objective_function_value")[0] < cutoff:
            tell([round(value) for value in item(data, b"mip_solution")[0:variables]])

    callback, solver = _ffi.callback("HighsCCallbackType", on_event), model.solver._model
    _library.Highs_setCallback(solver, callback, _ffi.NULL)
    _library.Highs_startCallback(solver, _library.kHighsCallbackMipImprovingSolution)
    _library.Highs_startCallback(solver, _library.kHighsCallbackMipInterrupt)
    model.cutoff = cutoff
    # It gets no time limit, so that being cut short cannot pass for a proof.
    status = model.optimize()
    if status == mip.OptimizationStatus.OPTIMAL:
        if model.objective_value < cutoff:
            tell([round(variable.x) for variable in model.vars])
        tell(float(model.objective_bound))
    elif status == mip.OptimizationStatus.INFEASIBLE:
        tell(cutoff)
