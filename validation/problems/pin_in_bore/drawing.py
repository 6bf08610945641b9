"""A pin in the bore of a large plate, with its clearance exaggerated."""

from __future__ import annotations

from ....fem.models.contact.pin_in_bore import PLATE
from ...drafting.plane import DOWN, LEFT, UP, arc, box, clamp, toward
from ...drafting.view import View
from ...problem import Inputs
from ..shared.contact_drawing import is_rigid


def views(inputs: Inputs) -> list[View]:
    view, radius, clearance = View("Across the pin"), inputs["radius"], inputs["clearance"]
    shown = clearance and max(clearance, 0.14 * radius)
    centre, bore = 1j * shown, radius + shown
    rim = 1.7 * bore
    view.body(arc(centre, rim), arc(centre, bore), tone=2, rigid=is_rigid(inputs, 2))
    view.body(arc(0, radius), rigid=is_rigid(inputs, 1))
    view.modelled(arc(centre, rim, -90, 90) + arc(centre, bore, 90, -90))
    view.modelled(arc(0, radius, -90, 90))
    view.cross(centre, 1.1 * rim)
    view.support(arc(centre, rim, -90, 90), "clamped")
    view.force(0, DOWN, "load", pull=True)
    if shown:
        view.line([-radius, radius], "centre")
        view.length(-radius, centre - bore, "clearance", side=LEFT, to_scale=shown == clearance)
    view.radius(0, radius * toward(130), "radius")
    view.note(f"The plate is clamped {PLATE} times as far out as its bore.")
    return [view, _section(inputs)]


def _section(inputs: Inputs) -> View:
    view, half = View("Along the pin", share=0.55), inputs["length"] / 2
    radius = clamp(inputs["radius"], 0.2 * half, 2 * half)
    for low, high in ((-1.7, -1), (1.12 if inputs["clearance"] else 1, 1.8)):
        view.body(box(-half, low * radius, half, high * radius), tone=2, rigid=is_rigid(inputs, 2))
    view.body(box(-half, -radius, half, radius), rigid=is_rigid(inputs, 1))
    view.line([-1.2 * half, 1.2 * half], "centre")
    view.length(1.8j * radius - half, 1.8j * radius + half, "length", side=UP)
    if radius != inputs["radius"]:
        view.note("Along the pin, its diameter is not to scale.")
    return view
