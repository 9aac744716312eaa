import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import dsap_rs
from cli.support import COSTA, COSTA_PLAN, S96, SILVA_PLAN
from dsap_rs import Drawing
from reported import two_floors

ENDLESS = ("--iterations", 10**12)
FILES = ["p.html", "p.XLSX", "p.csv", "p.workspaces.csv", "p.depots.csv"]
OUTPUTS = [word for name in FILES[:3] for word in ("--output", name)]


def present():
    return sorted(path.name for path in Path().iterdir())


def test_report_writes_and_names_every_file(cli):
    code, out, err = cli("report", COSTA, COSTA_PLAN, *OUTPUTS)
    assert (code, err) == (0, "")
    assert out.splitlines() == ["The plan is valid: cost 16", *(f"Wrote {name}" for name in FILES)]
    assert present() == sorted(FILES)


def test_solve_writes_the_lists_that_report_makes_of_its_plan(cli):
    assert (
        cli("solve", COSTA, "--iterations", 1, "--threads", 1, "-o", "p.json", *OUTPUTS).code == 0
    )
    assert present() == sorted([*FILES, "p.json"])
    assert cli("report", COSTA, "p.json", "-o", "again.csv").code == 0
    assert Path("again.csv").read_bytes() == Path("p.csv").read_bytes()


def test_a_saved_plan_shows_the_saving_that_its_search_did(cli):
    out = cli("solve", COSTA, "--iterations", 1, "--threads", 1, "-o", "p.json").out
    baseline = re.search(r"first placed (\(\d+\)|costs \d+)", out)
    assert cli("report", COSTA, "p.json", "-o", "p.html").code == 0
    assert baseline[0] in Path("p.html").read_text(encoding="utf-8")


def test_a_broken_plan_gets_no_report(cli):
    code, out, err = cli("report", COSTA, SILVA_PLAN, *OUTPUTS)
    assert (code, out, present()) == (1, "", [])
    assert "the plan is broken" in err


def test_the_formats_on_offer_are_named(cli):
    code, _, err = cli("report", COSTA, COSTA_PLAN, "-o", "p.json")
    assert code == 2
    assert err.endswith("p.json: unknown extension '.json'; end the name in .html, .xlsx or .csv\n")
    assert "in .json, .html, .xlsx or .csv" in cli("solve", COSTA, "-o", "p").err


@pytest.mark.parametrize("name", FILES)
def test_every_file_is_checked_before_the_search(cli, name):
    Path(name).mkdir()
    code, out, err = cli("solve", S96, *ENDLESS, *OUTPUTS)
    assert (code, out, present()) == (2, "", [name])
    assert f"{name} is not a regular file" in err


@pytest.mark.parametrize("name", FILES[1:])
def test_no_file_replaces_the_site(cli, name):
    Path(name).write_text("the site")
    code, _, err = cli("report", COSTA, COSTA_PLAN, "--site", name, *OUTPUTS)
    assert (code, Path(name).read_text()) == (2, "the site")
    assert f"{name}: this is also an input" in err


def test_csv_files_stay_out_of_an_input_folder(cli):
    shutil.copytree(COSTA.with_name("mckendall-p01"), "tables")
    code, _, err = cli("solve", "tables", *ENDLESS, "-o", "tables/activities.csv")
    assert code == 2
    assert "choose another folder" in err


def test_two_outputs_cannot_share_a_file(cli):
    code, _, err = cli("report", COSTA, COSTA_PLAN, "-o", "p.csv", "-o", "./p.depots.csv")
    assert (code, present()) == (2, [])
    assert "p.csv writes this file too" in err


def write_drawn(instance):
    dsap_rs.write(replace(instance, drawing=[Drawing("site.svg")]), "drawn.json")
    return "drawn.json"


def test_a_missing_drawing_is_found_before_the_search(cli):
    code, out, err = cli("solve", write_drawn(dsap_rs.read(S96)), *ENDLESS, "-o", "p.html")
    assert (code, out) == (2, "")
    assert re.search(r"drawing\[0\]: .*site.svg: no such file; put the drawing there", err)


def test_only_a_page_needs_the_drawing(cli):
    drawn = write_drawn(dsap_rs.read(COSTA))
    assert cli("solve", drawn, "--iterations", 1, "-o", "p.json", "-o", "p.xlsx").code == 0
    assert cli("report", drawn, "p.json", "-o", "p.html").code == 2


def test_a_drawing_that_goes_during_the_search_costs_no_page(cli, monkeypatch):
    Path("site.svg").write_text('<svg viewBox="0 0 9 9"/>')
    run = dsap_rs.Solver.run

    def run_and_delete(*arguments, **limits):
        Path("site.svg").unlink()
        return run(*arguments, **limits)

    monkeypatch.setattr(dsap_rs.Solver, "run", run_and_delete)
    code, *_ = cli("solve", write_drawn(dsap_rs.read(COSTA)), "--iterations", 1, "-o", "p.html")
    assert code == 0
    assert "data:image/svg+xml" in Path("p.html").read_text(encoding="utf-8")


def test_version_2_names_its_further_csv_files(cli):
    for part, name in zip(two_floors(), ("site.json", "plan.json"), strict=True):
        dsap_rs.write(part, name)
    out = cli("report", "site.json", "plan.json", "-o", "p.csv").out
    assert out.endswith("Wrote p.depots.csv\nWrote p.fill.csv\nWrote p.flows.csv\n")
    assert cli("check", "site.json", "plan.json").out.endswith("moves 102, rent 3.4\n")
