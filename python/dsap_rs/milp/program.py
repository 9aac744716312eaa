"""A linear program as plain data, for a solver or a file."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from dsap_rs.milp.integer_system import IntegerSystem, Terms


class Column(NamedTuple):
    """A variable from 0 to `most`."""

    name: str
    most: int
    cost: float
    whole: bool


class Row(NamedTuple):
    name: str
    terms: Terms
    sense: Literal["<=", "="]
    total: int


class Program(IntegerSystem):
    """An integer system with names, continuous variables and a cost to minimise."""

    def __init__(self) -> None:
        super().__init__()
        self.costs: list[float] = []
        self._names: list[str] = []
        self._whole: list[bool] = []
        self._row_kinds: list[str] = []
        self._equation_kinds: list[str] = []

    def variable(self, most: int, name: str = "", cost: float = 0, *, whole: bool = True) -> int:
        """Add one, and return its number. Only the carries of `knapsack` come without a name."""
        number = super().variable(most)
        self._names.append(name or f"carry_{number}")
        self.costs.append(cost)
        self._whole.append(whole)
        return number

    def exactly(self, terms: Terms, total: int, kind: str = "balance") -> None:
        super().exactly(terms, total)
        self._equation_kinds.append(kind)

    def at_most(self, terms: Terms, total: int, kind: str = "capacity") -> None:
        super().at_most(terms, total)
        self._row_kinds.append(kind)

    def columns(self) -> Iterator[Column]:
        return map(Column, self._names, self._bounds, self.costs, self._whole)

    def rows(self) -> Iterator[Row]:
        """Each is named by its kind and its number."""
        equations = zip(self._equation_kinds, self._equations, strict=True)
        for number, (kind, (terms, total)) in enumerate(equations, 1):
            yield Row(f"{kind}_{number}", terms, "=", total)
        limits = zip(self._row_kinds, self._rows, strict=True)
        for number, (kind, (terms, total)) in enumerate(limits, len(self._equations) + 1):
            yield Row(f"{kind}_{number}", terms, "<=", total)
