"""Every tooth of a misaligned gear coupling: what is read from the solved rings."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...geometry.coupling_gap import CouplingGap
from ...probes import floors
from ...probes.reading import Reading
from ...solution import Solution
from ...solving.run import gathered
from .coupling_contact import Seated, seated
from .coupling_views import fields, pictures

_RATIO = 1.5  # between the elements of two levels
_LEAST_LAYERS = 2.0
_NARROW = "the contact along the teeth is narrower than the elements"
_MOST_APPROACH = 0.05  # modules
_STEP = 2.0  # teeth: opposite ones come into contact together, wherever the hub has turned to


def solve(inputs: Mapping[str, Any], level: int, plain: bool = False) -> Solution:
    found, exact = seated(tuple(inputs.items()), level, plain), CouplingGap(inputs)
    gaps = exact.least(np.arange(inputs["teeth"] // 2))
    clearance = float(np.ptp(gaps)) if inputs["misalignment"] else 0.0
    readings = _elastic_readings(inputs, found, level, float(gaps.min()))
    load = inputs["torque"] / exact.teeth.base_radius / 2
    too_far = f"the teeth give way by over {_MOST_APPROACH} modules, which is beyond small strain"
    return gathered(
        readings | {"clearance": Reading(clearance, floors.COUPLING_GAP * clearance)},
        unknowns=found.unknowns,
        size=found.size,
        residual=abs(found.forces.sum() / load - 1),
        mesh=repr((exact.teeth, inputs["tooth_length"], inputs["sleeve_length"])),
        invalid=too_far * (readings["approach"].number > _MOST_APPROACH * inputs["module"]),
        outputs={"force_on_ends": [float(found.forces[found.points.at_end].sum())]},
        pictures=lambda: pictures(inputs, found),
        fields=lambda: fields(inputs, min(level, 1)),
    )


def _elastic_readings(
    inputs: Mapping[str, Any], found: Seated, level: int, first_touch: float
) -> dict[str, Reading]:
    factors = found.by_tooth / found.by_tooth.mean()
    worst, most, least = int(factors.argmax()), float(factors.max()), float(factors.min())
    layers = found.layers(worst)
    scatter = floors.COUPLING_SCATTER * _RATIO ** (2 - level) + floors.COUPLING_NARROW / layers**2
    doubt = _NARROW if layers < _LEAST_LAYERS else ""

    def read(value: float, moving: float, doubt: str = doubt) -> Reading:
        """`moving` is the part of a value that changes with the teeth's compliance."""
        return Reading(value, scatter * moving, floors.COUPLING_SECTION * moving, doubt)

    # Another tooth may be the most loaded on a finer mesh.
    rivals = np.flatnonzero(factors >= most - scatter * (most - least) / 4)
    offsets = [abs(found.offset(tooth)) for tooth in (worst, *rivals)]
    moving = max(offsets[0], inputs["tooth_length"] / 4)
    offset = read(offsets[0], moving)._replace(floor=scatter * moving + float(np.ptp(offsets)))
    approach = found.turn - first_touch
    # Of several teeth that are free, one stays so on any mesh.
    shortfall = 0.0 if np.count_nonzero(factors == 0) > 2 else max(1 - least, min(most - 1, 1))
    aligned = not inputs["misalignment"]  # All teeth are then alike, on any mesh.
    return {
        "overload_factor": read(1.0, 0.0, "")
        if aligned
        else read(most, floors.COUPLING_FACTOR * (most - 1)),
        "least_load_factor": read(1.0, 0.0, "")
        if aligned
        else read(least, floors.COUPLING_FACTOR * shortfall),
        "loaded_teeth": Reading(
            2.0 * np.count_nonzero(factors), _STEP, unresolved=doubt * (not aligned)
        ),
        "approach": read(approach, approach),
        "contact_offset": read(0.0, 0.0, "") if aligned else offset,
    }
