"""Reads the XML that MS Project saves (MSPDI)."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from dsap_rs import limits
from dsap_rs.errors import InputError
from dsap_rs.formats.options import ReadOptions
from dsap_rs.formats.planning import export
from dsap_rs.formats.planning.export import Record, by_id
from dsap_rs.formats.text import decode, read_bytes
from dsap_rs.model.wording import listed

_AGAIN = "save the project from MS Project as XML again"
# Unicode shows itself, and a file that an editor saved in a code page still claims to be UTF-8.
_DECLARED_CODE_PAGE = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w.-]+)""", re.I)
# These elements make up most of a large file.
_UNUSED = {"timephaseddata", "calendars", "baseline"}
# The assignment of a task without resources names one of these.
_NO_RESOURCE = {"", "-65535", "-1"}
_KINDS = {"0": "material", "1": "labour", "2": "cost"}
# People and machines are both work resources, so only the planner's Group tells them apart.
_MACHINES = re.compile(
    r"\b(equip|equipments?|plant|machines?|machinery|non-?\s?labou?r|cranes?|vehicles?|tools?"
    r"|équipements?|engins?|geräte?|maschinen?|maquinarias?|equipos|equipamentos?|оборудование)\b",
    re.IGNORECASE,
)
_PEOPLE = re.compile(r"operat|driver|crew|staff|team|manage|engineer|mechanic", re.IGNORECASE)
_RULE = "a work resource is equipment if its Group says so, such as 'Equipment' or 'Plant'"
_RULE_APPLIED = "work resources count as equipment in the Group {}, else as labour"


@dataclass(slots=True)
class _Element:
    """`tag` is in lower case and has no namespace."""

    tag: str
    line: int
    text: str = ""
    children: list["_Element"] = field(default_factory=list)

    def find(self, *path: str) -> list["_Element"]:
        """The descendants at the end of a path of tags."""
        found = [self]
        for tag in map(str.lower, path):
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found


def read(path: Path, options: ReadOptions) -> export.Export:
    """The file's one project. Raises InputError with every problem found."""
    data = read_bytes(path)
    declared = _DECLARED_CODE_PAGE.match(data)
    root = _parse_xml(decode(data, path.name, options, declared[1].decode() if declared else None))
    if root.tag == "apibusinessobjects":
        raise InputError("this is P6's own XML; export from P6 as Primavera PM (XER) instead")
    if root.tag != "project" or not root.find("Tasks"):
        raise InputError("no <Tasks> in a <Project>; in MS Project, use Save As with XML Format")
    problems: list[str] = []

    def records(group: str, tag: str) -> list[Record]:
        return [_record(element, problems) for element in root.find(group, tag)]

    tasks = {uid: _task(row) for uid, row in by_id(records("Tasks", "Task"), "UID").items()}
    rows = by_id(records("Resources", "Resource"), "UID")
    resources = {uid: _resource(row) for uid, row in rows.items() if not _is_placeholder(row)}
    assignments = []
    for row in records("Assignments", "Assignment"):
        uid = row.text("ResourceUID")
        if uid in resources:
            row.refers("TaskUID", tasks, "<Tasks>")
            assignments.append(_assignment(row))
        elif uid not in {*_NO_RESOURCE, "0"}:
            row.refers("ResourceUID", rows, "<Resources>")
    fields = list(_fields(root, problems))
    if problems:
        raise InputError(*problems)
    about = _record(root, problems)
    title = about.text("Title") or about.text("Name").removesuffix(".xml")
    groups = {rows[uid].text("Group") for uid, at in resources.items() if at.kind == "equipment"}
    rule = _RULE_APPLIED.format(listed(sorted(groups))) if groups else _RULE
    project = export.Project("", title, about.text("Name"))
    return export.Export([project], list(tasks.values()), resources, assignments, fields, rule)


def _record(element: _Element, problems: list[str]) -> Record:
    values = {child.tag: child.text for child in element.children}
    return Record(f"<{element.tag.title()}> at line {element.line}", "<{}>", values, problems)


def _task(row: Record) -> export.Task:
    uid = row.text("UID")
    start, finish = row.dates(("ActualStart", "Start"), ("ActualFinish", "Finish"))
    name = row.text("Name") or f"Task UID {uid}"
    return export.Task(uid, "", f"UID {uid}", name, start, finish, _not_work(row), row.place)


def _not_work(row: Record) -> str:
    if row.flag("IsNull"):
        return "blank row"
    # Other programs number their tasks from 0 too, but only the project's has outline level 0.
    if row.flag("Summary") or (row.text("UID") == "0" and row.text("OutlineLevel") in ("", "0")):
        return "summary task"
    if not row.flag("Active", default=True):
        return "inactive task"
    if row.flag("ExternalTask"):
        return "external task"
    return "milestone" if row.flag("Milestone") else ""


def _is_placeholder(row: Record) -> bool:
    """A blank row of the resource sheet, or the stand-in for no resource."""
    uid = row.text("UID")
    return row.flag("IsNull") or uid in _NO_RESOURCE or (uid == "0" and not row.text("Name"))


def _resource(row: Record) -> export.Resource:
    uid, group = row.text("UID"), row.text("Group")
    kind = row.choice("Type", _KINDS, "labour") if row.text("Type") else "labour"
    if row.flag("IsCostResource") or row.flag("IsBudget"):
        kind = "cost"
    elif kind == "labour" and _MACHINES.search(group) and not _PEOPLE.search(group):
        kind = "equipment"
    return export.Resource(uid, f"UID {uid}", row.text("Name") or f"Resource UID {uid}", kind)


def _assignment(row: Record) -> export.Assignment:
    start, finish = row.dates(("ActualStart", "Start"), ("ActualFinish", "Finish"))
    units = row.number("Units")
    return export.Assignment(row.text("TaskUID"), row.text("ResourceUID"), units, start, finish)


def _fields(root: _Element, problems: list[str]) -> Iterator[export.Field]:
    """Custom fields and outline codes. Their values stand in the task or in a lookup table."""
    lookup: dict[str, tuple[str, ...]] = {}
    for element in root.find("OutlineCodes", "OutlineCode", "Values", "Value"):
        row = _record(element, problems)
        for key in row.texts("FieldGUID", "ValueID"):
            lookup[key.upper()] = row.texts("Value", "Description")
    values: defaultdict[str, dict[str, list[tuple[str, ...]]]] = defaultdict(dict)
    for task in root.find("Tasks", "Task"):
        uid = _record(task, problems).text("UID")
        for element in (*task.find("ExtendedAttribute"), *task.find("OutlineCode")):
            row = _record(element, problems)
            keys = row.texts("ValueGUID", "ValueID")
            found = [lookup[key.upper()] for key in keys if key.upper() in lookup]
            # A pointer that leads nowhere is kept, to be reported if this field is the one used.
            if value := found[0] if found else row.texts("Value") or keys:
                values[row.text("FieldID")].setdefault(uid, []).append(value)
    for path in (("ExtendedAttributes", "ExtendedAttribute"), ("OutlineCodes", "OutlineCode")):
        for element in root.find(*path):
            row = _record(element, problems)
            if by_task := values.pop(row.text("FieldID"), None):
                yield export.Field(row.texts("Alias", "FieldName", "FieldID"), by_task)
    for field_id, by_task in values.items():
        yield export.Field((field_id,), by_task)


def _parse_xml(text: str) -> _Element:
    """The root element, without the `_UNUSED` subtrees. The text may be hostile."""
    limits.VALUES.require(text.count("<") - text.count("</"), "the file")
    parser = expat.ParserCreate()
    document = _Element("", 0)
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
        open_elements.append(_Element(tag.rpartition(":")[2].lower(), line()))
        pieces.clear()

    def end(_tag: str) -> None:
        element = open_elements.pop()
        element.text = "".join(pieces).strip()
        pieces.clear()
        if element.tag not in _UNUSED:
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
