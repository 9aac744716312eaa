"""Saves what a search found, so that Ctrl-C neither loses the plan nor waits for long reports."""

from collections.abc import Sequence
from contextlib import suppress

from dsap_rs.cli.outputs import Written, write_outputs
from dsap_rs.report.report import is_plan
from dsap_rs.search.interrupts import interrupts_ignored
from dsap_rs.solve.result import Result

# The reports of a plan with more stays take a good part of a second.
_MOST_STAYS_OF_A_QUICK_REPORT = 4_000


def save(result: Result, paths: Sequence[str]) -> tuple[Written, list[str]]:
    """Write the outputs. Also returns the reports that Ctrl-C left to be made from the plan."""
    reports = [path for path in paths if not is_plan(path)]
    stays = sum(map(len, result.plan.resources.values()))
    with interrupts_ignored():
        written = write_outputs(result, [path for path in paths if is_plan(path)])
        if not written.paths or stays <= _MOST_STAYS_OF_A_QUICK_REPORT:
            written.add(write_outputs(result, reports))
            return written, []
    with suppress(KeyboardInterrupt):
        while reports and not result.interrupted:
            written.add(write_outputs(result, reports[:1]))
            del reports[0]
    return written, reports
