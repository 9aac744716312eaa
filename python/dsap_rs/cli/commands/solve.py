"""`dsap-rs solve`."""

import argparse
from typing import Any

import dsap_rs
from dsap_rs.cli.details import details
from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.input_options import INSTANCE_HELP, add_input_options, input_paths, read_instance
from dsap_rs.cli.many_runs import add_scheduler_option, chosen_pool, counting_bar
from dsap_rs.cli.outputs import check_outputs
from dsap_rs.cli.progress import progress_bar
from dsap_rs.cli.saving import save
from dsap_rs.cli.search_options import add_search_options, errors_naming_flags
from dsap_rs.cli.terminal import note, say
from dsap_rs.errors import InputError
from dsap_rs.model.wording import listed
from dsap_rs.search.methods import DEFAULT_METHOD
from dsap_rs.solve.catalogue import METHODS

_DESCRIPTION = """\
Find a plan for an instance.

Ctrl-C stops and keeps the best so far. --output writes the plan as .json,
its report as .html, and tables as .xlsx or .csv."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INSTANCE [options]"
    parser.description = _DESCRIPTION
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
    several = parser.add_argument_group("several starts")
    several.add_argument(
        "--starts",
        type=int,
        metavar="N",
        help="keep the best of N runs, side by side, with the seeds from --seed on; "
        "the limits and --threads (then 1 by default) are for each",
    )
    add_scheduler_option(several)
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
    with errors_naming_flags(arguments):
        result = _single_run(arguments) if arguments.starts is None else _best_of_starts(arguments)
    # The files come first, since printing can block or fail.
    written, left_out = save(result, arguments.outputs)
    say(*str(result).split("\n"))
    if not arguments.quiet:
        say(*details(result, saved=bool(written.paths)))
    if written.paths:
        say("")
    if left_out:
        note(
            f"to stop at once, did not write {listed(left_out)}; "
            f"`dsap-rs report` makes reports from {written.paths[0]}"
        )
    written.report()
    return ExitCode.INTERRUPTED if result.interrupted or left_out else ExitCode.DONE


def _single_run(arguments: argparse.Namespace) -> "dsap_rs.Result":
    if arguments.scheduler is not None:
        raise InputError("--scheduler spreads several starts; say how many with --starts")
    with progress_bar(quiet=arguments.quiet) as progress:
        solver = dsap_rs.Solver(read_instance(arguments.instance, arguments), **_options(arguments))
        return solver.run(**_limits(arguments), progress=progress)


def _best_of_starts(arguments: argparse.Namespace) -> "dsap_rs.Result":
    from dsap_rs.workers.multistart import Multistart

    instance = read_instance(arguments.instance, arguments)
    search = Multistart(instance, arguments.starts, _options(arguments), _limits(arguments))
    with chosen_pool(arguments) as pool, counting_bar("starts", quiet=arguments.quiet) as progress:
        result = search.run(pool, progress)
    if search.shortfall:
        note(search.shortfall)
    return result


def _options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {
        "method": arguments.method,
        "seed": arguments.seed,
        "threads": arguments.threads,
        "parameters": dict(arguments.parameters),
        "initial": None if arguments.initial is None else dsap_rs.read_plan(arguments.initial),
        "freeze_until": arguments.freeze_until,
        "change_penalty": arguments.change_penalty,
    }


def _limits(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in ("time_limit", "iterations", "bound_time")}
