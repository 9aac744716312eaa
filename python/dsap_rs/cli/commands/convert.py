"""`dsap-rs convert`."""

import argparse

import dsap_rs
from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.input_options import INSTANCE_HELP, add_input_options, input_paths, read_instance
from dsap_rs.cli.outputs import add_output_option, check_outputs, write_outputs
from dsap_rs.cli.terminal import say
from dsap_rs.cli.wording import described


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INPUT --output FILE [options]"
    parser.description = "Write an instance in another format."
    parser.add_argument("input", metavar="INPUT", help=INSTANCE_HELP)
    add_input_options(parser)
    add_output_option(
        parser,
        "a .json or .xlsx file, or a name without extension for a classic folder",
        required=True,
    )


def run(arguments: argparse.Namespace) -> ExitCode:
    check_outputs(arguments.outputs, dsap_rs.Instance, input_paths(arguments, arguments.input))
    instance = read_instance(arguments.input, arguments)
    written = write_outputs(instance, arguments.outputs)
    say(described(instance))
    written.report()
    return ExitCode.DONE
