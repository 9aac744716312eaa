"""What calamine does not tell about a workbook, from a pass over its XML that holds no cells.

Calamine allocates a sheet's whole rectangle, gives failed and uncalculated formulas as blanks,
and cannot tell a date from midnight on that date.
"""

import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat
from zipfile import ZipFile

from dsap_rs import limits
from dsap_rs.formats.tables.grid import Broken

_REFERENCE = re.compile(r"([A-Za-z]{1,3})([0-9]{1,9})")
_BUILT_IN_DATE_AND_TIME = "22"
_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.')

_Attributes = dict[str, str]


@dataclass(slots=True)
class SheetSurvey:
    """Positions are (row, column), from 0.

    Attributes:
        height, width: The rectangle from A1 that holds every value.
        characters: Those of the shared texts, counted again for each cell that has one.
        timed: The cells whose format shows a time of day.
    """

    height: int = 0
    width: int = 0
    characters: int = 0
    broken: dict[tuple[int, int], Broken] = field(default_factory=dict)
    timed: set[tuple[int, int]] = field(default_factory=set)


class WorkbookSurvey:
    """Surveys a workbook's sheets on request."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
        self._text_lengths = self._measure_texts()
        self._sheet_parts = self._find_sheets()
        self._timed_styles = self._find_timed_styles()

    def filled_rows(self, name: str) -> int:
        """A count, up to the rows that a sheet can have, in a fraction of the time of a survey."""
        xml, at = self._archive.read(self._members[self._sheet_parts[name].lower()]), 0
        for count in range(limits.ROWS.most):
            # Only a cell with contents has an end tag, and a tag's name may have a prefix.
            if (at := xml.find(b"c>", at)) < 0 or (at := xml.find(b"row>", at)) < 0:
                return count
        return limits.ROWS.most

    def sheet(self, name: str) -> SheetSurvey:
        """The survey of one sheet."""
        scanner = _SheetScanner(self._timed_styles, self._text_lengths)
        self._scan(self._sheet_parts[name], scanner.start, scanner.end, scanner.text)
        return scanner.survey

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


class _SheetScanner:
    def __init__(self, timed_styles: set[str], text_lengths: list[int]) -> None:
        self._text_lengths = text_lengths
        self.survey = SheetSurvey()
        self._timed_styles = timed_styles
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
        survey, position, kind = self.survey, (self._row, self._column), self._cell.get("t")
        survey.height = max(survey.height, self._row + 1)
        survey.width = max(survey.width, self._column + 1)
        value = self._contents.get("v")
        if kind == "s" and value:
            survey.characters += self._text_lengths[int(value)]
        if kind == "e":
            survey.broken[position] = Broken(f"the cell shows {value}; correct its formula")
        elif "f" in self._contents and (value is None or (not value and kind != "str")):
            survey.broken[position] = Broken(
                "the formula has no stored result; open the workbook in a spreadsheet and save it"
            )
        elif self._cell.get("s") in self._timed_styles:
            survey.timed.add(position)


def _local(tag: str) -> str:
    return tag.rpartition(":")[2]


def _position(reference: str) -> tuple[int, int]:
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
