"""Picks the format for a path. A new format is one more entry in a table below."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from dsap_rs.errors import InputError, InputWarning
from dsap_rs.formats import atomic, classic_folder, json_instance, json_plan, json_schedule
from dsap_rs.formats.json_document import INSTANCE_FORMAT, SCHEDULE_FORMAT, Document
from dsap_rs.formats.options import AnyPath, ReadOptions, choice, resource_kinds
from dsap_rs.formats.tables.folder import CSV_FILES, WORKBOOKS, holds_tables
from dsap_rs.model import Instance, Plan
from dsap_rs.model.schedule import Schedule

Handler = TypeVar("Handler")
_InstanceReader = Callable[[Path, ReadOptions], Instance]

# These have their own locations, and no dates or local numbers.
_WHOLE = "an instance in JSON or a classic folder"


def _lazy(module: str, function: str) -> Callable[..., Any]:
    """A function whose module is loaded only when a file of its format comes."""
    return lambda *given: getattr(import_module(f"dsap_rs.formats.{module}"), function)(*given)


def _read_json(path: Path, options: ReadOptions) -> Instance:
    document = Document(path, INSTANCE_FORMAT, options, SCHEDULE_FORMAT)
    if document.format == SCHEDULE_FORMAT:
        return json_schedule.on_its_site(document, path.stem, options)
    options.refuse_all_but(("encoding",), _WHOLE)
    return json_instance.build(document, path.stem)


_read_tables: _InstanceReader = _lazy("tables.reader", "read")


def _read_folder(folder: Path, options: ReadOptions) -> Instance:
    if holds_tables(folder):
        return _read_tables(folder, options)
    options.refuse_all_but(("encoding",), _WHOLE)
    return classic_folder.read(folder, options)


# The tables are keyed by extension, and a folder counts as having none.
_FOLDER = ""
_INSTANCE_READERS: dict[str, _InstanceReader] = {
    ".json": _read_json,
    **dict.fromkeys(WORKBOOKS + CSV_FILES, _read_tables),
    ".xer": _lazy("planning", "read_xer"),
    ".xml": _lazy("planning", "read_ms_project"),
    _FOLDER: _read_folder,
}
# Files that planners have, and that their programs can save in a format above.
_SAVE_AS = {
    **dict.fromkeys((".xls", ".xlsb", ".ods", ".numbers"), (".xlsx", "save the workbook as .xlsx")),
    ".mpp": (".xml", "in MS Project, use Save As, XML Format"),
}
_PLAN_READERS = {".json": json_plan.read}
_SCHEDULE_READERS = {".json": json_schedule.read}
_WRITERS: dict[type, dict[str, Callable[[Any, Path], None]]] = {
    Instance: {
        ".json": json_instance.write,
        ".xlsx": _lazy("tables.writer", "write"),
        _FOLDER: classic_folder.write,
    },
    Plan: {".json": json_plan.write},
    Schedule: {".json": json_schedule.write},
}


def read(
    path: AnyPath,
    *,
    site: AnyPath | None = None,
    resources: str | Iterable[str] | None = None,
    project: str | None = None,
    workspace_field: str | None = None,
    date_order: str | None = None,
    decimal_mark: str | None = None,
    encoding: str | None = None,
    on_note: Callable[[str], None] | None = None,
) -> Instance:
    """Read an instance from JSON, a workbook, CSV files, P6, MS Project or a classic folder.

    Args:
        site: The locations, for a schedule that has none: a table, a workbook or an instance.
        resources: Which P6 or MS Project resources take up space: any of "equipment" (the
            default), "labour" and "material".
        project: The project to read, if a P6 file has several.
        workspace_field: The activity code or custom field that names allowed workspaces.
        date_order: "dmy", "mdy" or "ymd", for dates such as 03/04/2027 in tables.
        decimal_mark: "point" or "comma", for numbers such as 1,250 in tables.
        encoding: The code page of files that are not Unicode, such as "cp1252".
        on_note: Is told each thing that was left out or assumed. Without it, the notes come
            as one `InputWarning`.

    Raises:
        InputError: With every problem found, each naming the file and the place in it. An
            option that does not apply to the file is a problem too.
    """
    with _noting(on_note) as note:
        options = ReadOptions(
            None if site is None else _path(site),
            resource_kinds(resources),
            project,
            workspace_field,
            choice(date_order),
            choice(decimal_mark),
            encoding,
            note,
        )
        with _reporting(path, "read") as source:
            return _reader(source, _INSTANCE_READERS, "an instance")(source, options)


def read_plan(path: AnyPath) -> Plan:
    """Read a plan from a JSON file. `check` says whether it is right."""
    with _noting(None) as note, _reporting(path, "read") as source:
        return _reader(source, _PLAN_READERS, "a plan")(source, ReadOptions(note=note))


def read_schedule(path: AnyPath) -> Schedule:
    """Read a schedule from a JSON file. `dsap_rs.schedule.check` says whether it is right."""
    with _noting(None) as note, _reporting(path, "read") as source:
        return _reader(source, _SCHEDULE_READERS, "a schedule")(source, ReadOptions(note=note))


def write(content: Instance | Plan | Schedule, path: AnyPath) -> None:
    """Write in the format that the extension names; no extension means a classic folder.

    An existing file is replaced only by a complete one.

    Raises:
        InputError: If the format is unknown or cannot hold the data, or the writing fails.
    """
    with _reporting(path, "written") as target:
        _writer(target, type(content))(content, target)


def check_writable(path: AnyPath, kind: type[Instance] | type[Plan]) -> None:
    """Raise now, before a long search, the InputError that `write` would raise for this path."""
    with _reporting(path, "written") as target:
        _writer(target, kind)


@contextmanager
def _noting(
    on_note: Callable[[str], None] | None, depth: int = 1
) -> Iterator[Callable[[str], None]]:
    """Where notes go: to `on_note`, or else into one warning once the reading has succeeded."""
    notes: list[str] = []
    yield on_note or notes.append
    if notes:
        # Past this generator, contextlib and `depth` functions of ours, to their caller.
        warnings.warn("\n".join(notes), InputWarning, stacklevel=3 + depth)


def _path(path: AnyPath) -> Path:
    if not os.fspath(path):
        raise InputError("the path is empty; name a file or a folder")
    return Path(path)


@contextmanager
def _reporting(path: AnyPath, verb: str) -> Iterator[Path]:
    """Name the path in every problem, and turn the system's errors into problems."""
    checked = _path(path)
    try:
        yield checked
    except InputError as error:
        raise InputError(*(f"{Path(path)}: {problem}" for problem in error.problems)) from None
    except OSError as error:
        raise InputError(f"{Path(path)}: cannot be {verb}: {error.strerror or error}") from error


def _reader(path: Path, readers: Mapping[str, Handler], noun: str) -> Handler:
    if not path.exists():
        raise InputError("no such file or folder")
    saved_as, remedy = _SAVE_AS.get(path.suffix.lower(), (None, ""))
    if saved_as in readers:
        raise InputError(f"{path.suffix} files are not read; {remedy}")
    return _handler(path, readers, f"{noun} is read from")


def _writer(path: Path, kind: type) -> Callable[[Any, Path], None]:
    base = next((base for base in _WRITERS if issubclass(kind, base)), None)
    if base is None:
        raise InputError(
            f"only an Instance, a Plan or a Schedule can be written, not a {kind.__name__}"
        )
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
    *most, last = filter(None, handlers)
    choices = f"a {', '.join(most)}{' or ' if most else ''}{last} file"
    raise InputError(f"{cause}; {purpose} {choices}{', or a folder' * (_FOLDER in handlers)}")
