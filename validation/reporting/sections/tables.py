"""The tables of verdicts and values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ...results.rows import is_measured
from ...results.schema import Row
from ...wording import (
    NO_VALUE,
    SIGNS,
    capital,
    digits_for,
    measured,
    number,
    percent,
    signed,
    spoken,
    thinned,
)
from ..document import Block, Cell, Paragraph, Table
from ..study import Key, Study, judged, worst

MOST_COLUMNS = 4  # of models, in the table of verdicts


def verdict_table(study: Study) -> Table:
    study = study.with_checks
    rows = [
        [
            Cell(
                spoken(quantity),
                f"within {percent(study.rows(quantity)[0].tolerance, 3)}",
                aside=study.scale(quantity) and f"of {study.scale(quantity)}",
            ),
            *(
                verdict_cell(study.rows(quantity, model), bool(study.coordinate(quantity)))
                for model in study.models
            ),
        ]
        for quantity in study.quantities
    ]
    if len(study.models) > max(MOST_COLUMNS, len(rows)):  # So many would not fit side by side.
        heads, *columns = zip(*rows, strict=True)
        turned: list[list[Cell | str]] = [
            [model, *cells] for model, cells in zip(study.models, columns, strict=True)
        ]
        return Table(["Model", *map(str, heads)], "l" + "p" * len(heads), turned)
    return Table(["Quantity", *study.models], "l" + "p" * len(study.models), rows)


def verdict_cell(rows: Sequence[Row], curve: bool = False) -> Cell:
    """The verdicts where the model's assumptions hold, and below them those elsewhere."""
    if not rows:
        return Cell(NO_VALUE)
    inside = [row for row in rows if row.in_range]
    outside = [row for row in rows if not row.in_range]
    main = inside or outside
    aside = f"out of range: {_tally(outside, signs=False)}" if inside else "all out of range"
    return Cell(_tally(main), _errors(main, curve), _tone(main), aside if outside else "")


def _tone(rows: Sequence[Row]) -> str:
    counts: Counter[str] = Counter(row.verdict for row in rows)
    if 0 < counts["disagree"] <= counts["agree"] and not counts["failed"]:
        return "mixed"
    return next((v for v in ("failed", "disagree") if counts[v]), counts.most_common(1)[0][0])


def _tally(rows: Sequence[Row], signs: bool = True) -> str:
    counts = Counter(row.verdict for row in rows).most_common()
    return ", ".join(f"{SIGNS[v]} " * signs + f"{count:,} {v}" for v, count in counts)


def _errors(rows: Sequence[Row], curve: bool) -> str:
    errors = [row.error for row in rows if row.error is not None and is_measured(row)]
    if not errors:
        return ""
    if curve:
        ends = (number(100 * end, 2) for end in (min(errors), max(errors)))
        return f"RMS error {' to '.join(dict.fromkeys(ends))} %"
    slight = max(map(abs, errors)) / 1000
    ends = (signed(end if abs(end) > slight else 0) for end in (min(errors), max(errors)))
    return f"error {' to '.join(dict.fromkeys(ends))} %"


def value_tables(study: Study, most: int) -> list[Block]:
    """A table for each quantity, with at most `most` points, and then the notes that they cite."""
    notes: dict[str, int] = {}
    blocks: list[Block] = []
    own, checks, study = len(study.numbers), study.check_points, study.with_checks
    if len(study.numbers) > most:
        text = (
            f"Each table shows {most} of the {len(study.numbers):,} points, the worst among them. "
            f"results.{'json' if checks else 'csv'} has every row."
        )
        blocks.append(Paragraph(text))
    if checks:
        text = f"Points after number {own:,} are check points, solved for a range or a fit."
        blocks.append(Paragraph(text, "note"))
    if study.baseline:
        start = study.place(study.baseline, study.baseline)
        blocks.append(Paragraph(f"× gives the ratio to the same model's value at {start}.", "note"))
    for quantity in study.quantities:
        blocks.append(Paragraph(capital(study.number_heading(quantity)), "heading"))
        if note := study.scale_note(quantity):
            blocks.append(Paragraph(note.strip(), "note"))
        blocks.append(_value_table(study, quantity, most, notes))
    if notes:
        blocks.append(Paragraph("Notes", "heading"))
        blocks.append(Table(["Note", "Text"], "lp", [[f"[{n}]", t] for t, n in notes.items()]))
    return blocks


def _value_table(study: Study, quantity: str, most: int, notes: dict[str, int]) -> Table:
    models = study.models_of(quantity)
    points: dict[Key, dict[str, Row]] = {}
    for row in study.rows(quantity):
        points.setdefault(study.key(row.parameters), {})[row.model] = row
    size = study.shown_unit(quantity)[1]
    curve = bool(study.coordinate(quantity))
    body: list[list[Cell | str]] = []
    for key in _shortlist(study, quantity, list(points), most):
        rows = points[key]
        inputs = [study.scaled(name, value) for name, value in zip(study.swept, key, strict=True)]
        body.append(
            [
                str(study.numbers[key]),
                *(value if isinstance(value, str) else number(value, 5) for value in inputs),
                _reference_cell(next(iter(rows.values())), size),
                *(
                    _model_cell(rows[m], size, notes, curve) if m in rows else NO_VALUE
                    for m in models
                ),
            ]
        )
    reference = f"{study.reference} ({study.given(study.reference) or 'reference'})"
    header = ["Point", *map(study.heading, study.swept), reference, *models]
    return Table(header, "r" * len(header), body)


def _shortlist(study: Study, quantity: str, keys: Sequence[Key], most: int) -> list[Key]:
    if len(keys) > most:
        groups = (judged(study.rows(quantity, model)) for model in study.models)
        notable = [worst(rows) for rows in groups if rows]
        notable += [row for row in study.rows(quantity) if row.verdict == "failed"][:3]
        needed = [study.key(row.parameters) for row in notable]
        keys = list(dict.fromkeys([*needed, *thinned(keys, max(most - len(needed), 2)), *keys]))
    return sorted(keys[:most], key=study.numbers.__getitem__)


def _reference_cell(row: Row, size: float) -> Cell:
    if row.reference_status == "singular":
        return Cell("singular")
    unresolved = row.reference_status == "unresolved" and row.verdict != "failed"
    details = ["unresolved" * unresolved, _ratio(row.reference_ratio)]
    value = measured(row.reference, row.reference_uncertainty, size)
    return Cell(value, ", ".join(filter(None, details)))


def _model_cell(row: Row, size: float, notes: dict[str, int], curve: bool) -> Cell:
    value = "singular" if row.status == "singular" else measured(row.value, row.uncertainty, size)
    if row.value is not None and not row.uncertainty:
        digits = digits_for(row.value / size, (row.reference_uncertainty or 0.0) / size)
        value = number(row.value / size, max(digits, 4), zeros=True)
    details = [
        f"{SIGNS[row.verdict]} {row.verdict}",
        _error(row.error, curve),
        _ratio(row.ratio),
    ]
    note = f" [{notes.setdefault(row.note, len(notes) + 1)}]" if row.note else ""
    if row.in_range:
        return Cell(value, ", ".join(filter(None, details)) + note, row.verdict)
    return Cell(value, ", ".join(filter(None, details)), row.verdict, f"out of range{note}")


def _error(error: float | None, curve: bool) -> str:
    if error is None:
        return ""
    return f"{percent(error)} RMS" if curve else f"{signed(error)} %"


def _ratio(ratio: float | None) -> str:
    return "" if ratio is None else f"×{number(ratio, 3, zeros=True)}"
