"""What an instance states to no effect. A misspelt safety rule must not pass in silence."""

import warnings
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

from dsap_rs.errors import InputWarning
from dsap_rs.model.instance import Instance
from dsap_rs.model.parts import Activity, Location, Resource, Zone
from dsap_rs.model.wording import Speller, listed

# Of each sort. The names after these share one note.
_MOST_NOTES = 20
# It is kept in the instance, so that it goes along to other processes.
_TOLD = "_notes_were_told"


def notes(instance: Instance) -> list[str]:
    """A line for each tag, load, limit, zone, rent and drawing that nothing uses."""
    things: list[Activity | Resource] = [*instance.activities, *instance.resources]
    owners: list[Location | Zone] = [*instance.locations, *instance.zones]
    tags = _holders((thing.name, thing.tags) for thing in things if thing.tags)
    loads = _holders((thing.name, thing.loads) for thing in things if thing.loads)
    limits = _holders((owner.name, owner.limits) for owner in owners)
    kept_apart: dict[str, list[str]] = {t: [] for s in instance.separations for t in s.between}
    shown: dict[str, list[str]] = {d.level: [] for d in instance.drawing if d.level is not None}
    levels = {at.level for at in instance.locations if at.level is not None}
    return [
        *_unmatched("no separation names the tag", tags, kept_apart, "add one, or remove the tag"),
        *_unmatched("nothing has the separations' tag", kept_apart, tags, "tag what it is for"),
        *_unmatched("nothing limits the load", loads, limits, "add a limit, or remove the load"),
        *_unmatched("nothing has a load for the limit", limits, loads, "give the loads"),
        *_unmatched("no location is on the drawing's level", shown, sorted(levels), "give levels"),
        *_of_zones(instance),
        *_of_rents(instance),
    ]


def untold_notes(instance: Instance) -> list[str]:
    """The `notes` the first time that they are asked for, and none after that."""
    if vars(instance).get(_TOLD):
        return []
    vars(instance)[_TOLD] = True
    return notes(instance)


def warn_of_notes(instance: Instance, stacklevel: int = 2) -> None:
    """Give the `untold_notes` as one `InputWarning`. `stacklevel` counts from the caller."""
    if lines := untold_notes(instance):
        warnings.warn("\n".join(lines), InputWarning, stacklevel=stacklevel + 1)


def _holders(words_by_holder: Iterable[tuple[str, Iterable[str]]]) -> dict[str, list[str]]:
    holders = defaultdict(list)
    for name, words in words_by_holder:
        for word in dict.fromkeys(words):
            holders[word].append(name)
    return holders


def _unmatched(
    phrase: str, holders: Mapping[str, list[str]], known: Collection[str], otherwise: str
) -> Iterator[str]:
    speller, unknown = Speller(known), [word for word in holders if word not in known]
    for word in unknown[:_MOST_NOTES]:
        whose = f" of {listed(holders[word])}" if holders[word] else ""
        yield f"{phrase} {word!r}{whose}, so it has no effect; {speller.advice(word, otherwise)}"
    if rest := unknown[_MOST_NOTES:]:
        yield f"the same goes for {listed(rest)}"


def _of_zones(instance: Instance) -> Iterator[str]:
    hosts = {at.name for at in instance.locations if at.hosts_work}
    gates = {at.name for at in instance.locations if at.kind == "gate"}
    for zone in instance.zones:
        title, limits_room = f"the zone {zone.name!r}", zone.capacity is not None or zone.limits
        if not limits_room and zone.max_activities is None and zone.max_moves is None:
            yield f"{title} limits nothing; give it capacity, limits, max_activities or max_moves"
        elif zone.max_moves is None and zone.per != 1:
            yield f"{title} has no max_moves, so its per has no effect; give max_moves"
        if limits_room and gates.issuperset(zone.locations):
            yield f"{title} has only gates, so it holds nothing to limit; check its locations"
        if zone.max_activities is not None and hosts.isdisjoint(zone.locations):
            yield f"{title} has no workspace for its max_activities to limit; check its locations"


def _of_rents(instance: Instance) -> Iterator[str]:
    never_idle = [at.name for at in instance.locations if at.rent and not at.stores_idle]
    if never_idle and not instance.wait_in_place:
        yield (
            f"nothing can be idle in {listed(never_idle)}, so the rent there is never paid; make "
            "the kind 'both', or charge the work with place_costs"
        )
