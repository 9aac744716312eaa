"""From a CSV file or a sheet to a grid of cells, and from a grid to the rows under its header."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables.schema import Schema, is_total_label, key, misspelling_of
from dsap_rs.formats.tables.values import Broken, Cell, number_readings, trimmed
from dsap_rs.formats.text import read_text
from dsap_rs.model.wording import listed, shown

HEADER_SEARCH_ROWS = 50

_DELIMITERS = ",;\t|"
_DELIMITER_LINE = re.compile(r'\A\s*?"?sep=([^\w"\n])"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
# Comes along when a table is copied from a chat or a wiki.
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_SPACE_AFTER_QUOTE = re.compile(r'" +')
# Such as `limits.weight` and `Loads: people`.
_SPLIT_HEADING = re.compile(r"([^.:]+)[.:](.+)", re.DOTALL)
# Stands alone in the row at which a CSV file stops making sense.
_UNCLOSED_QUOTE = Broken('a cell opens with " and is not closed; close it or remove the mark')


@dataclass(frozen=True, slots=True)
class Grid:
    """The rows that are not blank, each with its number.

    Attributes:
        title: How messages name it, such as `sheet 'Roads'`.
        delimiter: What separates the cells, in a CSV file.
    """

    title: str
    rows: list[tuple[int, list[Cell]]]
    delimiter: str | None = None

    def below(self, index: int) -> list[tuple[int, list[Cell]]]:
        """The rows under the header at `index`. However short, each is read to its width."""
        limits.CELLS.require(len(self.rows[index][1]) * (len(self.rows) - index), self.title)
        return self.rows[index + 1 :]

    def place(self, row: int, column: int | None = None) -> str:
        """Where a row or a cell is. Columns count from 0."""
        cell = "" if column is None else f", column {column_letters(column)}"
        return f"{self.title}, row {row}{cell}"


def column_letters(index: int) -> str:
    """A, B... Z, AA..., as a spreadsheet heads its columns."""
    rest, last = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def cell_at(cells: list[Cell], column: int) -> Cell:
    """Short rows end in blanks."""
    return cells[column] if column < len(cells) else ""


def readings(path: Path, options: ReadOptions) -> list[Grid]:
    """A grid for each delimiter that the file may have. Its header will tell which is right."""
    try:
        text = read_text(path, options)
    except InputError as error:
        raise InputError(*(fault.within(path.name) for fault in error.faults)) from None
    text = _CODE_FENCE.sub("", text)
    if stated := _DELIMITER_LINE.match(text):
        delimiters = [stated[1]]
        text = "\n" * stated[0].count("\n") + text[stated.end() :]
    else:
        delimiters = [delimiter for delimiter in _DELIMITERS if delimiter in text] or [","]
    limits.ROWS.require(text.count("\n"), path.name)
    limits.CELLS.require(sum(map(text.count, {*delimiters, "\n"})), path.name)
    lines = [f"{line}\n" for line in text.split("\n")]
    return [Grid(path.name, list(_csv_rows(lines, each)), each) for each in delimiters]


def _csv_rows(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[Cell]]]:
    reader, done = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " "), 0
    try:
        for texts in reader:
            # A stray quote would swallow the rows after it, so those with line breaks are held
            # to the strict rules.
            if any("\n" in text for text in texts):
                record = (_SPACE_AFTER_QUOTE.sub('"', at) for at in lines[done : reader.line_num])
                list(csv.reader(record, delimiter=delimiter, skipinitialspace=True, strict=True))
            cells: list[Cell] = list(map(trimmed, texts))
            if any(cells):
                yield done + 1, cells
            done = reader.line_num
    except csv.Error:
        # Not raised, since this may be the wrong delimiter.
        yield done + 1, [_UNCLOSED_QUOTE]


@dataclass(frozen=True, slots=True)
class Table:
    """The rows of a grid that hold data, and where its known columns are.

    A part of a mapping is among the `columns` under a name such as `limits.weight`.

    Attributes:
        doubts: About headings that are nearly those of the schema's `newer` columns.
    """

    grid: Grid
    columns: dict[str, int]
    rows: list[tuple[int, list[Cell]]]
    doubts: list[str]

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
    doubts: list[str] = []
    for meant, problem in _header_problems(grid, number, header, columns, schema):
        (doubts if meant.partition(".")[0] in schema.newer else problems).append(problem)
    problems += _overflow_problems(grid, header, body)
    rows = [row for row in body if any(cell_at(row[1], at) != "" for at in columns.values())]
    if len(rows) > 1 and _is_total(rows[-1][1]):
        options.note(f"{grid.place(rows.pop()[0])}: left out the total")
    if others := _other_columns(header, body, columns):
        options.note(f"{grid.title}: left out the column{'s' * (len(others) > 1)} {listed(others)}")
    return Table(grid, columns, rows, doubts)


def check_quotes(grid: Grid) -> None:
    """Raise InputError if an unclosed quote cut the grid short."""
    if grid.rows and grid.rows[-1][1] == [_UNCLOSED_QUOTE]:
        raise InputError(f"{grid.place(grid.rows[-1][0])}: {_UNCLOSED_QUOTE.reason}")


def _is_total(cells: list[Cell]) -> bool:
    """Whether the row has a word such as Total, and otherwise only sums."""
    label, *sums = (cell for cell in cells if cell != "")
    return is_total_label(str(label)) and all(
        number_readings(cell) for cell in sums if isinstance(cell, str)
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
    mappings = {key(name): name for name in schema.mappings}
    for position, cell in enumerate(cells if mappings else ()):
        if (split := _SPLIT_HEADING.fullmatch(str(cell))) and key(split[1]) in mappings:
            name = mappings[key(split[1])]
            # `limits.(t)` has no name of its own, and so has been taken for `limits`.
            if columns.get(name) == position:
                del columns[name]
            columns.setdefault(f"{name}.{trimmed(split[2])}", position)
    return columns


def _header_problems(
    grid: Grid, number: int, header: list[Cell], columns: dict[str, int], schema: Schema
) -> Iterator[tuple[str, str]]:
    """Each with the column that was probably meant, if it is a misspelling."""
    used = {key(str(header[position])): position for position in columns.values()}
    absent = [name for name in schema.columns if name not in columns]
    for position, cell in enumerate(header):
        if isinstance(cell, str) and cell and position not in columns.values():
            place = grid.place(number, position)
            if key(cell) in used:
                first = column_letters(used[key(cell)])
                yield "", f"{place}: {cell!r} is also column {first}; keep one"
            elif meant := misspelling_of(cell, absent) or _mapping_meant(cell, schema):
                advice = f"name it {meant!r}, or something unlike it"
                yield meant, f"{place}: unknown column {cell!r}; {advice}"


def _mapping_meant(heading: str, schema: Schema) -> str | None:
    """`limits.weight` for `limit.weight` or `limits weight`."""
    for name in schema.mappings:
        words = re.split(r"[\s._:-]+", heading, maxsplit=name.count("_") + 1)
        if misspelling_of(" ".join(words[:-1]), [name]) and key(words[-1]):
            return f"{name}.{words[-1]}"
    return misspelling_of(heading, schema.mappings)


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
