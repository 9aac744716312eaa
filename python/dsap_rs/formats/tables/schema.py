"""The tables and their columns, the names that people give them, and the files they are in."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path

WORKBOOKS = (".xlsx", ".xlsm")
CSV_FILES = (".csv", ".tsv")

# Close enough for one wrong letter, but not for `account` and `count`.
_SIMILARITY = 0.86
_TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal")
_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")


@dataclass(frozen=True, slots=True)
class Schema:
    """A table's columns. An alias counts only where the column's own name is absent."""

    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    aliases: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def columns(self) -> tuple[str, ...]:
        """All of them, in the order in which they are written."""
        return self.required + self.optional


SCHEMAS = {
    "locations": Schema(
        ("name", "kind"),
        ("x", "y", "capacity", "closed"),
        {"name": ("location name", "location"), "kind": ("type",)},
    ),
    "resources": Schema(
        ("name",),
        ("count", "size", "cost_per_distance", "cost_per_move", "origin", "on_site", "depots"),
        {"name": ("resource name", "resource"), "count": ("quantity",), "depots": ("depot",)},
    ),
    "activities": Schema(
        ("name", "start", "end"),
        ("resources", "workspaces"),
        {
            "name": ("activity name", "task name", "activity", "task"),
            "start": ("start date", "start period"),
            "end": ("finish", "end date", "finish date", "end period"),
            "resources": ("resource", "resource names"),
            "workspaces": ("workspace",),
        },
    ),
    "roads": Schema(("from", "to", "length"), ("one_way",), {"length": ("distance",)}),
    "periods": Schema(("period", "label")),
    "settings": Schema(("setting", "value")),
}
# `distances` is a matrix, so it has no schema.
TABLES = (*SCHEMAS, "distances")
# A sheet named in the singular is something else, more likely than one of these.
_ALWAYS_PLURAL = ("periods", "settings")


def key(heading: str) -> str:
    """The letters and digits of a heading, without its unit: `Length (m)` gives `length`."""
    plain = unicodedata.normalize("NFKC", _UNIT.sub("", heading)).casefold()
    return "".join(filter(str.isalnum, plain))


def is_total_label(text: str) -> bool:
    """Whether it is what people write before a column's sum."""
    return text.casefold().rstrip(": ") in _TOTALS


def misspelling_of(heading: str, names: Iterable[str]) -> str | None:
    """The one of `names` that `heading` is a misspelling of."""
    keys = {key(name): name for name in names}
    matches = get_close_matches(key(heading), keys, n=1, cutoff=_SIMILARITY)
    return keys[matches[0]] if matches else None


def table_named(title: str, tables: Collection[str] = TABLES) -> str | None:
    """The table that a sheet or a file of this name holds. `Locations (2)` is only a copy."""
    word = "".join(filter(str.isalnum, title.casefold()))
    plural = f"{word[:-1]}ies" if word.endswith("y") else f"{word}s"
    if word in tables:
        return word
    return plural if plural in tables and plural not in _ALWAYS_PLURAL else None


def table_in(path: Path, tables: Collection[str] = TABLES) -> str | None:
    """The table that a file is named after. Google Sheets exports `Book - locations.csv`."""
    return table_named(path.stem.rpartition(" - ")[2], tables)


def csv_files(folder: Path) -> list[Path]:
    """A folder's CSV files, without the hidden ones and the locks that Excel leaves."""
    return sorted(
        path
        for path in folder.iterdir()
        if not path.name.startswith((".", "~$"))
        and (path.suffix.lower() in CSV_FILES or (path.suffix.lower() == ".txt" and table_in(path)))
    )


def holds_tables(path: Path) -> bool:
    """Whether it is a workbook, a CSV file, or a folder that has CSV files and is not classic."""
    if path.is_dir():
        files = csv_files(path)
        is_classic = any(each.name.lower() == "other.txt" for each in path.iterdir())
        return any(map(table_in, files)) or (bool(files) and not is_classic)
    return path.suffix.lower() in WORKBOOKS + CSV_FILES
