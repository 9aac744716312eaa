"""Distances from a labelled matrix, or as the shortest paths along roads."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, ClassVar

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.draft import UNREAD, Entry, Names, folded
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.table import HEADER_SEARCH_ROWS, Grid, cell_at, check_quotes
from dsap_rs.formats.tables.values import Broken, Cell, CellError, NumberReader
from dsap_rs.model.fields import AMOUNT, NAME
from dsap_rs.model.values import Exact, exact, exact_arithmetic, plain
from dsap_rs.model.wording import Speller, listed

_ROAD_RULES = {"from": NAME, "to": NAME, "length": AMOUNT}


class Matrix(ABC):
    """A matrix whose rows and columns are labelled with the same names.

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


def read_matrix(
    readings: list[Grid], locations: list[str], options: ReadOptions
) -> list[list[float]]:
    """In the order of `locations`. A blank cell takes the distance in the other direction."""
    matrix = _Distances(readings, locations, options)
    distances = matrix.values()
    if matrix.is_mirrored:
        options.note(f"{matrix.grid.title}: took each blank distance from the way back")
    return distances


class _Distances(Matrix):
    noun = "location"
    alternative = ", or list from, to and length in a table named roads"
    is_mirrored = False

    def value(self, start: str, end: str) -> float:
        cell = self.cell(start, end)
        if cells.is_nothing(cell) and start == end:
            return 0
        if cell == "" and self.cell(end, start) != "":
            self.is_mirrored = True
            return self.value_or_zero(end, start)
        if cell == "":
            raise CellError(f"the distance from {start!r} to {end!r} is missing; give it")
        distance = self.numbers.read(cell)
        if not AMOUNT.accepts(distance):
            raise CellError(AMOUNT.complaint("a distance", distance))
        if start == end and distance:
            raise CellError(f"the distance from {start!r} to itself is {distance}; make it 0")
        return distance


def shortest_paths(
    roads: list[Entry], title: str, locations: list[str], options: ReadOptions
) -> list[list[float]]:
    """The matrix in the order of `locations`. An end that is no location is a junction."""
    import networkx  # Slow to load, and needed only for roads.

    problems = list(_road_problems(roads))
    if problems or any(UNREAD in road.fields.values() for road in roads):
        raise InputError(*problems)
    limits.ROAD_SEARCH.require(len(roads) * len(locations), title)
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    graph.add_nodes_from(locations)
    names, junctions, mentions = Names(locations), dict[str, str](), Counter[str]()
    for road in roads:
        start, end = (
            names.find(name) or junctions.setdefault(folded(name), name)
            for name in (road.fields["from"], road.fields["to"])
        )
        mentions.update((start, end))
        length = exact(road.fields["length"])
        for arc in [(start, end)] if road.fields.get("one_way") else [(start, end), (end, start)]:
            if not graph.has_edge(*arc) or length < graph.edges[arc]["weight"]:
                graph.add_edge(*arc, weight=length)
    with exact_arithmetic():
        reach: dict[str, dict[str, Exact]] = {}
        for start in locations:
            lengths: Mapping[str, Any] = networkx.single_source_dijkstra_path_length(graph, start)
            reach[start] = {end: lengths[end] for end in locations if end in lengths}
    if problems := list(_unreachable(reach, mentions, Speller(list(junctions.values())))):
        raise InputError(*(f"{title}: {problem}" for problem in problems))
    if dead_ends := [name for name in junctions.values() if mentions[name] == 1]:
        options.note(f"{title}: took {listed(dead_ends)} as junctions, though each has one road")
    return [[plain(reach[start][end]) for end in locations] for start in locations]


def _road_problems(roads: list[Entry]) -> Iterator[str]:
    for road in roads:
        for name, rule in _ROAD_RULES.items():
            value = road.fields.get(name)
            if value is not UNREAD and not rule.accepts(value):
                yield f"{road.where(name)}: {rule.complaint(name, value)}"


def _unreachable(
    reach: dict[str, dict[str, Exact]], mentions: Counter[str], junctions: Speller
) -> Iterator[str]:
    served = [name for name in reach if mentions[name] or len(reach) == 1]
    for name in (name for name in reach if name not in served):
        nearest = junctions.nearest(name)
        advice = "add one" if nearest is None else f"is it misspelt as {nearest!r}?"
        yield f"no road touches {name!r}; {advice}"
    for start in served:
        if beyond := [end for end in served if end not in reach[start]]:
            yield f"no way leads from {start!r} to {listed(beyond)}; add a road or check one_way"
