"""The root stress of a spur tooth by Lewis's parabola, and with Dolan and Broghamer's notch.

W. Lewis (1892) inscribes a beam of uniform strength in the tooth. T. J. Dolan and E. L. Broghamer
(1942, Univ. Illinois Eng. Exp. Station Bulletin 335) measured the notch factor in photoelastic
teeth. Neither paper was read. The second formula is the form of AGMA 908-B89, equations 5.68 and
5.72 to 5.78, checked against open programs that transcribe it. Units are mm, N, MPa and rad, and
the tool's sizes are in modules.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from .iso6336 import InvolutePair


def tooth_side(
    pair: InvolutePair, dedendum: float, tool_radius: float
) -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
    """Return a spur pinion's fillet and involute, each from its foot upward.

    A point is its half-thickness plus i times its distance from the axis, in modules.
    """
    radius, angle, shift = pair.teeth[0] / 2, pair.pressure_angle, pair.shifts[0]
    depth = dedendum - tool_radius - shift  # of the centre of the tool's rounding
    centre = (
        math.pi / 4 + (dedendum - tool_radius) * math.tan(angle) + tool_radius / math.cos(angle)
    )
    normal = np.linspace(math.pi / 2, angle, 4001)
    offset = depth / np.tan(normal)
    fillet = 1j * (radius - depth) - offset - tool_radius * np.exp(1j * normal)
    fillet *= np.exp(-1j * (centre + offset) / radius)
    base = radius * math.cos(angle)
    form = radius * math.sin(angle) - depth / math.sin(angle) - tool_radius
    rolls = np.linspace(max(form, 0), pair.tip_roll(1) / pair.module, 4001)
    start = (math.pi / 4 + shift * math.tan(angle)) / radius + math.tan(angle) - angle
    return fillet, (1j * base + rolls) * np.exp(-1j * (start - rolls / base))


def parabola_section(
    pair: InvolutePair, load_height: float, dedendum: float, tool_radius: float
) -> tuple[float, float]:
    """Return the chord s and the arm h, in modules, at which the parabola touches the tooth.

    Its vertex lies on the pinion's centre line at the radius `load_height`. There h/s² is largest.
    """
    # In a slender tooth the parabola may touch the involute, and not the fillet.
    side = np.concatenate(tooth_side(pair, dedendum, tool_radius))
    weakest = side[((load_height - side.imag) / side.real**2).argmax()]
    return 2 * float(weakest.real), load_height - float(weakest.imag)


def form_factor(pair: InvolutePair, dedendum: float, tool_radius: float) -> float:
    """Return Lewis's Y = s²/(6 h m), for the load at the pinion's tip."""
    load_height = pair.load_line(pair.tip_roll(1))[1]
    chord, arm = parabola_section(pair, load_height, dedendum, tool_radius)
    return chord**2 / (6 * arm)


def lewis_stress(pair: InvolutePair, torque: float, dedendum: float, tool_radius: float) -> float:
    """Return σ = F_t/(b m Y): one tooth has the whole load on its tip, and no notch."""
    nominal = pair.tangential_force(torque) / (pair.face_width * pair.module)
    return nominal / form_factor(pair, dedendum, tool_radius)


def notch_factor(chord: float, arm: float, fillet_radius: float, pressure_angle: float) -> float:
    """Return K_f = H + (s/ρ)^L (s/h)^M. At 20°, H, L and M are the paper's 0.18, 0.15 and 0.45.

    >>> round(notch_factor(2.0, 1.0, 0.4, math.radians(20)), 2)
    1.93
    """
    constant = 0.331 - 0.436 * pressure_angle
    by_radius = (chord / fillet_radius) ** (0.324 - 0.492 * pressure_angle)
    return constant + by_radius * (chord / arm) ** (0.261 + 0.545 * pressure_angle)


def notched_stress(pair: InvolutePair, torque: float, dedendum: float, tool_radius: float) -> float:
    """Return σ = K_f F_n (6 h cos φ/s² − sin φ/s)/b, for the whole load at D.

    φ is the load's angle to the chord, and K_f takes the fillet's least radius.
    """
    load_angle, load_height = pair.load_line(pair.outer_single_roll)
    chord, arm = parabola_section(pair, load_height, dedendum, tool_radius)
    depth = dedendum - tool_radius - pair.shifts[0]
    least_radius = tool_radius + depth**2 / (pair.teeth[0] / 2 + depth)
    beam = 6 * arm * math.cos(load_angle) / chord**2 - math.sin(load_angle) / chord
    nominal = torque / (pair.base_radius(1) * pair.face_width * pair.module)
    return nominal * beam * notch_factor(chord, arm, least_radius, pair.pressure_angle)
