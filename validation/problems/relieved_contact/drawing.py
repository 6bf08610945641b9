"""The model's gap, drawn as a relieved body on a flat one."""

from __future__ import annotations

import math

import numpy as np

from ....fem.models.contact.relieved_contact import pair_of
from ...drafting.plane import DOWN, RIGHT, UP
from ...drafting.view import View
from ...problem import Inputs
from ..shared.contact_drawing import Profile, across
from ..shared.side_drawing import RELIEF, along, dimension_tilt, shown_tilt


def views(inputs: Inputs) -> list[View]:
    half, gap = inputs["half_length"], pair_of({**inputs, "tilt": 0.0}).gap
    flat = inputs["flat_half_length"] if inputs["shape"] == "flat" else 0.0
    depth, tilt = 3 * RELIEF * half, shown_tilt(inputs)

    def drop(y: float) -> float:
        return float(gap(np.zeros(1), np.array([y]))[0]) * depth / inputs["relief"]

    side = along(inputs, 2 * half, (math.inf,) * 2, drop, tilt=tilt, longer=True, marks=[-flat])
    view, top = side.view, 1j * side.height
    view.share = 1.0
    view.line([1.1 * top, -0.5j * half], "centre")
    view.length(top, side.on_back(half), "half_length", side=UP)
    if flat:
        view.length(side.at(-flat), side.at(0), "flat_half_length", side=DOWN)
    end = side.face[-1 if tilt >= 0 else 0]
    view.length(end - 1j * depth, end, "relief", side=end.real * RIGHT, to_scale=False)
    view.leader(side.at(0.7 * half), "shape", way=DOWN)
    dimension_tilt(side, inputs)
    profiles = Profile("radius", inputs["radius"], whole=False), Profile("", math.inf)
    section = across("Across the contact", inputs, profiles)
    section.share = 0.75
    return [view, section]
