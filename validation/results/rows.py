"""Choosing and grouping rows."""

from __future__ import annotations

import math
from collections.abc import Sequence

from .schema import LARGEST_ERROR, Row


def is_measured(row: Row) -> bool:
    """Whether the row's error can be relied on, to within its uncertainty."""
    return row.error is not None and row.status == row.reference_status == "ok"


def by_model_and_quantity(rows: Sequence[Row]) -> dict[tuple[str, str], list[Row]]:
    groups: dict[tuple[str, str], list[Row]] = {}
    for row in rows:
        groups.setdefault((row.model, row.quantity), []).append(row)
    return groups


def declared_scales(rows: Sequence[Row]) -> list[float]:
    """Return the sizes, rising, of which these errors are shares, unless each is its reference.

    A row does not store its scale, but its error is its difference over that scale.
    """
    pairs = [
        ((row.value - row.reference) / row.error, row.reference)
        for row in rows
        if row.value is not None and row.reference is not None
        if row.error and 1e-9 < abs(row.error) < LARGEST_ERROR
    ]
    if all(math.isclose(scale, reference, rel_tol=1e-4) for scale, reference in pairs):
        return []
    return sorted(abs(scale) for scale, _ in pairs if math.isfinite(scale))
