"""The roller's outline at a point, which the formulas and the references share."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from ...problem import Inputs
from ..shared import hertzian

if TYPE_CHECKING:
    from ....meshes.shapes.roller import RollerOutline

NAMED = ("straight", "crowned", "lundberg", "iso-16281")
IN_EXPRESSIONS = (
    "length", "corner_radius", "radius1", "crowning", "load", "design_load", "E_star",
)  # fmt: skip


def effective_length(inputs: Inputs) -> float:
    return float(inputs["length"] - 2 * inputs["corner_radius"])


@dataclass(frozen=True)
class _Profile:
    """A name or an expression, with the values that it may read."""

    text: str
    values: tuple[tuple[str, float], ...]

    def __call__(self, y: Any) -> Any:
        import numpy as np

        from ....analytic.rollers import iso_16281_drop, lundberg_drop
        from ...units.arithmetic import vectorised

        known = dict(self.values)
        length = effective_length(known)
        if self.text == "straight" or (self.text == "lundberg" and not known["design_load"]):
            return 0.0 * y
        if self.text == "crowned":
            return known["crowning"] * (2 * y / length) ** 2
        if self.text == "lundberg":
            return lundberg_drop(y, known["design_load"], length, known["E_star"])
        if self.text == "iso-16281":
            return iso_16281_drop(y, 2 * known["radius1"], length)
        # The roller has radius1 at mid-length, so a constant must not count as approach.
        drop = vectorised(self.text, "y", known)
        middle = drop(np.zeros(1))[0]
        return drop(y) - (middle if np.isfinite(middle) else 0.0)


def outline_of(inputs: Inputs) -> RollerOutline:
    known = {"design_load": inputs["load"], **inputs, "E_star": hertzian.modulus(inputs)}
    values = tuple((name, known[name]) for name in IN_EXPRESSIONS if name in known)
    return _outline(_Profile(inputs["profile"], values), inputs["length"], inputs["corner_radius"])


@lru_cache(maxsize=64)
def _outline(profile: _Profile, length: float, corner_radius: float) -> RollerOutline:
    from ....meshes.shapes.roller import RollerOutline

    return RollerOutline(profile, length, corner_radius)
