"""Argparse, set up alike for every command."""

import argparse
from typing import Any, NoReturn

from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.terminal import say, warn


class Parser(argparse.ArgumentParser):
    """Keeps the line breaks of descriptions, and prints as the commands do."""

    def __init__(self, **settings: Any) -> None:
        # An abbreviation in a user's script would break when a new option shares its prefix.
        super().__init__(
            allow_abbrev=False, formatter_class=argparse.RawDescriptionHelpFormatter, **settings
        )

    def print_help(self, file: object = None) -> None:
        say(*self.format_help().splitlines())

    def error(self, message: str) -> NoReturn:
        warn(f"error: {message}", f"See `{self.prog} --help`.")
        self.exit(ExitCode.BAD_INPUT)
