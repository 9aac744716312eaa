"""Understands the XML that MS Project saves (MSPDI)."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from dsap_rs.errors import InputError
from dsap_rs.formats.planning.export import (
    Asset,
    Assignment,
    Export,
    Field,
    NotWork,
    Project,
    Task,
)
from dsap_rs.formats.planning.record import Record, by_id
from dsap_rs.formats.planning.xml_tree import Element, parse_tree
from dsap_rs.model.wording import listed

# They make up most of a large file.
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


def parse(text: str) -> Export:
    """The file's one project. Raises InputError with every problem found."""
    root = parse_tree(text, _UNUSED)
    if root.tag == "apibusinessobjects":
        raise InputError("this is P6's own XML; export from P6 as Primavera PM (XER) instead")
    if root.tag != "project" or not root.find("Tasks"):
        raise InputError("no <Tasks> in a <Project>; in MS Project, use Save As with XML Format")
    problems: list[str] = []

    def records(group: str, tag: str) -> list[Record]:
        return [_record(element, problems) for element in root.find(group, tag)]

    tasks = {uid: _task(row) for uid, row in by_id(records("Tasks", "Task"), "UID").items()}
    resources = by_id(records("Resources", "Resource"), "UID")
    assets = {uid: _asset(row) for uid, row in resources.items() if not _is_placeholder(row)}
    assignments = []
    for row in records("Assignments", "Assignment"):
        uid = row.text("ResourceUID")
        if uid in assets:
            row.refers("TaskUID", tasks, "<Tasks>")
            assignments.append(_assignment(row))
        elif uid not in {*_NO_RESOURCE, "0"}:
            row.refers("ResourceUID", resources, "<Resources>")
    fields = list(_fields(root, problems))
    if problems:
        raise InputError(*problems)
    about = _record(root, problems)
    title = about.text("Title") or about.text("Name").removesuffix(".xml")
    machines = [resources[uid] for uid, asset in assets.items() if asset.kind == "equipment"]
    return Export(
        [Project("", title, about.text("Name"))],
        list(tasks.values()),
        assets,
        assignments,
        fields,
        _equipment_rule(machines),
    )


def _record(element: Element, problems: list[str]) -> Record:
    values = {child.tag: child.text for child in element.children}
    return Record(f"<{element.tag.title()}> at line {element.line}", "<{}>", values, problems)


def _task(row: Record) -> Task:
    uid = row.text("UID")
    start, finish = row.dates(("ActualStart", "Start"), ("ActualFinish", "Finish"))
    name = row.text("Name") or f"Task UID {uid}"
    return Task(uid, "", f"UID {uid}", name, start, finish, _not_work(row), row.place)


def _not_work(row: Record) -> NotWork | None:
    if row.flag("IsNull"):
        return NotWork.BLANK
    # Other programs number their tasks from 0 too, but only the project's has outline level 0.
    if row.flag("Summary") or (row.text("UID") == "0" and row.text("OutlineLevel") in ("", "0")):
        return NotWork.SUMMARY
    if not row.flag("Active", default=True):
        return NotWork.INACTIVE
    if row.flag("ExternalTask"):
        return NotWork.EXTERNAL
    return NotWork.MILESTONE if row.flag("Milestone") else None


def _is_placeholder(row: Record) -> bool:
    """A blank row of the resource sheet, or the stand-in for no resource."""
    uid = row.text("UID")
    return row.flag("IsNull") or uid in _NO_RESOURCE or (uid == "0" and not row.text("Name"))


def _asset(row: Record) -> Asset:
    uid, group = row.text("UID"), row.text("Group")
    kind = row.choice("Type", _KINDS, "labour") if row.text("Type") else "labour"
    if row.flag("IsCostResource") or row.flag("IsBudget"):
        kind = "cost"
    elif kind == "labour" and _MACHINES.search(group) and not _PEOPLE.search(group):
        kind = "equipment"
    return Asset(uid, f"UID {uid}", row.text("Name") or f"Resource UID {uid}", kind)


def _equipment_rule(machines: Sequence[Record]) -> str:
    if groups := sorted({row.text("Group") for row in machines}):
        return f"work resources count as equipment in the Group {listed(groups)}, else as labour"
    return _RULE


def _assignment(row: Record) -> Assignment:
    start, finish = row.dates(("ActualStart", "Start"), ("ActualFinish", "Finish"))
    units = row.number("Units")
    return Assignment(row.text("TaskUID"), row.text("ResourceUID"), units, start, finish)


def _fields(root: Element, problems: list[str]) -> Iterator[Field]:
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
                yield Field(row.texts("Alias", "FieldName", "FieldID"), by_task)
    for field_id, by_task in values.items():
        yield Field((field_id,), by_task)
