"""Ctrl-C in every search. A search that ignored it would run into the tests' timeout."""

import signal
import sys
import threading
from contextlib import nullcontext
from importlib import import_module
from pathlib import Path

import psutil
import pytest

import dsap_rs
from cli.support import COSTA, COSTA_PLAN, INSTANCES
from dsap_rs.cli import interrupts
from dsap_rs.cli.commands.schedule import _KINDS
from dsap_rs.schedule import read_schedule
from dsap_rs.solve.catalogue import METHODS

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

        for command in ("solve", "bound"):
            import_module(f"dsap_rs.cli.commands.{command}")
        for name, module in list(sys.modules.items()):
            for bar in ("progress_bar", "counting_bar"):
                if name.startswith("dsap_rs.cli.commands.") and hasattr(module, bar):
                    monkeypatch.setattr(module, bar, lambda *_, **__: nullcontext(draw))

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


def test_bound_prints_what_it_has(cli, press):
    press(lambda progress: progress.lower_bound)
    code, out, _ = cli("bound", S72, *FOR_EVER, "--quiet")
    assert code == 130
    assert 0 < float(out) <= dsap_rs.Solver(dsap_rs.read(S72)).run(iterations=1).cost


@pytest.mark.parametrize(
    ("kind", "method"),
    [(k, m) for k in _KINDS for m in import_module(f"dsap_rs.schedule.{k}.methods").METHODS],
)
def test_every_scheduling_method_keeps_its_schedule(cli, press, kind, method):
    import_module(f"dsap_rs.cli.commands.schedule.{kind}")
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
