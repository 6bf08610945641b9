"""How numerical values settle as the mesh is refined, or fail to."""

from __future__ import annotations

from collections.abc import Iterator

from ...results.schema import Detail, Level, LevelRecord, Row
from ...wording import capital, measured, number, shown_parts
from ..charts.chart import Axis, Chart, Point, Series
from ..document import Block, Figure, Gallery, Paragraph, Table
from ..study import Study, finite
from .pictures import most_telling

MOST_LINES = 5  # in one plot
WIDEST_BAR = 10.0  # per cent, that the axis makes room for


def convergence_blocks(study: Study) -> list[Block]:
    details = [
        d for d in study.results.details if any(any(m.values()) for m in d["levels"].values())
    ]
    if not details:
        return []
    detail = most_telling(study, details)[0]
    text = (
        "Each numerical value is followed over ever finer meshes. Its error bar is the sum of "
        "three parts: refinement, which is what finer meshes may still change; the floor, which "
        "is the resolution of the last mesh; and bias, which refinement does not show."
    )
    figures = [figure for model in detail["levels"] for figure in _settling(study, detail, model)]
    blocks: list[Block] = [Paragraph(text), *([Gallery(figures)] if figures else [])]
    for model, levels in detail["levels"].items():
        if any(levels.values()):
            blocks.append(Paragraph(f"{model}{study.at(detail['parameters'])}", "heading"))
            blocks.append(_level_table(study, detail, model, levels))
            blocks += _parts_table(study, detail, model)
    return blocks


def _settling(study: Study, detail: Detail, model: str) -> Iterator[Figure]:
    lines = {q: points for q in study.quantities if (points := _changes(study, detail, model, q))}
    caption = f"Convergence of {model}{study.at(detail['parameters'])}, with the final error bars."
    for start in range(0, len(lines), MOST_LINES):
        names = list(lines)[start : start + MOST_LINES]
        series = [
            Series(study.single(name).removeprefix("the "), lines[name], style)
            for style, name in enumerate(names)
        ]
        reach = min(max(lines[name][-1].uncertainty or 0 for name in names), WIDEST_BAR)
        y = Axis("change from the finest mesh [%]", "linear", [-reach, reach])
        yield Figure(caption, Chart(Axis("unknowns [–]", "log"), y, series))


def _changes(study: Study, detail: Detail, model: str, quantity: str) -> list[Point]:
    """Return each mesh's departure from the final value, unless that is singular or zero."""
    row = _row_at(study, detail, model, quantity)
    steps = _measured_levels(detail, model, quantity)
    value, bar, _ = _estimate(row, model) if row else (None, None, "")
    if not value or len(steps) < 2:
        return []
    points = [Point(step.unknowns, 100 * (step.value / value - 1)) for step in steps[:-1]]
    return [*points, Point(steps[-1].unknowns, 0.0, bar and 100 * abs(bar / value))]


def _measured_levels(detail: Detail, model: str, quantity: str) -> list[Level]:
    return [
        Level(level["unknowns"], level["size"] or 0, value)
        for level in detail["levels"][model].get(quantity, ())
        if finite(value := level["value"])
    ]


def _row_at(study: Study, detail: Detail, model: str, quantity: str) -> Row | None:
    rows = study.rows(quantity, None if model == study.reference else model)
    key = study.key(detail["parameters"])
    return next((row for row in rows if study.key(row.parameters) == key), None)


def _estimate(row: Row, model: str) -> tuple[float | None, float | None, str]:
    if model == row.model:
        return row.value, row.uncertainty, row.status
    return row.reference, row.reference_uncertainty, row.reference_status


def _level_table(
    study: Study, detail: Detail, model: str, levels: dict[str, list[LevelRecord]]
) -> Table:
    meshes = max(levels.values(), key=len)
    rows = [["element size [mm]", *(number(mesh["size"] or 0, 3) for mesh in meshes), ""]]
    rows.append(["unknowns", *(f"{mesh['unknowns']:,}" for mesh in meshes), ""])
    for quantity in study.quantities:
        row = _row_at(study, detail, model, quantity)
        if not row or not levels.get(quantity):
            continue
        size = study.shown_unit(quantity)[1]
        value, bar, status = _estimate(row, model)
        values = [s["value"] for s in levels[quantity]]
        cells = [number(v / size, 6) if finite(v) else "" for v in values]
        result = measured(value, bar, size) if status == "ok" else status
        rows.append(
            [study.number_heading(quantity), *cells, *[""] * (len(meshes) - len(cells)), result]
        )
    header = ["Mesh", *(str(n + 1) for n in range(len(meshes))), "Result"]
    return Table(header, "p" + "r" * (len(meshes) + 1), rows)


def _parts_table(study: Study, detail: Detail, model: str) -> list[Table]:
    """Split each error bar into its parts. Results of the first release do not hold them."""
    rows = []
    for quantity in study.quantities:
        if row := _row_at(study, detail, model, quantity):
            size = study.shown_unit(quantity)[1]
            value, bar, _ = _estimate(row, model)
            parts = row.uncertainty_parts if model == row.model else row.reference_uncertainty_parts
            if bar and (shown := shown_parts(parts, value, size)):
                total = number(bar / size, 2, zeros=True)
                rows.append([study.number_heading(quantity), *shown.values(), total])
    header = ["Error bar", "Refinement", "Floor", "Bias", "Sum"]
    return [Table(header, "prrrr", rows)] if rows else []


def growth_figure(study: Study, quantity: str) -> Figure | None:
    """A singular quantity against mesh size, beside the finite values that formulas claim."""
    rows = [row for row in study.rows(quantity) if row.reference_status == "singular"]
    points = {study.key(row.parameters) for row in rows}
    details = [
        detail
        for detail in study.results.details
        if study.key(detail["parameters"]) in points
        and detail["levels"].get(study.reference, {}).get(quantity)
    ]
    if not details:
        return None
    detail = most_telling(study, details)[0]
    size = study.shown_unit(quantity)[1]
    steps = _measured_levels(detail, study.reference, quantity)
    series = [Series(study.reference, [Point(s.size, s.value / size) for s in steps])]
    for row in rows:
        if study.key(row.parameters) == study.key(detail["parameters"]) and row.value is not None:
            level = [Point(step.size, row.value / size) for step in steps]
            series.append(Series(row.model, level, study.style(row.model), markers=False))
    caption = (
        f"{capital(study.single(quantity))} against element size{study.at(detail['parameters'])}. "
        "Each finer mesh, to the left, gives more: the value belongs to the mesh, not to the part."
    )
    axes = Axis("element size [mm]", "log"), Axis(study.heading(quantity), "linear")
    return Figure(caption, Chart(*axes, series), "growth")
