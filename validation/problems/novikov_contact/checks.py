"""Which points of novikov-contact are refused, and which bring a warning."""

from __future__ import annotations

import math

from ...problem import Inputs
from ..shared import hertzian, novikov
from .formulas import angle_of, curvatures_of, ellipse_of, heavier_ellipse

_MARGIN = 0.3  # of the gap at an arc's end, which must be left, as it is only an estimate


def check(inputs: Inputs) -> None:
    from ....analytic.novikov import error_at_angle

    hertzian.check_materials(inputs)
    novikov.check_rack(inputs)
    if inputs["helix_angle"] < math.radians(1):
        raise ValueError(
            "straight Novikov teeth touch only for an instant, and not on an ellipse. Give "
            "helix_angle at least 1°."
        )
    rack = novikov.rack_of(inputs)
    if not rack.link_angle < angle_of(inputs) < rack.end_angle:
        low, high = (
            error_at_angle(rack, inputs["module"], angle)
            for angle in (rack.end_angle, rack.link_angle)
        )
        raise ValueError(
            f"the contact runs off the arcs. Keep centre_distance_error between "
            f"{low:.3g} and {high:.3g} mm."
        )
    if rack.tip_hits_root(angle_of(inputs)):
        raise ValueError(
            "the pinion's tip runs into the wheel's root before the arcs touch. Make addendum "
            "smaller, or centre_distance_error larger."
        )
    _check_line(inputs, "head", "teeth1")
    if inputs["skew"]:
        _check_line(inputs, "foot", "teeth2")
        _check_skew(inputs)


def _check_skew(inputs: Inputs) -> None:
    rack = novikov.rack_of(inputs)

    def is_clear(skew: float) -> bool:
        ends = rack.link_angle, rack.end_angle
        return all(_gap(inputs, end, skew) > _MARGIN * _gap(inputs, end, 0.0) for end in ends)

    skew = most = abs(inputs["skew"])
    while most > 1e-12 and not is_clear(most):
        most *= 0.98
    if most < skew:
        raise ValueError(
            "under this skew the flanks touch at an end of their arcs, or nearly so. Keep skew "
            f"within ±{990 * most:.3g} mrad."
        )


def _gap(inputs: Inputs, end: float, skew: float) -> float:
    from ....analytic.novikov_lines import end_gap

    pinion, wheel = (novikov.gear_of(inputs, name) for name in ("teeth1", "teeth2"))
    return end_gap(pinion, wheel, angle_of(inputs), end, skew)


def _check_line(inputs: Inputs, line: str, gear_with_head: str) -> None:
    novikov.check_head(novikov.gear_of(inputs, gear_with_head), angle_of(inputs))
    if curvatures_of(inputs, line)[0] <= 0:
        raise ValueError(
            "the flanks cut into each other at the contact. Use more teeth, or a smaller "
            "centre_distance_error."
        )


def warnings(inputs: Inputs) -> list[str]:
    gap = _gap(inputs, novikov.rack_of(inputs).link_angle, inputs["skew"])
    links = (
        "the straight links near the pitch line are close enough to touch as well. They would take "
        "part of a tooth's load; here all of it is on the arcs."
    )
    found = [links] if heavier_ellipse(inputs).approach > gap else []
    if heavier_ellipse(inputs) != ellipse_of(inputs):
        found.append(
            "the patch on the pinion's foot carries more than the one on its head, which is the "
            "one reported. To read the other, swap teeth1 with teeth2 and reverse the skew."
        )
    return found


def unread(inputs: Inputs) -> dict[str, str]:
    parallel = "With no skew, the feet of all teeth touch alike."
    return {
        **hertzian.unread_ratios(inputs),
        **({} if inputs["skew"] else {"second_patch": parallel}),
    }
