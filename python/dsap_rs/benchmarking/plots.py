"""The time-to-target and convergence plots."""

import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle, product
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, LogLocator, NullLocator, StrMethodFormatter
from numpy.typing import NDArray

from dsap_rs.benchmarking.findings import Findings, conditions

Values = NDArray[np.float64]

# The look that all charts of measurements share.
STYLE: dict[Any, Any] = {
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#888888",
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#E8E8E8",
    "legend.frameon": False,
    "xtick.color": "#888888",
    "xtick.labelcolor": "black",
    "ytick.major.size": 0,
    # Text stays text, the same data gives the same file, and journals refuse Type 3 fonts.
    "svg.fonttype": "none",
    "svg.hashsalt": "dsap-rs",
    "pdf.fonttype": 42,
}
# Okabe and Ito's colours. Markers and dashes tell the lines apart in grey print.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", "--", ":", "-.")
_MARKERS = "os^Dv"
_GAP_TICKS = (0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000)
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_POINTS = 400
# A logarithmic axis has no zero, and earlier times are noise.
_EARLIEST = 0.001


@dataclass(frozen=True)
class Curve:
    """Steps: each percentage holds from its time until the next."""

    seconds: Values
    percent: Values

    @property
    def onset(self) -> float:
        """When it first is other than 0, or else its end."""
        return float(min(self.seconds[self.percent != 0], default=self.seconds[-1]))


def render(findings: Findings) -> dict[str, bytes]:
    """The files, by name."""
    files = {}
    with mpl.rc_context(STYLE):
        for name, draw in (("time-to-target", _target_plot), ("convergence", _convergence_plot)):
            figure = draw(findings)
            for extension, metadata in _UNDATED.items():
                figure.savefig(content := io.BytesIO(), format=extension, metadata=metadata)
                files[f"{name}.{extension}"] = content.getvalue()
    return files


def time_to_target(findings: Findings, method: str) -> Curve:
    """The share of all its runs that are on target, as Aiex, Resende and Ribeiro plot it."""
    times = [row["seconds_to_target"] for row in findings.by_run if row["method"] == method]
    reached = sorted(max(time, _EARLIEST) for time in times if time is not None)
    counts = np.array([0, *range(1, len(reached) + 1), len(reached)], dtype=float)
    return Curve(np.array([_EARLIEST, *reached, _longest_run(findings)]), 100 * counts / len(times))


def convergence(findings: Findings, method: str) -> Curve:
    """The mean gap, from the time when every run has a plan. One that has ended keeps its gap."""
    seconds = np.geomspace(_EARLIEST, _longest_run(findings), _POINTS)
    by_instance: dict[str, list[Values]] = {}
    for run in findings.runs:
        if run.method != method or run.cost is None:
            continue
        times, costs = np.array(run.history, dtype=float).T
        current = np.append(np.nan, costs)[np.searchsorted(times, seconds, side="right")]
        if reference := findings.references[run.instance]:
            by_instance.setdefault(run.instance, []).append(100 * (current / reference - 1))
        elif run.cost == 0:
            by_instance.setdefault(run.instance, []).append(np.where(current == 0, 0, np.nan))
    if not by_instance:
        return Curve(seconds[:0], seconds[:0])
    gaps = np.mean([np.mean(runs, axis=0) for runs in by_instance.values()], axis=0)
    return Curve(seconds[~np.isnan(gaps)], gaps[~np.isnan(gaps)])


def _target_plot(findings: Findings) -> Figure:
    lines = _lines(findings, time_to_target)
    figure, axes = _plot(findings, lines, "Time to target", "{:.0f}%", best_is_high=True)
    nearness = f"within {findings.target:g}% of" if findings.target else "at or below"
    axes.set_ylabel(f"Runs {nearness} the {_reference_name(findings)}")
    axes.set_ylim(-2, 102)
    return figure


def _convergence_plot(findings: Findings) -> Figure:
    lines = _lines(findings, convergence)
    figure, axes = _plot(findings, lines, "Convergence", "{:.2f}%", best_is_high=False)
    axes.set_ylabel(f"Mean gap to the {_reference_name(findings)}")
    gap_axis(axes, sorted({*_GAP_TICKS, *(-t for t in _GAP_TICKS)}))
    gaps = [gap for line in lines.values() for gap in line.percent]
    axes.set_ylim(1.2 * min([0, *gaps]) - 0.1, 1.2 * max([1, *gaps]))
    return figure


def _lines(findings: Findings, curve: Callable[[Findings, str], Curve]) -> dict[str, Curve]:
    lines = {row["method"]: curve(findings, row["method"]) for row in findings.by_method}
    return {method: line for method, line in lines.items() if len(line.seconds)}


def _plot(
    findings: Findings,
    lines: Mapping[str, Curve],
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
    end = _longest_run(findings)
    first = min((line.onset for line in lines.values()), default=end)
    start = max(_EARLIEST, min(first / 1.3, end / 10))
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


def gap_axis(axes: Axes, ticks: Sequence[float]) -> None:
    """Gaps run from nothing to over 100%, so their scale is logarithmic except near zero."""
    axes.set_yscale("symlog", linthresh=1, linscale=0.5)
    axes.yaxis.set_major_locator(FixedLocator(ticks))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}%"))
    axes.yaxis.set_minor_locator(NullLocator())


def _time_axis(axes: Axes, start: float, end: float) -> None:
    axes.set_xscale("log")
    axes.set_xlim(start, end)
    axes.set_xlabel("Seconds")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if end < 2000 * start else (1,)))
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.xaxis.set_minor_locator(NullLocator())


def _reference_name(findings: Findings) -> str:
    return "reference" if findings.known else "best found"


def _longest_run(findings: Findings) -> float:
    """When the longest run ended."""
    return max(10 * _EARLIEST, *(run.seconds or 0 for run in findings.runs))
