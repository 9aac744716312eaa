"""The tables and their columns, the names that people give them, and the files they are in."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from enum import Enum, auto
from pathlib import Path
from typing import Any

from dsap_rs.formats.draft import LABEL_GROUPS, PARTS
from dsap_rs.model import Instance, Need
from dsap_rs.model.fields import REQUIRED, Field, declared

WORKBOOKS = (".xlsx", ".xlsm")
CSV_FILES = (".csv", ".tsv")

# Close enough for one wrong letter, but not for `account` and `count`.
_SIMILARITY = 0.86
# Words in their own right, though near to `destination` and `depth`.
_NO_MISSPELLINGS = ("designation", "dept")
_TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal")
_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\uff08[^\uff08\uff09]*\uff09")


@dataclass(frozen=True, slots=True)
class Schema:
    """A table's columns. An alias counts only where the column's own name is absent.

    Attributes:
        mappings: The columns that may be split by name, as `limits` is into `limits.weight`.
        newer: The columns that version 1 does not have.
    """

    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    aliases: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    mappings: tuple[str, ...] = ()
    newer: tuple[str, ...] = ()

    @property
    def columns(self) -> tuple[str, ...]:
        """All of them, in the order in which they are written."""
        return self.required + self.optional


class Notation(Enum):
    """How a cell holds a field. The reader and the writer each have a function for every one."""

    TEXT = auto()
    OPTIONAL_TEXT = auto()
    KEYWORD = auto()
    FLAG = auto()
    NUMBER = auto()
    LIMIT = auto()
    PERIOD = auto()
    RANGE = auto()
    RANGES = auto()
    NAMES = auto()
    NEEDS = auto()
    LABEL = auto()
    LABELS = auto()
    PAIR = auto()
    AMOUNTS = auto()
    POINTS = auto()


def notation(declaration: Field) -> Notation:
    """It follows from the field's type in JSON Schema, so a new field needs no code here."""
    types = _types(declaration.rule.schema)
    is_label = any(declaration.key in group for group in LABEL_GROUPS)
    if "array" in types:
        return _list_notation(types["array"], declaration, is_label=is_label)
    if "string" in types and is_label:
        return Notation.LABEL
    if "string" in types:
        return Notation.OPTIONAL_TEXT if "null" in types else Notation.TEXT
    if number := types.get("number") or types.get("integer"):
        if declaration.key in ("start", "end"):
            return Notation.PERIOD
        is_limit = "null" in types and number.get("minimum") in (0, 1)
        return Notation.LIMIT if is_limit else Notation.NUMBER
    others = {"object": Notation.AMOUNTS, "boolean": Notation.FLAG, "enum": Notation.KEYWORD}
    [found] = (others[name] for name in types.keys() & others)
    return found


def _list_notation(array: Mapping[str, Any], declaration: Field, *, is_label: bool) -> Notation:
    items = _types(array.get("items") or array["prefixItems"][0])
    if declaration.rule.part is Need:
        return Notation.NEEDS
    if "array" in items:
        return Notation.POINTS if "number" in _types(items["array"]["items"]) else Notation.RANGES
    if "integer" in items:
        return Notation.RANGE
    if is_label:
        return Notation.PAIR if array.get("maxItems") == 2 else Notation.LABELS
    return Notation.NAMES


def _types(schema: Mapping[str, Any]) -> dict[str, Mapping[str, Any]]:
    """Each type that a JSON Schema allows, with the part of it that says so."""
    if "anyOf" in schema:
        return {name: part for each in schema["anyOf"] for name, part in _types(each).items()}
    names = schema.get("type", "enum")
    return dict.fromkeys([names] if isinstance(names, str) else names, schema)


# By table and column.
FIELDS = {title: {at.key: at for at in declared(part).values()} for title, part in PARTS.items()}
# The instance's other fields, less the two that have tables of their own kind.
SETTINGS = {
    name: declaration
    for name, declaration in declared(Instance).items()
    if name not in (*PARTS, "distances", "period_labels")
}
_ALIASES: dict[str, dict[str, tuple[str, ...]]] = {
    "locations": {"name": ("location name", "location"), "kind": ("type",)},
    "resources": {
        "name": ("resource name", "resource"),
        "count": ("quantity",),
        "depots": ("depot",),
    },
    "activities": {
        "name": ("activity name", "task name", "activity", "task"),
        "start": ("start date", "start period"),
        "end": ("finish", "end date", "finish date", "end period"),
        "resources": ("resource", "resource names"),
        "workspaces": ("workspace",),
    },
    "zones": {"name": ("zone name", "zone"), "locations": ("location",)},
    "separations": {"between": ("tags",)},
    "pins": {
        "unit": ("resource",),
        "start": ("start date", "start period", "from"),
        "end": ("finish", "end date", "finish date", "end period", "to", "until"),
    },
    "drawing": {"image": ("file",)},
}
SCHEMAS = {
    title: Schema(
        tuple(name for name, at in fields.items() if at.default is REQUIRED),
        tuple(name for name, at in fields.items() if at.default is not REQUIRED),
        _ALIASES.get(title, {}),
        tuple(name for name, at in fields.items() if notation(at) is Notation.AMOUNTS),
        tuple(name for name, at in fields.items() if at.version > 1 and not at.uses),
    )
    for title, fields in FIELDS.items()
} | {
    "roads": Schema(("from", "to", "length"), ("one_way",), {"length": ("distance",)}),
    "periods": Schema(("period", "label")),
    "settings": Schema(("setting", "value")),
}
# `distances` is a matrix, so it has no schema.
TABLES = (*SCHEMAS, "distances")
RULE_TABLES = tuple(title for title in PARTS if declared(Instance)[title].version > 1)
# A sheet named in the singular is something else, more likely than one of these.
_ALWAYS_PLURAL = ("periods", "settings")


def without_unit(heading: str) -> str:
    """`Length (m)` gives `Length`."""
    return _UNIT.sub("", heading).strip()


def key(heading: str) -> str:
    """The letters and digits of a heading, without its unit: `Length (m)` gives `length`."""
    plain = unicodedata.normalize("NFKC", without_unit(heading)).casefold()
    return "".join(filter(str.isalnum, plain))


def is_total_label(text: str) -> bool:
    """Whether it is what people write before a column's sum."""
    return text.casefold().rstrip(": ") in _TOTALS


def misspelling_of(heading: str, names: Iterable[str]) -> str | None:
    """The one of `names` that `heading` is a misspelling of."""
    keys, word = {key(name): name for name in names}, key(heading)
    matches = get_close_matches(word, keys, n=1, cutoff=_SIMILARITY)
    matches += (known for known in keys if _is_slip(word, known))
    return keys[matches[0]] if matches and word not in _NO_MISSPELLINGS else None


def _is_slip(word: str, known: str) -> bool:
    """Two letters swapped, or one left out, which in a short name is too much for similarity."""
    return len(known) > 3 and any(
        word
        in (known[:at] + known[at + 1 :], known[:at] + known[at : at + 2][::-1] + known[at + 2 :])
        for at in range(1, len(known))
    )


def table_named(title: str, tables: Collection[str] = TABLES) -> str | None:
    """The table that a sheet or a file of this name holds. `Locations (2)` is only a copy."""
    word = "".join(filter(str.isalnum, title.casefold()))
    plural = f"{word[:-1]}ies" if word.endswith("y") else f"{word}s"
    if word in tables:
        return word
    if word == "drawings" and "drawing" in tables:
        return "drawing"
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
        has_own = any(table_in(file) not in (None, *RULE_TABLES) for file in files)
        return has_own or (bool(files) and not is_classic)
    return path.suffix.lower() in WORKBOOKS + CSV_FILES
