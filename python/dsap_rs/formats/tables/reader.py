"""Reads a set of tables as an instance, a schedule for a site, or a site."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, time
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from dsap_rs.errors import InputError
from dsap_rs.formats.assembly import assemble, on_site
from dsap_rs.formats.dated import from_day_count
from dsap_rs.formats.draft import UNREAD, Draft, Entry, Names, Typed, folded, names_of
from dsap_rs.formats.json_files import INSTANCE_FORMAT
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.paths import absolute_image, collecting
from dsap_rs.formats.tables import cells, composites
from dsap_rs.formats.tables.cells import CellReader, Converter
from dsap_rs.formats.tables.distances import read_matrix, shortest_paths
from dsap_rs.formats.tables.schema import (
    FIELDS,
    RULE_TABLES,
    SCHEMAS,
    SETTINGS,
    TABLES,
    WORKBOOKS,
    Notation,
    notation,
    without_unit,
)
from dsap_rs.formats.tables.table import Table, find_table
from dsap_rs.formats.tables.table_set import TableSet, refuse_other_versions, stated_settings
from dsap_rs.formats.tables.values import Cell, DateReader, NumberReader
from dsap_rs.limits import LIST_LIMITS, OPTIONAL_LIST_LIMITS
from dsap_rs.model import Instance

# By table and column.
_NOTATIONS = {
    title: {name: notation(declaration) for name, declaration in fields.items()}
    for title, fields in (FIELDS | {"settings": SETTINGS}).items()
} | {
    "roads": {
        "from": Notation.TEXT,
        "to": Notation.TEXT,
        "length": Notation.NUMBER,
        "one_way": Notation.FLAG,
    },
    "periods": {"period": Notation.NUMBER, "label": Notation.TEXT},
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
    beside = ("resources", "periods", *RULE_TABLES)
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
    beside = ("distances", "roads", "resources", *RULE_TABLES)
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
        self.options, self.site, self.folder = options, site, found.folder
        self.tables: dict[str, Table] = {}
        self._headings_with_units: dict[str, str] = {}
        for name in (name for name in SCHEMAS if name in self.sources):
            with collecting(self.problems):
                readings = self.sources[name].readings()
                if name == "drawing" and not readings[0].rows:
                    advice = "a pasted picture is not read, so name its file in a column image"
                    options.note(f"left out the empty {readings[0].title}; {advice}")
                    del self.sources[name]
                else:
                    self.tables[name] = find_table(readings, SCHEMAS[name], self.problems, options)
        self._settle_doubts()
        if "settings" in self.tables:
            refuse_other_versions(self.tables["settings"], INSTANCE_FORMAT)
        # Without one of the tables, every mention of its names would be called a mistake.
        if len(self.tables) < len(self.sources.keys() & SCHEMAS.keys()):
            raise InputError(*self.problems)
        for name, limit in (LIST_LIMITS | OPTIONAL_LIST_LIMITS).items():
            if name in self.tables:
                limit.require(len(self.tables[name].rows), self.tables[name].grid.title)
        timed = (Notation.PERIOD, Notation.RANGE, Notation.RANGES)
        times = (cell for name in self.tables for cell in self._cells(name, *timed))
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
        draft.others = {name: self._entries(name) for name in RULE_TABLES if name in self.tables}
        for entry in draft.others.get("drawing", ()):
            if isinstance(image := entry.fields.get("image"), str):
                entry.fields["image"] = absolute_image(image, self.folder)
        if "settings" in self.tables:
            converters = self._converters("settings")
            draft.settings = stated_settings(self.tables["settings"], self.problems, converters)
        if "periods" in self.tables:
            title = self.tables["periods"].grid.title
            labels = _period_labels(self._entries("periods"), title, self.problems)
            draft.settings = draft.settings.completed_by(Entry({"period_labels": labels}, title))
        if self.sources.keys() & {"distances", "roads"}:
            draft.settings.fields["distances"] = UNREAD
            with collecting(self.problems):
                draft.settings.fields["distances"] = self._distances(draft.locations)
        return draft

    def _settle_doubts(self) -> None:
        """Tables of version 1 may well have a column `Tag` or `Load`, so there it is a note."""
        is_newer = any(
            name in RULE_TABLES or column.partition(".")[0] in SCHEMAS[name].newer
            for name, table in self.tables.items()
            for column in table.columns
        )
        for table in self.tables.values():
            for doubt in table.doubts:
                (self.problems.append if is_newer else self.options.note)(doubt)

    def _entries(self, name: str) -> list[Entry]:
        if name not in self.tables:
            return []
        table = self.tables[name]
        found = cells.entries(table, self._converters(name), self.problems)
        for column in table.columns:
            if "." in column:
                self._gather(table, column, found)
        return found

    def _notations(self, name: str) -> dict[str, Notation]:
        split = (column for column in self.tables[name].columns if "." in column)
        return _NOTATIONS[name] | dict.fromkeys(split, Notation.LIMIT)

    def _cells(self, name: str, *notations: Notation) -> Iterator[Cell]:
        columns = (column for column, at in self._notations(name).items() if at in notations)
        return self.tables[name].cells(*columns)

    def _converters(self, name: str) -> dict[str, Converter]:
        table, cells_of = self.tables[name], partial(self._cells, name)
        numbers = chain(
            cells_of(Notation.NUMBER, Notation.LIMIT, Notation.PERIOD),
            composites.numbers_in(cells_of(Notation.AMOUNTS), cells_of(Notation.POINTS)),
        )
        mark = self.options.decimal_mark
        reader = CellReader(NumberReader(numbers, table.grid.delimiter, mark), self.dates)
        # Where semicolons separate some names, a comma is part of a name.
        has_semicolons = any(";" in str(cell) for cell in cells_of(Notation.NEEDS))
        commas_are_text = has_semicolons or "resources" in self.tables
        needs = partial(reader.needs, known=self.known, commas_are_text=commas_are_text)
        readers: dict[Notation, Converter] = {
            Notation.TEXT: cells.text,
            Notation.OPTIONAL_TEXT: cells.optional_text,
            Notation.KEYWORD: cells.keyword,
            Notation.FLAG: cells.flag,
            Notation.NUMBER: reader.number,
            Notation.LIMIT: reader.limit,
            Notation.PERIOD: reader.when,
            Notation.RANGE: reader.one_range,
            Notation.RANGES: reader.ranges,
            Notation.NAMES: partial(cells.name_list, known=self.places),
            Notation.NEEDS: needs,
            Notation.LABEL: composites.lone_label,
            Notation.LABELS: composites.labels,
            Notation.PAIR: composites.pair,
            Notation.POINTS: partial(composites.points, reader=reader),
        }
        return {
            column: readers.get(at) or partial(composites.amounts, reader=reader, column=column)
            for column, at in self._notations(name).items()
        }

    def _gather(self, table: Table, column: str, entries: list[Entry]) -> None:
        """Move the numbers of a column such as `limits.weight` into the mapping `limits`."""
        mapping, _, heading = column.partition(".")
        name = composites.label(heading)
        if isinstance(name, Typed) and not self.places.find(name):
            name = Typed(without_unit(name))
            self._compare_units(name, heading, f"{table.grid.title}, column {column!r}")
        for entry in entries:
            if (number := entry.fields.pop(column, None)) is None:
                continue
            place, found = entry.where(column), entry.fields.setdefault(mapping, {})
            if found is UNREAD or number is UNREAD:
                continue
            if name in found:
                self.problems.append(f"{place}: {mapping} has {name!r} already; keep one")
            first = {} if found else {mapping: place}
            entry.field_places = {**entry.field_places, **first, f"{mapping}.{name}": place}
            found[name] = number

    def _compare_units(self, name: str, heading: str, place: str) -> None:
        """Tonnes against kilograms would make a limit meaningless."""
        if name != heading:
            first = self._headings_with_units.setdefault(folded(name), heading)
            if _letters(first) != _letters(heading):
                self.problems.append(
                    f"{place}: another column has {first!r}, and units are not converted; "
                    "give both in the same unit"
                )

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


def _letters(heading: str) -> list[str]:
    return list(filter(str.isalnum, folded(heading)))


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
            return ends if all(isinstance(end, date | str) for end in ends) else value
        return list(map(each, value)) if isinstance(value, list) else convert(value) or value

    for entry in (*draft.locations, *draft.resources, *draft.activities, *draft.pins):
        fields = entry.fields
        for name in fields.keys() & {"start", "end", "closed", "on_site"}:
            fields[name] = each(fields[name])
        if isinstance(needs := fields.get("resources"), list):
            fields["resources"] = [replace(n, start=each(n.start), end=each(n.end)) for n in needs]
