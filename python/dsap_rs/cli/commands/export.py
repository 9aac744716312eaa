"""`dsap-rs export`."""

import argparse

from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.input_options import INSTANCE_HELP, add_input_options, input_paths, read_instance
from dsap_rs.cli.outputs import add_output_option, check_paths, write_each
from dsap_rs.cli.terminal import say
from dsap_rs.cli.wording import described
from dsap_rs.solve.exact.export import FORMULATIONS, check_model_path, write_model


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INSTANCE --output FILE [options]"
    parser.description = "Write an instance's integer program for any MIP solver."
    parser.add_argument("instance", metavar="INSTANCE", help=INSTANCE_HELP)
    parser.add_argument(
        "--formulation",
        choices=FORMULATIONS,
        default="stays",
        help="stays states every rule; published is the papers' linearised model, for the classic "
        "rules only (default: stays)",
    )
    add_input_options(parser)
    add_output_option(parser, "an .lp or .mps file", required=True)


def run(arguments: argparse.Namespace) -> ExitCode:
    check_paths(arguments.outputs, check_model_path, input_paths(arguments, arguments.instance))
    instance = read_instance(arguments.instance, arguments)
    say(described(instance))
    written = write_each(
        arguments.outputs,
        lambda path: write_model(instance, path, formulation=arguments.formulation),
    )
    written.report()
    return ExitCode.DONE
