"""`dsap-rs export`."""

import argparse

from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.input_options import INSTANCE_HELP, add_input_options, input_paths, read_instance
from dsap_rs.cli.outputs import Written, _harm_to_inputs, add_output_option
from dsap_rs.cli.terminal import say
from dsap_rs.cli.wording import described
from dsap_rs.errors import InputError
from dsap_rs.solve.exact.export import FORMULATIONS, write_model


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
    inputs = input_paths(arguments, arguments.instance)
    if problems := [harm for path in arguments.outputs for harm in _harm_to_inputs([path], inputs)]:
        raise InputError(*problems)
    instance = read_instance(arguments.instance, arguments)
    say(described(instance))
    written = Written()
    for path in arguments.outputs:
        try:
            write_model(instance, path, arguments.formulation)
        except InputError as error:
            written.problems.extend(error.problems)
        else:
            written.paths.append(path)
    written.report()
    return ExitCode.DONE
