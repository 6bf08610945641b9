"""The exact gap between the teeth of a gear coupling whose hub is tilted.

Teeth count clockwise from the one whose centre line lies in the plane of the tilt. A place on a
flank is its radius and its y, which runs along its own body's axis from mid-tooth.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...meshes.mesh import Floats
from ...meshes.shapes.coupling_teeth import CouplingTeeth, coupling_teeth
from .search import lowest


@dataclass(frozen=True, eq=False)
class CouplingGap:
    """Places are on the sleeve's flanks. The arrays of tooth, radius and y must broadcast."""

    inputs: Mapping[str, Any]

    @property
    def teeth(self) -> CouplingTeeth:
        return coupling_teeth(*(self.inputs[n] for n in ("module", "teeth", "pressure_angle")))

    def on_hub(self, tooth: ArrayLike, radius: Floats, y: ArrayLike) -> tuple[Floats, Floats]:
        """Return the gap along the flank's normal, and the y at which the hub has this place.

        All involutes of one base circle are parallel, and lie their angle times its radius apart.
        """
        inputs, teeth = self.inputs, self.teeth
        centre = 2 * math.pi * np.asarray(tooth) / teeth.teeth
        across, up = self._across_and_up(tooth, radius)
        cos, sin = math.cos(inputs["misalignment"]), math.sin(inputs["misalignment"])
        seen = (up * cos - np.multiply(y, sin) + 1j * across) * np.exp(-1j * centre)
        along = up * sin + np.multiply(y, cos)
        apart = teeth.base_radius * (np.angle(seen) - teeth.half_angle(np.abs(seen)))
        wedge = inputs["wedge_angle"] * np.maximum(np.abs(y) - inputs["land_half_width"], 0)
        return apart + along**2 / (2 * inputs["radius"]) + wedge, along

    def overlap(self, tooth: ArrayLike, radius: Floats) -> tuple[Floats, Floats]:
        """Return the least and the largest y at which both teeth exist."""
        tilt, (hub, sleeve) = self.inputs["misalignment"], self._half_lengths
        shift = self._across_and_up(tooth, radius)[1] * math.sin(tilt)
        low, high = ((end - shift) / math.cos(tilt) for end in (-hub, hub))
        return np.maximum(low, -sleeve), np.minimum(high, sleeve)

    def least(self, teeth: ArrayLike) -> Floats:
        """Return the least gap of each of these teeth, by a search over its whole flank."""
        numbers = np.asarray(teeth)[:, None]

        def over_length(radii: Floats) -> Floats:
            def gap(y: Floats) -> Floats:
                return self.on_hub(numbers[..., None], radii[..., None], y)[0]

            return lowest(gap, *self.overlap(numbers, radii), 9, 18)[1]

        inner, outer = self.teeth.working_radii
        return lowest(over_length, np.full(len(numbers), inner), outer, 9, 6)[1]

    @property
    def _half_lengths(self) -> tuple[float, float]:
        return self.inputs["tooth_length"] / 2, self.inputs["sleeve_length"] / 2

    def _across_and_up(self, tooth: ArrayLike, radius: Floats) -> tuple[Floats, Floats]:
        """Return a place's distance from the plane of the tilt, and from the axis of the tilt."""
        angle = 2 * math.pi * np.asarray(tooth) / self.teeth.teeth + self.teeth.half_angle(radius)
        return radius * np.sin(angle), radius * np.cos(angle)
