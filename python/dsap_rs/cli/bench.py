"""`dsap-rs bench`."""

import argparse
import textwrap
from contextlib import nullcontext
from pathlib import Path

from dsap_rs.benchmarking.api import DEFAULT_SEEDS, DEFAULT_TARGET
from dsap_rs.benchmarking.findings import caveats, conditions, overview
from dsap_rs.benchmarking.inputs import read_inputs
from dsap_rs.benchmarking.study import Study
from dsap_rs.cli.options import (
    add_input_options,
    add_scheduler_option,
    errors_naming_flags,
    read_instance,
)
from dsap_rs.cli.progress import counting_bar
from dsap_rs.cli.terminal import ExitCode, note, say, warn
from dsap_rs.formats.options import ReadOptions, choice
from dsap_rs.formats.tables.schema import holds_tables
from dsap_rs.model import Instance
from dsap_rs.report.tables import text_lines
from dsap_rs.search.runner import DEFAULT_METHOD
from dsap_rs.solve.catalogue import METHODS
from dsap_rs.workers.pool import connected

_DESCRIPTION = """\
Run every method on every instance with every seed, and write tables and plots.
Each run is saved as it ends. After Ctrl-C, the same command goes on from there."""

_EXAMPLE = """\
example:
  dsap-rs bench instances/suite --method auto gfl gfl:alpha=0.3 --time-limit 1 \\
      --reference instances/suite/reference.csv --output results"""


def configure_bench(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INSTANCE... --output FOLDER [options]"
    parser.description = _DESCRIPTION
    methods = f"methods: {', '.join(METHODS)}. `dsap-rs solve --help` lists their parameters."
    parser.epilog = f"{textwrap.fill(methods, 78)}\n\n{_EXAMPLE}"
    parser.add_argument(
        "instances",
        nargs="+",
        metavar="INSTANCE",
        help="an instance, or a folder of instances; invalid ones are passed over",
    )
    add = parser.add_argument_group("runs").add_argument
    add(
        "--method",
        dest="methods",
        action="extend",
        nargs="+",
        metavar="NAME",
        help=f"such as gfl or gfl:alpha=0.3,tabu_patience=50 (default: {DEFAULT_METHOD})",
    )
    seeds = "use the seeds 0 to N-1 (default: %(default)s)"
    add("--seeds", type=int, default=DEFAULT_SEEDS, metavar="N", help=seeds)
    add("--time-limit", type=float, metavar="S", help="stop each run after S seconds")
    add("--iterations", type=int, metavar="N", help="stop each run after N iterations")
    add("--threads", type=int, default=1, metavar="N", help="threads for each run (default: 1)")
    where = parser.add_argument_group("workers").add_mutually_exclusive_group()
    jobs = "runs at a time on this machine (default: as many as fill its cores)"
    where.add_argument("--jobs", type=int, metavar="N", help=jobs)
    add_scheduler_option(where)
    add = parser.add_argument_group("output").add_argument
    add("-o", "--output", required=True, metavar="FOLDER", help="a new folder, or one to resume")
    add("--reference", metavar="CSV", help="best known costs, in the columns name and best")
    target = "time runs to within PERCENT of the reference (default: %(default)s)"
    add("--target", type=float, default=DEFAULT_TARGET, metavar="PERCENT", help=target)
    add("-q", "--quiet", action="store_true", help="show no progress bar")
    add_input_options(parser)
    parser.set_defaults(run=_bench)


def _bench(arguments: argparse.Namespace) -> ExitCode:
    with errors_naming_flags(arguments):
        study = _study(arguments)
    cluster = nullcontext() if arguments.scheduler is None else connected(arguments.scheduler, note)
    with cluster as pool, counting_bar("runs", quiet=arguments.quiet) as progress:
        ending = study.run(pool, progress)
    if ending.findings.runs:
        say(conditions(ending.findings), "", *text_lines(overview(ending.findings)))
        if lines := list(caveats(ending.findings)):
            say("", *lines)
        files = "runs and tables" if ending.interrupted else "runs, tables and plots"
        say("", f"Wrote the {files} to {arguments.output}")
    if ending.interrupted:
        warn("interrupted; the same command goes on from here")
        return ExitCode.INTERRUPTED
    ending.check()
    has_plan = any(each.cost is not None for each in ending.findings.runs)
    return ExitCode.DONE if has_plan else ExitCode.NO_VALID_PLAN


def _study(arguments: argparse.Namespace) -> Study:
    mark = choice(arguments.decimal_mark)
    inputs = read_inputs(
        arguments.instances,
        arguments.methods,
        arguments.reference,
        arguments.output,
        ReadOptions(decimal_mark=mark, encoding=arguments.encoding, note=note),
        lambda path: _read(path, arguments),
    )
    names = ("seeds", "time_limit", "iterations", "threads", "jobs", "target")
    return Study(inputs, **{name: getattr(arguments, name) for name in names})


def _read(path: Path, arguments: argparse.Namespace) -> Instance:
    """`--decimal-mark` may be meant for the reference alone, and only tables accept it."""
    if arguments.reference is not None and not holds_tables(path):
        arguments = argparse.Namespace(**vars(arguments) | {"decimal_mark": None})
    return read_instance(str(path), arguments)
