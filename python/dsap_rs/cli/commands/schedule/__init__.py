"""`dsap-rs schedule`."""

import argparse
from importlib import import_module

from dsap_rs.cli.exit_code import ExitCode

# Each has a module of its name here, with `configure` and `run`.
_KINDS = {
    "project": "activities with precedences: shortest makespan, or cheapest equipment",
    "machine": "one machine with setups: least earliness and tardiness",
    "shop": "jobs that visit machines in their own orders: shortest makespan",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = "Make a schedule. Saved as .json, it is what `solve --site` takes."
    kinds = parser.add_subparsers(title="kinds", metavar="KIND", required=True)
    for name, summary in _KINDS.items():
        kind = import_module(f"{__name__}.{name}")
        kind_parser = kinds.add_parser(name, help=summary)
        kind.configure(kind_parser)
        kind_parser.set_defaults(run_kind=kind.run)


def run(arguments: argparse.Namespace) -> ExitCode:
    code: ExitCode = arguments.run_kind(arguments)
    return code
