"""The checker against plans that break one rule each, and the costs of plans that break none."""

import pickle
from dataclasses import replace

import pytest

from dsap_rs import (
    Activity,
    BrokenPlanError,
    Flow,
    Instance,
    Location,
    Move,
    Plan,
    Resource,
    Stay,
    check,
    moves,
)
from dsap_rs.model import costs_by_kind, plan_cost, violations


def messages(instance, plan):
    return [str(violation) for violation in violations(instance, plan)]


def rerouted(plan, routes):
    stays = {unit: [Stay(*stay) for stay in route] for unit, route in routes.items()}
    return replace(plan, resources={**plan.resources, **stays})


def altered(site, collection, name, **changes):
    items = [replace(i, **changes) if i.name == name else i for i in getattr(site, collection)]
    return replace(site, **{collection: items})


def test_sound_plan_gives_its_cost_as_an_int(site, plan):
    assert repr(check(site, replace(plan, cost=40.0, lower_bound=40))) == "40"


def test_moves_come_in_period_order(site, plan):
    assert moves(site, plan) == [
        Move(1, "Crane", "Crane", "Shed", "Bay", 7, 17),
        Move(2, "Welder#1", "Welder", "Shed", "Pit", 3, 3),
        Move(3, "Crane", "Crane", "Bay", "Yard", 3, 13),
        Move(4, "Welder#2", "Welder", "Yard", "Pit", 7, 7),
    ]


def test_cutting_a_stay_in_two_changes_nothing(site, plan):
    route = [("Shed", 1, 1), ("Pit", 2, 3), ("Pit", 4, 4)]
    assert check(site, rerouted(plan, {"Welder#1": route})) == 40


@pytest.mark.parametrize(
    ("route", "expected"),
    [
        ([("Bay", 1, 2)], "'Crane' has no place in periods 3-4"),
        ([("Bay", 1, 2), ("Yard", 4, 4)], "'Crane' has no place in period 3"),
        ([("Bay", 1, 2), ("Yard", 2, 4)], "periods 2-4 that overlaps"),
        ([("Bay", 1, 2), ("Yard", 3, 5)], "on site only in periods 1-4"),
        ([("Bay", 1, 2), ("Shed", 3, 2), ("Yard", 3, 4)], "ends in period 2, before its start"),
        ([("Bay", 1, 2), ("Yarn", 3, 4)], "unknown location 'Yarn'; did you mean 'Yard'?"),
        ([("Bay", 1, 1), ("Yard", 2, 4)], "'Lift' lacks 'Crane' in 'Bay' in period 2"),
        ([("Bay", 1, 3), ("Yard", 4, 4)], "'Crane' is in 'Bay' in period 3 but not needed"),
        ([("Bay", 1, 2), ("Yard", 3, 3), ("Shed", 4, 4)], "to 'Shed' in period 4 while idle"),
    ],
)
def test_broken_route(site, plan, route, expected):
    [breach] = messages(site, rerouted(plan, {"Crane": route}))
    assert expected in breach


@pytest.mark.parametrize(
    ("collection", "name", "changes", "expected"),
    [
        ("locations", "Yard", {"capacity": 3.5}, "'Yard' holds 4 in period 3, over its capacity"),
        ("locations", "Bay", {"closed": [[2, 9]]}, "'Lift' is in 'Bay' in period 2, when it is"),
        ("locations", "Yard", {"closed": [[5, 5], [4, 9]]}, "'Crane' is in 'Yard' in period 4,"),
        ("resources", "Crane", {"depots": ["Shed"]}, "'Yard', which is not one of its depots"),
        ("resources", "Crane", {"on_site": (1, 3)}, "on site only in periods 1-3"),
        ("activities", "Lift", {"workspaces": ["Pit"]}, "which is not one of its workspaces"),
    ],
)
def test_stricter_instance(site, plan, collection, name, changes, expected):
    [breach] = messages(altered(site, collection, name, **changes), plan)
    assert expected in breach


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"activities": {"Weld": "Pit"}}, "'Lift' has no workspace"),
        ({"activities": {"Lift": "Yard", "Weld": "Pit"}}, "a depot and not a workspace"),
        ({"activities": {"Lift": "Roof", "Weld": "Pit"}}, "unknown location 'Roof'"),
        ({"activities": {"Lift": "Pit", "Weld": "Pit"}}, "both 'Lift' and 'Weld' in period 2"),
        ({"activities": {"Lifts": "Bay"}}, "unknown activity 'Lifts'; did you mean 'Lift'?"),
        ({"resources": {"Welder": []}}, "unknown unit 'Welder'; did you mean 'Welder#"),
        ({"resources": {"Crane": [Stay("Roof", 1, 4)]}}, "unknown location 'Roof'"),
        ({"cost": 39}, "states a cost of 39, but its moves cost 40"),
        ({"lower_bound": 41}, "the lower bound, 41, is above"),
    ],
)
def test_check_refuses(site, plan, changes, expected):
    with pytest.raises(BrokenPlanError) as caught:
        check(site, replace(plan, **changes))
    assert expected in str(caught.value)


def test_idle_moves_allow_a_change_of_depot(site, plan):
    moved = rerouted(plan, {"Crane": [("Bay", 1, 2), ("Yard", 3, 3), ("Shed", 4, 4)]})
    assert check(replace(site, idle_moves=True), replace(moved, cost=54)) == 54


def test_leaving_the_origin_for_a_depot_is_no_idle_move(site, plan):
    assert check(altered(site, "resources", "Welder", origin="Yard"), replace(plan, cost=44)) == 44


def test_units_are_exchanged_only_between_activities(site, plan):
    routes = {
        "Welder#1": [("Shed", 1, 1), ("Pit", 2, 2), ("Shed", 3, 3), ("Pit", 4, 4)],
        "Welder#2": [("Yard", 1, 2), ("Pit", 3, 4)],
    }
    exchanged = rerouted(plan, routes)
    assert messages(site, exchanged) == [
        "'Weld' exchanges one 'Welder' for another in period 3, while it runs"
    ]
    site = altered(site, "activities", "Weld", start=3)
    site = replace(site, activities=[*site.activities, Activity("Tack", 2, 2, ["Welder"])])
    exchanged = replace(exchanged, activities={**plan.activities, "Tack": "Pit"})
    assert messages(site, exchanged) == []


def test_decimal_costs_are_exact():
    locations = [
        Location(name, "depot", x, 0) for name, x in zip("ABC", (0, 0.1, 0.3), strict=True)
    ]
    stays = {"R": [Stay("A", 1, 1), Stay("B", 2, 2), Stay("C", 3, 3)]}
    instance = Instance(locations, ["R"], [], periods=3)
    assert instance.distance("B", "C") == 0.2
    assert plan_cost(instance, {}, stays) == 0.3


def test_the_length_of_the_horizon_does_not_matter(site):
    last = 10**9
    instance = Instance(site.locations, ["R"], [Activity("A", 2, last, ["R"])])
    plan = Plan({"A": "Bay"}, {"R": [Stay("Yard", 1, 1), Stay("Bay", 2, last)]}, 3)
    assert check(instance, plan) == 3


HALL = Instance(
    [
        Location("Hall", "both", 0, 0, capacity=9, max_activities=2),
        Location("Dock", "workspace", 5, 0),
    ],
    [Resource("Hoist", size=2)],
    [
        Activity("Unload", 1, 1, ["Hoist"]),
        Activity("Cut", 2, 3, size=3, place_costs={"Dock": 20}),
        Activity("Weld", 3, 3, ["Hoist"], size=4, place_costs={"Hall": 0.1}),
    ],
    wait_in_place=True,
    flows=[Flow("Unload", "Cut", 0.04)],
)


def in_hall(idle_at="Dock", **places):
    places = {"Unload": "Dock", "Cut": "Hall", "Weld": "Hall"} | places
    first, last = Stay("Dock", 1, 1, activity="Unload"), Stay("Hall", 3, 3, activity="Weld")
    return Plan(places, {"Hoist": [first, Stay(idle_at, 2, 2), last]}, 5.3)


def test_each_kind_of_cost():
    plan = in_hall()
    assert check(HALL, plan) == check(HALL, in_hall("Hall")) == 5.3
    kinds = costs_by_kind(HALL, plan.activities, plan.resources)
    assert kinds == {"moves": 5, "rent": 0, "places": 0.1, "flows": 0.2}
    assert plan_cost(HALL, {"Cut": "Dock"}, {}) == 20


@pytest.mark.parametrize(
    ("instance", "plan", "expected"),
    [
        (
            altered(HALL, "locations", "Hall", capacity=8.5),
            in_hall(),
            ("capacity", ("Cut", "Weld", "Hoist"), ("Hall",), (3, 3), 0.5),
        ),
        (
            altered(HALL, "locations", "Hall", max_activities=1),
            in_hall(),
            ("max_activities", ("Cut", "Weld"), ("Hall",), (3, 3), 1),
        ),
        (
            altered(HALL, "locations", "Dock", closed=[(2, 9)]),
            in_hall(),
            ("closed", ("Hoist",), ("Dock",), (2, 2), 1),
        ),
        (
            replace(HALL, wait_in_place=False),
            in_hall(),
            ("depots", ("Hoist",), ("Dock",), (2, 2), 1),
        ),
        (HALL, in_hall(Cut="Dock"), ("wait_in_place", ("Hoist", "Cut"), ("Dock",), (2, 2), 1)),
        (
            HALL,
            in_hall(Weld="Dock"),
            ("with_activity", ("Hoist", "Weld"), ("Hall", "Dock"), (3, 3), 1),
        ),
    ],
)
def test_a_violation_is_data(instance, plan, expected):
    with pytest.raises(BrokenPlanError) as caught:
        check(instance, replace(plan, cost=plan_cost(instance, plan.activities, plan.resources)))
    [found] = pickle.loads(pickle.dumps(caught.value)).violations
    assert (found.rule, found.who, found.places, found.periods, found.amount) == expected
    assert caught.value.problems == (str(found),)


def test_a_stay_may_not_serve_an_unknown_activity():
    stays = [Stay("Dock", 1, 3, activity="Unlaod")]
    found = messages(HALL, replace(in_hall(), resources={"Hoist": stays}))
    assert found[0].startswith("the plan has the unknown activity 'Unlaod'")


def test_a_version_1_plan_in_a_shared_place_is_told_what_it_lacks():
    plan = Plan(in_hall().activities, {"Hoist": [Stay("Dock", 1, 1), Stay("Hall", 2, 3)]}, 5.3)
    [message] = messages(HALL, plan)
    assert "each stay in use must name its activity" in message
