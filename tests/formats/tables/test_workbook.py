"""Workbooks: the round trip, and cells as spreadsheets store them."""

from datetime import date, datetime
from zipfile import ZipFile

import pytest
import xlsxwriter

from dsap_rs import Activity, InputError, Instance, Location, Need, Resource, read, write
from random_instances import tiny_instance

LOCATIONS = [["name", "kind", "x", "y"], [101, "Workspace", 0, 0], ["Yard", "Depot", 0, 1.5]]
HEADER = ["Task name", "Start", "Finish", "Resources"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def save(path, **sheets):
    with xlsxwriter.Workbook(path) as book:
        formats = {
            date: book.add_format({"num_format": "dd/mm/yyyy"}),
            datetime: book.add_format({"num_format": "dd/mm/yyyy hh:mm"}),
        }
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    if isinstance(cell, tuple):
                        sheet.write_formula(number, column, cell[0], None, cell[1])
                    else:
                        sheet.write(number, column, cell, formats.get(type(cell)))
    return path


@pytest.mark.parametrize("seed", range(40))
def test_round_trip(path, seed):
    instance = tiny_instance(seed)
    write(instance, path)
    assert read(path) == instance


@pytest.mark.parametrize(
    "name",
    [
        *("=1+1", "a; b", "a, b", '"a"', " a ", "a\nb", "2 x Jack", "Jack (from 1)", "007", "-"),
        *("Total", "name", "n/a", "(none)", "JACK", "2027-03-01", "_x0041_", "TRUE", "<r>a</r>"),
    ],
)
def test_any_name_survives_the_round_trip(path, name):
    instance = Instance(
        [Location("Bay", "workspace"), Location(name, "depot")],
        ["Jack", Resource(name, count=2, origin=name, depots=[name])],
        [Activity("Lift", 1, 2, [Need(name, 2, end=1)]), Activity(name, 3, 3, [name, "Jack"])],
        name=name,
        period_labels=[name, "", "x"],
        distances=[[0, 0.1 + 0.2], [1e-7, 0]],
    )
    write(instance, path)
    assert read(path) == instance
    with ZipFile(path) as archive:
        assert not any(b"<f>" in archive.read(part) for part in archive.namelist())


def test_long_horizons_are_not_taken_for_dates(path):
    instance = Instance([Location("Bay", "workspace", 0, 0)], [], [Activity("A", 46000, 46001)])
    write(instance, path)
    assert read(path) == instance


def test_dates_times_formulas_and_numbers_as_names(path):
    activities = [
        ["Outage plan"],
        [],
        HEADER,
        ["Lift", date(2027, 3, 1), datetime(2027, 3, 2), ('="Cr"&"ane"', "Crane")],
        ["Weld", date(2027, 3, 2), date(2027, 3, 3)],
        ["Test", datetime(2027, 3, 3, 8), datetime(2027, 3, 3, 12)],
    ]
    notes = []
    save(path, Cover=[["Draft"]], Locations=LOCATIONS, ACTIVITIES=activities)
    instance = read(path, on_note=notes.append)
    assert instance.locations[0].name == "101"
    assert [(a.start, a.end) for a in instance.activities] == [(1, 1), (2, 3), (3, 3)]
    assert instance.activities[0].resources == (Need("Crane"),)
    assert notes == ["left out the sheet 'Cover'"]


def test_a_failed_formula_is_not_a_blank(path):
    save(path, locations=LOCATIONS, activities=[HEADER, ["Lift", 1, 1, ("=A99/0", "#DIV/0!")]])
    with pytest.raises(InputError, match=r"sheet 'activities', row 2, column D .* #DIV/0!"):
        read(path)


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.xlsx", b"name,kind\n", "not a sound .xlsx"),
        ("a.xlsx", b"\xd0\xcf\x11\xe0", "has a password"),
        ("a.ods", b"PK", "save the workbook as .xlsx"),
        ("a.mpp", b"", "Save As, XML"),
    ],
)
def test_other_files_get_a_remedy(tmp_path, name, content, expected):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=expected):
        read(tmp_path / name)
