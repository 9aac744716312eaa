"""Compare the costs that dsap-rs reaches with the reference costs.

Prints a line for each run as it ends, then a summary. The time is that of Solver.run(), which
includes decoding and checking the plan; the overrun is that time less the time limit.

examples:
  python -m benchmarks.quality s01-s48 --time-limit 0.2 --threads 2
  python -m benchmarks.quality l1-l3 --time-limit 12 --threads 1 --save-better bests
  python -m benchmarks.quality r01-r08 m1 m2 --time-limit 5 --seeds 3
  python -m benchmarks.quality s01-s48 --method exact --time-limit 60
  python -m benchmarks.quality s49-s96 --time-limit 0.6 --bound-time 29.4
  python -m benchmarks.quality --qaplib FOLDER --time-limit 5
"""

import argparse
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

import dsap_rs
from benchmarks.cases import NAMES_HELP, Case, gap, select
from benchmarks.command import count, new_parser, run_command, seconds
from benchmarks.timing import timed_run

_LINE = "{:<14}{:>5}{:>12}{:>12}{:>10}{:>10}{:>10}{:>12}"


@dataclass(frozen=True)
class Run:
    """What is kept of one run."""

    case: Case
    seed: int
    cost: float
    bound: float
    proved: bool
    seconds: float
    overrun: float | None

    @property
    def gap(self) -> float | None:
        return None if self.case.reference is None else gap(self.cost, self.case.reference)

    def __str__(self) -> str:
        return _LINE.format(
            self.case.name,
            self.seed,
            f"{self.cost:.12g}",
            "-" if self.case.reference is None else f"{self.case.reference:.12g}",
            "-" if self.gap is None else f"{self.gap:+.3f}",
            f"{self.seconds:.3f}",
            "-" if self.overrun is None else f"{self.overrun:+.3f}",
            "proved" if self.proved else f"{self.bound:.10g}",
        )


def main(argv: Sequence[str] | None = None) -> None:
    options = _parse(argv)
    public_sets = [name for name in ("qaplib", "gqap") if getattr(options, name)]
    cases = select(options.instances or public_sets, options.qaplib, options.gqap)
    for folder in filter(None, (options.save, options.save_better)):
        folder.mkdir(parents=True, exist_ok=True)
    print(
        _LINE.format("instance", "seed", "cost", "reference", "gap %", "time s", "overrun", "bound")
    )
    runs = []
    for case in cases:
        for run in _runs(case, options):
            print(run, flush=True)
            runs.append(run)
    print("", *_summary(runs), sep="\n")
    if failures := len(cases) * options.seeds - len(runs):
        sys.exit(f"no plan in {failures} more runs, which the summary leaves out")


def _runs(case: Case, options: argparse.Namespace) -> Iterator[Run]:
    instance, limit = case.load(), options.time_limit
    for seed in range(options.seeds):
        solver = dsap_rs.Solver(instance, options.method, seed=seed, threads=options.threads)
        try:
            result, elapsed = timed_run(solver, limit, options.iterations, options.bound_time)
        except dsap_rs.NoPlanError as error:
            print(f"{case.name:<14}{seed:>5}  {error}", flush=True)
            continue
        overrun = None if limit is None else elapsed - limit - options.bound_time
        proved = result.status == "optimal"
        run = Run(case, seed, result.cost, result.lower_bound, proved, elapsed, overrun)
        if options.save:
            dsap_rs.write(result.plan, options.save / f"{case.name}-seed{seed}.json")
        if options.save_better and run.gap is not None and run.gap < 0:
            # With the cost in its name, a record is never replaced by a worse plan.
            dsap_rs.write(result.plan, options.save_better / f"{case.name}-{run.cost:.12g}.json")
        yield run


def _summary(runs: Sequence[Run]) -> Iterator[str]:
    if gaps := [run.gap for run in runs if run.gap is not None]:
        yield f"mean gap: {fmean(gaps):+.3f}% (worst {max(gaps):+.3f}%)"
        reached, beaten = sum(gap <= 0 for gap in gaps), sum(gap < 0 for gap in gaps)
        yield f"at or below the reference: {reached} of {len(gaps)} runs ({beaten} below)"
    if shares := [run.bound / run.case.reference for run in runs if run.case.reference]:
        yield f"mean bound: {fmean(shares):.1%} of the reference (worst {min(shares):.1%})"
    if proofs := [(run.seconds, run.case.name) for run in runs if run.proved]:
        slowest, name = max(proofs)
        yield f"proved optimal: {len(proofs)} runs, the slowest in {slowest:.3f} s ({name})"
    if overruns := [(run.overrun, run.case.name) for run in runs if run.overrun is not None]:
        overrun, name = max(overruns)
        yield f"worst overrun: {overrun:+.3f} s ({name})"


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = new_parser("quality", __doc__)
    add = parser.add_argument
    add("instances", nargs="*", metavar="INSTANCE", help=NAMES_HELP)
    add(
        "--qaplib",
        type=Path,
        metavar="FOLDER",
        help="QAPLIB files and a values.csv with the columns file and best; adds their names "
        "(nug12) and the set qaplib, which is run if no instance is named",
    )
    add("--gqap", type=Path, metavar="FOLDER", help="the same for generalised QAP files")
    add("--method", metavar="NAME", help="default: that of dsap-rs")
    add("--time-limit", type=seconds, metavar="S", help="for each run (default: none)")
    add("--iterations", type=int, metavar="N", help="for each run (default: the method's own)")
    add("--bound-time", type=seconds, default=0, metavar="S", help="after each search")
    add("--threads", type=count, metavar="N", help="default: all cores")
    add("--seeds", type=count, default=1, metavar="N", help="run seeds 0 to N-1 (default: 1)")
    add("--save", type=Path, metavar="FOLDER", help="write every plan, as NAME-seedN.json")
    add(
        "--save-better",
        type=Path,
        metavar="FOLDER",
        help="write the plans that beat the reference, as NAME-COST.json",
    )
    options = parser.parse_args(argv)
    if not options.instances and not options.qaplib and not options.gqap:
        parser.error("name some instances, such as s01-s48, or give --qaplib")
    return options


if __name__ == "__main__":
    run_command(main)
