"""The progress bars: of one search, and of many runs. They draw on stderr and leave no trace."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from dsap_rs.report.page import amount
from dsap_rs.search.runner import Progress

if TYPE_CHECKING:
    import rich.progress


@contextmanager
def progress_bar(*, quiet: bool) -> Iterator[Callable[[Progress], None] | None]:
    """Yield a callback that draws a search's progress, or None if nobody watches."""
    if quiet or not _is_watched():
        yield None
        return
    from rich.progress import BarColumn, TaskProgressColumn  # Slow to import.

    columns = ("Searching", BarColumn(bar_width=30), TaskProgressColumn(), "{task.description}")
    bar = _bar(*columns, auto_refresh=False)
    task = bar.add_task("preparing", total=1)

    def draw(progress: Progress) -> None:
        best = "nothing yet" if progress.cost is None else f"best {amount(progress.cost)}"
        description = f"{progress.elapsed:5.1f} s  {best}"
        if progress.lower_bound:
            description += f", bound {amount(progress.lower_bound)}"
        bar.update(task, completed=progress.fraction, description=description, refresh=True)

    with bar:
        yield draw


@contextmanager
def counting_bar(noun: str, *, quiet: bool) -> Iterator[Callable[[int, int], None] | None]:
    """Yield a callback that draws how many of all have ended, or None if nobody watches."""
    if quiet or not _is_watched():
        yield None
        return
    from rich import progress  # Slow to import.

    columns = (progress.BarColumn(bar_width=24), progress.MofNCompleteColumn(), f"{noun},")
    times = (progress.TimeElapsedColumn(), "gone,", progress.TimeRemainingColumn(), "left")
    bar = _bar(*columns, *times, refresh_per_second=4, speed_estimate_period=24 * 3600)

    def draw(ended: int, total: int) -> None:
        # Runs that had ended before this command began must not count towards the speed.
        task = bar.task_ids[0] if bar.tasks else bar.add_task("", total=total, completed=ended)
        bar.update(task, completed=ended)

    with bar:
        yield draw


def _is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def _bar(*columns: Any, **settings: Any) -> "rich.progress.Progress":
    from rich.console import Console  # Slow to import.
    from rich.progress import Progress as Bar

    console = Console(stderr=True)
    # The terminal echoes ^C after the bar. If that wrapped the line, the bar could not be erased.
    console.width = max(console.width - len("^C^C^C"), 1)
    settings |= {"transient": True, "redirect_stdout": False, "disable": not console.is_interactive}
    return Bar(*columns, console=console, **settings)
