"""The rack-shaped tool that cuts a gear: a given flank, rounded into a flat tip."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline
from scipy.optimize import brentq

from ..mesh import Floats


@dataclass(frozen=True)
class RackTool:
    """The tool, described by the space between its teeth, which becomes the gear's tooth.

    `flank` gives the space's half-width at a height above the datum line, from `-depth` at the
    tool's tip up to the gears' `addendum`. That is in modules, and all else in mm. This is its
    normal section, and it is set at the `helix` angle to the gear's axis.
    """

    flank: Callable[[Floats], Floats]
    module: float
    depth: float
    tip_radius: float
    addendum: float = 1.0
    helix: float = 0.0

    @cached_property
    def _curve(self) -> BSpline:
        # Crowded at the ends, where a sine's half-width has an infinite slope.
        whole = self.depth + self.addendum * self.module
        heights = -self.depth + whole * np.sin(np.linspace(0, np.pi / 2, 301)) ** 2
        return curve_through(np.column_stack([self.flank(heights), heights]))

    def _along(self, lengths: Floats) -> tuple[Floats, Floats, Floats]:
        width, height = self._curve(lengths).T
        widening, rise = self._curve(lengths, 1).T
        return width, height, np.arctan2(-widening, rise)

    def _rounding(self, radius: float) -> tuple[float, float]:
        """Return how far up the flank a tip rounding ends, and its centre's half-width."""

        def centre_above(length: float) -> float:
            _, height, angle = self._along(np.array(length))
            return float(height + radius * np.sin(angle) - radius + self.depth)

        length = 0.0 if centre_above(0) >= 0 else brentq(centre_above, 0, self._curve.t[-1])
        width, _, angle = self._along(np.array(length))
        return length, float(width + radius * np.cos(angle))

    def largest_tip_radius(self) -> float:
        """Return the tip radius that rounds the tip fully, or -1 if the tool's tooth is pointed."""

        def land(radius: float) -> float:
            return math.pi * self.module / 2 * (1 + 1e-9) - self._rounding(radius)[1]

        if land(0) < 0:
            return -1.0
        return brentq(land, 0, self.module) if land(self.module) < 0 else self.module

    @cached_property
    def _tip(self) -> tuple[float, float]:
        return self._rounding(self.tip_radius)

    def flank_points(self, fractions: Floats) -> tuple[Floats, Floats, Floats]:
        """Return half-width, height and profile angle, from the rounding (0) to the top (1)."""
        return self._along(self._tip[0] + fractions * (self._curve.t[-1] - self._tip[0]))

    def rounding_points(self, fractions: Floats) -> tuple[Floats, Floats, Floats]:
        """Return half-width, height and profile angle, from the flat tip (0) to the flank (1)."""
        angle = np.pi / 2 + fractions * (self.flank_points(np.zeros(1))[2] - np.pi / 2)
        radius = self.tip_radius
        return (
            self._tip[1] - radius * np.cos(angle),
            radius * (1 - np.sin(angle)) - self.depth,
            angle,
        )

    def half_width(self, heights: Floats) -> Floats:
        """Return the half-width of the space, rounding included."""
        below_centre = np.minimum(heights + self.depth - self.tip_radius, 0)
        rounded = self._tip[1] - np.sqrt(np.maximum(self.tip_radius**2 - below_centre**2, 0))
        on_flank = heights >= self._curve(self._tip[0])[1]
        return np.where(on_flank, self.flank(heights), rounded)


def curve_through(points: Floats) -> BSpline:
    """Return a quintic spline through (n, 2) points, parametrised by cumulative chord length."""
    lengths = np.append(0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
    return make_interp_spline(lengths, points, k=5)
