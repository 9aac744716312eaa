"""The progress bar of a search."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dsap_rs.cli.wording import amount
from dsap_rs.search.records import Progress


@contextmanager
def progress_bar(*, quiet: bool) -> Iterator[Callable[[Progress], None] | None]:
    """Yield a callback that draws on stderr, or None if nobody watches. The bar leaves no trace."""
    if quiet or sys.stderr is None or not sys.stderr.isatty():
        yield None
        return

    # Slow to import, and of no use in a script.
    import rich.console
    import rich.progress

    console = rich.console.Console(stderr=True)
    # The terminal echoes ^C after the bar. If that wrapped the line, the bar could not be erased.
    console.width = max(console.width - len("^C^C^C"), 1)
    bar = rich.progress.Progress(
        "Searching",
        rich.progress.BarColumn(bar_width=30),
        rich.progress.TaskProgressColumn(),
        "{task.description}",
        console=console,
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        disable=not console.is_interactive,
    )
    task = bar.add_task("preparing", total=1)

    def draw(progress: Progress) -> None:
        best = "nothing yet" if progress.cost is None else f"best {amount(progress.cost)}"
        description = f"{progress.elapsed:5.1f} s  {best}"
        if progress.lower_bound:
            description += f", bound {amount(progress.lower_bound)}"
        bar.update(task, completed=progress.fraction, description=description, refresh=True)

    with bar:
        yield draw
