"""Picks the command, runs it, and turns its errors into messages and exit codes."""

import argparse
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NoReturn

from dsap_rs.cli.terminal import ExitCode, complain, say, warn
from dsap_rs.errors import BrokenPlanError, DsapError, InputError
from dsap_rs.search.interrupts import repeats_ignored

# Each command's module and summary. There, `configure_<command>` adds its options and its `run`.
COMMANDS = {
    "solve": ("solve", "find a plan for an instance"),
    "check": ("files", "check a plan against its instance"),
    "bound": ("proofs", "find a cost that no plan can beat"),
    "report": ("files", "write a plan as a web page, a workbook or CSV files"),
    "convert": ("files", "write an instance in another format"),
    "schema": ("files", "print the JSON Schema of instances, plans or schedules"),
    "export": ("proofs", "write an instance's integer program as .lp or .mps"),
    "generate": ("generate", "make benchmark or random instances"),
    "schedule": ("schedule", "make a schedule, and size the equipment, for `solve --site`"),
    "bench": ("bench", "compare methods over instances and seeds"),
}

_DESCRIPTION = """\
Solve the dynamic space allocation problem: give each activity a workspace and
each idle resource a depot, so that the resources travel least."""

_EPILOG = """\
examples:
  dsap-rs generate s07 --output s07.json
  dsap-rs solve s07.json --output plan.json
  dsap-rs check s07.json plan.json

exit codes:
  0    done
  1    the plan is broken, or no feasible plan exists or was found
  2    bad input or usage, or an output could not be written
  130  interrupted; the best plan so far is still written

`dsap-rs COMMAND --help` describes a command."""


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


def run_command_line(argv: Sequence[str] | None) -> ExitCode:
    with repeats_ignored():
        return _reported(sys.argv[1:] if argv is None else argv)


def _reported(argv: Sequence[str]) -> ExitCode:
    try:
        return _run(argv)
    except InputError as error:
        complain(error)
        return ExitCode.BAD_INPUT
    except BrokenPlanError as error:
        complain(error, "the plan is broken")
        return ExitCode.NO_VALID_PLAN
    except DsapError as error:
        complain(error)
        return ExitCode.NO_VALID_PLAN
    except KeyboardInterrupt:
        warn("interrupted")
        return ExitCode.INTERRUPTED


def _run(argv: Sequence[str]) -> ExitCode:
    parser = build_parser(next((word for word in argv if not word.startswith("-")), None))
    arguments = parser.parse_args(argv)
    if arguments.version:
        from importlib.metadata import version  # Too slow to import for `--help`.

        say(f"dsap-rs {version('dsap-rs')}")
        return ExitCode.DONE
    if arguments.command is None:
        warn(*parser.format_help().splitlines())
        return ExitCode.BAD_INPUT
    run: Callable[[argparse.Namespace], ExitCode] = arguments.run
    if "outputs" not in arguments:
        return run(arguments)
    from dsap_rs.cli.outputs import inputs_kept  # Too slow to import for `--help`.

    with inputs_kept(arguments.outputs):
        return run(arguments)


def build_parser(chosen: str | None) -> Parser:
    """Only the chosen command is imported, so that none slows another or `--help`."""
    parser = Parser(prog="dsap-rs", description=_DESCRIPTION, epilog=_EPILOG)
    # Argparse's own version action needs the number up front, and looking it up is slow.
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND")
    for name, (module, summary) in COMMANDS.items():
        command_parser = commands.add_parser(name, help=summary)
        if name == chosen:
            getattr(import_module(f"dsap_rs.cli.{module}"), f"configure_{name}")(command_parser)
    return parser
