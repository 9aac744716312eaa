"""Reads a matrix of distances whose rows and columns are labelled with locations."""

from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.grid import CellError, Grid
from dsap_rs.formats.tables.matrix import Matrix
from dsap_rs.model.fields import AMOUNT


def read_matrix(
    readings: list[Grid], locations: list[str], options: ReadOptions
) -> list[list[float]]:
    """In the order of `locations`. A blank cell takes the distance of the way back."""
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
