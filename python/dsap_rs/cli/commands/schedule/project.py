"""`dsap-rs schedule project`."""

import argparse
import re
from collections.abc import Sequence

from dsap_rs.cli.commands.schedule import common
from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.outputs import check_outputs
from dsap_rs.cli.progress import progress_bar
from dsap_rs.cli.search_options import errors_naming_flags
from dsap_rs.errors import InputError
from dsap_rs.schedule.project.curve import Curve, cost_curve
from dsap_rs.schedule.project.methods import METHODS
from dsap_rs.schedule.project.model import Project
from dsap_rs.schedule.project.reader import read_project
from dsap_rs.schedule.project.view import AIMS

_DESCRIPTION = """\
Without a deadline: the shortest schedule within the resources' capacities.
With one: the cheapest capacities that meet it, and their schedule."""
_FILES = "a .json, .xlsx, .csv, PSPLIB .sm or Patterson .rcp file, or a folder of CSV files"
_FIELDS = ("deadline", "costs", "capacities", "objective", "lateness_penalty", "variance_weight")


def configure(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("project (these replace the file's values)")
    timing = group.add_mutually_exclusive_group()
    timing.add_argument("--deadline", type=int, metavar="D", help="end within D periods")
    timing.add_argument(
        "--curve",
        type=_deadlines,
        nargs="?",
        const=(),
        metavar="DEADLINES",
        help="give the cost at each deadline: 40,45,50 or 40:60 or 40:60:5 (default: from the "
        "critical path to twice that)",
    )
    for flag, meaning in (("--costs", "the cost of a unit"), ("--capacities", "the units")):
        meaning = f"{meaning} of each resource, in the file's order, such as 4,10,4,1"
        group.add_argument(flag, type=_numbers, metavar="LIST", help=meaning)
    group.add_argument(
        "--objective",
        choices=list(AIMS),
        metavar="NAME",
        help="makespan or cost; with scenarios, regret (default) or mean-variance",
    )
    group.add_argument(
        "--lateness-penalty",
        type=float,
        metavar="X",
        help="what a scenario pays for each period after the deadline",
    )
    group.add_argument(
        "--variance-weight",
        type=float,
        metavar="X",
        help="the weight of the variance in mean-variance (default: 0.05)",
    )
    common.add_common_options(parser, _DESCRIPTION, _FILES, METHODS)


def run(arguments: argparse.Namespace) -> ExitCode:
    if arguments.curve is None:
        return common.run_scheduler(arguments, lambda: _project(arguments))
    check_outputs(arguments.outputs, Curve, [arguments.file])
    with errors_naming_flags(arguments):
        project = _project(arguments)
        with progress_bar(quiet=arguments.quiet) as progress:
            curve = cost_curve(
                project,
                arguments.curve or None,
                **common.search_choices(arguments),
                time_limit=arguments.time_limit,
                iterations=arguments.iterations,
                progress=progress,
            )
    common.deliver(curve, arguments)
    return ExitCode.INTERRUPTED if curve.interrupted else ExitCode.DONE


def _project(arguments: argparse.Namespace) -> Project:
    given = {name: value for name in _FIELDS if (value := getattr(arguments, name)) is not None}
    project = read_project(arguments.file, **common.reading_options(arguments)).replace(**given)
    is_curve = arguments.curve is not None
    if is_curve and arguments.objective == "makespan":
        raise InputError("--curve compares costs; leave out --objective makespan")
    if project.objective == "makespan" and not is_curve:
        if "costs" in given:
            raise InputError("--costs needs a deadline; add --deadline or --curve")
    elif "capacities" in given:
        raise InputError(
            "--capacities does not apply under a deadline, where they are chosen; leave it out, "
            "or ask for --objective makespan"
        )
    if "lateness_penalty" in given and not project.scenarios:
        raise InputError("--lateness-penalty applies only to scenarios; leave it out")
    if "variance_weight" in given and project.objective != "mean-variance":
        raise InputError("--variance-weight needs --objective mean-variance")
    return project


def _numbers(text: str) -> list[float]:
    try:
        numbers = [float(word) for word in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a list such as 4,10,4,1") from None
    return [int(number) if number.is_integer() else number for number in numbers]


def _deadlines(text: str) -> Sequence[int]:
    if re.fullmatch(r" *\d{1,9} *(, *\d{1,9} *)*", text):
        return [int(word) for word in text.split(",")]
    if match := re.fullmatch(r"(\d{1,9}):(\d{1,9})(?::(\d{1,9}))?", text):
        first, last, step = map(int, match.groups("1"))
        if step and first <= last:
            return range(first, last + 1, step)
    raise argparse.ArgumentTypeError(f"{text!r} is not of the form 40,45,50 or 40:60 or 40:60:5")
