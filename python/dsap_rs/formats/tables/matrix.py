"""Reads a matrix whose rows and columns are labelled with the same names."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import ClassVar

from dsap_rs.errors import InputError
from dsap_rs.formats.names import Names
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.grid import Broken, Cell, CellError, Grid, cell_at
from dsap_rs.formats.tables.numbers import NumberReader
from dsap_rs.formats.tables.table import HEADER_SEARCH_ROWS, check_quotes
from dsap_rs.model.wording import listed


class Matrix(ABC):
    """Finds each name's row and column.

    Attributes:
        noun: What the names are of.
        alternative: Another way to give the same figures, which reads as `, or list them`.
    """

    noun: ClassVar[str]
    alternative: ClassVar[str] = ""

    def __init__(self, readings: list[Grid], labels: list[str], options: ReadOptions) -> None:
        self.problems: list[str] = []
        self._labels, self._names, self._note = labels, Names(labels), options.note
        self.grid, index = self._find_header(readings)
        (number, header), body = self.grid.rows[index], self.grid.below(index)
        side = max(
            range(len(header)),
            key=lambda at: len({self._name(cell_at(row, at)) for _, row in body} - {None}),
        )
        # R writes no cell above the row labels.
        if body and all(len(row) == len(header) + 1 for _, row in body) and self._name(header[0]):
            header, side = ["", *header], 0
        self._columns = self._positions(
            "column", ((at, header[at], (number, at)) for at in range(len(header)) if at != side)
        )
        self._rows = self._positions(
            "row", ((at, cell_at(row, side), (n, side)) for at, (n, row) in enumerate(body))
        )
        self._body = body
        for n, row in body if self.grid.delimiter else ():
            if any(cell != "" for cell in row[len(header) :]):
                self.problems.append(
                    f"{self.grid.place(n)}: there are more cells than headings; "
                    f"put double quotes around a cell that contains {self.grid.delimiter!r}"
                )
        if self.problems:
            raise InputError(*self.problems)
        values = (self.cell(a, b) for a in self._rows for b in self._columns)
        self.numbers = NumberReader(values, self.grid.delimiter, options.decimal_mark)

    @abstractmethod
    def value(self, start: str, end: str) -> float:
        """That of one row and column, or CellError."""

    def values(self) -> list[list[float]]:
        """In the order of the names, or InputError with the problem of each cell."""
        values = [[self.value_or_zero(a, b) for b in self._labels] for a in self._labels]
        if self.problems:
            raise InputError(*dict.fromkeys(self.problems))
        return values

    def value_or_zero(self, start: str, end: str) -> float:
        """The value, or 0 once its problem is recorded."""
        try:
            return self.value(start, end)
        except CellError as error:
            place = self.grid.place(self._body[self._rows[start]][0], self._columns[end])
            self.problems.append(f"{place}: {error}")
            return 0

    def cell(self, start: str, end: str) -> Cell:
        return cell_at(self._body[self._rows[start]][1], self._columns[end])

    def _name(self, cell: Cell) -> str | None:
        return None if isinstance(cell, Broken) else self._names.find(cells.text(cell))

    def _find_header(self, readings: list[Grid]) -> tuple[Grid, int]:
        counts = [
            (len(set(map(self._name, row)) - {None}), grid, index)
            for grid in readings
            for index, (_, row) in enumerate(grid.rows[:HEADER_SEARCH_ROWS])
        ]
        count, grid, index = max(counts, key=lambda at: at[0], default=(0, readings[0], 0))
        check_quotes(grid)
        if count < min(2, len(self._labels)) or not count:
            raise InputError(
                f"{grid.title} has no row of {self.noun} names; put the names above the columns "
                f"and before the rows{self.alternative}"
            )
        return grid, index

    def _positions(
        self, line: str, labels: Iterable[tuple[int, Cell, tuple[int, int]]]
    ) -> dict[str, int]:
        """From the (position, label, place of the label) of each row, or of each column."""
        positions: dict[str, int] = {}
        others = []
        for position, label, place in labels:
            if (name := self._name(label)) is None:
                others += [str(label)] * (label != "")
            elif positions.setdefault(name, position) != position:
                self.problems.append(
                    f"{self.grid.place(*place)}: a second {line} {name!r}; keep one"
                )
        if missing := [name for name in self._labels if name not in positions]:
            instead = f", or correct {listed(others)}" if others else ""
            self.problems.append(
                f"{self.grid.title} has no {line} for {listed(missing)}; add one each{instead}"
            )
        elif others:
            left_out = f"left out each {line} of no {self.noun}"
            self._note(f"{self.grid.title}: {left_out}: {listed(others)}")
        return positions
