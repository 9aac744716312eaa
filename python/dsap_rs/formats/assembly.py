"""Builds the model's objects from drafts, and tells each fault by its place in the user's file."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from dsap_rs.errors import Fault, InputError
from dsap_rs.formats.dated import number_periods
from dsap_rs.formats.draft import (
    LABEL_GROUPS,
    PARTS,
    UNREAD,
    DatedActivity,
    Draft,
    Entry,
    Names,
    Typed,
    folded,
    labels_in,
    names_of,
)
from dsap_rs.formats.options import ReadOptions
from dsap_rs.limits import length_problems
from dsap_rs.model import Instance, Need
from dsap_rs.model.fields import REQUIRED, declared
from dsap_rs.model.values import totals
from dsap_rs.model.wording import duplicate_name, listed

Built = TypeVar("Built")
# For each list of an instance or a scheduling problem: the class of its items, and their entries.
Lists = Mapping[str, tuple[Callable[..., object], Sequence[Entry]]]

_POOLS_NAMED = 8
# The settings that belong to the work, besides the lists. A site supplies any other.
_OF_THE_WORK = ("name", "periods", "period_labels")
# The fields that name locations or activities, in any spelling. Any other must spell them exactly.
_MENTIONS = {
    "activities": {"workspaces": "location", "place_costs": "location"},
    "resources": dict.fromkeys(("depots", "origin", "destination"), "location"),
    "flows": {"from": "activity", "to": "activity"},
    "zones": {"locations": "location"},
    "pins": {"location": "location"},
}


def from_entries(
    kind: type[Built], settings: Entry, lists: Lists, problems: Sequence[str] = ()
) -> Built:
    """A `kind`, or InputError with the reader's `problems` and all that validation finds."""
    parts = {title: _parts(part, entries) for title, (part, entries) in lists.items()}
    try:
        built = kind(**parts, **settings.fields)
    except InputError as error:
        raise InputError(*problems, *_placed(error.faults, settings, lists)) from None
    if problems:
        raise InputError(*problems)
    return built


def assemble(draft: Draft, options: ReadOptions) -> Instance:
    """The instance, or InputError with the draft's problems and all that validation finds."""
    if too_long := length_problems(draft):
        raise InputError(*too_long)
    _resolve_names(draft)
    for group in LABEL_GROUPS:
        _unify_labels(draft, group)
    number_periods(draft, options)
    for entry in draft.activities:
        needs = [Need(n.name, n.count, start=n.start, end=n.end) for n in entry.items("resources")]
        entry.fields["resources"] = needs
        for name in ("start", "end"):
            if name not in entry.fields:
                fault = Fault(f"{name} is missing", "give a date or a period number")
                draft.report(entry, name, fault)
                entry.fields[name] = UNREAD
    if draft.pools_fit_demand:
        _size_pools(draft, options)
    lists = {
        title: (PARTS[title], entries)
        for title, entries in draft.lists.items()
        if title not in draft.settings.fields  # A malformed list stays there, to be refused.
    }
    return from_entries(Instance, draft.settings, lists, draft.problems)


def join(
    site: Draft,
    activities: Iterable[DatedActivity],
    resources: Iterable[str],
    *,
    name: str,
    options: ReadOptions,
) -> Instance:
    """The instance in which dated activities, whose names are distinct, take place on a site.

    Each resource gets what the site's `resources` table says of it. Without a count there, it
    has as many units as are ever needed at once.
    """
    schedule = Draft(
        Entry({"name": name}),
        resources=[Entry({"name": each}, f"resource {each!r}") for each in resources],
        activities=list(map(_entry, activities)),
        pools_fit_demand=True,
    )
    return assemble(on_site(schedule, site, options), options)


def on_site(schedule: Draft, site: Draft, options: ReadOptions) -> Draft:
    """One draft from both. Where both state a field, the schedule wins; their lists add up."""
    own = (*_OF_THE_WORK, *PARTS)
    shared = {name: value for name, value in site.settings.fields.items() if name not in own}
    joined = replace(
        schedule,
        settings=schedule.settings.completed_by(replace(site.settings, fields=shared)),
        locations=site.locations,
        others=_both_lists(schedule, site, options),
        problems=[*schedule.problems, *site.problems],
    )
    names, details, unused = Names(names_of(schedule.resources)), dict[object, Entry](), []
    pinned = _pinned_resources(joined.pins, Names(names_of(schedule.resources + site.resources)))
    added = []
    for entry in site.resources:
        stated = entry.fields.get("name")
        if not isinstance(stated, str):
            if stated is None:
                joined.report(entry, "name", "name is missing; give the resource's name")
        elif (name := names.find(stated)) is None:
            # What is pinned stands on the site, whether or not this schedule needs it.
            if stated in pinned:
                added.append(entry)
            else:
                unused.append(stated)
        elif details.setdefault(name, entry) is not entry:
            joined.report(entry, "name", f"{name!r} is also in {details[name].place}; keep one")
    if unused:
        options.note(f"left out the site's {listed(unused)}: the schedule has no such resource")
    joined.resources = [
        entry.completed_by(details.get(entry.fields.get("name"), Entry()))
        for entry in schedule.resources
    ] + added
    return joined


def _both_lists(schedule: Draft, site: Draft, options: ReadOptions) -> dict[str, list[Entry]]:
    """A row that both have counts once, since both may have read the same file beside them."""
    lists = {title: list(entries) for title, entries in schedule.others.items()}
    for title, entries in site.others.items():
        known = {repr(entry.fields) for entry in lists.setdefault(title, [])}
        added = [entry for entry in entries if repr(entry.fields) not in known]
        if title != "flows":
            lists[title] += added
        elif added:
            options.note("left out the site's flows: they are between activities of its own")
    return lists


def _pinned_resources(pins: list[Entry], resources: Names) -> set[str]:
    units = (unit for pin in pins if isinstance(unit := pin.fields.get("unit"), str))
    return {_split_unit(unit, resources)[0] for unit in units}


def _split_unit(unit: str, resources: Names) -> tuple[str, str]:
    """Its resource's name as that spells it, and the rest: `welder #2` is `Welder` and `#2`."""
    pool, mark, number = unit.rpartition("#")
    readings = [(unit, ""), (pool, mark + number.strip())]
    found = [(name, rest) for at, rest in readings if (name := resources.find(at))]
    return next((each for each in found if each in readings), found[0] if found else readings[0])


def _entry(activity: DatedActivity) -> Entry:
    fields = {
        "name": activity.name,
        "start": activity.start,
        "end": activity.end,
        "resources": list(activity.resources),
        "workspaces": activity.workspaces,
    }
    return Entry(fields, activity.place or f"activity {activity.name!r}")


def _parts(part: Callable[..., object], entries: Sequence[Entry]) -> list[Any]:
    # The model reports None as missing.
    required = {name: None for name, field in declared(part).items() if field.default is REQUIRED}
    names = {field.key: name for name, field in declared(part).items()}
    stated = ({names.get(key, key): at for key, at in entry.fields.items()} for entry in entries)
    return [part(**required | fields) for fields in stated]


def _placed(faults: Iterable[Fault], settings: Entry, lists: Lists) -> Iterator[Fault]:
    """The faults at the places of their entries, less those of values that could not be read."""

    def entry_at(path: tuple[Any, ...]) -> Entry | None:
        return lists[path[0]][1][path[1]] if len(path) > 1 and path[0] in lists else None

    for fault in faults:
        item = entry_at(fault.path)
        entry, inner = (item, fault.path[2:]) if item else (settings, fault.path)
        field = str(inner[0]) if inner else ""
        if entry.fields.get(field) is UNREAD:
            continue
        first = entry_at(fault.other)
        cause = duplicate_name(first.place).cause if first else fault.cause
        # A mapping may have a column for each name.
        where = entry.field_places.get(".".join(map(str, inner))) or entry.where(field)
        place = ": ".join(filter(None, (where, "" if item else fault.place)))
        yield Fault(cause, fault.remedy, *fault.path, place=place, other=fault.other)


def _resolve_names(draft: Draft) -> None:
    """Spell each mention as the thing's own entry does. Unknown ones are reported and dropped."""
    known = {
        "location": Names(names_of(draft.locations)),
        "resource": Names(names_of(draft.resources)),
        "activity": Names(names_of(draft.activities if draft.others.get("flows") else [])),
    }

    def find(entry: Entry, field: str, noun: str, name: str) -> str | None:
        found = known[noun].find(name)
        if found is None:
            draft.report(entry, _column(entry, field, name), known[noun].unknown(name, noun))
        return found

    for title, entries in draft.lists.items():
        for field, noun in _MENTIONS.get(title, {}).items():
            for entry in (entry for entry in entries if entry.items(field)):
                _respell(draft, entry, field, partial(find, entry, field, noun))
    for entry in draft.activities:
        entry.fields["resources"] = [
            need if name == need.name else replace(need, name=name)
            for need in entry.items("resources")
            if (name := find(entry, "resources", "resource", need.name))
        ]
    for entry in draft.pins:
        if isinstance(unit := entry.fields.get("unit"), str):
            entry.fields["unit"] = "".join(_split_unit(unit, known["resource"]))


def _unify_labels(draft: Draft, group: Sequence[str]) -> None:
    """Give each typed label one spelling, or `Hot work` would escape a rule for `hot work`."""
    stated = [
        (entry, field)
        for entries in draft.lists.values()
        for entry in entries
        for field in group
        if entry.items(field)
    ]
    labels = [label for entry, field in stated for label in labels_in(entry.fields[field])]
    exact = [label for label in labels if not isinstance(label, Typed)]
    known, first = Names(exact), {folded(at): str(at) for at in reversed(exact + labels)}

    def spelling(label: str) -> str:
        return known.find(label) or first[folded(label)] if isinstance(label, Typed) else label

    for entry, field in stated:
        if any(isinstance(label, Typed) for label in labels_in(entry.fields[field])):
            _respell(draft, entry, field, spelling)


def _respell(draft: Draft, entry: Entry, field: str, find: Callable[[str], str | None]) -> None:
    """Replace a field's name, names or keys. `find` has reported those for which it gives None."""
    value = entry.fields[field]
    names = list(map(find, labels_in(value)))
    if len(names) < (len(value) if isinstance(value, list | tuple | Mapping) else 1):
        return  # Some are no text, which validation tells.
    if isinstance(value, Mapping):
        found: Any = {}
        for name, (old, amount) in zip(names, value.items(), strict=True):
            column = _column(entry, field, old)
            if name in found:
                draft.report(entry, column, f"{field} has {name!r} twice; keep one")
            elif name:
                found[name] = amount
                entry.field_places = {**entry.field_places, f"{field}.{name}": entry.where(column)}
    else:
        found = names[0] if isinstance(value, str) else [name for name in names if name]
    entry.fields[field] = found or UNREAD


def _column(entry: Entry, field: str, name: str) -> str:
    """The column that has one name of a field."""
    return f"{field}.{name}" if f"{field}.{name}" in entry.field_places else field


def _size_pools(draft: Draft, options: ReadOptions) -> None:
    uses = defaultdict(list)
    for entry in draft.activities:
        for need in entry.items("resources"):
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
