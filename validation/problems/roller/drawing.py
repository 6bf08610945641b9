"""A roller on its raceway, with its profile exaggerated."""

from __future__ import annotations

import math

import numpy as np

from ....fem.models.contact.roller import pair_of
from ...drafting.plane import DOWN
from ...drafting.view import View
from ...problem import Inputs
from ..shared.contact_drawing import across, cylinders
from ..shared.side_drawing import RELIEF, along, dimension_length, dimension_tilt, shown_tilt
from .profiles import outline_of


def views(inputs: Inputs) -> list[View]:
    outline, length, corner = outline_of(inputs), inputs["length"], inputs["corner_radius"]
    pair = pair_of({**inputs, "outline": outline})
    places = outline.land * np.sin(np.linspace(-1.3, 1.3, 121))  # A logarithm soars at the ends.
    drops = outline.profile(places) + np.zeros(len(places))
    drops = (drops - drops.min()) * RELIEF * length / (np.ptp(drops) or 1)

    # Beyond those places it goes on along its tangents.
    far = (length / 2 - places[-1]) / (places[1] - places[0])
    ends = [
        drops[n] + min(far * (drops[n] - drops[m]), RELIEF * length) for n, m in ((0, 1), (-1, -2))
    ]
    places, drops = np.r_[-length / 2, places, length / 2], np.r_[ends[0], drops, ends[1]]

    def drop(y: float) -> float:
        beyond = max(abs(y) - outline.land, 0)
        return float(np.interp(y, places, drops)) + corner - math.sqrt(abs(corner**2 - beyond**2))

    radii, tilt = (inputs["radius1"], inputs["radius2"]), shown_tilt(inputs)
    side = along(inputs, length, radii, drop, tilt=tilt, longer=True, tallest=1.0)
    side.view.share = 0.9
    dimension_length(side, "length")
    dimension_tilt(side, inputs)
    crowning = "crowning" * (inputs["profile"] == "crowned")
    side.view.leader(side.at(0.8 * outline.land), "profile", crowning, way=DOWN)
    if corner:
        side.view.leader(side.at(-outline.land - 0.7 * corner), "corner_radius")
    if drops.any():
        side.view.note("The profile is exaggerated.")
    return [side.view, across("Across the contact", inputs, cylinders(pair, inputs))]
