"""A Novikov pinion's head against its wheel's foot: where they touch, and the exact gap around.

Both flanks are brute-force envelopes, screwed along their helices. The pinion's axis is z, and the
wheel's crosses the x axis. It is parallel to z, or turned about x by the skew.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline, PPoly

from ...meshes.mesh import Floats
from ..solution import Curve, OutOfBudget
from .novikov_tooth import NovikovTooth
from .search import lowest

_FOLLOWED = 0.2  # rad: how far the smaller gear's helix is followed each way, at most
_MOST_STEPS = 30
_GEOMETRY = (
    "module", "teeth1", "teeth2", "helix_angle", "centre_distance_error", "pressure_angle",
    "head_radius", "foot_radius", "head_offset", "backlash", "addendum", "dedendum", "skew",
)  # fmt: skip


class _Profile:
    """A tooth's half-angle as a spline in the radius, from the first of `joins` to the tip.

    The curvature jumps at the other joins, so each stretch has a spline of its own. Beyond both
    ends the half-angle is extrapolated linearly. The gear's `turn` adds to it.
    """

    def __init__(
        self, tooth: NovikovTooth, joins: Sequence[float], level: int, turn: float = 0.0
    ) -> None:
        self.twist, self.pitch_radius, self.turn = tooth.twist, tooth.pitch_radius, turn
        self.low, self.high = joins[0], tooth.pitch_radius + tooth.rack.top
        stretches = [np.linspace(*ends, 50 * 2**level) for ends in pairwise([*joins, self.high])]
        pieces = [CubicSpline(radii, tooth.half_angle(radii)).c for radii in stretches]
        self.spline = PPoly(np.hstack(pieces), np.unique(stretches))

    def __call__(self, radius: Floats) -> Floats:
        within = np.clip(radius, self.low, self.high)
        return self.spline(within) + (radius - within) * self.spline(within, 1) + self.turn


class Flanks:
    """The two flanks in contact. The gap's x runs across the patch and its y along it.

    Attributes:
        contact_angle: The profile angle at which the rack cut the pinion's point of contact.
        curvatures: The gap's principal curvatures, along x and y.
        wheel_turn: The angle of the wheel's tooth at first touch, with the pinion's at `turn`.
        levers: How far the gap closes for a unit of the pinion's turn, and of the wheel's.
    """

    def __init__(self, inputs: Mapping[str, Any], level: int, turn: float = 0.0) -> None:
        pinion, wheel = (NovikovTooth(inputs, inputs[name], 0) for name in ("teeth1", "teeth2"))
        rack, helix = pinion.rack, inputs["helix_angle"]
        self._head = _Profile(pinion, [pinion.cut_at(rack.link[1].imag)], level, turn)
        foot_arc = map(wheel.cut_at, (rack.foot_end, rack.link[0].imag))
        self._foot = _Profile(wheel, [wheel.pitch_radius + rack.foot_end, *foot_arc], level)
        self._apart = pinion.pitch_radius + wheel.pitch_radius + inputs["centre_distance_error"]
        cos, sin = math.cos(inputs["skew"]), math.sin(inputs["skew"])
        self._wheel_axes = np.array([[-1, 0, 0], [0, cos, sin], [0, -sin, cos]])
        self._point, self.wheel_turn = self._first_touch(2 * rack.head / self._head.low)
        self._axes = self._rough_axes()
        (across, twist), (_, along) = self._bends(1e-3 * rack.head)
        tilt = math.atan2(2 * twist, across - along) / 2
        cos, sin = math.cos(tilt), math.sin(tilt)
        self._axes = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ self._axes
        self.curvatures = np.diag(self._bends(1e-3 * rack.head))
        # A normal keeps its axial part as the gear turns, and the rack's is cos α sin β.
        self.contact_angle = math.acos(min(-self._axes[2, 2] / math.sin(helix), 1.0))
        on_wheel = self._on_wheel(self._point), self._wheel_axes @ self._axes[2]
        self.levers = [float(np.cross(*on)[2]) for on in ((self._point, self._axes[2]), on_wheel)]
        self._reach = _FOLLOWED / max(pinion.twist, wheel.twist)
        self._edges = [self._helix(radius) for radius in (self._head.low, self._head.high)]

    def gap(self, x: Floats, y: Floats) -> Floats:
        """The distance between the flanks along the normal at the point of contact.

        It is exact on the pinion's head arc, and goes on smoothly as a parabola beyond. So the
        straight links and the second line of action, which are other patches, take no load.
        """
        near_x, near_y = self._nearest_on_arc(x, y)
        beyond = self.curvatures[0] * (x**2 - near_x**2) + self.curvatures[1] * (y**2 - near_y**2)
        return self._exact_gap(near_x, near_y) + beyond / 2

    def on_arc(self, x: Floats, y: Floats) -> bool:
        """Whether the gap is exact at all these places."""
        return np.array_equal(self._nearest_on_arc(x, y), (x, y))

    def outline(self, half_width: float, half_length: float) -> Floats:
        """Return points in space of an ellipse round the first touch, along the gap's axes."""
        around = np.linspace(0, 2 * math.pi, 41)[:, None]
        across, along = half_width * self._axes[0], half_length * self._axes[1]
        return self._point + np.cos(around) * across + np.sin(around) * along

    def pictures(self) -> list[Curve]:
        """Draw both flanks in the transverse section through the point of contact."""
        title = "The flanks in the transverse section through the contact"
        axes = title, "along the pitch line [mm]", "above the pinion's pitch circle [mm]"
        head, foot, z = self._head, self._foot, self._point[2]
        radii = np.linspace(head.low, head.high, 40)
        pinion = radii * np.exp(1j * (head(radii) + head.twist * z))
        radii = np.linspace(foot.low, foot.high, 60)
        own = self._on_wheel(self._point)
        wheel = self._apart - radii * np.exp(
            1j * (foot(radii) - foot.twist * own[2] - self.wheel_turn)
        )
        wheel += 1j * (self._point[1] - own[1])
        return [
            Curve(*axes, points.imag, points.real - head.pitch_radius, label, to_scale=True)
            for label, points in (("pinion's head", pinion), ("wheel's foot", wheel))
        ]

    def _on_pinion(self, radius: Floats, polar: Floats) -> Floats:
        z = (polar - self._head(radius)) / self._head.twist
        return np.stack([radius * np.cos(polar), radius * np.sin(polar), z], axis=-1)

    def _past_pinion(self, points: Floats) -> Floats:
        """The angle by which points lie outside the pinion's flank."""
        x, y, z = np.moveaxis(points, -1, 0)
        return np.arctan2(y, x) - self._head(np.hypot(x, y)) - self._head.twist * z

    def _on_wheel(self, points: Floats) -> Floats:
        """Return points in the wheel's own axes, whose x runs towards the pinion."""
        return (points - (self._apart, 0, 0)) @ self._wheel_axes.T

    def _into_wheel(self, points: Floats) -> Floats:
        """The angle by which the wheel must turn for its flank to reach these points."""
        x, y, z = np.moveaxis(self._on_wheel(points), -1, 0)
        return np.arctan2(y, x) + self._foot(np.hypot(x, y)) - self._foot.twist * z

    def _first_touch(self, reach: float) -> tuple[Floats, float]:
        """Return the point of the head that the wheel meets first, and the wheel's turn."""

        def on_helices(radii: Floats) -> tuple[Floats, Floats]:
            def free_turn(polar: Floats) -> Floats:
                return -self._into_wheel(self._on_pinion(radii[..., None], polar))

            return lowest(free_turn, np.full(radii.shape, -reach), reach, 33, 14)

        radius, turn = lowest(lambda r: on_helices(r)[1], self._head.low, self._head.high, 33, 14)
        if not self._head.low < radius < self._head.high:
            raise OutOfBudget("the flanks first touch on an edge of the pinion's head")
        return self._on_pinion(radius, on_helices(radius)[0]), -float(turn)

    def _rough_axes(self) -> Floats:
        """Return unit axes as rows: across the flank to the tip, along the helix, and normal."""
        x, y, _ = self._point
        radius, twist = math.hypot(x, y), self._head.twist
        slope = float(self._head.spline(radius, 1))
        normal = np.array([-y / radius - slope * x, x / radius - slope * y, -twist * radius])
        along = np.array([-twist * y, twist * x, 1])
        axes = np.array([np.cross(normal, along), along, normal])
        return axes / np.linalg.norm(axes, axis=1, keepdims=True)

    def _bends(self, step: float) -> Floats:
        """Return the gap's matrix of curvatures in x and y, by second differences."""
        gap = self._exact_gap(*np.meshgrid(*[step * np.arange(-1, 2)] * 2, indexing="ij"))
        twist = (gap[2, 2] - gap[2, 0] - gap[0, 2] + gap[0, 0]) / 4
        across, along = np.diff(gap[:, 1], 2).item(), np.diff(gap[1], 2).item()
        return np.array([[across, twist], [twist, along]]) / step**2

    def _helix(self, radius: float) -> tuple[Floats, Floats]:
        """Return the y and x of the pinion's helix at one radius, in the tangent plane."""
        polar = math.atan2(*self._point[1::-1]) + _FOLLOWED * np.linspace(-2, 2, 81)
        points = self._on_pinion(np.full(polar.shape, radius), polar)
        x, y, _ = self._axes @ (points - self._point).T
        return y, x

    def _nearest_on_arc(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        y = np.clip(y, -self._reach, self._reach)
        return np.clip(x, *(np.interp(y, *edge) for edge in self._edges)), y

    def _exact_gap(self, x: Floats, y: Floats) -> Floats:
        plane = self._point + np.stack([x, y], axis=-1) @ self._axes[:2]
        foot = self._height(plane, lambda points: self._into_wheel(points) - self.wheel_turn)
        return foot - self._height(plane, self._past_pinion)

    def _height(self, plane: Floats, off_flank: Callable[[Floats], Floats]) -> Floats:
        """A flank's height above points of the tangent plane, by Newton's method."""
        height, step, normal = np.zeros(plane.shape[:-1]), 1e-6 * self._head.low, self._axes[2]
        for _ in range(_MOST_STEPS):
            points = plane + height[..., None] * normal
            here = off_flank(points)
            change = step * here / (off_flank(points + step * normal) - here)
            height -= change
            if np.abs(change).max() < 1e-6 * step:
                return height
        raise OutOfBudget("the flanks turn too far from their common tangent plane to be followed")


def flanks(inputs: Mapping[str, Any], level: int, turn: float = 0.0) -> Flanks:
    """Return the flanks of a pair in contact. Each level doubles the points on both profiles.

    The result is cached by geometry, so that a sweep of the load shares it.
    """
    return _flanks(tuple(inputs[name] for name in _GEOMETRY), level, turn)


@lru_cache(maxsize=64)
def _flanks(geometry: tuple[float, ...], level: int, turn: float) -> Flanks:
    return Flanks(dict(zip(_GEOMETRY, geometry, strict=True)), level, turn)
