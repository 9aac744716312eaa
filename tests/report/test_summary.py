"""What a report takes, and the figures that it leads with."""

from dataclasses import replace

import pytest

from dsap_rs import BrokenPlanError, InputError, Report, Solver
from dsap_rs.report import report
from dsap_rs.report.content import Content, figures
from reported import yard


def sentences(baseline=None, **claims):
    content = Content(*yard(**claims), baseline, None)
    return [f"{each.label} {each.value}" for each in figures(content)]


def test_unknown_figures_are_left_out():
    assert sentences() == ["Cost 66", "Moves 4"]


@pytest.mark.parametrize(("baseline", "saving"), [(88, "25.0%"), (66, "none"), (0, "none")])
def test_saving(baseline, saving):
    assert sentences(baseline)[1] == f"Saving {saving}"


@pytest.mark.parametrize(
    ("claims", "most"),
    [
        ({"lower_bound": 59.4}, "at most 10.0%"),
        ({"lower_bound": 65.999}, "at most 0.1%"),
        ({"lower_bound": 0}, "at most 100.0%"),
        ({"status": "optimal"}, "nothing"),
    ],
)
def test_the_bound_never_understates_what_could_be_saved(claims, most):
    assert sentences(**claims)[1] == f"A better plan could save {most}"


def test_a_result_shows_itself_as_its_report():
    result = Solver(yard()[0], threads=1).run(iterations=1)
    assert report.report_html(result) == Report(result)._repr_html_()
    assert "Saving" in report.report_html(result)


def test_a_broken_plan_is_refused():
    instance, plan = yard()
    with pytest.raises(BrokenPlanError, match="its moves cost 66"):
        Report(instance, replace(plan, cost=1))


def test_wrong_arguments_are_explained():
    instance, plan = yard()
    for arguments in ([instance], [plan], [plan, instance], ["a.json", "b.json"]):
        with pytest.raises(InputError, match="a Result, or an Instance and a Plan"):
            Report(*arguments)


def test_a_huge_page_stays_out_of_a_notebook(monkeypatch):
    monkeypatch.setattr(report, "_MOST_MOVES_IN_A_NOTEBOOK", 3)
    shown = Report(*yard())._repr_html_()
    assert "Cost 66" in shown
    assert "<iframe" not in shown
