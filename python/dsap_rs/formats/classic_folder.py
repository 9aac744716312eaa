"""The classic folder: four tables of integers, as Costa (2013) describes them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats import atomic
from dsap_rs.formats.classic_limits import depot_capacity, losses
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.text import read_text
from dsap_rs.model import Activity, Instance, Location
from dsap_rs.model.wording import shown

_COUNTS, _DISTANCES, _PERIODS, _NEEDS = _FILES = ("Other.txt", "DIST.cpp", "PERI.cpp", "RES.cpp")

_WORD = re.compile(r"[^\s,;{]+")
_INTEGER = re.compile(r"\+?[0-9]{1,18}")


class _Counts(NamedTuple):
    resources: int
    capacity: int
    locations: int
    activities: int
    periods: int


class _Row(NamedTuple):
    place: str
    numbers: list[int]


def read(folder: Path, options: ReadOptions) -> Instance:
    """Read an instance, naming its parts W1.., D1.., R1.. and A1.. and itself after the folder."""
    tables = _read_tables(folder, options)
    counts = _counts(tables[_COUNTS])
    problems = [
        *_size_problems(tables, counts),
        *_distance_problems(tables[_DISTANCES], counts),
        *_period_problems(tables[_PERIODS], counts),
        *_need_problems(tables[_NEEDS], counts),
    ]
    if problems:
        raise InputError(*problems)
    half = range(1, counts.locations // 2 + 1)
    rows = zip(tables[_PERIODS], tables[_NEEDS], strict=True)
    return Instance(
        [Location(f"W{n}", "workspace") for n in half]
        + [Location(f"D{n}", "depot", capacity=counts.capacity) for n in half],
        [f"R{n}" for n in range(1, counts.resources + 1)],
        [
            Activity(f"A{n}", start, end, [f"R{r}" for r in needs if r])
            for n, ((_, (start, end)), (_, needs)) in enumerate(rows, 1)
        ],
        name=folder.resolve().name,
        periods=counts.periods,
        distances=[row.numbers for row in tables[_DISTANCES]],
    )


def write(instance: Instance, folder: Path) -> None:
    """Write an instance that has the classic rules. Names and labels are not kept."""
    if lost := list(losses(instance)):
        raise InputError(
            *(f"a classic folder cannot hold {loss}; write a .json file instead" for loss in lost)
        )
    places = [at.name for at in sorted(instance.locations, key=lambda at: at.kind == "depot")]
    numbers = {resource.name: n for n, resource in enumerate(instance.resources, 1)}
    needs = [[numbers[need.name] for need in a.resources] for a in instance.activities]
    # At least one zero ends every row, so an activity that needs nothing still has a row.
    width = max(map(len, needs), default=0) + 1
    counts = _Counts(
        len(numbers), depot_capacity(instance), len(places), len(needs), instance.periods
    )
    texts = {
        _COUNTS: _table_text([counts]),
        _DISTANCES: _table_text([int(instance.distance(a, b)) for b in places] for a in places),
        _PERIODS: _table_text((a.start, a.end) for a in instance.activities),
        _NEEDS: _table_text(row + [0] * (width - len(row)) for row in needs),
    }
    folder.mkdir(exist_ok=True)
    atomic.write_texts({_file(folder, name): text for name, text in texts.items()})


def classic_files(folder: Path) -> list[Path]:
    """The files of an existing folder that `write` replaces."""
    return [path for path in folder.iterdir() if path.name.lower() in map(str.lower, _FILES)]


def _table_text(rows: Iterable[Sequence[int]]) -> str:
    return "".join("\t".join(map(str, row)) + "\n" for row in rows)


def _file(folder: Path, name: str) -> Path:
    """The file of this name, in whatever letter case the folder has it."""
    matches = sorted(path for path in folder.iterdir() if path.name.lower() == name.lower())
    if len(matches) > 1:
        raise InputError(f"both {matches[0].name} and {matches[1].name} are there; keep one")
    return matches[0] if matches else folder / name


def _read_tables(folder: Path, options: ReadOptions) -> dict[str, list[_Row]]:
    paths = {name: _file(folder, name) for name in _FILES}
    if missing := [name for name, path in paths.items() if not path.is_file()]:
        raise InputError(f"lacks {', '.join(missing)}; a classic folder has {', '.join(_FILES)}")
    tables, problems = {}, list[str]()
    for name, path in paths.items():
        try:
            text = read_text(path, options, limits.NUMBER_FILE_BYTES)
            limits.ROWS.require(max(text.count("\n"), text.count("}")), "the file")
            tables[name] = list(_rows(text, path.name, problems))
        except InputError as error:
            problems.extend(f"{path.name}, {problem}" for problem in error.problems)
    if problems:
        raise InputError(*problems)
    return tables


def _rows(text: str, file_name: str, problems: list[str]) -> Iterator[_Row]:
    """A row ends with its line or, as in a C array, at a closing brace."""
    for line_number, line in enumerate(text.split("\n"), 1):
        place = f"{file_name}, line {line_number}"
        for words in map(_WORD.findall, line.split("}")):
            if wrong := [word for word in words if not _INTEGER.fullmatch(word)]:
                problems.append(f"{place}: {shown(wrong[0])} must be a whole number, not negative")
            elif words:
                yield _Row(place, list(map(int, words)))


def _counts(rows: list[_Row]) -> _Counts:
    numbers = [number for row in rows for number in row.numbers]
    if len(numbers) != len(_Counts._fields):
        raise InputError(
            f"{_COUNTS} has {len(numbers)} numbers; give five: {', '.join(_Counts._fields)}"
        )
    counts = _Counts(*numbers)
    for title, limit in limits.LIST_LIMITS.items():
        limit.require(getattr(counts, title), _COUNTS)
    return counts


def _size_problems(tables: dict[str, list[_Row]], counts: _Counts) -> Iterator[str]:
    if counts.locations % 2:
        yield (
            f"{_COUNTS} gives {counts.locations} locations; the number must be even, "
            "as half are workspaces and half depots"
        )
    for name, noun in ((_DISTANCES, "locations"), (_PERIODS, "activities"), (_NEEDS, "activities")):
        found, stated = len(tables[name]), getattr(counts, noun)
        if found != stated:
            yield f"{name} has {found} rows, but {_COUNTS} gives {stated} {noun}; give one row each"


def _distance_problems(rows: list[_Row], counts: _Counts) -> Iterator[str]:
    for index, (place, numbers) in enumerate(rows):
        if len(numbers) != counts.locations:
            yield (
                f"{place}: {len(numbers)} distances, but {_COUNTS} gives {counts.locations} "
                "locations; give one each"
            )
        elif len(rows) == counts.locations and numbers[index] != 0:
            yield f"{place}: the distance from a location to itself is {numbers[index]}; make it 0"


def _period_problems(rows: list[_Row], counts: _Counts) -> Iterator[str]:
    for place, numbers in rows:
        if len(numbers) != 2:
            yield f"{place}: {shown(numbers)} must be two numbers, the first and the last period"
        elif numbers[1] < numbers[0]:
            yield f"{place}: end {numbers[1]} is before start {numbers[0]}; correct one of them"
        elif numbers[0] == 0:
            yield f"{place}: start is 0; count periods from 1"
        elif numbers[1] > counts.periods:
            yield f"{place}: end is {numbers[1]}, but {_COUNTS} gives {counts.periods} periods"


def _need_problems(rows: list[_Row], counts: _Counts) -> Iterator[str]:
    for place, numbers in rows:
        for number in numbers:
            if number > counts.resources:
                yield f"{place}: resource {number}, but {_COUNTS} gives only {counts.resources}"
