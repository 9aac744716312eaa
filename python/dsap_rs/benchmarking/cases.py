"""Finds a benchmark's instances, and passes over those that cannot be read."""

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path

from dsap_rs.benchmarking.journal import JOURNAL
from dsap_rs.errors import InputError
from dsap_rs.formats.dispatch import INSTANCE_READERS
from dsap_rs.formats.tables.folder import CSV_FILES, csv_files, table_in
from dsap_rs.model import Instance
from dsap_rs.model.wording import shown

Source = Instance | str | os.PathLike[str]

# A CSV file among instances is a reference or a result, so it is read only if it is named.
# One CSV file is only a part of an instance.
_EXTENSIONS = tuple(each for each in INSTANCE_READERS if each and each not in CSV_FILES)
_CLASSIC_FILES = {"other.txt", "dist.cpp", "peri.cpp", "res.cpp"}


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
