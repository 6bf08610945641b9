"""Hertz's formula on Novikov flanks, and its range."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ...problem import Inputs
from ..shared import hertzian, novikov

if TYPE_CHECKING:
    from ....analytic.hertz import PointContact


def angle_of(inputs: Inputs) -> float:
    from ....analytic.novikov import contact_angle

    return contact_angle(novikov.rack_of(inputs), inputs["module"], inputs["centre_distance_error"])


def curvatures_of(inputs: Inputs, line: str = "head") -> tuple[float, float]:
    """Return those of the patch on the pinion's head, or on its foot."""
    from ....analytic.novikov import relative_curvatures

    pinion, wheel = (novikov.gear_of(inputs, name) for name in ("teeth1", "teeth2"))
    head, foot = (pinion, wheel) if line == "head" else (wheel, pinion)
    return relative_curvatures(head, foot, angle_of(inputs))


def share_of(inputs: Inputs) -> float:
    from ....analytic.novikov_lines import head_share, line_spacing

    if not inputs["load"] or curvatures_of(inputs, "foot")[0] <= 0:
        return math.nan
    gear, angle = novikov.gear_of(inputs, "teeth1"), angle_of(inputs)
    spacing = line_spacing(gear, angle, inputs["second_patch"] == "next-tooth")
    lead = inputs["skew"] * spacing * math.cos(angle) * math.cos(gear.helix_angle)
    head, foot = (_pressed(inputs, line, inputs["load"]).approach for line in ("head", "foot"))
    return head_share((head, foot), lead)


def ellipse_of(inputs: Inputs, line: str = "head") -> PointContact:
    share = share_of(inputs) if inputs["skew"] and inputs["load"] else 0.5
    return _pressed(inputs, line, 2 * inputs["load"] * (share if line == "head" else 1 - share))


def heavier_ellipse(inputs: Inputs) -> PointContact:
    """Return the ellipse that carries more. With no skew, only the head's is modelled."""
    return ellipse_of(inputs, "foot" if inputs["skew"] and share_of(inputs) < 0.5 else "head")


def _pressed(inputs: Inputs, line: str, load: float) -> PointContact:
    from ....analytic.hertz import point_contact

    return point_contact(load, curvatures_of(inputs, line), hertzian.modulus(inputs))


def hertz(inputs: Inputs) -> dict[str, float]:
    patch = vars(ellipse_of(inputs))
    return {"contact_angle": angle_of(inputs), **patch, "line_share": share_of(inputs)}


def leaves_arcs(inputs: Inputs) -> str:
    rack, angle = novikov.rack_of(inputs), angle_of(inputs)
    spread = heavier_ellipse(inputs).semi_minor / (inputs["module"] * rack.head_radius)
    if rack.link_angle <= angle - spread and angle + spread <= rack.end_angle:
        return ""
    low, high, start, end = map(
        math.degrees, (angle - spread, angle + spread, rack.link_angle, rack.end_angle)
    )
    return (
        f"the patch spans {low:.1f}° to {high:.1f}° of the profile, and leaves the arcs, which "
        f"span {start:.1f}° to {end:.1f}°"
    )
