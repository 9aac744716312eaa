"""The progress bar and Ctrl-C, in a process whose stderr is a terminal."""

import os
import select
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

import dsap_rs
from cli.support import INSTANCES, command

pty = pytest.importorskip("pty")

S72 = INSTANCES / "suite" / "s72.json"
HIDE_CURSOR, SHOW_CURSOR = b"\x1b[?25l", b"\x1b[?25h"
# Only so that a hang ends.
PATIENCE_SECONDS = 120


@contextmanager
def on_terminal(*arguments):
    """Yield the process and the descriptor from which its terminal's screen is read."""
    screen, device = pty.openpty()
    with subprocess.Popen(
        command(*arguments),
        stdout=subprocess.PIPE,
        stderr=device,
        start_new_session=True,
        # A test run in the background would pass on that it ignores Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(device)
        try:
            yield process, screen
        finally:
            process.kill()
            os.close(screen)


def read_screen(screen, until=None):
    """What is drawn until the given text appears, or else until the process ends."""
    drawn = b""
    while until is None or until not in drawn:
        assert select.select([screen], [], [], PATIENCE_SECONDS)[0], drawn
        try:
            chunk = os.read(screen, 4096)
        except OSError:  # How Linux says that the other end is closed.
            break
        if not chunk:
            break
        drawn += chunk
    return drawn


def test_ctrl_c_stops_the_bar_and_keeps_the_best_plan():
    with on_terminal("solve", S72, "--iterations", 10**9, "-o", "plan.json") as (process, screen):
        drawn = read_screen(screen, until=b"best ")
        os.killpg(process.pid, signal.SIGINT)
        drawn += read_screen(screen)
        out = process.stdout.read()
        assert process.wait() == 130
    assert b"Searching" in drawn
    assert b"Traceback" not in drawn
    assert drawn.rindex(SHOW_CURSOR) > drawn.rindex(HIDE_CURSOR)
    assert b"Wrote plan.json" in out
    assert b"\x1b" not in out
    plan = dsap_rs.read_plan("plan.json")
    assert dsap_rs.check(dsap_rs.read(S72), plan) == plan.cost


def test_ctrl_c_before_there_is_a_plan(cli, monkeypatch):
    monkeypatch.setattr(
        "dsap_rs.cli.options.read", lambda *_, **__: signal.default_int_handler(2, None)
    )
    assert cli("check", S72, "plan.json") == (130, "", "interrupted\n")


@pytest.mark.parametrize(("term", "options"), [("xterm", ["--quiet"]), ("dumb", [])])
def test_no_bar_when_quiet_or_on_a_terminal_that_cannot_redraw(monkeypatch, term, options):
    monkeypatch.setenv("TERM", term)
    with on_terminal("solve", S72, "--iterations", 2, *options) as (process, screen):
        assert read_screen(screen) == b""
        assert process.wait() == 0


def test_the_bar_draws_on_an_ascii_terminal(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    with on_terminal("solve", S72, "--iterations", 2) as (process, screen):
        drawn = read_screen(screen)
        assert process.wait() == 0
    assert b"Searching" in drawn
    assert b"\\u" not in drawn


def test_an_output_that_fails_after_the_search_does_not_lose_the_plan():
    Path("gone").mkdir()
    outputs = ("-o", "gone/plan.json", "-o", "plan.json")
    with on_terminal("solve", S72, "--iterations", 10**9, *outputs) as (process, screen):
        read_screen(screen, until=b"best ")
        Path("gone").rmdir()
        process.send_signal(signal.SIGINT)
        assert b"error: gone/plan.json: " in read_screen(screen)
        assert process.stdout.read().endswith(b"\nWrote plan.json\n")
        assert process.wait() == 2
    assert dsap_rs.read_plan("plan.json").instance == "s72"
