"""An arched Novikov tooth: what is left by a cutter that follows an arc in the rack's pitch plane.

The cutter is a ring with the profile of the rack's space. Each transverse section of each flank is
found by rolling that ring's own section past the blank, so no surface normals are used. The gear's
axis is z, from mid-face.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ...meshes.mesh import Floats
from ..solution import Curve, Solution
from . import novikov_tooth
from .novikov_tooth import NovikovTooth, gauged


@dataclass(frozen=True, eq=False)
class _Flank(NovikovTooth):
    """One transverse section of the working flank (side 1) or of the other (side −1).

    Its angles are measured from the cutter's middle line, less half a pitch, towards its own side.
    """

    side: int
    z: float

    @property
    def sine(self) -> float:
        """That of the helix angle of the cutter's middle line."""
        return math.sin(self.inputs["helix_angle"]) + self.z / self.inputs["arch_radius"]

    @property
    def turn(self) -> float:
        """The polar angle by which the cutter's middle line has moved since mid-face."""
        mean = (self.inputs["helix_angle"] + math.asin(self.sine)) / 2
        return self.z * math.tan(mean) / self.pitch_radius

    def across(self, h: Floats) -> Floats:
        half_pitch, bend = self.rack.half_pitch, self.side / self.inputs["arch_radius"]
        cosine, u = math.sqrt(1 - self.sine**2), self.rack.half_width(h)
        blade = np.maximum(half_pitch - u, 0)
        # The section cuts two concentric circles that are `blade` apart. This form of the distance
        # between the two crossings does not lose digits on a large radius.
        swell = blade * (2 + bend * blade)
        width = swell / (np.sqrt(cosine**2 + bend * swell) + cosine)
        return np.where(np.isinf(u), u, half_pitch / math.cos(self.inputs["helix_angle"]) - width)

    def polar(self, radius: Any) -> Floats:
        return self.turn + self.side * self.half_angle(radius)

    def point(self, radius: float) -> Floats:
        polar = float(self.polar(radius))
        return np.array([radius * math.cos(polar), radius * math.sin(polar), self.z])


@dataclass(frozen=True, eq=False)
class ArchedTooth:
    """The tooth between two passes of the cutter, gauged at `section`."""

    helical: NovikovTooth
    section: float

    def flank(self, side: int, z: float) -> _Flank:
        return _Flank(self.helical.inputs, self.helical.teeth, self.helical.level, side, z)

    @cached_property
    def plane(self) -> tuple[Floats, Floats]:
        """A point of the working flank on the pitch cylinder, and the way that its line runs."""
        r, step = self.helical.pitch_radius, 10 * self.helical.step
        before, here, after = (self.flank(1, self.section + n * step).point(r) for n in (-1, 0, 1))
        return here, (after - before) / np.linalg.norm(after - before)

    def in_plane(self, side: int, radius: Callable[[_Flank], float]) -> Floats:
        """Follow a line of one flank, given by its radius in each section, to the normal plane."""
        origin, normal = self.plane

        def point(z: float) -> Floats:
            flank = self.flank(side, z)
            return flank.point(radius(flank))

        ends = (
            self.section
            + np.array([-1, 1]) * math.pi * self.helical.pitch_radius / self.helical.teeth
        )
        return point(brentq(lambda z: (point(z) - origin) @ normal, *ends, xtol=1e-11))

    def chord(self, part: str) -> tuple[Floats, Floats]:
        """Return the nominal contact points of both flanks, on the head or on the foot."""
        h = self.helical.rack.nominal[part]
        working, other = (self.in_plane(side, lambda flank: flank.cut_at(h)) for side in (1, -1))
        return working, other


def solve(inputs: Mapping[str, Any], level: int) -> Solution:
    """Gauge a tooth, which is helical unless it has an `arch_radius`."""
    if math.isinf(inputs.get("arch_radius", math.inf)):
        return novikov_tooth.solve(inputs, level)
    tooth = ArchedTooth(NovikovTooth(inputs, inputs["teeth"], level), inputs["section"])
    return gauged(tooth.helical, tooth.chord, lambda: _pictures(inputs))


def _pictures(inputs: Mapping[str, Any]) -> list[Curve]:
    """Draw three teeth from above, out to the section on both sides if they reach so far."""
    tooth = ArchedTooth(NovikovTooth(inputs, inputs["teeth"], 0), inputs["section"])
    rack, r = tooth.helical.rack, tooth.helical.pitch_radius
    reach = max(abs(tooth.section), 4 * rack.half_pitch)
    bend, sine = abs(1 / inputs["arch_radius"]), abs(tooth.flank(1, tooth.section).sine)
    steepest = max(sine, math.sin(inputs["helix_angle"]), 0.6 - bend * rack.half_pitch) + 1e-9
    sections = np.append(np.linspace(-reach, reach, 41), tooth.section)
    z = np.array([z for z in np.unique(sections) if abs(tooth.flank(1, z).sine) <= steepest])
    radii = np.array([r, r + rack.top])
    sides = [r * np.array([tooth.flank(side, at).polar(radii) for at in z]) for side in (1, -1)]
    title = "Three teeth, seen from above and unrolled"
    axes = title, "along the face [mm]", "round the pitch circle [mm]"
    pitches = 2 * math.pi * r / inputs["teeth"] * np.arange(-1, 2)[:, None]
    along = np.tile(np.concatenate([z, z[::-1], z[:1], [np.nan]]), 3)
    curves = []
    for n, label in enumerate(("on the pitch cylinder", "tip land")):
        working, other = sides[0][:, n], np.minimum(sides[1][:, n], sides[0][:, n])
        around = np.concatenate([working, other[::-1], working[:1], [np.nan]])
        curves.append(Curve(*axes, along, (around + pitches).ravel(), label, to_scale=True))
    x, y, at = np.transpose(tooth.chord("foot"))
    middle = tooth.flank(1, tooth.section).turn
    polar = middle + np.angle((x + 1j * y) * np.exp(-1j * middle))
    return [*curves, Curve(*axes, at, r * polar, "gauged section", to_scale=True)]
