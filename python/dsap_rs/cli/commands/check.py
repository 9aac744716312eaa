"""`dsap-rs check`."""

import argparse

import dsap_rs
from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.input_options import INSTANCE_HELP, add_input_options, read_instance
from dsap_rs.cli.terminal import say
from dsap_rs.model.wording import counted


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INSTANCE PLAN [options]"
    parser.description = "Check that a plan keeps an instance's rules and states its true cost."
    parser.add_argument("instance", metavar="INSTANCE", help=INSTANCE_HELP)
    add_input_options(parser)
    parser.add_argument("plan", metavar="PLAN", help="a JSON file")


def run(arguments: argparse.Namespace) -> ExitCode:
    instance = read_instance(arguments.instance, arguments)
    plan = dsap_rs.read_plan(arguments.plan)
    cost = dsap_rs.check(instance, plan)
    moves = counted(len(dsap_rs.moves(instance, plan)), "move")
    say(f"The plan is valid: {moves}, cost {cost}")
    return ExitCode.DONE
