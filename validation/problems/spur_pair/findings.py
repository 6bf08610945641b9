"""What a roll through the mesh says about Hertz, ISO 6336 and the tips."""

from __future__ import annotations

from collections.abc import Sequence

from ...results.rows import is_measured
from ...results.schema import Row
from ...wording import listed, percent, percent_bound
from ..shared.evidence import error_bound
from ..shared.spur_gears import gears_of


def findings(rows: Sequence[Row]) -> list[str]:
    """Sum up a roll through the mesh, where nothing but the position varies."""
    designs = {repr({**row.parameters, "position": None}) for row in rows}
    if len(designs) != 1 or len({row.parameters["position"] for row in rows}) < 5:
        return []
    sentences = " ".join(filter(None, (_pressure_finding(rows), _root_finding(rows))))
    return list(filter(None, (sentences, _tip_finding(rows))))


def _pressure_finding(rows: Sequence[Row]) -> str:
    alone = {
        row.parameters["position"]
        for row in rows
        if (row.model, row.quantity) == ("hertz", "load_share")
        and min(row.value or 0, row.reference or 0) > 0.999
    }
    pressures = [
        row
        for row in rows
        if (row.model, row.quantity) == ("hertz", "peak_pressure")
        and row.parameters["position"] in alone
    ]
    if not pressures or not all(map(is_measured, pressures)):
        return ""
    within = percent_bound(error_bound(pressures))
    return (
        f"At the positions where one pair has the whole load, Hertz's pressure is within {within}."
    )


def _root_finding(rows: Sequence[Row]) -> str:
    roots = [row for row in rows if (row.model, row.quantity) == ("iso-6336", "root_stress")]
    worst = max(roots, key=lambda row: row.reference or 0, default=None)
    if worst is None or worst.error is None or not is_measured(worst):
        return ""
    gap = f"{percent(abs(worst.error))} {'above' if worst.error > 0 else 'below'}"
    if abs(worst.error) <= (worst.error_uncertainty or 0.0):
        gap = "within the error bar of"
    return (
        f"ISO 6336's root stress is {gap} the largest found, {worst.reference:.0f} MPa at position "
        f"{_position(worst)}."
    )


def _tip_finding(rows: Sequence[Row]) -> str:
    pressures = (row for row in rows if row.quantity == "peak_pressure")
    tips = dict.fromkeys(_position(row) for row in pressures if row.reference_status == "singular")
    if not tips:
        return ""
    if gears_of(rows[0].parameters).drawing.undercut_rolls:
        return (
            f"At position {listed(tips)} the contact runs over a sharp tip or the edge of an "
            "undercut, which is why the pressure has no limit there."
        )
    return (
        f"At position {listed(tips)} the contact runs over a sharp tip, which is why the "
        "pressure has no limit there. Enough tip_relief keeps it off."
    )


def _position(row: Row) -> str:
    position = row.parameters["position"]
    return position if isinstance(position, str) else f"{position:.3g}"
