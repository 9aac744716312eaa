"""Picks the format for a path. A new format is one more entry in a table below."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

from dsap_rs.errors import InputError
from dsap_rs.formats import atomic, classic_folder, json_files
from dsap_rs.formats.json_files import INSTANCE_FORMAT, SCHEDULE_FORMAT, Document
from dsap_rs.formats.options import AnyPath, ReadOptions, choice, resource_kinds
from dsap_rs.formats.paths import FOLDER, as_path, noting, pick_handler, pick_reader, reporting
from dsap_rs.formats.planning import ms_project, xer
from dsap_rs.formats.planning.selection import instance_of
from dsap_rs.formats.site_files import on_its_site, read_site
from dsap_rs.formats.tables import reader, writer
from dsap_rs.formats.tables.schema import CSV_FILES, WORKBOOKS, holds_tables
from dsap_rs.model import Instance, Plan
from dsap_rs.model.instance import untold_notes
from dsap_rs.model.schedule import Schedule

_InstanceReader = Callable[[Path, ReadOptions], Instance]

# These have their own locations, and no dates or local numbers.
_SELF_CONTAINED = "an instance in JSON or a classic folder"


def _read_json(path: Path, options: ReadOptions) -> Instance:
    document = Document(path, INSTANCE_FORMAT, options, SCHEDULE_FORMAT)
    if document.format == SCHEDULE_FORMAT:
        return on_its_site(document, path.stem, options)
    options.refuse_all_but(("encoding",), _SELF_CONTAINED)
    return json_files.build_instance(document, path.stem)


def _read_export(path: Path, options: ReadOptions) -> Instance:
    tool = xer if path.suffix.lower() == ".xer" else ms_project
    return instance_of(tool.read(path, options), path.stem, options, read_site)


def _read_folder(folder: Path, options: ReadOptions) -> Instance:
    if holds_tables(folder):
        return reader.read(folder, options, read_site)
    options.refuse_all_but(("encoding",), _SELF_CONTAINED)
    return classic_folder.read(folder, options)


# The tables are keyed by extension.
INSTANCE_READERS: dict[str, _InstanceReader] = {
    ".json": _read_json,
    **dict.fromkeys(WORKBOOKS + CSV_FILES, partial(reader.read, read_site=read_site)),
    **dict.fromkeys((".xer", ".xml"), _read_export),
    FOLDER: _read_folder,
}
_PLAN_READERS = {".json": json_files.read_plan}
_SCHEDULE_READERS = {".json": json_files.read_schedule}
_WRITERS: dict[type, dict[str, Callable[[Any, Path], None]]] = {
    Instance: {
        ".json": json_files.write_instance,
        ".xlsx": writer.write,
        FOLDER: classic_folder.write,
    },
    Plan: {".json": json_files.write_plan},
    Schedule: {".json": json_files.write_schedule},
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
        on_note: Is told each thing that was left out, assumed or stated to no effect. Without
            it, the notes come as one `InputWarning`.

    Raises:
        InputError: With every problem found, each naming the file and the place in it. An
            option that does not apply to the file is a problem too.
    """
    with noting(on_note) as note:
        options = ReadOptions(
            None if site is None else as_path(site),
            resource_kinds(resources),
            project,
            workspace_field,
            choice(date_order),
            choice(decimal_mark),
            encoding,
            note,
        )
        with reporting(path, "read") as source:
            instance = pick_reader(source, INSTANCE_READERS, "an instance")(source, options)
        for line in untold_notes(instance):
            note(line)
        return instance


def read_plan(path: AnyPath) -> Plan:
    """Read a plan from a JSON file. `check` says whether it is right."""
    with noting(None) as note, reporting(path, "read") as source:
        return pick_reader(source, _PLAN_READERS, "a plan")(source, ReadOptions(note=note))


def read_schedule(path: AnyPath) -> Schedule:
    """Read a schedule from a JSON file. `dsap_rs.schedule.check` says whether it is right."""
    with noting(None) as note, reporting(path, "read") as source:
        return pick_reader(source, _SCHEDULE_READERS, "a schedule")(source, ReadOptions(note=note))


def write(content: Instance | Plan | Schedule, path: AnyPath) -> None:
    """Write in the format that the extension names; no extension means a classic folder.

    An existing file is replaced only by a complete one.

    Raises:
        InputError: If the format is unknown or cannot hold the data, or the writing fails.
    """
    with reporting(path, "written") as target:
        _writer(target, type(content))(content, target)


def check_writable(path: AnyPath, kind: type[Instance] | type[Plan]) -> None:
    """Raise now, before a long search, the InputError that `write` would raise for this path."""
    with reporting(path, "written") as target:
        _writer(target, kind)


def _writer(path: Path, kind: type) -> Callable[[Any, Path], None]:
    base = next((base for base in _WRITERS if issubclass(kind, base)), None)
    if base is None:
        advice = "; call its own write(path)" if hasattr(kind, "write") else ""
        raise InputError(
            f"only an Instance, a Plan or a Schedule can be written, not a {kind.__name__}{advice}"
        )
    handler = pick_handler(path, _WRITERS[base], f"the {base.__name__.lower()} can be written as")
    if path.is_dir():
        atomic.check_folder(path)
    else:
        atomic.check_file(path)
    return handler
