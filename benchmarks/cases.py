"""The benchmark instances by name, each with its reference cost."""

import csv
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import dsap_rs
from benchmarks.assignment import read_gqap, read_qaplib
from dsap_rs import InputError, Instance
from dsap_rs.generator import LARGE_NAMES, suite_instance

INSTANCES = Path(__file__).resolve().parent.parent / "instances"
NAMES_HELP = (
    "a name (s72, l1, m2, mckendall-p01), a range (s01-s48, r01-r08), "
    "a set (suite, large, sites, published) or a .json file"
)

_PUBLISHED_OPTIMA = {"mckendall-p01": 16, "costa-example": 16, "silva-example": 20}


@dataclass(frozen=True)
class Case:
    """An instance that is loaded on demand, and the best cost known for it, if any."""

    name: str
    reference: float | None
    load: Callable[[], Instance]


def gap(cost: float, reference: float) -> float:
    """How far a cost is above the reference, in percent."""
    return 0.0 if math.isclose(cost, reference) else 100 * (cost / reference - 1)


def select(
    words: Iterable[str], qaplib: Path | None = None, gqap: Path | None = None
) -> list[Case]:
    """The cases that names, ranges and sets stand for, each once."""
    folders = [("qaplib", qaplib, read_qaplib), ("gqap", gqap, read_gqap)]
    sets = _own_sets() | {name: _public_cases(at, read) for name, at, read in folders if at}
    return list({case.name: case for word in words for case in _expand(word, sets)}.values())


def _expand(word: str, sets: dict[str, list[Case]]) -> list[Case]:
    if word in sets:
        return sets[word]
    if word.endswith(".json"):
        return [Case(Path(word).stem, None, partial(dsap_rs.read, word))]
    first, _, last = word.partition("-")
    for cases in sets.values():
        names = [case.name for case in cases]
        if word in names:
            return [cases[names.index(word)]]
        if first in names and last in names[names.index(first) :]:
            return cases[names.index(first) : names.index(last) + 1]
    raise InputError(f"unknown instance {word!r}; give {NAMES_HELP}")


def _own_sets() -> dict[str, list[Case]]:
    generated = _references(INSTANCES / "suite" / "reference.csv", "name")
    # The large instances are listed with their size, as in `l1-72x50`.
    generated = {name.partition("-")[0]: best for name, best in generated.items()}
    large = [Case(name, generated.pop(name), partial(suite_instance, name)) for name in LARGE_NAMES]
    sites = _references(INSTANCES / "sites" / "reference.csv", "name")
    return {
        "suite": [_stored("suite", *entry) for entry in generated.items()],
        "large": large,
        "sites": [_stored("sites", *entry) for entry in sites.items()],
        "published": [_stored("published", *entry) for entry in _PUBLISHED_OPTIMA.items()],
    }


def _stored(folder: str, name: str, reference: float | None) -> Case:
    return Case(name, reference, partial(dsap_rs.read, INSTANCES / folder / f"{name}.json"))


def _public_cases(folder: Path, read: Callable[[Path], Instance]) -> list[Case]:
    return [
        Case(Path(file).stem, best, partial(read, folder / file))
        for file, best in _references(folder / "values.csv", "file").items()
    ]


def _references(path: Path, key: str) -> dict[str, float | None]:
    advice = f"give a table with the columns {key} and best, and a cost above 0 or none as best"
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = [row for row in csv.DictReader(file, restval="") if row[key].strip()]
        references = {row[key]: float(row["best"]) if row["best"] else None for row in rows}
    except KeyError as error:
        raise InputError(f"{path}: there is no column {error}; {advice}") from None
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path}: {error}; {advice}") from None
    if not references or not all(b is None or 0 < b < math.inf for b in references.values()):
        raise InputError(f"{path}: it is empty or a cost is out of range; {advice}")
    return references
