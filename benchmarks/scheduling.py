"""What the benchmarks of the schedulers share: reference values, runs side by side, the tables."""

import argparse
import csv
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import fmean

from benchmarks.command import count, new_parser, require_package, seconds
from benchmarks.markdown import measured, table
from benchmarks.peers import in_own_process
from dsap_rs import InputError
from dsap_rs.schedule import Schedule, Scheduler, check
from dsap_rs.schedule.problem import Problem

SOLVERS = {"auto": "auto", "published": "published", "cpsat": "CP-SAT"}


@dataclass(frozen=True)
class Case:
    """An instance, with the name of its kind's published method.

    Attributes:
        family: The instances over which gaps are averaged.
        reference: The best known objective, above 0.
    """

    name: str
    family: str
    problem: Problem
    reference: float
    time_limit: float
    published: str


@dataclass(frozen=True)
class Run:
    """One solver's answer; None if it found none. Its clock starts once the model is built.

    Attributes:
        megabytes: The peak resident size of its process, Python included; None on Windows.
    """

    schedule: Schedule | None
    proved: bool
    seconds: float
    megabytes: float | None = None


def parse(module: str, description: str | None, argv: Sequence[str] | None) -> argparse.Namespace:
    """The options of a scheduler's benchmark."""
    parser = new_parser(module, description)
    add = parser.add_argument
    add("folder", type=Path, help="the instances, and values.csv with the columns file and best")
    add("patterns", nargs="*", default=["*"], metavar="PATTERN", help="only files that match")
    add("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS), help="default: all")
    add("--time-limit", type=seconds, metavar="S", help="in place of each instance's own")
    add("--seeds", type=count, default=1, metavar="N", help="run seeds 0 to N-1 (default: 1)")
    add("--threads", type=count, default=2, metavar="N", help="for every solver (default: 2)")
    return parser.parse_args(argv)


def load(options: argparse.Namespace, case: Callable[[Path, dict[str, str]], Case]) -> list[Case]:
    """`case` of each chosen file, and of its row in values.csv."""
    path = options.folder / "values.csv"
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        table = csv.DictReader(file, restval="")
        if not {"file", "best"} <= set(table.fieldnames or ()):
            raise InputError(f"{path}: the first line must name the columns file and best")
        rows = [(table.line_num, values) for values in table if values["file"]]
    cases = []
    for line, values in rows:
        if not any(Path(values["file"]).match(pattern) for pattern in options.patterns):
            continue
        try:
            cases.append(case(options.folder / values["file"], values))
        except ValueError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
        if not cases[-1].reference > 0:
            raise InputError(f"{path}, line {line}: best must be above 0, to give a gap")
    if not cases:
        raise InputError(f"{path}: no file matches {' '.join(options.patterns)}; try without it")
    return cases


def compare(cases: Sequence[Case], peer: str, options: argparse.Namespace) -> None:
    """Print a table of instances, and then one of families.

    `peer` is the `module:function` in `benchmarks.peers` that gives CP-SAT's `Run` of a problem,
    a time limit, a seed and threads.
    """
    solvers = options.solvers
    if "cpsat" in solvers:
        require_package("ortools")
    labels = [SOLVERS[solver] for solver in solvers]
    rows = []
    families: dict[str, list[tuple[Case, list[list[Run]]]]] = defaultdict(list)
    for case in cases:
        run = partial(_run, case, peer, options)
        runs = [[run(solver, seed) for seed in range(options.seeds)] for solver in solvers]
        families[case.family].append((case, runs))
        limit = options.time_limit or case.time_limit
        rows.append(measured(case.name, f"{limit:g}", f"{case.reference:.12g}", *map(_cell, runs)))
    print(table(["instance", "limit, s", "best known", *labels], rows))
    print(
        "\nA time in brackets is that of a proof. Mean gaps to the best known, and peak memory:\n"
    )
    rows = []
    for family, members in families.items():
        gaps = [
            _mean_gap((case, run) for case, runs in members for run in runs[column])
            for column in range(len(solvers))
        ]
        rows.append([family, members[0][0].published, str(len(members)), *gaps])
    print(table(["family", "published method", "instances", *labels], rows, text_columns=2))


def _run(case: Case, peer: str, options: argparse.Namespace, solver: str, seed: int) -> Run:
    """Each has a process of its own, so that the peak memory is its own."""
    settings = (case.problem, options.time_limit or case.time_limit, seed, options.threads)
    if solver == "cpsat":
        run: Run = in_own_process("measured:call", f"benchmarks.peers.{peer}", *settings)
    else:
        method = case.published if solver == "published" else solver
        run = in_own_process("measured:call", f"{__name__}:_ours", *settings, method)
    if run.schedule is not None:
        check(case.problem, run.schedule)
    return run


def _ours(problem: Problem, limit: float, seed: int, threads: int, method: str) -> Run:
    scheduler = Scheduler(problem, method, seed=seed, threads=threads)
    began = time.perf_counter()
    result = scheduler.run(limit)
    # A run that was cut short is no measurement.
    if result.interrupted:
        raise KeyboardInterrupt
    return Run(result.schedule, result.status == "optimal", time.perf_counter() - began)


def _cell(runs: Sequence[Run]) -> str:
    values = [run.schedule.objective for run in runs if run.schedule is not None]
    if len(values) < len(runs):
        return f"none in {len(runs) - len(values)} of {len(runs)}"
    proof = f" ({fmean(run.seconds for run in runs):.2f} s)" * all(run.proved for run in runs)
    return f"{round(fmean(values), 1):.12g}{proof}"


def _mean_gap(pairs: Iterable[tuple[Case, Run]]) -> str:
    runs = list(pairs)
    gaps = [run.schedule.objective / case.reference - 1 for case, run in runs if run.schedule]
    failures = f", none in {len(runs) - len(gaps)}" * (len(gaps) < len(runs))
    proofs = sum(run.proved for _, run in runs)
    peak = max(run.megabytes or 0 for _, run in runs)
    memory = f", {peak:.0f} MB" * (peak > 0)
    return (f"{fmean(gaps):.2%}, {proofs} proved{failures}" if gaps else "none") + memory
