import os
import subprocess
from pathlib import Path

import pytest

import dsap_rs
from cli.support import COSTA, COSTA_PLAN, command, write_yard


def test_names_stay_plain_text(cli):
    out = cli("solve", write_yard("[red]A:smile:\x1b[2J\n\u202e", name="\x1b[2J")).out
    assert r"Lift: [red]A:smile:\x1b[2J\n\u202e" in out
    assert "\x1b" not in out


def test_errors_stay_plain_text(cli):
    assert cli("solve", "\x1b[2J.json").err.startswith(r"error: \x1b[2J.json: ")


def test_letters_that_the_terminal_lacks_are_escaped(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    process = subprocess.run(command("solve", write_yard("Grúa")), capture_output=True)
    assert (process.returncode, process.stderr) == (0, b"")
    assert rb"Lift: Gr\xfaa" in process.stdout


def run_into_closed_pipe(*arguments):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        process = subprocess.run(command(*arguments), stdout=pipe, stderr=subprocess.PIPE)
    return process.returncode, process.stderr


def test_a_closed_pipe_loses_no_plan():
    assert run_into_closed_pipe("solve", write_yard(), "-o", "plan.json") == (0, b"")
    assert dsap_rs.read_plan("plan.json").cost == 2


def test_help_into_a_closed_pipe():
    assert run_into_closed_pipe("solve", "--help") == (0, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_results_lost_to_a_full_disk_are_an_error():
    with Path("/dev/full").open("wb") as full:
        process = subprocess.run(
            command("check", COSTA, COSTA_PLAN), stdout=full, stderr=subprocess.PIPE
        )
    assert process.returncode == 2
    assert process.stderr.startswith(b"error: the results cannot be printed")
    assert process.stderr.count(b"\n") == 1
