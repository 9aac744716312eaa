"""The exact model of a packing in which units stay put: how many of a group are in each place.

Counting units, instead of following each one, leaves a pool no symmetry to search through.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from dsap_rs.milp.integer_system import IntegerSystem, UndecidedError
from dsap_rs.solve.feasibility.packing import Packing, Stock, Traffic

# Coefficients; a model of this size takes some seconds and some hundred MB to build.
_LARGEST_MODEL = 2_000_000


@dataclass
class _Spell:
    """Periods in which none of a group's legs start or stop, with a variable for each place."""

    group: int
    start: int
    stop: int
    counts: dict[int, int]


def exact_stocks(packing: Packing) -> list[Stock] | None:
    """The stock in each period, or None if it is proved that there is no way.

    Raises:
        UndecidedError: If the model is too large or its solver fails.
    """
    system = IntegerSystem()
    spells = _spells(packing, system)
    _limit_loads(packing, system, spells)
    values = system.solve()
    if values is None:
        return None
    stocks: list[dict[int, tuple[int, ...]]] = [{} for _ in range(packing.periods)]
    for spell in spells:
        units = tuple(place for place, count in spell.counts.items() for _ in range(values[count]))
        for stock in stocks[spell.start : spell.stop]:
            stock[spell.group] = units
    return list(stocks)


def _spells(packing: Packing, system: IntegerSystem) -> list[_Spell]:
    """Each spell's counts, which rise from the spell before only by the legs that start."""
    spell_groups = np.unique(packing.legs[:, :2], axis=0)[:, 0]
    _refuse_above_limit(int(packing.allowed.sum(axis=1)[spell_groups].sum()))
    traffic = Traffic(packing)
    units = Counter({group: len(legs) for group, legs in traffic.standing.items()})
    latest: dict[int, _Spell] = {}
    spells = []
    for period in range(packing.periods):
        changes = {group: (len(new), len(gone)) for group, new, gone in traffic.changes(period)}
        if period == 0:
            changes = dict.fromkeys(units, (0, 0)) | changes
        for group, (started, stopped) in changes.items():
            units[group] += started - stopped
            if before := latest.pop(group, None):
                before.stop = period
            if not units[group]:
                continue
            places = np.flatnonzero(packing.allowed[group]).tolist()
            counts = {place: system.variable(units[group]) for place in places}
            system.exactly(dict.fromkeys(counts.values(), 1), units[group])
            if started < units[group]:
                pinned = Counter(() if before else traffic.standing[group].values())
                rises = {place: system.variable(started) for place in places}
                system.at_most(dict.fromkeys(rises.values(), 1), started)
                for place, rise in rises.items():
                    earlier = {before.counts[place]: -1} if before else {}
                    system.at_most({counts[place]: 1, rise: -1, **earlier}, pinned[place])
            latest[group] = _Spell(group, period, packing.periods, counts)
            spells.append(latest[group])
    return spells


def _limit_loads(packing: Packing, system: IntegerSystem, spells: list[_Spell]) -> None:
    # A place can become overfull only when a spell starts or its capacity falls.
    falls = np.flatnonzero((np.diff(packing.capacity) < 0).any(axis=0)) + 1
    periods = sorted({spell.start for spell in spells}.union(falls.tolist()))
    spans = [range(bisect_left(periods, s.start), bisect_left(periods, s.stop)) for s in spells]
    _refuse_above_limit(sum(len(s.counts) * len(at) for s, at in zip(spells, spans, strict=True)))
    loads: defaultdict[tuple[int, int], dict[int, int]] = defaultdict(dict)
    for spell, span in zip(spells, spans, strict=True):
        size = int(packing.sizes[spell.group])
        for index in span:
            for place, count in spell.counts.items():
                loads[place, periods[index]][count] = size
    for (place, period), sizes in loads.items():
        system.knapsack(sizes, int(packing.capacity[place, period]))


def _refuse_above_limit(coefficients: int) -> None:
    if coefficients > _LARGEST_MODEL:
        raise UndecidedError("the crowded part is too large for the exact model")
