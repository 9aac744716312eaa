"""The generator reproduces the suite that the reference costs belong to."""

import csv

import pytest

from dsap_rs import InputError, generate, read
from dsap_rs.generator import LARGE_NAMES, SUITE_NAMES, suite_instance


@pytest.fixture
def suite(pytestconfig):
    return pytestconfig.rootpath / "instances" / "suite"


def test_suite_files_are_reproduced(suite):
    assert sorted(path.stem for path in suite.glob("*.json")) == list(SUITE_NAMES)
    for name in SUITE_NAMES:
        assert suite_instance(name) == read(suite / f"{name}.json")


def test_sizes_match_the_reference_table(suite):
    rows = csv.DictReader((suite / "reference.csv").read_text().splitlines())
    for name, row in zip(SUITE_NAMES + LARGE_NAMES, rows, strict=True):
        instance = suite_instance(name)
        sizes = [len(instance.locations), instance.periods, len(instance.activities)]
        assert instance.name == row["name"]
        assert sizes == [int(row[key]) for key in ("locations", "periods", "activities")]


def test_large_instances_answer_to_both_names():
    assert suite_instance("l1-72x50") == suite_instance("l1")


def test_defaults_are_the_recipe_of_s96_and_the_base_seed_shifts_it():
    assert generate(seed=96, name="s96") == suite_instance("s96")
    assert generate(seed=97, name="s96") == suite_instance("s96", base_seed=1)
    assert generate(seed=96) != generate(seed=97)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({"rows": "WW"}, "rows must be"),
        ({"rows": "WXD"}, "rows must be"),
        ({"columns": 0}, "columns must be"),
        ({"periods": 3}, "durations reach 4, but periods is 3"),
        ({"durations": (4, 2)}, "durations must be"),
        ({"load": 1.1}, "load must be"),
        ({"demands": 2}, "demands must be"),
        ({"demands": (49, 50)}, "hold only 48"),
        ({"capacity": 1.5}, "capacity must be"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_bad_argument(arguments, expected):
    with pytest.raises(InputError, match=expected):
        generate(**arguments)


def test_unknown_suite_name():
    with pytest.raises(InputError, match="choose s01 to s96"):
        suite_instance("s97")
