"""The teeth of a misaligned gear coupling as independent springs.

This is ours, in the manner of the literature on couplings as we recall it. The paper of Popov and
Savenkov has no formula for the sharing of load. Lengths are in mm, forces in N and angles in rad.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class Relief:
    """A hub tooth with a barrel of `radius`, on a wedge with a land. They overlap over `length`."""

    radius: float
    wedge_angle: float
    land_half_width: float
    length: float

    def touch(self, tilt: float) -> tuple[float, float]:
        """Return how far from mid-tooth a tilted pair first touches, and by how much sooner."""

        def on_barrel(slope: float) -> float:
            return self.radius * slope if slope > 0 else 0.0

        on_land = min(on_barrel(tilt), self.land_half_width)
        y = min(max(on_land, on_barrel(tilt - self.wedge_angle)), self.length / 2)
        wedge = self.wedge_angle * max(y - self.land_half_width, 0.0)
        return y, tilt * y - y**2 / (2 * self.radius) - wedge


class Sharing(NamedTuple):
    """Each tooth's force over the mean, and what belongs to the pair that touches first."""

    factors: list[float]
    clearance: float
    approach: float
    contact_offset: float


def share(relief: Relief, teeth: int, misalignment: float, mean_approach: float) -> Sharing:
    """Share a load among the teeth. Tooth i sees the tilt ψ cos(2πi / z).

    `mean_approach` is the mean force over the stiffness of a pair.
    """
    # The rounding makes a tooth at a right angle to the tilt see none, and opposite teeth alike.
    tilts = (abs(round(math.cos(2 * math.pi * i / teeth), 14)) for i in range(teeth))
    offsets, leads = zip(*(relief.touch(misalignment * tilt) for tilt in tilts), strict=True)
    gaps = [leads[0] - lead for lead in leads]
    approach, closed = math.inf, 0.0
    for count, gap in enumerate(sorted(gaps), 1):
        if gap < approach:
            closed += gap
            approach = (teeth * mean_approach + closed) / count
    factors = [max(approach - gap, 0.0) / mean_approach for gap in gaps]
    return Sharing(factors, max(gaps), approach, offsets[0])
