"""Measure gap against time: dsap-rs's methods beside OR-Tools CP-SAT and HiGHS.

Solvers run one at a time. A method of dsap-rs runs once for each time limit and seed. A peer runs
once for each seed, in a process of its own, and every incumbent is recorded. No clock counts
building the model, and every final plan passes the checker. The peers take the classic rules only.

Writes a CSV file, which benchmarks.chart can draw again, and prints a Markdown table.
Needs: pip install '.[benchmarks]'. With the defaults it takes a quarter of an hour.

examples:
  python -m benchmarks.race --csv race.csv --chart race.svg
  python -m benchmarks.race mckendall-p01 --csv p01.csv --solvers cpsat highs --seeds 1
"""

import argparse
import csv
import sys
from collections.abc import Iterator, Sequence
from dataclasses import astuple
from functools import partial
from itertools import product
from pathlib import Path

from benchmarks.cases import NAMES_HELP, select
from benchmarks.chart import picture, report
from benchmarks.command import count, new_parser, require_package, run_command, seconds
from benchmarks.observations import COLUMNS, Observation
from benchmarks.peers import PEERS, run_peer
from benchmarks.peers.stays import StayModel
from benchmarks.timing import timed_run
from dsap_rs import InputError, Instance, Solver

# The time limit, event, seconds and cost of an `Observation`.
Event = tuple[float, str, float, float | None]


def main(argv: Sequence[str] | None = None) -> None:
    options = _parse(argv)
    entries = _prepare(options)
    observations = []
    with options.csv.open("w", buffering=1, encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        for observation in _race(entries, options):
            writer.writerow(astuple(observation))
            observations.append(observation)
            if observation.event != "incumbent":
                print(_progress(observation), file=sys.stderr)
    report(observations, options.chart)


def _prepare(options: argparse.Namespace) -> list[tuple[str, float, Instance]]:
    """Each instance with its name and reference. Whatever would fail later fails here."""
    if options.chart:
        require_package("matplotlib")
    entries = []
    for case in select(options.instances):
        if case.reference is None:
            raise InputError(f"{case.name} has no reference cost, so no gap; choose another")
        entries.append((case.name, case.reference, case.load()))
    for (_, _, instance), solver in product(entries, options.solvers):
        if solver in PEERS:
            StayModel(instance)
            require_package(PEERS[solver].package)
        else:
            # This also loads the method's libraries, which the first timed run would pay for.
            Solver(instance, solver, threads=options.threads).run(min(options.time_limits))
    return entries


def _race(
    entries: Sequence[tuple[str, float, Instance]], options: argparse.Namespace
) -> Iterator[Observation]:
    runs = product(entries, options.solvers, range(options.seeds))
    for (name, reference, instance), solver, seed in runs:
        observed = partial(Observation, name, reference, solver, options.threads, seed)
        events = _peer_events if solver in PEERS else _method_events
        for limit, event, elapsed, cost in events(instance, solver, seed, options):
            yield observed(limit, event, round(elapsed, 6), cost)


def _method_events(
    instance: Instance, method: str, seed: int, options: argparse.Namespace
) -> Iterator[Event]:
    for limit in options.time_limits:
        solver = Solver(instance, method, seed=seed, threads=options.threads)
        result, elapsed = timed_run(solver, limit)
        yield limit, "optimal" if result.status == "optimal" else "end", elapsed, result.cost


def _peer_events(
    instance: Instance, peer: str, seed: int, options: argparse.Namespace
) -> Iterator[Event]:
    limit = options.peer_time_limit
    outcome = run_peer(peer, StayModel(instance), limit, seed, options.threads)
    for elapsed, cost in outcome.incumbents:
        yield limit, "incumbent", elapsed, cost
    final = None if outcome.plan is None else outcome.plan.cost
    yield limit, "optimal" if outcome.proved else "end", outcome.seconds, final


def _progress(row: Observation) -> str:
    result = "no plan" if row.cost is None else f"cost {row.cost:.12g}"
    proof = ", proved optimal" if row.event == "optimal" else ""
    return f"{row.instance} {row.solver} seed {row.seed}: {result} in {row.seconds:.3f} s{proof}"


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = new_parser("race", __doc__)
    add = parser.add_argument
    add(
        "instances",
        nargs="*",
        default=["s72", "s96"],
        metavar="INSTANCE",
        help=f"{NAMES_HELP} (default: s72 s96)",
    )
    add("--csv", type=Path, required=True, metavar="FILE", help="filled as the runs end")
    add("--chart", type=picture, metavar="FILE", help="draw the chart: .svg or .png")
    add(
        "--solvers",
        nargs="+",
        default=["auto", "gfl", "cpsat", "highs"],
        metavar="NAME",
        help=f"methods of dsap-rs, and any of {', '.join(PEERS)} (default: auto gfl cpsat highs)",
    )
    add(
        "--time-limits",
        type=seconds,
        nargs="+",
        default=[0.01, 0.03, 0.1, 0.3, 1, 3, 10],
        metavar="S",
        help="for the methods of dsap-rs (default: 0.01 0.03 0.1 0.3 1 3 10)",
    )
    add("--peer-time-limit", type=seconds, default=60, metavar="S", help="default: 60")
    add("--seeds", type=count, default=3, metavar="N", help="run seeds 0 to N-1 (default: 3)")
    add("--threads", type=count, default=2, metavar="N", help="for every solver (default: 2)")
    return parser.parse_args(argv)


if __name__ == "__main__":
    run_command(main)
