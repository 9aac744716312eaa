"""The rules of a real site: their costs, violations, faults and notes."""

import json
import pickle
import shutil
import warnings
from dataclasses import replace
from itertools import product
from pathlib import Path
from random import Random

import pytest

from dsap_rs import (
    Activity,
    Drawing,
    InputError,
    InputWarning,
    Instance,
    Location,
    Move,
    Need,
    Pin,
    Plan,
    Resource,
    Separation,
    Stay,
    Zone,
    check,
    moves,
    read,
    write,
)
from dsap_rs.model import (
    costs_by_kind,
    notes,
    plan_cost,
    stated_ranges,
    version2_rules,
    violations,
    warn_of_notes,
)
from random_sites import DRAWING

SITE = Instance(
    [
        Location("Gate", "gate", -3, 0),
        Location("Bay", "both", 0, 0, rent=2, limits={"weight": 12}),
        Location("Deck", "workspace", 0, 4, z=3),
        Location("Yard", "depot", 8, 0, rent=0.1),
    ],
    [
        Resource(
            "Rotor",
            size=3,
            origin="Gate",
            destination="Gate",
            on_site=(1, "last use"),
            loads={"weight": 10},
        ),
        Resource("Drum", 2, tags=["flammable"]),
        Resource("Spare", origin="Gate", destination="Yard", on_site=("first use", 4)),
    ],
    [
        Activity("Weld", 1, 2, workspaces=["Deck"], tags=["hot work"]),
        Activity("Fit", 3, 4, ["Rotor"], loads={"weight": 2}),
    ],
    zones=[Zone("Crane", ["Gate", "Bay"], max_moves=2, per=2)],
    separations=[Separation(("hot work", "flammable"), 6)],
    pins=[Pin("Drum#2", "Yard", 2, 3)],
)
PLAN = Plan(
    {"Weld": "Deck", "Fit": "Bay"},
    {
        "Rotor": [Stay("Yard", 1, 2), Stay("Bay", 3, 4, activity="Fit")],
        "Drum#1": [Stay("Yard", 1, 4)],
        "Drum#2": [Stay("Yard", 1, 4)],
    },
    23.4,
)


def edit(title, index, **changes):
    """The argument that gives `SITE` one changed part."""
    items = list(getattr(SITE, title))
    items[index] = replace(items[index], **changes)
    return {title: items}


def test_rent_and_the_move_to_a_destination_are_charged():
    kinds = costs_by_kind(SITE, PLAN.activities, PLAN.resources)
    assert kinds == {"moves": 11 + 8 + 3, "rent": 1.4, "places": 0, "flows": 0}
    assert check(SITE, PLAN) == 23.4
    assert moves(SITE, PLAN)[-1] == Move(5, "Rotor", "Rotor", "Bay", "Gate", 3, 3)


def test_a_version_1_plan_pays_no_rent_for_a_unit_in_use():
    stays = {**PLAN.resources, "Rotor": [Stay("Yard", 1, 2), Stay("Bay", 3, 4)]}
    assert check(SITE, Plan(PLAN.activities, stays, 23.4)) == 23.4


def test_a_unit_that_has_not_left_pays_nothing_for_its_destination():
    stays = [Stay("Yard", 1, 2), Stay("Bay", 3, 3, activity="Fit")]
    assert plan_cost(SITE, PLAN.activities, {"Rotor": stays}) == 11 + 8 + 0.6


def test_height_counts_in_travel_and_in_clearance():
    assert (SITE.distance("Bay", "Deck"), SITE.clearance("Bay", "Deck")) == (7, 5)
    assert replace(SITE, metric="euclidean").distance("Bay", "Deck") == 5
    places = [Location("A", "depot", 0, 0), Location("B", "depot")]
    assert Instance(places, [], [], periods=1, distances=[[0, 9], [4, 0]]).clearance("A", "B") == 4


def test_words_in_on_site_follow_the_needs():
    assert [SITE.presence(each) for each in SITE.resources] == [(1, 4), (1, 4), (1, 0)]
    needed = replace(SITE, **edit("activities", 0, resources=[Need("Spare", start=2)]))
    assert needed.presence(needed.resources[2]) == (2, 4)
    assert set(stated_ranges(needed)) == {(1, 4), (2, 4), (1, 2), (2, 2), (3, 4), (2, 3)}


def zone(**fields):
    return {"zones": [Zone("Slab", ["Bay", "Deck"], **fields)]}


SLAB = "Bay", "Deck"


@pytest.mark.parametrize(
    ("changes", "stays", "expected", "message"),
    [
        (
            edit("locations", 1, limits={"weight": 11.5}),
            {},
            ("limits", ("Fit", "Rotor"), ("Bay",), (3, 4), 0.5),
            "'Bay' holds 12 of 'weight' in periods 3-4, over its limit of 11.5",
        ),
        (
            zone(capacity=2),
            {},
            ("zones", ("Rotor",), SLAB, (3, 4), 1),
            "the zone 'Slab' holds 3 in periods 3-4, over its capacity of 2",
        ),
        (
            zone(max_activities=1) | edit("activities", 0, end=3),
            {},
            ("zones", ("Weld", "Fit"), SLAB, (3, 3), 1),
            "the zone 'Slab' holds both 'Weld' and 'Fit' in period 3",
        ),
        (
            edit("zones", 0, per=5),
            {},
            ("max_moves", ("Rotor",), ("Gate", "Bay"), (1, 5), 1),
            "the zone 'Crane' has 3 moves in periods 1-5, over its max_moves of 2",
        ),
        (
            {},
            {"Drum#1": [Stay("Bay", 1, 4)]},
            ("separations", ("Weld", "Drum#1"), ("Deck", "Bay"), (1, 2), 1),
            "'Weld' in 'Deck' and 'Drum#1' in 'Bay' are 5 apart in periods 1-2, but",
        ),
        (
            edit("pins", 0, location="Bay"),
            {},
            ("pins", ("Drum#2",), ("Yard", "Bay"), (2, 3), 1),
            "'Drum#2' is in 'Yard' in periods 2-3, but is pinned to 'Bay'",
        ),
        (
            {"separations": (), "wait_in_place": True},
            {"Drum#1": [Stay("Gate", 1, 4)]},
            ("gate", ("Drum#1",), ("Gate",), (1, 4), 1),
            "which is a gate",
        ),
        (
            {},
            {"Spare": [Stay("Yard", 4, 4)]},
            ("on_site", ("Spare",), (), (4, 4), 1),
            "never comes",
        ),
    ],
)
def test_a_broken_rule_is_named_once(changes, stays, expected, message):
    plan = replace(PLAN, resources={**PLAN.resources, **stays})
    [found] = violations(replace(SITE, **changes), plan)
    assert (found.rule, found.who, found.places, found.periods, found.amount) == expected
    assert message in found.message


def test_separations_agree_with_trying_every_pair():
    random, outcomes = Random(0), set()
    places = [Location(f"P{n}", "both", 2 * n, 0, max_activities=None) for n in range(6)]
    for _ in range(400):
        work, stays, where = [], {}, {}
        for n in range(6):
            start = random.randint(1, 25)
            tags = random.sample("ab", random.randint(0, 2))
            work.append(Activity(f"A{n}", start, start + random.randrange(6), [f"R{n}"], tags=tags))
            where[f"A{n}"] = random.choice(places).name
            stays[f"R{n}"] = [Stay(where[f"A{n}"], start, work[-1].end, activity=f"A{n}")]
        kits = [
            Resource(f"R{n}", on_site=("first use", "last use"), tags=random.sample("ab", 1))
            for n in range(6)
        ]
        rule = Separation(random.choices("ab", k=2), random.randint(0, 4))
        site = Instance(places, kits, work, separations=[rule])
        sides = (
            [a for a, kit in zip(work, kits, strict=True) if tag in a.tags + kit.tags]
            for tag in rule.between
        )
        is_broken = any(
            a is not b
            and max(a.start, b.start) <= min(a.end, b.end)
            and site.distance(where[a.name], where[b.name]) < rule.distance
            for a, b in product(*sides)
        )
        assert bool(violations(site, Plan(where, stays, 0))) == is_broken
        outcomes.add(is_broken)
    assert outcomes == {True, False}


def test_a_crowd_that_is_too_close_gives_a_violation_for_each_thing_and_not_each_pair():
    drums = Resource("Drum", 20_000, tags=["fuel"])
    site = Instance(
        SITE.locations,
        [drums],
        [],
        periods=10**9,
        separations=[Separation(("fuel", "fuel"), 1)],
        zones=[Zone("Hoist", ["Yard"], max_moves=0)],
    )
    plan = Plan({}, {unit: [Stay("Yard", 1, 10**9)] for unit in drums.units}, 0)
    assert len(violations(site, plan)) == drums.count - 1


LINE = [(0, 0), (0.1, 0.3), (0.3, 0.9)]


@pytest.mark.parametrize(
    ("title", "index", "changes", "field", "expected"),
    [
        ("locations", 0, {"capacity": 0}, "capacity", "nothing stands at a gate"),
        ("locations", 0, {"rent": 1}, "rent", "nothing stands at a gate"),
        ("locations", 0, {"limits": {"weight": 1}}, "limits", "nothing stands at a gate"),
        ("locations", 0, {"closed": [(1, 1)]}, "closed", "give a zone max_moves"),
        ("locations", 1, {"limits": {"weight": -1}}, "limits", "limits['weight'] must be"),
        ("locations", 1, {"limits": 40}, "limits", 'such as {"weight": 12}'),
        ("locations", 1, {"rent": -1}, "rent", "not negative"),
        ("locations", 1, {"z": None}, "z", "z is missing"),
        ("locations", 1, {"width": 2}, "depth", "give both width and depth"),
        ("locations", 1, {"width": 0, "depth": 1}, "width", "above 0"),
        ("locations", 1, {"outline": [(0, 0, 0)]}, "outline", "[x, y] corners"),
        ("locations", 1, {"outline": []}, "outline", "encloses nothing"),
        ("locations", 1, {"outline": LINE}, "outline", "not on one line"),
        (
            "locations",
            1,
            {"outline": [*LINE, (5, 0)], "width": 1, "depth": 1},
            "outline",
            "keep one",
        ),
        ("locations", 1, {"level": 1.5}, "level", "level must be text"),
        ("resources", 0, {"destination": "Gat"}, "destination", "did you mean 'Gate'?"),
        ("resources", 0, {"depots": ["Gate"]}, "depots", "'Gate' is a gate"),
        ("resources", 0, {"on_site": ("last use", 4)}, "on_site", "'first use' for the first"),
        ("resources", 2, {"on_site": (9, "last use")}, "on_site", "starts in period 9, after"),
        ("resources", 0, {"loads": {" ": 1}}, "loads", "a load in loads must be"),
        ("resources", 1, {"tags": "flammable"}, "tags", "a list of names"),
        ("activities", 0, {"workspaces": ["Gate"]}, "workspaces", "'Gate' is a gate"),
        ("zones", 0, {"locations": ["Bya"]}, "locations", "did you mean 'Bay'?"),
        ("zones", 0, {"locations": ["Bay", "Bay"]}, "locations", "more than once"),
        ("zones", 0, {"locations": []}, "locations", "is empty"),
        ("zones", 0, {"per": 0}, "per", "per must be a whole number"),
        ("zones", 0, {"max_moves": 1.5}, "max_moves", "a whole number from 0"),
        ("separations", 0, {"between": ["hot work"]}, "between", "two tags"),
        ("separations", 0, {"distance": -1}, "distance", "not negative"),
        ("pins", 0, {"unit": "Drun#2"}, "unit", "did you mean 'Drum'?"),
        ("pins", 0, {"unit": "Drum"}, "unit", "write one of 'Drum#1' to 'Drum#2'"),
        ("pins", 0, {"unit": "Drum#3"}, "unit", "write one of 'Drum#1' to 'Drum#2'"),
        ("pins", 0, {"unit": "Rotor#1"}, "unit", "write 'Rotor'"),
        ("pins", 0, {"unit": "Spare"}, "unit", "never comes on site"),
        ("pins", 0, {"location": "Gate"}, "location", "is a gate"),
        ("pins", 0, {"location": "Yrad"}, "location", "did you mean 'Yard'?"),
        ("pins", 0, {"end": 1}, "end", "before start"),
        ("pins", 0, {"end": 5}, "end", "on site only in periods 1-4; move the pin, or raise"),
        ("pins", 0, {"unit": "Rotor", "end": 5}, "end", "widen its on_site"),
    ],
)
def test_a_bad_value_has_one_fault_at_its_place(title, index, changes, field, expected):
    with pytest.raises(InputError) as caught:
        replace(SITE, **edit(title, index, **changes))
    [fault] = caught.value.faults
    assert fault.path[:3] == (title, index, field)
    assert expected in fault


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (edit("resources", 0, on_site=(4, "last use")), "on site only from period 4"),
        (edit("resources", 0, on_site=("first use", 3)), "on site only until period 3"),
        (edit("resources", 1, count=0), "count must be"),
        ({"zones": SITE.zones * 2}, "duplicate name"),
        (
            {"pins": [*SITE.pins, Pin("Drum#2", "Yard", 2, 2), Pin("Drum#2", "Bay", 3, 4)]},
            "pins[2]: 'Drum#2' is pinned to both 'Yard' and 'Bay' in period 3",
        ),
        ({"pins": ["Drum#2"]}, "'Drum#2' is no pin"),
        ({"drawing": Drawing("site.dwg")}, "image must be the path of a .png"),
        ({"drawing": Drawing("site.png", scale=0)}, "above 0"),
        ({"drawing": [Drawing("a.png", level=1), Drawing("b.png", level="1")]}, "second drawing"),
        (edit("locations", 2, x=None) | {"distances": [[0] * 4] * 4}, "z means nothing without"),
    ],
)
def test_parts_that_do_not_agree_have_one_fault(changes, expected):
    with pytest.raises(InputError) as caught:
        replace(SITE, **changes)
    [fault] = caught.value.faults
    assert expected in fault


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, []),
        (
            edit("activities", 0, tags=["hot wrok"]),
            [
                "tag 'hot wrok' of 'Weld', so it has no effect; did you mean 'hot work'?",
                "tag 'hot work', so it has no effect; did you mean 'hot wrok'?",
            ],
        ),
        (
            edit("resources", 0, loads={"Weight": 10}),
            ["'Weight' of 'Rotor', so it has no effect; did you mean 'weight'?"],
        ),
        (
            zone(limits={"wieght": 5}),
            ["'wieght' of 'Slab', so it has no effect; did you mean 'weight'?"],
        ),
        (zone(), ["the zone 'Slab' limits nothing"]),
        (zone(capacity=5, per=2), ["its per has no effect"]),
        (
            edit("zones", 0, locations=["Gate"], capacity=1, max_activities=1),
            ["only gates", "no workspace"],
        ),
        (edit("locations", 2, rent=1), ["nothing can be idle in 'Deck'"]),
        (edit("locations", 2, rent=1) | {"wait_in_place": True}, []),
        (
            edit("locations", 2, level="Roof") | {"drawing": Drawing("a.png", level="roof")},
            ["did you mean 'Roof'?"],
        ),
    ],
)
def test_what_has_no_effect_gets_a_note(changes, expected):
    found = notes(replace(SITE, **changes))
    assert len(found) == len(expected)
    assert all(part in line for part, line in zip(expected, found, strict=True))


def test_notes_are_few_however_many_names_are_unused():
    found = notes(replace(SITE, **edit("activities", 1, tags=map(str, range(1000)))))
    assert len(found) == 21
    assert found[-1].endswith("and 974 more")


@pytest.mark.parametrize("was_read", [True, False])
def test_an_instance_warns_once(was_read, tmp_path):
    instance = replace(SITE, **zone())
    write(instance, tmp_path / "site.json")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        instance = read(tmp_path / "site.json") if was_read else instance
        warn_of_notes(instance, stacklevel=1)
        warn_of_notes(instance)
        warn_of_notes(pickle.loads(pickle.dumps(instance)))
    assert [(each.category, each.filename) for each in caught] == [(InputWarning, __file__)]


def test_how_a_site_is_drawn_needs_version_2_but_is_no_rule(site, tmp_path):
    shaped = [replace(at, width=2, depth=1, level=0) for at in site.locations]
    for changes in ({"locations": shaped}, {"drawing": Drawing(DRAWING)}):
        drawn = replace(site, **changes)
        assert (drawn.version, version2_rules(drawn)) == (2, [])
        with pytest.raises(InputError, match=r"cannot hold (the width|drawing)"):
            write(drawn, tmp_path / "classic")


def test_a_drawing_moves_with_its_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("job/plans").mkdir(parents=True)
    write(replace(SITE, drawing=Drawing(Path("job/site.svg"), x=-3)), "job/plans/a.json")
    document = json.loads(Path("job/plans/a.json").read_text())
    assert document["drawing"] == [{"image": "../site.svg", "x": -3}]
    Path("job/plans/b.json").write_text(json.dumps(document | {"drawing": document["drawing"][0]}))
    shutil.move("job", "moved")
    for name in "ab":
        expected = Drawing(tmp_path.resolve() / "moved" / "site.svg", x=-3)
        assert read(f"moved/plans/{name}.json") == replace(SITE, drawing=expected)
