"""The tables and curves, on invented runs whose figures are worked out in the tests."""

from xml.etree import ElementTree

import pytest

from dsap_rs import InputError
from dsap_rs.benchmarking import plots
from dsap_rs.benchmarking.findings import Findings, caveats, markdown, overview
from dsap_rs.benchmarking.inputs import read_reference
from dsap_rs.benchmarking.journal import Run
from dsap_rs.formats.options import ReadOptions

SETTINGS = {"time_limit": 10, "iterations": None, "threads": 1, "version": "1"}


def run(instance, method, seed, *history):
    ending = {"cost": history[-1][1], "seconds": 10} if history else {"message": "too tight"}
    common = {"settings": SETTINGS, "parameters": {}, "digest": "", "history": history}
    status = "feasible" if history else "no plan"
    return Run(instance=instance, method=method, seed=seed, status=status, **common, **ending)


def findings_of(runs, known, target=5):
    methods = list(dict.fromkeys(each.method for each in runs))
    return Findings(runs, len(runs), methods, SETTINGS, known, target, [])


@pytest.fixture
def findings():
    runs = [
        run("a", "x", 0, (0.1, 150), (1, 104), (3, 100)),
        run("a", "x", 1, (0.1, 150), (5, 110)),
        run("a", "y", 0, (2, 90)),
        run("a", "y", 1),
        run("b", "x", 0, (0.5, 30), (6, 20)),
        run("b", "x", 1, (0.5, 30)),
        run("b", "y", 0, (4, 22)),
        run("b", "y", 1, (4, 22)),
    ]
    return findings_of(runs, {"a": 100})


def test_overview(findings):
    assert overview(findings).rows == [
        ["x", "0.00%", "15.00%", "2/4", "2/2", "3.625 s", "10.0 s"],
        ["y", "0.00%", "0.00%", "1/4", "1/2", "3.000 s", "10.0 s"],
    ]
    assert [row["best_gap_percent"] for row in findings.by_instance] == [0, -10, 0, 10]
    assert findings.by_instance[0]["stdev"] == pytest.approx(50**0.5)
    unknown, failed = caveats(findings)
    assert "on 1 of 2 instances" in unknown
    assert failed.startswith("y has no plan in 1 of its runs")


def test_time_to_target_counts_the_runs_that_never_get_there(findings):
    curve = plots.time_to_target(findings, "x")
    assert list(zip(curve.seconds, curve.percent, strict=True))[1:] == [(1, 25), (6, 50), (10, 50)]
    assert plots.time_to_target(findings, "y").percent[-1] == 25


def test_convergence_starts_when_all_runs_have_a_plan_and_ends_at_the_mean_gap(findings):
    curve = plots.convergence(findings, "x")
    assert curve.seconds[0] == pytest.approx(0.5, rel=0.03)
    assert curve.percent[0] == pytest.approx(50)
    assert curve.percent[curve.seconds > 2][0] == pytest.approx((4 + 50 + 50 + 50) / 4)
    assert curve.percent[-1] == pytest.approx(15)


def test_the_plots_name_each_method_with_its_last_value(findings):
    files = plots.render(findings)
    for name, label in (("convergence", "x  (15.00%)"), ("time-to-target", "y  (25%)")):
        assert label in ElementTree.fromstring(files[f"{name}.svg"]).itertext()
        assert files[f"{name}.pdf"].startswith(b"%PDF")


def test_a_reference_of_zero_and_a_method_without_plans():
    runs = [run("a", "x", 0, (0, 3), (1, 0)), run("a", "x", 1, (0, 3)), run("a", "y", 0)]
    findings = findings_of(runs, {})
    assert [row["gap_percent"] for row in findings.by_run] == [0, None, None]
    assert "above a reference of 0" in markdown(findings)
    assert b"x  (50%)" in plots.render(findings)["time-to-target.svg"]


def test_names_stay_text_in_markdown():
    text = markdown(findings_of([run("<b>|*a*\nb", "x", 0, (1, 2))], {}))
    assert r"| \<b\>\|\*a\* b |" in text


@pytest.mark.parametrize(
    "content",
    [
        b"name,size,best\na,3,12.5\nb,4,\nc,5,0\n",
        "Best known\r\n\r\nInstance;Best\r\na;12,5\r\nc;0\r\n".encode("utf-16"),
    ],
)
def test_reference(tmp_path, content):
    (path := tmp_path / "best.csv").write_bytes(content)
    assert read_reference(path, ReadOptions()) == {"a": 12.5, "c": 0}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,cost\na,1", "titles name and best"),
        ("name,best\na,soon", "line 2: 'soon' is not a number"),
        ("name,best\na,-1", "line 2: the cost is -1"),
        ("name,best\na,1\na,2", "line 3: 'a' has the cost 1"),
        ("name,best\na,12,5", "line 2: it has more cells"),
        ("name,best\n,1", "line 2: the cost has no name"),
        ('name,best\n"a,1\nb,2', "line 2: .* not closed"),
    ],
)
def test_bad_reference(tmp_path, text, cause):
    (path := tmp_path / "best.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_reference(path, ReadOptions())
