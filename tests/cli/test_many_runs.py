"""`bench` and `solve --starts`, on local workers and on a Dask cluster on loopback."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
from distributed import Client, LocalCluster

import dsap_rs
from cli.support import COSTA, INSTANCES
from cli.test_terminal_runs import PATIENCE_SECONDS, on_terminal, read_screen
from dsap_rs.solve.job import collector_paused

S72 = INSTANCES / "suite" / "s72.json"
JOURNAL = Path("out/runs.jsonl")


def until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def seeds_written():
    lines = JOURNAL.read_text().split("\n")[:-1] if JOURNAL.exists() else []
    return sorted(json.loads(line)["seed"] for line in lines)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_ctrl_c_keeps_the_runs_that_ended_and_leaves_no_process(cli):
    bench = ("bench", S72, "--time-limit", 0.1, "--jobs", 2, "--output", "out")
    with on_terminal(*bench, "--seeds", 9999) as (process, screen):
        drawn = read_screen(screen, until=b"/9999")
        until(seeds_written)
        workers = psutil.Process(process.pid).children(recursive=True)
        os.killpg(process.pid, signal.SIGINT)
        drawn += read_screen(screen)
        assert process.wait() == 130
        assert b"of 9999 runs have ended" in process.stdout.read()
    assert len(workers) == 2
    assert not any(worker.is_running() for worker in workers)
    assert b"Traceback" not in drawn
    assert Path("out/tables.md").exists()
    assert not Path("out/convergence.svg").exists()
    kept, count = JOURNAL.read_text(), max(seeds_written()) + 2
    code, out, err = cli(*bench, "--seeds", count)
    assert (code, err) == (0, "")
    assert f"1 instance, {count} seeds; each run has 0.1 s on 1 thread" in out
    assert JOURNAL.read_text().startswith(kept)
    assert seeds_written() == list(range(count))
    assert Path("out/convergence.svg").exists()


def test_workers_end_with_a_command_that_is_killed():
    with on_terminal("solve", S72, "--starts", 1, "--time-limit", 999) as (process, _):
        (worker,) = until(psutil.Process(process.pid).children)
        process.kill()
        assert until(lambda: is_gone(worker))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", COSTA, "--scheduler", "x"], "--starts"),
        (["solve", COSTA, "--starts", 0], "--starts is 0"),
        (["solve", COSTA, "--starts", 2, "--scheduler", " "], "address is empty"),
        (["bench", COSTA, "-o", "out", "--scheduler", "no://127.0.0.1"], "no Dask scheduler"),
        (["bench", COSTA, "-o", "out", "--time-limit", -1], "--time-limit is -1"),
        (["bench", COSTA, "-o", "out", "--jobs", 2, "--scheduler", "x"], "not allowed with"),
    ],
)
def test_bad_usage(cli, arguments, cause):
    code, out, err = cli(*arguments)
    assert (code, out) == (2, "")
    assert cause in err
    assert not Path("out").exists()


def test_without_dask(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "pip install distributed" in cli("bench", COSTA, "-o", "out", "--scheduler", "x").err


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            local_directory=str(tmp_path_factory.mktemp("dask")),
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_a_failed_connection_leaves_no_client_for_the_collector(cli):
    """Collected while another client starts or stops, it would wait for Dask's lock for ever."""
    with collector_paused():
        before = set(threading.enumerate())
        code, _, err = cli("bench", COSTA, "-o", "out", "--scheduler", "no://127.0.0.1")
        assert code == 2, err
        assert not [each for each in set(threading.enumerate()) - before if each.name == "IO loop"]


def searching(client):
    """The process ids of the workers that are in the middle of a search, and so have a plan."""

    def probe():
        import os
        import sys

        functions = [frame.f_code.co_name for frame in sys._current_frames().values()]
        return "auto" in functions and os.getpid()

    return [pid for pid in client.run(probe).values() if pid]


def test_no_run_is_lost_or_counted_twice_when_a_dask_worker_is_killed(cli, client):
    dsap_rs.write(dsap_rs.read(S72), "site.json")

    def kill_a_worker():
        until(seeds_written)
        Path("site.json").unlink()  # No worker needs it.
        victim = psutil.Process(until(lambda: searching(client))[0])
        victim.kill()
        return victim

    with ThreadPoolExecutor(1) as side:
        killing = side.submit(kill_a_worker)
        options = ("--seeds", 8, "--time-limit", 0.4, "--scheduler", client.scheduler.address)
        code, _, err = cli("bench", "site.json", *options, "--output", "out")
    assert code == 0, err
    assert is_gone(killing.result())
    assert seeds_written() == list(range(8))
    assert len(Path("out/runs.csv").read_text().splitlines()) == 1 + 8


def test_starts_give_the_same_plan_wherever_they_run(cli, client):
    instance = dsap_rs.read(S72)
    alone = [dsap_rs.Solver(instance, seed=s, threads=1).run(iterations=20) for s in range(3)]
    best = min(alone, key=lambda result: result.cost)
    options = ("--starts", 3, "--iterations", 20, "--scheduler", client.scheduler.address)
    assert cli("solve", S72, *options, "-o", "plan.json").code == 0
    assert dsap_rs.read_plan("plan.json").resources == best.plan.resources
    for executor in (client, client.get_executor()):
        assert dsap_rs.multistart(instance, 3, iterations=20, executor=executor).seed == best.seed


def test_ctrl_c_brings_the_best_plan_home_and_frees_the_cluster(client):
    options = ("--starts", 5, "--time-limit", 999, "--scheduler", client.scheduler.address)
    with on_terminal("solve", S72, *options, "-o", "plan.json") as (process, screen):
        until(lambda: searching(client))
        process.send_signal(signal.SIGINT)
        drawn = read_screen(screen)
        assert process.wait() == 130
    assert b"Traceback" not in drawn
    assert dsap_rs.check(dsap_rs.read(S72), dsap_rs.read_plan("plan.json")) > 0
    assert not searching(client)


def test_a_scheduler_that_is_killed_loses_runs_without_a_traceback():
    loopback = ("--host", "127.0.0.1", "--port", "0", "--dashboard-address", "127.0.0.1:0")
    command = [sys.executable, "-m", "dask", "scheduler", "--no-dashboard", *loopback]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as scheduler:
        try:
            address = next(line for line in scheduler.stderr if "Scheduler at" in line).split()[-1]
            with on_terminal("bench", S72, "--scheduler", address, "-o", "out") as (bench, screen):
                drawn = read_screen(screen, until=b"0/5")
                scheduler.kill()
                drawn += read_screen(screen)
                assert bench.wait() == 1
        finally:
            scheduler.kill()
    assert b"no workers yet" in drawn
    assert b"5 of the runs were lost" in drawn
    assert b"Traceback" not in drawn
