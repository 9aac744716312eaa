"""Builds the model's objects from drafts, and tells each fault by its place in the user's file."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from dsap_rs.errors import Fault, InputError
from dsap_rs.formats.dated import DatedActivity, number_periods
from dsap_rs.formats.draft import UNREAD, Draft, Entry, Names, names_of
from dsap_rs.formats.options import ReadOptions
from dsap_rs.limits import length_problems
from dsap_rs.model import Activity, Instance, Location, Need, Resource
from dsap_rs.model.fields import REQUIRED, declared
from dsap_rs.model.values import totals
from dsap_rs.model.wording import duplicate_name, listed

Built = TypeVar("Built")
# For each list of an instance or a scheduling problem: the class of its items, and their entries.
Lists = Mapping[str, tuple[Callable[..., object], Sequence[Entry]]]

_POOLS_NAMED = 8
# The settings that belong to the work, besides the lists. A site supplies any other.
_OF_THE_WORK = ("name", "periods", "period_labels")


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
    lists: Lists = {
        "locations": (Location, draft.locations),
        "resources": (Resource, draft.resources),
        "activities": (Activity, draft.activities),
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
    """One draft from both. Where both state a field, the schedule wins."""
    own = [*_OF_THE_WORK, *(name for name, field in declared(Instance).items() if field.rule.part)]
    shared = {name: value for name, value in site.settings.fields.items() if name not in own}
    joined = replace(
        schedule,
        settings=schedule.settings.completed_by(replace(site.settings, fields=shared)),
        locations=site.locations,
        problems=[*schedule.problems, *site.problems],
    )
    names, details, unused = Names(names_of(schedule.resources)), dict[object, Entry](), []
    for entry in site.resources:
        stated = entry.fields.get("name")
        if not isinstance(stated, str):
            if stated is None:
                joined.report(entry, "name", "name is missing; give the resource's name")
        elif (name := names.find(stated)) is None:
            unused.append(stated)
        elif details.setdefault(name, entry) is not entry:
            joined.report(entry, "name", f"{name!r} is also in {details[name].place}; keep one")
    if unused:
        options.note(f"left out the site's {listed(unused)}: the schedule has no such resource")
    joined.resources = [
        entry.completed_by(details.get(entry.fields.get("name"), Entry()))
        for entry in schedule.resources
    ]
    return joined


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
    return [part(**required | entry.fields) for entry in entries]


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
        place = ": ".join(filter(None, (entry.where(field), "" if item else fault.place)))
        yield Fault(cause, fault.remedy, *fault.path, place=place, other=fault.other)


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
            if names := entry.items(field):
                found = [find(entry, field, name) for name in names]
                entry.fields[field] = [name for name in found if name] or None
    for entry in draft.resources:
        if isinstance(origin := entry.fields.get("origin"), str):
            entry.fields["origin"] = find(entry, "origin", origin)
    for entry in draft.activities:
        entry.fields["resources"] = [
            need if name == need.name else replace(need, name=name)
            for need in entry.items("resources")
            if (name := find(entry, "resources", need.name, "resource"))
        ]
        if costs := entry.fields.get("place_costs"):
            spelt = {find(entry, "place_costs", name): cost for name, cost in costs.items()}
            if None not in spelt and len(spelt) < len(costs):
                draft.report(entry, "place_costs", "place_costs has a location twice; keep one")
            entry.fields["place_costs"] = {name: cost for name, cost in spelt.items() if name}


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
