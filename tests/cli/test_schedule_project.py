"""`dsap-rs schedule project`."""

import csv
import json
from pathlib import Path

import pytest

from sample_projects import STATION

PROJECT, WEATHER = STATION / "project", STATION / "weather.json"
QUICK = ("--iterations", 300, "--threads", 1)


def test_from_precedences_to_a_space_plan(cli):
    outputs = [word for end in ("json", "html", "csv", "xlsx") for word in ("-o", f"s.{end}")]
    made = cli("schedule", "project", PROJECT, "--deadline", 26, *QUICK, *outputs)
    assert (made.code, made.err) == (0, "")
    assert made.out.endswith("Wrote s.json\nWrote s.html\nWrote s.csv\nWrote s.xlsx\n")
    schedule = json.loads(Path("s.json").read_text())
    assert [pool["count"] for pool in schedule["resources"]] == schedule["capacities"]
    with Path("s.csv").open(encoding="utf-8-sig") as file:
        assert [int(row["Start"]) for row in csv.DictReader(file)] == sorted(schedule["starts"])
    site = ("--site", STATION / "site")
    assert cli("solve", "s.json", *site, *QUICK, "-o", "plan.json").code == 0
    assert cli("check", "s.json", "plan.json", *site).code == 0
    assert "name a table of workspaces and depots with --site" in cli("solve", "s.json").err


def test_flags_replace_the_files_values(cli):
    plenty = cli("schedule", "project", PROJECT, "--capacities", "9,9,9,9,9", *QUICK)
    assert "21 (optimal)" in plenty.out
    # With time enough, each resource needs only the most that one activity takes.
    flags = ("--deadline", 99, "--costs", "1,10,100,1000,0.5")
    assert "2222.5 (optimal)" in cli("schedule", "project", PROJECT, *flags, *QUICK).out


def test_scenarios_are_listed_unless_quiet(cli):
    assert "Ideal cost  Regret\n" in cli("schedule", "project", WEATHER, *QUICK).out
    assert "Ideal cost" not in cli("schedule", "project", WEATHER, *QUICK, "-q").out


@pytest.mark.parametrize("deadlines", ["21:41:10", "41,21,31"])
def test_the_curve(cli, deadlines):
    made = cli("schedule", "project", PROJECT, "--curve", deadlines, *QUICK, "-o", "c.csv")
    assert [line.split()[0] for line in made.out.splitlines()[2:5]] == ["21", "31", "41"]
    assert len(Path("c.csv").read_text(encoding="utf-8").splitlines()) == 4


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        (["--deadline", 20], 1, "'Clear the site' (2) -> 'Dig the wet well' (5) ->"),
        (["--capacities", "1,1,3,2,3"], 1, "'Backfill' needs 2 of 'Excavator'"),
        (["--deadline", 30, "--costs", "1,2"], 2, "--costs is [1, 2]; give a list of 5"),
        (["--deadline", 30, "--costs", "1,1,1,1,nan"], 2, "('Formwork'): cost must be"),
        (["--costs", "1;2"], 2, "is not a list"),
        (["--costs", "1,1,1,1,1"], 2, "--costs needs a deadline"),
        (["--deadline", 30, "--capacities", "9,9,9,9,9"], 2, "--capacities does not apply"),
        (["--lateness-penalty", 1], 2, "applies only to scenarios"),
        (["--variance-weight", 1], 2, "needs --objective mean-variance"),
        (["--time-limit", -1], 2, "--time-limit is -1"),
        (["--curve", "9:1"], 2, "is not of the form"),
        (["--curve", "21:999999999"], 2, "1 to 1,000 deadlines"),
        (["--curve", "-o", "c.json"], 2, "end the name in .html, .xlsx or .csv"),
        (["-o", PROJECT / "out.csv"], 2, "the CSV files in this folder are the input"),
    ],
)
def test_refusals(cli, flags, code, message):
    outcome = cli("schedule", "project", PROJECT, *flags)
    assert (outcome.code, outcome.out) == (code, "")
    assert message in outcome.err
