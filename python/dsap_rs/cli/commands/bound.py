"""`dsap-rs bound`."""

import argparse

import dsap_rs
from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.input_options import INSTANCE_HELP, add_input_options, read_instance
from dsap_rs.cli.progress import progress_bar
from dsap_rs.cli.search_options import errors_naming_flags
from dsap_rs.cli.terminal import say
from dsap_rs.solve.bound import DEFAULT_SECONDS, bounded_result


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INSTANCE [options]"
    parser.description = "Find a cost that no plan can beat. It is the last line printed."
    parser.add_argument("instance", metavar="INSTANCE", help=INSTANCE_HELP)
    add_input_options(parser)
    parser.add_argument(
        "--time-limit",
        type=float,
        default=DEFAULT_SECONDS,
        metavar="S",
        help="stop after S seconds, or sooner at the optimum (default: %(default)s)",
    )
    parser.add_argument("--threads", type=int, metavar="N", help="default: all cores")
    parser.add_argument("-q", "--quiet", action="store_true", help="print only the bound")


def run(arguments: argparse.Namespace) -> ExitCode:
    instance = read_instance(arguments.instance, arguments)
    with errors_naming_flags(arguments), progress_bar(quiet=arguments.quiet) as progress:
        solver = dsap_rs.Solver(instance, threads=arguments.threads)
        result = bounded_result(solver, arguments.time_limit, progress)
    if not arguments.quiet:
        proved = result.status == "optimal"
        say("The optimum is proved to be" if proved else "No plan costs less than")
    say(str(result.lower_bound))
    return ExitCode.INTERRUPTED if result.interrupted else ExitCode.DONE
