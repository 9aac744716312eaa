import math
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from random import Random

import pytest

from dsap_rs import Activity, Instance, Resource
from dsap_rs._native import MAX_COST, MAX_DISTANCE, MAX_SIZE, Control, Problem
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.compile.decode import to_plan
from dsap_rs.solve.compile.scaling import Amounts, distance_matrix, scale_costs
from solving import depot, feasible_tiny_instances, workspace

NUMBERS = {
    "whole": lambda random: random.randint(1, 999),
    "cents": lambda random: random.randint(1, 9999) / 100,
    "thirds": lambda random: random.randint(1, 99) / 3,
    "any": lambda random: random.uniform(1, 10),
    "tiny": lambda random: random.uniform(1, 10) * 1e-90,
    "huge": lambda random: random.uniform(1, 10) * 1e40,
}
SHORT = {"whole", "cents", "thirds"}


def priced_site(length, price, metric):
    random = Random(0)
    locations = [workspace(f"W{i}", length(random), length(random)) for i in range(4)]
    resources = [
        Resource(f"R{i}", 1, size=1, cost_per_distance=price(random), cost_per_move=price(random))
        for i in range(4)
    ]
    return Instance(locations, resources, [], periods=1, metric=metric)


def costs_of(instance, most_moves, penalty=0):
    _, denominator = distance_matrix(instance, range(len(instance.locations)))
    return scale_costs(Compiled(instance).user_prices, denominator, most_moves, penalty)


def move_costs(instance, costs):
    """The true and the scaled cost of each resource's move between each two locations."""
    for (i, a), (j, b) in permutations(enumerate(instance.locations), 2):
        for k, resource in enumerate(instance.resources):
            length = instance.distance(a.name, b.name)
            scaled = int(costs.prices.distances[i, j]) * int(costs.prices.per_distance[k])
            scaled += int(costs.prices.per_move[k])
            yield length * resource.cost_per_distance + resource.cost_per_move, scaled


@pytest.mark.parametrize("lengths", NUMBERS)
@pytest.mark.parametrize("prices", NUMBERS)
@pytest.mark.parametrize("metric", ["manhattan", "euclidean"])
def test_costs_are_exact_or_a_little_low_and_never_overflow(lengths, prices, metric):
    instance = priced_site(NUMBERS[lengths], NUMBERS[prices], metric)
    for most_moves, precision in [(1000, 2e-7), (10**6, 5e-6)]:
        costs = costs_of(instance, most_moves, 0)
        if {lengths, prices} <= SHORT and metric == "manhattan":
            assert costs.is_exact
        assert costs.prices.distances.max() <= MAX_DISTANCE
        pairs = list(move_costs(instance, costs))
        slack = 0 if costs.is_exact else precision * max(true for true, _ in pairs)
        for true, scaled in pairs:
            assert scaled * most_moves <= MAX_COST
            assert true * (1 - 1e-14) - slack <= float(scaled / costs.scale) <= true * (1 + 1e-14)


def test_decimal_rates_stay_exact_beside_rounded_distances():
    resources = [Resource("R", cost_per_distance=0.29), Resource("S", cost_per_distance=10)]
    instance = replace(
        priced_site(NUMBERS["any"], NUMBERS["any"], "euclidean"), resources=resources
    )
    light, heavy = costs_of(instance, 10**6, 0).prices.per_distance.tolist()
    assert Fraction(light, heavy) == Fraction(29, 1000)


def test_map_coordinates_lose_nothing():
    locations = [workspace("W", 10**17 + 1, 5_412_345.67), depot("D", 10**17, 5_412_345.68)]
    costs = costs_of(Instance(locations, ["R"], [], periods=1), 10, 0)
    assert costs.is_exact
    assert int(
        costs.prices.distances[0, 1] * costs.prices.per_distance[0]
    ) / costs.scale == Fraction(101, 100)


def test_a_huge_change_penalty_outweighs_travel_without_blurring_it():
    instance = priced_site(NUMBERS["whole"], NUMBERS["whole"], "manhattan")
    costs = costs_of(instance, 10_000, 1e15)
    assert costs.is_exact
    assert costs.change_penalty > 10_000 * max(scaled for _, scaled in move_costs(instance, costs))


def test_the_cores_cost_is_the_plans():
    kinds = set()
    for instance, _ in feasible_tiny_instances(60):
        compiled = Compiled(instance)
        if found := Problem(compiled.arrays).complete(Control()):
            cost, true = compiled.user_cost(found.cost), to_plan(compiled, found).cost
            assert cost == pytest.approx(true, rel=1e-14 if compiled.costs.is_exact else 1e-6)
            assert cost <= true * (1 + 1e-14)
            kinds.add(compiled.costs.is_exact)
    assert kinds == {True, False}


@pytest.mark.parametrize("kind", NUMBERS)
def test_what_fits_when_scaled_truly_fits(kind):
    random = Random(1)
    resources = [Resource(f"R{i}", 9, size=NUMBERS[kind](random)) for i in range(4)]
    resources.append(Resource("Sizeless", 9, size=0))
    capacities = [9 * NUMBERS[kind](random) for _ in range(5)]
    sizes = Amounts([(resource.size, resource.count) for resource in resources], [])
    assert sizes.is_exact == (kind in SHORT)
    assert 9 * sizes.of_units.sum() <= MAX_SIZE
    for _ in range(200):
        counts = [random.randint(0, 4) for _ in resources]
        load = math.fsum(r.size * count for r, count in zip(resources, counts, strict=True))
        for capacity in capacities:
            fits = sizes.of_units @ counts <= sizes.ceiling(capacity)
            assert load <= capacity * (1 + 1e-14) if fits else load > capacity * (1 - 1e-5)


def test_many_units_without_size_fit_anywhere():
    sizes = Amounts([(0, 50_000), (1, 1)], [])
    assert sizes.is_exact
    assert 50_000 * sizes.of_units[0] <= sizes.ceiling(0) < sizes.of_units[1]


def test_units_can_take_turns_at_a_short_cut_in_a_quiet_interval():
    instance = Instance(
        [workspace("W", 0), depot("Yard", 0), depot("Gate", 0, capacity=1)],
        [Resource("R", count=5)],
        [Activity("A", 50, 50, ["R"])],
        distances=[[0, 9, 1], [9, 0, 1], [1, 1, 0]],
        idle_moves=True,
    )
    assert Compiled(instance).timeline.starts[:10] == list(range(1, 11))
    assert Compiled(replace(instance, distances=None)).timeline.starts == [1, 50, 51]
