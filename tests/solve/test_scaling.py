import math
from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from random import Random

import pytest

from dsap_rs import Activity, InputError, Instance, Resource
from dsap_rs._native import MAX_COST, MAX_DISTANCE, MAX_SIZE, Control, Problem
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.compile.decode import to_plan
from dsap_rs.solve.compile.scaling import scale_costs, scale_sizes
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


def move_costs(instance, costs):
    """The true and the scaled cost of each resource's move between each two locations."""
    for (i, a), (j, b) in permutations(enumerate(instance.locations), 2):
        for k, resource in enumerate(instance.resources):
            length = instance.distance(a.name, b.name)
            scaled = int(costs.distances[i, j]) * int(costs.per_distance[k])
            scaled += int(costs.per_move[k])
            yield length * resource.cost_per_distance + resource.cost_per_move, scaled


@pytest.mark.parametrize("lengths", NUMBERS)
@pytest.mark.parametrize("prices", NUMBERS)
@pytest.mark.parametrize("metric", ["manhattan", "euclidean"])
def test_costs_are_exact_or_a_little_low_and_never_overflow(lengths, prices, metric):
    instance = priced_site(NUMBERS[lengths], NUMBERS[prices], metric)
    for most_moves, precision in [(1000, 2e-7), (10**6, 5e-6)]:
        costs = scale_costs(instance, range(4), most_moves, 0)
        if {lengths, prices} <= SHORT and metric == "manhattan":
            assert costs.exact
        assert costs.distances.max() <= MAX_DISTANCE
        pairs = list(move_costs(instance, costs))
        slack = 0 if costs.exact else precision * max(true for true, _ in pairs)
        for true, scaled in pairs:
            assert scaled * most_moves <= MAX_COST
            assert true * (1 - 1e-14) - slack <= float(scaled / costs.scale) <= true * (1 + 1e-14)


def test_decimal_rates_stay_exact_beside_rounded_distances():
    resources = [Resource("R", cost_per_distance=0.29), Resource("S", cost_per_distance=10)]
    instance = replace(
        priced_site(NUMBERS["any"], NUMBERS["any"], "euclidean"), resources=resources
    )
    light, heavy = scale_costs(instance, range(4), 10**6, 0).per_distance.tolist()
    assert Fraction(light, heavy) == Fraction(29, 1000)


def test_map_coordinates_lose_nothing():
    locations = [workspace("W", 10**17 + 1, 5_412_345.67), depot("D", 10**17, 5_412_345.68)]
    costs = scale_costs(Instance(locations, ["R"], [], periods=1), range(2), 10, 0)
    assert costs.exact
    assert int(costs.distances[0, 1] * costs.per_distance[0]) / costs.scale == Fraction(101, 100)


def test_a_huge_change_penalty_outweighs_travel_without_blurring_it():
    instance = priced_site(NUMBERS["whole"], NUMBERS["whole"], "manhattan")
    costs = scale_costs(instance, range(4), 10_000, 1e15)
    assert costs.exact
    assert costs.change_penalty > 10_000 * max(scaled for _, scaled in move_costs(instance, costs))


def test_the_cores_cost_is_the_plans():
    kinds = set()
    for instance, _ in feasible_tiny_instances(60):
        compiled = Compiled(instance)
        if found := Problem(compiled.arrays).complete(Control()):
            cost, true = compiled.user_cost(found[0]), to_plan(compiled, found[1]).cost
            assert cost == pytest.approx(true, rel=1e-14 if compiled.costs.exact else 1e-6)
            assert cost <= true * (1 + 1e-14)
            kinds.add(compiled.costs.exact)
    assert kinds == {True, False}


@pytest.mark.parametrize("kind", NUMBERS)
def test_what_fits_when_scaled_truly_fits(kind):
    random = Random(1)
    resources = [Resource(f"R{i}", 9, size=NUMBERS[kind](random)) for i in range(4)]
    resources.append(Resource("Sizeless", 9, size=0))
    capacities = [9 * NUMBERS[kind](random) for _ in range(5)]
    sizes = scale_sizes(resources, capacities)
    assert sizes.exact == (kind in SHORT)
    assert 9 * sizes.sizes.sum() <= MAX_SIZE
    for _ in range(200):
        counts = [random.randint(0, 4) for _ in resources]
        load = math.fsum(r.size * count for r, count in zip(resources, counts, strict=True))
        for capacity, room in zip(capacities, sizes.capacities, strict=True):
            fits = sizes.sizes @ counts <= room
            assert load <= capacity * (1 + 1e-14) if fits else load > capacity * (1 - 1e-5)


def test_many_units_without_size_fit_anywhere():
    sizes = scale_sizes([Resource("Tags", 50_000, size=0), Resource("Crane")], [0, None])
    assert sizes.exact
    assert 50_000 * sizes.sizes[0] <= sizes.capacities[0] < sizes.sizes[1]


def test_more_units_than_the_core_can_count_are_refused():
    with pytest.raises(InputError, match="too many units"):
        scale_sizes([Resource("Tags", 10**6, size=0), Resource("Bolts", 10**6)], [None])


def test_units_can_take_turns_at_a_short_cut_in_a_quiet_spell():
    instance = Instance(
        [workspace("W", 0), depot("Yard", 0), depot("Gate", 0, capacity=1)],
        [Resource("R", count=5)],
        [Activity("A", 50, 50, ["R"])],
        distances=[[0, 9, 1], [9, 0, 1], [1, 1, 0]],
        idle_moves=True,
    )
    assert Compiled(instance).timeline.starts[:10] == list(range(1, 11))
    assert Compiled(replace(instance, distances=None)).timeline.starts == [1, 50, 51]
