"""A pair of spur gears with their real teeth, at any position along the path of contact."""

from __future__ import annotations

from dataclasses import replace

from ....fem.solution import Solution
from ...problem import Formula, Inputs, Parameter, Problem, Quantity, Solver
from ..shared import hertzian
from ..shared import spur_checks as checks
from ..shared.contact_curves import ORDERS, contact_curves
from ..shared.named_places import NamedPlaces
from ..shared.references import with_plain
from ..shared.spur_gears import CYCLE_CURVES, LOADED_PARAMETERS, STAND_INS, gears_of, path_landmarks
from ..shared.spur_measures import MEASURES
from ..shared.witnesses import gmsh_version
from .findings import findings
from .formulas import (
    HERTZ_CURVES,
    beam_out_of_range,
    dolan_broghamer,
    hertz,
    hertz_out_of_range,
    hertz_pictures,
    iso,
    iso_note,
    iso_unlike_reference,
    lewis,
    roots_unlike_reference,
)

_ROOTS = "root_stress", "root_stress2"


def _fem(inputs: Inputs, level: int, plain: bool = False) -> Solution:
    from ....fem.models.gears.spur_pair import solve

    return solve(gears_of(inputs).drawing, inputs, level, plain)


def _over_cycle(inputs: Inputs) -> bool:
    return inputs["position"] == "cycle"


def _at_position(inputs: Inputs) -> bool:
    return not _over_cycle(inputs)


def _check(inputs: Inputs) -> None:
    if inputs.get("helix_angle"):
        raise ValueError("spur-pair covers only spur gears, whose helix_angle is 0. Use gear-pair.")
    checks.check(inputs)


def _further(name: str, unit: str, description: str) -> Quantity:
    return Quantity(name, unit, description, on_request=_at_position)


PROBLEM = Problem(
    name="spur-pair",
    title="Spur gears with their generated teeth",
    parameters=(
        *LOADED_PARAMETERS,
        Parameter(
            "helix_angle",
            "rad",
            "only 0: helical teeth are in gear-pair",
            kind="number",
            optional=True,
        ),
        Parameter(
            "position",
            "1",
            "where the tooth pair is: A (start), B, C (pitch point), D, E (end), or 0 to 1; or "
            "cycle, for the worst stresses and the mean stiffness and error",
            kind="number",
            minimum=0,
            maximum=1,
            choices=NamedPlaces((*"ABCDE", "cycle"), path_landmarks),
        ),
    ),
    quantities=(
        hertzian.PEAK_PRESSURE,
        Quantity(
            "half_width", "mm", "half the width of the band in contact", on_request=_over_cycle
        ),
        Quantity(
            "load_share",
            "1",
            "the pair's share of the torque",
            scale=lambda _: 1.0,
            on_request=_over_cycle,
        ),
        Quantity("root_stress", "MPa", "largest tension in the pinion's fillet", von_mises=0.89),
        *contact_curves(body="the pinion"),
        replace(
            _further("root_stress2", "MPa", "largest tension in the wheel's fillet"), von_mises=0.89
        ),
        _further("mesh_stiffness", "MPa", "line load over approach; 1 GPa is 1 N/(mm·µm)"),
        _further("transmission_error", "mm", "the pinion's advance on its base circle"),
        _further("transmission_error_range", "mm", "from peak to peak over the cycle"),
        *CYCLE_CURVES,
    ),
    models=(
        Formula(
            "hertz",
            hertz,
            source=f"{hertzian.HERTZ_SOURCE}, at the flanks' local radii",
            assumptions="Two cylinders stand for the flanks. Rigid teeth share the torque "
            "equally among the pairs between A and E.",
            quantities=("peak_pressure", "half_width", "load_share"),
            out_of_range=hertz_out_of_range,
            pictures=hertz_pictures,
            curves=HERTZ_CURVES,
        ),
        Formula(
            "iso-6336",
            iso,
            source="ISO 6336 parts 2 and 3, method B. The factors Z_H, Z_E, Z_ε, Y_F and Y_S are "
            "those of DIN 3990 as the open program GEARpie computes them "
            "(github.com/cfernandesFEUP/GEARpie), not taken from an edition of the standard",
            assumptions="Involute teeth in single contact, and no load factors. The pressure is "
            "σ_H0/Z_ε, at the pitch point. The root stress is σ_F0, by the 30° tangents, with the "
            "whole load at the outer point of single contact. The stiffness is that of "
            "ISO 6336-1 for solid gears: c′ at a position, and c_γα over the cycle.",
            quantities=("peak_pressure", *_ROOTS, "mesh_stiffness"),
            out_of_range=beam_out_of_range,
            note=iso_note,
            unlike_reference=iso_unlike_reference,
        ),
        *with_plain(
            Solver(
                "fem-plane",
                _fem,
                source="Finite elements: 6-node triangles from gmsh, frictionless mortar contact",
                assumptions="Plane strain, small strain, teeth without errors of manufacture.",
                ratio=1.5,
                levels=6,
                orders={"peak_pressure": 2.0, **dict.fromkeys(_ROOTS, 2.0), **ORDERS},
                quick=True,
                version=gmsh_version,
                program="gmsh",
                warnings=checks.neighbour_warnings,
            )
        ),
        Formula(
            "lewis",
            lewis,
            source="W. Lewis (1892), as textbooks give it: σ = F_t/(b m Y), with Y from the "
            "parabola inscribed in the generated tooth",
            assumptions="One tooth has the whole load on its tip. Bending only, and no notch.",
            quantities=_ROOTS,
            out_of_range=beam_out_of_range,
            unlike_reference=roots_unlike_reference,
            on_request=True,
        ),
        Formula(
            "dolan-broghamer",
            dolan_broghamer,
            source="Dolan and Broghamer (1942), in the form of AGMA 908-B89 as open programs "
            "transcribe it",
            assumptions="Lewis's parabola, with the whole load at the outer point of single "
            "contact. Bending less compression, times a photoelastic notch factor.",
            quantities=_ROOTS,
            out_of_range=beam_out_of_range,
            unlike_reference=roots_unlike_reference,
            on_request=True,
        ),
    ),
    reference="fem-plane",
    example={
        "module": "4.5 mm",
        "teeth1": 16,
        "teeth2": 24,
        "face_width": "14 mm",
        "torque": "200 N*m",
        "position": "C",
    },
    yield_in="under the contact or in the pinion's fillet; in the wheel's only with root_stress2",
    stand_ins=STAND_INS,
    measures=MEASURES,
    unread=checks.unread,
    bodies="Five to nine teeth of each gear, as the rack generates them, on a rim 4 modules deep "
    "or of rim_thickness (at most 0.6 of the root radius). The wheel is clamped on its bore and "
    "its two cuts. The same faces of the pinion turn rigidly about its axis under the torque. For "
    "stiffness, transmission error and the cycle, the rims are whole and held on their bores "
    "alone. An internal gear has circular fillets, and is held on its outside.",
    caveats=(
        "Plane strain leaves out the ends of the teeth, misalignment and crowning.",
        "The load is static and frictionless, and only the working flanks touch.",
        "Stiffness and transmission error belong to the supports: they change with rim_thickness.",
    ),
    check=_check,
    warnings=lambda inputs: checks.warnings(inputs) + hertzian.yield_warnings(inputs),
    findings=findings,
)
