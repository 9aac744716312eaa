"""Reads a site, which is where a schedule from another file takes place, from any format."""

from collections.abc import Iterable
from pathlib import Path

from dsap_rs.errors import Fault, InputError
from dsap_rs.formats import classic_folder
from dsap_rs.formats.assembly import assemble, on_site
from dsap_rs.formats.draft import PARTS, DatedNeed, Draft, Entry
from dsap_rs.formats.json_files import (
    Document,
    build_schedule,
    pool_fields,
    read_instance,
    stated_fields,
)
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.tables.reader import read_site_tables
from dsap_rs.formats.tables.schema import holds_tables
from dsap_rs.model import Instance
from dsap_rs.model.fields import declared
from dsap_rs.model.wording import item_place


def read_site(options: ReadOptions) -> Draft:
    """All but the activities in `options.site`.

    Mistakes in single cells are kept in the draft, and raised together with the schedule's.
    """
    if options.site is None:
        cause = "this is a schedule without locations"
        raise InputError(Fault(cause, "name a table of workspaces and depots with --site"))
    source = f"site {options.site}"
    try:
        return _read(options.site, source, options)
    except InputError as error:
        raise InputError(*(fault.within(source) for fault in error.faults)) from None
    except OSError as error:
        raise InputError(Fault(f"cannot be read: {error.strerror}", place=source)) from error


def on_its_site(document: Document, default_name: str, options: ReadOptions) -> Instance:
    """The instance in which the schedule in a parsed JSON file takes place on `options.site`."""
    options.refuse_all_but(("site", "date_order", "decimal_mark", "encoding"), "a schedule")
    schedule, settings = build_schedule(document, default_name)
    draft = Draft(Entry(settings))
    for title, part in PARTS.items():
        # What is no list of such parts stays among the settings, for validation to tell.
        items = settings.get(title)
        if isinstance(items, list) and all(isinstance(item, part) for item in items):
            draft.others[title] = _entries(title, settings.pop(title))
    for index, pool in enumerate(schedule.resources):
        draft.resources.append(Entry(pool_fields(pool), item_place("resources", index, pool.name)))
    for index, job in enumerate(schedule.activities):
        needs = [DatedNeed(need.name, need.count, need.start, need.end) for need in job.resources]
        fields = stated_fields(job) | {"resources": needs}
        draft.activities.append(Entry(fields, item_place("activities", index, job.name)))
    return assemble(on_site(draft, read_site(options), options), options)


def _read(path: Path, source: str, options: ReadOptions) -> Draft:
    """A table of locations, a folder or workbook of tables, or an instance less its work."""
    if not path.exists():
        raise InputError("no such file or folder")
    if holds_tables(path):
        return read_site_tables(path, options)
    if not path.is_dir() and path.suffix.lower() != ".json":
        raise InputError("a site is read from a .csv, .xlsx or .json file, or from a folder")
    instance = (classic_folder.read if path.is_dir() else read_instance)(path, options)
    titles = (title for title in PARTS if title != "activities")
    lists = {title: _entries(title, getattr(instance, title), f"{source}, ") for title in titles}
    locations, resources = lists.pop("locations"), lists.pop("resources")
    return Draft(Entry(stated_fields(instance), source), locations, resources, others=lists)


def _entries(title: str, parts: Iterable[object], source: str = "") -> list[Entry]:
    fields = declared(PARTS[title])
    return [
        Entry(
            {fields[name].key: value for name, value in stated_fields(part).items()},
            source + item_place(title, index, getattr(part, "name", None)),
        )
        for index, part in enumerate(parts)
    ]
