"""`dsap_rs.bench`."""

import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from typing import Any

from dsap_rs.benchmarking.inputs import Source, read_inputs
from dsap_rs.benchmarking.study import Study
from dsap_rs.errors import InputError, InputWarning
from dsap_rs.formats import read
from dsap_rs.formats.options import AnyPath, ReadOptions
from dsap_rs.search.runner import check_progress
from dsap_rs.workers.pool import Pool

DEFAULT_SEEDS = 5
DEFAULT_TARGET = 1


def bench(
    instances: Source | Iterable[Source],
    methods: str | Iterable[str] | None = None,
    *,
    output: AnyPath,
    seeds: int = DEFAULT_SEEDS,
    time_limit: float | None = None,
    iterations: int | None = None,
    threads: int = 1,
    reference: AnyPath | None = None,
    target: float = DEFAULT_TARGET,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> list[dict[str, Any]]:
    """Run every method on every instance with every seed, and return the rows of runs.csv.

    Each run is written to the folder `output` as it ends, and one that is there already is not
    done again. On Ctrl-C the tables are written before `KeyboardInterrupt` passes on.
    Invalid instances are passed over, with an `InputWarning`.

    Args:
        instances: Instances, their paths, or folders of them.
        methods: Such as `["auto", "gfl", "gfl:alpha=0.3"]`.
        seeds: How many; they count from 0.
        time_limit: For each run, as are `iterations` and `threads`.
        reference: A CSV file with the columns `name` and `best`.
        target: For the time to target: how far above the reference, in percent.
        jobs: How many runs at a time on this machine; by default as many as fill its cores.
        executor: Where to run instead.
        progress: Is told, about ten times a second, how many runs have ended, and of how many.

    Raises:
        InputError: If an argument is wrong, or `output` has runs with other settings.
        DsapError: If the executor lost runs. The others are kept.
    """
    check_progress(progress, "two numbers")
    if executor is not None and jobs is not None:
        raise InputError("jobs does not apply to an executor; give only one of the two")
    pool = None if executor is None else Pool(executor)
    notes: list[str] = []
    inputs = read_inputs(
        instances,
        methods,
        reference,
        output,
        ReadOptions(note=notes.append),
        lambda path: read(path, on_note=notes.append),
    )
    if notes:
        warnings.warn("\n".join(notes), InputWarning, stacklevel=2)
    study = Study(inputs, seeds, time_limit, iterations, threads, jobs, target)
    ending = study.run(pool, progress)
    if ending.interrupted:
        raise KeyboardInterrupt
    ending.check()
    return ending.findings.by_run
