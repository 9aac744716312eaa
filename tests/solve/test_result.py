import pickle
from dataclasses import replace

import pytest

import dsap_rs
from dsap_rs import Activity, Instance, Resource
from solving import best, depot, feasible_tiny_instances, unsearched, workspace


@pytest.fixture
def result():
    """First come, first placed takes Far and Shed, while Near and Yard are best."""
    instance = Instance(
        [workspace("Far", 10), workspace("Near", 1), depot("Shed", 5), depot("Yard", 0)],
        [
            Resource("Crane", cost_per_distance=2, origin="Yard", on_site=(1, 1)),
            Resource("Hoist", origin="Yard"),
            Resource("Spare", on_site=(1, 1)),
        ],
        [Activity("Lift", 1, 1, ["Crane", "Hoist"])],
        name="hall",
        periods=2,
    )
    return best(instance, seed=3)


def test_costs_are_broken_down(result):
    assert result.cost == 4
    assert result.cost_by_resource == {"Crane": 2, "Hoist": 2, "Spare": 0}
    assert result.cost_by_period == {1: 3, 2: 1}


def test_the_baseline_is_first_come_first_placed(result):
    assert result.baseline_cost == 2 * 10 + 10 + 5


@pytest.mark.parametrize("baseline", [0, 3, 4])
def test_a_plan_that_saves_nothing_says_so(result, baseline):
    summary = str(replace(result, baseline_cost=baseline))
    assert f"Saving    none; first come, first placed costs {baseline}\n" in summary


def test_the_baseline_is_the_true_cost_of_the_first_plan():
    for instance, _ in feasible_tiny_instances(60):
        first = unsearched(instance)
        assert first.baseline_cost in (None, pytest.approx(first.cost, rel=1e-14))


def test_the_parts_sum_to_the_cost(site):
    result = unsearched(site)
    assert sum(result.cost_by_resource.values()) == pytest.approx(result.cost, rel=1e-12)
    assert sum(result.cost_by_period.values()) == pytest.approx(result.cost, rel=1e-12)


def test_it_pickles(result):
    assert result.cost_by_period
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    assert copy.cost_by_period == result.cost_by_period


def test_it_prints(result):
    plan = replace(result.plan, status="feasible", lower_bound=3)
    shown = replace(result, plan=plan, method="gfl", runtime=1.5, interrupted=True, changes=())
    assert repr(shown) == "<Result for 'hall': feasible, cost 4>"
    assert str(shown).splitlines() == [
        "Instance  hall",
        "Cost      4 (feasible)",
        "Bound     3, so a better plan could save at most 25.0%",
        "Saving    88.6% against first come, first placed (35)",
        "Changes   0 from the initial plan",
        "Search    gfl, seed 3, 1.50 s, interrupted",
    ]


def test_a_result_writes_its_plan_or_its_report(tmp_path):
    result = dsap_rs.Solver(dsap_rs.generate(), threads=1).run(iterations=0)
    result.write(tmp_path / "plan.JSON")
    result.write(tmp_path / "plan.html")
    assert dsap_rs.read_plan(tmp_path / "plan.JSON") == result.plan
    assert "<html" in (tmp_path / "plan.html").read_text(encoding="utf-8")
    with pytest.raises(dsap_rs.InputError, match=r"end the name in \.json, \.html"):
        result.write(tmp_path / "plan.txt")
