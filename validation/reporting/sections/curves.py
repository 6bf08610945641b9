"""A quantity that is a curve: its plots, and the sentences that only a curve has."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from statistics import median
from typing import Any

from ...results.rows import by_model_and_quantity
from ...results.schema import CurveRecord, Row
from ...units.values import display_unit, format_value
from ...wording import capital, error_range, listed, percent, percent_bound, sentence, spoken
from ..charts.chart import Axis, Chart, Point, Series
from ..document import Figure
from ..study import Key, Study, judged, worst

MOST_DRAWN = 3  # points


def curve_figures(study: Study, quantity: str) -> Iterator[Figure]:
    """Draw the curves, and their differences, at a few telling points."""
    study = study.with_checks
    by_point: dict[Key, dict[str, CurveRecord]] = {}
    for record in study.results.curves:
        if record["quantity"] == quantity and len(record["places"]) > 1:
            by_point.setdefault(study.key(record["parameters"]), {})[record["model"]] = record
    for key in _telling(study, quantity, list(by_point)):
        rows = [row for row in study.rows(quantity) if study.key(row.parameters) == key]
        yield from _Plots(study, quantity, by_point[key], rows).figures()


def _telling(study: Study, quantity: str, keys: Sequence[Key]) -> list[Key]:
    """Return the worst point, the best, and a singular one, or else the focus."""
    drawable = set(keys)
    rows = [row for row in study.rows(quantity) if study.key(row.parameters) in drawable]
    first = [row for row in rows if row.model == rows[0].model]
    sure = judged([row for row in rows if row.in_range]) or judged(rows)
    singular = [row for row in rows if row.reference_status == "singular"]
    gravest = (worst(own) for own in (sure, singular) if own)
    chosen = [
        *sorted(gravest, key=lambda row: -abs(row.error or 0)),
        *([worst(judged(rows))] if sure else []),
        *sorted(judged(first), key=lambda row: row.error or 0)[:1],
    ]
    wanted = [*(study.key(row.parameters) for row in chosen), study.key(study.focus), *keys]
    return [key for key in dict.fromkeys(wanted) if key in keys][:MOST_DRAWN]


class _Plots:
    """One point's curves, by model."""

    def __init__(
        self, study: Study, quantity: str, records: Mapping[str, CurveRecord], rows: Sequence[Row]
    ) -> None:
        self.study, self.quantity, self.records, self.rows = study, quantity, records, rows
        coordinate = study.coordinate(quantity)
        assert coordinate
        ends = [max(map(abs, record["places"])) for record in records.values()]
        label, self.step = display_unit(coordinate["unit"], ends)
        self.axis = Axis(f"{coordinate['name']} [{label or '–'}]", "linear")
        self.size = study.shown_unit(quantity)[1]

    def figures(self) -> Iterator[Figure]:
        study, name, first = self.study, capital(spoken(self.quantity)), self.rows[0]
        where, reference = study.at(first.parameters), study.name(study.reference)
        tested = {m: r for m, r in self.records.items() if r["value"] and m != study.reference}
        truth = max(self.records.values(), key=self._fullness)
        series = [self._series(m, r, r["value"], r["uncertainty"]) for m, r in tested.items()]
        remark = ""
        if truth["reference"]:
            band = truth["reference_uncertainty"]
            series.insert(0, self._series(study.reference, truth, truth["reference"], band))
            remark = f" Shading is the uncertainty of {reference}." * bool(
                band and not truth["readings"]
            )
        if first.reference_status != "ok" and truth["reference"]:
            remark += f" It is {first.reference_status}"
            remark += ": each finer mesh gives a higher peak." if first.reference is None else "."
        y = Axis(study.heading(self.quantity), "linear")
        yield Figure(f"{name}{where}.{remark}", Chart(self.axis, y, series), "curve")

        compared = {model: record for model, record in tested.items() if record["reference"]}
        if compared:
            yield self._differences(
                compared, truth, f"Difference from {reference} in {spoken(self.quantity)}{where}."
            )

    @staticmethod
    def _fullness(record: CurveRecord) -> tuple[bool, bool, float]:
        places = record["places"]
        return bool(record["reference"]), not record["readings"], places[-1] - places[0]

    def _differences(
        self, records: Mapping[str, CurveRecord], truth: CurveRecord, caption: str
    ) -> Figure:
        study, series = self.study, []
        if band := truth["reference_uncertainty"]:
            series.append(self._series(study.reference, truth, [0.0] * len(band), band))
        for model, record in records.items():
            pairs = zip(record["value"] or (), record["reference"] or (), strict=True)
            series.append(
                self._series(model, record, [a - b for a, b in pairs], record["uncertainty"])
            )
        errors = [
            f"{percent(row.error)} for {study.name(row.model)}"
            for row in self.rows
            if row.model in records and row.error is not None
        ]
        caption += f" The RMS error is {listed(errors)}." if errors else ""
        unit = study.shown_unit(self.quantity)[0] or "–"
        usual = 2 * median(band) / self.size if band else 0.0  # At an edge it may be far wider.
        y = Axis(f"difference [{unit}]", "linear", [-usual, usual])
        return Figure(caption, Chart(self.axis, y, series), "difference")

    def _series(self, model: str, record: CurveRecord, values: Any, band: Any) -> Series:
        """Readings are drawn as markers with bars, and anything else as a line with a ribbon."""
        bars = [bar / self.size for bar in band] if band else [None] * len(values)
        parts = zip(record["places"], values, bars, strict=True)
        points = [Point(x / self.step, y / self.size, bar) for x, y, bar in parts]
        readings = record["readings"]
        style = self.study.style(model)
        return Series(model, points, style, not readings, readings, bool(band) and not readings)


def shape_notes(study: Study) -> Iterator[str]:
    """Say where each wrong curve is furthest off, and how its peak compares."""
    study = study.with_checks
    for (model, quantity), rows in study.groups.items():
        wrong = [r for r in judged(rows) if r.verdict == "disagree" and r.worst_error is not None]
        coordinate = study.coordinate(quantity)
        if not (wrong and coordinate):
            continue
        row = worst([row for row in wrong if row.in_range] or wrong)
        place = format_value(row.worst_at or 0.0, coordinate["unit"], 3).replace("-", "−", 1)
        peaks = (study.amount(quantity, peak) for peak in (row.value, row.reference))
        yield sentence(
            f"{study.name(model)} misses {spoken(quantity)} by {percent(row.error or 0)} RMS"
            f"{study.at(row.parameters)}. There it is furthest off at {coordinate['name']} = "
            f"{place}, by {percent(row.worst_error or 0)} of the peak of "
            f"{study.name(study.reference)}. The two peaks are {listed(peaks)}"
        )


def unfitted(study: Study) -> list[str]:
    """Say why a fit that was asked for is missing."""
    wrong = {r.quantity for r in study.with_checks.results.rows if r.verdict == "disagree"}
    names = [spoken(q) for q in study.quantities if q in wrong and study.coordinate(q)]
    if not (names and study.campaign.get("fit")):
        return []
    return [f"No correction is fitted to {listed(names)}, as only single numbers get one."]


def singular_distances(study: Study, quantity: str) -> str:
    """Say how far the models are from a curve whose peak is infinite, but whose RMS is not."""
    rows = [row for row in study.rows(quantity) if row.reference_status == "singular"]
    known = by_model_and_quantity([row for row in rows if row.error is not None])
    if not known:
        return ""
    said = []
    for (model, _), own in known.items():
        total = sum(row.model == model for row in rows)
        part = f" at {len(own):,} of those {total:,} points" * (len(own) < total)
        size = error_range([row.error or 0 for row in own], curve=True)
        hidden = all((row.error or 0) <= (row.error_uncertainty or 0) for row in own)
        said.append(f"{study.name(model)} is {'within it' if hidden else size}{part}")
    bar = percent_bound(max(row.error_uncertainty or 0 for row in rows))
    return f" Its shape does converge, to a band of {bar} RMS: {listed(said)}."
