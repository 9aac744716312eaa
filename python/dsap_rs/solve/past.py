"""The frozen part of an earlier plan."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from dsap_rs.errors import InfeasibleError
from dsap_rs.model import Activity, Instance, Need, Plan, Resource, Stay, rule_breaches


@dataclass(frozen=True, eq=False)
class Past:
    """What has happened up to and including period `until`. By default, nothing.

    Attributes:
        workspaces: Of the activities that have started.
        stays: Each unit's, up to `until`.
        next_places: Where the earlier plan had each unit in the period after.
    """

    until: int = 0
    workspaces: Mapping[str, str] = field(default_factory=dict)
    stays: Mapping[str, Sequence[Stay]] = field(default_factory=dict)
    next_places: Mapping[str, str] = field(default_factory=dict)

    def last_place(self, unit: str) -> str | None:
        """Where a unit stands at the end, if it has come on site."""
        stays = self.stays.get(unit)
        return stays[-1].location if stays else None

    def units_at(self, resource: Resource, activity: Activity) -> list[str]:
        """The units that a running activity has, first those that were meant to stay there."""
        workspace = self.workspaces[activity.name]
        units = [unit for unit in resource.units if self.last_place(unit) == workspace]
        return sorted(units, key=lambda unit: self.next_places.get(unit) != workspace)


def freeze(instance: Instance, plan: Plan, until: int) -> Past:
    """Take `plan` up to period `until` as the past of `instance`.

    Raises:
        InfeasibleError: If the instance no longer allows what the plan did by then.
    """
    so_far = _shortened(instance, until)
    started = [activity.name for activity in so_far.activities]
    units = [unit for resource in so_far.resources for unit in resource.units]
    workspaces = {name: plan.activities[name] for name in started if name in plan.activities}
    stays = {unit: clip(plan.resources.get(unit, ()), 1, until) for unit in units}
    if breaches := rule_breaches(so_far, Plan(workspaces, stays, 0)):
        raise InfeasibleError(
            f"the earlier plan cannot be kept up to period {until}; freeze fewer periods, or "
            "make the instance agree with what has happened:",
            *breaches,
        )
    next_places = {
        unit: stay.location
        for unit in units
        for stay in clip(plan.resources.get(unit, ()), until + 1, until + 1)
    }
    return Past(until, workspaces, stays, next_places)


def clip(stays: Iterable[Stay], first: int, last: int) -> list[Stay]:
    """The parts of `stays` in periods `first` to `last`."""
    return [
        stay
        if first <= stay.start and stay.end <= last
        else Stay(stay.location, max(stay.start, first), min(stay.end, last))
        for stay in stays
        if stay.start <= stay.end and first <= stay.end and stay.start <= last and first <= last
    ]


def _shortened(instance: Instance, last: int) -> Instance:
    """The instance with its horizon ending at `last`."""

    def needs(activity: Activity) -> Iterable[Need]:
        for need in activity.resources:
            start, end = activity.span_of(need)
            if start <= last:
                yield Need(need.name, need.count, start=start, end=min(end, last))

    return replace(
        instance,
        periods=last,
        period_labels=None,
        locations=tuple(
            replace(at, closed=tuple((a, min(b, last)) for a, b in at.closed if a <= last))
            for at in instance.locations
        ),
        resources=tuple(
            replace(resource, on_site=(first, min(final, last)))
            for resource in instance.resources
            for first, final in [instance.presence(resource)]
            if first <= last
        ),
        activities=tuple(
            Activity(a.name, a.start, min(a.end, last), needs(a), workspaces=a.workspaces)
            for a in instance.activities
            if a.start <= last
        ),
    )
