"""The paper's box plots of the proofs as they were written, as SVG."""

from io import BytesIO
from typing import Any

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.cbook import boxplot_stats
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from mmtrace.render.report.tables import Group, Numbers

PLOTS = {"vertices": "Steps in a proof", "space": "Original space", "cost": "Original cumulative cost"}

_INK, _SOFT, _RULE, _LINE, _FILL = "#1d2329", "#5d6670", "#e1dfd8", "#b4530a", "#f6dfca"
_STYLE: dict[Any, Any] = {
    "svg.hashsalt": "mmtrace",  # otherwise the ids in the file are random
    "font.size": 9,
    "text.color": _INK,
    "xtick.color": _SOFT,
    "ytick.color": _INK,
    "ytick.left": False,
    "axes.edgecolor": _SOFT,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.axisbelow": True,
}


def box_plot(size: str, groups: list[Group]) -> bytes:
    """A box for each group that has proofs, on a logarithmic axis."""
    groups = [group for group in groups if group.count]
    # "default" first, so that the user's matplotlibrc does not change the report.
    with style.context(["default", _STYLE]):
        figure = Figure(figsize=(3.8, 2.1), layout="constrained")
        axes = figure.subplots()
        axes.set_title(PLOTS[size], loc="left", fontweight="bold", fontsize=10)
        if groups:
            _draw_boxes(axes, [_box(group.title, group.sizes(size)) for group in groups])
            _scale(axes, max(group.sizes(size).max() for group in groups))
        else:
            axes.text(0.5, 0.5, "No proofs", ha="center", color=_SOFT)
            axes.set_axis_off()
        stream = BytesIO()
        figure.savefig(stream, format="svg", transparent=True, metadata={"Date": None, "Creator": None})
    return stream.getvalue()


def _box(title: str, values: Numbers) -> dict[str, Any]:
    box: dict[str, Any] = boxplot_stats(values, labels=[title])[0]
    # Thousands of outliers overlap; one for each hundredth of a decade draws the same picture.
    outliers = np.sort(box["fliers"])[::-1]
    box["fliers"] = outliers[np.unique(np.round(np.log10(outliers), 2), return_index=True)[1]]
    return box


def _draw_boxes(axes: Axes, boxes: list[dict[str, Any]]) -> None:
    line = {"color": _LINE, "linewidth": 1}
    axes.bxp(
        boxes,
        orientation="horizontal",
        widths=0.42,
        patch_artist=True,
        boxprops={"facecolor": _FILL, "edgecolor": _LINE},
        medianprops={"color": _LINE, "linewidth": 2, "solid_capstyle": "butt"},
        whiskerprops=line,
        capprops=line,
        flierprops={"markersize": 2.5, "markerfacecolor": _LINE, "markeredgewidth": 0, "alpha": 0.4},
    )
    for row, box in enumerate(boxes, 1):
        median = f"{box['med']:,.1f}".removesuffix(".0")
        axes.text(box["med"], row - 0.26, median, ha="center", va="bottom", fontsize=8, color=_LINE)
    axes.set_ylim(len(boxes) + 0.5, 0.35)


def _scale(axes: Axes, most: float) -> None:
    axes.set_xscale("log")
    axes.set_xlim(0.8, max(12, most * 1.3))
    axes.xaxis.set_major_locator(LogLocator(numticks=5))
    if most < 1e6:
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid(axis="x", color=_RULE)
