"""Novikov (circular-arc) helical gears with two lines of action.

The thickness algorithm is that of N. V. Matyushenko, A. V. Fedchenko, V. A. Berezhnoy and
P. N. Kalinin, "Some geometric aspects of cylindrical Novikov gears with two lines of action" (in
Russian, 2014). The paper gives no rack, chordal height or contact: those are classical envelope
theory. Lengths are in mm and angles in rad, but for the rack, which is in modules.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

ToothPart = Literal["head", "foot"]


@dataclass(frozen=True)
class Rack:
    """A convex head arc and a concave foot arc, joined by their common tangent.

    u is the distance from the tooth's centre line and h the height above the pitch line. The head
    arc's centre is on the pitch line, `head_offset` beyond the centre line.
    """

    pressure_angle: float
    head_radius: float
    foot_radius: float
    head_offset: float
    backlash: float
    addendum: float
    dedendum: float

    def arc(self, part: ToothPart) -> tuple[float, float, float]:
        """Return the centre (u, h) and the radius, which is negative for the concave foot."""
        if part == "head":
            return -self.head_offset, 0.0, self.head_radius
        spare = self.foot_radius - self.head_radius
        offset = self.head_offset + spare * math.cos(self.pressure_angle) - self.backlash / 2
        return math.pi / 2 + offset, spare * math.sin(self.pressure_angle), -self.foot_radius

    def point(self, part: ToothPart, angle: float) -> tuple[float, float]:
        """Return (u, h) where the arc has this profile angle."""
        u, h, radius = self.arc(part)
        return u + radius * math.cos(angle), h + radius * math.sin(angle)

    @property
    def link_angle(self) -> float:
        """The profile angle of the common tangent. NaN if the arcs have none."""
        u, h, _ = self.arc("foot")
        span, reach = u + self.head_offset, self.head_radius + self.foot_radius
        apart = math.hypot(span, h)
        return math.atan2(h, span) + math.acos(reach / apart) if reach <= apart else math.nan

    @property
    def pitch_width(self) -> float:
        """The u at which the profile crosses the pitch line."""
        u, h = self.point("foot", self.link_angle)
        if h <= 0:  # The pitch line crosses the link, as is usual.
            return u + h * math.tan(self.link_angle)
        centre_u, centre_h, radius = self.arc("foot")
        return centre_u - math.sqrt(radius**2 - centre_h**2)

    @property
    def root_radius(self) -> float:
        """The radius of the root arc, which joins two foot arcs at the dedendum."""
        u, h, _ = self.arc("foot")
        depth, radius = h + self.dedendum, self.foot_radius
        return (radius**2 - (u - math.pi / 2) ** 2 - depth**2) / (2 * (radius - depth))

    @property
    def tip_angle(self) -> float:
        """The profile angle at which the head arc ends."""
        return math.asin(self.addendum / self.head_radius)

    @property
    def end_angle(self) -> float:
        """The profile angle at which the head arc or the foot arc ends, whichever is less."""
        u, h, _ = self.arc("foot")
        at_root = math.atan2(h + self.dedendum - self.root_radius, u - math.pi / 2)
        return min(self.tip_angle, at_root)

    def tip_hits_root(self, angle: float) -> bool:
        """Whether the mating rack's tip cuts into the root when the arcs touch at this angle."""
        u, h = self.point("foot", angle)
        u += self.head_radius * (math.cos(angle) - math.cos(self.tip_angle))
        h += self.head_radius * math.sin(angle) - self.addendum
        root = math.pi / 2, self.root_radius - self.dedendum
        return self.tip_angle > self.end_angle and math.dist((u, h), root) > self.root_radius


@dataclass(frozen=True)
class Gear:
    """A gear cut by a rack, which lies in the normal section."""

    rack: Rack
    module: float
    teeth: int
    helix_angle: float

    @property
    def pitch_radius(self) -> float:
        return self.module * self.teeth / (2 * math.cos(self.helix_angle))


class Chord(NamedTuple):
    """A tooth's thickness in the normal section, and that chord's depth below the tip circle."""

    thickness: float
    height: float


def flank_point(gear: Gear, part: ToothPart, angle: float) -> tuple[float, float]:
    """Return the radius and the tooth's half-angle at a point of the flank.

    It is the point that the rack's head or foot arc generates at this profile angle.
    """
    u, h = (gear.module * length for length in gear.rack.point(part, angle))
    r, cosine = gear.pitch_radius, math.cos(gear.helix_angle)
    x = h / math.tan(angle) * cosine
    return math.hypot(x, r + h), math.atan(x / (r + h)) - (x - u / cosine) / r


def chord(gear: Gear, part: ToothPart) -> Chord:
    """Matyushenko's thickness between the nominal contact points of a tooth's two flanks.

    Each point is screwed into the plane that is normal to the pitch helix of the working flank.
    The available text adds the screw angle outside the sine, and leaves out the axial term of the
    distance. Both are repaired here, as otherwise the points are not in that plane.
    """
    radius, half_angle = flank_point(gear, part, gear.rack.pressure_angle)
    first, second = (_screwed(gear, radius, side * half_angle) for side in (1, -1))
    middle = math.hypot(first[0] + second[0], first[1] + second[1]) / 2
    tip = gear.pitch_radius + gear.module * gear.rack.addendum
    return Chord(math.dist(first, second), tip - middle)


def contraction(gear: Gear, part: ToothPart) -> float:
    """Return the contraction factor of the paper's fixed-point iteration. It diverges from 1."""
    radius, _ = flank_point(gear, part, gear.rack.pressure_angle)
    return radius / gear.pitch_radius * math.tan(gear.helix_angle) ** 2


def undercut(gear: Gear, local_helix: float | None = None) -> bool:
    """Whether the lower end of the rack's straight link cuts away some of the flank.

    `local_helix` is the angle of an arched tooth at the section in question.
    """
    angle, helix = gear.rack.link_angle, gear.helix_angle if local_helix is None else local_helix
    along_normal = gear.module * gear.rack.point("foot", angle)[1] / math.sin(angle)
    obliquity = (math.sin(angle) * math.sin(helix)) ** 2 + math.cos(helix) ** 2
    return gear.pitch_radius * math.sin(angle) + along_normal * obliquity < 0


def contact_angle(rack: Rack, module: float, centre_distance_error: float) -> float:
    """The profile angle at the contact, with the gears moved apart. NaN if there is none.

    The contact normal passes through the centres of both arcs.
    """
    spare = module * (rack.foot_radius - rack.head_radius)
    sine = math.sin(rack.pressure_angle) - centre_distance_error / spare
    return math.asin(sine) if abs(sine) <= 1 else math.nan


def error_at_angle(rack: Rack, module: float, angle: float) -> float:
    """Return the centre-distance error that puts the contact at this profile angle."""
    spare = module * (rack.foot_radius - rack.head_radius)
    return spare * (math.sin(rack.pressure_angle) - math.sin(angle))


def relative_curvatures(head: Gear, foot: Gear, angle: float) -> tuple[float, float]:
    """The principal relative curvatures in 1/mm, least first, of a head on its mate's foot."""
    along, twist, across = map(
        sum, zip(_curvature(head, "head", angle), _curvature(foot, "foot", angle), strict=True)
    )
    mean, spread = (along + across) / 2, math.hypot((along - across) / 2, twist)
    return mean - spread, mean + spread


def _curvature(gear: Gear, part: ToothPart, angle: float) -> tuple[float, float, float]:
    """A flank's curvature along the rack's tooth, its twist, and its curvature in the profile."""
    sine, helix = math.sin(angle), gear.helix_angle
    radius = gear.module * gear.rack.arc(part)[2]
    along_normal = gear.module * gear.rack.point(part, angle)[1] / sine
    g = 1 - along_normal / radius
    along, across = -sine * math.sin(helix), g * math.cos(helix)
    lever = gear.pitch_radius * sine + along_normal * (along**2 + across * math.cos(helix))
    return along**2 / lever, along * across / lever, 1 / radius + across**2 / lever


def _screwed(gear: Gear, radius: float, polar: float) -> tuple[float, float, float]:
    """Move a point along its helix into the normal section, and return its x, y and z.

    The screw angle solves γ = (R r / P²) sin(φ0 − φ − γ), with P the screw parameter. The paper
    iterates on this equation, which diverges from a helix angle of about 44°. The same root is
    bracketed here.
    """
    from scipy.optimize import brentq

    slope, away = math.tan(gear.helix_angle), 2 * gear.rack.pitch_width / gear.teeth - polar
    factor = radius / gear.pitch_radius * slope**2
    reach = abs(away) + 1e-9
    screw = brentq(lambda g: g - factor * math.sin(away - g), -reach, reach, xtol=1e-16)
    axial = radius * slope * math.sin(away - screw)  # P γ, in a form that holds for spur teeth
    return radius * math.cos(polar + screw), radius * math.sin(polar + screw), axial
