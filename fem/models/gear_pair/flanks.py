"""The flanks of two external involute gears, and the exact gap between them.

A place on a flank is its roll: the length of the tangent from there to the base circle. A tooth
pair's place in the mesh is the pinion's roll at which its two involutes touch, which grows along
the face by the base helix. Gaps and modifications are lengths in the transverse section.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....meshes.mesh import Floats, Ints
from ....meshes.shapes.gear_pair import GearDrawing

BEYOND = 0.45  # base pitches: how far past each end of the path a line is followed
_HALVINGS = 14


@dataclass(frozen=True)
class Flanks:
    """Unmodified gears. Arrays with one entry for each have the pinion first."""

    drawing: GearDrawing
    width: float

    @cached_property
    def bases(self) -> Floats:
        return self.drawing.base_radius * np.array(self.drawing.teeth) / self.drawing.teeth[0]

    @property
    def base_pitch(self) -> float:
        return float(self.bases[0] * self.drawing.pitch)

    @cached_property
    def line(self) -> float:
        """The length of the line of action, between the base circles."""
        return math.sqrt(self.drawing.centre_distance**2 - self.bases.sum() ** 2)

    @cached_property
    def feet(self) -> Floats:
        return self._rolls(-2)

    @cached_property
    def tips(self) -> Floats:
        return self._rolls(-1)

    @cached_property
    def lengths(self) -> Floats:
        """Of the flanks, from tip to foot."""
        return (self.tips**2 - self.feet**2) / (2 * self.bases)

    @cached_property
    def lead(self) -> float:
        """The tangent of the base helix angle."""
        tool = self.drawing.tool
        return float(2 * self.bases[0] * math.sin(tool.helix) / tool.module / self.drawing.teeth[0])

    @property
    def slant(self) -> float:
        """The cosine of the base helix angle, which turns a transverse gap into a normal one."""
        return 1 / math.hypot(1, self.lead)

    def twist(self, gear: int) -> float:
        return float((-1) ** gear * self.lead / self.bases[gear])

    def place(self, position: float | str) -> float:
        """Return the pinion's roll at a letter, or at a share of the path of contact."""
        at_pitch = self.line * self.bases[0] / self.bases.sum()
        return float(at_pitch + self.bases[0] * self.drawing.roll_at(position))

    @cached_property
    def single_ends(self) -> Floats:
        """Each gear's roll at its outer point of single contact."""
        return np.array([self.place("D"), self.line - self.place("B")])

    @cached_property
    def reach(self) -> int:
        """How many pitches may part the first pair that can touch from the last."""
        overlap = abs(self.lead) * self.width / self.base_pitch
        return math.floor(self.drawing.contact_ratio + 2 * BEYOND + overlap)

    def depth(self, gears: Ints, rolls: Floats) -> Floats:
        """Return the distance along a flank from its tip."""
        return (self.tips[gears] ** 2 - rolls**2) / (2 * self.bases[gears])

    def roll(self, gears: Ints, depths: Floats) -> Floats:
        return np.sqrt((self.tips[gears] ** 2 - 2 * self.bases[gears] * depths).clip(0))

    def _rolls(self, end: int) -> Floats:
        radii = np.array([tooth.radius(tooth.breaks[end]) for tooth in self.drawing.generated])
        return np.sqrt((radii**2 - self.bases**2).clip(0))


class Facing(NamedTuple):
    """What lies opposite points on a flank.

    Attributes:
        depth: That of the nearest point on the mate's involute, which may be off its flank.
        swing: The angle from the point's own normal to the mate's, toward the point's tip.
    """

    gap: Floats
    depth: Floats
    swing: Floats


@dataclass(frozen=True)
class Modified:
    """The flanks with their modifications, which act through the gap alone.

    `turn` is that of each pinion tooth: about the normal at the pitch point, or `as_cone` about
    the pitch circle's tangent.
    """

    flanks: Flanks
    relief: float = 0.0
    crowning: float = 0.0
    tilt: float = 0.0
    turn: float = 0.0
    as_cone: bool = False

    def rows(self, place: float, y: Floats) -> Rows:
        """Return the rows at these places on the face, of every pair near the path of contact.

        Pair 0 is at `place` at mid-face, and pair 1 came into mesh before it.
        """
        flanks, pitch = self.flanks, self.flanks.base_pitch
        first, last = flanks.place("A") - BEYOND * pitch, flanks.place("E") + BEYOND * pitch
        near = round(((first + last) / 2 - place) / pitch)
        pairs = near + np.arange(-flanks.reach - 1, flanks.reach + 2)
        places = place + pitch * pairs[:, None] + flanks.lead * y
        which, layers = np.nonzero((places > first) & (places < last))
        return Rows(self, pairs[which], layers, y[layers], places[which, layers])

    def relief_at(self, gears: Ints, rolls: Floats) -> Floats:
        """It grows as the square of the roll, from the outer point of single contact to the tip."""
        starts, tips = self.flanks.single_ends[gears], self.flanks.tips[gears]
        return self.relief * ((rolls - starts) / (tips - starts)).clip(0) ** 2

    def slide(self, y: Floats, places: Floats) -> np.ndarray:
        """Return how far the turn moves each section of the pinion, along the line + i across."""
        flanks = self.flanks
        at_pitch, base = flanks.place("C"), flanks.bases[0]
        angle = (places - at_pitch) / base + self.as_cone * math.atan(at_pitch / base)
        return 1j * self.turn * y * np.exp(-1j * angle)

    def corner_places(self, y: float) -> list[float]:
        """Return where, at mid-face, a pair's closest point at this y reaches each corner."""
        flanks, found = self.flanks, []
        for end, way in ("A", -1), ("E", 1):
            places = flanks.place(end) + way * flanks.base_pitch * np.linspace(-0.2, BEYOND, 400)
            none = np.zeros(len(places), dtype=np.int64)
            room = Rows(self, none, none, np.full(len(places), y), places).room
            found.append(float(places[(room < 2e-4 * flanks.lengths.min()).argmax()]))
        return [place - flanks.lead * y for place in found]


@dataclass(frozen=True, eq=False)
class Rows:
    """Sections through tooth pairs. Arrays have one entry for each, or are (..., row)."""

    modified: Modified
    pairs: Ints
    layers: Ints
    y: Floats
    places: Floats

    @cached_property
    def gears(self) -> Ints:
        """The gear whose corner may touch: with its tip, or with the edge of its undercut."""
        flanks = self.modified.flanks
        heads = (self.places < flanks.place("C")).astype(np.int64)
        outside = (self.places < flanks.place("A")) | (self.places > flanks.place("E"))
        undercut = np.isin(1 - heads, list(flanks.drawing.undercut_rolls))
        return np.where(outside & undercut, 1 - heads, heads)

    def facing(self, depths: Floats) -> Facing:
        """Measure from points on each row's gear to the involute of its mate."""
        modified, flanks, own = self.modified, self.modified.flanks, self.gears
        touching = np.where(own, flanks.line - self.places, self.places)
        base, mate_base = flanks.bases[own], flanks.bases[1 - own]
        rolls = flanks.roll(own, depths)
        normal = (rolls - touching) / base
        # Seen from the mate's centre, a point is at exp(i·its normal)·(reach + i·base radius).
        seen = flanks.line + 1j * (base + mate_base) - np.exp(1j * normal) * (rolls + 1j * base)
        seen -= self._slide
        reach = np.sqrt((np.abs(seen) ** 2 - mate_base**2).clip(0))
        mate_normal = np.angle(seen * (reach - 1j * mate_base))
        mate_rolls = flanks.line - touching + mate_base * mate_normal
        gap = reach - mate_rolls - modified.tilt * self.y
        gap += modified.crowning * (2 * self.y / flanks.width) ** 2
        if modified.relief:
            gap += modified.relief_at(own, rolls) + modified.relief_at(1 - own, mate_rolls)
        return Facing(gap, flanks.depth(1 - own, mate_rolls.clip(0)), mate_normal - normal)

    @cached_property
    def closest(self) -> Floats:
        """The depth at which each row's gap is least. It is 0 where that is at the tip."""
        flanks = self.modified.flanks
        lengths, mates = flanks.lengths[self.gears], flanks.lengths[1 - self.gears]
        step = 1e-5 * lengths * np.array([[0], [1]])

        def is_deeper(depths: Floats) -> np.ndarray:
            gaps, opposite, _ = self.facing(depths + step)
            return (gaps[1] < gaps[0]) & (opposite[0] > 0) & (opposite[0] < 2 * mates)

        return _boundary(is_deeper, lengths)

    @property
    def room(self) -> Floats:
        """How far the closest point is from the nearer end of its flank."""
        return np.minimum(self.closest, self.modified.flanks.lengths[self.gears] - self.closest)

    @cached_property
    def _slide(self) -> np.ndarray:
        return self.modified.slide(self.y, self.places)


def _boundary(is_deeper: Callable[[Floats], np.ndarray], lengths: Floats) -> Floats:
    depths = 0 * lengths
    for halving in range(1, _HALVINGS + 1):
        trial = depths + lengths / 2**halving
        depths = np.where(is_deeper(trial), trial, depths)
    return depths
