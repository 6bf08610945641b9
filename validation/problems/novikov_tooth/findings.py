"""What a campaign says about the algorithm's accuracy and its iteration."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence

from ...results.rows import is_measured
from ...results.schema import Row
from ...wording import counted, percent_bound
from ..shared.evidence import error_bound, families
from .formulas import is_arched, iteration_fails


def findings(rows: Sequence[Row]) -> list[str]:
    rows = [row for row in rows if row.reference_model == "geometry"]
    arches = [row for row in rows if is_arched(row.parameters)]
    rows = [row for row in rows if row.model == "matyushenko" and not is_arched(row.parameters)]
    found = _accuracy_finding(rows), _iteration_finding(rows), _thinning_finding(arches)
    return list(filter(None, (*found, _arch_finding(arches))))


def _thinning_finding(rows: Sequence[Row]) -> str:
    """Follow the head's thickness along the face, on the tooth where it changes the most."""
    teeth = [
        (min(tooth, key=lambda one: one.value), max(tooth, key=lambda one: one.value))
        for tooth in families(rows, "head_thickness", "section")
    ]
    changing = [(thin, thick) for thin, thick in teeth if thick.exceeds(thin)]
    if not changing:
        return ""
    thin, thick = min(changing, key=lambda ends: ends[0].value / ends[1].value)
    return (
        f"On our arched tooth with a radius of {thin.at['arch_radius']:g} mm, the head thins by "
        f"{100 * (1 - thin.value / thick.value):.3g} %: from {thick.value:.4g} mm at a section of "
        f"{thick.at['section']:g} mm to {thin.value:.4g} mm at one of {thin.at['section']:g} mm."
    )


def _arch_finding(rows: Sequence[Row]) -> str:
    rows = [
        row
        for row in filter(is_measured, rows)
        if row.model == "matyushenko" and row.quantity.endswith("thickness")
    ]
    middle = [row for row in rows if not row.parameters["section"]]
    away = [row for row in rows if row.parameters["section"]]
    wordings = (middle, "within {} at mid-face"), (away, "up to {} off elsewhere")
    parts = [words.format(percent_bound(error_bound(group))) for group, words in wordings if group]
    start = "The algorithm has one helix angle. On the arched teeth its thicknesses are"
    return f"{start} {', and '.join(parts)}." if parts else ""


def _accuracy_finding(rows: Sequence[Row]) -> str:
    sound = list(filter(is_measured, rows))
    if not sound:
        return ""
    apart = max(
        (abs(row["value"] - row["reference"]) + (row.reference_uncertainty or 0.0))
        / row.parameters["module"]
        for row in sound
    )
    where = "the helix angles solved" if len(sound) == len(rows) else "the resolved points"
    return (
        f"The algorithm is within {percent_bound(apart)} of the module of the brute-force "
        f"envelope, error bars included, at {where}, up to {_helix(max, sound)}."
    )


def _iteration_finding(rows: Sequence[Row]) -> str:
    """The angles are those that were solved. Where the iteration starts to fail lies between."""
    failing = [row for row in rows if iteration_fails(row.parameters)]
    if not failing:
        return ""
    working = [row for row in rows if not iteration_fails(row.parameters)]
    some, total = (len({repr(row.parameters) for row in group}) for group in (failing, rows))
    sentence = (
        f"The paper's fixed-point iteration diverges at {some} of {counted(total, 'point')}. The "
        f"least helix angle among them is {_helix(min, failing)}"
    )
    sentence += f", and the largest among the rest is {_helix(max, working)}." if working else "."
    if all(row.verdict == "agree" for row in failing):
        sentence += " Its equation still holds there, and is solved here by bracketing."
    return sentence


def _helix(extreme: Callable[[Iterable[float]], float], rows: Sequence[Row]) -> str:
    return f"{math.degrees(extreme(row.parameters['helix_angle'] for row in rows)):.4g}°"
