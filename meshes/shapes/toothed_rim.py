"""Half a pitch of a thin toothed rim, from a tooth's centre line to the middle of the gap."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..generate.graded import graded_line, with_midpoints
from ..mesh import Floats, Mesh
from .pitch import Pitch
from .rack_tool import RackTool
from .teeth import Tooth, generate_tooth


@dataclass(frozen=True)
class ToothedRim:
    """External teeth on a ring that is `thickness` deep under their roots."""

    tool: RackTool
    teeth: int
    shift: float
    thickness: float

    @cached_property
    def tooth(self) -> Tooth:
        return generate_tooth(self.tool, self.teeth, self.shift)

    @property
    def root_radius(self) -> float:
        return self.tool.module * (self.teeth / 2 + self.shift) - self.tool.depth

    @property
    def radius(self) -> float:
        """The mid-radius of the ring under the teeth."""
        return self.root_radius - self.thickness / 2

    @property
    def bore(self) -> float:
        return self.root_radius - self.thickness

    def half_pitch(self, level: int) -> Mesh:
        """Mesh it, with the groups `root`, `centre`, `cut`, `pin` and `all`. A level halves cells.

        `root` is the surface from mid-gap to the flank, and `pin` one node of the centre line.
        """
        pitch, module = Pitch(self.tooth, self.bore), self.tool.module
        fillet = self._root_ends(pitch)
        least = np.diff(fillet[fillet >= 0]).min() / min(module, self.thickness / 2)
        rows = graded_line([0.0, 1.0], lambda depth: np.minimum(least + 0.8 * depth, 0.4))
        lines = [fillet, np.linspace(pitch.foot, self.tooth.length, 4), rows]
        for _ in range(level):
            lines = [with_midpoints(line) for line in lines]
        under = 2 + max(round(2 * math.log(self.thickness / (2 * module))), 0)
        whole = pitch.section(lines[0], lines[1], lines[2], under * 2**level)
        used, cells = np.unique(
            whole.cells[whole.points[whole.cells[:, -1], 0] > 0], return_inverse=True
        )
        centre = np.flatnonzero(whole.points[used, 0] == 0)
        return Mesh(whole.points[used], cells.reshape(-1, 9), "quad9").with_groups(
            root=np.searchsorted(used, whole.groups["fillet"]),
            cut=np.searchsorted(used, whole.groups["right"]),
            centre=centre,
            pin=centre[:1],
            all=np.arange(len(used)),
        )

    def _root_ends(self, pitch: Pitch) -> Floats:
        """An element ends where the root land meets the fillet, as the curvature jumps there."""
        ends = pitch.fillet_ends(0.6)
        least = np.diff(ends).min()
        if ends[0] > -least / 20:
            return ends
        land = graded_line([ends[0], 0.0], lambda places: least - 0.7 * places)
        return np.append(land, ends[ends > least / 2])
