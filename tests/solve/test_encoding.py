import pytest

import dsap_rs
from dsap_rs import Activity, Instance
from dsap_rs._native import Control, Problem
from dsap_rs.solve.compile.compiled import Compiled
from dsap_rs.solve.compile.decode import to_plan
from dsap_rs.solve.compile.encode import to_layout
from dsap_rs.solve.compile.pricing import true_cost
from dsap_rs.solve.past import freeze
from solving import depot, feasible_tiny_instances, path, plan_of, solve, workspace


def round_trip(instance, plan, until=0):
    """The plan after a trip through the core, which must see no change in it."""
    past = freeze(instance, plan, until) if until else None
    compiled = Compiled(instance, past, 1, plan)
    layout, units = to_layout(compiled, plan)
    problem = Problem(compiled.arrays, layout, compiled.costs.change_penalty)
    cost, completed = problem.complete(Control(), layout)
    decoded = to_plan(compiled, completed, units)
    assert compiled.user_cost(cost) == pytest.approx(decoded.cost)
    assert true_cost(compiled, completed) == pytest.approx(decoded.cost, rel=1e-15)
    return decoded


def assert_same(plan, other):
    assert (plan.activities, plan.resources) == (other.activities, other.resources)
    assert plan.cost == other.cost


def test_tiny_plans_come_back_the_same_from_any_period():
    for instance, _ in feasible_tiny_instances(60):
        plan = solve(instance, "gfl").plan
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


def test_idle_moves_in_a_quiet_spell_come_back():
    locations = [workspace("W", 0), depot("D1", 1), depot("D2", 2)]
    instance = Instance(locations, ["R"], [Activity("A", 1, 1, ["R"])], periods=6, idle_moves=True)
    plan = plan_of({"A": "W"}, {"R": "W D1 D1 D2 D2 D1"})
    assert path(round_trip(instance, plan), "R") == path(plan, "R")
