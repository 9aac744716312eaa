"""Cells with several parts: labels (`hot; noisy`), amounts (`weight: 40; people: 12`) and points.

As in `cells`, the functions that write the notation come last.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress

from dsap_rs.formats.draft import Typed, narrowed
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.cells import QUOTED, CellReader
from dsap_rs.formats.tables.values import Cell, CellError, as_text, number_readings, trimmed
from dsap_rs.model.wording import shown

_LABEL = re.compile(rf"[^\S\n]*{QUOTED} *(?=[;,\n]|\Z)|[^;,\n]+")
_WHOLE = re.compile(r"(0|-?[1-9][0-9]{0,8})(?:\.0+)?")
_JOINER = re.compile(r" (?:and|&|-|\u2013|vs\.?) |/", re.IGNORECASE)
# A comma before a digit belongs to the number, and any other ends it.
_AMOUNT = re.compile(rf"({QUOTED} *|[^:=;\n]+)[:=]((?:[^;,\n]|,(?=[0-9]))*)[;,\s]*")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_BETWEEN_COORDINATES = re.compile(r" ?[;/] ?| ?, | ")


def label(cell: Cell) -> str:
    """A name that no table lists, such as a tag. In quotes, its spelling is exact."""
    name = cells.text(cell)
    return Typed(name) if name == as_text(cell) else name


def lone_label(cell: Cell) -> str | None:
    """Such as a level. A data frame saves level 1 as 1.0, if its column has a blank."""
    if cells.is_nothing(cell):
        return None
    whole = _WHOLE.fullmatch(as_text(cell))
    return label(whole[1] if whole else cell)


def labels(cell: Cell) -> list[str] | None:
    """Such as `hot; noisy`. No table lists them, so a comma always separates."""
    if cells.is_nothing(cell) or not cells.items(as_text(cell)):
        return None
    return [label(item) for found in _LABEL.findall(as_text(cell)) if (item := trimmed(found))]


def pair(cell: Cell) -> list[str] | None:
    """Such as `hot; solvent` or `hot and solvent`."""
    found = labels(cell)
    if found and len(found) == 1 and isinstance(found[0], Typed):
        found = [label(trimmed(each)) for each in _JOINER.split(found[0])]
    if found and len(found) != 2:
        raise CellError(f"{shown(as_text(cell))} is not two tags; write them as in hot; solvent")
    return found


def amounts(cell: Cell, reader: CellReader, column: str) -> dict[str, float] | None:
    """Such as `weight: 40; people: 12` or `weight=40`."""
    if cells.is_nothing(cell):
        return None
    found: dict[str, float] = {}
    for name, number in _split_amounts(as_text(cell), column):
        if name in found:
            raise CellError(f"{shown(str(name))} is given twice; keep one")
        found[name] = reader.numbers.read(number)
    return found


def _split_amounts(text: str, column: str = "") -> Iterator[tuple[str, str]]:
    text, at = text[1:-1].strip() if text[:1] + text[-1:] == "{}" else text, 0
    while at < len(text):
        match = _AMOUNT.match(text, at)
        if not match or not trimmed(match[2]):
            raise CellError(
                f"{shown(text[at:])} is not a name with a number; write name: 12; other name: 2.5, "
                f"or give each name a column, headed {column}.name"
            )
        yield label(trimmed(match[1])), trimmed(match[2])
        at = match.end()


def points(cell: Cell, reader: CellReader) -> list[list[float]] | None:
    """Such as `0, 0; 10, 0; 10, 2.5`, or with decimal commas `0 0; 10 0; 10 2,5`."""
    if cells.is_nothing(cell):
        return None
    return [list(map(reader.numbers.read, point)) for point in _split_points(as_text(cell))]


def _split_points(text: str) -> Iterator[list[str]]:
    text = narrowed(text)
    items = _BRACKETED.findall(text)
    if not items or _BRACKETED.sub("", text).strip("[](),; \n"):
        items = cells.items(text)
    if len(items) == 1 and ", " not in text and text.count(",") > 2:
        items = items[0].split()  # As drawing programs give them: 0,0 10,0 10,5
    for item in items:
        point = _BETWEEN_COORDINATES.split(" ".join(item.split()))
        point = point[0].split(",") if len(point) == 1 else point
        if len(point) != 2:
            raise CellError(
                f"{shown(item)} is not an x and a y; write corners as in 0, 0; 10, 0; 10, 2.5"
            )
        yield point


def numbers_in(amount_cells: Iterable[Cell], point_cells: Iterable[Cell]) -> Iterator[str]:
    """The numbers within such cells, which help to settle a table's decimal mark."""
    for cell in dict.fromkeys(amount_cells):
        with suppress(CellError):
            yield from (number for _, number in _split_amounts(as_text(cell)))
    for cell in point_cells:
        with suppress(CellError):
            yield from (number for point in _split_points(as_text(cell)) for number in point)


def lone_label_text(name: str, exact: Collection[str]) -> str | int:
    """A whole number stays one, so that a level of -1 needs no quotes."""
    if whole := _WHOLE.fullmatch(name):
        return int(name) if name == whole[1] and name not in exact else cells.quoted(name)
    return labels_text([name], exact)


def labels_text(names: Iterable[str], exact: Collection[str]) -> str:
    """Those in `exact` differ from another only in letter case or spacing, so they are quoted."""
    return "; ".join(cells.quoted(at) if at in exact else cells.item_text(at) for at in names)


def amounts_text(found: Mapping[str, float], exact: Collection[str]) -> str:
    """Names with their numbers in one cell."""
    quoted = {name for name in found if name in exact or re.search("[:={]", name)}
    return "; ".join(f"{labels_text([at], quoted)}: {_number_text(found[at])}" for at in found)


def points_text(found: Iterable[Iterable[float]]) -> str:
    """An outline in one cell."""
    return "; ".join(", ".join(map(_number_text, point)) for point in found)


def _number_text(number: float) -> str:
    """1.125 could be 1125 with a thousands separator, and 1.1250 cannot."""
    text = repr(number)
    return text + "0" * (len(set(number_readings(text).values())) > 1)
