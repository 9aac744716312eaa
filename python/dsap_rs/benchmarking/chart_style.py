"""The look that all charts of measurements share."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, NullLocator, StrMethodFormatter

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


def gap_axis(axes: Axes, ticks: Sequence[float]) -> None:
    """Gaps run from nothing to over 100%, so their scale is logarithmic except near zero."""
    axes.set_yscale("symlog", linthresh=1, linscale=0.5)
    axes.yaxis.set_major_locator(FixedLocator(ticks))
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}%"))
    axes.yaxis.set_minor_locator(NullLocator())
