"""Splits a CSV file into cells."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables.grid import UNCLOSED_QUOTE, Cell, Grid, trimmed
from dsap_rs.formats.text import read_text

_DELIMITERS = ",;\t|"
_DELIMITER_LINE = re.compile(r'\A\s*?"?sep=([^\w"\n])"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
# Comes along when a table is copied from a chat or a wiki.
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_SPACE_AFTER_QUOTE = re.compile(r'" +')


def readings(path: Path, options: ReadOptions) -> list[Grid]:
    """A grid for each delimiter that the file may have. Its header will tell which is right."""
    try:
        text = read_text(path, options)
    except InputError as error:
        raise InputError(*(f"{path.name}: {problem}" for problem in error.problems)) from None
    text = _CODE_FENCE.sub("", text)
    if stated := _DELIMITER_LINE.match(text):
        delimiters = [stated[1]]
        text = "\n" * stated[0].count("\n") + text[stated.end() :]
    else:
        delimiters = [delimiter for delimiter in _DELIMITERS if delimiter in text] or [","]
    limits.ROWS.require(text.count("\n"), path.name)
    limits.CELLS.require(sum(map(text.count, {*delimiters, "\n"})), path.name)
    lines = [f"{line}\n" for line in text.split("\n")]
    return [Grid(path.name, list(_rows(lines, each)), each) for each in delimiters]


def _rows(lines: list[str], delimiter: str) -> Iterator[tuple[int, list[Cell]]]:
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
        yield done + 1, [UNCLOSED_QUOTE]
