"""Reads a table of the best known costs."""

from collections.abc import Callable
from pathlib import Path

from dsap_rs.errors import InputError
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables.csv_file import readings
from dsap_rs.formats.tables.grid import Cell, CellError, Grid, as_text
from dsap_rs.formats.tables.numbers import NumberReader
from dsap_rs.limits import LARGEST_NUMBER

_NAME_TITLES = ("name", "instance")
_COST_TITLES = ("best", "reference")
_NO_COST = ("", "-", "na", "n/a")


def read_reference(path: Path, options: ReadOptions) -> dict[str, float]:
    """The costs by instance, from the columns `name` and `best` of a CSV file."""
    try:
        grids = readings(path, options)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    for grid in grids:
        for index, (_, cells) in enumerate(grid.rows):
            titles = [str(cell).casefold() for cell in cells]
            name, cost = _column(titles, _NAME_TITLES), _column(titles, _COST_TITLES)
            if name is not None and cost is not None:
                return _costs(path, grid, index, name, cost, options.decimal_mark)
    raise InputError(f"{path}: no row has the titles name and best; add one above the costs")


def _column(titles: list[str], wanted: tuple[str, ...]) -> int | None:
    return next((titles.index(title) for title in wanted if title in titles), None)


def _costs(
    path: Path, grid: Grid, header: int, name: int, cost: int, mark: str | None
) -> dict[str, float]:
    titles, body = grid.rows[header][1], grid.below(header)
    rows = [(line, [*cells, *[""] * len(titles)]) for line, cells in body if cells != titles]
    numbers = NumberReader((cells[cost] for _, cells in rows), grid.delimiter, mark)
    costs: dict[str, float] = {}
    problems = []
    for line, cells in rows:
        try:
            texts = list(map(as_text, cells))
            if any(cells[len(titles) :]):
                raise CellError("it has more cells than there are titles; quote those with commas")
            if texts[cost].casefold() not in _NO_COST:
                _add(costs, texts[name], cells[cost], numbers.read)
        except CellError as error:
            problems.append(f"{path}: line {line}: {error}")
    if problems:
        raise InputError(*problems)
    return costs


def _add(costs: dict[str, float], name: str, cell: Cell, read: Callable[[Cell], float]) -> None:
    if not name:
        raise CellError("the cost has no name; give that of its instance")
    if not 0 <= (cost := read(cell)) <= LARGEST_NUMBER:
        raise CellError(f"the cost is {cost}; give one from 0 to 1e100")
    if costs.setdefault(name, cost) != cost:
        raise CellError(f"{name!r} has the cost {costs[name]} already; keep one of the two")
