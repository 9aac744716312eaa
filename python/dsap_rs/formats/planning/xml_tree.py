"""Parses XML that may be hostile into a small tree that knows its line numbers."""

from collections.abc import Collection
from dataclasses import dataclass, field
from xml.parsers import expat

from dsap_rs import limits
from dsap_rs.errors import InputError

_AGAIN = "save the project from MS Project as XML again"


@dataclass(slots=True)
class Element:
    """`tag` is in lower case and has no namespace."""

    tag: str
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def find(self, *path: str) -> list["Element"]:
        """The descendants at the end of a path of tags."""
        found = [self]
        for tag in map(str.lower, path):
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found


def parse_tree(text: str, skipped: Collection[str]) -> Element:
    """The root element, without the subtrees whose lower-case tags are `skipped`."""
    limits.VALUES.require(text.count("<") - text.count("</"), "the file")
    parser = expat.ParserCreate()
    document = Element("", 0)
    open_elements = [document]
    pieces: list[str] = []
    # Nothing may precede the declaration, but editors leave blank lines there.
    body = text.lstrip()
    blank_lines = text.count("\n", 0, len(text) - len(body))

    def line() -> int:
        return parser.CurrentLineNumber + blank_lines

    def start(tag: str, _attributes: object) -> None:
        if len(open_elements) > (deepest := limits.NESTING.most):
            raise InputError(f"line {line()}: elements nest over {deepest} deep; {_AGAIN}")
        open_elements.append(Element(tag.rpartition(":")[2].lower(), line()))
        pieces.clear()

    def end(_tag: str) -> None:
        element = open_elements.pop()
        element.text = "".join(pieces).strip()
        pieces.clear()
        if element.tag not in skipped:
            open_elements[-1].children.append(element)

    def doctype(_name: str, _system: object, _public: object, has_declarations: int) -> None:
        # Entities can be declared only here, and expat fetches nothing from outside.
        if has_declarations:
            raise InputError(
                f"line {line()}: the DOCTYPE has declarations, whose entities could expand "
                f"without limit; remove it, or {_AGAIN}"
            )

    def unknown_entity(name: str, _is_parameter: int) -> None:
        raise InputError(f"line {line()}: the entity &{name}; is not defined; {_AGAIN}")

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = pieces.append
    parser.StartDoctypeDeclHandler = doctype
    parser.SkippedEntityHandler = unknown_entity
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise InputError(
            f"line {error.lineno + blank_lines}, column {error.offset + 1}: not valid XML: "
            f"{expat.ErrorString(error.code)}; {_AGAIN}"
        ) from None
    return document.children[0] if document.children else document
