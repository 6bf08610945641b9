"""A sphere or a cylinder on a rigid flat."""

from __future__ import annotations

import math

from ...drafting.view import View
from ...problem import Inputs
from ..shared.contact_drawing import Profile, across
from ..shared.round_bodies import is_sphere
from ..shared.side_drawing import cylinder_side


def views(inputs: Inputs) -> list[View]:
    inputs, radius = {**inputs, "E2": math.inf}, inputs["radius"]
    profiles = Profile("radius", radius, halved=True), Profile("", math.inf)
    given = "load" if "load" in inputs else "interference"
    view = across("Across the contact", inputs, profiles, load=given)
    view.values("shape", "yield_strength", "tangent_modulus" * bool(inputs["tangent_modulus"]))
    return [view] if is_sphere(inputs) else [view, cylinder_side(inputs, (radius, math.inf))]
