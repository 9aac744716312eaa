import json
from pathlib import Path

import pytest

import dsap_rs
from cli.support import COSTA, COSTA_PLAN, SILVA, SILVA_PLAN
from reported import shared_hall


@pytest.mark.parametrize(
    ("instance", "plan", "cost"), [(COSTA, COSTA_PLAN, 16), (SILVA, SILVA_PLAN, 22)]
)
def test_published_plans_are_valid(cli, instance, plan, cost):
    code, out, err = cli("check", instance, plan)
    assert (code, err) == (0, "")
    assert out.endswith(f"cost {cost}\n")


def test_a_broken_plan_gets_every_problem_listed(cli):
    plan = json.loads(COSTA_PLAN.read_text())
    plan["activities"]["Unheard of"] = "W1"
    plan["cost"] = 15
    Path("plan.json").write_text(json.dumps(plan))
    code, out, err = cli("check", COSTA, "plan.json")
    assert (code, out) == (1, "")
    assert err.startswith("error: the plan is broken:\n  ")
    assert "Unheard of" in err
    assert "cost of 15" in err


@pytest.mark.parametrize(
    ("instance", "plan", "culprit"),
    [(COSTA, "absent.json", "absent.json"), (COSTA_PLAN, COSTA, COSTA_PLAN), (COSTA, SILVA, SILVA)],
)
def test_a_file_that_is_missing_or_of_the_wrong_kind_is_bad_input(cli, instance, plan, culprit):
    code, out, err = cli("check", instance, plan)
    assert (code, out) == (2, "")
    assert err.startswith(f"error: {culprit}: ")


def test_the_cost_is_given_by_kind_where_more_than_moves_cost(cli):
    for content, path in zip(shared_hall(), ("hall.json", "plan.json"), strict=True):
        dsap_rs.write(content, path)
    assert cli("check", "hall.json", "plan.json").out.splitlines() == [
        "The plan is valid: 1 move, cost 19",
        "Cost by kind: moves 4, places 7, flows 8",
    ]
