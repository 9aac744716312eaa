"""`dsap-rs solve`."""

import argparse

import dsap_rs
from dsap_rs.cli.details import details
from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.input_options import INSTANCE_HELP, add_input_options, input_paths, read_instance
from dsap_rs.cli.interrupts import interrupts_ignored
from dsap_rs.cli.outputs import check_outputs, write_outputs
from dsap_rs.cli.progress import progress_bar
from dsap_rs.cli.search_options import add_search_options, errors_naming_flags
from dsap_rs.cli.terminal import say
from dsap_rs.solve.catalogue import DEFAULT_METHOD, METHODS


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INSTANCE [options]"
    parser.description = "Find a plan for an instance. Ctrl-C stops and keeps the best so far."
    parser.add_argument("instance", metavar="INSTANCE", help=INSTANCE_HELP)
    add_input_options(parser)
    add_search_options(parser, METHODS, DEFAULT_METHOD)
    parser.add_argument_group("bound").add_argument(
        "--bound-time",
        type=float,
        default=0,
        metavar="S",
        help="after the search, spend up to S seconds on a stronger bound or a proof",
    )
    replanning = parser.add_argument_group("replanning")
    replanning.add_argument(
        "--initial",
        metavar="PLAN",
        help="start from this plan, which may be for an earlier version of the instance",
    )
    replanning.add_argument(
        "--freeze-until",
        type=int,
        metavar="P",
        help="keep periods 1 to P as they are in the initial plan",
    )
    replanning.add_argument(
        "--change-penalty",
        type=float,
        default=0,
        metavar="X",
        help="weigh each change to the initial plan as a cost of X",
    )


def run(arguments: argparse.Namespace) -> ExitCode:
    inputs = input_paths(arguments, arguments.instance, arguments.initial)
    check_outputs(arguments.outputs, dsap_rs.Result, inputs)
    with errors_naming_flags(arguments), progress_bar(quiet=arguments.quiet) as progress:
        result = _solver(arguments).run(
            arguments.time_limit, arguments.iterations, progress, bound_time=arguments.bound_time
        )
    # The files come first, since printing can block or fail.
    with interrupts_ignored():
        written = write_outputs(result, arguments.outputs)
    say(*str(result).split("\n"))
    if not arguments.quiet:
        say(*details(result, saved=bool(written.paths)))
    if written.paths:
        say("")
    written.report()
    return ExitCode.INTERRUPTED if result.interrupted else ExitCode.DONE


def _solver(arguments: argparse.Namespace) -> "dsap_rs.Solver":
    return dsap_rs.Solver(
        read_instance(arguments.instance, arguments),
        arguments.method,
        seed=arguments.seed,
        threads=arguments.threads,
        parameters=dict(arguments.parameters),
        initial=None if arguments.initial is None else dsap_rs.read_plan(arguments.initial),
        freeze_until=arguments.freeze_until,
        change_penalty=arguments.change_penalty,
    )
