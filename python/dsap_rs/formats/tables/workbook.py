"""Reads the sheets of an .xlsx workbook.

Calamine reads the cells. But it allocates a sheet's whole rectangle, gives failed and uncalculated
formulas as blanks, and cannot tell a date from midnight on that date. So a survey of the XML,
which holds no cells, comes first.
"""

import posixpath
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from io import BytesIO
from pathlib import Path
from typing import Any
from xml.parsers import expat
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.dated import beginning
from dsap_rs.formats.tables.table import Grid, column_letters
from dsap_rs.formats.tables.values import Broken, Cell, trimmed
from dsap_rs.formats.text import read_bytes

_Position = tuple[int, int]
_Attributes = dict[str, str]

_BINARY_OFFICE_FILE = b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    *(BadZipFile, CalamineError, expat.ExpatError, zlib.error),
    *(ArithmeticError, EOFError, LookupError, RuntimeError, ValueError),
)
_CHUNK = 2**20
_REFERENCE = re.compile(r"([A-Za-z]{1,3})([0-9]{1,9})")
_BUILT_IN_DATE_AND_TIME = "22"
_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.')


class Workbook:
    """A workbook whose sheets are loaded only when asked for.

    Attributes:
        sheets: For each sheet's name, whether it is visible.
    """

    def __init__(self, path: Path) -> None:
        data = read_bytes(path)
        if data.startswith(_BINARY_OFFICE_FILE):
            raise InputError(
                "the workbook has a password or is in the old .xls format; "
                "save it as .xlsx without a password"
            )
        with _reporting_damage():
            data = unpacked(data)
            self._archive = ZipFile(BytesIO(data))
            self._members = {at.replace("\\", "/").lower(): at for at in self._archive.namelist()}
            self._text_lengths = self._measure_texts()
            self._sheet_parts = self._find_sheets()
            self._timed_styles = self._find_timed_styles()
            self._book = CalamineWorkbook.from_filelike(BytesIO(data))
        self.sheets = {
            sheet.name: sheet.visible == SheetVisibleEnum.Visible
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }

    def grid(self, name: str) -> Grid:
        """A sheet's cells. A formula gives the result that was saved with it."""
        title, survey = f"sheet {name!r}", _SheetSurvey(self._timed_styles, self._text_lengths)
        with _reporting_damage():
            limits.SHEET_ROWS.require(self._filled_rows(name), title)
            self._scan(self._sheet_parts[name], survey.start, survey.end, survey.text)
            limits.SHEET_TEXT.require(survey.characters, title)
            if survey.width:
                corner = f"row {survey.height} and column {column_letters(survey.width - 1)}"
                place = f"{title} reaches {corner}, and so"
                limits.CELLS.require(survey.height * survey.width, place)
            sheet = self._book.get_sheet_by_name(name)
            rows = _cells(sheet.to_python(skip_empty_area=False), survey)
            _repeat_merged(rows, sheet.merged_cell_ranges or [])
        return Grid(title, [(n, row) for n, row in enumerate(rows, 1) if row.count("") < len(row)])

    def _filled_rows(self, name: str) -> int:
        """A count, up to the rows that a sheet can have, in a fraction of the time of a survey."""
        xml, at = self._archive.read(self._members[self._sheet_parts[name].lower()]), 0
        for count in range(limits.ROWS.most):
            # Only a cell with contents has an end tag, and a tag's name may have a prefix.
            if (at := xml.find(b"c>", at)) < 0 or (at := xml.find(b"row>", at)) < 0:
                return count
        return limits.ROWS.most

    def _measure_texts(self) -> list[int]:
        """The length of each text that cells share. Calamine copies it for each of them."""
        lengths: list[int] = []

        def start(tag: str, attributes: _Attributes) -> None:
            if int(attributes.get("uniqueCount", 0)) > limits.CELLS.most:
                raise ValueError("it claims too many texts")
            if _local(tag) == "si":
                lengths.append(0)

        def text(piece: str) -> None:
            if lengths:
                lengths[-1] += len(piece)

        self._scan("xl/sharedStrings.xml", start, text=text)
        return lengths

    def _find_sheets(self) -> dict[str, str]:
        targets = {
            link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
            for tag, link in self._elements("xl/_rels/workbook.xml.rels")
            if tag == "Relationship"
        }
        return {
            sheet["name"]: targets[value]
            for tag, sheet in self._elements("xl/workbook.xml")
            for key, value in sheet.items()
            if tag == "sheet" and key.endswith(":id") and value in targets
        }

    def _find_timed_styles(self) -> set[str]:
        timed_formats, formats, section = {_BUILT_IN_DATE_AND_TIME}, [], ""
        for tag, element in self._elements("xl/styles.xml"):
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("cellXfs", "xf"):
                formats.append(element.get("numFmtId"))
            elif (section, tag) == ("numFmts", "numFmt") and _shows_hours(element["formatCode"]):
                timed_formats.add(element["numFmtId"])
        return {str(style) for style, number in enumerate(formats) if number in timed_formats}

    def _elements(self, part: str) -> list[tuple[str, _Attributes]]:
        found: list[tuple[str, _Attributes]] = []
        self._scan(part, lambda tag, attributes: found.append((_local(tag), attributes)))
        return found

    def _scan(
        self,
        part: str,
        start: Callable[[str, _Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        if member := self._members.get(part.lower()):
            parser = expat.ParserCreate()
            parser.buffer_text = True
            parser.StartDoctypeDeclHandler = _refuse_doctype
            parser.StartElementHandler, parser.EndElementHandler = start, end
            parser.CharacterDataHandler = text
            with self._archive.open(member) as file:
                parser.ParseFile(file)


class _SheetSurvey:
    """Filled in from the XML parser's events. Positions are (row, column), from 0.

    Attributes:
        height, width: The rectangle from A1 that holds every value.
        characters: Those of the shared texts, counted again for each cell that has one.
        timed: The cells whose format shows a time of day.
    """

    def __init__(self, timed_styles: set[str], text_lengths: list[int]) -> None:
        self.height = self.width = self.characters = 0
        self.broken: dict[_Position, Broken] = {}
        self.timed: set[_Position] = set()
        self._timed_styles, self._text_lengths = timed_styles, text_lengths
        self._row = self._column = -1
        self._cell: _Attributes = {}
        self._contents: dict[str, str] = {}
        self._inside = ""

    def start(self, tag: str, attributes: _Attributes) -> None:
        self._inside = tag = _local(tag)
        if tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "c":
            self._cell, self._contents = attributes, {}
            self._column += 1
            if "r" in attributes:
                self._row, self._column = _position(attributes["r"])
        else:
            self._contents[tag] = ""

    def text(self, text: str) -> None:
        if self._inside == "v":
            self._contents["v"] = text

    def end(self, tag: str) -> None:
        self._inside = ""
        if _local(tag) != "c" or not self._contents:
            return
        position, kind = (self._row, self._column), self._cell.get("t")
        self.height = max(self.height, self._row + 1)
        self.width = max(self.width, self._column + 1)
        value = self._contents.get("v")
        if kind == "s" and value:
            self.characters += self._text_lengths[int(value)]
        if kind == "e":
            self.broken[position] = Broken(f"the cell shows {value}; correct its formula")
        elif "f" in self._contents and (value is None or (not value and kind != "str")):
            self.broken[position] = Broken(
                "the formula has no stored result; open the workbook in a spreadsheet and save it"
            )
        elif self._cell.get("s") in self._timed_styles:
            self.timed.add(position)


def _cells(values: list[list[Any]], survey: _SheetSurvey) -> list[list[Cell]]:
    values += ([] for _ in range(survey.height - len(values)))
    for cells in values:
        cells[:] = [trimmed(cell) if isinstance(cell, str) else cell for cell in cells]
        cells += [""] * (survey.width - len(cells))
    for (row, column), cell in survey.broken.items():
        values[row][column] = cell
    for row, column in survey.timed:
        if isinstance(moment := values[row][column], date):
            values[row][column] = beginning(moment)
    return values


def _repeat_merged(rows: list[list[Cell]], ranges: list[tuple[_Position, _Position]]) -> None:
    """A cell merged down several rows holds for each of them that is not blank."""
    is_filled = [row.count("") < len(row) for row in rows]
    merges = [
        (top, column, range(top + 1, min(bottom + 1, len(rows))))
        for (top, column), (bottom, _) in ranges
        if top < len(rows) and column < len(rows[top])
    ]
    if sum(len(lower) for _, _, lower in merges) > limits.CELLS.most:
        raise ValueError("its merged cells overlap")
    for top, column, lower in merges:
        for row in lower:
            if is_filled[row]:
                rows[row][column] = rows[top][column]


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except BaseException as error:
        # A panic in calamine derives from BaseException, and its class cannot be imported.
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"this is not a sound .xlsx workbook ({error}); open it in a spreadsheet and save it "
            "as .xlsx"
        ) from None


def unpacked(data: bytes) -> bytes:
    """An uncompressed archive of the workbook's XML parts.

    Calamine would unpack a part to its end, whatever size it states, and would load an
    OpenDocument file whole, whatever its name.
    """
    with ZipFile(BytesIO(data)) as source, ZipFile(stored := BytesIO(), "w") as target:
        parts = {
            part.filename.replace("\\", "/").lower(): part
            for part in source.infolist()
            if part.filename.lower().endswith((".xml", ".rels"))
        }
        size = sum(part.file_size for part in parts.values())
        limits.UNPACKED_BYTES.require(size, "the workbook")
        elements = 0
        for part in parts.values():
            # Only these two are unpacked in pieces of a bounded size, and workbooks use no other.
            if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise ValueError("it is compressed in an unusual way")
            with source.open(part) as packed, target.open(part.filename, "w") as plain:
                while chunk := packed.read(_CHUNK):
                    elements += chunk.count(b"<") - chunk.count(b"</")
                    plain.write(chunk)
        limits.VALUES.require(elements, "the workbook")
    return stored.getvalue()


def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _position(reference: str) -> _Position:
    match = _REFERENCE.fullmatch(reference)
    if match is None:
        raise ValueError(f"no cell is called {reference[:20]!r}")
    column = 0
    for letter in match[1].upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def _shows_hours(number_format: str) -> bool:
    return "h" in _LITERALS.sub("", number_format).lower()


def _refuse_doctype(*_declaration: object) -> None:
    raise ValueError("it declares XML entities")
