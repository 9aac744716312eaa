"""Reads a matrix of distances whose rows and columns are labelled with locations."""

from collections.abc import Iterable

from dsap_rs.errors import InputError
from dsap_rs.formats.names import Names
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.grid import Broken, Cell, CellError, Grid, cell_at
from dsap_rs.formats.tables.numbers import NumberReader
from dsap_rs.formats.tables.table import HEADER_SEARCH_ROWS, check_quotes
from dsap_rs.model.fields import AMOUNT
from dsap_rs.model.wording import listed


def read_matrix(
    readings: list[Grid], locations: list[str], options: ReadOptions
) -> list[list[float]]:
    """In the order of `locations`. A blank cell takes the distance of the way back."""
    matrix = _Matrix(readings, locations, options)
    distances = [[matrix.distance(a, b) for b in locations] for a in locations]
    if matrix.problems:
        raise InputError(*dict.fromkeys(matrix.problems))
    if matrix.is_mirrored:
        options.note(f"{matrix.grid.title}: took each blank distance from the way back")
    return distances


class _Matrix:
    def __init__(self, readings: list[Grid], locations: list[str], options: ReadOptions) -> None:
        self.problems: list[str] = []
        self.is_mirrored = False
        self._locations, self._names, self._note = locations, Names(locations), options.note
        self.grid, index = self._find_header(readings)
        (number, header), body = self.grid.rows[index], self.grid.below(index)
        side = max(
            range(len(header)),
            key=lambda at: len({self._location(cell_at(row, at)) for _, row in body} - {None}),
        )
        # R writes no cell above the row labels.
        if (
            body
            and all(len(row) == len(header) + 1 for _, row in body)
            and self._location(header[0])
        ):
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
        values = (self._cell(a, b) for a in self._rows for b in self._columns)
        self._numbers = NumberReader(values, self.grid.delimiter, options.decimal_mark)

    def distance(self, start: str, end: str) -> float:
        """The distance, or 0 once its problem is recorded."""
        cell = self._cell(start, end)
        if cells.is_nothing(cell) and start == end:
            return 0
        if cell == "" and self._cell(end, start) != "":
            self.is_mirrored = True
            return self.distance(end, start)
        try:
            if cell == "":
                raise CellError(f"the distance from {start!r} to {end!r} is missing; give it")
            distance = self._numbers.read(cell)
            if not AMOUNT.accepts(distance):
                raise CellError(AMOUNT.complaint("a distance", distance))
            if start == end and distance:
                raise CellError(f"the distance from {start!r} to itself is {distance}; make it 0")
        except CellError as error:
            place = self.grid.place(self._body[self._rows[start]][0], self._columns[end])
            self.problems.append(f"{place}: {error}")
            return 0
        return distance

    def _cell(self, start: str, end: str) -> Cell:
        return cell_at(self._body[self._rows[start]][1], self._columns[end])

    def _location(self, cell: Cell) -> str | None:
        return None if isinstance(cell, Broken) else self._names.find(cells.text(cell))

    def _find_header(self, readings: list[Grid]) -> tuple[Grid, int]:
        counts = [
            (len(set(map(self._location, row)) - {None}), grid, index)
            for grid in readings
            for index, (_, row) in enumerate(grid.rows[:HEADER_SEARCH_ROWS])
        ]
        count, grid, index = max(counts, key=lambda at: at[0], default=(0, readings[0], 0))
        check_quotes(grid)
        if count < min(2, len(self._locations)) or not count:
            raise InputError(
                f"{grid.title} has no row of location names; put the names above the columns and "
                "before the rows, or list from, to and length in a table named roads"
            )
        return grid, index

    def _positions(
        self, line: str, labels: Iterable[tuple[int, Cell, tuple[int, int]]]
    ) -> dict[str, int]:
        """From the (position, label, place of the label) of each row, or of each column."""
        positions: dict[str, int] = {}
        others = []
        for position, label, place in labels:
            if (name := self._location(label)) is None:
                others += [str(label)] * (label != "")
            elif positions.setdefault(name, position) != position:
                self.problems.append(
                    f"{self.grid.place(*place)}: a second {line} {name!r}; keep one"
                )
        if missing := [name for name in self._locations if name not in positions]:
            instead = f", or correct {listed(others)}" if others else ""
            self.problems.append(
                f"{self.grid.title} has no {line} for {listed(missing)}; add one each{instead}"
            )
        elif others:
            self._note(f"{self.grid.title}: left out each {line} of no location: {listed(others)}")
        return positions
