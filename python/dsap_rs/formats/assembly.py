"""Builds an instance from a draft, and tells each problem by its place in the user's file."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dsap_rs.errors import InputError
from dsap_rs.formats.draft import UNREAD, Draft, Entry, names_of
from dsap_rs.formats.draft_periods import number_periods
from dsap_rs.formats.names import Names
from dsap_rs.formats.options import ReadOptions
from dsap_rs.model import Activity, Instance, Location, Need, Resource
from dsap_rs.model.size import length_problems
from dsap_rs.model.spans import totals
from dsap_rs.model.wording import ItemProblem

_POOLS_NAMED = 8
_POSITION = re.compile(r"(?<=also that of )(locations|resources|activities)\[(\d+)\]")
# Validation's problems open with the field's name, except these.
_FIELD_BY_OPENING = {"duplicate": "name", "coordinates": "x", "a": "capacity"}


def assemble(draft: Draft, options: ReadOptions) -> Instance:
    """The instance, or InputError with the draft's problems and all that validation finds."""
    if too_long := length_problems(draft):
        raise InputError(*too_long)
    _resolve_names(draft)
    number_periods(draft, options)
    if draft.pools_fit_demand:
        _size_pools(draft, options)
    try:
        instance = Instance(
            [_part(Location, entry, "name", "kind") for entry in draft.locations],
            [_part(Resource, entry, "name") for entry in draft.resources],
            [_activity(entry) for entry in draft.activities],
            **draft.settings.fields,
        )
    except InputError as error:
        for problem in error.problems:
            _relocate(problem, draft)
        raise InputError(*draft.problems) from None
    if draft.problems:
        raise InputError(*draft.problems)
    return instance


def _part(kind: Callable[..., Any], entry: Entry, *required: str) -> Any:
    # The model reports None as missing.
    return kind(**dict.fromkeys(required) | entry.fields)


def _activity(entry: Entry) -> Any:
    needs = entry.fields.get("resources", UNREAD)
    built = (
        [] if needs is UNREAD else [Need(n.name, n.count, start=n.start, end=n.end) for n in needs]
    )
    return _part(Activity, Entry(entry.fields | {"resources": built}), "name", "start", "end")


def _resolve_names(draft: Draft) -> None:
    """Spell each mention as the thing's own entry does. Unknown ones are reported and dropped."""
    known = {
        "location": Names(names_of(draft.locations)),
        "resource": Names(names_of(draft.resources)),
    }

    def find(entry: Entry, field: str, name: str, noun: str = "location") -> str | None:
        found = known[noun].find(name)
        if found is None:
            draft.report(entry, field, known[noun].unknown(name, noun))
        return found

    for entries, field in ((draft.activities, "workspaces"), (draft.resources, "depots")):
        for entry in entries:
            if (names := entry.fields.get(field)) and names is not UNREAD:
                found = [find(entry, field, name) for name in names]
                entry.fields[field] = [name for name in found if name] or None
    for entry in draft.resources:
        if isinstance(origin := entry.fields.get("origin"), str):
            entry.fields["origin"] = find(entry, "origin", origin)
    for entry in draft.activities:
        if (needs := entry.fields.get("resources", UNREAD)) is not UNREAD:
            entry.fields["resources"] = [
                need if name == need.name else replace(need, name=name)
                for need in needs
                if (name := find(entry, "resources", need.name, "resource"))
            ]


def _size_pools(draft: Draft, options: ReadOptions) -> None:
    uses = defaultdict(list)
    for entry in draft.activities:
        needs = entry.fields.get("resources", UNREAD)
        for need in () if needs is UNREAD else needs:
            start = need.start or entry.fields.get("start")
            end = need.end or entry.fields.get("end")
            if isinstance(start, int) and isinstance(end, int):
                uses[need.name].append((start, end, need.count))
    pools = []
    for entry in draft.resources:
        name = entry.fields.get("name")
        peak = max((units for _, _, units in totals(uses[name])), default=1)
        if "count" not in entry.fields and peak > 1:
            entry.fields["count"] = peak
            pools.append(f"{peak} x {name}")
    if pools:
        more = f" and {len(pools) - _POOLS_NAMED} more" if len(pools) > _POOLS_NAMED else ""
        options.note(
            f"assumed as many units as are ever needed at once: {', '.join(pools[:_POOLS_NAMED])}"
            f"{more}; a count in a resources table overrides that"
        )


def _relocate(problem: str, draft: Draft) -> None:
    if isinstance(problem, ItemProblem):
        entry, text = getattr(draft, problem.collection)[problem.position], problem.detail
    else:
        entry, text = draft.settings, problem
    opening = re.split(r"\W", text, maxsplit=1)[0]
    field = "count" if opening.isdigit() else _FIELD_BY_OPENING.get(opening, opening)
    if entry.fields.get(field) is UNREAD:
        return
    if field in ("start", "end") and field not in entry.fields:
        text = f"{field} is missing; give a date or a period number"
    text = re.sub(r"^(resources\[\d+\]|workspaces|depots): ", "", text)
    text = _POSITION.sub(lambda at: getattr(draft, at[1])[int(at[2])].place, text)
    if field == "count" and opening.isdigit():
        text = f"{entry.fields['name']!r}: {text}"
    draft.report(entry, field, text)
