"""The three ways from fillet readings to a load, each with its uncertainty."""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING

from ....fem.solution import Curve
from ...problem import Formula, Inputs, Parameter
from ..shared.hertzian import modulus
from .lines import contact_line, on_gear, rack_height, relative_radius, stretch_of

if TYPE_CHECKING:
    from collections.abc import Callable

    from ....analytic.fillet_gauges import Floats, Method, RecoveredLoad

TOOTH_HEIGHT = 2.25  # modules
_READING = Parameter("readings", "MPa", "a gauge's stress", kind="number")
# Of the mean reading: the least that the gear's mesh may leave in each gauge, and in all of them
# alike. Two meshes can agree by chance. These and the margin on their difference were set on 50
# random cases of two gears, against the next finer mesh.
_SCATTER, _BIAS, _MARGIN = 0.004, 0.005, 1.5
_PEAKS = {"load_factor": 1.0, "peak_pressure": 0.5}  # Each goes as this power of the largest load.
_FAILED = "the iteration needs positive readings that some positive load explains within the noise"


def own_readings(inputs: Inputs) -> list[float]:
    """Split the user's readings at semicolons, or else at commas and spaces, or either."""
    from ...units.values import parse_value

    text = str(inputs["readings"]).strip("[]() ")
    separator = next((s for s in (";", r",\s", r"\s+(?=[-+−.\d])") if re.search(s, text)), ",")
    return [
        float(parse_value(word, _READING)) for word in re.split(separator, text) if word.strip()
    ]


def peak_pressure(inputs: Inputs, line_load: float) -> float:
    """Hertz's pressure under a line load."""
    from ....analytic.hertz import line_contact

    radius = relative_radius(inputs)
    return line_contact(max(line_load, 0.0), 1.0, radius, modulus(inputs)).peak_pressure


def _plate(inputs: Inputs, cells: int) -> Floats:
    """Return the plate's influence, over the plane stress under a load at `load_height`."""
    import numpy as np

    from ....analytic.fillet_gauges import plate_influence

    gauges, width, nu = inputs["gauges"], inputs["face_width"], inputs["nu1"]
    height = TOOTH_HEIGHT * inputs["module"]
    if not on_gear(inputs):
        return plate_influence(gauges, cells, width, height, rack_height(inputs), nu)
    # The plate is as long as the tooth, which is a little longer than the line of contact.
    gear, stretch = contact_line(inputs).gear, stretch_of(inputs)
    length, loaded = width / math.cos(gear.helix), np.array(inputs["cell_heights"])
    shares = plate_influence(gauges, cells, length, height, loaded, nu, stretch[:2])
    per_length = math.cos(gear.helix) / math.cos(gear.base_helix)
    return shares[stretch.gauges] * np.array(inputs["cell_calibrations"]) * per_length


def _recover(method: Method, inputs: Inputs) -> tuple[RecoveredLoad, Floats]:
    """Return the recovered load, and its errors other than noise, one in each row."""
    import numpy as np

    from ....analytic.fillet_gauges import invert, method_errors, recover_load

    used, noise, stress = stretch_of(inputs).gauges, inputs["noise"], inputs["plane_calibration"][0]
    if "readings" in inputs:
        stress = inputs.get("calibration", stress)
    solid = kernel = stress * np.reshape(inputs["influence"], (len(used), -1))
    if inputs["kernel"] == "plate":
        kernel = stress * _plate(inputs, solid.shape[1])
    readings = np.array(inputs["gauge_readings"])
    shift = inputs["coarse_readings"] - readings  # what the mesh may be out by
    if "readings" in inputs:
        readings = np.array(own_readings(inputs))[used]
        coarse = stress * np.reshape(
            inputs.get("coarse_influence", inputs["influence"]), solid.shape
        )
        shift = (coarse - solid) @ invert(readings, solid, "tikhonov", noise)
    # Along an inclined line the mesh's error changes from gauge to gauge, much as noise does.
    doubt = math.hypot(math.sqrt((shift**2).mean()), _SCATTER * readings.mean())
    found = recover_load(readings, kernel, method, noise, doubt * on_gear(inputs))
    errors = [invert(readings + shift, kernel, method, noise) - found.loads]
    if on_gear(inputs):
        errors = [_MARGIN * errors[0], _BIAS * found.loads]
    if "readings" in inputs:
        errors += [*method_errors(readings, solid, method, noise, found.loads)]
    return found, np.array(errors)


def _evaluate(method: Method, inputs: Inputs) -> dict[str, float | tuple[float, float]]:
    import numpy as np

    from ....analytic.fillet_gauges import middles, unseen_peak

    recovery, errors = _recover(method, inputs)
    cells, (start, end, length, _) = len(recovery.loads), stretch_of(inputs)
    along = (inputs["position"] - start) / (end - start)
    on_line = 0 <= along <= 1
    at_position = [np.interp(along, middles(cells), row) * on_line for row in np.eye(cells)]
    per_root = peak_pressure(inputs, 1.0)  # Hertz's pressure grows as the line load's root
    measures: dict[str, Callable[[Floats], Floats]] = {
        "total_load": lambda q: q.mean(axis=1) * length,
        "load_factor": lambda q: q.max(axis=1) / q.mean(axis=1),
        "peak_pressure": lambda q: per_root * np.sqrt(q.max(axis=1).clip(0)),
        "line_load": lambda q: q @ at_position,
    }
    if np.isnan(recovery.loads).any():
        return dict.fromkeys(measures, math.nan)
    estimates = {name: recovery.estimate(measure, errors) for name, measure in measures.items()}
    if "readings" in inputs:
        for name, power in _PEAKS.items():
            value, spread = estimates[name]
            estimates[name] = value, spread + value * (unseen_peak(recovery.loads) ** power - 1)
    return {name: (float(value), float(spread)) for name, (value, spread) in estimates.items()}


def _distribution(method: Method, inputs: Inputs) -> tuple[Floats, Floats, Floats]:
    """The cells' middles along the face, their loads, and the loads' uncertainty."""
    from ....analytic.fillet_gauges import middles

    recovery, errors = _recover(method, inputs)
    loads, spread = recovery.estimate(lambda q: q, errors)
    start, end, *_ = stretch_of(inputs)
    return (start + (end - start) * middles(len(loads))) * inputs["face_width"], loads, spread


def _note(method: Method, inputs: Inputs) -> str:
    places, loads, spread = _distribution(method, inputs)
    if math.isnan(loads[0]):
        return _FAILED
    if "readings" not in inputs:
        return ""
    step = len(loads) // len(stretch_of(inputs).gauges)
    cells = range(step // 2, len(loads), step)
    digits = max(0, 2 - math.floor(math.log10(loads.max())))
    listed = ", ".join(
        f"{loads[n]:.{digits}f} ± {spread[n]:.{digits}f} at {places[n]:.3g} mm" for n in cells
    )
    return f"line load in N/mm: {listed}"


def _pictures(method: Method, inputs: Inputs) -> list[Curve]:
    places, loads, spread = _distribution(method, inputs)
    axes = "along the face [mm]", "line load [N/mm]"
    return [
        Curve("Load along the face", *axes, places, loads),
        Curve("Uncertainty of the recovered load", *axes, places, spread),
    ]


def gauge_formula(method: Method, source: str, assumptions: str) -> Formula:
    return Formula(
        method,
        lambda inputs: _evaluate(method, inputs),
        source=source,
        assumptions=assumptions,
        note=lambda inputs: _note(method, inputs),
        pictures=lambda inputs: _pictures(method, inputs),
        needs="fem-3d",
        reads=("kernel",),
    )
