"""Nominal stresses and stiffness of spur and helical involute gears, after ISO 6336 parts 1 to 3.

No edition of the standard was consulted. Every factor is that of its forerunner DIN 3990, as the
open program GEARpie computes it (C. Fernandes, github.com/cfernandesFEUP/GEARpie, in
CLASSES/DIN3990.py). The tangential force acts on the reference circle, where GEARpie puts it on the
working one. Z_β and the stiffnesses are those of ISO/TR 6336-30:2017, example 1, as the open
program Drivetrain (G. Rebouças) transcribes it. Stresses are by method B, and face load factors by
method C. A nominal stress has no load factor. Units are mm, N, MPa and rad.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from .conjugate import involute


@dataclass(frozen=True)
class InvolutePair:
    """A spur or helical pair. Gear 1 is the pinion. The addenda and the shifts are in modules.

    The module and the pressure angle are normal ones, and rolls lie in the transverse section.
    An internal gear has a negative number of teeth, and the centre distance is then negative too.
    """

    module: float
    teeth: tuple[int, int]
    shifts: tuple[float, float]
    pressure_angle: float
    centre_distance: float
    face_width: float
    addenda: tuple[float, float] = (1.0, 1.0)
    helix_angle: float = 0.0

    @property
    def swapped(self) -> InvolutePair:
        """The same pair with the wheel as gear 1."""
        return replace(
            self, teeth=self.teeth[::-1], shifts=self.shifts[::-1], addenda=self.addenda[::-1]
        )

    @property
    def transverse_angle(self) -> float:
        return math.atan(math.tan(self.pressure_angle) / math.cos(self.helix_angle))

    @property
    def base_helix_angle(self) -> float:
        return math.asin(math.sin(self.helix_angle) * math.cos(self.pressure_angle))

    def reference_radius(self, gear: int) -> float:
        return self.module * self.teeth[gear - 1] / (2 * math.cos(self.helix_angle))

    def base_radius(self, gear: int) -> float:
        return self.reference_radius(gear) * math.cos(self.transverse_angle)

    def virtual_teeth(self, gear: int) -> float:
        """z_n, the teeth of the spur gear that stands for the normal section."""
        flattening = math.cos(self.base_helix_angle) ** 2 * math.cos(self.helix_angle)
        return self.teeth[gear - 1] / flattening

    def tip_roll(self, gear: int) -> float:
        """The length of the tangent from the tip circle to the base circle."""
        height = self.module * (self.addenda[gear - 1] + self.shifts[gear - 1])
        tip = self.reference_radius(gear) + height
        return math.copysign(math.sqrt(tip**2 - self.base_radius(gear) ** 2), tip)

    @property
    def landmarks(self) -> dict[str, float]:
        """The pinion's roll at the points A to E of the path of contact."""
        start, end, pitch = self.line_length - self.tip_roll(2), self.tip_roll(1), self.base_pitch
        centre = self.base_radius(1) * math.tan(self.working_angle)
        return {"A": start, "B": end - pitch, "C": centre, "D": start + pitch, "E": end}

    @property
    def outer_single_roll(self) -> float:
        """The virtual pinion's roll at its D. That of a spur pair is the pinion's own."""
        radius, angle = self.module * self.virtual_teeth(1) / 2, self.pressure_angle
        tip = radius + self.module * (self.addenda[0] + self.shifts[0])
        pitch = math.pi * self.module * math.cos(angle)
        tip_roll = math.sqrt(tip**2 - (radius * math.cos(angle)) ** 2)
        return tip_roll - pitch * (self.virtual_contact_ratio - 1)

    def load_line(self, roll: float) -> tuple[float, float]:
        """Return a load's angle to the tooth's chords, and the radius at which it meets the middle.

        The load acts on the virtual pinion's flank at this roll. The radius is in modules.
        """
        teeth, angle = self.virtual_teeth(1), self.pressure_angle
        base = teeth / 2 * math.cos(angle)
        profile_angle = math.atan(roll / (self.module * base))
        half_angle = (math.pi / 2 + 2 * self.shifts[0] * math.tan(angle)) / teeth
        half_angle += involute(angle) - involute(profile_angle)
        load_angle = profile_angle - half_angle
        return load_angle, base / math.cos(load_angle)

    @property
    def working_angle(self) -> float:
        return math.acos((self.base_radius(1) + self.base_radius(2)) / self.centre_distance)

    @property
    def base_pitch(self) -> float:
        return 2 * math.pi * self.base_radius(1) / self.teeth[0]

    @property
    def line_length(self) -> float:
        """The length of the line of action between the base circles: the sum of the two rolls."""
        return self.centre_distance * math.sin(self.working_angle)

    @property
    def contact_ratio(self) -> float:
        """ε_α, in the transverse section."""
        return (self.tip_roll(1) + self.tip_roll(2) - self.line_length) / self.base_pitch

    @property
    def virtual_contact_ratio(self) -> float:
        return self.contact_ratio / math.cos(self.base_helix_angle) ** 2

    @property
    def overlap_ratio(self) -> float:
        """ε_β, the face width in axial pitches."""
        return self.face_width * abs(math.sin(self.helix_angle)) / (math.pi * self.module)

    def tangential_force(self, torque: float) -> float:
        return torque / self.reference_radius(1)


def contact_factors(pair: InvolutePair, contact_modulus: float) -> tuple[float, float, float]:
    """Return the zone, elasticity and contact ratio factors Z_H, Z_E (in √MPa) and Z_ε."""
    zone = math.sqrt(2 * math.cos(pair.base_helix_angle) / math.tan(pair.working_angle))
    ratio, overlap = pair.contact_ratio, min(pair.overlap_ratio, 1)
    return (
        zone / math.cos(pair.transverse_angle),
        math.sqrt(contact_modulus / math.pi),
        math.sqrt((4 - ratio) * (1 - overlap) / 3 + overlap / ratio),
    )


def nominal_contact_stress(pair: InvolutePair, torque: float, contact_modulus: float) -> float:
    """Return σ_H0 = Z_H Z_E Z_ε Z_β √(F_t (u + 1) / (d_1 b u)), with u = z_2 / z_1.

    Z_β is 1/√cos β, where DIN 3990 has √cos β. Without Z_ε, the stress of spur gears is Hertz's
    pressure at the pitch point, with the whole load on one pair.
    """
    ratio = pair.teeth[1] / pair.teeth[0]
    load = pair.tangential_force(torque) / (2 * pair.reference_radius(1) * pair.face_width)
    factors = math.prod(contact_factors(pair, contact_modulus))
    return factors * math.sqrt(load * (ratio + 1) / ratio / math.cos(pair.helix_angle))


def root_factors(pair: InvolutePair, dedendum: float, tool_radius: float) -> tuple[float, float]:
    """Return the pinion's form and stress correction factors, Y_F and Y_S.

    The load acts at the outer point of single contact. The tool's sizes are in modules.
    """
    chord, chord_height, fillet_radius = critical_section(pair, dedendum, tool_radius)
    load_angle, load_height = pair.load_line(pair.outer_single_roll)
    arm = load_height - chord_height
    form = 6 * arm * math.cos(load_angle) / (chord**2 * math.cos(pair.pressure_angle))
    stubbiness, notch = chord / arm, chord / (2 * fillet_radius)
    return form, (1.2 + 0.13 * stubbiness) * notch ** (1 / (1.21 + 2.3 / stubbiness))


def critical_section(
    pair: InvolutePair, dedendum: float, tool_radius: float
) -> tuple[float, float, float]:
    """Find where 30° tangents touch the virtual pinion's fillets.

    Returns, in modules, the chord s_Fn, its distance from the axis, and the fillet's radius ρ_F.
    """
    teeth, angle = pair.virtual_teeth(1), pair.pressure_angle
    land = math.pi / 4 - dedendum * math.tan(angle)
    land -= (1 - math.sin(angle)) * tool_radius / math.cos(angle)
    g = tool_radius - dedendum + pair.shifts[0]
    h = 2 / teeth * (math.pi / 2 - land) - math.pi / 3
    theta = math.pi / 6
    for _ in range(20):  # Newton's method on θ = (2G/z) tan θ − H
        excess = theta - 2 * g / teeth * math.tan(theta) + h
        theta -= excess / (1 - 2 * g / teeth / math.cos(theta) ** 2)
    cosine = math.cos(theta)
    offset = g / cosine - tool_radius
    return (
        teeth * math.sin(math.pi / 3 - theta) + math.sqrt(3) * offset,
        (teeth * math.cos(math.pi / 3 - theta) + offset) / 2,
        tool_radius + 2 * g**2 / (cosine * (teeth * cosine**2 - 2 * g)),
    )


def nominal_root_stress(
    pair: InvolutePair, torque: float, dedendum: float, tool_radius: float
) -> float:
    """Return the pinion's σ_F0 = F_t Y_F Y_S Y_β / (b m), for a solid gear.

    Y_β = 1 − min(ε_β, 1) min(β, 30°)/120°, which is, as recalled, the form before 2019.
    """
    helix = 1 - min(pair.overlap_ratio, 1) * min(abs(math.degrees(pair.helix_angle)), 30) / 120
    factors = math.prod(root_factors(pair, dedendum, tool_radius)) * helix
    return pair.tangential_force(torque) / (pair.face_width * pair.module) * factors


def single_stiffness(pair: InvolutePair, torque: float, dedendum: float, modulus: float) -> float:
    """Return c′ of solid external gears, in MPa: 1 N/(mm·µm) is 1000.

    c′ = 0.8 C_B c′_th cos β, with GEARpie's factor for a load under 100 N/mm. That for a modulus
    other than 206 GPa is recalled. The standard's pinion is the smaller gear.
    """
    ordered = pair.swapped if pair.teeth[0] > pair.teeth[1] else pair
    (z1, z2), (x1, x2) = map(ordered.virtual_teeth, (1, 2)), ordered.shifts
    compliance = 0.04723 + 0.15551 / z1 + 0.25791 / z2 - 0.00635 * x1 - 0.11654 * x1 / z1
    compliance += -0.00193 * x2 - 0.24188 * x2 / z2 + 0.00529 * x1**2 + 0.00182 * x2**2
    rack = (1 + 0.5 * (1.2 - dedendum)) * (1 - 0.02 * (20 - math.degrees(pair.pressure_angle)))
    light = min(pair.tangential_force(torque) / pair.face_width / 100, 1) ** 0.25
    return 1000 * 0.8 * rack / compliance * math.cos(pair.helix_angle) * light * modulus / 206_000


def mesh_stiffness(pair: InvolutePair, torque: float, dedendum: float, modulus: float) -> float:
    """Return the mean over the cycle, c_γα = c′ (0.75 ε_α + 0.25), in MPa."""
    return single_stiffness(pair, torque, dedendum, modulus) * (0.75 * pair.contact_ratio + 0.25)


def face_load_factor(pair: InvolutePair, torque: float, tilt: float, stiffness: float) -> float:
    """Return K_Hβ for a misalignment F_βy = |tilt| b, from the mesh stiffness c_γα.

    With k = 0.85 c_γα F_βy/(2 F_t/b) it is 1 + k while the whole face is loaded, and then 2√k.
    """
    if not tilt:
        return 1.0
    line_load = pair.tangential_force(torque) / pair.face_width
    k = 0.85 * stiffness * abs(tilt) * pair.face_width / (2 * line_load) if torque else math.nan
    return 1 + k if k <= 1 else 2 * math.sqrt(k)


def root_load_exponent(pair: InvolutePair, dedendum: float) -> float:
    """Return N in K_Fβ = K_Hβ^N. It is 1/(1 + h/b + (h/b)²), with h/b at most a third."""
    height = min(pair.module * (max(pair.addenda) + dedendum) / pair.face_width, 1 / 3)
    return 1 / (1 + height + height**2)
