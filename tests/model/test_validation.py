"""Each mistake in an instance is reported once, with its place."""

import math
import pickle
from dataclasses import replace

import pytest

from dsap_rs import Activity, Flow, InputError, Location, Need, Resource, Stay


def problems_of(value, **changes):
    with pytest.raises(InputError) as caught:
        replace(value, **changes)
    return caught.value.problems


def matrix(*last_row):
    return [[0, 1, 1, 1], [1, 0, 1, 1], [1, 1, 0, 1], last_row]


@pytest.mark.parametrize(
    ("location", "expected"),
    [
        (Location("Bay", "depot", 0, 0), "duplicate name, also that of locations[0]"),
        (Location(" ", "depot", 0, 0), "name must be text that is not blank"),
        (
            Location("X", "store", 0, 0),
            "kind must be 'workspace' or 'depot' or 'both' or 'gate', not 'store'",
        ),
        (Location("X", "depot", 0), "coordinates are missing"),
        (Location("X", "depot", True, 0), "x must be a finite number"),
        (Location("X", "depot", 0, math.inf), "y must be a finite number"),
        (Location("X", "depot", 0, 10**400), "y must be a finite number"),
        (Location("X", "depot", 0, 0, capacity=-1), "not negative, not -1"),
        (Location("X", "depot", 0, 0, max_activities=2), "has no max_activities"),
        (Location("X", "depot", 0, 0, closed=[1, 2]), "such as [[5, 6]], not [1, 2]"),
        (Location("X", "depot", 0, 0, closed=[[2, 1]]), "first <= last"),
        (Location("X", "both", 0, 0, max_activities=0), "max_activities must be a whole number"),
        ("X", "'X' is no location"),
    ],
)
def test_bad_location(site, location, expected):
    [problem] = problems_of(site, locations=[*site.locations, location])
    assert problem.startswith("locations[4]")
    assert expected in problem


@pytest.mark.parametrize(
    ("resource", "expected"),
    [
        (Resource("Crane"), "duplicate name"),
        (Resource("Welder#2"), "also that of a unit of 'Welder'"),
        (Resource("X", count=0), "count must be a whole number from 1"),
        (Resource("X", count=1.5), "not 1.5"),
        (Resource("X", size=math.nan), "size must be a finite number"),
        (Resource("X", cost_per_move="5"), "not '5'"),
        (Resource("X", origin="Yrad"), "origin: unknown location 'Yrad'; did you mean 'Yard'?"),
        (Resource("X", on_site=(1, 5)), "after the last period, 4"),
        (Resource("X", depots=["Bay"]), "depots: 'Bay' is a workspace"),
        (Resource("X", depots="Yard"), "depots must be a list of names"),
    ],
)
def test_bad_resource(site, resource, expected):
    [problem] = problems_of(site, resources=[*site.resources, resource])
    assert problem.startswith(f"resources[2] ({resource.name!r})")
    assert expected in problem


@pytest.mark.parametrize(
    ("activity", "expected"),
    [
        (Activity("Lift", 3, 3), "duplicate name"),
        (Activity("X", 0, 1), "start must be a whole number from 1"),
        (Activity("X", 4, 3, ["Crane"]), "end 3 is before start 4"),
        (Activity("X", 4, 5), "end 5 is after the last period, 4"),
        (Activity("X", 3, 3, "Crane"), "resources must be a list"),
        (Activity("X", 3, 3, [7]), "resources[0]: 7 is no need"),
        (Activity("X", 3, 3, ["crane"]), "unknown resource 'crane'; did you mean 'Crane'?"),
        (Activity("X", 3, 3, [Need("Crane", 0)]), "resources[0]: count must be"),
        (Activity("X", 3, 3, [Need("Crane", end=4)]), "outside the activity's period 3"),
        (
            Activity("X", 3, 4, [Need("Crane", 1, start=4, end=3)]),
            "resources[0]: end 3 is before start 4",
        ),
        (Activity("X", 3, 3, workspaces=["Yard"]), "workspaces: 'Yard' is a depot"),
        (Activity("X", 3, 3, workspaces=["Roof"]), "unknown location 'Roof'; add it to locations"),
        (Activity("X", 3, 3, workspaces=[]), "workspaces is empty"),
        (Activity("X", 3, 3, size=-1), "size must be a finite number"),
        (Activity("X", 3, 3, place_costs=["Bay"]), "place_costs must be a cost for each"),
        (Activity("X", 3, 3, place_costs={"Bay": -1}), "place_costs['Bay'] must be a finite"),
        (Activity("X", 3, 3, place_costs={7: 1}), "a location in place_costs must be text"),
        (Activity("X", 3, 3, place_costs={"Yard": 1}), "place_costs: 'Yard' is a depot"),
        (Activity("X", 3, 3, place_costs={"bay": 1}), "unknown location 'bay'; did you mean"),
    ],
)
def test_bad_activity(site, activity, expected):
    [problem] = problems_of(site, activities=[*site.activities, activity])
    assert problem.startswith(f"activities[2] ({activity.name!r})")
    assert expected in problem


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"periods": True}, "periods must be a whole number"),
        ({"period_labels": ["Mon"]}, "1 labels for 4 periods"),
        ({"metric": "taxi"}, "'manhattan' or 'euclidean'"),
        ({"idle_moves": 1}, "true or false"),
        ({"wait_in_place": "yes"}, "true or false"),
        ({"flows": None}, "flows is missing"),
        ({"flows": [("Lift", "Weld", 1)]}, "flows[0]: ['Lift', 'Weld', 1] is no flow"),
        ({"flows": [Flow("Lift", "Wled", 1)]}, "flows[0]: to: unknown activity 'Wled'; did you"),
        ({"flows": [Flow(None, "Weld", 1)]}, "flows[0]: from is missing"),
        ({"flows": [Flow("Lift", "Weld", -1)]}, "flows[0]: amount must be"),
        ({"locations": None}, "locations is missing"),
        ({"activities": [], "periods": None}, "the horizon is unknown"),
        ({"distances": matrix()[:3]}, "3 rows for 4 locations"),
        ({"distances": matrix(1, 1, 0)}, "distances[3] has 3 entries"),
        ({"distances": matrix(1, 1, 1, 2)}, "distances[3][3] is 2"),
        ({"distances": matrix(1, -1, 1, 0)}, "distances[3][1] must be a finite number"),
        ({"resources": [Resource("Crane", on_site=(2, 4)), Resource("Welder", 2)]}, "on site only"),
        ({"resources": ["Crane", "Welder"]}, "2 units are needed in period 4, by 'Weld',"),
    ],
)
def test_bad_instance(site, changes, expected):
    [problem] = problems_of(site, **changes)
    assert expected in problem


def test_double_booking_names_resource_activities_and_period(site):
    [problem] = problems_of(site, activities=[*site.activities, Activity("Tow", 2, 3, ["Crane"])])
    assert "('Crane'): 2 units are needed in period 2, by 'Lift' and 'Tow'" in problem


def test_all_problems_come_at_once(site):
    activities = [Activity("A", "1", 2), Activity("B", 2, 1), Activity("C", 1, 1, ["Saw"])]
    assert len(problems_of(site, activities=activities, metric="taxi")) == 4


def test_a_fault_is_data(site):
    with pytest.raises(InputError) as caught:
        replace(site, activities=[Activity("A", 1, 1), Activity("B", 1, 1, [Need("Crane", None)])])
    error = pickle.loads(pickle.dumps(caught.value))
    [fault] = error.faults
    assert fault.path == ("activities", 1, "resources", 0, "count")
    assert fault.place == "activities[1] ('B'): resources[0]"
    assert (fault.cause, fault.remedy[:19]) == ("count is missing", "give a whole number")
    assert error.problems == (f"{fault.place}: {fault.cause}; {fault.remedy}",)
    assert type(error.problems[0]) is str


def test_lack_of_room_is_left_to_the_solver(site):
    crowd = [Activity(name, 1, 1) for name in "ABC"]
    assert len(replace(site, locations=site.locations[1::2], activities=crowd).activities) == 3


@pytest.mark.parametrize("name", ["Welder#3", "Welder#01", "Welder#10", "Crane#1"])
def test_a_name_may_look_like_a_unit_that_does_not_exist(site, name):
    assert replace(site, resources=[*site.resources, name]).resources[-1].name == name


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"cost": math.nan}, "cost must be a finite number"),
        ({"status": "best"}, "status must be 'feasible' or 'optimal'"),
        ({"version": 3}, "version must be a whole number from 1 to 2"),
        ({"resources": {"Crane": [Stay("Bay", 1, 2, activity="")]}}, "[0]: activity must be"),
        ({"activities": ["Bay"]}, "activities must be a mapping"),
        ({"activities": {"Lift": 1}}, "activities['Lift']: the workspace must be text"),
        ({"resources": {"Crane": "Bay"}}, "resources['Crane'] must be a list"),
        ({"resources": {"Crane": [("Bay", 1, 2)]}}, "is no stay"),
        ({"resources": {"Crane": [Stay("Bay", 1, 2.5)]}}, "resources['Crane'][0]: end must be"),
    ],
)
def test_malformed_plan(plan, changes, expected):
    [problem] = problems_of(plan, **changes)
    assert expected in problem
