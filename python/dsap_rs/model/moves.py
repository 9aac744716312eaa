"""The journeys that a plan implies, and what they cost."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from operator import attrgetter

from dsap_rs.model.exact import Exact, exact, exact_arithmetic, plain
from dsap_rs.model.instance import Instance, require_instance
from dsap_rs.model.parts import Resource
from dsap_rs.model.plan import Plan, Stay, require_plan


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


def moves(instance: Instance, plan: Plan) -> list[Move]:
    """Every move of a plan, by period and then in the order of the instance's resources."""
    require_instance(instance)
    require_plan(plan)
    distance = _exact_distances(instance)
    found = []
    with exact_arithmetic():
        for resource in instance.resources:
            rate, fee = exact(resource.cost_per_distance), exact(resource.cost_per_move)
            for unit, period, source, target in _journeys(resource, plan.resources):
                length = distance(source, target)
                cost = plain(rate * length + fee)
                found.append(Move(period, unit, resource.name, source, target, plain(length), cost))
    return sorted(found, key=attrgetter("period"))


def travel_cost(instance: Instance, resources: Mapping[str, Sequence[Stay]]) -> float:
    """The cost of the units' stays: exact for decimal inputs, and an int when it is whole."""
    distance = _exact_distances(instance)
    total: Exact = 0
    with exact_arithmetic():
        for resource in instance.resources:
            lengths = [distance(a, b) for _, _, a, b in _journeys(resource, resources)]
            total += exact(resource.cost_per_distance) * sum(lengths)
            total += exact(resource.cost_per_move) * len(lengths)
        return plain(total)


def cost_breakdown(instance: Instance, plan: Plan) -> tuple[dict[str, float], dict[int, float]]:
    """A plan's cost by resource, and by the period of arrival where there are moves."""
    distance = _exact_distances(instance)
    by_resource = {}
    by_period: defaultdict[int, Exact] = defaultdict(int)
    with exact_arithmetic():
        for resource in instance.resources:
            rate, fee = exact(resource.cost_per_distance), exact(resource.cost_per_move)
            total: Exact = 0
            for _, period, source, target in _journeys(resource, plan.resources):
                cost = rate * distance(source, target) + fee
                total += cost
                by_period[period] += cost
            by_resource[resource.name] = plain(total)
    return by_resource, {period: plain(by_period[period]) for period in sorted(by_period)}


def _exact_distances(instance: Instance) -> Callable[[str, str], Exact]:
    return cache(lambda source, target: exact(instance.distance(source, target)))


def _journeys(
    resource: Resource, stays: Mapping[str, Sequence[Stay]]
) -> Iterator[tuple[str, int, str, str]]:
    """The unit, period of arrival, source and target of each change of place."""
    for unit in resource.units:
        here = resource.origin
        for stay in stays.get(unit, ()):
            if here is not None and here != stay.location:
                yield unit, stay.start, here, stay.location
            here = stay.location
