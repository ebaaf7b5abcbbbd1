"""Small SVG plots whose bytes depend on their data alone."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

from .fits import Measured

# Safe for colour blindness.
STYLES = (("#0072b2", "o"), ("#d55e00", "s"), ("#009e73", "^"), ("#cc79a7", "D"))


@contextmanager
def plot(
    path: Path, title: str, x_label: str, y_label: str, ticks: Iterable[float]
) -> Iterator[Axes]:
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "farris", "font.size": 9}):
        figure = Figure(figsize=(6.4, 3.1), layout="constrained")
        axes = figure.add_subplot(xlabel=x_label, ylabel=y_label, xscale="log")
        axes.set_title(title, fontsize=10, loc="left")
        axes.spines[["top", "right"]].set_visible(False)
        yield axes
        axes.set_xticks(list(ticks))
        if axes.get_yscale() == "log":
            axes.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(StrMethodFormatter("{x:,g}"))
            axis.set_minor_locator(NullLocator())
        figure.legend(loc="outside right center", frameon=False)
        path.parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def log_series(axes: Axes, style: int, label: str, points: dict[float, Measured]) -> None:
    colour, marker = STYLES[style]
    values = np.array([point.value for point in points.values()])
    factors = np.exp([point.error for point in points.values()])
    axes.set_yscale("log")
    axes.vlines(list(points), values / factors, values * factors, color=colour, linewidth=1)
    axes.plot(list(points), values, color=colour, marker=marker, markersize=4, label=label)


def guide(
    axes: Axes, label: str, xs: Collection[float], y: float, power: float, dashes: str
) -> None:
    """A line of slope `power` that has height `y` in the middle."""
    ends = np.array([min(xs), max(xs)])
    heights = y * (ends / np.sqrt(ends.prod())) ** power
    axes.plot(ends, heights, color="0.45", linestyle=dashes, linewidth=1, label=label)
