"""Runs each page's `sh`, `console` and `python` blocks, in a folder that has `instances`.

A page's commands run in one shell, and then its Python blocks as one script. An example that needs
a file of the reader's own gets it from `readers_files`.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from docs.pages import PAGES, ROOT, blocks
from docs.readers_files import READERS_FILES

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs bash")

# The only examples that are not run: commands or Python blocks in which one of these is found.
NOT_RUN = {
    r"^(pip|python -m pip) install": "it changes the environment; see scripts/check-install",
    r"^(scripts/|\.ci/|cargo |pytest)": "it builds or tests the project itself",
    r"^dask |--scheduler|tcp://|\bClient\(": "it needs a cluster; see tests/cli/test_many_runs.py",
    r"^python -m benchmarks\.": "it takes minutes or public files; see tests/test_benchmarks.py",
}
# Budgets are cut, since only the working of an example is in question.
CUTS = {
    r"(--time-limit |--bound-time |\btime_limit=|\bbound_time=)[\d.]+": r"\g<1>0.1",
    r"(--iterations |--starts |\biterations=)\d+": r"\g<1>2",
    r"^dsap-rs bench .*": r"\g<0> --seeds 1",
}


def commands(language, text):
    lines = text.replace("\\\n", " ").splitlines()
    if language == "console":
        lines = [line.removeprefix("$ ") for line in lines if line.startswith("$ ")]
    elif language not in ("sh", "bash", "shell"):
        return []
    bare = (re.sub(r"(^|\s)#.*", "", line) for line in lines)
    return [command.strip() for line in bare for command in line.split("&&") if command.strip()]


def runnable(examples):
    for example in examples:
        if not any(re.search(pattern, example) for pattern in NOT_RUN):
            for pattern, cut in CUTS.items():
                example = re.sub(pattern, cut, example)
            yield example


def shell_script(page):
    return "\n".join(runnable(command for block in blocks(page) for command in commands(*block)))


def python_script(page):
    return "\n".join(runnable(text for language, text in blocks(page) if language == "python"))


def run(shell, python):
    """Fail with the output of the first example that fails."""
    interpreter = shlex.quote(sys.executable)
    Path("examples.py").write_text(python, encoding="utf-8")
    script = f"""
        python() {{ {interpreter} "$@"; }}
        dsap-rs() {{ {interpreter} -m dsap_rs "$@"; }}
        set -euxo pipefail
        (:\n{shell}\n)
        python examples.py"""
    process = subprocess.run(
        ["bash", "-c", script],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        env=os.environ | {"PYTHONUTF8": "1"},
        encoding="utf-8",
    )
    assert process.returncode == 0, process.stderr


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("page", [p for p in PAGES if shell_script(p) or python_script(p)])
def test_the_examples_run(page):
    shutil.copytree(ROOT / "instances", "instances")
    if page in READERS_FILES:
        READERS_FILES[page]()
    run(shell_script(page), python_script(page))


def test_no_example_escapes_for_want_of_a_language():
    unmarked = [(page, text) for page in PAGES for language, text in blocks(page) if not language]
    assert [each for each in unmarked if re.search(r"(?m)^(dsap-rs|import) ", each[1])] == []


@pytest.mark.parametrize(("shell", "python"), [("dsap-rs solve no.json\ntrue", ""), ("", "1/0")])
def test_a_failing_example_would_be_noticed(shell, python):
    with pytest.raises(AssertionError):
        run(shell, python)
