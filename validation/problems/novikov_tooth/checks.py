"""Which points of novikov-tooth are refused, and what is not read."""

from __future__ import annotations

import math

from ...problem import Inputs
from ..shared.novikov import HELIX_ANGLE, check_head, check_rack, gear_of
from .formulas import arch_of, is_arched

_LEAST_RADIUS = 4  # modules: a little over a pitch, which is the width of the cutter's ring


def check(inputs: Inputs) -> None:
    check_rack(inputs)
    check_head(gear_of(inputs, "teeth"), inputs["pressure_angle"])
    if is_arched(inputs):
        _check_arch(inputs)


def _check_arch(inputs: Inputs) -> None:
    arch, section, module = arch_of(inputs), inputs["section"], inputs["module"]
    steepest = math.sin(HELIX_ANGLE.maximum)
    if abs(arch.radius) < _LEAST_RADIUS * module:
        raise ValueError(
            f"the cutter's arc is too tight for its blades. Give arch_radius at least "
            f"{_LEAST_RADIUS} modules, which is {_LEAST_RADIUS * module:.4g} mm, either way."
        )
    if abs(arch.sine(1, math.pi / 2, section)) > steepest + 1e-12:
        middle = math.sin(inputs["helix_angle"])
        low, high = sorted(arch.radius * (sine - middle) for sine in (-steepest, steepest))
        raise ValueError(
            f"the arc ends, or is steeper than 60°, at this section. Keep section between "
            f"{low:.4g} and {high:.4g} mm, or make arch_radius larger."
        )
    beside = section - arch.reach, section + arch.reach
    if max(abs(arch.sine(side, 0.0, z)) for z in beside for side in (1, -1)) >= 1:
        raise ValueError(
            "the cutter's inner blade turns back beside this section. Move section towards the "
            "crest of the arch, or make arch_radius larger."
        )
    tip, _ = arch.gear.rack.point("head", arch.gear.rack.tip_angle)
    if arch.across(1, tip, section) <= arch.across(-1, tip, section):
        raise ValueError(
            "two passes of the cutter overlap at this section, so the tooth ends in a point below "
            "its addendum. Move section towards mid-face, or make arch_radius larger."
        )
    ends = (arch.nominal_point("head", side, section) for side in (1, -1))
    working, other = (complex(x, y) for x, y, _ in ends)
    tip_radius = arch.gear.pitch_radius + module * inputs["addendum"]
    if (working / other).imag <= 0 or max(abs(working), abs(other)) >= tip_radius:
        raise ValueError(
            "the tooth ends below its point of contact at this section. Move section towards "
            "mid-face, or use more teeth."
        )


def unread(inputs: Inputs) -> dict[str, str]:
    same = "A helical tooth is the same in every section: give arch_radius too."
    return {} if is_arched(inputs) else {"section": same}
