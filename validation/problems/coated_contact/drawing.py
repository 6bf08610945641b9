"""A coated body on a plain one."""

from __future__ import annotations

from ...drafting.view import View
from ...problem import Inputs
from ..shared.contact_drawing import Profile, across
from ..shared.round_bodies import is_sphere
from ..shared.side_drawing import cylinder_side


def views(inputs: Inputs) -> list[View]:
    radii = inputs["radius1"], inputs["radius2"]
    profiles = Profile("radius1", radii[0], layer="coating_thickness"), Profile("radius2", radii[1])
    view = across("Across the contact", inputs, profiles)
    view.values("shape", "coating_E", "E1")
    return [view] if is_sphere(inputs) else [view, cylinder_side(inputs, radii)]
