"""Reads a set of tables as an instance, a schedule for a site, or a site."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time
from functools import partial
from pathlib import Path
from typing import Any

from dsap_rs.errors import InputError
from dsap_rs.formats.assembly import assemble, on_site
from dsap_rs.formats.dated import from_day_count
from dsap_rs.formats.draft import UNREAD, Draft, Entry, Names, folded, names_of
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.paths import collecting
from dsap_rs.formats.tables import cells
from dsap_rs.formats.tables.cells import CellReader, Converter
from dsap_rs.formats.tables.distances import read_matrix, shortest_paths
from dsap_rs.formats.tables.schema import SCHEMAS, TABLES, WORKBOOKS
from dsap_rs.formats.tables.table import Table, find_table
from dsap_rs.formats.tables.table_set import TableSet, refuse_other_versions, stated_settings
from dsap_rs.formats.tables.values import DateReader, NumberReader
from dsap_rs.limits import LIST_LIMITS
from dsap_rs.model import Instance

_NUMBER_COLUMNS = (
    *("x", "y", "capacity", "count", "size", "cost_per_distance", "cost_per_move", "length"),
    *("start", "end", "period"),
)
_TIME_COLUMNS = ("start", "end", "closed", "on_site")
_SETTINGS: dict[str, Converter] = {
    "name": cells.text,
    "periods": NumberReader((), None, None).read,
    "metric": cells.keyword,
    "idle_moves": cells.flag,
}


def read(path: Path, options: ReadOptions, read_site: Callable[[ReadOptions], Draft]) -> Instance:
    """Read a workbook, a folder of CSV files, or a CSV file of activities.

    `read_site` is passed in because a site may be in any format, and so is read above this one.
    """
    options.refuse_all_but(("site", "date_order", "decimal_mark", "encoding"), "tables")
    if _is_one_csv(path) and options.site is None:
        raise InputError(
            "one CSV file is only one table; name the folder that has locations.csv and "
            "activities.csv, or name the locations with --site"
        )
    beside = ("resources", "periods")
    found = TableSet(path, "activities", beside if _is_one_csv(path) else TABLES, options)
    site = read_site(options) if _needs_site(found, options) else None
    draft = _Reading(found, options, site or Draft()).draft()
    draft.settings.fields.setdefault("name", found.name)
    if site:
        draft = on_site(draft, site, options)
    _restore_dates(draft, options, is_workbook=path.suffix.lower() in WORKBOOKS)
    return assemble(draft, options)


def read_site_tables(path: Path, options: ReadOptions) -> Draft:
    """Read all but the schedule."""
    beside = ("distances", "roads", "resources")
    found = TableSet(path, "locations", beside if _is_one_csv(path) else TABLES, options)
    for name in ("activities", "periods"):
        found.sources.pop(name, None)
    return _Reading(found, options, Draft()).draft()


def _is_one_csv(path: Path) -> bool:
    return not path.is_dir() and path.suffix.lower() not in WORKBOOKS


def _needs_site(found: TableSet, options: ReadOptions) -> bool:
    sources = found.sources
    if "locations" in sources:
        if options.site is not None:
            raise InputError("there is a table of locations already; remove it or leave out --site")
        return False
    if options.site is None:
        raise InputError("there is no table named locations; add one, or name it with --site")
    for name in sources.keys() & {"distances", "roads"}:
        raise InputError(f"{sources[name].name} needs the locations beside it; move it to the site")
    return True


class _Reading:
    """The tables of one instance. Mistakes gather in `problems`, so that all are told at once."""

    def __init__(self, found: TableSet, options: ReadOptions, site: Draft) -> None:
        self.sources, self.problems = found.sources, found.problems
        self.options, self.site = options, site
        self.tables: dict[str, Table] = {}
        for name in (name for name in SCHEMAS if name in self.sources):
            with collecting(self.problems):
                readings = self.sources[name].readings()
                self.tables[name] = find_table(readings, SCHEMAS[name], self.problems, options)
        if "settings" in self.tables:
            refuse_other_versions(self.tables["settings"])
        # Without one of the tables, every mention of its names would be called a mistake.
        if len(self.tables) < len(self.sources.keys() & SCHEMAS.keys()):
            raise InputError(*self.problems)
        for name in self.tables.keys() & LIST_LIMITS:
            LIST_LIMITS[name].require(len(self.tables[name].rows), self.tables[name].grid.title)
        times = (cell for table in self.tables.values() for cell in table.cells(*_TIME_COLUMNS))
        self.dates = DateReader(times, options)
        self.places = self.known = Names(())  # Of locations and of resources, once they are read.

    def draft(self) -> Draft:
        draft = Draft(problems=self.problems)
        draft.locations = self._entries("locations")
        self.places = Names(names_of(draft.locations + self.site.locations))
        draft.resources = self._entries("resources")
        self.known = Names(names_of(draft.resources + self.site.resources))
        draft.activities = self._entries("activities")
        if "resources" not in self.tables:
            draft.resources = self._resources_named_in(draft.activities)
            draft.pools_fit_demand = True
        if "settings" in self.tables:
            draft.settings = stated_settings(self.tables["settings"], self.problems, _SETTINGS)
        if "periods" in self.tables:
            title = self.tables["periods"].grid.title
            labels = _period_labels(self._entries("periods"), title, self.problems)
            draft.settings = draft.settings.completed_by(Entry({"period_labels": labels}, title))
        if self.sources.keys() & {"distances", "roads"}:
            draft.settings.fields["distances"] = UNREAD
            with collecting(self.problems):
                draft.settings.fields["distances"] = self._distances(draft.locations)
        return draft

    def _entries(self, name: str) -> list[Entry]:
        if name not in self.tables:
            return []
        table = self.tables[name]
        # Where semicolons separate some names, a comma is part of a name.
        has_semicolons = any(";" in str(cell) for cell in table.cells("resources"))
        commas_are_text = has_semicolons or "resources" in self.tables
        reader = CellReader(table, self.dates, self.options, _NUMBER_COLUMNS)
        converters: dict[str, Converter] = {
            **dict.fromkeys(_NUMBER_COLUMNS, reader.number),
            **dict.fromkeys(("name", "from", "to", "label"), cells.text),
            **dict.fromkeys(("start", "end"), reader.when),
            **dict.fromkeys(("depots", "workspaces"), partial(cells.name_list, known=self.places)),
            "kind": cells.keyword,
            "capacity": reader.capacity,
            "closed": reader.ranges,
            "origin": cells.optional_text,
            "on_site": reader.one_range,
            "resources": partial(reader.needs, known=self.known, commas_are_text=commas_are_text),
            "one_way": cells.flag,
        }
        return cells.entries(table, converters, self.problems)

    def _resources_named_in(self, activities: list[Entry]) -> list[Entry]:
        """Each under the site's spelling of its name, or else under its first."""
        spellings: dict[str, str] = {}
        resources: dict[str, Entry] = {}
        for activity in activities:
            needs = activity.fields.get("resources")
            for index, need in enumerate(needs if isinstance(needs, list) else ()):
                name = self.known.find(need.name)
                name = name or spellings.setdefault(folded(need.name), need.name)
                resources.setdefault(name, Entry({"name": name}, activity.where("resources")))
                activity.fields["resources"][index] = replace(need, name=name)
        return list(resources.values())

    def _distances(self, locations: list[Entry]) -> list[list[float]]:
        if "distances" in self.sources and "roads" in self.sources:
            both = f"{self.sources['distances'].name!r} and {self.sources['roads'].name!r}"
            raise InputError(f"{both} both give the distances; keep one")
        names = names_of(locations)
        if not names or len(set(names)) < len(locations):
            raise InputError  # Validation tells what is wrong with the locations.
        if "distances" in self.sources:
            return read_matrix(self.sources["distances"].readings(), names, self.options)
        title = self.tables["roads"].grid.title
        return shortest_paths(self._entries("roads"), title, names, self.options)


def _period_labels(rows: list[Entry], title: str, problems: list[str]) -> Any:
    """The labels in the order of their periods; None if the table is empty."""
    found: dict[object, Any] = {}
    for row in rows:
        period = row.fields.get("period")
        if type(period) is int and 1 <= period <= len(rows) and period not in found:
            found[period] = row.fields.get("label", "")
        elif period is not UNREAD:
            problems.append(
                f"{row.where('period')}: {title} must list each period from 1 to {len(rows)} "
                "once; correct this one"
            )
    if len(found) < len(rows) or UNREAD in found.values():
        return UNREAD
    return [found[period] for period in range(1, len(rows) + 1)] or None


def _restore_dates(draft: Draft, options: ReadOptions, *, is_workbook: bool) -> None:
    """Restore dates that an export turned into numbers or midnights, if it did so to all."""
    spans = [(entry.fields.get("start"), entry.fields.get("end")) for entry in draft.activities]
    spans = [span for span in spans if None not in span and UNREAD not in span]
    times = [when for span in spans for when in span]
    if not times or {"periods", "period_labels"} & draft.settings.fields.keys():
        return
    for convert, spelling in ((from_day_count, "a spreadsheet's"), (_from_digits, "yyyymmdd")):
        if all(map(convert, times)):
            _convert_times(draft, convert)
            options.note(
                f"took numbers such as {times[0]} as {spelling} dates; if they are period "
                "numbers, give periods in a settings table"
            )
    if all(map(_from_midnight, times)):
        # A workbook stores every date as its midnight, and no job is meant to take no time.
        if is_workbook or any(start == end for start, end in spans):
            _convert_times(draft, _from_midnight)
            options.note("every time is 00:00, so each activity lasts through its end date")
        elif {start for start, _ in spans} & {end for _, end in spans}:
            options.note(
                "every time is 00:00, so each activity is over as its end date begins; "
                "leave out the times to include that day"
            )


def _from_digits(when: object) -> date | None:
    if isinstance(when, int) and 1900_00_00 < when < 2200_00_00:
        with suppress(ValueError):
            return date.fromisoformat(str(when))
    return None


def _from_midnight(when: object) -> date | None:
    return when.date() if isinstance(when, datetime) and when.time() == time.min else None


def _convert_times(draft: Draft, convert: Callable[[object], date | None]) -> None:
    def each(value: Any) -> Any:
        if isinstance(value, tuple):
            ends = tuple(convert(end) or end for end in value)
            return ends if isinstance(ends[0], date) == isinstance(ends[1], date) else value
        return list(map(each, value)) if isinstance(value, list) else convert(value) or value

    for entry in (*draft.locations, *draft.resources, *draft.activities):
        fields = entry.fields
        for name in fields.keys() & {"start", "end", "closed", "on_site"}:
            fields[name] = each(fields[name])
        if isinstance(needs := fields.get("resources"), list):
            fields["resources"] = [replace(n, start=each(n.start), end=each(n.end)) for n in needs]
