"""Single changes that end the trouble. Each is tried on the whole horizon before it is named."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dsap_rs.model import Instance, Location
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.feasibility import wording
from dsap_rs.solve.feasibility.explanation import closed_workspaces, usable_depots
from dsap_rs.solve.feasibility.packing import Kind, Packing, packing_of, units_in
from dsap_rs.solve.feasibility.sweep import Conflict, sweep

# A change in words, and the instance after it.
_Change = tuple[str, Instance]


def remedies(compiled: Compiled, kind: Kind, packing: Packing, conflict: Conflict) -> Iterator[str]:
    """Changes after which everything has a place of this kind."""

    def fits(changed: Compiled) -> bool:
        return not isinstance(sweep(packing_of(changed, kind)), Conflict)

    if compiled.past.until and fits(Compiled(compiled.instance)):
        yield "freeze nothing"
    if kind == "workspace":
        changes = _workspace_changes(compiled, conflict)
    else:
        changes = _depot_changes(compiled, packing, conflict)
    yield from (words for words, changed in changes if fits(Compiled(changed, compiled.past)))
    if kind == "depot":
        for depot in usable_depots(packing, conflict):
            if (capacity := _least_capacity(compiled, depot)) is not None:
                yield f"raise the capacity of {compiled.depots[depot].name!r} to {capacity}"


def _workspace_changes(compiled: Compiled, conflict: Conflict) -> Iterator[_Change]:
    instance = compiled.instance
    for workspace, closures in closed_workspaces(compiled, conflict).items():
        yield _reopened(instance, workspace, sorted(closures))
    for activity in (compiled.activities[group] for group in conflict.groups):
        if activity.workspaces is not None and activity.name not in compiled.past.workspaces:
            freed = replace(activity, workspaces=None)
            activities = tuple(freed if a is activity else a for a in instance.activities)
            words = f"let {activity.name!r} use any workspace"
            yield words, replace(instance, activities=activities)


def _depot_changes(compiled: Compiled, packing: Packing, conflict: Conflict) -> Iterator[_Change]:
    instance = compiled.instance
    if not instance.idle_moves:
        yield (
            "set idle_moves, so that resources may change depot",
            replace(instance, idle_moves=True),
        )
    periods = wording.real_range(compiled, conflict.start, conflict.stop)
    for depot in (compiled.depots[number] for number in usable_depots(packing, conflict)):
        if closures := wording.closures(depot, *periods):
            yield _reopened(instance, depot, closures)
    for resource in (instance.resources[group] for group in conflict.groups):
        if resource.depots is not None:
            freed = replace(resource, depots=None)
            resources = tuple(freed if r is resource else r for r in instance.resources)
            yield f"let {resource.name!r} use any depot", replace(instance, resources=resources)


def _reopened(instance: Instance, location: Location, closures: list[wording.Range]) -> _Change:
    periods = " and ".join(wording.when(instance, *closure) for closure in closures)
    closed = tuple(closure for closure in location.closed if closure not in closures)
    changed = _with_location(instance, replace(location, closed=closed))
    return f"lift the closure of {location.name!r} in {periods}", changed


def _with_location(instance: Instance, changed: Location) -> Instance:
    locations = tuple(changed if at.name == changed.name else at for at in instance.locations)
    return replace(instance, locations=locations)


def _least_capacity(compiled: Compiled, depot: int) -> float | None:
    """The least with which everything fits, found by bisection. None if no capacity would do."""
    if compiled.depots[depot].capacity is None:
        return None
    unlimited = _with_location(compiled.instance, replace(compiled.depots[depot], capacity=None))
    roomy = packing_of(Compiled(unlimited, compiled.past), "depot")
    resources, sizes = compiled.instance.resources, roomy.sizes.tolist()
    too_little, enough = int(compiled.sizes.capacities[depot]), int(roomy.capacity[depot].max()) + 1
    trial, least = enough - 1, None
    while too_little < trial:
        capacity = roomy.capacity.copy()
        capacity[depot] = np.minimum(capacity[depot], trial)
        stocks = sweep(replace(roomy, capacity=capacity))
        if isinstance(stocks, Conflict):
            too_little = trial
        else:
            contents = [units_in(stock, depot).items() for stock in stocks]
            enough = max(sum(sizes[group] * n for group, n in units) for units in contents)
            least = max(wording.total((resources[g].size, n) for g, n in at) for at in contents)
        trial = (too_little + enough) // 2
    return least
