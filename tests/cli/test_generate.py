from pathlib import Path

import pytest

import dsap_rs
from cli.support import INSTANCES
from dsap_rs.generator import SUITE_NAMES, suite_instance


def test_one_suite_instance(cli):
    assert cli("generate", "s07", "--output", "s07.json").code == 0
    assert dsap_rs.read("s07.json") == dsap_rs.read(INSTANCES / "suite" / "s07.json")


def test_a_seed_gives_a_fresh_instance_of_the_same_shape(cli):
    assert cli("generate", "s07", "--seed", 500, "--output", "s07.json").code == 0
    assert dsap_rs.read("s07.json") == suite_instance("s07", 500) != suite_instance("s07")


def test_the_suite_fills_a_new_folder(cli):
    assert cli("generate", "suite", "-o", "new/suite").out == "Wrote 96 instances to new/suite\n"
    assert sorted(path.stem for path in Path("new/suite").iterdir()) == list(SUITE_NAMES)


def test_the_large_sites_are_named_with_their_size(cli):
    assert cli("generate", "large", "-o", ".").code == 0
    names = sorted(path.name for path in Path().iterdir())
    assert names == ["l1-72x50.json", "l2-160x80.json", "l3-320x200.json"]


def test_every_recipe_option_reaches_the_generator(cli):
    options = "--rows WDD --columns 4 --periods 9 --durations 1-3 --load 0.5 --demands 2"
    options += " --capacity 2 --seed 5 --name mine --output mine.json"
    assert cli("generate", *options.split()).code == 0
    assert dsap_rs.read("mine.json") == dsap_rs.generate(
        rows="WDD",
        columns=4,
        periods=9,
        durations=(1, 3),
        load=0.5,
        demands=(2, 2),
        capacity=2,
        seed=5,
        name="mine",
    )


def test_help_states_defaults_as_they_are_typed(cli):
    out = cli("generate", "--help").out
    assert "(default: DWWD)" in out
    assert "(default: 2-4)" in out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("s97 -o out.json", "s01 to s96"),
        ("s07 --columns 4 -o out.json", "--columns"),
        ("--load 2 -o out.json", "load"),
        ("suite -o out.json", "need a folder"),
        ("suite --seed -1 -o out", "seed"),
        ("s07 -o out.pdf", ".pdf"),
    ],
)
def test_bad_input_writes_nothing(cli, arguments, cause):
    code, out, err = cli("generate", *arguments.split())
    assert (code, out) == (2, "")
    assert cause in err
    assert not list(Path().iterdir())


def test_a_file_in_the_folders_place(cli):
    Path("taken").touch()
    code, _, err = cli("generate", "suite", "-o", "taken")
    assert code == 2
    assert "taken: the folder cannot be made" in err
