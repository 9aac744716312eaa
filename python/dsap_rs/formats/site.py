"""A site, which is where a schedule from another file takes place."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from dsap_rs.errors import InputError
from dsap_rs.formats.assembly import assemble
from dsap_rs.formats.dated import DatedActivity
from dsap_rs.formats.draft import Draft, Entry, names_of
from dsap_rs.formats.names import Names
from dsap_rs.formats.options import ReadOptions
from dsap_rs.model import Instance
from dsap_rs.model.wording import listed

_SITE_SETTINGS = ("distances", "metric", "idle_moves")


def read_site(options: ReadOptions) -> Draft:
    """The locations, distances and resource details in `options.site`.

    `location_names("workspace")` lists its workspaces. Mistakes in single cells are kept in the
    draft, and raised by `join` together with the schedule's.
    """
    from dsap_rs.formats.site_files import read_site_file

    if options.site is None:
        raise InputError(
            "this is a schedule without locations; name a table of workspaces and depots "
            "with --site"
        )
    try:
        return read_site_file(options.site, options)
    except InputError as error:
        raise InputError(*(_of_site(options.site, text) for text in error.problems)) from None
    except OSError as error:
        raise InputError(_of_site(options.site, f"cannot be read: {error.strerror}")) from error


def join(
    site: Draft,
    activities: Iterable[DatedActivity],
    resources: Iterable[str],
    *,
    name: str,
    options: ReadOptions,
) -> Instance:
    """The instance in which dated activities, whose names are distinct, take place on a site.

    Each resource gets what the site's `resources` table says of it. Without a count there, it
    has as many units as are ever needed at once.
    """
    schedule = Draft(
        Entry({"name": name}),
        resources=[Entry({"name": each}, f"resource {each!r}") for each in resources],
        activities=list(map(_entry, activities)),
        pools_fit_demand=True,
    )
    return assemble(on_site(schedule, site, options), options)


def on_site(schedule: Draft, site: Draft, options: ReadOptions) -> Draft:
    """One draft from both. Where both state a field, the schedule wins."""
    shared = {key: value for key, value in site.settings.fields.items() if key in _SITE_SETTINGS}
    joined = replace(
        schedule,
        settings=schedule.settings.completed_by(replace(site.settings, fields=shared)),
        locations=site.locations,
        problems=[*schedule.problems, *site.problems],
    )
    names, details, unused = Names(names_of(schedule.resources)), dict[object, Entry](), []
    for entry in site.resources:
        stated = entry.fields.get("name")
        if not isinstance(stated, str):
            if stated is None:
                joined.report(entry, "name", "name is missing; give the resource's name")
        elif (name := names.find(stated)) is None:
            unused.append(stated)
        elif details.setdefault(name, entry) is not entry:
            joined.report(entry, "name", f"{name!r} is also in {details[name].place}; keep one")
    if unused:
        options.note(f"left out the site's {listed(unused)}: the schedule has no such resource")
    joined.resources = [
        entry.completed_by(details.get(entry.fields.get("name"), Entry()))
        for entry in schedule.resources
    ]
    return joined


def _of_site(path: Path, problem: str) -> str:
    return problem if problem.startswith(f"site {path}") else f"site {path}: {problem}"


def _entry(activity: DatedActivity) -> Entry:
    fields = {
        "name": activity.name,
        "start": activity.start,
        "end": activity.end,
        "resources": list(activity.resources),
        "workspaces": activity.workspaces,
    }
    return Entry(fields, activity.place or f"activity {activity.name!r}")
