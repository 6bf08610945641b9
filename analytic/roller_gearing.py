"""Interference and speed ratio of an eccentric gear with intermediate rollers.

Source: V. N. Strelnikov and G. S. Sukov, "A study of interference in gearing with intermediate
rolling bodies" (in Russian, 2007). Equation numbers are theirs. The available copy has (8) to (10),
(14), (16) and (19) to (22) damaged; the forms here are those that give its printed tables.

Points are complex numbers, in a frame that turns with the eccentric and has its origin on the
satellite's axis. Lengths are in mm and angles in rad. Only the pockets' corners are tested.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass


@dataclass(frozen=True)
class RollerGear:
    """A satellite with `pockets` scallops, in a ring with one more seat and a roller in each."""

    rim_radius: float
    seat_circle_radius: float
    eccentricity: float
    seat_radius: float
    pocket_radius: float
    roller_radius: float
    pockets: int

    @property
    def pocket_circle_radius(self) -> float:
        """The radius of the pockets' centres, (8)."""
        return self.seat_circle_radius - self.eccentricity + self.pocket_radius - self.seat_radius

    @property
    def pocket_half_angle(self) -> float:
        """Half the angle between a pocket's corners, (3) and (6)."""
        rim, centres = self.rim_radius, self.pocket_circle_radius
        return math.acos((rim**2 + centres**2 - self.pocket_radius**2) / (2 * rim * centres))

    @property
    def rollers(self) -> range:
        """The rollers' numbers. Roller 0 is deepest in its pocket at an input angle of zero."""
        return range(-(self.pockets // 2), (self.pockets + 1) // 2 + 1)


@dataclass(frozen=True)
class Pose:
    """The gear at an input `angle`, with one roller pressed into its seat by a corner.

    Attributes:
        corner_angle: The polar angle of that corner, η of (11).
        pressure_angle: Between the line of contact and the ring's radius, θ of (11).
        lever: How far the corner closes on the roller for each radian of the satellite, (16).
        ratio: Input speed over output speed, (23). Negative, as the output turns backwards.
    """

    angle: float
    roller: int
    corner_angle: float
    pressure_angle: float
    lever: float
    ratio: float


def seat_centre(gear: RollerGear, roller: int, angle: float = 0.0) -> complex:
    """Return the centre of a roller's seat in the ring at an input angle, by (1) and (12)."""
    return cmath.rect(gear.seat_circle_radius, _seat_angle(gear, roller, angle)) - gear.eccentricity


def corner(gear: RollerGear, pocket: int) -> complex:
    """A pocket's driving corner at an input angle of zero, (2) and (5)."""
    return cmath.rect(gear.rim_radius, math.tau * pocket / gear.pockets - gear.pocket_half_angle)


def room(gear: RollerGear, roller: int) -> float:
    """Return the largest roller diameter that fits between a seat and its pocket's corner, (7).

    The input angle is zero.
    """
    return 2 * gear.seat_radius - overlap(gear, roller)


def overlap(gear: RollerGear, roller: int, angle: float = 0.0) -> float:
    """Return how far a pocket's driving corner reaches into its seat, (4).

    The paper takes an input angle of zero. At any other, the satellite has turned uniformly.
    """
    turned = corner(gear, roller) * cmath.rect(1, -angle * (gear.pockets + 1) / gear.pockets)
    return gear.seat_radius - abs(seat_centre(gear, roller, angle) - turned)


def largest_roller(gear: RollerGear) -> float:
    """Return the paper's roller radius: the largest that fits every seat at zero input angle."""
    return min(room(gear, roller) for roller in gear.rollers) / 2


def pose(gear: RollerGear, roller: int, angle: float) -> Pose | None:
    """Return the gear's pose when a pocket's corner presses this roller into its seat.

    It follows (9) to (11) and (17) to (23), and is None where the corner cannot reach the roller.
    """
    rim, circle, e = gear.rim_radius, gear.seat_circle_radius, gear.eccentricity
    reach = 2 * gear.roller_radius - gear.seat_radius
    g = _seat_angle(gear, roller, angle)
    centre = seat_centre(gear, roller, angle)
    rho, delta = abs(centre), cmath.phase(centre / cmath.rect(1, g))
    cos_chi = (rho**2 + rim**2 - reach**2) / (2 * rho * rim)
    if abs(cos_chi) >= 1:
        return None
    chi = math.acos(cos_chi)
    kappa = math.atan2(rim * math.sin(chi), rho - rim * cos_chi)
    turning = circle * (circle - e * math.cos(g)) / rho**2
    sliding = e * circle * (rho**2 - rim**2 + reach**2) * math.sin(g) / (2 * rho**3 * rim)
    ratio = 1 / (1 - turning - sliding / math.sin(chi))
    return Pose(angle, roller, g + delta - chi, kappa + delta, rim * math.sin(kappa + chi), ratio)


def loaded_pose(gear: RollerGear, angle: float) -> Pose | None:
    """Return the pose for the roller that carries the load: the first that a corner meets.

    The input angle is reduced to one mesh cycle.
    """
    angle %= math.tau / (gear.pockets + 1)
    poses = [found for roller in gear.rollers if (found := pose(gear, roller, angle))]
    return min(
        poses, key=lambda p: p.corner_angle - math.tau * p.roller / gear.pockets, default=None
    )


def rooms(gear: RollerGear, at: Pose, roller: int, squeeze: float = 0.0) -> tuple[float, float]:
    """The diameters d′ and d″ that pass a roller's driving and idle corners, (13) to (15).

    `squeeze` turns the satellite further, into the loaded roller, (16).
    """
    turned = at.corner_angle + squeeze / at.lever - math.tau * (at.roller - roller) / gear.pockets
    centre = seat_centre(gear, roller, at.angle)
    driving, idle = (
        gear.seat_radius + abs(cmath.rect(gear.rim_radius, polar) - centre)
        for polar in (turned, turned + 2 * gear.pocket_half_angle)
    )
    return driving, idle


def least_rooms(gear: RollerGear, at: Pose, squeeze: float = 0.0) -> tuple[float, float]:
    """Return the least diameters d′ and d″ over all rollers, at the driving and idle corners."""
    driving, idle = zip(*(rooms(gear, at, k, squeeze) for k in gear.rollers), strict=True)
    return min(driving), min(idle)


def clearance(gear: RollerGear, at: Pose) -> float:
    """Return the tightest roller's diametral clearance, which is negative for interference.

    The satellite is turned until the driving and the idle corners leave equal room. The paper lists
    d′ and d″ for a given squeeze. Balancing the two is our use of (15) and (16).
    """
    from scipy.optimize import brentq

    def imbalance(squeeze: float) -> float:
        driving, idle = least_rooms(gear, at, squeeze)
        return driving - idle

    # At this squeeze the satellite turns uniformly, which is close to the balance.
    uniform = (math.tau * at.roller - at.angle * (gear.pockets + 1)) / gear.pockets
    middle = (uniform - gear.pocket_half_angle - at.corner_angle) * at.lever
    ends = [middle + side * at.lever * gear.pocket_half_angle / 4 for side in (-1, 1)]
    if imbalance(ends[0]) * imbalance(ends[1]) > 0:
        return math.nan
    return least_rooms(gear, at, brentq(imbalance, *ends))[0] - 2 * gear.roller_radius


def _seat_angle(gear: RollerGear, roller: int, angle: float) -> float:
    return math.tau * roller / (gear.pockets + 1) - angle
