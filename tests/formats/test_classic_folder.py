"""The classic folder: the published one, its spellings, bad input and what it cannot hold."""

import shutil
from dataclasses import replace

import pytest

from dsap_rs import InputError, Need, read, write


@pytest.fixture
def folder(published, tmp_path):
    return shutil.copytree(published / "mckendall-p01", tmp_path / "mckendall-p01")


def test_folder_agrees_with_its_json(published, folder):
    classic, modern = read(folder), read(published / "mckendall-p01.json")
    assert replace(classic, locations=modern.locations, distances=None) == modern
    names = [location.name for location in modern.locations]
    assert classic.distances == tuple(tuple(modern.distance(a, b) for b in names) for a in names)
    assert [at.capacity for at in classic.locations] == [at.capacity for at in modern.locations]


def test_writing_gives_the_published_files(published, folder, tmp_path):
    write(read(published / "mckendall-p01.json"), tmp_path / "copy")
    written = {path.name: path.read_text() for path in (tmp_path / "copy").iterdir()}
    assert written == {path.name: path.read_text() for path in folder.iterdir()}


def test_depots_are_written_last_and_no_limit_as_room_for_all(published, folder):
    instance = read(published / "mckendall-p01.json")
    expected = read(folder).distances
    depots = [replace(depot, capacity=None) for depot in instance.locations[3:]]
    write(replace(instance, locations=[*depots, *instance.locations[:3]]), folder)
    assert read(folder).distances == expected
    assert read(folder).locations[-1].capacity == 9


def test_any_letter_case_and_c_punctuation(folder):
    expected = read(folder)
    (folder / "PERI.cpp").unlink()
    (folder / "peri.CPP").write_text("{{1,2}, {2,5}, {4,6},\r\n{5,7}, {7,9}, {9,10}};\r\n")
    assert read(folder) == expected
    write(expected, folder)
    assert len(list(folder.iterdir())) == 4


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("Other.txt", "\t10", "", "Other.txt has 4 numbers"),
        ("Other.txt", "6\t10", "7\t10", "PERI.cpp has 6 rows, but Other.txt gives 7 activities"),
        ("Other.txt", "3\t6", "3\t5", "the number must be even"),
        ("Other.txt", "10", "9", "PERI.cpp, line 6: end is 10, but Other.txt gives 9 periods"),
        ("Other.txt", "9", "8", "RES.cpp, line 6: resource 9, but Other.txt gives only 8"),
        ("Other.txt", "9", "9000000000", "the most is 100,000"),
        ("DIST.cpp", "\t3\n", "\n", "DIST.cpp, line 1: 5 distances"),
        ("DIST.cpp", "0", "4", "DIST.cpp, line 1: the distance from a location to itself is 4"),
        ("DIST.cpp", "3", "-3", "DIST.cpp, line 1: '-3' must be a whole number"),
        ("PERI.cpp", "2\t5", "5\t2", "PERI.cpp, line 2: end 2 is before start 5"),
        ("PERI.cpp", "2\t5", "0\t5", "PERI.cpp, line 2: start is 0"),
        ("PERI.cpp", "2\t5", "2", "PERI.cpp, line 2: [2] must be two numbers"),
        ("RES.cpp", "1\t5", "6\t5", "('R6'): 2 units are needed in period 2, by 'A1' and 'A2'"),
    ],
)
def test_bad_table(folder, name, old, new, expected):
    (folder / name).write_text((folder / name).read_text().replace(old, new, 1))
    with pytest.raises(InputError) as caught:
        read(folder)
    assert expected in str(caught.value)


def test_missing_file(folder):
    (folder / "RES.cpp").unlink()
    with pytest.raises(InputError, match=r"lacks RES\.cpp"):
        read(folder)


@pytest.mark.parametrize(
    ("collection", "changes", "expected"),
    [
        ("locations", {"kind": "workspace", "capacity": None}, "unequal numbers"),
        ("locations", {"capacity": 4}, "different capacities"),
        ("locations", {"x": 2.5}, "fractional distances"),
        ("locations", {"closed": [[1, 1]]}, "the closed periods of 'D3'"),
        ("resources", {"size": 2}, "or depots of 'R9'"),
        ("activities", {"workspaces": ["W1"]}, "the choice of workspaces of 'A6'"),
        ("activities", {"resources": [Need("R9", start=10)]}, "the part-time needs of 'A6'"),
    ],
)
def test_rules_are_never_dropped(published, tmp_path, collection, changes, expected):
    instance = read(published / "mckendall-p01.json")
    *others, last = getattr(instance, collection)
    instance = replace(instance, **{collection: [*others, replace(last, **changes)]})
    with pytest.raises(InputError, match=rf"{expected}.*write a \.json file"):
        write(instance, tmp_path / "copy")
    assert not (tmp_path / "copy").exists()
