"""What a benchmark is given: its instances, its methods and the best known costs."""

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from dsap_rs.benchmarking.findings import RUNS, SUMMARY
from dsap_rs.benchmarking.journal import JOURNAL
from dsap_rs.errors import InputError
from dsap_rs.formats.dispatch import INSTANCE_READERS
from dsap_rs.formats.options import AnyPath, ReadOptions
from dsap_rs.formats.tables.schema import CSV_FILES, csv_files, table_in
from dsap_rs.formats.tables.table import Grid, readings
from dsap_rs.formats.tables.values import Cell, CellError, NumberReader, as_text
from dsap_rs.limits import LARGEST_NUMBER
from dsap_rs.model import Instance
from dsap_rs.model.wording import shown
from dsap_rs.search.runner import DEFAULT_METHOD, find_method, settings
from dsap_rs.solve.catalogue import METHODS

Source = Instance | str | os.PathLike[str]

# A CSV file among instances is a reference, a result or a part of an instance, so it is skipped.
_EXTENSIONS = tuple(each for each in INSTANCE_READERS if each and each not in CSV_FILES)
_CLASSIC_FILES = {"other.txt", "dist.cpp", "peri.cpp", "res.cpp"}
_FORM = "write a method as gfl, or with parameters as gfl:alpha=0.2,tabu_patience=50"
# Only a comma before a name and `=`, since a value may be a list.
_SEPARATOR = re.compile(r"[,:](?=[^,:=]*=)")
_NAME_TITLES = ("name", "instance")
_COST_TITLES = ("best", "reference")
_NO_COST = ("", "-", "na", "n/a")


@dataclass(frozen=True)
class Case:
    """An instance, under the name that it has in the tables."""

    name: str
    instance: Instance

    @cached_property
    def digest(self) -> str:
        """Changes with the instance's content."""
        content = json.dumps(asdict(self.instance), default=str)
        return hashlib.sha256(content.encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Variant:
    """A method under its label in the tables.

    Attributes:
        given: The parameters that the label states.
        parameters: All of them, with the defaults.
    """

    label: str
    method: str
    given: Mapping[str, str]
    parameters: Mapping[str, Any]


@dataclass(frozen=True)
class Inputs:
    """`known` has the reference's cost by instance, and `folder` is where the results go."""

    cases: Sequence[Case]
    passed_over: Sequence[str]
    variants: Sequence[Variant]
    known: Mapping[str, float]
    folder: Path


def read_inputs(
    instances: Source | Iterable[Source],
    methods: str | Iterable[str] | None,
    reference: AnyPath | None,
    output: AnyPath,
    options: ReadOptions,
    read: Callable[[Path], Instance],
) -> Inputs:
    """Read the arguments of `bench`: the reference with `options`, and instances with `read`."""
    folder, variants, costs = _path("output", output), parse_variants(methods), None
    if reference is not None:
        source = _path("reference", reference)
        # An earlier summary can serve as the reference, but must not be replaced.
        for target in (folder / RUNS, folder / SUMMARY):
            with suppress(OSError):
                if target.samefile(source):
                    raise InputError(f"{source}: the results would replace it; give a copy of it")
        costs = read_reference(source, options)
    cases, passed_over = find_cases(instances, read)
    for problem in passed_over:
        options.note(f"passed over {problem}")
    known = {case.name: costs[case.name] for case in cases if costs and case.name in costs}
    if costs is not None and not known:
        raise InputError(
            f"the reference has a cost for none of the instances; name them as in {cases[0].name!r}"
        )
    return Inputs(cases, passed_over, variants, known, folder)


def _path(name: str, path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InputError(f"the {name} is {path!r}; give a path")
    return Path(path)


def find_cases(
    sources: Source | Iterable[Source], read: Callable[[Path], Instance]
) -> tuple[list[Case], list[str]]:
    """The instances that can be read, and a line for each that cannot."""
    is_one = isinstance(sources, str) or not isinstance(sources, Iterable)
    given = [sources] if is_one else list(sources)  # type: ignore[arg-type]
    found: dict[object, Instance | Path] = {}
    for source in given:
        for each in _expanded(source):
            found.setdefault(each.resolve() if isinstance(each, Path) else id(each), each)
    readable, passed_over = [], []
    for each in found.values():
        try:
            readable.append((each, read(each) if isinstance(each, Path) else each))
        except InputError as error:
            more = len(error.problems) - 1
            passed_over.append(error.problems[0] + (f" (and {more} more)" if more else ""))
    if not readable:
        raise InputError(*passed_over, "there is no instance to run; name files or folders of them")
    names = _names([source for source, _ in readable])
    return list(map(Case, names, (instance for _, instance in readable))), passed_over


def _expanded(source: object) -> Sequence[Instance | Path]:
    if isinstance(source, Instance):
        return [source]
    if not isinstance(source, str | os.PathLike) or not os.fspath(source):
        raise InputError(f"{shown(source)} is no instance; give an Instance or the path of one")
    try:
        if not Path(source).exists():
            raise InputError(f"{source}: no such file or folder")
        return list(_walk(Path(source), set()))
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}") from error


def _walk(path: Path, seen: set[Path]) -> Iterator[Path]:
    if not path.is_dir() or _is_one_instance(path):
        yield path
    elif path.resolve() not in seen and not (path / JOURNAL).exists():
        seen.add(path.resolve())
        for child in sorted(path.iterdir(), key=_natural_order):
            name = child.name.lower()
            is_other = name.startswith((".", "~$", "__macosx")) or name.endswith(".plan.json")
            if not is_other and (child.is_dir() or name.endswith(_EXTENSIONS)):
                yield from _walk(child, seen)


def _is_one_instance(folder: Path) -> bool:
    is_classic = any(each.name.lower() in _CLASSIC_FILES for each in folder.iterdir())
    return is_classic or any(map(table_in, csv_files(folder)))


def _natural_order(path: Path) -> list[str]:
    """P2 before P10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", path.name)]


def _names(sources: Sequence[Instance | Path]) -> list[str]:
    """For each, the shortest form that no other has."""
    forms = list(map(_name_forms, sources))
    counts = Counter(form for each in forms for form in set(each))
    names = [next((form for form in each if counts[form] == 1), each[0]) for each in forms]
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"several instances are named {twice[0]!r}; give each a name of its own")
    return names


def _name_forms(source: Instance | Path) -> list[str]:
    if isinstance(source, Instance):
        return [source.name]
    path = Path(os.path.normpath(source.absolute()))
    endings = ("/".join(path.parts[-count:]) for count in range(1, len(path.parts)))
    forms = [path.name if path.is_dir() else path.stem, *endings]
    # A file's name can have bytes that are no text.
    return [form.encode(errors="backslashreplace").decode() for form in forms]


def parse_variants(texts: str | Iterable[str] | None) -> list[Variant]:
    """Methods written as `gfl:alpha=0.2,tabu_patience=50`, each once, or the default method."""
    if texts is None:
        texts = DEFAULT_METHOD
    listed = texts if isinstance(texts, Iterable) and not isinstance(texts, str) else [texts]
    variants = {variant.label: variant for variant in map(_parse_variant, listed)}
    if not variants:
        raise InputError(f"there is no method to run; {_FORM}")
    return list(variants.values())


def _parse_variant(text: object) -> Variant:
    if not isinstance(text, str):
        raise InputError(f"{shown(text)} is no method; {_FORM}")
    method, colon, rest = (part.strip() for part in text.partition(":"))
    if "=" in method or "," in method:
        raise InputError(f"{text!r} is not one method; {_FORM}")
    find_method(METHODS, method)
    given: dict[str, str] = {}
    for setting in _SEPARATOR.split(rest) if colon else ():
        name, _, value = (part.strip() for part in setting.partition("="))
        if not name or not value:
            raise InputError(f"{text!r}: {setting!r} is not of the form NAME=VALUE; {_FORM}")
        if name in given:
            raise InputError(f"{text!r} sets {name} twice; list the method once for each value")
        given[name] = value
    try:
        parameters = settings(METHODS, method, given)
    except InputError as error:
        raise InputError(f"{text}: {error}") from None
    stated = ",".join(f"{name}={value}" for name, value in sorted(given.items()))
    return Variant(f"{method}:{stated}" if given else method, method, given, parameters)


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
                return _reference_costs(path, grid, index, name, cost, options.decimal_mark)
    raise InputError(f"{path}: no row has the titles name and best; add one above the costs")


def _column(titles: list[str], wanted: tuple[str, ...]) -> int | None:
    return next((titles.index(title) for title in wanted if title in titles), None)


def _reference_costs(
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
                _add_cost(costs, texts[name], cells[cost], numbers.read)
        except CellError as error:
            problems.append(f"{path}: line {line}: {error}")
    if problems:
        raise InputError(*problems)
    return costs


def _add_cost(
    costs: dict[str, float], name: str, cell: Cell, read: Callable[[Cell], float]
) -> None:
    if not name:
        raise CellError("the cost has no name; give that of its instance")
    if not 0 <= (cost := read(cell)) <= LARGEST_NUMBER:
        raise CellError(f"the cost is {cost}; give one from 0 to 1e100")
    if costs.setdefault(name, cost) != cost:
        raise CellError(f"{name!r} has the cost {costs[name]} already; keep one of the two")
