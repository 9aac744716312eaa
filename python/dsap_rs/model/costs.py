"""What a plan costs: the moves of its units, the places of its activities, and the flows.

Each kind of cost is one function here. Sums are exact for decimal inputs.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from operator import attrgetter

from dsap_rs.model.instance import Instance, require_instance
from dsap_rs.model.plan import Plan, Stay, require_plan
from dsap_rs.model.values import Exact, exact, exact_arithmetic, plain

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
    """The whole cost, an int when it is whole. What is not placed costs nothing."""
    with exact_arithmetic():
        return plain(sum(_exact_costs(instance, activities, resources).values()))


def costs_by_kind(instance: Instance, activities: _Places, resources: _Stays) -> dict[str, float]:
    """The parts of `plan_cost`, under the keys "moves", "places" and "flows"."""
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


def _exact_costs(instance: Instance, activities: _Places, resources: _Stays) -> dict[str, Exact]:
    return {
        "moves": sum(cost for _, _, cost in _priced_moves(instance, resources)),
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
            here = resource.origin
            for stay in resources.get(unit, ()):
                if here is not None and here != stay.location:
                    length = distance(here, stay.location)
                    journey = stay.start, unit, resource.name, here, stay.location
                    yield journey, length, per_distance * length + per_move
                here = stay.location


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
