"""Elastic rollers in roller-gearing: their parameters, quantities and models."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from ....fem.solution import Curve, Solution
from ...problem import Formula, Inputs, Parameter, Quantity, Solver
from ..shared.references import later, with_plain
from .formulas import floor_touches, gear_of

if TYPE_CHECKING:
    from ....analytic.hollow_rollers import SharedLoad
    from ....analytic.ring import Ring

_optional = partial(Parameter, optional=True)
PARAMETERS = (
    _optional("roller_length", "mm", "of a roller; giving it makes the rollers elastic"),
    _optional("roller_bore", "mm", "radius of a roller's bore; left out, it is solid",
              kind="non-negative"),
    _optional("torque", "N*mm", "on the satellite, which is the output; left out, 0",
              kind="non-negative"),
    _optional("corner_width", "mm", "of the strip on which a pocket's corner bears; left out, a "
              "hundredth of roller_radius"),
    _optional("E", "MPa", "Young's modulus of the rollers; left out, 210 GPa", kind="modulus"),
    _optional("nu", "1", "Poisson's ratio of the rollers; left out, 0.3", kind="number",
              minimum=-0.9, maximum=0.499),
)  # fmt: skip

_quantity = partial(Quantity, on_request=lambda inputs: "roller_length" not in inputs)
QUANTITIES = (
    _quantity("roller_force", "N", "on the most loaded elastic roller"),
    Quantity("roller_stress", "MPa", "largest hoop stress on that roller's bore",
             on_request=lambda inputs: not inputs.get("roller_bore")),
    _quantity("torque_share", "1", "the largest that one roller has, of the moment on the driving "
              "flanks"),
)  # fmt: skip
NAMES = tuple(quantity.name for quantity in QUANTITIES)
RIGID = "the rollers are rigid until roller_length is given"


def filled(inputs: Inputs) -> dict[str, Any]:
    """Return a point with the values that stand for those left out."""
    width = inputs["roller_radius"] / 100
    usual = {"roller_bore": 0.0, "torque": 0.0, "corner_width": width, "E": 210_000.0, "nu": 0.3}
    return usual | dict(inputs)


def _shared(inputs: Inputs, thick: bool) -> tuple[Ring, SharedLoad] | None:
    from ....analytic.hollow_rollers import long_ring, shared_load, stiffness

    if not inputs.get("roller_bore"):
        return None
    point = filled(inputs)
    radius, bore, length = (point[f"roller_{name}"] for name in ("radius", "bore", "length"))
    ring = long_ring(radius, bore, length, point["E"], point["nu"], thick)
    load = shared_load(gear_of(point), stiffness(ring), point["angle"], point["torque"])
    return (ring, load) if load else None


def _evaluate(inputs: Inputs, thick: bool) -> dict[str, float]:
    from ....analytic.hollow_rollers import bore_stress

    if not (found := _shared(inputs, thick)):
        return dict.fromkeys(NAMES, math.nan)
    ring, load = found
    values = max(load.forces), bore_stress(ring, max(load.forces)), load.largest_share
    return dict(zip(NAMES, values, strict=True))


def _pictures(inputs: Inputs, thick: bool) -> Sequence[Curve]:
    found = _shared(inputs, thick)
    axes = "Force on each roller", "roller, from the deepest; idle ones are negative", "force [N]"
    return [Curve(*axes, list(gear_of(inputs).rollers), found[1].forces)] if found else []


def _out_of_range(inputs: Inputs, thickest: float) -> str:
    outer, bore = inputs["roller_radius"], inputs.get("roller_bore", 0.0)
    if outer - bore > thickest * (outer + bore) / 2:
        return f"the wall is over {thickest:g} of the roller's mid-radius"
    return floor_touches(inputs)


def _formula(name: str, thick: bool, thickest: float, source: str) -> Formula:
    return Formula(
        name,
        partial(_evaluate, thick=thick),
        source=f"Classical: {source} between two opposite forces, squeezed by the paper's rooms",
        assumptions="Plane strain. A roller touches its seat at one point, and is not dented.",
        quantities=NAMES,
        out_of_range=partial(_out_of_range, thickest=thickest),
        pictures=partial(_pictures, thick=thick),
        reads=("roller_length", "roller_bore", "torque", "E", "nu"),
    )


def _solve(inputs: Inputs, level: int, **options: bool) -> Solution:
    if "roller_length" not in inputs:
        return Solution({}, 0, 0.0, unresolved=dict.fromkeys(NAMES, RIGID))
    return later("models.gears.roller_sharing")(filled(inputs), level, **options)


MODELS = (
    _formula("thin-ring", False, 0.2, "a thin ring"),
    _formula("winkler", True, 0.6, "E. Winkler's curved beam, with shear and stretching,"),
    *with_plain(Solver(
        "fem-plane",
        _solve,
        source="Finite elements: a roller in 9-node quadrilaterals, in frictionless contact with "
        "its seat, squeezed by the brute-force rooms",
        assumptions="Plane strain and small displacements. The ring and the satellite are rigid.",
        ratio=1.5,
        orders=dict.fromkeys(NAMES, 2.0),
        quantities=NAMES,
        quick=True,
    )),
)  # fmt: skip
