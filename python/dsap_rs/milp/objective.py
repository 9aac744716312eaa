"""Integer costs of any size as floats that a solver can handle, and its bounds as integers."""

import math
from collections.abc import Sequence
from fractions import Fraction

# The most that the plan to beat costs in the solver's units. Its tolerances are absolute, near
# 1e-7, and with much greater costs they would drown in rounding.
_LARGEST = 2**22
# Taken off every bound, in the same units, for what those tolerances can add up to.
_MARGIN = Fraction(1, 100)


class Objective:
    """The costs of a program that is to beat a known solution.

    Attributes:
        costs: By variable, for the solver.
        cutoff: Between the cost to beat and the next lower one that is possible.
    """

    def __init__(self, costs: Sequence[int], to_beat: int) -> None:
        # No better plan pays more than `to_beat` for anything, so greater costs need no digits.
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
