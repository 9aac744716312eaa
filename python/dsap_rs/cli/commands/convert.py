"""`dsap-rs convert`."""

import argparse

import dsap_rs
from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.outputs import add_output_option, check_outputs, write_outputs
from dsap_rs.cli.terminal import say
from dsap_rs.cli.wording import described


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INPUT --output FILE"
    parser.description = "Write an instance in another format."
    parser.add_argument("input", metavar="INPUT", help="a JSON file or a classic folder")
    add_output_option(
        parser, "a .json file, or a name without extension for a classic folder", required=True
    )


def run(arguments: argparse.Namespace) -> ExitCode:
    check_outputs(arguments.outputs, dsap_rs.Instance, [arguments.input])
    instance = dsap_rs.read(arguments.input)
    written = write_outputs(instance, arguments.outputs)
    say(described(instance))
    written.report()
    return ExitCode.DONE
