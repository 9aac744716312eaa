import pytest

import dsap_rs
from brute_force import optimal_plan
from dsap_rs import Activity, Instance
from dsap_rs._native import Control, Problem
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.compile.decode import to_plan, unrounded_cost
from dsap_rs.solve.compile.encode import to_solution
from dsap_rs.solve.past import freeze
from random_instances import mixed_instance
from solving import depot, feasible_tiny_instances, path, plan_of, solve, workspace


def round_trip(instance, plan, until=0):
    """The plan after a trip through the core, which must see no change in it."""
    past = freeze(instance, plan, until) if until else None
    compiled = Compiled(instance, past, 1, plan)
    solution, units = to_solution(compiled, plan)
    problem = Problem(compiled.near(solution))
    completed = problem.complete(Control(), solution)
    decoded = to_plan(compiled, completed, units)
    assert compiled.user_cost(completed.cost) == pytest.approx(decoded.cost)
    assert unrounded_cost(compiled, completed) == pytest.approx(decoded.cost, rel=1e-14)
    return decoded


def assert_same(plan, other):
    assert (plan.activities, plan.resources) == (other.activities, other.resources)
    assert plan.cost == pytest.approx(other.cost, rel=1e-14)


def test_tiny_plans_come_back_the_same_from_any_period():
    for instance, _ in feasible_tiny_instances(60):
        plan = solve(instance, "gfl").plan
        for until in range(instance.periods + 1):
            assert_same(round_trip(instance, plan, until), plan)


def test_version_2_plans_come_back_the_same_from_any_period():
    plans = [(each, optimal_plan(each)) for each in map(mixed_instance, range(150))]
    plans = [(instance, plan) for instance, plan in plans if plan and instance.version == 2]
    assert len(plans) > 50
    for instance, plan in plans:
        for until in range(instance.periods + 1):
            assert_same(round_trip(instance, plan, until), plan)


def test_a_plan_with_pools_comes_back_the_same(site):
    assert any(resource.count > 1 for resource in site.resources)
    plan = dsap_rs.Solver(site, "gfl", threads=1).run(iterations=1).plan
    for until in range(site.periods + 1):
        assert_same(round_trip(site, plan, until), plan)


@pytest.mark.parametrize("name", ["costa-example", "silva-example"])
def test_published_plans_come_back_the_same(instances, name):
    instance = dsap_rs.read(instances / "published" / f"{name}.json")
    plan = dsap_rs.read_plan(instances / "published" / f"{name}.plan.json")
    assert_same(round_trip(instance, plan), plan)


def test_idle_moves_in_a_quiet_interval_come_back():
    locations = [workspace("W", 0), depot("D1", 1), depot("D2", 2)]
    instance = Instance(locations, ["R"], [Activity("A", 1, 1, ["R"])], periods=6, idle_moves=True)
    plan = plan_of({"A": "W"}, {"R": "W D1 D1 D2 D2 D1"})
    assert path(round_trip(instance, plan), "R") == path(plan, "R")
