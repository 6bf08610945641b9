"""The formulas of gear-pair, and where each stops rating what the reference solves."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from ...problem import Formula, Inputs
from ..shared import hertzian
from ..shared.spur_checks import THIN_RIM
from ..shared.spur_gears import gears_of
from ..shared.spur_measures import involutes, tool_sizes

if TYPE_CHECKING:
    from ....analytic.iso6336 import InvolutePair
    from ....analytic.popov_crossed import PopovContact
    from ....analytic.weber import WeberPair

_OF_WHOLE_TOOTH = "root_stress", "mesh_stiffness"


def _roll(inputs: Inputs) -> float:
    marks, position = involutes(inputs).landmarks, inputs["position"]
    if isinstance(position, str):
        return marks[position]
    return float(marks["A"] + position * (marks["E"] - marks["A"]))


def _is_single(pair: InvolutePair, roll: float) -> bool:
    return pair.landmarks["B"] - 1e-9 <= roll <= pair.landmarks["D"] + 1e-9


def _lacks(inputs: Inputs, *names: str) -> str:
    given = [name for name in names if inputs[name]]
    return f"the formula has no {' or '.join(given)}" if given else ""


def _bores(inputs: Inputs) -> list[tuple[float, float]]:
    """Return each gear's bore radius, and the depth of its rim in modules."""
    drawing = gears_of(inputs).drawing
    return [
        (bore, (tooth.radius(0) - bore) / inputs["module"])
        for tooth, bore in zip(drawing.generated, map(drawing.held_radius, (0, 1)), strict=True)
    ]


def rim_depths(inputs: Inputs) -> list[float]:
    """Return how far under its root each gear is held, in modules."""
    return [depth for _, depth in _bores(inputs)]


def _held(inputs: Inputs) -> str:
    (first, _), (second, _) = _bores(inputs)
    return f"FE's stiffness is that of gears held at radii of {first:.4g} and {second:.4g} mm."


def _is_undercut(inputs: Inputs) -> bool:
    """Whether a mate's tip reaches below a base circle, where there is no involute to meet."""
    pair = involutes(inputs)
    return pair.landmarks["A"] <= 0 or pair.landmarks["E"] >= pair.line_length


def _iso_stiffnesses(inputs: Inputs) -> tuple[float, float]:
    """Return c′ and c_γα."""
    from ....analytic.iso6336 import mesh_stiffness, single_stiffness

    modulus = 2 / (1 / inputs["E1"] + 1 / inputs["E2"])
    given = involutes(inputs), inputs["torque"], inputs["dedendum"], modulus
    return single_stiffness(*given), mesh_stiffness(*given)


def _iso_factors(inputs: Inputs) -> tuple[float, float]:
    """Return K_Hβ and K_Fβ."""
    from ....analytic.iso6336 import face_load_factor, root_load_exponent

    pair = involutes(inputs)
    factor = face_load_factor(pair, inputs["torque"], inputs["tilt"], _iso_stiffnesses(inputs)[1])
    return factor, factor ** root_load_exponent(pair, inputs["dedendum"])


def _iso(inputs: Inputs) -> dict[str, float]:
    from ....analytic.iso6336 import nominal_contact_stress, nominal_root_stress

    pair, torque = involutes(inputs), inputs["torque"]
    (single, mean), (flank, root) = _iso_stiffnesses(inputs), _iso_factors(inputs)
    return {
        "pitch_pressure": nominal_contact_stress(pair, torque, hertzian.modulus(inputs)),
        "root_stress": nominal_root_stress(pair, torque, *tool_sizes(inputs)) * root,
        "face_load_factor": flank,
        "mesh_stiffness": mean if inputs["position"] == "cycle" or pair.helix_angle else single,
    }


def _iso_note(inputs: Inputs) -> str:
    from ....analytic.iso6336 import contact_factors

    pair = involutes(inputs)
    ratio_factor = contact_factors(pair, hertzian.modulus(inputs))[2]
    return (
        f"ε_α = {pair.contact_ratio:.3f} and ε_β = {pair.overlap_ratio:.3f}. The pressure is σ_H0, "
        f"with Z_ε = {ratio_factor:.4f}. The root stress is σ_F0 times K_Fβ = "
        f"{_iso_factors(inputs)[1]:.3f}. {_held(inputs)}"
    )


def _iso_unlike_reference(inputs: Inputs) -> dict[str, str]:
    pair, found = involutes(inputs), {}
    if inputs["position"] != "cycle":
        found["root_stress"] = "its root_stress is the largest in the mesh: use position = cycle"
        if pair.helix_angle:
            found["mesh_stiffness"] = "its c_γα is the mean in the mesh: use position = cycle"
        elif not _is_single(pair, _roll(inputs)):
            found["mesh_stiffness"] = "its c′ is that of one pair, but here another shares the load"
    if inputs["tilt"]:
        found["mesh_stiffness"] = "it rates aligned teeth, but tilted ones touch at one end first"
    if _iso_factors(inputs)[0] > 2:
        found["pitch_pressure"] = "it rates a face that is loaded all along, but one end lifts"
    if pair.virtual_contact_ratio >= 2:
        found["root_stress"] = "it loads the virtual gear in single contact, and this one has none"
    if relief := _lacks(inputs, "tip_relief"):
        found |= dict.fromkeys(_OF_WHOLE_TOOTH, relief)
        if pair.helix_angle or not _is_single(pair, pair.landmarks["C"]):
            found["pitch_pressure"] = relief
    if min(rim_depths(inputs)) < THIN_RIM:
        found |= dict.fromkeys(_OF_WHOLE_TOOTH, f"it rates rims of at least {THIN_RIM:g} modules")
    return found


def _iso_out_of_range(inputs: Inputs) -> str:
    if _is_undercut(inputs):
        return "it does not allow for an undercut in the path of contact"
    return _lacks(inputs, "crowning", "turn_angle")


def _weber_pair(inputs: Inputs) -> WeberPair:
    from ....analytic.weber import WeberPair

    moduli, poissons = (inputs["E1"], inputs["E2"]), (inputs["nu1"], inputs["nu2"])
    return WeberPair(involutes(inputs), *tool_sizes(inputs), moduli, poissons)


def _weber(inputs: Inputs) -> dict[str, float]:
    pair, torque = _weber_pair(inputs), inputs["torque"]
    if inputs["helix_angle"] or _is_undercut(inputs):
        return {"mesh_stiffness": math.nan}
    if inputs["position"] == "cycle":
        return {"mesh_stiffness": pair.mean_stiffness(torque)}
    return {"mesh_stiffness": pair.mesh_stiffness(_roll(inputs), torque)}


def _weber_over_cycle(inputs: Inputs, phases: Any) -> list[float]:
    pair = _weber_pair(inputs)
    if inputs["helix_angle"] or _is_undercut(inputs):
        return [math.nan] * len(phases)
    start, pitch = pair.gears.landmarks["A"], pair.gears.base_pitch
    return [pair.mesh_stiffness(start + phase * pitch, inputs["torque"]) for phase in phases]


def _weber_out_of_range(inputs: Inputs) -> str:
    return _iso_out_of_range(inputs) or _lacks(inputs, "helix_angle", "tilt", "tip_relief")


def _popov_cylinders(inputs: Inputs) -> tuple[float, float]:
    """Return the force on the line of action, and the flanks' relative radius at C."""
    pair = involutes(inputs)
    roll = pair.landmarks["C"]
    return inputs["torque"] / pair.base_radius(1), roll * (1 - roll / pair.line_length)


def _popov_patch(inputs: Inputs) -> PopovContact:
    from ....analytic.popov_crossed import popov_crossed_contact

    angle = abs(inputs["turn_angle"])
    return popov_crossed_contact(*_popov_cylinders(inputs), angle, *hertzian.materials(inputs))


def popov_optimum(inputs: Inputs) -> float:
    """Return the angle at which his ellipse just fills the face."""
    from ....analytic.popov_crossed import popov_optimum_angle

    young = 2 * (1 - 0.3**2) * hertzian.modulus(inputs)  # He has one material, with ν = 0.3.
    return popov_optimum_angle(*_popov_cylinders(inputs), inputs["face_width"], young)


def _popov(inputs: Inputs) -> dict[str, float]:
    from ....analytic.popov_crossed import popov_baseline

    if inputs["helix_angle"]:
        return {"pitch_pressure": math.nan}
    if inputs["turn_angle"]:
        return {"pitch_pressure": _popov_patch(inputs).peak_pressure}
    given = *_popov_cylinders(inputs), inputs["face_width"], *hertzian.materials(inputs)
    return {"pitch_pressure": popov_baseline(*given)}


def _popov_out_of_range(inputs: Inputs) -> str:
    pair, end = involutes(inputs), inputs["face_width"] / 2
    if lacking := _lacks(inputs, "helix_angle", "tilt", "crowning"):
        return lacking
    if not _is_single(pair, pair.landmarks["C"]):
        return "it gives one pair the whole load, but the pitch point is not in single contact"
    if inputs["turn_angle"] and (reach := _popov_patch(inputs).half_length) > end:
        return f"its ellipse overhangs the face: it reaches {reach:.4g} mm of {end:.4g} mm"
    return ""


def _popov_note(inputs: Inputs) -> str:
    if not inputs["turn_angle"]:
        return "the paper's baseline: Hertz's line contact"
    return "It sees two cylinders at the pitch point, and is the same for either turn_about."


ISO = Formula(
    "iso-6336",
    _iso,
    source="ISO 6336 parts 1 to 3: stresses by method B, and face load factors by method C. The "
    "factors are those of the open programs GEARpie (github.com/cfernandesFEUP/GEARpie) and "
    "Drivetrain (G. Rebouças), not taken from an edition of the standard. Y_β is, as recalled, "
    "the form before 2019",
    assumptions="Solid gears with no relief, crowning or turn. The pressure is σ_H0, and the root "
    "stress σ_F0 K_Fβ. K_Hβ takes the tilt as the whole misalignment, with no running-in. The "
    "stiffness is c_γα, or c′ for spur gears at one position.",
    quantities=("pitch_pressure", "root_stress", "face_load_factor", "mesh_stiffness"),
    out_of_range=_iso_out_of_range,
    note=_iso_note,
    unlike_reference=_iso_unlike_reference,
)
WEBER = Formula(
    "weber",
    _weber,
    source="C. Weber and K. Banaschek (1953), as recalled. The sum over the pairs in mesh is ours",
    assumptions="Spur teeth in plane strain, each a beam on a half-plane with Hertz's flattening. "
    "The pairs touch from A to E only, and do not feel each other. It has no rim and no bore.",
    quantities=("mesh_stiffness",),
    out_of_range=_weber_out_of_range,
    note=_held,
    curves={"stiffness_over_cycle": _weber_over_cycle},
)
POPOV = Formula(
    "popov",
    _popov,
    source="A. P. Popov and L. A. Popova, Contact strength of gear drives with conical-cylindrical "
    "wheels (2015), eq. 14 to 22",
    assumptions="One spur pair has the whole load at the pitch point, as two crossed cylinders on "
    "a bed of springs. The patch fits the face. With no turn it is the paper's line contact.",
    quantities=("pitch_pressure",),
    out_of_range=_popov_out_of_range,
    note=_popov_note,
)
