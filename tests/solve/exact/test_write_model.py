from dataclasses import replace

import mip
import pytest

import dsap_rs
from brute_force import optimum
from dsap_rs import (
    Activity,
    Flow,
    InputError,
    Instance,
    Location,
    Need,
    Pin,
    Resource,
    Separation,
    Zone,
    write_model,
)
from dsap_rs.milp.cbc import new_model
from random_instances import RULES, mixed_instance, tiny_instance
from solving import depot, workspace
from verdicts import pool_instance


@pytest.fixture(params=["model.lp", "model.mps"])
def path(request, tmp_path):
    return tmp_path / request.param


def solved(instance, path, formulation="stays"):
    """The file's optimum, or None if it has no solution."""
    write_model(instance, path, formulation=formulation)
    model = new_model()
    model.read(str(path))
    model.max_mip_gap = 0
    assert len({variable.name for variable in model.vars}) == model.num_cols
    return model.objective_value if model.optimize() == mip.OptimizationStatus.OPTIMAL else None


def expected(instance):
    least = optimum(instance)
    return least and pytest.approx(least, rel=1e-9)


def classic(instance):
    """Without what the published model cannot state."""
    singles = {resource.name for resource in instance.resources if resource.count == 1}
    return replace(
        instance,
        locations=[replace(at, closed=()) for at in instance.locations],
        resources=sorted(singles),
        activities=[
            Activity(a.name, a.start, a.end, [n for n in a.resources if n.name in singles])
            for a in instance.activities
        ],
    )


@pytest.mark.parametrize("make", [tiny_instance, mixed_instance, pool_instance])
def test_the_file_has_the_brute_force_optimum_or_like_it_none(path, make):
    for instance in map(make, range(40)):
        found, least = solved(instance, path), expected(instance)
        assert found == least or "the optimum is no bound" in path.read_text()


def test_a_file_that_may_miss_plans_says_so(path):
    """The unit that joins last must leave first."""
    needs = [Need("R", start=1, end=4), Need("R", start=2, end=3)]
    pins = [Pin("R#2", "D", 1, 1), Pin("R#2", "D", 4, 4)]
    places = [workspace("W", 0), depot("D", 1)]
    instance = Instance(places, [Resource("R", 2)], [Activity("A", 1, 4, needs)], pins=pins)
    for changed, is_partial in ((instance, True), (replace(instance, pins=()), False)):
        write_model(changed, path)
        assert ("the optimum is no bound" in path.read_text()) == is_partial


def test_so_has_the_published_model(path):
    for instance in (classic(tiny_instance(seed)) for seed in range(12)):
        assert solved(instance, path, "published") == expected(instance)


def test_the_worked_example_costs_16(costa, path):
    assert solved(costa, path) == pytest.approx(16)


@pytest.mark.parametrize("formulation", ["stays", "published"])
@pytest.mark.parametrize(("idle_moves", "least"), [(False, 10), (True, 3)])
def test_idle_moves_are_as_the_instance_says(path, formulation, idle_moves, least):
    instance = Instance(
        [workspace("W", 0), depot("In", 0), depot("Out", 0)],
        ["R"],
        [Activity("A", 1, 1, ["R"]), Activity("B", 4, 4, ["R"])],
        distances=[[0, 1, 9], [9, 0, 1], [1, 9, 0]],
        idle_moves=idle_moves,
    )
    assert solved(instance, path, formulation) == pytest.approx(least)


@pytest.mark.parametrize("formulation", ["stays", "published"])
def test_names_stay_in_comments(path, formulation):
    name = "End \\ * Kräne: 1e3 <= " + "x" * 100
    places = [workspace("Bounds", 0), depot(name, 2.5)]
    instance = Instance(places, [name], [Activity(name, 1, 1, [name])], periods=2, name=name)
    assert solved(instance, path, formulation) == pytest.approx(2.5)
    lines = path.read_text("ascii").splitlines()
    assert max(map(len, lines)) < 255
    assert {line[0] for line in lines if "Kr" in line} < {"\\", "*"}


def test_an_empty_schedule_is_written(path):
    instance = Instance([workspace("W", 0), depot("D", 1)], [], [], periods=1)
    assert solved(instance, path) == 0


def test_the_published_model_names_what_it_cannot_state(path):
    instance = Instance(
        [workspace("W", 0), depot("D", 1, closed=[(1, 1)])],
        [Resource("Pool", 2)],
        [Activity("A", 1, 1, [Need("Pool", 2)], workspaces=["W"])],
    )
    with pytest.raises(InputError, match="cannot state") as caught:
        write_model(instance, path, formulation="published")
    for problem, name in zip(caught.value.problems, ["'D'", "'Pool'", "'A'"], strict=True):
        assert name in problem
    assert not path.exists()


def test_the_published_model_names_each_rule_of_version_2(path):
    instance = Instance(
        [
            Location("Hall", "both", 0, 0, capacity=9, max_activities=2, limits={"weight": 5}),
            Location("Yard", "depot", 1, 0, rent=1, z=2),
            Location("Gate", "gate", 2, 0),
        ],
        [Resource("R", on_site=("first use", "last use"), destination="Gate", loads={"weight": 1})],
        [
            Activity("A", 1, 1, ["R"], size=1, tags=["hot"]),
            Activity("B", 1, 1, place_costs={"Hall": 1}),
        ],
        wait_in_place=True,
        flows=[Flow("A", "B", 1)],
        zones=[Zone("Crane", ["Hall"], max_moves=2)],
        separations=[Separation(["hot", "hot"], 1)],
        pins=[Pin("R", "Hall", 1, 1)],
    )
    with pytest.raises(InputError, match="cannot state") as caught:
        write_model(instance, path, formulation="published")
    assert [rule for rule in RULES if rule not in " ".join(caught.value.problems)] == []


def test_too_large_a_model_is_refused(instances, path):
    with pytest.raises(InputError, match=r"about [\d,]+ variables; the limit is 2,000,000"):
        write_model(dsap_rs.read(instances / "sites" / "m3.json"), path)


def test_wrong_arguments_are_named(costa, tmp_path):
    with pytest.raises(InputError, match="unknown formulation 'paper'"):
        write_model(costa, tmp_path / "m.lp", formulation="paper")
    with pytest.raises(InputError, match=r"m\.txt: a model is written as \.lp or \.mps"):
        write_model(costa, tmp_path / "m.txt")
    with pytest.raises(InputError, match="no folder"):
        write_model(costa, tmp_path / "missing" / "m.lp")
    with pytest.raises(InputError, match="must be an Instance"):
        write_model("costa.json", tmp_path / "m.lp")
