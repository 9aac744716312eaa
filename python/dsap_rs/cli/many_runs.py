"""What `bench` and a multi-start `solve` share: where the runs go, and the bar that counts them."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TYPE_CHECKING

from dsap_rs.cli.terminal import note

if TYPE_CHECKING:
    from dsap_rs.workers.pool import Pool


def add_scheduler_option(options: argparse._ActionsContainer) -> None:
    """Add the option that `chosen_pool` uses."""
    options.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="run on the workers of this Dask scheduler, such as tcp://127.0.0.1:8786",
    )


def chosen_pool(arguments: argparse.Namespace) -> "AbstractContextManager[Pool | None]":
    """The scheduler's workers, or None for this machine."""
    if arguments.scheduler is None:
        return nullcontext()
    from dsap_rs.workers.cluster import connected

    return connected(arguments.scheduler, note)


@contextmanager
def counting_bar(noun: str, *, quiet: bool) -> Iterator[Callable[[int, int], None] | None]:
    """Yield a callback that draws how many of all have ended, or None if nobody watches."""
    if quiet or sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    # Narrow enough that the ^C which the terminal echoes does not wrap the line.
    columns = (progress.BarColumn(bar_width=24), progress.MofNCompleteColumn(), f"{noun},")
    times = (progress.TimeElapsedColumn(), "gone,", progress.TimeRemainingColumn(), "left")
    console = Console(stderr=True)
    with progress.Progress(
        *columns,
        *times,
        console=console,
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
        speed_estimate_period=24 * 3600,
        disable=not console.is_interactive,
    ) as bar:

        def draw(ended: int, total: int) -> None:
            # The runs of an earlier sitting must not count towards the speed.
            task = bar.task_ids[0] if bar.tasks else bar.add_task("", total=total, completed=ended)
            bar.update(task, completed=ended)

        yield draw
