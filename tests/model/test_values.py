"""Instances, plans and errors behave as values."""

import pickle
import subprocess
import sys
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest

import dsap_rs
from dsap_rs import Activity, Flow, InputError, Instance, Location, Need, Plan, Resource, Stay


def test_copies_are_equal_and_hash_alike(site, plan):
    work = [Activity("A", 1, 1, place_costs={"Bay": 1})]
    later = replace(site, activities=work, flows=[Flow("A", "A", 1)])
    for value in (site, plan, later, work[0], later.flows[0], replace(plan, version=2)):
        for copy in (pickle.loads(pickle.dumps(value)), replace(value)):
            assert copy == value
            assert hash(copy) == hash(value)
    assert replace(site, idle_moves=True) != site
    assert replace(plan, cost=1) != plan


def test_naming_an_activity_makes_a_plan_version_2(plan):
    explicit = replace(plan, resources={"Crane": [Stay("Bay", 1, 2, activity="Lift")]})
    assert (plan.version, explicit.version, replace(explicit, resources={}).version) == (1, 2, 2)


def test_defaults_that_are_spelt_out_stay_version_1(site):
    assert replace(site, activities=[Activity("A", 1, 1, size=0.0, place_costs={})]).version == 1


def test_nothing_can_be_changed(site, plan):
    with pytest.raises(FrozenInstanceError):
        site.activities[0].start = 2
    with pytest.raises(TypeError):
        plan.activities["Lift"] = "Pit"


def test_plan_keeps_its_own_copy():
    stays = {"R": [Stay("D", 1, 1)]}
    plan = Plan({}, stays, 0)
    stays["R"].clear()
    assert plan.resources == {"R": (Stay("D", 1, 1),)}


def test_names_stand_for_resources_and_needs(site):
    instance = Instance(site.locations, ["Saw"], [Activity("Cut", 1, 3, ["Saw"])])
    assert instance.resources == (Resource("Saw"),)
    assert instance.activities[0].resources == (Need("Saw"),)
    assert instance.periods == 3


def test_numpy_values_become_plain():
    instance = Instance(
        [Location("W", "workspace", closed=np.array([[3, 4]])), Location(np.str_("D"), "depot")],
        np.array(["R"]),
        [Activity("A", np.int32(1), np.float64(2), np.array(["R"]))],
        distances=np.array([[0, 1.5], [2, 0]]),
        idle_moves=np.True_,
    )
    assert instance.locations[0].closed == ((3, 4),)
    assert type(instance.periods) is int
    assert type(instance.distances[0][1]) is float
    assert (instance.distance("W", "D"), instance.distance("D", "W")) == (1.5, 2)


def test_sets_get_a_fixed_order():
    assert Activity("A", 1, 1, workspaces={"C", "A", "B"}).workspaces == ("A", "B", "C")


def test_units_are_numbered_only_in_pools(site):
    assert [r.units for r in site.resources] == [("Crane",), ("Welder#1", "Welder#2")]


def test_distance_follows_the_metric(site):
    assert site.distance("Bay", "Shed") == 7
    assert replace(site, metric="euclidean").distance("Bay", "Shed") == 5
    with pytest.raises(InputError, match="did you mean 'Shed'"):
        site.distance("Bay", "shed")


@pytest.mark.parametrize("kind", [InputError, dsap_rs.BrokenPlanError])
def test_errors_keep_all_problems_and_show_the_first(kind):
    error = pickle.loads(pickle.dumps(kind(*(f"problem {n}" for n in range(25)))))
    assert type(error) is kind
    assert len(error.problems) == 25
    assert str(error).splitlines()[-2:] == ["problem 19", "and 5 more"]


def test_unknown_attribute_of_the_package_is_an_attribute_error():
    assert not hasattr(dsap_rs, "Instanse")
    assert "Instance" in dir(dsap_rs)


def test_reading_and_checking_load_no_heavy_library():
    code = "import sys; from dsap_rs import check, generate, read; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert {"numpy", "networkx", "mip", "rich"}.isdisjoint(run.stdout.split())
