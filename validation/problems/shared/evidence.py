"""What a problem's findings may rest on: sound rows, each with its error bar."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ...problem import Inputs
from ...results.schema import Row


@dataclass(frozen=True)
class ReferenceValue:
    """The reference's value at a point, with its uncertainty."""

    at: Inputs
    value: float
    uncertainty: float

    def exceeds(self, other: ReferenceValue, times: float = 1.0) -> bool:
        """Whether it is over so many times the other, by more than both error bars."""
        return self.value - self.uncertainty > times * (other.value + other.uncertainty)


def reference_values(rows: Iterable[Row], quantity: str) -> list[ReferenceValue]:
    """Return the reference's value at each point where it is resolved and within its theory."""
    found = {
        tuple(row.parameters.items()): ReferenceValue(
            row.parameters, row.reference, row.reference_uncertainty or 0.0
        )
        for row in rows
        if row.quantity == quantity and row.reference is not None and _is_sound(row)
    }
    return list(found.values())


def error_bound(rows: Iterable[Row]) -> float:
    """Return the largest error plus its error bar, which a claim of "within" must cover."""
    return max(abs(row.error or 0.0) + (row.error_uncertainty or 0.0) for row in rows)


def _is_sound(row: Row) -> bool:
    """Whether the reference is resolved and within its theory, beyond which no error is given."""
    judged = row.error is not None or row.verdict in ("agree", "disagree")
    return row.reference_status == "ok" and (judged or row.model == row.reference_model)


def families(
    rows: Sequence[Row], quantity: str, *varied: str, zeros: bool = False
) -> list[list[ReferenceValue]]:
    """Group the sound reference values that differ only in `varied`, and sort them by those."""
    groups: dict[tuple[Any, ...], dict[tuple[Any, ...], ReferenceValue]] = defaultdict(dict)
    for pressure in reference_values(rows, quantity):
        if pressure.value or zeros:
            fixed = tuple(value for name, value in pressure.at.items() if name not in varied)
            groups[fixed][tuple(pressure.at[name] for name in varied)] = pressure
    return [[family[key] for key in sorted(family)] for family in groups.values()]


def mpa(pressure: ReferenceValue) -> str:
    bar = f" ± {_figure(pressure.uncertainty, 1)}" if pressure.uncertainty else ""
    return f"{_figure(pressure.value)}{bar} MPa"


def mrad(angle: float) -> str:
    return f"{angle * 1000:.4g} mrad"


def _figure(value: float, digits: int = 3) -> str:
    """Round to whole numbers, or to some significant digits where that is finer."""
    return f"{value:.0f}" if value >= 10 ** (digits - 1) else f"{value:.{digits}g}"
