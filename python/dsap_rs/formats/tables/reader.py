"""Reads a set of tables as an instance, a schedule for a site, or a site."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

from dsap_rs.errors import InputError
from dsap_rs.formats.assembly import assemble
from dsap_rs.formats.draft import UNREAD, Draft, Entry, names_of
from dsap_rs.formats.names import Names, folded
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.site import on_site, read_site
from dsap_rs.formats.tables import cells, settings
from dsap_rs.formats.tables.cells import CellReader, Converter
from dsap_rs.formats.tables.dates import DateReader
from dsap_rs.formats.tables.disguised_dates import restore_dates
from dsap_rs.formats.tables.distances import read_matrix
from dsap_rs.formats.tables.folder import WORKBOOKS
from dsap_rs.formats.tables.roads import shortest_ways
from dsap_rs.formats.tables.schema import SCHEMAS
from dsap_rs.formats.tables.sources import Source, find_tables
from dsap_rs.formats.tables.table import Table, find_table
from dsap_rs.model import Instance
from dsap_rs.model.size import LIST_LIMITS

_TIME_COLUMNS = ("start", "end", "closed", "on_site")
_NO_SITE = Draft()


def read(path: Path, options: ReadOptions) -> Instance:
    """Read a workbook, a folder of CSV files, or a CSV file of activities."""
    options.refuse_all_but(("site", "date_order", "decimal_mark", "encoding"), "tables")
    is_lone_file = path.is_file() and path.suffix.lower() not in WORKBOOKS
    if is_lone_file and options.site is None:
        raise InputError(
            "one CSV file is only one table; name the folder that has locations.csv and "
            "activities.csv, or name the locations with --site"
        )
    sources = find_tables(path, "activities", options)
    site = _site(sources, options)
    reading = _Reading(sources, options, site or _NO_SITE)
    draft = reading.draft()
    draft.settings.fields.setdefault("name", path.resolve().name if path.is_dir() else path.stem)
    if site:
        draft = on_site(draft, site, options)
    restore_dates(draft, options, is_workbook=path.suffix.lower() in WORKBOOKS)
    return assemble(draft, options)


def read_site_tables(path: Path, options: ReadOptions) -> Draft:
    """Read all but the schedule."""
    sources = find_tables(path, "locations", options)
    wanted = {name: at for name, at in sources.items() if name not in ("activities", "periods")}
    return _Reading(wanted, options, _NO_SITE).draft()


def _site(sources: dict[str, Source], options: ReadOptions) -> Draft | None:
    if "locations" in sources:
        if options.site is not None:
            raise InputError("there is a table of locations already; remove it or leave out --site")
        return None
    if options.site is None:
        raise InputError("there is no table named locations; add one, or name it with --site")
    for name in sources.keys() & {"distances", "roads"}:
        raise InputError(f"{sources[name].name} needs the locations beside it; move it to the site")
    return read_site(options)


class _Reading:
    def __init__(self, sources: dict[str, Source], options: ReadOptions, site: Draft) -> None:
        self.sources, self.options, self.site = sources, options, site
        self.problems: list[str] = []
        self.tables: dict[str, Table] = {}
        for name in (name for name in SCHEMAS if name in sources):
            with self._gathering():
                readings = sources[name].readings()
                self.tables[name] = find_table(readings, SCHEMAS[name], self.problems, options)
        if "settings" in self.tables:
            settings.refuse_other_versions(self.tables["settings"])
        # Without one of the tables, every mention of its names would be called a mistake.
        if len(self.tables) < len(sources.keys() & SCHEMAS.keys()):
            raise InputError(*self.problems)
        for name in self.tables.keys() & LIST_LIMITS:
            LIST_LIMITS[name].require(len(self.tables[name].rows), self.tables[name].grid.title)
        times = (cell for table in self.tables.values() for cell in table.cells(*_TIME_COLUMNS))
        self.dates = DateReader(times, options)

    def draft(self) -> Draft:
        draft = Draft(problems=self.problems)
        draft.locations = self._entries("locations")
        places = Names(names_of(draft.locations + self.site.locations))
        draft.resources = self._entries("resources", places)
        known = Names(names_of(draft.resources + self.site.resources))
        draft.activities = self._entries("activities", places, known)
        if "resources" not in self.tables:
            draft.resources = self._resources_named_in(draft.activities, known)
            draft.pools_fit_demand = True
        if "settings" in self.tables:
            draft.settings = settings.stated(self.tables["settings"], self.problems)
        if "periods" in self.tables:
            title = self.tables["periods"].grid.title
            labels = settings.labels(self._entries("periods"), title, self.problems)
            draft.settings = draft.settings.completed_by(Entry({"period_labels": labels}, title))
        if self.sources.keys() & {"distances", "roads"}:
            draft.settings.fields["distances"] = UNREAD
            with self._gathering():
                draft.settings.fields["distances"] = self._distances(draft.locations)
        return draft

    @contextmanager
    def _gathering(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems += error.problems

    def _entries(
        self, name: str, places: Names | None = None, resources: Names | None = None
    ) -> list[Entry]:
        if name not in self.tables:
            return []
        table = self.tables[name]
        reader = CellReader(table, self.dates, self.options)
        place_list = partial(cells.name_list, known=places or Names(()))
        # Where semicolons separate some names, a comma is part of a name.
        commas_are_text = "resources" in self.tables or any(
            ";" in str(cell) for cell in table.cells("resources")
        )
        converters: dict[str, Converter] = dict.fromkeys(table.columns, reader.number)
        converters |= dict.fromkeys(("name", "from", "to", "label"), cells.text)
        converters |= {
            "kind": cells.keyword,
            "capacity": reader.capacity,
            "closed": reader.ranges,
            "origin": cells.optional_text,
            "on_site": reader.one_range,
            "depots": place_list,
            "start": reader.when,
            "end": reader.when,
            "resources": partial(
                reader.needs, known=resources or Names(()), commas_are_text=commas_are_text
            ),
            "workspaces": place_list,
            "one_way": cells.flag,
        }
        return cells.entries(table, converters, self.problems)

    def _resources_named_in(self, activities: list[Entry], known: Names) -> list[Entry]:
        """Each under the site's spelling of its name, or else under its first."""
        spellings: dict[str, str] = {}
        resources: dict[str, Entry] = {}
        for activity in activities:
            needs = activity.fields.get("resources")
            for index, need in enumerate(needs if isinstance(needs, list) else ()):
                name = known.find(need.name) or spellings.setdefault(folded(need.name), need.name)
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
        return shortest_ways(self._entries("roads"), title, names, self.options)
