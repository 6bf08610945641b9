"""Which points of fillet-gauges are refused, and which parameters do not count."""

from __future__ import annotations

import math

from ...problem import Inputs
from ..shared.hertzian import unread_ratios
from .formulas import TOOTH_HEIGHT, own_readings
from .lines import on_gear, rack_height, stretch_of

_LOWEST_LOAD = 0.75  # modules: nearer the fillet, the load's own stress field reaches the gauges
_FEWEST_GAUGES = 3
_FACES = 2.0, 40.0  # modules


def check(inputs: Inputs) -> None:
    module = inputs["module"]
    if math.isinf(inputs["E1"]):
        raise ValueError("a rigid tooth has no strain to measure. Give E1 a modulus.")
    for name, (low, high), reason in (
        ("load_height", (_LOWEST_LOAD, TOOTH_HEIGHT), "on the flank and clear of the fillet"),
        ("face_width", _FACES, "as on a gear"),
    ):
        if not low * (1 - 1e-12) <= inputs[name] / module <= high * (1 + 1e-12):
            raise ValueError(
                f"{name} must be {low:g} to {high:g} modules, {reason}. Give it between "
                f"{low * module:g} and {high * module:g} mm."
            )
    _check_line(inputs)
    if "readings" in inputs:
        _check_readings(inputs)
    elif "calibration" in inputs:
        raise ValueError("calibration belongs to your own gauges. Give readings, or leave it out.")
    slope, hump = inputs["load_slope"], inputs["load_hump"]
    across = (step / 100 for step in range(-100, 101))
    if min(1 + slope * x + hump * math.cos(math.pi * x) for x in across) < -1e-12:
        raise ValueError(
            "the load would pull on part of the face. Bring load_slope or load_hump nearer zero."
        )


def unread(inputs: Inputs) -> dict[str, str]:
    found = unread_ratios(inputs)
    if "readings" in inputs:
        cause = "Your readings stand in for the applied load and its noise."
        applied = "load", "load_slope", "load_hump", "neighbour_load", "seed"
        return found | dict.fromkeys(applied, cause)
    return found if inputs["noise"] else found | {"seed": "There is no noise."}


def warnings(inputs: Inputs) -> list[str]:
    if "readings" not in inputs:
        return []
    used, found = stretch_of(inputs).gauges, []
    if len(used) < inputs["gauges"]:
        found.append(
            f"only gauges {used[0] + 1} to {used[-1] + 1} lie under the line of contact, so the "
            "other readings are not used."
        )
    if inputs.get("helix_angle"):
        found.append(
            "the other teeth in mesh are taken to be unloaded. Their load can add some percent to "
            "the readings, which is not in the uncertainty."
        )
    return found


def _check_line(inputs: Inputs) -> None:
    if not on_gear(inputs):
        height = rack_height(inputs)
        if not _LOWEST_LOAD - 1e-9 <= height / inputs["module"] <= TOOTH_HEIGHT + 1e-9:
            raise ValueError(
                f"at this phase the contact would be {height:.4g} mm above the root, which is off "
                "the flank or too near the fillet. Bring phase nearer 0.5, or change load_height."
            )
        return
    stretch = stretch_of(inputs)
    if not stretch.length:
        raise ValueError(
            "at this phase the tooth is out of mesh: its line of contact is off the flank. Bring "
            "phase nearer 0.5, or change load_height."
        )
    if len(stretch.gauges) < _FEWEST_GAUGES:
        raise ValueError(
            f"the line of contact covers {100 * (stretch.end - stretch.start):.0f} % of the face, "
            f"with only {len(stretch.gauges)} of the gauges under it, and a method needs "
            f"{_FEWEST_GAUGES}. Use more gauges, or change phase or load_height."
        )


def _check_readings(inputs: Inputs) -> None:
    readings = own_readings(inputs)
    if len(readings) != inputs["gauges"]:
        raise ValueError(
            f"there are {len(readings)} readings for {inputs['gauges']} gauges. Set gauges to "
            'their number, or give one stress for each, as in "67.1; 97.4; 125.6".'
        )
    if sum(readings[gauge] for gauge in stretch_of(inputs).gauges) <= 0:
        raise ValueError(
            "the readings show no tension. Give the stresses in the fillet on the loaded side."
        )
