"""Adds the peak memory of its process to a scheduler's run."""

import sys
from dataclasses import replace
from pkgutil import resolve_name

from benchmarks.scheduling import Run


def call(function: str, *arguments: object) -> Run:
    """The run that a `module:function` gives."""
    run: Run = resolve_name(function)(*arguments)
    if sys.platform != "win32":
        import resource

        unit = 1 if sys.platform == "darwin" else 1024
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit
        run = replace(run, megabytes=peak / 1e6)
    return run
