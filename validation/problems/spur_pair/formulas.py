"""The formulas of spur-pair, with their ranges and curves."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from ....fem.solution import Curve
from ...problem import Inputs
from ..shared import hertzian
from ..shared.contact_curves import hertz_curves
from ..shared.spur_checks import THIN_RIM
from ..shared.spur_gears import gears_of
from ..shared.spur_measures import involutes, tool_sizes

if TYPE_CHECKING:
    from ....analytic.hertz import LineContact

_WHOLE_LOAD = 0.995
_OF_WHOLE_TOOTH = "root_stress", "root_stress2", "mesh_stiffness"
# The next pair's gap, in deflections, within which the root stress was measured to be within about
# 1 % of its peak. A relieved tip closes its gap more slowly.
_NEAR = {False: 2.0, True: 0.2}


def _is_cycle(inputs: Inputs) -> bool:
    return inputs["position"] == "cycle"


def _travel(inputs: Inputs) -> float:
    """Return the rack's travel at the position, or where the cycle's Hertz pressure peaks."""
    import numpy as np

    pair = gears_of(inputs).pair
    if not _is_cycle(inputs):
        return pair.travel_at(inputs["position"])
    start, end = pair.landmarks["A"], pair.landmarks["E"]
    # The share jumps at whole pitches from either end, and a jump's higher side counts.
    whole = pair.pitch * np.arange(1, math.ceil(pair.contact_ratio)) * (1 - 1e-12)
    travels = np.concatenate([np.linspace(start, end, 201), start + whole, end - whole])
    heights = np.linspace(*pair.ends, 801)
    at = pair.meshing(np.interp(travels, pair.meshing(heights).travel, heights))
    shares = np.array([pair.load_share(travel) for travel in travels])
    return float(travels[(shares / (at.radius * np.cos(at.angle))).argmax()])


def _strip(inputs: Inputs) -> tuple[LineContact, float]:
    """Return Hertz's contact at the position, and the share of the torque that it carries."""
    from ....analytic.hertz import line_contact

    pair = gears_of(inputs).pair
    travel = _travel(inputs)
    meshing, share = pair.meshing(pair.height_at(travel)), pair.load_share(travel)
    force, radius = pair.normal_force(share * inputs["torque"], meshing), meshing.radius
    modulus = hertzian.modulus(inputs)
    return line_contact(float(force), inputs["face_width"], float(radius), modulus), share


def hertz(inputs: Inputs) -> dict[str, float]:
    strip, share = _strip(inputs)
    if _is_cycle(inputs):
        return {"peak_pressure": strip.peak_pressure}
    return {
        "peak_pressure": strip.peak_pressure,
        "half_width": strip.half_width,
        "load_share": share,
    }


HERTZ_CURVES = hertz_curves(lambda inputs: _strip(inputs)[0])


def hertz_out_of_range(inputs: Inputs) -> str:
    pair = gears_of(inputs).pair
    travel = _travel(inputs)
    if inputs["tip_relief"] and (_is_cycle(inputs) or pair.load_share(travel) < 1):
        return "it knows nothing of tip relief"
    if pair.distance_to_tip(travel) < _strip(inputs)[0].half_width:
        undercut = int(travel > 0) in gears_of(inputs).drawing.undercut_rolls
        return "the band of contact overhangs " + ("an undercut" if undercut else "a tooth's tip")
    return ""


def hertz_pictures(inputs: Inputs) -> list[Curve]:
    strip, _ = _strip(inputs)
    return [] if _is_cycle(inputs) else [hertzian.curve_across(strip.pressure, strip.half_width)]


def _iso_contact(inputs: Inputs) -> tuple[float, float]:
    """Return σ_H0 and Z_ε."""
    from ....analytic.iso6336 import contact_factors, nominal_contact_stress

    pair, modulus = involutes(inputs), hertzian.modulus(inputs)
    contact_ratio_factor = contact_factors(pair, modulus)[2]
    return nominal_contact_stress(pair, inputs["torque"], modulus), contact_ratio_factor


def _roots(stress: Callable[..., float], inputs: Inputs) -> dict[str, float]:
    """Apply a formula for the pinion's root to both gears. None covers an internal gear's."""
    pair, torque, tool = involutes(inputs), inputs["torque"], tool_sizes(inputs)
    ratio = pair.teeth[1] / pair.teeth[0]
    return {
        "root_stress": stress(pair, torque, *tool),
        "root_stress2": stress(pair.swapped, torque * ratio, *tool) if ratio > 0 else math.nan,
    }


def _iso_stiffness(inputs: Inputs) -> float:
    from ....analytic.iso6336 import mesh_stiffness, single_stiffness

    pair = involutes(inputs)
    if gears_of(inputs).internal:
        return math.nan
    modulus = 2 / (1 / inputs["E1"] + 1 / inputs["E2"])
    stiffness = mesh_stiffness if _is_cycle(inputs) else single_stiffness
    return stiffness(pair, inputs["torque"], inputs["dedendum"], modulus)


def iso(inputs: Inputs) -> dict[str, float]:
    from ....analytic.iso6336 import nominal_root_stress

    nominal, contact_ratio_factor = _iso_contact(inputs)
    return {
        "peak_pressure": nominal / contact_ratio_factor,
        **_roots(nominal_root_stress, inputs),
        "mesh_stiffness": _iso_stiffness(inputs),
    }


def lewis(inputs: Inputs) -> dict[str, float]:
    from ....analytic.lewis import lewis_stress

    return _roots(lewis_stress, inputs)


def dolan_broghamer(inputs: Inputs) -> dict[str, float]:
    from ....analytic.lewis import notched_stress

    return _roots(notched_stress, inputs)


def iso_note(inputs: Inputs) -> str:
    nominal, factor = _iso_contact(inputs)
    if _is_cycle(inputs):
        first, second = (abs(gears_of(inputs).drawing.held_radius(gear)) for gear in (0, 1))
        return (
            f"σ_H0 = {nominal:.1f} MPa, and the pressure is σ_H0/Z_ε, that at C. FE's stiffness is "
            f"that of gears held at radii of {first:.4g} and {second:.4g} mm."
        )
    return (
        f"σ_H0 = {nominal:.1f} MPa and Z_ε = {factor:.4f}. At every position the pressure is "
        "σ_H0/Z_ε, that at C, and the root stress is σ_F0, for the load at D."
    )


def beam_out_of_range(inputs: Inputs) -> str:
    """The range of the formulas that put the whole load on one involute tooth."""
    gears = gears_of(inputs)
    if gears.straight_angle is None:
        return "it rates involute teeth only"
    if gears.pair.contact_ratio >= 2:
        return "it gives one pair the whole load, which a contact ratio over 2 never does"
    if (
        not _is_cycle(inputs)
        and gears.pair.load_share(gears.pair.travel_at(inputs["position"])) < 1
    ):
        return "it rates single contact, from B to D"
    return ""


def roots_unlike_reference(state: Inputs) -> dict[str, str]:
    """Say why a root stress here is not the peak over the mesh cycle, which the formulas rate."""
    if gears_of(state).drawing.undercut_rolls:
        return dict.fromkeys(
            _OF_WHOLE_TOOTH, "it does not allow for an undercut in the path of contact"
        )
    if state.get("rim_thickness", math.inf) < THIN_RIM * state["module"]:
        return dict.fromkeys(_OF_WHOLE_TOOTH, f"it rates rims of at least {THIN_RIM:g} modules")
    if "neighbour_shares" not in state:
        return {}
    share, rates = 1 - sum(state["neighbour_shares"]), "its root_stress is the largest in the mesh"
    found = {"root_stress2": "its root_stress2 is the largest in the mesh: use position = cycle"}
    if share < _WHOLE_LOAD:
        found["root_stress"] = f"{rates}, but here the pair has only {share:.2f} of the load"
    elif not state["next_gap"] or state["next_gap"][0] > _NEAR[bool(state["tip_relief"])]:
        found["root_stress"] = f"{rates}, but here the load has yet to climb the pinion's flank"
    return found


def iso_unlike_reference(state: Inputs) -> dict[str, str]:
    found = roots_unlike_reference(state)
    if state["tip_relief"] and _is_cycle(state):
        found["mesh_stiffness"] = "its c_γα knows nothing of tip relief"
    if _is_cycle(state):
        found["peak_pressure"] = "its pressure is that at C, and not the largest in the cycle"
    elif sum(state.get("neighbour_shares", ())) > 1 - _WHOLE_LOAD:
        found["mesh_stiffness"] = "its c′ is that of one pair, but here another shares the load"
    return found
