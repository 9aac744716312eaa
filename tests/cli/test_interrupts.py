"""Ctrl-C in every search. A search that ignored it would run into the tests' timeout."""

import signal
import sys
import threading
from concurrent.futures import Future
from contextlib import nullcontext
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

import dsap_rs
from cli.support import COSTA, COSTA_PLAN, INSTANCES
from dsap_rs.schedule import read_schedule
from dsap_rs.search import interrupts
from dsap_rs.solve.catalogue import METHODS
from dsap_rs.workers.pool import gather

S72 = INSTANCES / "suite" / "s72.json"
STATION = INSTANCES / "pump-station"
# Each method of a kind takes at least one of its problems.
PROBLEMS = {
    "project": [
        [STATION / "project"],
        [STATION / "project", "--deadline", 26],
        [STATION / "weather.json"],
        [STATION / "weather.json", "--objective", "mean-variance"],
    ],
    "shop": [[INSTANCES / "workshop" / "operations.csv"]],
    "machine": [[INSTANCES / "paint-booth" / "booth"]],
}
FOR_EVER = ("--time-limit", 10**6, "--threads", 1)


def children():
    return set(psutil.Process().children(recursive=True))


@pytest.fixture(autouse=True)
def _nothing_is_left_running():
    # A test run in the background would ignore Ctrl-C.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    processes, threads = children(), set(threading.enumerate())
    yield
    assert signal.signal(signal.SIGINT, earlier) is signal.default_int_handler
    assert children() <= processes
    assert set(threading.enumerate()) <= threads


def ctrl_c(*_):
    signal.raise_signal(signal.SIGINT)


@pytest.fixture
def press(monkeypatch):
    """Press Ctrl-C once, when the bar is drawn and `condition` holds of what it is told."""

    def when(condition=lambda progress: progress.cost is not None):
        presses = [ctrl_c]

        def draw(*told):
            if presses and condition(*told):
                presses.pop()()

        for bar in ("solve.progress", "solve.counting", "proofs.progress", "schedule.progress"):
            monkeypatch.setattr(f"dsap_rs.cli.{bar}_bar", lambda *_, **__: nullcontext(draw))

    return when


def assert_plan_is_kept(outcome, instance=S72):
    assert (outcome.code, outcome.err) == (130, "")
    assert dsap_rs.check(dsap_rs.read(instance), dsap_rs.read_plan("plan.json")) > 0


@pytest.mark.parametrize("method", METHODS)
def test_every_method_keeps_its_plan(cli, press, method):
    press(lambda progress: progress.cost is not None or progress.elapsed > 0.3)
    assert_plan_is_kept(cli("solve", S72, "--method", method, *FOR_EVER, "-o", "plan.json"))


def test_the_process_that_works_on_a_bound_is_ended(cli, press):
    before, options = children(), ("--iterations", 1, "--bound-time", 10**6)
    press(lambda _: children() - before)
    assert_plan_is_kept(cli("solve", S72, *options, "-o", "plan.json"))


def test_starts_keep_the_best_plan(cli, press):
    press(lambda ended, _: ended)
    limits = ("--starts", 10**5, "--iterations", 5)
    assert_plan_is_kept(cli("solve", S72, *limits, "-o", "plan.json"))


def test_a_press_while_a_run_is_recorded_does_not_record_it_twice(cli, monkeypatch):
    journal, presses = Path("out/runs.jsonl"), [ctrl_c]

    def fsync(_):
        if presses and journal.exists() and journal.read_text():
            presses.pop()()

    monkeypatch.setattr("os.fsync", fsync)
    assert cli("bench", COSTA, "--seeds", 1, "--iterations", 1, "-o", "out").code == 130
    assert len(journal.read_text().splitlines()) == 1


def test_a_press_while_a_run_is_handed_out_does_not_lose_it():
    future, received = Future(), {}
    pool = SimpleNamespace(
        start=lambda _: ctrl_c() or future, halt=lambda: future.set_result("plan") or True
    )
    assert gather(pool, [("run", None)], received.__setitem__, lambda: True, await_halted=True)
    assert received == {"run": "plan"}


def test_bound_prints_what_it_has(cli, press):
    press(lambda progress: progress.lower_bound)
    code, out, _ = cli("bound", S72, *FOR_EVER, "--quiet")
    assert code == 130
    assert 0 < float(out) <= dsap_rs.Solver(dsap_rs.read(S72)).run(iterations=1).cost


@pytest.mark.parametrize(
    ("kind", "method"),
    [(k, m) for k in PROBLEMS for m in import_module(f"dsap_rs.schedule.{k}.methods").METHODS],
)
def test_every_scheduling_method_keeps_its_schedule(cli, press, kind, method):
    press()
    options = ("--method", method, *FOR_EVER, "-o", "s.json")
    codes = (cli("schedule", kind, *problem, *options).code for problem in PROBLEMS[kind])
    assert next(code for code in codes if code != 2) == 130
    assert read_schedule("s.json").starts


def test_a_second_press_loses_nothing(cli, press, monkeypatch):
    run = dsap_rs.Solver.run
    monkeypatch.setattr(interrupts, "_GRACE_SECONDS", 10**6)
    monkeypatch.setattr(dsap_rs.Solver, "run", lambda *a, **k: (run(*a, **k), ctrl_c())[0])
    press()
    assert_plan_is_kept(cli("solve", S72, *FOR_EVER, "-o", "plan.json"))


def test_a_later_press_is_heard(monkeypatch):
    monkeypatch.setattr(interrupts, "_GRACE_SECONDS", 0)
    with interrupts.repeats_ignored():
        for _ in range(2):
            with pytest.raises(KeyboardInterrupt):
                ctrl_c()


def test_a_press_while_a_finished_search_is_saved_loses_nothing(cli, monkeypatch):
    monkeypatch.setattr("os.fsync", ctrl_c)
    assert cli("solve", COSTA, "--iterations", 1, "-o", "plan.json").code == 0
    assert dsap_rs.read_plan("plan.json").cost > 0


@pytest.fixture
def _slow_reports(monkeypatch):
    monkeypatch.setattr("dsap_rs.cli.solve._MOST_STAYS_OF_A_QUICK_REPORT", 0)


def test_quick_reports_are_still_written(cli, press):
    press()
    assert_plan_is_kept(cli("solve", S72, *FOR_EVER, "-o", "plan.html", "-o", "plan.json"))
    assert Path("plan.html").exists()


@pytest.mark.usefixtures("_slow_reports")
def test_slow_reports_are_left_to_be_made_from_the_plan(cli, press):
    press()
    code, _, err = cli("solve", S72, *FOR_EVER, "-o", "plan.html", "-o", "plan.json")
    assert code == 130
    assert "did not write 'plan.html'" in err
    assert not Path("plan.html").exists()
    assert cli("report", S72, "plan.json", "-o", "plan.html").code == 0


@pytest.mark.usefixtures("_slow_reports")
def test_a_slow_report_is_written_if_nothing_else_holds_the_plan(cli, press):
    press()
    assert cli("solve", S72, *FOR_EVER, "-o", "plan.html").code == 130
    assert Path("plan.html").exists()


@pytest.mark.usefixtures("_slow_reports")
def test_a_press_after_the_search_ends_a_slow_report(cli, monkeypatch):
    monkeypatch.setattr("dsap_rs.report.report.book_file", ctrl_c)
    outputs = ("-o", "a.html", "-o", "b.xlsx", "-o", "c.csv", "-o", "plan.json")
    code, _, err = cli("solve", COSTA, "--iterations", 1, *outputs)
    assert code == 130
    assert "did not write 'b.xlsx' and 'c.csv'" in err
    assert sorted(path.name for path in Path().iterdir()) == ["a.html", "plan.json"]


def test_a_press_while_the_command_is_imported(cli, monkeypatch):
    monkeypatch.delitem(sys.modules, "dsap_rs.cli.app", raising=False)
    monkeypatch.setattr(sys, "meta_path", [SimpleNamespace(find_spec=ctrl_c)])
    assert cli("--version") == (130, "", "")


@pytest.mark.parametrize(
    "command",
    [
        ("convert", COSTA, "-o", "old.xlsx"),
        ("export", COSTA, "-o", "old.lp"),
        ("report", COSTA, COSTA_PLAN, "-o", "old.csv"),
    ],
    ids=lambda command: command[0],
)
def test_a_press_while_writing_leaves_the_old_file(cli, monkeypatch, command):
    (old := Path(command[-1])).write_text("old")
    monkeypatch.setattr("os.fsync", ctrl_c)
    code, _, err = cli(*command)
    assert (code, err) == (130, "interrupted\n")
    assert {path: path.read_text() for path in Path().iterdir()} == {old: "old"}
