"""Writes small invented P6 and MS Project files, and reads them onto a site."""

from pathlib import Path

import pytest

import dsap_rs

LOCATIONS = [
    dsap_rs.Location("Bay 1", "workspace", 0, 0),
    dsap_rs.Location("Bay 2", "workspace", 10, 0),
    dsap_rs.Location("Hall, east", "workspace", 20, 0),
    dsap_rs.Location("Yard", "depot", 0, 5),
]


def at(day, hour=8):
    return f"2027-03-{day:02} {hour:02}:00"


def xer(**tables):
    """The text of a file with these tables, each a list of rows."""
    lines = ["ERMHDR\t20.12\t2027-02-01\tProject"]
    for name, rows in tables.items():
        columns = list(dict.fromkeys(column for row in rows for column in row))
        lines += [f"%T\t{name}", "\t".join(["%F", *columns])]
        lines += ["\t".join(["%R", *(str(row.get(c, "")) for c in columns)]) for row in rows]
    return "\n".join([*lines, "%E", ""])


def p6_task(key, name, first=1, last=2, **more):
    dates = {"target_start_date": at(first), "target_end_date": at(last, 17)}
    names = {"task_id": key, "proj_id": 1, "task_code": f"A{key}", "task_name": name}
    return names | {"task_type": "TT_Task"} | dates | more


def p6_use(task, resource=1, units=1, **more):
    return {"task_id": task, "rsrc_id": resource, "target_qty_per_hr": units} | more


def p6(tasks, uses, **more):
    """A project with a crane (1), a welder (2) and steel (3)."""
    kinds = {"Crane": "RT_Equip", "Welder": "RT_Labor", "Steel": "RT_Mat"}
    tables = {
        "PROJECT": [{"proj_id": 1, "proj_short_name": "OUT"}],
        "RSRC": [
            {"rsrc_id": key, "rsrc_name": name, "rsrc_type": kind}
            for key, (name, kind) in enumerate(kinds.items(), 1)
        ],
        "TASK": tasks,
        "TASKRSRC": uses,
    }
    return xer(**tables | more)


def element(tag, content):
    """A dict holds children, and a list repeats the element."""
    if isinstance(content, list):
        return "".join(element(tag, each) for each in content)
    if isinstance(content, dict):
        content = "\n" + "".join(element(*child) for child in content.items())
    return f"<{tag}>{content}</{tag}>\n"


def ms_task(uid, name, first=1, last=2, **more):
    dates = {"Start": f"2027-03-{first:02}T08:00:00", "Finish": f"2027-03-{last:02}T17:00:00"}
    return {"UID": uid, "Name": name} | dates | more


def ms_use(task, resource=1, units=1, **more):
    return {"TaskUID": task, "ResourceUID": resource, "Units": units} | more


def ms_project(tasks, uses, resources=None, **more):
    """By default with a crane (1), a welder (2), steel (3) and fees (4)."""
    resources = resources or [
        {"UID": 0, "Type": 1},
        {"UID": 1, "Name": "Crane", "Type": 1, "Group": "Equipment"},
        {"UID": 2, "Name": "Welder", "Type": 1},
        {"UID": 3, "Name": "Steel", "Type": 0},
        {"UID": 4, "Name": "Fees", "Type": 0, "IsCostResource": 1},
    ]
    parts = more | {
        "Tasks": {"Task": tasks},
        "Resources": {"Resource": resources},
        "Assignments": {"Assignment": uses},
    }
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<Project xmlns="http://schemas.microsoft.com/project">\n'
        f"{''.join(element(*part) for part in parts.items())}</Project>\n"
    )


class Reader:
    """Reads text or bytes as a file in `folder`, and keeps the notes of the last reading."""

    def __init__(self, folder: Path):
        self.folder = folder
        self.site = folder / "site.json"
        dsap_rs.write(dsap_rs.Instance(LOCATIONS, [], [], periods=1), self.site)

    def __call__(self, content, extension=None, **options):
        data = content.encode() if isinstance(content, str) else content
        path = self.folder / f"plan.{extension or ('xml' if b'<' in data[:8] else 'xer')}"
        path.write_bytes(data)
        notes = []
        instance = dsap_rs.read(path, on_note=notes.append, **{"site": self.site} | options)
        self.notes = "\n".join(notes)
        return instance

    def problems(self, content, extension=None, **options):
        with pytest.raises(dsap_rs.InputError) as caught:
            self(content, extension, **options)
        return [problem.split(": ", 1)[1] for problem in caught.value.problems]


def spans(instance):
    return {each.name: (each.start, each.end) for each in instance.activities}


def needs(instance):
    """By activity, (resource, count, first period, last period)."""
    return {
        each.name: [(need.name, need.count, *each.span_of(need)) for need in each.resources]
        for each in instance.activities
    }
