"""Solves programs with HiGHS. Call it only in a child process, which can be ended at any moment.

HiGHS gets no time limit, so that being cut short cannot pass for a proof.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import chain
from queue import SimpleQueue
from typing import Any, TypeVar, cast

import numpy as np

from dsap_rs.errors import NoPlanError
from dsap_rs.milp.program import Program

_Solution = TypeVar("_Solution")
# The rounded value of each variable, or a lower bound.
_Finding = list[int] | float

# The most that the solution to beat costs in the solver's units. Its tolerances are absolute, near
# 1e-7, and with much greater costs they would drown in rounding.
_LARGEST = 2**22
# Taken off every bound, in the same units, for what those tolerances can add up to.
_MARGIN = Fraction(1, 100)


class UndecidedError(NoPlanError):
    """The exact model gave no answer; the message is a clause that says why."""


def any_solution(program: Program) -> list[int] | None:
    """A value for each variable, all of which must be whole, or None if there is no solution.

    Raises:
        UndecidedError: If the solver fails, or its values do not hold exactly.
    """
    if not program.names:
        return [] if program.allows([]) else None
    highs = _load(program)
    status = _run(highs)
    if status == "kInfeasible":
        return None
    if status != "kOptimal":
        raise UndecidedError("the exact model's solver failed")
    if not program.allows(values := _rounded(highs.getSolution().col_value)):
        raise UndecidedError("the exact model's solver gave a wrong answer")
    return values


def improvements(
    program: Program, to_beat: int, decode: Callable[[list[int]], _Solution]
) -> Iterator[_Solution | int]:
    """Solutions that cost less than `to_beat`, and rising lower bounds, as soon as they are known.

    Args:
        program: Its costs are integers of any size, and not negative.
        decode: Makes a solution of the variables' rounded values.
    """
    objective = Objective(cast("list[int]", program.costs), to_beat)
    findings: SimpleQueue[_Finding | None] = SimpleQueue()
    solver = ThreadPoolExecutor(1).submit(_minimise, program, objective, findings.put)
    solver.add_done_callback(lambda _: findings.put(None))
    best = 0
    while (finding := findings.get()) is not None:
        if isinstance(finding, list):
            yield decode(finding)
        elif (bound := objective.safe_bound(min(finding, objective.cutoff))) > best:
            yield (best := bound)
    solver.result()


class Objective:
    """Integer costs as floats that the solver can handle, and its bounds as integers again.

    Attributes:
        costs: By variable, for the solver.
        cutoff: Between the cost to beat and the next lower one that is possible.
    """

    def __init__(self, costs: Sequence[int], to_beat: int) -> None:
        # No better solution pays more than `to_beat` for anything, so greater costs need no digits.
        capped = [min(cost, to_beat) for cost in costs]
        self._step = math.gcd(to_beat, *capped)
        self._unit = self._step * -(-to_beat // (self._step * _LARGEST))
        self.costs = [cost / self._unit for cost in capped]
        self.cutoff = (2 * to_beat - self._step) / (2 * self._unit)

    def safe_bound(self, bound: float) -> int:
        """The least possible cost that the solver's bound, less the margin, allows."""
        if not 0 < bound < math.inf:
            return 0
        steps = math.ceil((Fraction(bound) - _MARGIN) * self._unit / self._step)
        return max(steps, 0) * self._step


def _minimise(program: Program, objective: Objective, tell: Callable[[_Finding], None]) -> None:
    def offer(cost: float, values: Sequence[float]) -> None:
        if cost < objective.cutoff and values[-1] < 0.5:
            tell(_rounded(values[:-1]))

    highs = _load(program, objective)
    highs.cbMipInterrupt.subscribe(lambda event: tell(event.data_out.mip_dual_bound))
    highs.cbMipImprovingSolution.subscribe(
        lambda event: offer(event.data_out.objective_function_value, event.data_out.mip_solution)
    )
    if _run(highs) == "kOptimal":
        offer(highs.getInfo().objective_function_value, highs.getSolution().col_value)
        tell(highs.getInfo().mip_dual_bound)


def _load(program: Program, objective: Objective | None = None) -> Any:
    """A quiet solver that holds the program, and with an objective, one more variable."""
    # Slow to import, and it may clash with the HiGHS inside OR-Tools in the user's process.
    import highspy

    rows, lp = program.rows, highspy.HighsLp()
    costs = objective.costs if objective else [0.0] * len(program.names)
    lp.num_col_, lp.num_row_ = len(costs), len(rows)
    lp.col_cost_ = costs
    lp.col_lower_, lp.col_upper_ = np.zeros(len(costs)), np.array(program.most, float)
    kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
    lp.integrality_ = [kinds[whole] for whole in program.whole]
    lp.row_lower_ = [row.total if row.sense == "=" else -math.inf for row in rows]
    lp.row_upper_ = [row.total for row in rows]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = np.cumsum([0, *(len(row.terms) for row in rows)])
    lp.a_matrix_.index_ = list(chain.from_iterable(row.terms for row in rows))
    lp.a_matrix_.value_ = list(chain.from_iterable(row.terms.values() for row in rows))
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    highs.passModel(lp)
    if objective:
        # HiGHS takes no cutoff, and one as a constraint slows it. So a binary z that costs the
        # cutoff turns A x <= b into A x <= b (1 - z), and z = 1, x = 0 is the solution to beat.
        totals = np.array(lp.row_upper_)
        entries = np.flatnonzero(totals).astype(np.int32)
        highs.addCol(objective.cutoff, 0, 1, len(entries), entries, totals[entries])
        highs.changeColIntegrality(len(costs), highspy.HighsVarType.kInteger)
        start = highspy.HighsSolution()
        start.col_value = [0.0] * len(costs) + [1.0]
        highs.setSolution(start)
    return highs


def _run(highs: Any) -> str:
    """Solve, and return the name of the `HighsModelStatus`."""
    highs.run()
    return str(highs.getModelStatus().name)


def _rounded(values: Sequence[float]) -> list[int]:
    return cast("list[int]", np.rint(values).astype(np.int64).tolist())
