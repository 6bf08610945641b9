"""Both lines of action of a Novikov pair: the pinion's head on the wheel's foot, and the reverse.

The second is the first of the pair with its gears swapped. Seen from the wheel, x, y and z are all
reversed. That is a mirror image, so it keeps the hand of the helix and reverses the skew.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..solution import Curve
from .novikov_flanks import Flanks, flanks
from .novikov_tooth import NovikovTooth


class Lines(NamedTuple):
    """The flanks at the pinion's head and at its foot.

    Attributes:
        lead: The angle by which the pinion must turn on, after its head has touched, until its
            foot does. It is negative if the foot touches first.
    """

    head: Flanks
    foot: Flanks
    lead: float

    @property
    def levers(self) -> tuple[float, float]:
        """How far each gap closes for a unit of the pinion's turn."""
        return self.head.levers[0], self.foot.levers[1]


def lines(inputs: Mapping[str, Any], level: int) -> Lines:
    """Hold the wheel where the pinion's head meets it, and turn the pinion until its foot does."""
    head, teeth = flanks(inputs, level), (inputs["teeth1"], inputs["teeth2"])
    swapped = {**inputs, "teeth1": teeth[1], "teeth2": teeth[0], "skew": -inputs["skew"]}
    pitches = 2 * math.pi * (inputs["second_patch"] == "next-tooth")
    foot = flanks(swapped, level, pitches / teeth[1] - head.wheel_turn)
    return Lines(head, foot, pitches / teeth[0] - foot.wheel_turn)


def patch_pictures(
    inputs: Mapping[str, Any], both: Lines, halves: Sequence[Sequence[float]]
) -> list[Curve]:
    """Draw the pinion's flank along the face, with an ellipse of each patch's two half-axes."""
    pinion, wheel = (NovikovTooth(inputs, inputs[name], 0) for name in ("teeth1", "teeth2"))
    head, foot = (own.outline(*half) for own, half in zip(both[:2], halves, strict=True))
    apart = pinion.pitch_radius + wheel.pitch_radius + inputs["centre_distance_error"]
    foot = (apart, 0, 0) - foot
    middle = (head[:, 2].mean() + foot[:, 2].mean()) / 2
    title = "The patches on the pinion's flank, as ellipses of their length and width"
    axes = title, "along the face [mm]", "above the pitch circle [mm]"
    reach = np.abs(np.append(head[:, 2], foot[:, 2]) - middle).max() + inputs["module"]
    heights = np.array([pinion.rack.bottom, pinion.rack.top])[[0, 0, 1, 1, 0]]
    curves = [Curve(*axes, reach * np.array([-1, 1, 1, -1, -1]), heights, "root to tip")]
    for label, (x, y, z) in (("on the head", head.T), ("on the foot", foot.T)):
        curves.append(Curve(*axes, z - middle, np.hypot(x, y) - pinion.pitch_radius, label))
    return curves
