"""`dsap-rs schedule machine`, and `dsap-rs generate` for it."""

import csv
import json
from pathlib import Path

import pytest

from dsap_rs.schedule import generate_machine, read_machine

EXAMPLE = Path(__file__).resolve().parents[2] / "instances" / "paint-booth"


def test_from_due_windows_to_a_space_plan(cli):
    outputs = [word for end in ("json", "html", "csv", "xlsx") for word in ("-o", f"s.{end}")]
    made = cli("schedule", "machine", EXAMPLE / "booth", *outputs)
    assert (made.code, made.err) == (0, "")
    schedule = json.loads(Path("s.json").read_text())
    assert f"{schedule['objective']} (optimal)" in made.out
    assert schedule["activities"][0]["resources"] == ["Machine", "White doors"]
    with Path("s.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert sum(int(row["Cost"]) for row in rows) == schedule["objective"]
    waits = sum(int(row["Idle"]) + int(row["Setup"]) for row in rows)
    assert waits + sum(job.duration for job in read_machine(EXAMPLE / "booth").jobs) == int(
        rows[-1]["End"]
    )
    site = ("--site", EXAMPLE / "site")
    assert cli("solve", "s.json", *site, "--iterations", 300, "-o", "plan.json").code == 0
    assert cli("check", "s.json", "plan.json", *site).code == 0


def test_generate_writes_what_the_function_makes(cli):
    flags = ("--jobs", 9, "--tardiness", 0.5, "--spread", 0.4, "--seed", 2)
    assert cli("generate", "bddt", *flags, "-o", "m.json").code == 0
    assert read_machine("m.json") == generate_machine("bddt", 9, tardiness=0.5, spread=0.4, seed=2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["bds", "--jobs", 0, "-o", "m.dat"], "--jobs is 0"),
        (["bds", "--columns", 3, "-o", "m.dat"], "leave out either it or --columns"),
        (["bds", "-o", "m.csv"], "a .json or .dat file"),
        (["s01", "--jobs", 5, "-o", "m.json"], "--jobs is for a machine"),
    ],
)
def test_generate_refusals(cli, arguments, message):
    outcome = cli("generate", *arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err
