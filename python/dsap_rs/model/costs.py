"""What a plan costs: the moves and rent of its units, the places of its activities, and the flows.

Each kind of cost is one function here. Sums are exact for decimal inputs.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from operator import attrgetter

from dsap_rs.model.instance import Instance, require_instance
from dsap_rs.model.parts import Resource
from dsap_rs.model.plan import Plan, Stay, require_plan
from dsap_rs.model.values import Exact, exact, exact_arithmetic, plain, totals

# As in a `Plan`: the workspace of each activity, and the stays of each unit.
_Places = Mapping[str, str]
_Stays = Mapping[str, Sequence[Stay]]


@dataclass(frozen=True, slots=True)
class Move:
    """One unit's journey from `source` to `target`, where it stands from `period` on."""

    period: int
    unit: str
    resource: str
    source: str
    target: str
    distance: float
    cost: float


def plan_cost(instance: Instance, activities: _Places, resources: _Stays) -> float:
    """The whole cost, an int when it is whole. What is not placed costs nothing.

    The move to a `destination` is charged once a unit's stays reach the end of its time on site.
    """
    with exact_arithmetic():
        return plain(sum(_exact_costs(instance, activities, resources).values()))


def costs_by_kind(instance: Instance, activities: _Places, resources: _Stays) -> dict[str, float]:
    """The parts of `plan_cost`, under the keys "moves", "rent", "places" and "flows"."""
    with exact_arithmetic():
        costs = _exact_costs(instance, activities, resources)
    return {kind: plain(cost) for kind, cost in costs.items()}


def moves(instance: Instance, plan: Plan) -> list[Move]:
    """Every move of a plan, by period and then in the order of the instance's resources."""
    require_instance(instance)
    require_plan(plan)
    with exact_arithmetic():
        found = [
            Move(*journey, plain(distance), plain(cost))
            for journey, distance, cost in _priced_moves(instance, plan.resources)
        ]
    return sorted(found, key=attrgetter("period"))


def cost_breakdown(instance: Instance, plan: Plan) -> tuple[dict[str, float], dict[int, float]]:
    """The cost of a plan's moves by resource, and by the period of arrival where there are any."""
    by_resource: dict[str, Exact] = {resource.name: 0 for resource in instance.resources}
    by_period: defaultdict[int, Exact] = defaultdict(int)
    with exact_arithmetic():
        for (period, _, resource, _, _), _, cost in _priced_moves(instance, plan.resources):
            by_resource[resource] += cost
            by_period[period] += cost
    return (
        {resource: plain(cost) for resource, cost in by_resource.items()},
        {period: plain(by_period[period]) for period in sorted(by_period)},
    )


def journeys(
    instance: Instance, resource: Resource, stays: Sequence[Stay]
) -> Iterator[tuple[int, str, str]]:
    """The period of arrival, the source and the target of each move of one unit."""
    path = _path(instance, resource, stays)
    periods = [stay.start for stay in stays]
    if path[-1] is not None:
        periods.append(instance.presence(resource)[1] + 1)
    for period, (source, target) in zip(periods, pairwise(path), strict=False):
        if source is not None and target is not None and source != target:
            yield period, source, target


def _path(instance: Instance, resource: Resource, stays: Sequence[Stay]) -> list[str | None]:
    """A unit's origin, places and destination; None for an end that it lacks or has not reached."""
    leaves = resource.destination and stays and stays[-1].end >= instance.presence(resource)[1]
    return [
        resource.origin,
        *map(attrgetter("location"), stays),
        resource.destination if leaves else None,
    ]


def _exact_costs(instance: Instance, activities: _Places, resources: _Stays) -> dict[str, Exact]:
    return {
        "moves": sum(_move_costs(instance, resources)),
        "rent": sum(_rents(instance, activities, resources)),
        "places": sum(_place_costs(instance, activities)),
        "flows": sum(_flow_costs(instance, activities)),
    }


def _priced_moves(
    instance: Instance, resources: _Stays
) -> Iterator[tuple[tuple[int, str, str, str, str], Exact, Exact]]:
    """The fields of each `Move`. Its cost is cost_per_distance x distance + cost_per_move."""
    distance = _exact_distances(instance)
    for resource in instance.resources:
        per_distance, per_move = exact(resource.cost_per_distance), exact(resource.cost_per_move)
        for unit in resource.units:
            for period, source, target in journeys(instance, resource, resources.get(unit, ())):
                length = distance(source, target)
                journey = period, unit, resource.name, source, target
                yield journey, length, per_distance * length + per_move


def _move_costs(instance: Instance, resources: _Stays) -> Iterator[Exact]:
    """What `_priced_moves` add up to. A large plan repeats its moves, so each is priced once."""
    steps: defaultdict[tuple[float, float], Counter[tuple[str | None, str | None]]] = defaultdict(
        Counter
    )
    for resource in instance.resources:
        alike = steps[resource.cost_per_distance, resource.cost_per_move]
        for unit in resource.units:
            alike.update(pairwise(_path(instance, resource, resources.get(unit, ()))))
    for tariff, alike in steps.items():
        per_distance, per_move = map(exact, tariff)
        for (source, target), times in alike.items():
            if source is not None and target is not None and source != target:
                yield times * (per_distance * exact(instance.distance(source, target)) + per_move)


def _rents(instance: Instance, activities: _Places, resources: _Stays) -> Iterator[Exact]:
    """An idle unit pays its place's rent x its size, in each period."""
    rents = {at.name: exact(at.rent) for at in instance.locations if at.rent}
    if not rents:
        return
    idle = defaultdict(list)
    for resource in instance.resources:
        for unit in resource.units:
            for stay in resources.get(unit, ()):
                if stay.activity is None and stay.location in rents:
                    idle[resource.name, stay.location].append((stay.start, stay.end, 1))
    if not any(stay.activity for stays in resources.values() for stay in stays):
        # Stays of version 1 do not say which are in use, but the needs say how many are.
        for activity in instance.activities:
            for need in activity.resources:
                if (key := (need.name, activities.get(activity.name, ""))) in idle:
                    idle[key].append((*activity.span_of(need), -need.count))
    sizes = {resource.name: exact(resource.size) for resource in instance.resources}
    for (name, place), ranges in idle.items():
        periods = sum((end - start + 1) * n for start, end, n in totals(ranges) if n > 0)
        yield rents[place] * sizes[name] * periods


def _place_costs(instance: Instance, activities: _Places) -> Iterator[Exact]:
    """An activity pays its place_costs for the place that it gets, once."""
    for activity in instance.activities:
        if activity.place_costs and activity.name in activities:
            yield exact(activity.place_costs.get(activities[activity.name], 0))


def _flow_costs(instance: Instance, activities: _Places) -> Iterator[Exact]:
    """A flow costs amount x the distance from its source's place to its target's."""
    distance = _exact_distances(instance)
    for flow in instance.flows:
        if flow.source in activities and flow.target in activities:
            yield exact(flow.amount) * distance(activities[flow.source], activities[flow.target])


def _exact_distances(instance: Instance) -> Callable[[str, str], Exact]:
    return cache(lambda source, target: exact(instance.distance(source, target)))
