import re
import shutil
from pathlib import Path

import pytest

import dsap_rs
from cli.support import COSTA, COSTA_PLAN, INSTANCES, PUBLISHED, S96, SILVA, SILVA_PLAN, write_yard
from dsap_rs import Activity, Instance, Location

ENDLESS = ("--iterations", 10**9)


@pytest.mark.parametrize(
    ("name", "cost"),
    [
        ("mckendall-p01", 16),
        ("mckendall-p01.json", 16),
        ("costa-example.json", 16),
        ("silva-example.json", 20),
    ],
)
def test_published_instances_reach_their_optimum(cli, name, cost):
    code, out, err = cli("solve", PUBLISHED / name, "--output", "plan.json")
    assert (code, err) == (0, "")
    assert re.search(rf"cost:? +{cost}\b", out, re.IGNORECASE)
    assert "\nPeriod  W1 " in out
    assert out.endswith("Wrote plan.json\n")
    assert max(map(len, out.splitlines())) <= 80
    assert cli("check", PUBLISHED / name, "plan.json").out.endswith(f"cost {cost}\n")


def test_the_options_reach_the_solver(cli):
    path = INSTANCES / "suite" / "s48.json"
    options = "--method gfl --seed 7 --threads 1 --iterations 2 --set alpha=0.4 -o plan.json"
    assert cli("solve", path, *options.split()).code == 0
    solver = dsap_rs.Solver(dsap_rs.read(path), "gfl", seed=7, threads=1, parameters={"alpha": 0.4})
    assert dsap_rs.read_plan("plan.json") == solver.run(iterations=2).plan


def test_the_time_limit_ends_a_search(cli):
    assert cli("solve", INSTANCES / "suite" / "s48.json", *ENDLESS, "--time-limit", 0.5).code == 0


def test_details_use_period_labels_and_leave_out_what_costs_nothing(cli):
    out = cli("solve", write_yard(period_labels=["Mon", "Tue", "Wed"])).out
    assert "\nCostliest resources: Crane (2)\nCostliest periods:   Wed (2)\n" in out
    assert re.search(r"^Mon to Tue +Lift: Crane +-\nWed +- +Crane$", out, re.MULTILINE)


def test_quiet_prints_no_details(cli):
    out = cli("solve", write_yard(), "--quiet").out
    assert "cost" in out.lower()
    assert "Costliest" not in out
    assert "Lift" not in out


def test_a_large_plan_gives_way_to_a_hint_unless_it_is_saved(cli):
    assert "--output" in cli("solve", S96, "--iterations", 1).out
    saved = cli("solve", S96, "--iterations", 1, "--output", "plan.json").out
    assert "--output" not in saved
    assert "\nPeriod " not in saved


def test_replanning_lists_the_changes(cli):
    code, out, _ = cli("solve", SILVA, "--initial", SILVA_PLAN, "--output", "plan.json")
    assert code == 0
    assert "\nChanges from the initial plan:\n  " in out
    assert dsap_rs.read_plan("plan.json").cost == 20


@pytest.mark.parametrize(
    "restraint", [("--freeze-until", dsap_rs.read(SILVA).periods), ("--change-penalty", 100)]
)
def test_replanning_can_be_held_to_the_initial_plan(cli, restraint):
    code, out, _ = cli("solve", SILVA, "--initial", SILVA_PLAN, *restraint, "-o", "plan.json")
    assert code == 0
    assert "Changes from" not in out
    assert dsap_rs.read_plan("plan.json").cost == 22


def test_a_long_list_of_changes_is_cut_short(cli):
    cli("solve", S96, "--iterations", 1, "--output", "rough.json")
    shifted = Path("rough.json").read_text().replace('"W', '"Old W')
    Path("rough.json").write_text(shifted)
    out = cli("solve", S96, "--iterations", 1, "--initial", "rough.json").out
    assert re.search(r"Changes from the initial plan:\n(  .+\n){10}  and [\d,]+ more\n", out)


def test_an_infeasible_instance_is_explained_and_nothing_is_written(cli):
    activities = [Activity("Lift", 1, 2), Activity("Weld", 2, 3)]
    dsap_rs.write(Instance([Location("Bay", "workspace", 0, 0)], [], activities), "tight.json")
    code, out, err = cli("solve", "tight.json", "--output", "plan.json")
    assert (code, out) == (1, "")
    assert "period 2" in err
    assert not Path("plan.json").exists()


def test_a_malformed_instance_is_named_with_the_cause(cli):
    path = Path(write_yard())
    path.write_text(path.read_text().replace('["Crane"]', '["Crain"]'))
    code, out, err = cli("solve", path)
    assert (code, out) == (2, "")
    assert err.startswith("error: yard.json: ")
    assert "Crain" in err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--time-limit -1", "error: --time-limit is -1"),
        ("--time-limit nan", "error: --time-limit is "),
        ("--iterations -1", "error: --iterations is -1"),
        ("--threads 0", "error: --threads is 0"),
        ("--seed -1", "error: --seed is -1"),
        ("--method gfl --set alfa=0.2", "alpha"),
        ("--method gfl --set alpha=high", "error: --set alpha is 'high'"),
        ("--freeze-until 2", "--freeze-until needs an earlier plan; give one as --initial"),
        ("--change-penalty 1", "--change-penalty needs an earlier plan; give one as --initial"),
        ("--change-penalty -1", "error: --change-penalty is -1"),
        ("--initial absent.json", "absent.json"),
    ],
)
def test_bad_options(cli, options, cause):
    code, out, err = cli("solve", COSTA, *options.split())
    assert (code, out) == (2, "")
    assert cause in err


def test_freezing_beyond_the_horizon_names_the_flag(cli):
    code, _, err = cli("solve", COSTA, "--initial", COSTA_PLAN, "--freeze-until", 5)
    assert (code, err) == (2, "error: --freeze-until is 5; give a whole number from 0 to 4\n")


def test_all_outputs_are_checked_before_the_search(cli):
    outputs = ("-o", "plan.pdf", "-o", "fine.json", "-o", "absent/plan.json")
    code, out, err = cli("solve", S96, *ENDLESS, *outputs)
    assert (code, out) == (2, "")
    assert "plan.pdf" in err
    assert "absent/plan.json" in err
    assert not list(Path().iterdir())


@pytest.mark.parametrize("original", [COSTA, COSTA_PLAN])
def test_inputs_are_never_overwritten(cli, original):
    for path in (COSTA, COSTA_PLAN):
        shutil.copy(path, ".")
    output = f"./{original.name}"
    code, _, err = cli("solve", COSTA.name, "--initial", COSTA_PLAN.name, "--output", output)
    assert code == 2
    assert "also an input" in err
    assert Path(output).read_bytes() == original.read_bytes()
