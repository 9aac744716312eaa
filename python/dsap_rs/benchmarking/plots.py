"""The time-to-target and convergence plots."""

import io
from collections.abc import Callable, Mapping
from itertools import cycle, product
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

from dsap_rs.benchmarking import curves
from dsap_rs.benchmarking.chart_style import STYLE, gap_axis
from dsap_rs.benchmarking.figures import Findings
from dsap_rs.benchmarking.tables import conditions

# Okabe and Ito's colours. Markers and dashes tell the lines apart in grey print.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", "--", ":", "-.")
_MARKERS = "os^Dv"
_GAP_TICKS = (0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000)
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def render(findings: Findings) -> dict[str, bytes]:
    """The files, by name."""
    files = {}
    with mpl.rc_context(STYLE):
        for name, draw in (("time-to-target", _time_to_target), ("convergence", _convergence)):
            figure = draw(findings)
            for extension, metadata in _UNDATED.items():
                figure.savefig(content := io.BytesIO(), format=extension, metadata=metadata)
                files[f"{name}.{extension}"] = content.getvalue()
    return files


def _time_to_target(findings: Findings) -> Figure:
    lines = _lines(findings, curves.time_to_target)
    figure, axes = _plot(findings, lines, "Time to target", "{:.0f}%", best_is_high=True)
    nearness = f"within {findings.target:g}% of" if findings.target else "at or below"
    axes.set_ylabel(f"Runs {nearness} the {_yardstick(findings)}")
    axes.set_ylim(-2, 102)
    return figure


def _convergence(findings: Findings) -> Figure:
    lines = _lines(findings, curves.convergence)
    figure, axes = _plot(findings, lines, "Convergence", "{:.2f}%", best_is_high=False)
    axes.set_ylabel(f"Mean gap to the {_yardstick(findings)}")
    gap_axis(axes, sorted({*_GAP_TICKS, *(-t for t in _GAP_TICKS)}))
    gaps = [gap for line in lines.values() for gap in line.percent]
    axes.set_ylim(1.2 * min([0, *gaps]) - 0.1, 1.2 * max([1, *gaps]))
    return figure


def _lines(
    findings: Findings, curve: Callable[[Findings, str], curves.Curve]
) -> dict[str, curves.Curve]:
    lines = {row["method"]: curve(findings, row["method"]) for row in findings.by_method}
    return {method: line for method, line in lines.items() if len(line.seconds)}


def _plot(
    findings: Findings,
    lines: Mapping[str, curves.Curve],
    title: str,
    ending: str,
    *,
    best_is_high: bool,
) -> tuple[Figure, Axes]:
    """The legend gives each line's last value, in the order in which the lines end."""
    legend_width = 1.4 + 0.075 * max(map(len, findings.methods))
    size = (6 + legend_width, max(4.4, 1.3 + 0.22 * len(lines)))
    figure = Figure(figsize=size, layout="constrained")
    axes = figure.add_subplot()
    end = curves.horizon(findings)
    first = min((line.onset for line in lines.values()), default=end)
    start = max(curves.EARLIEST, min(first / 1.3, end / 10))
    _time_axis(axes, start, end)
    styles = zip(cycle(product(_DASHES, _COLOURS)), cycle(_MARKERS))
    looks = dict(zip(findings.methods, styles, strict=False))
    for rank, method in enumerate(sorted(lines, key=lambda method: -lines[method].percent[-1])):
        (dashes, colour), marker = looks[method]
        line = lines[method]
        axes.plot(
            line.seconds.clip(start),
            line.percent,
            drawstyle="steps-post",
            color=colour,
            linestyle=dashes,
            marker=marker,
            markersize=4.5,
            markevery=[-1],
            clip_on=False,
            # Where lines meet, the better stays in sight.
            zorder=3 + (-rank if best_is_high else rank) / 1000,
            label=f"{method}  ({ending.format(line.percent[-1])})",
        )
    if lines:
        axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1), borderaxespad=0, fontsize=9)
    axes.set_title(title, loc="left", fontweight="bold", pad=20)
    axes.text(0, 1.03, conditions(findings), transform=axes.transAxes, size=9, color="#555555")
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}%"))
    return figure, axes


def _time_axis(axes: Axes, start: float, end: float) -> None:
    axes.set_xscale("log")
    axes.set_xlim(start, end)
    axes.set_xlabel("Seconds")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if end < 2000 * start else (1,)))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.xaxis.set_minor_locator(NullLocator())


def _yardstick(findings: Findings) -> str:
    return "reference" if findings.known else "best found"
