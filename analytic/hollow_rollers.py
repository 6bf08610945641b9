"""Hollow rollers of an eccentric gear as rings between two opposite forces. Units: mm, N and MPa.

The ring is classical (Timoshenko, Strength of Materials, part 1, ch. 12). Its squeeze comes from
the rooms of Strelnikov and Sukov's (13) to (15). Joining the two is ours: their paper calls the
rollers thin-walled, but gives no wall, force or stress.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass

from .ring import Ring, ring_under_two_forces
from .roller_gearing import RollerGear, seat_centre


@dataclass(frozen=True)
class SharedLoad:
    """The force on each roller, and its moment against the satellite's torque."""

    forces: tuple[float, ...]
    moments: tuple[float, ...]

    @property
    def largest_share(self) -> float:
        """The largest of the moments on the driving flanks, over their sum."""
        driving = sum(moment for moment in self.moments if moment > 0)
        return max(self.moments) / driving if driving else math.nan


def long_ring(
    radius: float, bore: float, length: float, young: float, poisson: float, thick: bool
) -> Ring:
    """Return a tube in plane strain as a ring. `thick` chooses Winkler's theory."""
    modulus, ratio = young / (1 - poisson**2), poisson / (1 - poisson)
    return Ring((radius + bore) / 2, radius - bore, length, modulus, ratio, thick=thick)


def stiffness(ring: Ring) -> float:
    """The force for a unit loss of diameter. It is EI/((π/4 − 2/π)R³) if the ring is thin."""
    return ring_under_two_forces(ring, 0.5).force


def bore_stress(ring: Ring, force: float) -> float:
    """The tension on the bore under either force, where the moment is force × neutral radius/π."""
    neutral, area = ring.radius - ring.shift, ring.width * ring.thickness
    moment, bore = force * neutral / math.pi, ring.radius - ring.thickness / 2
    if not ring.thick:
        return 6 * moment / (area * ring.thickness)
    return moment * (neutral - bore) / (area * ring.shift * bore)


def shared_load(gear: RollerGear, spring: float, angle: float, torque: float) -> SharedLoad | None:
    """Turn the satellite until rollers of stiffness `spring` hold the torque, in N·mm.

    Return None if they cannot within a tenth of a pocket's half-angle.
    """
    from scipy.optimize import brentq

    angle %= math.tau / (gear.pockets + 1)
    reach, half = 2 * gear.roller_radius - gear.seat_radius, gear.pocket_half_angle

    def load(lead: float) -> SharedLoad:
        forces, moments = [], []
        for roller in gear.rollers:
            seat = seat_centre(gear, roller, angle)
            middle = (math.tau * roller - angle * (gear.pockets + 1)) / gear.pockets + lead
            corners = (cmath.rect(gear.rim_radius, middle + side * half) for side in (-1, 1))
            corner = min(corners, key=lambda point: abs(point - seat))
            forces.append(spring * max(reach - abs(corner - seat), 0.0))
            moments.append(forces[-1] * (corner.conjugate() * seat).imag / abs(corner - seat))
        return SharedLoad(tuple(forces), tuple(moments))

    def excess(lead: float) -> float:
        return sum(load(lead).moments) - torque

    if not excess(-half / 10) <= 0 <= excess(half / 10):
        return None
    found = load(brentq(excess, -half / 10, half / 10, xtol=1e-16))
    if torque or min(found.moments) < 0 < max(found.moments):
        return found
    return SharedLoad(*[(0.0,) * len(found.forces)] * 2)  # A lone touch is only the search's end.
