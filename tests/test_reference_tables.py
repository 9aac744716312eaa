"""The tables of reference costs agree with themselves and with the plans kept beside them."""

import csv
from pathlib import Path

import dsap_rs

INSTANCES = Path(__file__).parents[1] / "instances"


def rows(folder):
    with (INSTANCES / folder / "reference.csv").open() as file:
        return [row for row in csv.DictReader(file) if row["best"]]


def test_a_cost_is_proved_when_its_bound_meets_it():
    for row in rows("suite") + rows("sites"):
        assert float(row["bound"]) <= float(row["best"])
        assert (row["proved"] == "yes") == (row["bound"] == row["best"])


def test_each_plan_reaches_its_reference_cost():
    plans = {path.stem: dsap_rs.read_plan(path) for path in (INSTANCES / "plans").iterdir()}
    for folder in ("suite", "sites"):
        for row in rows(folder):
            if plan := plans.pop(row["name"], None):
                instance = dsap_rs.read(INSTANCES / folder / f"{row['name']}.json")
                assert dsap_rs.check(instance, plan) == float(row["best"])
    assert not plans
