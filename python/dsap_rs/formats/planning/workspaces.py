"""Takes each task's allowed workspaces from an activity code or a custom field."""

import re
from collections import defaultdict
from collections.abc import Sequence

from dsap_rs.errors import InputError
from dsap_rs.formats.names import Names, folded
from dsap_rs.formats.planning.export import Field, Task
from dsap_rs.model.wording import Speller, counted


def allowed_workspaces(
    fields: Sequence[Field], field_name: str, tasks: Sequence[Task], workspaces: Sequence[str]
) -> dict[str, tuple[str, ...]]:
    """By task id, for the tasks that have a value in the field."""
    # P6 repeats a code in every project that defines it.
    chosen = [field for field in fields if folded(field_name) in map(folded, field.names)]
    if not chosen:
        raise InputError(_no_such_field(field_name, fields))
    known = Names(workspaces)
    allowed: dict[str, tuple[str, ...]] = {}
    unknown: defaultdict[str, list[Task]] = defaultdict(list)
    for task in tasks:
        values = [value for field in chosen for value in field.values.get(task.id, ())]
        names = [name for spellings in values for name in _mentions(spellings, known)]
        for name in dict.fromkeys(names):
            if found := known.find(name):
                allowed[task.id] = (*allowed.get(task.id, ()), found)
            else:
                unknown[name].append(task)
    if unknown:
        raise InputError(
            *(
                f"{_where(bearers)}, {field_name!r}: {known.unknown(name, 'workspace')}"
                for name, bearers in unknown.items()
            )
        )
    return {key: tuple(dict.fromkeys(names)) for key, names in allowed.items()}


def _mentions(spellings: Sequence[str], known: Names) -> list[str]:
    """The reading of a value in which every name is known, or else the plainest one."""
    readings = [
        [name.strip() for name in re.split(separator, text) if name.strip()]
        for separator in (";", "$", "[;,]")
        for text in spellings
    ]
    fitting = (names for names in readings if names and all(map(known.find, names)))
    return next(fitting, readings[0] if readings else [])


def _where(tasks: Sequence[Task]) -> str:
    others = f" and {counted(len(tasks) - 1, 'other task')}" if len(tasks) > 1 else ""
    return f"{tasks[0].place} ({tasks[0].name!r}){others}"


def _no_such_field(name: str, fields: Sequence[Field]) -> str:
    names = list(dict.fromkeys(field.names[0] for field in fields if field.names))
    if names:
        advice = Speller(names).advice(name, f"choose from {', '.join(map(repr, names))}")
    else:
        advice = "its tasks have none, so fill one in and export again"
    return f"--workspace-field {name!r} is no activity code or custom field of the file; {advice}"
