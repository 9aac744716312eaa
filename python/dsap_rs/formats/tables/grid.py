"""A sheet or a CSV file as rows of cells, before any meaning is given to them."""

from dataclasses import dataclass
from datetime import date, time, timedelta

from dsap_rs import limits
from dsap_rs.formats.dated import spelt

_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"


class CellError(Exception):
    """A cell cannot be read. The message has the cause and the remedy, but not the place."""


@dataclass(frozen=True, slots=True)
class Broken:
    """A cell without a usable value, such as a formula that failed."""

    reason: str


# Stands alone in the row at which a CSV file stops making sense.
UNCLOSED_QUOTE = Broken('a cell opens with " and is not closed; close it or remove the mark')

# A blank cell is "". Text is trimmed.
Cell = str | int | float | bool | date | time | timedelta | Broken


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


def trimmed(text: str) -> str:
    """Without the spaces, visible or not, at either end."""
    return text.strip().strip(_INVISIBLE).strip()


def cell_at(cells: list[Cell], column: int) -> Cell:
    """Short rows end in blanks."""
    return cells[column] if column < len(cells) else ""


def as_text(cell: Cell) -> str:
    """What the cell shows: a name typed as 101 is `101`, though a workbook stores 101.0."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, Broken):
        raise CellError(cell.reason)
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    return spelt(cell) if isinstance(cell, date) else str(cell)
