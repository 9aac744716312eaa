"""What every command that writes does about bad paths, full disks, kills and its own inputs."""

import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import dsap_rs
from cli.support import COSTA, COSTA_PLAN, INSTANCES, PUBLISHED, command
from cli.test_streams import run_into_closed_pipe
from dsap_rs.schedule import Scheduler

resource = pytest.importorskip("resource")

STATION = INSTANCES / "pump-station"
BRIEF = ("--iterations", 1, "--threads", 1)
# The last word is the output.
WRITERS = {
    "solve": ("solve", COSTA, *BRIEF, "-o", "old.json"),
    "starts": ("solve", COSTA, "--starts", 1, *BRIEF, "-o", "old.html"),
    "report": ("report", COSTA, COSTA_PLAN, "-o", "old.xlsx"),
    "convert": ("convert", COSTA, "-o", "old.xlsx"),
    "export": ("export", COSTA, "-o", "old.mps"),
    "schedule": ("schedule", "project", STATION / "project", *BRIEF, "-o", "old.json"),
    "curve": ("schedule", "project", STATION / "project", "--curve", *BRIEF, "-o", "old.html"),
}
BENCH = ("bench", COSTA, "--seeds", 1, *BRIEF, "-o", "out")
every_writer = pytest.mark.parametrize("words", WRITERS.values(), ids=WRITERS)


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture
def no_work(monkeypatch):
    def fail(*_, **__):
        pytest.fail("the work began")

    monkeypatch.setattr(dsap_rs.Solver, "run", fail)
    monkeypatch.setattr(Scheduler, "run", fail)
    monkeypatch.setattr(subprocess, "Popen", fail)


def run_with_room(size, words):
    """Run a command on a disk that is full once a file has `size` bytes."""
    return subprocess.run(
        command(*words),
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
    )


@pytest.mark.usefixtures("no_work")
@every_writer
@pytest.mark.parametrize("stem", ["absent/new", "file/new", "loop", "x" * 300], ids=lambda s: s[:6])
def test_a_bad_path_is_found_before_the_work(cli, words, stem):
    path = stem + Path(words[-1]).suffix
    Path("file").touch()
    if stem == "loop":
        Path(path).symlink_to(path)
    code, out, err = cli(*words[:-1], path)
    assert (code, out) == (2, "")
    assert err.startswith(f"error: {path}: ")


@pytest.mark.parametrize("words", [("solve", "-o", "plan.json"), ("bench", "-o", "out")])
def test_a_disk_that_is_full_already_is_found_before_the_search(words):
    process = run_with_room(0, (*words, INSTANCES / "suite" / "s72.json", "--time-limit", 10**6))
    assert process.returncode == 2
    assert "cannot be written" in process.stderr


@every_writer
def test_a_disk_that_fills_leaves_the_old_file(words):
    Path(words[-1]).write_text("old")
    process = run_with_room(100, words)
    assert process.returncode == 2
    assert process.stderr.splitlines()[-1].startswith(f"error: {words[-1]}: cannot be written")
    assert "Traceback" not in process.stderr
    assert contents() == {Path(words[-1]): b"old"}


def test_a_benchmark_goes_on_after_the_disk_has_filled(cli):
    process = run_with_room(2000, (*BENCH, "--seeds", 12))
    assert process.returncode == 2
    assert "runs.jsonl: cannot be written" in process.stderr
    assert cli(*BENCH, "--seeds", 12).code == 0
    assert len(Path("out/runs.csv").read_text().splitlines()) == 1 + 12


def test_a_kill_while_writing_leaves_the_old_file():
    Path("old.json").write_text("old")
    dying = (
        "import os, dsap_rs.cli; os.fsync = lambda _: os.kill(os.getpid(), 9); dsap_rs.cli.main()"
    )
    process = subprocess.run([sys.executable, "-c", dying, *map(str, WRITERS["solve"])])
    assert process.returncode == -signal.SIGKILL
    assert Path("old.json").read_text() == "old"


def test_the_plan_is_saved_before_the_slower_reports(cli, monkeypatch):
    seen = []

    def page(*_):
        seen.append(Path("p.json").exists())
        return ""

    monkeypatch.setattr("dsap_rs.report.plan_page.plan_page", page)
    out = cli("solve", COSTA, *BRIEF, "-o", "p.html", "-o", "p.json").out
    assert seen == [True]
    assert out.endswith("Wrote p.json\nWrote p.html\n")


@pytest.mark.usefixtures("no_work")
@pytest.mark.parametrize(
    ("line", "link"),
    [
        ("solve work.csv --site site/locations.csv -o site/locations.csv", None),
        ("solve work.csv --site site/locations.csv -o site/resources.csv", None),
        ("solve work.csv --site site -o link.html", "site/resources.csv"),
        ("solve work.csv --site site -o link.csv", "site/locations.csv"),
        ("solve classic -o link.json", "classic/DIST.cpp"),
        ("export classic -o link.lp", "classic/Other.txt"),
        ("convert classic -o site/RES.cpp", "classic/RES.cpp"),
        ("schedule project project/activities.csv -o project/resources.csv", None),
        ("schedule project project --curve -o link.xlsx", "project/settings.csv"),
    ],
)
@pytest.mark.parametrize("make_link", [Path.symlink_to, Path.hardlink_to])
def test_no_file_that_is_read_is_overwritten(cli, line, link, make_link):
    shutil.copytree(STATION, ".", dirs_exist_ok=True)
    shutil.copytree(PUBLISHED / "mckendall-p01", "classic")
    Path("work.csv").write_text("name,start,end,resources\nLift,1,2,Crane\n")
    *words, output = line.split()
    if link:
        make_link(Path(output), Path(link).resolve())
    before = contents()
    code, _, err = cli(*words, output.removesuffix("/RES.cpp"))
    assert code == 2
    assert "is also an input" in err
    assert contents() == before


def test_an_output_in_an_input_folder_can_be_written_again(cli):
    shutil.copytree(PUBLISHED / "mckendall-p01", "classic")
    for _ in range(2):
        assert cli("solve", "classic", *BRIEF, "-o", "classic/plan.json").code == 0


def test_a_summary_that_is_the_reference_is_not_overwritten(cli):
    Path("out").mkdir()
    Path("out/runs.jsonl").touch()
    Path("out/summary.csv").write_text(f"instance,best\n{dsap_rs.read(COSTA).name},1\n")
    before = contents()
    assert "would replace it" in cli(*BENCH, "--reference", "out/summary.csv").err
    with pytest.raises(dsap_rs.InputError, match="would replace it"):
        dsap_rs.bench(COSTA, output="out", reference="out/summary.csv")
    assert contents() == before


@pytest.mark.parametrize(
    "words", [WRITERS["export"], WRITERS["schedule"], BENCH], ids=lambda w: w[0]
)
def test_a_closed_pipe_and_an_ascii_terminal_lose_no_file(words, monkeypatch):
    for name, value in {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}.items():
        monkeypatch.setenv(name, value)
    output = f"Grúa {words[-1]}"
    assert run_into_closed_pipe(*words[:-1], output) == (0, b"")
    assert Path(output).exists()
