"""Two cylinders, across their contact and along it."""

from __future__ import annotations

from ....fem.models.contact.line_contact import pair_of
from ...drafting.view import View
from ...problem import Inputs
from ..shared.contact_drawing import across, cylinders
from ..shared.side_drawing import cylinder_side


def views(inputs: Inputs) -> list[View]:
    section = across("Across the contact", inputs, cylinders(pair_of(inputs), inputs))
    return [section, cylinder_side(inputs, (inputs["radius1"], inputs["radius2"]))]
