"""Both lines of action of a Novikov pair whose axes are skew, to first order. All of it is ours.

Lengths are in mm and angles in rad.
"""

from __future__ import annotations

import math

from .novikov import Gear


def line_spacing(gear: Gear, angle: float, next_tooth: bool = False) -> float:
    """How far along the axis the patch on a gear's head lies ahead of the one on its foot, in mm.

    The distance is that between the places where the two contact normals cross the
    pitch line. The foot is that of the same tooth, or of the next, one axial pitch further on.
    """
    u, h, _ = gear.rack.arc("foot")
    across = u - h / math.tan(angle) + gear.rack.head_offset - math.pi * next_tooth
    return gear.module * across / math.sin(gear.helix_angle)


def end_gap(pinion: Gear, wheel: Gear, angle: float, end: float, skew: float) -> float:
    """An estimate of the least gap at the profile angle `end`, when the arcs touch at `angle`.

    With parallel axes it is the gap between the two circles. A skew γ closes it on one of the two
    lines, since the flanks are nearest at another place along the face for each profile angle.
    It also gains γ² / (2 k) by sliding along the teeth, whose curvature k is sin α sin² β / ρ.
    """
    rack, module, helix = pinion.rack, pinion.module, pinion.helix_angle
    circles = module * (rack.foot_radius - rack.head_radius) * (1 - math.cos(angle - end))
    away = abs(line_spacing(pinion, end) - line_spacing(pinion, angle)) * math.cos(helix)
    reduced = 1 / (1 / pinion.pitch_radius + 1 / wheel.pitch_radius)
    flatter = reduced * max(1 / math.sin(end) - 1 / math.sin(angle), 0) / math.sin(helix) ** 2
    return circles - abs(skew) * away - skew**2 * flatter / 2


def head_share(approaches: tuple[float, float], lead: float) -> float:
    """The share of the head's patch in the load on two Hertzian patches that close together.

    `approaches` are those of the head's patch and the foot's under half of the load
    each, and the head's touches sooner by `lead`, all in mm. An approach goes as force^(2/3).
    """
    from scipy.optimize import brentq

    def misfit(share: float) -> float:
        head, foot = approaches
        return head * (2 * share) ** (2 / 3) - foot * (2 - 2 * share) ** (2 / 3) - lead

    if misfit(0.0) >= 0 or misfit(1.0) <= 0:
        return float(lead > 0)
    return brentq(misfit, 0.0, 1.0, xtol=1e-14)
