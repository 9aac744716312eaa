"""`dsap-rs schedule project`, `machine` and `shop`."""

import argparse
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from dsap_rs.cli.options import (
    add_input_options,
    add_search_options,
    errors_naming_flags,
    given,
    search_choices,
)
from dsap_rs.cli.outputs import Outputs
from dsap_rs.cli.progress import progress_bar
from dsap_rs.cli.terminal import ExitCode, note, say
from dsap_rs.errors import InputError
from dsap_rs.formats.paths import check_output, reporting
from dsap_rs.report.tables import text_lines
from dsap_rs.schedule.checker import kind_of
from dsap_rs.schedule.curve import cost_curve
from dsap_rs.schedule.machine.files import read_machine
from dsap_rs.schedule.machine.methods import METHODS as MACHINE_METHODS
from dsap_rs.schedule.problem import Problem
from dsap_rs.schedule.project.files import read_project
from dsap_rs.schedule.project.methods import METHODS as PROJECT_METHODS
from dsap_rs.schedule.project.model import Project
from dsap_rs.schedule.project.view import AIMS
from dsap_rs.schedule.result import Result
from dsap_rs.schedule.scheduler import Scheduler
from dsap_rs.schedule.shop.files import read_shop
from dsap_rs.schedule.shop.methods import METHODS as SHOP_METHODS
from dsap_rs.schedule.view import Presentable
from dsap_rs.search.interrupts import interrupts_ignored
from dsap_rs.search.runner import Method

_PROJECT = """\
Without a deadline: the shortest schedule within the resources' capacities.
With one: the cheapest capacities that meet it, and their schedule."""
_MACHINE = """\
Order and time the jobs of one machine, with setups between them, so that
ending before or after their due windows costs least."""
_SHOP = "The shortest schedule for jobs that each visit machines in an order of their own."
_OUTPUTS = """\
Ctrl-C stops and keeps the best so far. --output writes the schedule as .json,
a Gantt chart as .html, and tables as .xlsx or .csv."""
_REPORTS = (".html", ".xlsx", ".csv")
_FIELDS = ("deadline", "costs", "capacities", "objective", "lateness_penalty", "variance_weight")
_MOST_ROWS = 40


def configure_schedule(parser: argparse.ArgumentParser) -> None:
    parser.description = "Make a schedule. Saved as .json, it is what `solve --site` takes."
    add_kind = parser.add_subparsers(title="kinds", metavar="KIND", required=True).add_parser

    summary = "activities with precedences: shortest makespan, or cheapest equipment"
    files = "a .json, .xlsx, .csv, PSPLIB .sm or Patterson .rcp file, or a folder of CSV files"
    project = add_kind("project", help=summary)
    _add_project_options(project)
    _add_common_options(project, _PROJECT, files, PROJECT_METHODS)
    project.set_defaults(run=_schedule_or_curve)

    machine = add_kind("machine", help="one machine with setups: least earliness and tardiness")
    files = "a .json, .xlsx, .csv or benchmark .dat file, or a folder of CSV files"
    _add_common_options(machine, _MACHINE, files, MACHINE_METHODS)
    machine.set_defaults(run=partial(_schedule, read=read_machine))

    shop = add_kind("shop", help="jobs that visit machines in their own orders: shortest makespan")
    files = "a .json, .xlsx or .csv file, a folder of CSV files, or a benchmark's .txt file"
    _add_common_options(shop, _SHOP, files, SHOP_METHODS)
    shop.set_defaults(run=partial(_schedule, read=read_shop))


def _add_common_options(
    parser: argparse.ArgumentParser, description: str, files: str, methods: Mapping[str, Method]
) -> None:
    """Add FILE, which `files` describes, and the options of reading, searching and writing."""
    parser.usage = "%(prog)s FILE [options]"
    parser.description = f"{description}\n\n{_OUTPUTS}"
    parser.add_argument("file", metavar="FILE", help=files)
    add_input_options(parser, ("decimal_mark", "encoding"))
    add_search_options(parser, methods)


def _add_project_options(parser: argparse.ArgumentParser) -> None:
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


def _schedule(arguments: argparse.Namespace, read: Callable[..., Problem]) -> ExitCode:
    outputs = _outputs(arguments, (".json", *_REPORTS))
    with errors_naming_flags(arguments):
        problem = read(arguments.file, **_reading(arguments))
        scheduler = Scheduler(problem, **search_choices(arguments))
        with progress_bar(quiet=arguments.quiet) as progress:
            result = scheduler.run(
                arguments.time_limit, iterations=arguments.iterations, progress=progress
            )
    lines = () if arguments.quiet else _details(result, saved=bool(arguments.outputs))
    _deliver(result, outputs, lines)
    return ExitCode.INTERRUPTED if result.interrupted else ExitCode.DONE


def _schedule_or_curve(arguments: argparse.Namespace) -> ExitCode:
    if arguments.curve is None:
        return _schedule(arguments, partial(_read_project, arguments))
    outputs = _outputs(arguments, _REPORTS)
    with errors_naming_flags(arguments):
        project = _read_project(arguments, arguments.file, **_reading(arguments))
        with progress_bar(quiet=arguments.quiet) as progress:
            curve = cost_curve(
                project,
                arguments.curve or None,
                **search_choices(arguments),
                time_limit=arguments.time_limit,
                iterations=arguments.iterations,
                progress=progress,
            )
    _deliver(curve, outputs)
    return ExitCode.INTERRUPTED if curve.interrupted else ExitCode.DONE


def _read_project(arguments: argparse.Namespace, path: str, **reading: Any) -> Project:
    """The file's project with the options' values, refusing options that would have no effect."""
    stated = given(arguments, _FIELDS)
    project = read_project(path, **reading).replace(**stated)
    is_curve = arguments.curve is not None
    if is_curve and arguments.objective == "makespan":
        raise InputError("--curve compares costs; leave out --objective makespan")
    if project.objective == "makespan" and not is_curve:
        if "costs" in stated:
            raise InputError("--costs needs a deadline; add --deadline or --curve")
    elif "capacities" in stated:
        raise InputError(
            "--capacities does not apply under a deadline, where they are chosen; leave it out, "
            "or ask for --objective makespan"
        )
    if "lateness_penalty" in stated and not project.scenarios:
        raise InputError("--lateness-penalty applies only to scenarios; leave it out")
    if "variance_weight" in stated and project.objective != "mean-variance":
        raise InputError("--variance-weight needs --objective mean-variance")
    return project


def _reading(arguments: argparse.Namespace) -> dict[str, Any]:
    return given(arguments, ("decimal_mark", "encoding")) | {"on_note": note}


def _outputs(arguments: argparse.Namespace, extensions: Sequence[str]) -> Outputs:
    def check_path(path: str) -> None:
        with reporting(path, "written") as target:
            check_output(target, extensions)

    return Outputs(arguments.outputs, check_path, [arguments.file])


def _deliver(content: Presentable, outputs: Outputs, lines: Iterable[str] = ()) -> None:
    """Write the outputs and print. The files come first, since printing can block or fail."""
    with interrupts_ignored():
        outputs.write(content.write)
    say(*str(content).split("\n"), *lines, *[""] * bool(outputs.written))
    outputs.finish()


def _details(result: Result, *, saved: bool) -> Iterator[str]:
    view = kind_of(result.problem).view(result.problem, result.schedule)
    for table in filter(None, (*view.summaries, view.text_chart, view.timetable)):
        if len(table.rows) <= _MOST_ROWS:
            yield from ("", *text_lines(table))
        elif not saved:
            yield from ("", f"{table.name}: too many to show here; add --output schedule.html")
