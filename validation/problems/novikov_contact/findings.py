"""What a campaign says about where a centre-distance error moves the contact."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...results.schema import Row
from ..shared.evidence import ReferenceValue, families, mrad, reference_values


def findings(rows: Sequence[Row]) -> list[str]:
    sweeps = families(rows, "line_share", "skew", zeros=True)[:2]
    skewed = [text for sweep in sweeps if (text := _unloading(rows, sweep))]
    ours = "This skewed pair is our own geometry. No hypoid pair is solved."
    return [*_movement(rows), *skewed, *([ours] if skewed else [])]


def _unloading(rows: Sequence[Row], sweep: Sequence[ReferenceValue]) -> str:
    """Follow the share from the least skew to the first that lifts a patch, or to the largest."""
    start, *rest = sorted(sweep, key=lambda share: abs(share.at["skew"]))
    if not rest:
        return ""
    end = next(filter(_is_lifted, rest), rest[-1])
    tooth = start.at["second_patch"].replace("-", " ")
    opening = f"With the second patch on the {tooth}, a skew of {mrad(end.at['skew'])}"
    if not (end.exceeds(start) or start.exceeds(end)):
        return f"{opening} changes the share by no more than the error bars."
    whole = " wholly" if _is_lifted(end) else ""
    sentence = (
        f"{opening}{whole} unloads the pinion's {'foot' if end.exceeds(start) else 'head'}: the "
        f"head's share goes from {start.value:.3f} at {mrad(start.at['skew'])} to {end.value:.3f}."
    )
    angles = [
        one for one in reference_values(rows, "contact_angle") if one.at in (start.at, end.at)
    ]
    if len(angles) < 2:
        return sentence
    moved = math.degrees(abs(angles[0].value - angles[1].value))
    return f"{sentence} The contact angle on the head moves by {moved:.2f}°."


def _is_lifted(share: ReferenceValue) -> bool:
    return min(share.value, 1 - share.value) + share.uncertainty < 1e-9


def _movement(rows: Sequence[Row]) -> list[str]:
    """Follow the contact over the centre distances of the first design."""
    first = rows[0].parameters if rows else {}
    angles = {
        angle.at["centre_distance_error"]: angle
        for angle in reference_values(rows, "contact_angle")
        if {**angle.at, "centre_distance_error": 0} == first | {"centre_distance_error": 0}
    }
    if len(angles) < 2:
        return []
    near, far = min(angles), max(angles)
    before, after = angles[near], angles[far]
    start = f"From a centre-distance error of {near:g} mm to one of {far:g} mm, the contact moves"
    if not (before.exceeds(after) or after.exceeds(before)):
        return [f"{start} by no more than the error bars."]
    shift = first["module"] * first["head_radius"] * abs(before.value - after.value)
    return [
        f"{start} from {math.degrees(before.value):.2f}° to {math.degrees(after.value):.2f}° of "
        f"the profile. That is {shift:.3g} mm along the head "
        f"{'towards' if before.exceeds(after) else 'away from'} the pitch zone, or "
        f"{shift / (far - near):.2g} times the change of centre distance."
    ]
