"""One of the report's plots as a matplotlib figure, with real axes that a user can change."""

from __future__ import annotations

import io
import math
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..errors import InputError, known_name
from ..results.schema import StoredResults
from ..wording import printable
from . import document
from .charts import marks
from .charts.chart import Chart, Point, Series, Value
from .charts.scales import band_scale, fit_scale
from .charts.shapes import MUTED
from .sections.curves import curve_figures
from .sections.sweep_plots import sweep_figure
from .study import Study

KINDS = ("values", "errors", "ratios")
_MARKERS = "os^Dv"  # in the order of the report's own


class ShownFigure(Figure):
    """A figure that a notebook shows even if pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def plot(results: StoredResults, quantity: str | None, kind: str, along: str | None) -> Figure:
    study = Study(results)
    if not study.quantities:
        raise InputError("there is nothing to plot: the campaign has no rows.")
    name = known_name("compared quantity", quantity or study.quantities[0], study.quantities)
    chosen = _chosen(study, name, known_name("kind of plot", kind, KINDS), along)
    figure = ShownFigure((6.4, 4.8), layout="constrained")
    axes = figure.add_subplot()
    _draw(axes, chosen.chart)
    axes.set_title(textwrap.fill(_plain(chosen.caption), 84), fontsize="small", loc="left")
    return figure


def _chosen(study: Study, quantity: str, kind: str, along: str | None) -> document.Figure:
    if along is not None:
        if not study.swept:
            raise InputError("nothing is swept in this campaign, so leave out `along`.")
        along = known_name("swept parameter", along, study.swept)
    if kind == "ratios" and not study.baseline:
        raise InputError("ratios need a baseline. Give one under [compare].")
    if kind == "errors" and not study.models_of(quantity):
        raise InputError(f"no model is compared on {quantity}, so there are no errors to plot.")
    figures: list[document.Figure] = []
    if study.coordinate(quantity) and along is None:
        wanted = {"values": "curve", "errors": "difference"}.get(kind)
        figures = [figure for figure in curve_figures(study, quantity) if figure.kind == wanted]
    figure = figures[0] if figures else sweep_figure(study, quantity, kind, along)
    if not figure.chart.series:
        raise InputError(f"no row of {quantity} has {kind} to plot. The rows' notes say why.")
    return figure


def _plain(text: str) -> str:
    """Keep matplotlib from reading a user's text as mathematics."""
    return printable(text).replace("$", r"\$")


def _draw(axes: Axes, chart: Chart) -> None:
    points = [point for series in chart.series for point in series.points if point.y is not None]
    words = _across(axes, chart, [point.x for point in points])
    heights = [float(point.y or 0) for point in points]
    lines = [line for series in chart.series for line in _named_lines(series)]
    keys: dict[str, Any] = {line.label: _series(axes, line, alpha, words) for line, alpha in lines}
    if any(point.hollow for point in points):
        (keys[chart.hollow],) = axes.plot([], [], "o", color=MUTED, markerfacecolor="white")
    if chart.band:
        keys["tolerance"] = axes.axhspan(-chart.band, chart.band, color=marks.BAND, zorder=0)
        if band_scale(chart.band, heights).warp is not float:
            axes.set_yscale("symlog", linthresh=chart.band, subs=[2, 5])
            axes.yaxis.set_major_formatter("{x:g}")
    elif min(heights) > 0 and fit_scale(chart.y, heights, 2).warp is math.log:
        axes.set_yscale("log")
    if chart.x.landmarks:
        places, names = zip(*chart.x.landmarks, strict=True)
        axes.secondary_xaxis("top").set_xticks(places, map(_plain, names))
    axes.set(xlabel=_plain(chart.x.label), ylabel=_plain(chart.y.label))
    axes.grid(alpha=0.3)
    axes.figure.legend(
        keys.values(), map(_plain, keys), loc="outside lower center", ncols=2, frameon=False
    )


def _across(axes: Axes, chart: Chart, values: Sequence[Value]) -> dict[Value, float]:
    """Set the scale of x, and return a place for each word, beyond the numbers."""
    scale = fit_scale(chart.x, values)
    numbers = sorted({value for value in values if not isinstance(value, str)})
    words = [value for value in scale.slots if isinstance(value, str)]
    logarithmic = scale.warp is math.log and any(numbers)
    if logarithmic and numbers[0] > 0:
        axes.set_xscale("log")
    elif logarithmic:
        axes.set_xscale("symlog", linthresh=numbers[1], linscale=0.3)
    if logarithmic or words:
        step = (scale.high - scale.low) / 8 if numbers else 1
        places: dict[Value, float] = {
            word: scale.high * 2**n if logarithmic else scale.high * bool(numbers) + n * step
            for n, word in enumerate(words, 1)
        }
        ticks = [(places.get(value, value), _plain(label)) for value, label in scale.ticks]
        axes.set_xticks(*zip(*sorted(ticks), strict=True))
        axes.set_xticks([], minor=True)
        return places
    return {}


def _named_lines(series: Series) -> list[tuple[Series, float]]:
    """Split a series into its tagged lines, each with its opacity, for the legend to tell apart."""
    groups = groupby(series.points, lambda point: point.y is None)
    runs = [list(run) for is_gap, run in groups if not is_gap]
    tags = [max(point.tag for point in run) for run in runs]
    if not all(tags):
        return [(series, 1.0)]
    return [
        (replace(series, label=f"{series.label}, {tag}", points=run), (1 + 4 * n / len(runs)) / 5)
        for n, (tag, run) in enumerate(zip(tags, runs, strict=True), 1)
    ]


def _series(axes: Axes, series: Series, alpha: float, words: dict[Value, float]) -> Any:
    """Draw a series, and return its key for the legend."""

    def columns(points: Sequence[Point]) -> tuple[list[float], list[float], list[float]]:
        return (
            [math.nan if p.y is None else float(words.get(p.x, p.x)) for p in points],
            [math.nan if p.y is None else float(p.y) for p in points],
            [p.uncertainty or 0.0 for p in points],
        )

    colour, dash = marks.colour(series.style), marks.dashes(series.style)
    marker = _MARKERS[series.style % len(_MARKERS)] if series.markers else "none"
    style: dict[str, Any] = {"color": colour, "marker": marker, "markersize": 5, "alpha": alpha}
    stroke = ((0, [d / 1.5 for d in dash]) if dash else "solid") if series.line else "none"
    points = list(series.points)
    while points[-1].y is None:
        points.pop()
    # A word is joined to nothing, so a gap goes before it.
    spaced = [q for p in points for q in [Point(0, None)] * (p.x in words and series.line) + [p]]
    x, y, bars = columns(spaced)
    (line,) = axes.plot(x, y, linestyle=stroke, label=series.label, **style)
    if series.ribbon:
        low, high = ([a + sign * b for a, b in zip(y, bars, strict=True)] for sign in (-1, 1))
        axes.fill_between(x, low, high, color=colour, alpha=0.25, linewidth=0)
    elif any(bars):
        axes.errorbar(x, y, bars, fmt="none", ecolor=colour, elinewidth=1, capsize=2.5)
    if hollow := [point for point in points if point.hollow]:
        axes.plot(*columns(hollow)[:2], linestyle="none", markerfacecolor="white", **style)
    return line
