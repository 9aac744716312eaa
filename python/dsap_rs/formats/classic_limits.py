"""Which rules of an instance a classic folder has no way to state."""

from collections.abc import Iterator
from typing import Any

from dsap_rs.model import Activity, Instance, Resource
from dsap_rs.model.fields import newer_rules
from dsap_rs.model.wording import listed


def depot_capacity(instance: Instance) -> int:
    """The one capacity of an instance without losses. Room for everything stands for no limit."""
    capacity = next(at.capacity for at in instance.locations if at.kind == "depot")
    return len(instance.resources) if capacity is None else int(capacity)


def losses(instance: Instance) -> Iterator[str]:
    """A phrase for each kind of rule that writing would drop."""
    locations = instance.locations
    capacities = [at.capacity for at in locations if at.kind == "depot"]
    if 2 * len(capacities) != len(locations):
        workspaces = len(locations) - len(capacities)
        yield f"unequal numbers of workspaces ({workspaces}) and depots ({len(capacities)})"
    if len(set(capacities)) > 1:
        yield "depots of different capacities"
    if any(capacity % 1 for capacity in capacities if capacity):
        yield "a fractional capacity"
    if any(instance.distance(a.name, b.name) % 1 for a in locations for b in locations):
        yield "fractional distances"
    if instance.idle_moves:
        yield "idle_moves"
    yield from added_rules(instance, pictorial=True)
    if names := [a.name for a in instance.activities if _has_part_time_need(a)]:
        yield f"the part-time needs of {listed(names)}"


def added_rules(instance: Instance, pictorial: bool = False) -> Iterator[str]:
    """A phrase for each kind of rule that the papers' integer program cannot state either.

    With `pictorial`, also for the fields that say how the site is drawn.
    """
    locations, activities = instance.locations, instance.activities
    owners = {
        "the closed periods": [at.name for at in locations if at.closed],
        "the count, size, costs, origin, on_site or depots": [
            resource.name for resource in instance.resources if resource != Resource(resource.name)
        ],
        "the choice of workspaces": [a.name for a in activities if a.workspaces is not None],
    }
    for rule, names in owners.items():
        if names:
            yield f"{rule} of {listed(names)}"
    yield from map(_phrase, newer_rules(Instance, [instance], pictorial).items())


def _phrase(use: tuple[str, list[Any]]) -> str:
    rule, users = use
    if isinstance(users[0], Instance):
        return rule
    what = f"the kind {rule!r}" if rule in ("both", "gate") else f"the {rule}"
    return f"{what} of {listed([user.name for user in users])}"


def _has_part_time_need(activity: Activity) -> bool:
    whole_span = (activity.start, activity.end)
    return any(activity.span_of(need) != whole_span for need in activity.resources)
