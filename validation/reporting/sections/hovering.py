"""What a point of a plot says of its row when the pointer rests on it."""

from __future__ import annotations

from collections.abc import Sequence

from ...results.schema import Row
from ...wording import measured
from ..study import Study


def row_note(study: Study, row: Row, names: Sequence[str], values: bool) -> str:
    """Give these parameters and the verdict, and with `values` both sides' values too."""
    lines = [study.place(row.parameters, names[:4])]
    if values:
        for model, value, bar in (
            (row.model, row.value, row.uncertainty),
            (row.reference_model, row.reference, row.reference_uncertainty),
        ):
            if value is not None:
                lines.append(f"{model}: {study.estimate(row.quantity, value, bar)}")
    verdict = row.verdict + ", out of range" * (not row.in_range)
    return "\n".join(filter(None, [*lines, verdict]))


def error_line(row: Row) -> str:
    if row.error is None:
        return ""
    return f"error: {measured(row.error, row.error_uncertainty, 0.01)} %\n"
