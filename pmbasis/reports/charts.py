"""Drawing a chart."""

import io
import re
import threading
from typing import Any

import numpy as np
from matplotlib import rc_context, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pmbasis.core.arrays import Floats
from pmbasis.core.figures import figure
from pmbasis.reports.escaping import printable
from pmbasis.reports.page import Axis, Chart, Series

_COLOURS = ("#1d5c8c", "#c8601a", "#2a8565", "#8a4f9e", "#a88400", "#5c6670")
_STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "pmbasis",
    "text.parse_math": False,
    "font.size": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#8b95a0",
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e4e8ec",
}
_DRAWING = threading.Lock()  # matplotlib's settings are global


def chart_image(chart: Chart, extension: str) -> bytes:
    """The same chart gives the same bytes."""
    stream = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(extension)
    with _DRAWING, rc_context(_STYLE):
        _draw(chart).savefig(stream, format=extension, dpi=150, metadata=undated)
    return stream.getvalue()


def inline_svg(chart: Chart) -> str:
    svg = chart_image(chart, "svg").decode()
    svg = re.sub(
        r"<metadata>.*?</metadata>|<style.*?</style>| id=\"\w+_\d+\"", "", svg[svg.index("<svg") :], flags=re.S
    )
    svg = re.sub(r"font: ([\d.]+px) [^;\"]*|font-family: [^;\"]*", lambda m: f"font-size: {m[1]}" if m[1] else "", svg)
    return re.sub(
        r'<svg[^>]*(viewBox="[^"]*")[^>]*>', r'<svg \1 aria-hidden="true">', re.sub(r">\s+<", "><", svg), count=1
    )


def _draw(chart: Chart) -> Figure:
    labelled = sum(bool(series.label) for series in chart.series)
    widest = max((len(series.label) for series in chart.series), default=0)
    across = 4 if widest < 13 else 3 if widest < 24 else 2
    height = 3.1 + 0.2 * max(-(-labelled // across), 1)
    drawing = Figure(figsize=(6.2, height))
    axes = drawing.add_axes((0.14, 0.5 / height, 0.83, 2.45 / height))
    axes.set_xscale("log" if chart.x.log else "linear")
    axes.set_yscale("log" if chart.y.log else "linear")
    handles = [_plot(axes, chart, series, at) for at, series in enumerate(chart.series)]
    for axis, scale, limit in ((chart.x, axes.xaxis, axes.set_xlim), (chart.y, axes.yaxis, axes.set_ylim)):
        _label(axis, scale)
        limit(*axis.limits)
    if labelled > 1:
        shown = [(handle, printable(s.label)[:48]) for handle, s in zip(handles, chart.series, strict=True) if s.label]
        axes.legend(
            [handle for handle, _ in shown],
            [label for _, label in shown],
            loc="lower left",
            bbox_to_anchor=(-0.02, 1),
            ncols=across,
            frameon=False,
            fontsize=9,
            columnspacing=1.2,
        )
    return drawing


def _finite(values: Any, axis: Axis) -> Floats:
    numbers = np.asarray(values, float)
    return np.where((np.abs(numbers) < 1e60) & (numbers > (1e-60 if axis.log else -np.inf)), numbers, np.nan)


def _plot(axes: Axes, chart: Chart, series: Series, at: int) -> Any:
    x, y = _finite(series.x, chart.x), _finite(series.y, chart.y)
    colour = _COLOURS[(at if series.colour is None else series.colour) % len(_COLOURS)]
    if series.style == "band":
        return axes.fill_between(x, y, _finite(series.upper, chart.y), color=colour, alpha=0.16, linewidth=0)
    if series.style == "bars":  # one shape for all, which draws far faster than a bar each
        edges, heights = (np.add.outer(x, [-0.4, -0.4, 0.4, 0.4]).ravel(), np.multiply.outer(y, [0, 1, 1, 0]).ravel())
        return axes.fill_between(edges, heights, color=colour, alpha=0.75, linewidth=0)
    if series.style == "points":
        return axes.plot(
            x,
            y,
            "o",
            color=colour,
            markersize=7 if len(x) == 1 else 5,
            markeredgecolor="white",
            markeredgewidth=0.4,
            zorder=3,
        )[0]
    return axes.plot(x, y, "--" if series.style == "dashed" else "-", color=colour, linewidth=1.6)[0]


def _label(axis: Axis, scale: Any) -> None:
    scale.set_label_text(printable(axis.label))
    scale.set_minor_locator(ticker.NullLocator())
    if axis.ticks:
        scale.set_ticks(*zip(*axis.ticks, strict=True))
        return
    if axis.log:
        low, high = scale.get_data_interval()
        decades = np.log10(high / low) if 0 < low < high else 1
        scale.set_major_locator(
            ticker.LogLocator(
                subs=(1,) if decades > 3 else (1, 2, 5) if decades > 1 else (1, 1.5, 2, 3, 5, 7), numticks=10
            )
        )
    else:
        scale.set_major_locator(ticker.MaxNLocator(7, integer=axis.whole, steps=[1, 2, 5, 10]))
    scale.set_major_formatter(lambda value, _: f"{value:.0f}" if axis.whole else _tick(round(value, 70)))


def _tick(value: float) -> str:
    if 1e6 <= abs(value) < 1e12:
        return f"{figure(value / 1e6, 4)}M"
    return f"{value:.0e}" if 0 < abs(value) < 1e-5 else figure(value, 4)
