"""Finds a grid's header, and gives the rows below it by column name."""

from collections.abc import Iterator
from dataclasses import dataclass

from dsap_rs.errors import InputError
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables import numbers
from dsap_rs.formats.tables.grid import UNCLOSED_QUOTE, Cell, Grid, cell_at, column_letters
from dsap_rs.formats.tables.schema import Schema, is_total_label, key, slip_for
from dsap_rs.model.wording import listed, shown

HEADER_SEARCH_ROWS = 50


@dataclass(frozen=True, slots=True)
class Table:
    """The rows of a grid that hold data, and where its known columns are."""

    grid: Grid
    columns: dict[str, int]
    rows: list[tuple[int, list[Cell]]]

    def cells(self, *names: str) -> Iterator[Cell]:
        """Every cell of those of these columns that it has."""
        positions = [self.columns[name] for name in names if name in self.columns]
        return (cell_at(cells, position) for _, cells in self.rows for position in positions)


def find_table(
    readings: list[Grid], schema: Schema, problems: list[str], options: ReadOptions
) -> Table:
    """The table under the row that is most like its header. What is above that is a title.

    Raises:
        InputError: If there is no such header. Lesser problems are added to `problems`.
    """
    candidates = [
        (grid, index, _columns(cells, schema))
        for grid in readings
        for index, (_, cells) in enumerate(grid.rows[:HEADER_SEARCH_ROWS])
    ]
    wanted = f"a header row with {listed(schema.required)}"
    if not candidates:
        raise InputError(f"{readings[0].title} is empty; it needs {wanted}")
    grid, index, columns = max(
        candidates, key=lambda at: (len(at[2].keys() & schema.required), len(at[2]))
    )
    number, header = grid.rows[index]
    check_quotes(grid)
    if missing := [name for name in schema.required if name not in columns]:
        if not columns:
            raise InputError(f"{grid.title} has no header; it needs {wanted}")
        found = listed([str(cell) for cell in header if cell != ""])
        raise InputError(
            f"{grid.place(number)}: the header lacks {listed(missing)}; it has {found}, "
            "so add or rename a column"
        )
    # A printed report repeats its header on each page.
    body = [row for row in grid.below(index) if len(columns) == 1 or row[1] != header]
    problems += _header_problems(grid, number, header, columns, schema)
    problems += _overflow_problems(grid, header, body)
    rows = [row for row in body if any(cell_at(row[1], at) != "" for at in columns.values())]
    if len(rows) > 1 and _is_total(rows[-1][1]):
        options.note(f"{grid.place(rows.pop()[0])}: left out the total")
    if others := _other_columns(header, body, columns):
        options.note(f"{grid.title}: left out the column{'s' * (len(others) > 1)} {listed(others)}")
    return Table(grid, columns, rows)


def check_quotes(grid: Grid) -> None:
    """Raise InputError if the grid is only the start of its file."""
    if grid.rows and grid.rows[-1][1] == [UNCLOSED_QUOTE]:
        raise InputError(f"{grid.place(grid.rows[-1][0])}: {UNCLOSED_QUOTE.reason}")


def _is_total(cells: list[Cell]) -> bool:
    """Whether the row has a word such as Total, and otherwise only sums."""
    label, *sums = (cell for cell in cells if cell != "")
    return is_total_label(str(label)) and all(
        numbers.readings(cell) for cell in sums if isinstance(cell, str)
    )


def _columns(cells: list[Cell], schema: Schema) -> dict[str, int]:
    positions: dict[str, int] = {}
    for position, cell in enumerate(cells):
        if isinstance(cell, str) and cell:
            positions.setdefault(key(cell), position)
    columns = {}
    for name in schema.columns:
        spellings = map(key, (name, *schema.aliases.get(name, ())))
        if found := [positions[spelling] for spelling in spellings if spelling in positions]:
            columns[name] = found[0]
    return columns


def _header_problems(
    grid: Grid, number: int, header: list[Cell], columns: dict[str, int], schema: Schema
) -> Iterator[str]:
    used = {key(str(header[position])): position for position in columns.values()}
    absent = [name for name in schema.columns if name not in columns]
    for position, cell in enumerate(header):
        if isinstance(cell, str) and cell and position not in columns.values():
            place = grid.place(number, position)
            if key(cell) in used:
                first = column_letters(used[key(cell)])
                yield f"{place}: {cell!r} is also column {first}; keep one"
            elif meant := slip_for(cell, absent):
                yield f"{place}: unknown column {cell!r}; name it {meant!r}, or something unlike it"


def _overflow_problems(
    grid: Grid, header: list[Cell], body: list[tuple[int, list[Cell]]]
) -> Iterator[str]:
    """In a CSV file, a cell beyond the header comes from a delimiter inside a value."""
    for number, cells in body if grid.delimiter else ():
        if beyond := [at for at in range(len(header), len(cells)) if cells[at] != ""]:
            yield (
                f"{grid.place(number, beyond[0])}: {shown(cells[beyond[0]])} has no heading; "
                f"put double quotes around a cell that contains {grid.delimiter!r}"
            )


def _other_columns(
    header: list[Cell], body: list[tuple[int, list[Cell]]], columns: dict[str, int]
) -> list[str]:
    """The headings, or else the letters, of unknown columns that have something in them."""
    return [
        str(heading) or column_letters(position)
        for position, heading in enumerate(header)
        if position not in columns.values() and any(cell_at(row, position) != "" for _, row in body)
    ]
