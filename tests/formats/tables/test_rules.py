"""The fields of version 2 in tables: how they are typed, and what is said about mistakes."""

from dataclasses import replace
from functools import partial

import pytest

from dsap_rs import (
    Activity,
    Drawing,
    Flow,
    Instance,
    Location,
    Need,
    Pin,
    Resource,
    Separation,
    Zone,
    read,
    write,
)
from fuzzing import samples

RULES = {name.removesuffix(".csv"): text for name, text in samples.RULES.items()}
BAY = "name|kind|x|y|{}\nBay|both|0|0|{}\n"


@pytest.fixture
def bay(folder):
    return lambda heading, cell: folder(locations=BAY.format(heading, cell)).locations[0]


@pytest.fixture
def problems(folder):
    return partial(folder.problems, **RULES)


def test_every_field_is_read(folder):
    hall = Location("Hall", "both", 0, 0, max_activities=None, rent=0.5, width=10, depth=8.5)
    deck = Location("Deck", "workspace", 20, 0, z=6, max_activities=2, limits={"weight": 12.5})
    crane = Resource("Crane", origin="Gate", destination="Gate", loads={"weight": 10.5})
    strip = Activity("Strip", 1, 2, ["Crane"], size=2, loads={"people": 3})
    weld = Activity("Weld", 2, 3, [Need("Jack", 2)], tags=["Hot work", "noisy"])
    assert folder(**RULES) == Instance(
        [
            replace(hall, limits={"weight": 40, "people": 12}, level="Ground"),
            replace(deck, outline=[(16, -3), (24, -3), (24, 3.5)], level="1"),
            Location("Yard", "depot", 0, 30, level="Ground"),
            Location("Gate", "gate", -10, 30),
        ],
        [
            replace(crane, on_site=("first use", "last use")),
            Resource("Jack", 2, loads={"weight": 0.25}),
            Resource("Solvent", origin="Gate", on_site=(2, "last use"), tags=["flammable"]),
        ],
        [
            replace(strip, place_costs={"Hall": 4, "Deck": 0.5}),
            replace(weld, loads={"weight": 1.5, "people": 2}),
            Activity("Paint", 5, 6, ["Solvent"]),
        ],
        name="yard",
        wait_in_place=True,
        flows=[Flow("Strip", "Weld", 1.5)],
        zones=[
            Zone("Slab", ["Hall", "Deck"], capacity=20, limits={"weight": 45}, max_activities=3),
            Zone("Hoist", ["Deck"], max_moves=4, per=2),
        ],
        separations=[Separation(["Hot work", "flammable"], 15), Separation(["noisy"] * 2, 2.5)],
        pins=[Pin("Jack#2", "Yard", 5, 6)],
        drawing=Drawing(folder.path / "ground.svg", x=-12, y=-5, scale=0.05, level="Ground"),
    )


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("limits", "weight: 2.5; people: 12"),
        ("limits", "weight=2,5;people=12;"),
        ("limits", "weight: 2,5, people: 12"),
        ("limits", "weight:2.5,people:12"),
        ("limits", '"weight: 2.5\npeople: 12"'),
        ("limits", '{"weight": 2.5, "people": 12}'),
        ("limits.weight|limits.people|limits.noise", "2,5|12|"),
        ("Limits: weight (t)|LIMITS.people|limits.noise", "2.5|12|any"),
        ("limits.weight \uff08t\uff09|limits.people [n]", "2.5|12"),
        ("limits.weight|limits", "2.5|people = 12"),
    ],
)
def test_spellings_of_a_mapping(bay, heading, cell):
    assert bay(heading, cell).limits == {"weight": 2.5, "people": 12}


@pytest.mark.parametrize(
    "cell",
    [
        *("0, 0; 10, 0; 10, -2.5", "0,0;10,0;10,-2.5", "0 0; 10 0; 10 -2,5", "0,0 10,0 10,-2.5"),
        *("(0, 0) (10, 0) (10, -2.5)", "(0; 0), (10; 0), (10; -2,5)", "[[0,0],[10,0],[10,-2.5]]"),
        *("0/0; 10/0; 10/-2,5", "0, 0; 10, 0; 10, -2,5"),
    ],
)
def test_spellings_of_an_outline(bay, cell):
    assert bay("outline", cell).outline == ((0, 0), (10, 0), (10, -2.5))


@pytest.mark.parametrize("cell", ["hot; wet", "hot, wet", "hot and wet", "hot / wet", "hot - wet"])
def test_spellings_of_between(folder, cell):
    [rule] = folder(separations=f"between|distance\n{cell}|5\n").separations
    assert rule.between == ("hot", "wet")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("From First Use until LAST USE", ("first use", "last use")),
        ("first use; last use", ("first use", "last use")),
        ('["first use", "last use"]', ("first use", "last use")),
        ("1-last use", (1, "last use")),
        ("first_use to 3", ("first use", 3)),
    ],
)
def test_spellings_of_on_site(folder, cell, expected):
    resources = f"name|count|on_site\nCrane|1|{cell}\nWelder|2|\n"
    assert folder(resources=resources).resources[0].on_site == expected


def test_numbers_within_cells_settle_the_decimal_mark_and_follow_it(folder, bay):
    assert bay("limits|rent", "weight: 1,250|0,5").limits == {"weight": 1.25}
    assert bay("limits|rent", "weight: 0.5|1,250").rent == 1250
    [problem] = folder.problems(locations=BAY.format("limits", "weight: 1,250"))
    assert "column E (limits): '1,250' may be 1250 or 1.25" in problem


def test_names_match_in_any_letter_case(folder):
    typed = {
        "zones": RULES["zones"].replace("Hall; Deck", '"hall, DECK"').replace("weight", "Weight"),
        "pins": "Resource,Location,From,To\njack #2,yard,5,6\n",
        "flows": RULES["flows"].replace("Strip", "strip"),
        "resources": RULES["resources"].replace("Gate", "GATE"),
        "activities": RULES["activities"].replace("Deck: ", "deck: "),
    }
    assert folder(**RULES | typed) == folder(**RULES)


@pytest.mark.parametrize(
    ("table", "old", "new", "place", "cause"),
    [
        ("locations", "12.5", "-1", "row 3, column G (limits.weight (t))", "not negative"),
        ("locations", "people: 12", "12", "row 2, column H (limits)", "headed limits.name"),
        ("locations", "people: 12", "people: 12 t", "row 2, column H (limits)", "not a number"),
        ("locations", "people: 12", "a: 1; a: 2", "row 2, column H (limits)", "given twice"),
        ("locations", "people: 12", "weight: 9", "row 2, column G (limits.weight (t))", "keep one"),
        ("locations", "people: 12", "Weight: 9", "row 2, column G (limits.weight (t))", "keep one"),
        ("locations", "24, 3.5", "24", "row 3, column L (outline)", "not an x and a y"),
        ("locations", "any", "many", "row 2, column F (max_activities)", "not a number"),
        ("activities", "Hall: 4", "Hal: 4", "row 2, column F (place_costs)", "mean 'Hall'"),
        ("resources", "Gate;Gate", "Gate;Gat", "row 2, column D (destination)", "mean 'Gate'"),
        ("resources", "2 to last use", "last use", "row 4, column E (on_site)", "both ends"),
        ("resources", "2 to last use", "2 to first use", "row 4, column E (on_site)", "last use"),
        ("zones", "Hoist,Deck", "Hoist,Dek", "row 3, column B (locations)", "mean 'Deck'"),
        ("zones", "Hoist,Deck", "Hoist,", "row 3, column B (locations)", "is missing"),
        ("zones", "Hoist", "Slab", "row 3, column A (name)", "that of zones.csv, row 2"),
        ("zones", "4,2", "4,shift", "row 3, column G (per)", "not a number"),
        ("separations", "; flammable", "", "row 2, column A (between)", "not two tags"),
        ("separations", "15", "", "row 2, column B (distance)", "is missing"),
        ("pins", "Jack#2", "Jack#3", "row 2, column A (unit)", "Jack"),
        ("pins", "5,6", "5,4", "row 2, column D (end)", "before start"),
        ("pins", "5,6", "5,2027-03-01", "row 2, column D (end)", "is a date"),
        ("flows", "Weld", "Wled", "row 2, column B (to)", "mean 'Weld'"),
        ("flows", "Strip", "", "row 2, column A (from)", "is missing"),
        ("drawing", "svg", "dwg", "row 2, column A (image)", ".pdf"),
        ("settings", "yes", "often", "row 2, column B", "neither yes nor no"),
    ],
)
def test_a_fault_names_its_cell(problems, table, old, new, place, cause):
    [problem] = problems(**{table: RULES[table].replace(old, new)})
    assert problem.startswith(f"{table}.csv, {place}: ")
    assert cause in problem


@pytest.mark.parametrize(
    ("table", "old", "new", "meant"),
    [
        ("zones", "max_moves", "max_move", "max_moves"),
        ("zones", "limits", "limit", "limits"),
        ("activities", "loads", "load", "loads"),
        ("activities", "loads", "laods", "loads"),
        ("activities", "tags", "Tag", "tags"),
        ("resources", "loads.weight", "load.weight", "loads.weight"),
        ("resources", "loads.weight", "loads_weight", "loads.weight"),
        ("resources", "tags", "load", "loads"),
        ("locations", "limits.weight", "limit weight", "limits.weight (t)"),
        ("locations", "rent", "rnet", "rent"),
    ],
)
def test_a_misspelt_column_is_refused(problems, table, old, new, meant):
    [problem] = problems(**{table: RULES[table].replace(old, new, 1)})
    assert problem.startswith(f"{table}.csv, row 1, column ")
    assert f"name it {meant!r}" in problem


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("seperations", "separations"), ("zoens", "zones"), ("pinns", "pins"), ("flwos", "flows")],
)
@pytest.mark.parametrize("is_there_too", [False, True])
def test_a_misspelt_table_is_refused(problems, typed, meant, is_there_too):
    [problem] = problems(**{typed: RULES[meant], meant: RULES[meant] if is_there_too else None})
    assert f"unknown file '{typed}.csv'; name it {meant!r}" in problem


@pytest.mark.parametrize(("heading", "meant"), [("Tag", "tags"), ("Load factor", "loads.factor")])
def test_tables_of_version_1_are_read_whatever_newer_column_a_heading_is_near(
    folder, heading, meant
):
    plain = folder(resources="name,count\nCrane,1\nWelder,2\n")
    assert folder(resources=f"name,count,{heading}\nCrane,1,7\nWelder,2,\n") == plain
    assert f"unknown column {heading!r}; name it {meant!r}" in folder.notes


def test_other_words_and_copies_are_only_noted(folder):
    resources = "name,count,designation,lead\nCrane,1,a,b\nWelder,2,,\n"
    zones = "name,locations,capacity\nAll,Bay,1\n"
    folder(resources=resources, zones=zones, zones2=zones, drawing="")
    assert "left out the columns 'designation' and 'lead'" in folder.notes
    assert "left out the file 'zones2.csv'" in folder.notes
    assert "left out the empty drawing.csv; a pasted picture is not read" in folder.notes


def test_an_empty_file_of_rules_is_refused(problems):
    assert problems(separations="")[0].startswith("separations.csv is empty; it needs a header")


def test_a_load_in_two_units_is_refused(folder, problems):
    headed = RULES["resources"].replace("loads.weight", "loads.Weight [{}]").format
    assert folder(**RULES | {"resources": headed("t")}) == folder(**RULES)
    [problem] = problems(resources=headed("kg"))
    assert problem.startswith("resources.csv, column 'loads.Weight [kg]': another column has")


def test_a_classic_folder_stays_one_beside_a_file_named_like_a_rule(tmp_path):
    write(samples.CLASSIC, tmp_path / "classic")
    (tmp_path / "classic" / "flow.txt").write_text("0 1")
    assert len(read(tmp_path / "classic").activities) == len(samples.CLASSIC.activities)


def test_a_tag_that_nothing_uses_is_noted(folder):
    folder(**RULES | {"resources": RULES["resources"].replace("flammable", "flamable")})
    assert "'flamable' of 'Solvent'" in folder.notes
