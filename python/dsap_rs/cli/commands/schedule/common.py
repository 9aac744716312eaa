"""What every kind of `dsap-rs schedule` does alike."""

import argparse
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from dsap_rs.cli.exit_code import ExitCode
from dsap_rs.cli.input_options import add_input_options
from dsap_rs.cli.outputs import check_outputs, write_outputs
from dsap_rs.cli.progress import progress_bar
from dsap_rs.cli.search_options import add_search_options, errors_naming_flags
from dsap_rs.cli.terminal import note, say
from dsap_rs.schedule.kind import Problem
from dsap_rs.schedule.presentable import Presentable
from dsap_rs.schedule.result import Result
from dsap_rs.schedule.scheduler import Scheduler
from dsap_rs.schedule.text import table_lines
from dsap_rs.search.interrupts import interrupts_ignored
from dsap_rs.search.methods import DEFAULT_METHOD, Method

_MOST_ROWS = 40
_OUTPUTS = """\
Ctrl-C stops and keeps the best so far. --output writes the schedule as .json,
a Gantt chart as .html, and tables as .xlsx or .csv."""


def add_common_options(
    parser: argparse.ArgumentParser, description: str, files: str, methods: Mapping[str, Method]
) -> None:
    """Add FILE, which `files` describes, and the options of reading, searching and writing."""
    parser.usage = "%(prog)s FILE [options]"
    parser.description = f"{description}\n\n{_OUTPUTS}"
    parser.add_argument("file", metavar="FILE", help=files)
    add_input_options(parser, ("decimal_mark", "encoding"))
    add_search_options(parser, methods, DEFAULT_METHOD)


def reading_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments of a kind's reader."""
    stated = {"decimal_mark": arguments.decimal_mark, "encoding": arguments.encoding}
    return stated | {"on_note": note}


def search_choices(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments of a `Scheduler`."""
    stated = {name: getattr(arguments, name) for name in ("method", "seed", "threads")}
    return stated | {"parameters": dict(arguments.parameters)}


def run_scheduler(arguments: argparse.Namespace, read: Callable[[], Problem]) -> ExitCode:
    """Check the outputs, read the problem, search, write and print."""
    check_outputs(arguments.outputs, Result, [arguments.file])
    with errors_naming_flags(arguments):
        scheduler = Scheduler(read(), **search_choices(arguments))
        with progress_bar(quiet=arguments.quiet) as progress:
            result = scheduler.run(
                arguments.time_limit, iterations=arguments.iterations, progress=progress
            )
    details = () if arguments.quiet else _details(result, saved=bool(arguments.outputs))
    deliver(result, arguments, details)
    return ExitCode.INTERRUPTED if result.interrupted else ExitCode.DONE


def deliver(
    content: Presentable, arguments: argparse.Namespace, details: Iterable[str] = ()
) -> None:
    """Write the outputs and print. The files come first, since printing can block or fail."""
    with interrupts_ignored():
        written = write_outputs(content, arguments.outputs)
    say(*str(content).split("\n"), *details, *[""] * bool(written.paths))
    written.report()


def _details(result: Result, *, saved: bool) -> Iterator[str]:
    view = result._view
    for table in filter(None, (*view.summaries, view.sketch, view.timetable)):
        if len(table.rows) <= _MOST_ROWS:
            yield from ("", *table_lines(table))
        elif not saved:
            yield from ("", f"{table.name}: too many to show here; add --output schedule.html")
