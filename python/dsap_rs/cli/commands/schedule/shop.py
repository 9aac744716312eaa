"""`dsap-rs schedule shop`."""

import argparse

from dsap_rs.cli.commands.schedule import common
from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.schedule.shop.methods import METHODS
from dsap_rs.schedule.shop.reader import read_shop

_DESCRIPTION = "The shortest schedule for jobs that each visit machines in an order of their own."
_FILES = "a .json, .xlsx or .csv file, a folder of CSV files, or a benchmark's .txt file"


def configure(parser: argparse.ArgumentParser) -> None:
    common.add_common_options(parser, _DESCRIPTION, _FILES, METHODS)


def run(arguments: argparse.Namespace) -> ExitCode:
    options = common.reading_options(arguments)
    return common.run_scheduler(arguments, lambda: read_shop(arguments.file, **options))
