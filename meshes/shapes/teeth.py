"""The tooth that a rack generates, with its fillet and any undercut.

A tooth points along +y from a gear centred on the origin. Its side is the one at positive x.
As in ISO 21771, an internal gear has a negative number of teeth, and negative radii. Its tooth
stands at negative y, so that the radius still rises from the root to the tip.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import BSpline
from scipy.optimize import brentq

from ..mesh import Floats
from .rack_tool import RackTool, curve_through

_SAMPLES = np.linspace(0, 1, 301)
_SHORTEST = 2e-3  # modules: a shorter piece of outline is not worth an element


@dataclass(frozen=True, eq=False)
class Tooth:
    """One side of a generated tooth, as a curve in arc length from the root circle to the tip.

    Each of `pieces` is a smooth spline. The last is the flank that can mesh.
    """

    teeth: int
    pieces: Sequence[BSpline]
    undercut: bool

    @cached_property
    def breaks(self) -> Floats:
        return np.append(0, np.cumsum([piece.t[-1] for piece in self.pieces]))

    @property
    def length(self) -> float:
        return float(self.breaks[-1])

    def point(self, lengths: ArrayLike, derivative: int = 0) -> Floats:
        lengths = np.asarray(lengths, dtype=float)
        which = np.searchsorted(self.breaks[1:-1], lengths, side="right")
        points = np.empty((*lengths.shape, 2))
        for index, piece in enumerate(self.pieces):
            points[which == index] = piece(lengths[which == index] - self.breaks[index], derivative)
        return points

    def normal(self, lengths: ArrayLike) -> Floats:
        tangents = self.point(lengths, 1)
        return tangents[..., ::-1] * [1, -1] / np.linalg.norm(tangents, axis=-1, keepdims=True)

    def radius(self, length: float) -> float:
        return math.copysign(math.hypot(*self.point(length)), self.teeth)

    def half_angle(self, length: float) -> float:
        """Return the clockwise angle from the centre line. An internal gear's is negative."""
        return math.atan2(*self.point(length) * np.sign(self.teeth))

    def length_at(self, radius: float) -> float:
        return brentq(lambda length: self.radius(length) - radius, 0, self.length, xtol=1e-14)

    def fillet_divisions(self, parts: int) -> Floats:
        """Return arc lengths that divide the fillet into parts that turn through equal angles."""
        lengths, turns = self._fillet
        return np.interp(np.linspace(0, 0.97 * turns[-1], parts + 1), turns, lengths)

    @cached_property
    def _fillet(self) -> tuple[Floats, Floats]:
        lengths = np.concatenate([np.linspace(*ends, 200)[:-1] for ends in pairwise(self.breaks)])
        across, up = self.normal(lengths).T
        turns = np.maximum.accumulate(-np.arctan2(up, across))
        hollow = slice(turns.argmax() + 1)
        return lengths[hollow], turns[hollow] - turns[0]

    def relieved(self, depth: Callable[[Floats], Floats]) -> Tooth:
        """Return the tooth with its flank relieved. `depth` gives the relief at each arc length."""
        lengths = self.breaks[-2] + np.unique(self.pieces[-1].t)
        flank = self.point(lengths) - depth(lengths)[:, None] * self.normal(lengths)
        return replace(self, pieces=(*self.pieces[:-1], curve_through(flank)))


def generate_tooth(tool: RackTool, teeth: int, shift: float) -> Tooth:
    """Roll the tool on the blank of an external gear. `shift` is in modules.

    A helical tooth is given by its transverse section, in which the tool is wider.
    """
    wider = 1 / math.cos(tool.helix)
    reference = wider * tool.module * teeth / 2

    def cut(places: Floats) -> tuple[Floats, Floats]:
        """Radius and half-angle, for places from −1 to 0 on the rounding and to 1 on the flank."""
        rounding = tool.rounding_points(np.minimum(places + 1, 1))
        width, height, angle = np.where(places < 0, rounding, tool.flank_points(places.clip(0)))
        height += shift * tool.module
        along = height / np.tan(angle) / wider  # where the normal passes through the pitch point
        half_angle = np.arctan2(along, reference + height) - (along - wider * width) / reference
        return np.hypot(along, reference + height), half_angle

    places = np.linspace(-1, 1, 4001)
    radii, half_angles = cut(places)
    tip = reference + tool.module * (tool.addendum + shift)
    last = int((radii >= tip).argmax())
    top = brentq(lambda p: cut(np.array([p]))[0][0] - tip, *places[last - 1 : last + 1], xtol=1e-15)
    loop = _undercut(places[:last], radii[:last], half_angles[:last])
    lower, upper = loop or (0.0, 0.0)
    pieces = []
    for start, stop in [(-1, min(lower, 0)), (0, max(lower, 0)), (upper, top)]:
        radius, half_angle = cut(start + (stop - start) * _SAMPLES)
        points = radius[:, None] * np.column_stack([np.sin(half_angle), np.cos(half_angle)])
        if math.dist(points[0], points[-1]) > _SHORTEST * tool.module:
            pieces.append(curve_through(points))
    return Tooth(teeth, tuple(pieces), undercut=loop is not None)


def _undercut(places: Floats, radii: Floats, half_angles: Floats) -> tuple[float, float] | None:
    """Return the two places at which the generated curve crosses itself, or None.

    An undercut tooth's curve turns back and makes a loop, which the tool cuts away.
    """
    falling = np.flatnonzero(np.diff(radii) < -1e-12 * radii[-1])
    if not len(falling):
        return None
    below, above = slice(falling[0] + 1), slice(falling[-1] + 1, None)
    shared = np.linspace(radii[above][0], min(radii[below][-1], radii[-1]), 2001)
    lower, upper = (np.interp(shared, radii[part], half_angles[part]) for part in (below, above))
    crossing = shared[(lower >= upper).argmax()]
    first, second = (float(np.interp(crossing, radii[p], places[p])) for p in (below, above))
    return first, second
