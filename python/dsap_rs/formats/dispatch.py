"""Picks the format for a path. A new format is one more entry in a table below."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from dsap_rs.errors import InputError
from dsap_rs.formats import atomic, classic_folder, json_instance, json_plan
from dsap_rs.model import Instance, Plan

AnyPath = str | os.PathLike[str]
Handler = TypeVar("Handler")

# The tables are keyed by extension, and a folder counts as having none.
_FOLDER = ""
_INSTANCE_READERS = {".json": json_instance.read, _FOLDER: classic_folder.read}
_PLAN_READERS = {".json": json_plan.read}
_WRITERS: dict[type, dict[str, Callable[[Any, Path], None]]] = {
    Instance: {".json": json_instance.write, _FOLDER: classic_folder.write},
    Plan: {".json": json_plan.write},
}


def read(path: AnyPath) -> Instance:
    """Read an instance from a JSON file or a classic folder.

    Raises:
        InputError: With every problem found, each naming the file and the place in it.
    """
    with _reporting(path, "read") as source:
        return _reader(source, _INSTANCE_READERS, "an instance")(source)


def read_plan(path: AnyPath) -> Plan:
    """Read a plan from a JSON file. `check` says whether it is right."""
    with _reporting(path, "read") as source:
        return _reader(source, _PLAN_READERS, "a plan")(source)


def write(instance_or_plan: Instance | Plan, path: AnyPath) -> None:
    """Write in the format that the extension names; no extension means a classic folder.

    An existing file is replaced only by a complete one.

    Raises:
        InputError: If the format is unknown or cannot hold the data, or the writing fails.
    """
    with _reporting(path, "written") as target:
        _writer(target, type(instance_or_plan))(instance_or_plan, target)


def check_writable(path: AnyPath, kind: type[Instance] | type[Plan]) -> None:
    """Raise now, before a long search, the InputError that `write` would raise for this path."""
    with _reporting(path, "written") as target:
        _writer(target, kind)


@contextmanager
def _reporting(path: AnyPath, verb: str) -> Iterator[Path]:
    """Name the path in every problem, and turn the system's errors into problems."""
    if not os.fspath(path):
        raise InputError("the path is empty; name a file or a folder")
    try:
        yield Path(path)
    except InputError as error:
        raise InputError(*(f"{Path(path)}: {problem}" for problem in error.problems)) from None
    except OSError as error:
        raise InputError(f"{Path(path)}: cannot be {verb}: {error.strerror or error}") from error


def _reader(path: Path, readers: Mapping[str, Handler], noun: str) -> Handler:
    if not path.exists():
        raise InputError("no such file or folder")
    return _handler(path, readers, f"{noun} is read from")


def _writer(path: Path, kind: type) -> Callable[[Any, Path], None]:
    base = next((base for base in _WRITERS if issubclass(kind, base)), None)
    if base is None:
        raise InputError(f"only an Instance or a Plan can be written, not a {kind.__name__}")
    writer = _handler(path, _WRITERS[base], f"the {base.__name__.lower()} can be written as")
    if path.is_dir():
        atomic.check_folder(path)
    else:
        atomic.check_file(path)
    return writer


def _handler(path: Path, handlers: Mapping[str, Handler], purpose: str) -> Handler:
    extension = _FOLDER if path.is_dir() else path.suffix.lower()
    is_bare_file = extension == _FOLDER and path.exists() and not path.is_dir()
    if extension in handlers and not is_bare_file:
        return handlers[extension]
    if path.is_dir():
        cause = "this is a folder"
    else:
        cause = f"unknown extension {extension!r}" if extension else "the name has no extension"
    choices = " or ".join(f"a {key} file" if key else "a classic folder" for key in handlers)
    raise InputError(f"{cause}; {purpose} {choices}")
