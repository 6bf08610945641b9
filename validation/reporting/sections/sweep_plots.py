"""One quantity over the sweep: values, ratios to the baseline, and errors."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Literal

from ...results.schema import Row
from ...wording import capital, listed, percent, spoken, thinned
from ..charts.chart import Axis, Chart, Series
from ..charts.scales import fit_scale
from ..document import Figure
from ..study import Study, judged, worst
from .sweep_view import HOLLOW, MOST_POINTS, View, read_error, with_data

MOST_LINES = 5  # of one model's error
_LOADS = "N", "N*mm"


def sweep_figure(study: Study, quantity: str, kind: str, along: str | None) -> Figure:
    """Return one plot of "values", "errors" or "ratios", by default along the leading parameter."""
    if kind == "ratios":
        along = along or next((name for name in study.baseline if name in study.swept), None)
    view = _view(study, quantity, along or _abscissas(study)[0])
    if kind == "ratios":
        return _ratios(replace(view, study=study))
    return _errors(view) if kind == "errors" else _values(view)


def _abscissas(study: Study) -> list[str | None]:
    names: list[str | None] = [*study.axes]
    if study.in_lines and not study.on_grid:
        return names[:1]
    if len(names) != 1 and (not names or study.campaign["layout"] == "points"):
        # Listed points go by their numbers. If they differ in much, no one parameter explains them.
        return [None, *(names if len(names) <= 3 else ())]
    return names


def _view(study: Study, quantity: str, name: str | None) -> View:
    # On a grid of several parameters, each check point would start a line of its own.
    drawn = study if study.on_grid and len(study.axes) > 1 else study.with_checks
    return View(drawn, quantity, name, _spacing(study, name))


def sweep_figures(study: Study, quantity: str) -> list[Figure]:
    """Against each swept parameter, but for one that the quantity does not depend on."""
    names = _abscissas(study)
    figures: list[Figure] = []
    for name in names:
        view = _view(study, quantity, name)
        leading = name == names[0]
        if leading or (view.joined and _changes(view)):
            figures.append(_values(view))
        if leading and (family := _family(view)):
            if _is_level(view, view.rows()):  # Such a slice only magnifies the error bars.
                figures[-1] = replace(figures[-1], kind="level")
            figures.append(family)
        # On a grid of two parameters, the first plot of errors already has the second's.
        if leading or not view.joined or (len(names) > 2 and _changes(view)):
            figures.append(_errors(view))
        if study.baseline and (name in study.baseline or name is None):
            figures.append(_ratios(replace(view, study=study)))
    return [figure for figure in figures if figure.chart.series]


def _spacing(study: Study, name: str | None) -> Literal["auto", "log"]:
    """Choose an axis's scale from the sweep alone, as check points crowd at a boundary."""
    values = study.swept[name] if name else []
    return "log" if fit_scale(Axis(""), values).warp is math.log else "auto"


def _changes(view: View) -> bool:
    """Whether anything on this slice depends on the parameter."""
    rows = view.rows()
    readings = {(row.model, row.value, row.reference) for row in rows}
    return len(readings) > len({row.model for row in rows})


def _values(view: View) -> Figure:
    study, quantity = view.study, view.quantity
    size = study.shown_unit(quantity)[1]

    def scaled(*values: float | None) -> tuple[float | None, float | None]:
        value, uncertainty = (None if v is None else v / size for v in values)
        return value, uncertainty

    chart = view.compare(
        Axis(study.number_heading(quantity)),
        lambda row: scaled(row.value, row.uncertainty),
        lambda row: scaled(row.reference, row.reference_uncertainty),
    )
    remarks = "".join(_remarks(view))
    return Figure(
        f"{capital(study.single(quantity))}{view.against}{view.through}.{remarks}", chart, "values"
    )


def _family(view: View) -> Figure | None:
    """Draw the reference once for each value of a second parameter, if that one matters."""
    study, quantity = view.study, view.quantity
    others = study.others(view.along or "")
    # That a larger load gives more is no news.
    if not (view.along and view.joined and len(others) == 1) or study.unit(others[0]) in _LOADS:
        return None
    rows = list({study.key(row.parameters): row for row in study.rows(quantity)}.values())
    lines = thinned(list(study.slices(rows, [view.along]).values()), MOST_LINES)
    if all(_is_level(view, across) for across in study.slices(rows, others).values()):
        return None
    size, series = study.shown_unit(quantity)[1], []

    def read(row: Row) -> tuple[float | None, float | None]:
        value, bar = row.reference, row.reference_uncertainty
        return None if value is None else value / size, bar and bar / size

    # The lines take styles that no model has.
    for style, line in enumerate(lines, len(study.models) + 1):
        label = study.amount(others[0], line[0].parameters.get(others[0]))
        series.append(replace(view.series(study.reference, [line], read), label=label, style=style))
    y = Axis(study.number_heading(quantity))
    chart = Chart(view.axis(rows), y, with_data(series), hollow="unresolved")
    which = "each value" if len(lines) == len(study.swept[others[0]]) else f"{len(lines)} values"
    caption = f"{capital(study.single(quantity))}{view.against} by {study.name(study.reference)}"
    return Figure(f"{caption} alone, for {which} of {spoken(others[0])}.", chart, "family")


def _is_level(view: View, rows: Sequence[Row]) -> bool:
    """Whether the reference's values in these rows lie within the tolerance of each other."""
    values = [row.reference for row in rows if row.reference is not None] or [0.0]
    tolerance = view.study.rows(view.quantity)[0].tolerance
    return max(values) - min(values) <= tolerance * max(map(abs, values))


def _remarks(view: View) -> Iterator[str]:
    rows = view.rows()
    first = view.quantity == view.study.quantities[0] and view.along not in view.study.axes[1:]
    if first and any(row.reference_uncertainty for row in rows):
        yield " Bars show the uncertainty; a marker may hide a small one."
    if any(row.reference_status == "singular" for row in rows):
        yield f" {view.study.reference} has no value where it is singular."
    if len(rows) > MOST_POINTS * max(len(view.study.models), 1):
        yield f" {MOST_POINTS} points of each model are drawn."


def _ratios(view: View) -> Figure:
    study = view.study
    by_place = {(row.model, study.key(row.parameters)): row for row in study.rows(view.quantity)}

    def ratio(key: str, value: str, bar: str, row: Row) -> tuple[float | None, float | None]:
        """Both values' relative uncertainties add. The baseline's own ratio is exact."""
        start = by_place.get((row.model, study.key({**row.parameters, **study.baseline})), row)
        if row[key] is None or start is row or not start[value]:
            return row[key], None
        return row[key], ((row[bar] or 0) + abs(row[key]) * (start[bar] or 0)) / abs(start[value])

    chart = view.compare(
        Axis("ratio to the baseline [–]", values=[1.0]),
        partial(ratio, "ratio", "value", "uncertainty"),
        partial(ratio, "reference_ratio", "reference", "reference_uncertainty"),
    )
    start = study.place(study.baseline, study.baseline)
    name = capital(study.single(view.quantity))
    return Figure(f"{name}{view.through}, over each model's own value at {start}.", chart, "ratios")


def _errors(view: View) -> Figure:
    study, quantity = view.study, view.quantity
    series, most = [], 1
    for model in study.models_of(quantity):
        lines = [study.rows(quantity, model)]
        if view.along and view.joined:
            lines = list(study.slices(lines[0], [view.along]).values())
        most = max(most, len(lines))
        lines = _with_worst(lines)
        series.append(_tagged(view, view.series(model, lines, read_error), lines))
    tolerance = study.rows(quantity)[0].tolerance
    kind = "RMS error" if study.coordinate(quantity) else "error"
    unit = "% of the scale" if study.scale(quantity) else "%"
    x, y = view.axis(study.rows(quantity)), Axis(f"{kind} in {spoken(quantity)} [{unit}]")
    chart = Chart(x, y, with_data(series), band=100 * tolerance, hollow=HOLLOW)
    caption = f"{capital(kind)} in {spoken(quantity)}{view.against}, "
    caption += f"and the band of ±{percent(tolerance, 3)}."
    if most > 1 and view.along:
        others = listed(map(spoken, study.others(view.along)))
        which = "each value" if most <= MOST_LINES else f"{MOST_LINES} values"
        caption += f" A model has a line for {which} of {others}."
    if study.campaign["layout"] == "sample" and (sure := judged(study.rows(quantity))):
        caption += f" The worst is point {study.numbers[study.key(worst(sure).parameters)]}."
    return Figure(caption + study.scale_note(quantity), chart, "errors")


def _with_worst(lines: Sequence[list[Row]]) -> list[list[Row]]:
    """Thin the lines, but keep the one with the largest error."""
    kept = thinned(range(len(lines)), MOST_LINES)
    sizes = [abs(worst(judged(rows)).error or 0) if judged(rows) else 0 for rows in lines]
    if sizes and max(sizes) > max(sizes[n] for n in kept):
        largest = sizes.index(max(sizes))
        kept[min(range(1, len(kept) - 1), key=lambda n: abs(kept[n] - largest))] = largest
    return [lines[n] for n in kept]


def _tagged(view: View, series: Series, lines: Sequence[Sequence[Row]]) -> Series:
    """Name each line by its value of the other parameter, where the lines are farthest apart."""
    others = view.study.others(view.along or "")
    heights = defaultdict(list)
    for point in series.points:
        if isinstance(point.y, float) and not isinstance(point.x, str):
            heights[point.x].append(point.y)
    full = {x: sorted(ys) for x, ys in heights.items() if len(ys) == len(lines) > 1}
    if len(others) != 1 or not full:
        return series
    widest = max(full, key=lambda x: min(b - a for a, b in pairwise(full[x])))
    tags = (view.study.amount(others[0], rows[0].parameters.get(others[0]), 3) for rows in lines)
    points = [
        replace(point, tag=next(tags, "")) if point.x == widest and point.y is not None else point
        for point in series.points
    ]
    return replace(series, points=points)
