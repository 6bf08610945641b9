"""Two bodies with friction between them, which slide or roll."""

from __future__ import annotations

from ...drafting.plane import RIGHT, bounds, spaced, toward
from ...drafting.view import View
from ...problem import Inputs
from .contact_drawing import Profile, across
from .round_bodies import is_sphere
from .side_drawing import cylinder_side


def rubbing_views(inputs: Inputs, rolls: bool = False) -> list[View]:
    radii, bulk = (inputs["radius1"], inputs["radius2"]), inputs.get("bulk_stress")
    profiles = [Profile(f"radius{n}", own, whole=not bulk) for n, own in enumerate(radii, 1)]
    view = across("Across the contact, x to the right", inputs, profiles, is_sphere(inputs))
    low, high = bounds(view.marks[0].lines[0])
    size = high - low
    if pull := inputs["tangential_ratio"]:
        view.force(0.04j * size.imag, pull * RIGHT, "tangential_ratio", pull=True)
    view.leader(0, "friction", way=toward(-135))
    for x in (low.real, high.real) if bulk else ():
        points = [complex(x, low.imag + share * size.imag) for share in spaced(0.5, 0.92, 3)]
        label = ["bulk_stress"] * (x > 0)
        view.forces(points, [x * (bulk or 0)] * 3, *label, pull=(bulk or 0) > 0)
    if rolls:
        middle = (low + high) / 2
        view.torque(middle, middle + 0.33 * size.imag * toward(70), -65, "drives")
    return [view] if is_sphere(inputs) else [view, cylinder_side(inputs, radii)]
