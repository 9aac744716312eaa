"""Linear inequalities in whole numbers, solved so that no tolerance can change the answer."""

from collections.abc import Mapping

from dsap_rs.errors import NoPlanError

# A variable's number, and its coefficient.
Terms = Mapping[int, int]

# The solver takes a value within a millionth of a whole number as whole. With coefficients below
# this, such errors add up to much less than 1.
_BASE = 1024


class UndecidedError(NoPlanError):
    """The exact model gave no answer; the message is a clause that says why."""


class IntegerSystem:
    """Variables from 0 up to a bound, and constraints with whole coefficients."""

    def __init__(self) -> None:
        self._bounds: list[int] = []
        self._rows: list[tuple[Terms, int]] = []
        self._equations: list[tuple[Terms, int]] = []

    def variable(self, most: int) -> int:
        """Add one, and return its number."""
        self._bounds.append(most)
        return len(self._bounds) - 1

    def exactly(self, terms: Terms, total: int) -> None:
        """For small coefficients."""
        self._equations.append((terms, total))

    def at_most(self, terms: Terms, total: int) -> None:
        """For small coefficients."""
        self._rows.append((terms, total))

    def knapsack(self, sizes: Terms, room: int) -> None:
        """`at_most` for sizes of any magnitude, added up digit by digit with carries."""
        if self._greatest(sizes) <= room:
            return
        while max(sizes.values()) > _BASE:
            digits = {variable: size % _BASE for variable, size in sizes.items()}
            carry = self.variable(self._greatest(digits) // _BASE + 1)
            self.at_most({**digits, carry: -_BASE}, room % _BASE)
            sizes = {**{variable: size // _BASE for variable, size in sizes.items()}, carry: 1}
            room //= _BASE
        self.at_most(sizes, room)

    def solve(self) -> list[int] | None:
        """A value for each variable, or None if there are none.

        Raises:
            UndecidedError: If the solver fails, or its values do not hold exactly.
        """
        # The solver mishandles constraints that have no variables.
        if any(total and not terms for terms, total in self._equations):
            return None
        values = self._ask_solver() if self._bounds else []
        if values is not None and not self._holds(values):
            raise UndecidedError("the exact model's solver gave a wrong answer")
        return values

    def _greatest(self, sizes: Terms) -> int:
        return sum(size * self._bounds[variable] for variable, size in sizes.items())

    def _holds(self, values: list[int]) -> bool:
        def value(terms: Terms) -> int:
            return sum(factor * values[variable] for variable, factor in terms.items())

        return all(value(terms) <= total for terms, total in self._rows) and all(
            value(terms) == total for terms, total in self._equations
        )

    def _ask_solver(self) -> list[int] | None:
        import mip  # Slow to import, and seldom needed.

        from dsap_rs.milp.cbc import new_model

        model = new_model()
        model.threads = 1
        variables = [model.add_var(var_type=mip.INTEGER, ub=most) for most in self._bounds]
        for sense, rows in ((mip.LESS_OR_EQUAL, self._rows), (mip.EQUAL, self._equations)):
            for terms, total in rows:
                used = {variables[number]: factor for number, factor in terms.items() if factor}
                if used:
                    model.add_constr(mip.LinExpr(list(used), list(used.values()), -total, sense))
        # It gets no time limit, so that being cut short cannot pass for a proof.
        status, statuses = model.optimize(), mip.OptimizationStatus
        if status in (statuses.INFEASIBLE, statuses.INT_INFEASIBLE):
            return None
        if status not in (statuses.OPTIMAL, statuses.FEASIBLE):
            raise UndecidedError("the exact model's solver failed")
        return [round(variable.x) for variable in variables]
