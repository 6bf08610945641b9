"""Turns the rows of one quantity into series along a swept parameter."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from ...results.schema import Row
from ...wording import spoken, thinned
from ..charts.chart import Axis, Chart, Point, Series, Value
from ..study import Study, in_order, worst
from .hovering import row_note
from .landmarks import places_at, shared_places

MOST_POINTS = 300  # in a line or a cloud; more add bytes and nothing to see
HOLLOW = "out of range or unresolved"

ValueAndBar = Callable[[Row], tuple[float | None, float | None]]
"""Takes a value and its uncertainty from a row."""


@dataclass(frozen=True)
class View:
    """A quantity against a swept parameter, or with none against the points' numbers."""

    study: Study
    quantity: str
    along: str | None
    spacing: Literal["auto", "log"] = "auto"

    @property
    def joined(self) -> bool:
        study = self.study
        return bool(self.along) and (
            study.on_grid or (study.in_lines and self.along == study.axes[0])
        )

    @property
    def against(self) -> str:
        if self.along:
            return f" against {spoken(self.along)}"
        return " at each point" if self.study.swept else ""

    @property
    def through(self) -> str:
        names = self.study.others(self.along) if self.along and self.joined else []
        return self.study.at(self.study.focus, names)

    def axis(self, rows: Sequence[Row]) -> Axis:
        """Return the axis for these rows. A word that has a place gets no slot of its own."""
        if self.along:
            study, name = self.study, self.along
            placed = places_at(study, name, study.focus)
            values = [study.scaled(name, v) for v in study.swept[name] if v not in placed]
            whole = all(isinstance(value, int) for value in study.swept[name])
            shared = shared_places(study, name, [row.parameters for row in rows])
            named = [(float(study.scaled(name, place)), word) for word, place in shared.items()]
            return Axis(study.heading(name), self.spacing, values, whole, named)
        if self.study.swept:
            return Axis("point, as numbered in the tables", "linear")
        return Axis("model")

    def x(self, row: Row, model: str) -> Value:
        if self.along:
            value = row.parameters.get(self.along)
            if isinstance(value, str):
                value = places_at(self.study, self.along, row.parameters).get(value, value)
            return self.study.scaled(self.along, value)
        if not self.study.swept:
            return model
        number = self.study.numbers[self.study.key(row.parameters)]
        return str(number) if len(self.study.numbers) <= 24 else number

    def rows(self, model: str | None = None) -> list[Row]:
        """Those on the slice through the focus, or all where points cannot be joined."""
        rows = self.study.rows(self.quantity, model)
        if self.along and self.joined:
            rows = self.study.through_focus(rows, [self.along])
        return rows

    def series(self, model: str, lines: Sequence[Sequence[Row]], read: ValueAndBar) -> Series:
        points = []
        for rows in lines:
            if len(rows) > MOST_POINTS:
                rows = [*thinned(rows, MOST_POINTS), worst(rows)]
            order = {x: n for n, x in enumerate(in_order(self.x(row, model) for row in rows))}
            for row in sorted(rows, key=lambda row: order[self.x(row, model)]):
                unsure = row.reference_status != "ok" and (model != row.model or read is read_error)
                amiss = model == row.model and (row.status != "ok" or not row.in_range)
                note = self.note(row, model, read is read_error)
                points.append(Point(self.x(row, model), *read(row), unsure or amiss, note=note))
            points.append(Point(0, None))
        return Series(model, points, self.study.style(model), line=self.joined)

    def note(self, row: Row, model: str, with_values: bool) -> str:
        """Say what the axes do not: a word's name, the other parameters, and the verdict."""
        word = self.along and isinstance(row.parameters.get(self.along), str)
        names = list(self.study.swept) if word else self.study.others(self.along or "")
        if model != self.study.reference:
            return row_note(self.study, row, names, with_values)
        state = row.reference_status * (row.reference_status != "ok")
        return "\n".join(filter(None, (self.study.place(row.parameters, names[:4]), state)))

    def compare(self, y: Axis, model_reading: ValueAndBar, reference_reading: ValueAndBar) -> Chart:
        study = self.study
        references = list({study.key(row.parameters): row for row in self.rows()}.values())
        series = [self.series(m, [self.rows(m)], model_reading) for m in study.models]
        series.append(self.series(study.reference, [references], reference_reading))
        return Chart(self.axis(self.rows()), y, with_data(series), hollow=HOLLOW)


def read_error(row: Row) -> tuple[float | None, float | None]:
    return None if row.error is None else 100 * row.error, 100 * (row.error_uncertainty or 0)


def with_data(series: Sequence[Series]) -> list[Series]:
    return [one for one in series if any(point.y is not None for point in one.points)]
