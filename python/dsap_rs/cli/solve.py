"""`dsap-rs solve`."""

import argparse
from collections.abc import Callable, Sequence
from contextlib import nullcontext, suppress
from functools import partial
from typing import Any

from dsap_rs.cli.details import details
from dsap_rs.cli.options import (
    add_instance,
    add_scheduler_option,
    add_search_options,
    errors_naming_flags,
    input_paths,
    read_instance,
    search_choices,
)
from dsap_rs.cli.outputs import Outputs
from dsap_rs.cli.progress import counting_bar, progress_bar
from dsap_rs.cli.terminal import ExitCode, note, say
from dsap_rs.errors import InputError
from dsap_rs.formats import check_writable, read_plan
from dsap_rs.model import Instance, Plan
from dsap_rs.model.wording import listed
from dsap_rs.report.report import PLAN_EXTENSION, check_report_path, is_plan, write_result
from dsap_rs.search.interrupts import interrupts_ignored
from dsap_rs.solve.catalogue import METHODS
from dsap_rs.solve.result import Result

_DESCRIPTION = """\
Find a plan for an instance.

Ctrl-C stops and keeps the best so far. --output writes the plan as .json,
its report as .html, and tables as .xlsx or .csv."""
# The reports of a plan with more stays take a good part of a second.
_MOST_STAYS_OF_A_QUICK_REPORT = 4_000


def configure_solve(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s INSTANCE [options]"
    parser.description = _DESCRIPTION
    add_instance(parser)
    add_search_options(parser, METHODS)
    parser.add_argument_group("bound").add_argument(
        "--bound-time",
        type=float,
        default=0,
        metavar="S",
        help="after the search, spend up to S seconds on a stronger bound or a proof",
    )
    several = parser.add_argument_group("several starts")
    several.add_argument(
        "--starts",
        type=int,
        metavar="N",
        help="keep the best of N runs, side by side, with the seeds from --seed on; "
        "the limits and --threads (then 1 by default) are for each",
    )
    add_scheduler_option(several)
    replanning = parser.add_argument_group("replanning")
    replanning.add_argument(
        "--initial",
        metavar="PLAN",
        help="start from this plan, which may be for an earlier version of the instance",
    )
    replanning.add_argument(
        "--freeze-until",
        type=int,
        metavar="P",
        help="keep periods 1 to P as they are in the initial plan",
    )
    replanning.add_argument(
        "--change-penalty",
        type=float,
        default=0,
        metavar="X",
        help="weigh each change to the initial plan as a cost of X",
    )
    parser.set_defaults(run=_solve)


def _solve(arguments: argparse.Namespace) -> ExitCode:
    inputs = input_paths(arguments, arguments.initial)
    outputs = Outputs(arguments.outputs, _check_output, inputs, reports=True)
    if arguments.starts is None and arguments.scheduler is not None:
        raise InputError("--scheduler spreads several starts; say how many with --starts")
    instance = read_instance(arguments.instance, arguments)
    # Read now, so that a fault neither wastes the search nor costs its page afterwards.
    pictures = outputs.prepare_reports(instance)
    with errors_naming_flags(arguments):
        run = _single_run if arguments.starts is None else _best_of_starts
        result = run(instance, arguments)
    # The files come first, since printing can block or fail.
    write = partial(write_result, result, pictures=pictures)
    left_out = _save(result, write, outputs, arguments.outputs)
    say(*str(result).split("\n"))
    if not arguments.quiet:
        say(*details(result, saved=bool(outputs.written)))
    if outputs.written:
        say("")
    if left_out:
        note(
            f"to stop at once, did not write {listed(left_out)}; "
            f"`dsap-rs report` makes reports from {outputs.written[0]}"
        )
    outputs.finish()
    return ExitCode.INTERRUPTED if result.interrupted or left_out else ExitCode.DONE


def _check_output(path: str) -> None:
    if is_plan(path):
        check_writable(path, Plan)
    else:
        check_report_path(path, others=[PLAN_EXTENSION])


def _single_run(instance: Instance, arguments: argparse.Namespace) -> Result:
    from dsap_rs.solve.solver import Solver  # Loads numpy, which is too slow for `--help`.

    with progress_bar(quiet=arguments.quiet) as progress:
        solver = Solver(instance, **_options(arguments))
        return solver.run(**_limits(arguments), progress=progress)


def _best_of_starts(instance: Instance, arguments: argparse.Namespace) -> Result:
    from dsap_rs.workers.multistart import Multistart  # Too slow to import for `--help`.
    from dsap_rs.workers.pool import connected

    search = Multistart(instance, arguments.starts, _options(arguments), _limits(arguments))
    cluster = nullcontext() if arguments.scheduler is None else connected(arguments.scheduler, note)
    with cluster as pool, counting_bar("starts", quiet=arguments.quiet) as progress:
        result = search.run(pool, progress)
    if search.shortfall:
        note(search.shortfall)
    return result


def _options(arguments: argparse.Namespace) -> dict[str, Any]:
    return search_choices(arguments) | {
        "initial": None if arguments.initial is None else read_plan(arguments.initial),
        "freeze_until": arguments.freeze_until,
        "change_penalty": arguments.change_penalty,
    }


def _limits(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in ("time_limit", "iterations", "bound_time")}


def _save(
    result: Result, write: Callable[[str], None], outputs: Outputs, paths: Sequence[str]
) -> list[str]:
    """Ctrl-C neither loses the plan nor waits for slow reports. Returns those that it left out."""
    reports = [path for path in paths if not is_plan(path)]
    stays = sum(map(len, result.plan.resources.values()))
    with interrupts_ignored():
        outputs.write(write, filter(is_plan, paths))
        if not outputs.written or stays <= _MOST_STAYS_OF_A_QUICK_REPORT:
            outputs.write(write, reports)
            return []
    with suppress(KeyboardInterrupt):
        while reports and not result.interrupted:
            outputs.write(write, reports[:1])
            del reports[0]
    return reports
