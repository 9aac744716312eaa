"""Lays out a table in plain text, wrapping cells between their phrases and never inside one."""

import sys
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from rich.cells import cell_len

from dsap_rs.cli.terminal import printable

Cell = list[str]

_GAP = "  "


def text_table(
    header: Sequence[Cell], rows: Sequence[Sequence[Cell]], width: int
) -> list[str] | None:
    """The lines of a table at most `width` wide, or None if it cannot be made that narrow."""
    # Escapes take room, so they are made before anything is measured.
    table = [
        [[printable(phrase, sys.stdout) for phrase in cell] for cell in row]
        for row in (header, *rows)
    ]
    columns = list(zip(*table, strict=True))
    widths = _column_widths(columns, width - len(_GAP) * (len(columns) - 1))
    if widths is None:
        return None
    table.insert(1, [["-" * column_width] for column_width in widths])
    return [line for row in table for line in _row_lines(row, widths)]


def _column_widths(columns: Sequence[Sequence[Cell]], room: int) -> list[int] | None:
    """Narrow the column with the most to spare, again and again, until all fit."""
    least = [max(cell_len(phrase) for cell in column for phrase in cell) for column in columns]
    if sum(least) > room:
        return None
    widths = [_wrapped_width(column, room) for column in columns]
    while sum(widths) > room:
        index = max(range(len(columns)), key=lambda index: widths[index] - least[index])
        widths[index] = _wrapped_width(columns[index], widths[index] - 1)
    return widths


def _wrapped_width(column: Sequence[Cell], limit: int) -> int:
    return max(cell_len(line) for cell in column for line in _wrapped(cell, limit))


def _wrapped(cell: Cell, width: int) -> list[str]:
    lines = cell[:1]
    for phrase in cell[1:]:
        if cell_len(joined := f"{lines[-1]} {phrase}") <= width:
            lines[-1] = joined
        else:
            lines.append(phrase)
    return lines


def _row_lines(row: Sequence[Cell], widths: Sequence[int]) -> Iterator[str]:
    for texts in zip_longest(*map(_wrapped, row, widths), fillvalue=""):
        yield _GAP.join(map(_padded, texts, widths)).rstrip()


def _padded(text: str, width: int) -> str:
    return text + " " * (width - cell_len(text))
