"""The README's example, and what instances/README.md says of it."""

from dataclasses import replace

import pytest

import dsap_rs
from docs.pages import ROOT
from dsap_rs.model import notes, plan_cost, violations

FOLDER = ROOT / "instances" / "outage"
OUTAGE = dsap_rs.read(FOLDER / "outage.json")


def solved(instance):
    return dsap_rs.Solver(instance, threads=1).run(iterations=2000)


def everywhere(**fields):
    return replace(OUTAGE, locations=[replace(at, **fields) for at in OUTAGE.locations])


def test_the_workbook_agrees_with_its_source_and_needs_no_note():
    said = []
    assert dsap_rs.read(FOLDER / "outage.xlsx", on_note=said.append) == OUTAGE
    assert said == notes(OUTAGE) == []


@pytest.mark.filterwarnings("ignore::dsap_rs.InputWarning")
@pytest.mark.parametrize(
    "without",
    [{"zones": OUTAGE.zones[1:]}, {"zones": OUTAGE.zones[:1]}, {"separations": ()}, {"pins": ()}],
    ids=["slab", "crane", "separation", "pin"],
)
def test_a_plan_made_without_a_rule_breaks_it(without):
    assert violations(OUTAGE, solved(replace(OUTAGE, **without)).plan)


def test_rent_and_shared_areas_change_the_plan():
    result, careless = solved(OUTAGE), solved(everywhere(rent=0)).plan
    assert plan_cost(OUTAGE, careless.activities, careless.resources) > result.cost
    assert violations(everywhere(max_activities=1), result.plan)
