"""`dsap-rs schedule machine`."""

import argparse

from dsap_rs.cli.commands.schedule import common
from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.schedule.machine.methods import METHODS

_DESCRIPTION = """\
Order and time the jobs of one machine, with setups between them, so that
ending before or after their due windows costs least."""
_FILES = "a .json, .xlsx, .csv or benchmark .dat file, or a folder of CSV files"


def configure(parser: argparse.ArgumentParser) -> None:
    common.add_common_options(parser, _DESCRIPTION, _FILES, METHODS)


def run(arguments: argparse.Namespace) -> ExitCode:
    from dsap_rs.schedule.machine.reader import read_machine

    options = common.reading_options(arguments)
    return common.run_scheduler(arguments, lambda: read_machine(arguments.file, **options))
