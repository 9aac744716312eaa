"""The part of `dsap-rs generate` that makes jobs for one machine."""

import argparse
from typing import Any

from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.search_options import errors_naming_flags
from dsap_rs.cli.terminal import say
from dsap_rs.errors import InputError
from dsap_rs.schedule.machine.families import FAMILIES

_OPTIONS = {
    "jobs": (int, "N", "the number of jobs (default: 20)"),
    "tardiness": (float, "X", "from 0 to 1: the more, the sooner the jobs are due (default: 0.3)"),
    "spread": (float, "X", "from 0 to 2: how far apart they are due (default: 1)"),
}


def add_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("options of a machine, which is written as .json or .dat")
    for name, (parse, metavar, meaning) in _OPTIONS.items():
        group.add_argument(f"--{name}", type=parse, metavar=metavar, help=meaning)


def refuse_options(arguments: argparse.Namespace) -> None:
    """Raise InputError if any is given, for when no machine is asked for."""
    for name in _given(arguments):
        raise InputError(f"--{name} is for a machine; name one of {', '.join(FAMILIES)} with it")


def run(arguments: argparse.Namespace) -> ExitCode:
    from dsap_rs.schedule.machine.generator import generate_machine

    with errors_naming_flags(arguments):
        machine = generate_machine(arguments.which, **_given(arguments), seed=arguments.seed)
    machine.write(arguments.output)
    say(f"Wrote {machine.name} to {arguments.output}")
    return ExitCode.DONE


def _given(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: value for name in _OPTIONS if (value := getattr(arguments, name)) is not None}
