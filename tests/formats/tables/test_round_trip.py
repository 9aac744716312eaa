"""What is written as a workbook reads back the same, and so do its sheets saved as CSV files."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from dsap_rs import (
    Activity,
    Drawing,
    Flow,
    Instance,
    Location,
    Pin,
    Resource,
    Separation,
    Zone,
    read,
    write,
)
from fuzzing import samples
from random_instances import mixed_instance

SITES = sorted((Path(__file__).parents[3] / "instances" / "sites").glob("*.json"))


def sheets(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def assert_round_trip(instance, folder):
    write(instance, folder / "book.xlsx")
    assert read(folder / "book.xlsx", on_note=len) == instance
    for name, rows in sheets(folder / "book.xlsx").items():
        with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
    assert read(folder, on_note=len) == instance


@pytest.mark.parametrize("seed", range(60))
def test_a_mix_of_the_rules(tmp_path, seed):
    assert_round_trip(mixed_instance(seed), tmp_path)


@pytest.mark.parametrize("path", SITES, ids=lambda path: path.stem)
def test_the_shipped_sites(tmp_path, path):
    assert_round_trip(read(path, on_note=len), tmp_path)


@pytest.mark.parametrize(
    "name",
    [
        *("a; b", "a, b", "a: 1", "a=1", "=a", '"a"', 'a"b', " a ", "a\nb", "a and b", "a/b", "-"),
        *("\u2013", "n/a", "(none)", "any", "Total", "{a}", "a (t)", "a.b", "a#1", "007", "-1"),
        *("1.0", "-0"),
        *("HOT", "hot ", "jack#1", "last use", "limits", "a\\", "1.125", "_x0041_", "\uff48ot"),
    ],
)
def test_any_name_in_any_field(tmp_path, name):
    amounts = {"hot": 1.125, name: 0.1 + 0.2}
    instance = Instance(
        [
            Location("Bay", "both", 0, 0, limits=amounts, level="hot"),
            Location(
                name, "both", 0, 1, outline=[(0, 1.125), (1250, 0), (-1e-7, 1e20)], level=name
            ),
        ],
        [Resource("Jack", 2, loads={name: 1}), Resource(name, destination=name, tags=[name])],
        [Activity("Lift", 1, 2, tags=["hot", name]), Activity(name, 1, 1, place_costs={name: 2})],
        flows=[Flow(name, "Lift", 1), Flow("Lift", name, 2)],
        zones=[Zone(name, [name, "Bay"], limits=amounts, max_moves=0)],
        separations=[Separation([name, "hot"], 1), Separation([name, name], 2)],
        pins=[Pin("Jack#1", name, 1, 1), Pin(name, "Bay", 1, 2)],
        drawing=Drawing(tmp_path / "plans" / "a; b.png", level=name),
    )
    assert_round_trip(instance, tmp_path)


def test_a_drawing_moves_with_its_workbook(tmp_path):
    (tmp_path / "old").mkdir()
    write(replace(samples.YARD, drawing=Drawing(tmp_path / "old/a.png")), tmp_path / "old/b.xlsx")
    moved = (tmp_path / "old").rename(tmp_path / "new")
    assert read(moved / "b.xlsx", on_note=len).drawing == (Drawing(moved / "a.png"),)


def test_version_1_is_written_without_the_later_fields(tmp_path):
    write(samples.YARD, tmp_path / "book.xlsx")
    found = sheets(tmp_path / "book.xlsx")
    assert {name: " ".join(rows[0]) for name, rows in found.items()} == {
        "locations": "name kind x y capacity closed",
        "activities": "name start end resources workspaces",
        "resources": "name count size cost_per_distance cost_per_move origin on_site depots",
        "settings": "setting value",
    }
    assert found["settings"][1:] == [
        *(["name", "unnamed"], ["periods", ""], ["metric", "euclidean"]),
        *(["idle_moves", "yes"], ["version", 1]),
    ]


def test_version_2_is_stated_and_few_loads_get_a_column_each(tmp_path):
    bay = Location("Bay", "workspace", 0, 0, limits={"weight": 40}, max_activities=None)
    work = Activity("Lift", 1, 1, loads={f"load {n}": n for n in range(9)})
    write(Instance([bay], [], [work]), tmp_path / "book.xlsx")
    found = sheets(tmp_path / "book.xlsx")
    assert ["version", 2] in found["settings"]
    location, activity = (dict(zip(*found[at], strict=True)) for at in ("locations", "activities"))
    assert (location["limits.weight"], location["max_activities"]) == (40, "any")
    assert activity["loads"].startswith("load 0: 0; load 1: 1; ")
