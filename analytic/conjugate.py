"""The meshing of two spur gears cut by one basic rack, by the law of gearing.

A rack is its tooth's half-thickness u(h), at a height h above the pitch line toward the pinion's
tip. The rack point at h is in contact when its normal passes through the pitch point, and the
flanks' curvatures follow from Euler and Savary's equation (Litvin and Fuentes 2004, Gear Geometry
and Applied Theory, 2nd ed.). Gear 1 is the driving pinion. Lengths are in mm. As in ISO 21771,
an internal gear's teeth and radii are negative, and so is the centre distance.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
RackFlank = Callable[[Floats], Floats]


class Meshing(NamedTuple):
    """The state of the contact at some rack heights h. Speeds are for a pinion at 1 rad/s."""

    angle: Floats  # the rack's profile angle α
    reach: Floats  # λ = h / sin α, the distance from the pitch point
    travel: Floats  # of the rack, from the contact at the pitch point
    advance: Floats  # g = 1 − λκ; the path folds back where it is not positive
    lever1: Floats  # D = r sin α ± λg; a gear is undercut where it is not positive
    lever2: Floats
    radius: Floats  # the flanks' relative radius of curvature
    rolling1: Floats
    rolling2: Floats


@dataclass(frozen=True)
class GearPair:
    """Two gears, and the rack that rolls on both their working pitch circles."""

    rack: RackFlank
    pitch: float
    radius1: float
    radius2: float
    tip1: float
    tip2: float

    def meshing(self, height: ArrayLike) -> Meshing:
        """Return the state of the contact when the rack's points at these heights are in mesh."""
        h = np.asarray(height, dtype=float)
        thickness, slope, bend = _derivatives(self.rack, h, 2e-4 * self.pitch)
        angle = np.arctan(-slope)
        sine, cosine = np.sin(angle), np.cos(angle)
        with np.errstate(divide="ignore", invalid="ignore"):
            reach = h / sine
            advance = 1 + reach * bend * cosine**3
            lever1 = self.radius1 * sine + reach * advance
            lever2 = self.radius2 * sine - reach * advance
            radius = lever1 * lever2 / (lever1 + lever2) / advance**2
            rolling1, rolling2 = lever1 / advance, lever2 / advance * self.radius1 / self.radius2
        travel = reach * cosine - thickness + self.rack(np.zeros(1))[0]
        return Meshing(angle, reach, travel, advance, lever1, lever2, radius, rolling1, rolling2)

    @cached_property
    def ends(self) -> tuple[float, float]:
        """The rack heights at the start (A) and the end (E) of the path of contact.

        There the path meets the wheel's and the pinion's tip circle.
        """

        def beyond(h: Floats, radius: float, tip: float) -> Floats:
            excess = self.meshing(h).reach ** 2 + 2 * radius * np.abs(h) + radius**2 - tip**2
            return excess * np.sign(radius)

        # In an internal gear the path can run on until it touches the base circle.
        deepest = self.radius2 - self.tip2
        if self.radius2 < 0:
            deepest = self.radius2 * math.sin(self.meshing(0.0).angle) ** 2
        return (
            _first_root(lambda h: beyond(h, self.radius2, self.tip2), 0, deepest),
            _first_root(lambda h: beyond(h, self.radius1, self.tip1), 0, self.tip1 - self.radius1),
        )

    @cached_property
    def landmarks(self) -> dict[str, float]:
        """The rack's travel at the points A to E of the path of contact.

        Contact starts at A and ends at E. C is the pitch point, and one pair carries the load from
        B to D.
        """
        start, end = self.meshing(self.ends).travel.tolist()
        return {"A": start, "B": end - self.pitch, "C": 0.0, "D": start + self.pitch, "E": end}

    @property
    def contact_ratio(self) -> float:
        return (self.landmarks["E"] - self.landmarks["A"]) / self.pitch

    def travel_at(self, position: float | str) -> float:
        """Return the rack's travel at one of the points A to E, or a fraction of the way along."""
        if isinstance(position, str):
            return self.landmarks[position]
        return (1 - position) * self.landmarks["A"] + position * self.landmarks["E"]

    def height_at(self, travel: float) -> float:
        """Return the height of the rack's point that is in contact after this travel."""
        if travel >= self.landmarks["E"]:
            return self.ends[1]
        return _first_root(lambda h: self.meshing(h).travel - travel, *self.ends)

    def distance_to_tip(self, travel: float) -> float:
        """Return the length of flank from the contact to a tooth's tip.

        The tooth is the wheel's during approach, and the pinion's during recess.
        """
        heights = np.linspace(self.height_at(travel), self.ends[travel > 0], 33)
        meshing = self.meshing(heights)
        rolling = meshing.rolling1 if travel > 0 else meshing.rolling2
        return abs(float((rolling[1:] + rolling[:-1]) @ np.diff(meshing.travel))) / 2 / self.radius1

    def load_share(self, travel: float) -> float:
        """Return one rigid pair's equal share of the torque. Others at A or E carry nothing."""
        marks, steps = self.landmarks, range(math.ceil(self.contact_ratio))
        ahead = sum(travel + step * self.pitch < marks["B"] for step in steps)
        behind = sum(travel - step * self.pitch > marks["D"] for step in steps)
        return 1 / (1 + ahead + behind)

    def normal_force(self, torque: float, meshing: Meshing) -> Floats:
        """Return the force in N on a pair that carries this much of the pinion's torque."""
        return torque / (self.radius1 * np.cos(meshing.angle))


def straight_rack(module: float, pressure_angle: float) -> RackFlank:
    """Return the rack that cuts involutes."""
    return lambda h: math.pi * module / 4 - h * math.tan(pressure_angle)


def sine_rack(module: float, amplitude: float) -> RackFlank:
    """Return the rack whose profile is a sine wave."""
    return lambda h: math.pi * module / 4 - module / 2 * np.arcsin(np.clip(h / amplitude, -1, 1))


def involute(angle: float) -> float:
    return math.tan(angle) - angle


def tight_centre_distance(module: float, teeth: int, shift: float, pressure_angle: float) -> float:
    """Return the centre distance without backlash, from the sums of the teeth and the shifts.

    inv α_w = inv α + 2 tan α Σx / Σz, and a = m Σz cos α / (2 cos α_w). NaN if there is none.
    """
    if shift == 0:
        return module * teeth / 2
    target = involute(pressure_angle) + 2 * math.tan(pressure_angle) * shift / teeth
    working = _first_root(lambda t: np.tan(t) - t - target, 0, 1.5) if target > 0 else math.nan
    return module * teeth / 2 * math.cos(pressure_angle) / math.cos(working)


def involute_pair(
    module: float,
    teeth: tuple[int, int],
    shifts: tuple[float, float],
    pressure_angle: float,
    centre_distance: float,
    addenda: tuple[float, float] = (1.0, 1.0),
) -> GearPair:
    """Return a pair of involute gears at any centre distance.

    They mesh as if both were cut by a straight rack of the working pressure angle.
    """
    pitch = 2 * math.pi * centre_distance / sum(teeth)
    slope = math.tan(math.acos(math.pi * module * math.cos(pressure_angle) / pitch))
    radius1, radius2 = (pitch * z / (2 * math.pi) for z in teeth)
    tip1, tip2 = (module * (z / 2 + h + x) for z, h, x in zip(teeth, addenda, shifts, strict=True))
    return GearPair(lambda h: pitch / 4 - slope * h, pitch, radius1, radius2, tip1, tip2)


def shortened(pair: GearPair, gear: int, form_radius: float) -> GearPair:
    """Return an involute pair in which one gear's flank ends at this radius, as at an undercut.

    The other gear's tip is taken down to the radius that meets that end, if it reaches further.
    """
    angle = float(pair.meshing(0.0).angle)
    own, other = (pair.radius1, pair.radius2) if gear == 1 else (pair.radius2, pair.radius1)
    roll = math.sqrt(max(form_radius**2 - (own * math.cos(angle)) ** 2, 0))
    meets = math.hypot((own + other) * math.sin(angle) - roll, other * math.cos(angle))
    meets = math.copysign(meets, other)
    if gear == 1:
        return replace(pair, tip2=min(pair.tip2, meets))
    return replace(pair, tip1=min(pair.tip1, meets))


def rack_pair(
    rack: RackFlank, module: float, teeth: tuple[int, int], shift: float, addendum: float = 1.0
) -> GearPair:
    """Return a pair cut by a non-involute rack, with the pinion shifted by `shift` modules.

    Such gears mesh only on their reference circles, so the wheel takes the opposite shift.
    """
    radius1, radius2 = (module * z / 2 for z in teeth)
    tip1, tip2 = radius1 + module * (addendum + shift), radius2 + module * (addendum - shift)
    return GearPair(
        lambda h: rack(h - module * shift), math.pi * module, radius1, radius2, tip1, tip2
    )


def _derivatives(rack: RackFlank, h: Floats, step: float) -> tuple[Floats, Floats, Floats]:
    """Return u, u′ and u″ by five-point differences, good to about nine digits."""
    far_low, low, middle, high, far_high = rack(np.add.outer(step * np.arange(-2, 3), h))
    slope = (8 * (high - low) - (far_high - far_low)) / (12 * step)
    bend = (16 * (high + low) - (far_high + far_low) - 30 * middle) / (12 * step**2)
    return middle, slope, bend


def _first_root(function: Callable[[Floats], Floats], start: float, stop: float) -> float:
    """Return the first place from `start` where a function stops being negative, or NaN."""
    for _ in range(4):
        places = np.linspace(start, stop, 129)
        values = function(places)
        first = int((values >= 0).argmax())
        if first == 0:
            return start if values[0] >= 0 else math.nan
        start, stop = places[first - 1 : first + 1]
    low, high = values[first - 1 : first + 1]
    return float(start + (stop - start) * low / (low - high))
