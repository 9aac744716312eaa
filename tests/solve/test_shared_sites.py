"""The rules of version 2 in the default method, against brute force and proved optima."""

import csv
from dataclasses import replace
from functools import cache

import pytest

import dsap_rs
from brute_force import optimal_plan, optimum
from dsap_rs import Activity, Flow, InputError, Instance, Location, Need, Resource, Solver
from dsap_rs._native import Control, Problem
from dsap_rs.solve.catalogue import METHODS
from dsap_rs.solve.compile.compiled import Compiled
from random_instances import RULES, mixed_instance, tiny_instance
from solving import depot, solve, workspace
from verdicts import in_this_process

PUBLISHED = [name for name, method in METHODS.items() if method.published]
SAMPLES = """shared both wait flows loads rent separations crane materials pins wait-all
space-1 space-2 space-3"""


@cache
def judged():
    instances = [mixed_instance(seed) for seed in range(200)]
    instances += [tiny_instance(seed, [rule]) for rule in RULES for seed in range(12)]
    return [(instance, optimum(instance)) for instance in instances]


def test_auto_finds_the_optimum_or_proves_that_there_is_no_plan():
    optimal = []
    with in_this_process():
        for instance, least in judged():
            if least is None:
                with pytest.raises(dsap_rs.InfeasibleError):
                    solve(instance, "auto")
                continue
            result = solve(instance, "auto")
            assert dsap_rs.check(instance, result.plan) >= least - 1e-9, instance.name
            assert result.lower_bound <= least + 1e-9, instance.name
            assert result.plan.version == instance.version
            assert sum(result.cost_by_kind.values()) == pytest.approx(result.cost)
            optimal.append(result.cost == pytest.approx(least))
    # It can miss a short cut through several depots.
    assert sum(optimal) > max(100, 0.98 * len(optimal))


def test_replanning_finds_the_optimum_after_any_frozen_past():
    replanned = 0
    with in_this_process():
        for instance, least in judged()[:120]:
            if least is None:
                continue
            earlier = Solver(instance, threads=1).run(iterations=0).plan
            for until in range(1, instance.periods + 1, 2):
                result = solve(instance, "auto", initial=earlier, freeze_until=until)
                best = optimum(instance, earlier, until)
                assert result.cost == pytest.approx(best), (instance.name, until)
                assert result.lower_bound <= best + 1e-9, (instance.name, until)
                replanned += 1
    assert replanned > 80


def test_a_vast_change_penalty_keeps_a_valid_plan_as_it_is():
    with in_this_process():
        for instance, least in judged()[:80]:
            if least is not None:
                earlier = Solver(instance, threads=1).run(iterations=0).plan
                result = solve(instance, "auto", initial=earlier, change_penalty=10**9)
                assert (result.cost, result.changes) == (earlier.cost, ()), instance.name


@pytest.mark.parametrize("name", SAMPLES.split())
def test_the_sample_sites_reach_their_proved_optima(instances, name):
    with (instances / "sites" / "reference.csv").open(encoding="utf-8") as file:
        best = next(float(row["best"]) for row in csv.DictReader(file) if row["name"] == name)
    instance = dsap_rs.read(instances / "sites" / f"{name}.json", on_note=lambda _: None)
    assert Solver(instance, threads=1).run(iterations=20_000).cost == best


@pytest.mark.parametrize("method", PUBLISHED)
def test_a_published_method_refuses_each_new_rule_by_name(method):
    for rule in RULES:
        instance = next(i for seed in range(9) if (i := tiny_instance(seed, [rule])).version == 2)
        with pytest.raises(InputError, match=f"method '{method}'.*'{rule}'.*use method 'auto'"):
            Solver(instance, method)


def test_a_pool_ten_times_as_large_is_routed_as_well():
    def site(factor):
        areas = [
            Location(f"Area {k}", "both", 10 * k, 0, max_activities=None, capacity=3 * factor)
            for k in range(3)
        ]
        jobs = [(1, 3, 0), (2, 2, 2), (4, 1, 1), (4, 2, 0), (6, 3, 2)]
        activities = [
            Activity(f"J{k}", day, day, [Need("Forms", units * factor)], workspaces=[f"Area {at}"])
            for k, (day, units, at) in enumerate(jobs)
        ]
        return Instance([*areas, depot("Yard", 0, 30)], [Resource("Forms", 5 * factor)], activities)

    least = optimal_plan(site(1)).cost
    assert least > 0
    assert Solver(site(100), threads=1).run(iterations=200).cost == 100 * least


def test_a_flow_is_no_move_for_a_crane():
    places = [workspace("W1", 0), workspace("W2", 5)]
    work = [Activity("A", 1, 1), Activity("B", 1, 1)]
    crane = dsap_rs.Zone("Crane", ["W1"], max_moves=0)
    instance = Instance(places, [], work, flows=[Flow("A", "B", 1)], zones=[crane])
    assert Problem(Compiled(instance).arrays).complete(Control()).cost == 5


def test_the_summary_shows_the_parts_of_the_cost():
    activities = [Activity("A", 1, 1, place_costs={"W1": 2, "W2": 7}), Activity("B", 1, 1)]
    instance = Instance([workspace("W1", 0), workspace("W2", 5)], [], activities)
    result = Solver(replace(instance, flows=[Flow("A", "B", 3)])).run()
    assert (result.cost, result.status) == (17, "optimal")
    assert "Parts     places 2, flows 15" in str(result)
