import re
from dataclasses import replace

import pytest

from dsap_rs import Activity, Instance, Location, Plan, Solver, Stay
from dsap_rs.cli.details import details, plan_table
from reported import shared_hall, two_floors


def outage(**settings):
    instance = Instance(
        [Location("Bay 1", "workspace", 0, 0, closed=[(4, 4)]), Location("Yard", "depot", 1, 0)],
        ["Big crane", "Welder"],
        [Activity("Lift", 1, 2, ["Big crane", "Welder"]), Activity("Inspect", 3, 3)],
        **{"periods": 4} | settings,
    )
    stays = [Stay("Bay 1", 1, 2), Stay("Yard", 3, instance.periods)]
    activities = {"Lift": "Bay 1", "Inspect": "Bay 1"}
    return instance, Plan(activities, {"Big crane": stays, "Welder": stays}, 2)


def test_shows_who_is_where_and_merges_periods_without_change():
    assert plan_table(*outage(), width=80) == [
        "Period  Bay 1                    Yard",
        "------  -----------------------  -----------------",
        "1-2     Lift: Big crane, Welder  -",
        "3       Inspect                  Big crane, Welder",
        "4       (closed)                 Big crane, Welder",
    ]


def test_shows_whom_each_unit_serves_in_a_shared_place_and_how_full_it_is():
    assert [re.split(" {2,}", line) for line in plan_table(*shared_hall(), width=100)[2:]] == [
        ["1", "Lift: Crane; idle: Jack#1, Jack#2, Jack#3, Jack#4 (9 of 10)", "-"],
        ["2", "Lift: Crane; Weld: Jack#1; idle: Jack#2, Jack#3, Jack#4 (10 of 10)", "-"],
        ["3", "Weld: Jack#1; idle: Jack#2, Jack#3, Jack#4 (5 of 10)", "Test: Crane"],
        ["4", "Paint: Jack#1; idle: Jack#2, Jack#3, Jack#4 (4 of 10)", "idle: Crane"],
    ]


def test_wraps_between_names_and_uses_period_labels():
    assert plan_table(*outage(period_labels=["Mon", "Tue", "Wed", "Thu"]), width=30) == [
        "Period  Bay 1       Yard",
        "------  ----------  ----------",
        "Mon     Lift:       -",
        "to Tue  Big crane,",
        "        Welder",
        "Wed     Inspect     Big crane,",
        "                    Welder",
        "Thu     (closed)    Big crane,",
        "                    Welder",
    ]


@pytest.mark.parametrize("width", range(30, 52))
def test_fits_any_width_that_holds_the_names(width):
    assert max(map(len, plan_table(*outage(), width=width))) <= width


def test_is_left_out_when_too_wide():
    assert plan_table(*outage(), width=29) is None


def test_a_long_interval_is_one_row():
    assert plan_table(*outage(periods=10**9), width=80)[-1].startswith("5-1000000000  -")


def test_is_left_out_when_too_long():
    activities = [Activity(f"A{period}", period, period) for period in range(1, 100)]
    instance = Instance([Location("Bay", "workspace", 0, 0)], [], activities)
    plan = Plan({activity.name: "Bay" for activity in activities}, {}, 0)
    assert plan_table(instance, plan, width=80) is None


@pytest.mark.usefixtures("capsys")  # Its stream is UTF-8 whatever the locale.
def test_wide_letters_and_escapes_keep_columns_aligned():
    places = [Location("起重機", "workspace", 0, 0), Location("B", "workspace", 1, 0)]
    instance = Instance(places, [], [Activity("a\u202eb", 1, 1)], period_labels=["a\tb"])
    assert plan_table(instance, Plan({"a\u202eb": "B"}, {}, 0), width=80) == [
        "Period  起重機  B",
        "------  ------  --------",
        "a\\tb    -       a\\u202eb",
    ]


def test_a_gate_has_no_column_and_a_load_is_shown_against_its_limit():
    instance, plan = two_floors()
    *others, deck = instance.locations
    instance = replace(instance, locations=[*others, replace(deck, limits={"weight": 45})])
    lines = plan_table(instance, plan, width=120)
    assert lines[0].split() == ["Period", "Store", "Bay", "Pit", "Deck"]
    assert lines[4].endswith("Fit: Rotor (weight 42 of 45)")


def test_the_details_name_the_period_after_the_last_and_the_zones_peaks():
    instance, plan = two_floors()
    result = replace(Solver(instance, threads=1).run(iterations=0), plan=plan)
    assert list(details(result, saved=True))[2:9] == [
        "Costliest periods:   2027-04-06 (40), after 2027-04-08 (36), 2027-04-07 (16)",
        "",
        "Zones at their fullest:",
        "  Slab: weight 42 of 42 (2027-04-07)",
        "  Slab: activities 1 of 1 (2027-04-07)",
        "  Slab: size 5 of 9 (2027-04-07)",
        "  Crane: moves 1 of 2 (2027-04-07)",
    ]
