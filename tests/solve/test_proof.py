"""Bounds and proofs, against brute force and against proved optima."""

import csv
from dataclasses import replace
from itertools import product
from random import Random

import pytest

import dsap_rs
from brute_force import optimum
from dsap_rs import InputError, Solver
from dsap_rs._native import Control, Problem
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.exact import search
from solving import feasible_tiny_instances, unsearched, workspace


def core_bound(instance, *, branching=0, spreading=0):
    compiled, control = Compiled(instance), Control()
    Problem(compiled.arrays).prove(
        control,
        2**60,
        branching=branching,
        spreading=spreading,
        exact_amounts=compiled.occupancy.is_exact,
    )
    return compiled.user_cost(control.lower_bound)


def irregular(seed):
    """A small grid with distances that are no metric, and with uneven rates."""
    random = Random(seed)
    rows = random.choice(["WD", "WDW", "DWWD"])
    grid = dsap_rs.generate(rows=rows, columns=3, periods=8, durations=(1, 3), seed=seed)
    names = [location.name for location in grid.locations]
    noise = random.choice([0, 0.5, 3])
    distances = [
        [0 if a == b else grid.distance(a, b) + noise * random.randint(0, 2) for b in names]
        for a in names
    ]
    resources = [replace(r, cost_per_distance=random.randint(1, 4)) for r in grid.resources]
    return replace(grid, distances=distances, resources=resources)


@pytest.fixture
def references(instances):
    with (instances / "suite" / "reference.csv").open() as file:
        return {row["name"]: int(row["best"]) for row in csv.DictReader(file)}


def test_no_bound_passes_the_brute_force_optimum():
    tight = 0
    for instance, least in feasible_tiny_instances(200):
        for branching, spreading in product([0, 10**8], [0, 10**6]):
            bound = core_bound(instance, branching=branching, spreading=spreading)
            assert bound <= least + 1e-9, instance.name
        tight += least > 0 and bound == pytest.approx(least)
    assert tight > 30


def test_exact_gives_the_brute_force_optimum_and_says_so(monkeypatch):
    monkeypatch.setattr(search, "isolated", lambda _, work, *arguments: work(*arguments))
    for number, (instance, least) in enumerate(feasible_tiny_instances(120)):
        result = Solver(instance, "exact", threads=1 + number % 2).run(iterations=1)
        assert (result.cost, result.status) == (pytest.approx(least), "optimal"), instance.name
        assert result.lower_bound <= least + 1e-9


def test_spreading_holds_for_any_distances_and_rates():
    raised = 0
    for instance in map(irregular, range(40)):
        best = Solver(instance, threads=1).run(iterations=2000).cost
        bound = core_bound(instance, spreading=10**7)
        assert bound <= best
        raised += bound > core_bound(instance)
    assert raised > 15


def test_branch_and_bound_agrees_with_the_integer_program():
    for seed in range(4):
        instance = dsap_rs.generate(rows="WD", columns=4, periods=8, seed=seed)
        compiled = Compiled(instance)
        problem = Problem(compiled.arrays)
        start = problem.complete(Control())
        *_, (_, least) = search.improve(compiled, compiled.arrays, problem, Control(), start)
        assert core_bound(instance, branching=10**9) == least


@pytest.mark.parametrize("name", ["s24", "s28", "s31", "s35", "s39"])
def test_it_proves_optima_that_highs_proved(instances, references, name):
    result = Solver(dsap_rs.read(instances / "suite" / f"{name}.json"), "exact").run(iterations=1)
    assert result.cost == result.lower_bound == references[name]


def test_every_run_has_a_bound_and_stops_when_it_is_met(costa, method):
    result = Solver(costa, method).run(iterations=10**12)
    assert (result.cost, result.lower_bound, result.status) == (16, 16, "optimal")


def test_the_quick_bound_is_strong_on_a_large_grid(instances, references):
    result = Solver(dsap_rs.read(instances / "suite" / "s96.json")).run(iterations=1)
    assert 0.8 * references["s96"] <= result.lower_bound < references["s96"]
    assert "at most" in str(result)


def test_bound_time_turns_a_bound_into_a_proof(site):
    assert Solver(site).run(iterations=1).status == "feasible"
    result = Solver(site).run(iterations=1, bound_time=600)
    assert (result.cost, result.status) == (1385.5, "optimal")


def test_lower_bound_needs_no_solver(costa):
    assert dsap_rs.lower_bound(costa) == 16


def test_a_bound_holds_for_the_frozen_past():
    for instance, _ in feasible_tiny_instances(40):
        old = unsearched(instance).plan
        result = Solver(instance, initial=old, freeze_until=1).run(iterations=1)
        assert result.lower_bound <= optimum(instance, old, 1) + 1e-9


def test_a_change_penalty_is_no_part_of_the_bound(costa):
    old = unsearched(costa).plan
    result = Solver(costa, "exact", initial=old, change_penalty=100).run()
    assert (result.cost, result.status) == (old.cost, "feasible")
    assert result.lower_bound <= 16 < old.cost


def test_exact_refuses_what_it_cannot_build():
    with pytest.raises(InputError, match=r"too large for method 'exact': .* variables"):
        Solver(dsap_rs.generate(columns=40, periods=80), "exact")


def test_a_vast_fee_does_not_hide_a_gap():
    locations = [workspace("Far", 5), workspace("Near", 1), workspace("Start", 0)]
    activities = [
        dsap_rs.Activity("First", 1, 1, ["Crane"], workspaces=["Start"]),
        dsap_rs.Activity("Second", 2, 2, ["Crane"], workspaces=["Far", "Near"]),
    ]
    crane = dsap_rs.Resource("Crane", cost_per_move=10**13)
    instance = dsap_rs.Instance(locations, [crane], activities)
    first = unsearched(instance)
    assert (first.cost, first.lower_bound, first.status) == (10**13 + 5, 10**13 + 1, "feasible")
    assert Solver(instance).run(iterations=10).status == "optimal"
