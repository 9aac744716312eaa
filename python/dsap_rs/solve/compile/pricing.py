"""A layout's true cost, without the work of making its plan."""

import numpy as np

from dsap_rs._native import Layout
from dsap_rs.model.exact import exact, exact_arithmetic, plain
from dsap_rs.solve.compile.arrays import Integers, table
from dsap_rs.solve.compile.compiled import Compiled


def true_cost(compiled: Compiled, layout: Layout) -> float:
    """The cost of a whole layout in the user's units, with that of the past and no rounding."""
    instance, names = compiled.instance, list(compiled.places)
    resources, sources, targets = _moves(compiled, layout)
    ways, way_of_move = np.unique(sources * len(names) + targets, return_inverse=True)
    lengths = [
        exact(instance.distance(names[way // len(names)], names[way % len(names)]))
        for way in ways.tolist()
    ]
    firsts = np.searchsorted(resources, range(1, len(instance.resources)))
    with exact_arithmetic():
        total = exact(compiled.past_cost)
        for resource, own in zip(instance.resources, np.split(way_of_move, firsts), strict=False):
            total += exact(resource.cost_per_distance) * sum(lengths[way] for way in own.tolist())
            total += exact(resource.cost_per_move) * len(own)
        return plain(total)


def _moves(compiled: Compiled, layout: Layout) -> tuple[Integers, Integers, Integers]:
    """The resource, source and target of each change of place, by resource."""
    rows, anywhere = compiled.legs.rows, len(compiled.places)
    anchors = np.array([*layout.workspaces, *range(anywhere + 1)], dtype=np.int64)
    stays, every_leg = table(layout.stays, 4), np.arange(len(rows))
    legs = np.concatenate([every_leg, stays[:, 0], every_leg])
    places = np.concatenate([anchors[rows[:, 1]], stays[:, 1], anchors[rows[layout.ends, 2]]])
    order = np.argsort(legs, kind="stable")
    legs, places = legs[order], places[order]
    sources, targets = places[:-1], places[1:]
    moving = (
        (legs[:-1] == legs[1:]) & (sources != targets) & (np.maximum(sources, targets) < anywhere)
    )
    return rows[legs[1:][moving], 0], sources[moving], targets[moving]
