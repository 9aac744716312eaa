"""An earlier plan: its frozen part, and its units under their present names."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from dsap_rs.errors import InfeasibleError
from dsap_rs.model import Activity, Instance, Need, Plan, Resource, Stay, explicit_stays, violations


@dataclass(frozen=True, eq=False)
class Past:
    """What has happened up to and including period `until`. By default, nothing.

    Attributes:
        workspaces: Of the activities that have started.
        stays: Each unit's up to `until`, with their activities as in version 2.
        next_stays: Each unit's in the period after, as the earlier plan had it.
    """

    until: int = 0
    workspaces: Mapping[str, str] = field(default_factory=dict)
    stays: Mapping[str, Sequence[Stay]] = field(default_factory=dict)
    next_stays: Mapping[str, Stay] = field(default_factory=dict)

    def last_place(self, unit: str) -> str | None:
        """Where a unit stands at the end, if it has come on site."""
        stays = self.stays.get(unit)
        return stays[-1].location if stays else None

    def units_at(self, resource: Resource, activity: Activity) -> list[str]:
        """The units that a running activity has, first those that were meant to stay there."""
        name, workspace = activity.name, self.workspaces[activity.name]

        def leaves(unit: str) -> bool:
            stay = self.next_stays.get(unit)
            return stay is None or stay.location != workspace or stay.activity not in (None, name)

        there = (
            u for u in resource.units if u in self.stays and self.stays[u][-1].activity == name
        )
        return sorted(there, key=leaves)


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
    frozen = Plan(workspaces, stays, 0, version=plan.version)
    if broken := violations(so_far, frozen):
        raise InfeasibleError(
            f"the earlier plan cannot be kept up to period {until}; freeze fewer periods, or "
            "make the instance agree with what has happened:",
            *map(str, broken),
        )
    next_stays = {
        unit: stay
        for unit in units
        for stay in clip(plan.resources.get(unit, ()), until + 1, until + 1)
    }
    return Past(until, workspaces, explicit_stays(so_far, frozen), next_stays)


def with_current_unit_names(instance: Instance, plan: Plan) -> Plan:
    """`plan` with `Welder` as `Welder#1` where that has become a pool, and the other way round."""
    current = {unit for resource in instance.resources for unit in resource.units}
    renamed = {}
    for resource in instance.resources:
        unit = resource.units[0]
        former = f"{resource.name}#1" if resource.count == 1 else resource.name
        if unit not in plan.resources and former in plan.resources and former not in current:
            renamed[former] = unit
    if not renamed:
        return plan
    return replace(plan, resources={renamed.get(u, u): s for u, s in plan.resources.items()})


def clip(stays: Iterable[Stay], first: int, last: int) -> list[Stay]:
    """The parts of `stays` in periods `first` to `last`."""
    return [
        stay
        if first <= stay.start and stay.end <= last
        else replace(stay, start=max(stay.start, first), end=min(stay.end, last))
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
        flows=(),
        pins=tuple(replace(p, end=min(p.end, last)) for p in instance.pins if p.start <= last),
        locations=tuple(
            replace(at, closed=tuple((a, min(b, last)) for a, b in at.closed if a <= last))
            for at in instance.locations
        ),
        resources=tuple(
            replace(
                resource,
                on_site=(first, min(final, last)),
                destination=resource.destination if final <= last else None,
            )
            for resource in instance.resources
            for first, final in [instance.presence(resource)]
            if first <= min(final, last)
        ),
        activities=tuple(
            replace(a, end=min(a.end, last), resources=tuple(needs(a)))
            for a in instance.activities
            if a.start <= last
        ),
    )
