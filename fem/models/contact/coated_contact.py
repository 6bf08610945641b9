"""A cylinder or a sphere against a body with one bonded layer. Both are very large blocks."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

from ....meshes.mesh import MeshError
from ....meshes.shapes.edge_block import EdgeGrading, edge_block
from ....meshes.shapes.surfaces import STEEPEST, Between, Biconic
from ...assembly import Assembly, Push
from ...edge_blocks import half_body, half_contact, kinematics_for
from ...mechanics.materials import Elastic, materials_of
from ...probes import floors
from ...probes.bond import Bond
from ...probes.half_curves import half_curves
from ...probes.half_patch import HalfPatch, Means
from ...probes.limits import small_strain_limit
from ...probes.reading import Reading
from ...probes.traces import CONTACT_CURVES
from ...solution import OutOfBudget, Solution
from ...solving import equilibrium
from ...solving.edge_fit import EdgeModel
from ...solving.run import solution, unloaded
from ...solving.sizing import Solved, on_level
from ...views.half_pictures import layer_pictures

RATIO = 1.5
QUANTITIES = (
    "half_width", "peak_pressure", "approach", "stiffness", "interface_shear", "coating_stress",
    "substrate_stress",
)  # fmt: skip
COATED = "body1"
_COUNT = 6  # elements in the half-width, on level 0
_MOST_POISSON = 0.499
_THIN = 0.1  # of a radius: a thicker layer or a wider contact feels the body's real shape
_SHEARED = 0.3  # rad, as for the slope of a gap
_THICKNESSES = 1e-4, 1e4  # in half-widths: beyond them rounding swamps the slender elements


@dataclass(frozen=True)
class CoatedContact(EdgeModel):
    """`load` is the whole force, for a unit of length in the plane."""

    revolved: bool
    radii: tuple[float, float]
    materials: tuple[Elastic, Elastic]
    coating: Elastic
    thickness: float
    load: float

    @property
    def widest(self) -> float:
        return STEEPEST * min(map(abs, self.radii))

    def first_sizing(self) -> float:
        return min(self.widest / 30, 30 * self.thickness)

    def assembly(self, sizing: float, level: int) -> Assembly:
        substrate, other = self.materials
        stiffer = self.coating.young / substrate.young
        grading = EdgeGrading(sizing, count(level), self.thickness, stiffer * self.thickness)
        across, below, face = grading.across(), grading.below(), grading.face(1.2 * self.widest)
        materials = {"layer": self.coating, "substrate": substrate}
        if substrate.rigid:
            below = below[below <= self.thickness]
            del materials["substrate"]
        mesh = edge_block(across, below, face, self.thickness)
        upper = half_body(COATED, mesh, materials, (self.push(1.0),), clamped=substrate.rigid)
        lower = None
        if not other.rigid:
            mesh = edge_block(across, grading.below(), face).scaled(1.0, (1,))
            lower = half_body("body2", mesh, other)
        gap = Between(*(Biconic(1 / radius, 0.0) for radius in self.radii))(face.nodes[0])
        contact = half_contact(upper, lower, face, gap, self.revolved)
        bodies = (upper, lower) if lower else (upper,)
        return Assembly(kinematics_for(self.revolved), bodies, (contact,))

    def push(self, share: float) -> Push:
        return Push((0.0, -1.0), share * self.load / (1 if self.revolved else 2))

    def doubt(self, pilot: Solved[float]) -> str:
        if not _THICKNESSES[0] < self.thickness / pilot.sizing < _THICKNESSES[1]:
            return (
                f"the coating is {self.thickness / pilot.sizing:.1g} half-widths thick, which "
                "cannot be meshed together with the contact. Check its unit and the load's"
            )
        return super().doubt(pilot)


def count(level: int) -> float:
    return _COUNT * RATIO**level


def model_of(inputs: Mapping[str, Any]) -> CoatedContact:
    revolved = inputs["shape"] == "sphere"
    return CoatedContact(
        revolved,
        (inputs["radius1"], inputs["radius2"]),
        materials_of(inputs),
        Elastic(inputs["coating_E"], inputs["coating_nu"]),
        inputs["coating_thickness"],
        inputs["load"] / (1 if revolved else inputs["length"]),
    )


def absent(model: CoatedContact) -> dict[str, str]:
    """Name the quantities that this point does not have, each with the reason."""
    reason = "a cylinder's approach grows without limit with the size of the bodies"
    if all(material.rigid for material in model.materials):
        reason = "it is read for a sphere only"
    found = {} if model.revolved else dict.fromkeys(("approach", "stiffness"), reason)
    if model.materials[0].rigid:
        found["substrate_stress"] = "the substrate is rigid"
    return found


def limits(model: CoatedContact, half_width: float, bond_shear: float) -> dict[str, Any]:
    """Say where small strain ends, and where blocks no longer stand for the curved bodies."""
    area = math.pi * half_width**2 if model.revolved else 2 * half_width
    confined = (
        model.coating.lame + 2 * model.coating.shear if model.coating.poisson < 0.5 else math.inf
    )
    softest = min(confined, *(own.young / (1 - own.poisson**2) for own in model.materials))
    slope = half_width * abs(sum(1 / radius for radius in model.radii))
    shares = {
        "the coating": model.thickness / abs(model.radii[0]),
        "the contact": half_width / min(map(abs, model.radii)),
    }
    large = [
        f"{what} is {share:.2g} of a radius" for what, share in shares.items() if share > _THIN
    ]
    invalid = small_strain_limit(slope, model.load / area / softest)
    if bond_shear > _SHEARED * model.coating.shear:
        invalid = f"small-strain theory does not hold: the coating shears by over {_SHEARED}"
    return {
        "invalid": invalid,
        "out_of_range": f"the bodies are flat blocks, but {large[0]}" if large else "",
    }


def solve(inputs: Mapping[str, Any], level: int, plain: bool = False) -> Solution:
    model = model_of(inputs)
    missing = absent(model)
    if not model.load:
        idle = unloaded(q for q in (*QUANTITIES, *CONTACT_CURVES) if q not in missing)
        return replace(idle, unresolved=missing)
    if model.coating.poisson > _MOST_POISSON:
        raise OutOfBudget(
            f"finite elements take coating_nu up to {_MOST_POISSON}, and a thin layer feels the "
            "difference. The model transform takes 0.5"
        )
    try:
        found = on_level(model, level, plain)
    except MeshError:  # By design, only rounding can break these meshes.
        raise OutOfBudget(
            "the lengths or moduli differ too much to be meshed together. Check their units"
        ) from None
    patch, bond = HalfPatch(found.state), Bond(found.state, COATED)
    readings = _read(model, found, patch, bond, plain)
    scatter = floors.LAYER_SCATTER["stress"] / count(level) ** 2
    solved = solution(
        found,
        {name: reading for name, reading in readings.items() if name not in missing},
        size=found.sizing / count(level),
        curves=half_curves(patch, COATED, readings["half_width"], scatter, model.widest),
        pictures=lambda: layer_pictures(patch, bond),
        **limits(
            model, patch.edge.place if patch.edge.place > 0 else found.sizing, bond.shear.peak
        ),
    )
    return replace(solved, unresolved={**solved.unresolved, **missing})


def _read(
    model: CoatedContact, found: Solved[float], patch: HalfPatch, bond: Bond, plain: bool
) -> dict[str, Reading]:
    scatter = {kind: own / count(found.level) ** 2 for kind, own in floors.LAYER_SCATTER.items()}
    edge, peak = patch.edge, patch.pressure.peak
    approach = float(found.state.motions[COATED][0])
    stiffness = cache(partial(_stiffness, model, found, plain))
    readings = {
        "half_width": Reading(
            edge.place, max(floors.LAYER_EDGE * patch.element_at(edge.place), edge.doubt)
        ),
        "peak_pressure": _peak(patch.pressure, scatter["pressure"]),
        "approach": Reading(approach, scatter["approach"] * approach),
        "stiffness": Reading(stiffness, lambda: scatter["stiffness"] * stiffness()),
        "interface_shear": _peak(bond.shear, scatter["shear"]),
    }
    for name, region in (("coating_stress", "layer"), ("substrate_stress", "substrate")):
        if region in bond.materials:
            stress = bond.stress_along(region)
            readings[name] = Reading(stress, scatter["stress"] * max(abs(stress), peak))
    return readings


def _peak(traction: Means, scatter: float) -> Reading:
    return Reading(traction.peak, scatter * traction.peak + floors.SHARP_PEAK * traction.sharpness)


def _stiffness(model: CoatedContact, found: Solved[float], plain: bool) -> float:
    """Take a central difference, whose step shrinks with the elements and so is inside the bar."""
    assembly, step = found.state.assembly, 0.6 / count(found.level)
    approaches = []
    for share in (1 - step, 1 + step):
        upper = replace(assembly.bodies[0], drives=(model.push(share),))
        other = replace(assembly, bodies=(upper, *assembly.bodies[1:]))
        approaches.append(equilibrium.solve(other, found.state, plain).motions[COATED][0])
    return float(2 * step * model.load / (approaches[1] - approaches[0]))
