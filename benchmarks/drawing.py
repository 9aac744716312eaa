"""The chart of gap against time: a panel for each instance."""

import math
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import NullLocator, StrMethodFormatter

from benchmarks.observations import Observation, curve, group, label
from benchmarks.peers import PEERS
from dsap_rs.benchmarking.plots import STYLE, gap_axis

# Okabe and Ito's colours. Markers and dashes tell the lines apart without them.
_METHOD_LOOKS = [("#0072B2", "o"), ("#E69F00", "s"), ("#56B4E9", "^"), ("#000000", "D")]
_PEER_LOOKS: list[tuple[str, Any]] = [("#009E73", "--"), ("#CC79A7", "-."), ("#D55E00", ":")]
_GAP_TICKS = [-10, -3, -1, 0, 1, 3, 10, 30, 100, 300, 1000]
_PANELS_PER_ROW = 2
_STYLE: dict[Any, Any] = STYLE | {
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "lines.markersize": 4.5,
    "xtick.major.size": 0,
}


def draw(observations: Sequence[Observation], path: Path) -> None:
    """Write the chart in the format that the extension names."""
    with mpl.rc_context(_STYLE):
        _figure(observations).savefig(path, dpi=150, metadata={"Date": None})


def _figure(observations: Sequence[Observation]) -> Figure:
    instances = group(observations, lambda row: row.instance)
    columns = min(len(instances), _PANELS_PER_ROW)
    lines = math.ceil(len(instances) / columns)
    figure = Figure(figsize=(3 + 3 * columns, 0.7 + 3.2 * lines), layout="constrained")
    looks = _looks(list(group(observations, lambda row: row.solver)))
    panels: list[Axes] = []
    for index, (name, rows) in enumerate(instances.items()):
        first = panels[0] if panels else None
        axes = figure.add_subplot(lines, columns, index + 1, sharex=first, sharey=first)
        axes.set_title(f"{name}, reference cost {rows[0].reference:.12g}")
        axes.set_xlabel("Seconds")
        axes.set_ylabel("" if index % columns else "Gap to the reference")
        for solver, runs in group(rows, lambda row: row.solver).items():
            _plot(axes, runs, looks[solver])
        panels.append(axes)
    _scale(panels[0])
    figure.legend(handles=looks.values(), loc="outside upper center", ncols=4, frameon=False)
    figure.supxlabel(_caption(observations), fontsize=9, color="#555555")
    return figure


def _looks(solvers: Sequence[str]) -> dict[str, Line2D]:
    """Each solver's line in the legend."""
    methods, peers = cycle(_METHOD_LOOKS), cycle(_PEER_LOOKS)
    looks = {}
    for solver in solvers:
        if solver in PEERS:
            colour, dashes = next(peers)
            looks[solver] = Line2D([], [], color=colour, linestyle=dashes, label=label(solver))
        else:
            colour, marker = next(methods)
            looks[solver] = Line2D([], [], color=colour, marker=marker, label=label(solver))
    return looks


def _plot(axes: Axes, rows: Sequence[Observation], look: Line2D) -> None:
    points, is_peer = curve(rows), rows[0].solver in PEERS
    # Limits below a method's start-up time all take about as long, in no particular order.
    points.sort(key=lambda point: point.seconds)
    times = [point.seconds for point in points]
    (line,) = axes.plot(times, [point.mean for point in points])
    line.set(color=look.get_color(), marker=look.get_marker(), linestyle=look.get_linestyle())
    # Where lines meet, as they do at zero, the first solver stays in sight.
    line.set_zorder(3 - len(axes.lines) / 100)
    line.set_drawstyle("steps-post" if is_peer else "default")
    axes.fill_between(
        times,
        [min(point.gaps) for point in points],
        [max(point.gaps) for point in points],
        step="post" if is_peer else None,
        color=look.get_color(),
        alpha=0.15,
        linewidth=0,
    )


def _scale(axes: Axes) -> None:
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.xaxis.set_minor_locator(NullLocator())
    gap_axis(axes, _GAP_TICKS)
    axes.autoscale()
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, -0.2), max(high, 1))


def _caption(observations: Sequence[Observation]) -> str:
    seeds = len({row.seed for row in observations})
    threads = ", ".join(map(str, sorted({row.threads for row in observations})))
    spread = f"Lines are means of {seeds} seeds, bands their range. " if seeds > 1 else ""
    return f"Lower is better. {spread}Threads: {threads}."
