"""`dsap-rs bound` and `export`: a lower bound from our solver, or a model for another one."""

import argparse

from dsap_rs.cli.details import described
from dsap_rs.cli.options import (
    add_instance,
    add_output_option,
    errors_naming_flags,
    input_paths,
    read_instance,
)
from dsap_rs.cli.outputs import Outputs
from dsap_rs.cli.progress import progress_bar
from dsap_rs.cli.terminal import ExitCode, say
from dsap_rs.solve.exact.export import FORMULATIONS, check_model_path, write_model
from dsap_rs.solve.solver import DEFAULT_SECONDS, Solver, bounded_result


def configure_bound(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INSTANCE [options]"
    parser.description = "Find a cost that no plan can beat. It is the last line printed."
    add_instance(parser)
    parser.add_argument(
        "--time-limit",
        type=float,
        default=DEFAULT_SECONDS,
        metavar="S",
        help="stop after S seconds, or sooner at the optimum (default: %(default)s)",
    )
    parser.add_argument("--threads", type=int, metavar="N", help="default: all cores")
    parser.add_argument("-q", "--quiet", action="store_true", help="print only the bound")
    parser.set_defaults(run=_bound)


def _bound(arguments: argparse.Namespace) -> ExitCode:
    instance = read_instance(arguments.instance, arguments)
    with errors_naming_flags(arguments), progress_bar(quiet=arguments.quiet) as progress:
        solver = Solver(instance, threads=arguments.threads)
        result = bounded_result(solver, arguments.time_limit, progress)
    if not arguments.quiet:
        proved = result.status == "optimal"
        say("The optimum is proved to be" if proved else "No plan costs less than")
    say(str(result.lower_bound))
    return ExitCode.INTERRUPTED if result.interrupted else ExitCode.DONE


def configure_export(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INSTANCE --output FILE [options]"
    parser.description = "Write an instance's integer program for any MIP solver."
    add_instance(parser)
    parser.add_argument(
        "--formulation",
        choices=FORMULATIONS,
        default="stays",
        help="stays states every rule; published is the papers' linearised model, for the classic "
        "rules only (default: stays)",
    )
    add_output_option(parser, "an .lp or .mps file", required=True)
    parser.set_defaults(run=_export)


def _export(arguments: argparse.Namespace) -> ExitCode:
    outputs = Outputs(arguments.outputs, check_model_path, input_paths(arguments))
    instance = read_instance(arguments.instance, arguments)
    say(described(instance))
    outputs.write(lambda path: write_model(instance, path, formulation=arguments.formulation))
    outputs.finish()
    return ExitCode.DONE
