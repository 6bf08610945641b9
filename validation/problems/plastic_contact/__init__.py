"""A sphere or a cylinder that yields under a rigid flat, and is then unloaded."""

from __future__ import annotations

from functools import partial

from ...problem import Formula, Parameter, Problem, Quantity, Solver
from ..shared import hertzian, round_bodies, witnesses
from ..shared.contact_curves import contact_curves
from ..shared.references import later
from . import checks, formulas
from .findings import findings

_LOADED = "force", "approach", "half_width", "mean_pressure"


def _law(name: str, source: str, assumptions: str, *quantities: str) -> Formula:
    return Formula(
        name,
        partial(formulas.evaluate, name),
        source=source,
        assumptions=assumptions,
        quantities=quantities,
        out_of_range=partial(formulas.out_of_range, name),
    )


PROBLEM = Problem(
    name="plastic-contact",
    title="A sphere or a cylinder that yields under a rigid flat",
    parameters=(
        round_bodies.SHAPE,
        Parameter("radius", "mm", "radius of the body"),
        round_bodies.LENGTH,
        Parameter("E", "MPa", "Young's modulus", kind="modulus", default=210_000.0),
        Parameter(
            "nu", "1", "Poisson's ratio", kind="number", default=0.3, minimum=0, maximum=0.499
        ),
        Parameter("yield_strength", "MPa", "von Mises stress at first yield"),
        Parameter(
            "tangent_modulus",
            "MPa",
            "slope of stress against total strain, past yield",
            kind="non-negative",
            default=0.0,
        ),
        Parameter(
            "load", "N", "total force; or give interference", kind="non-negative", optional=True
        ),
        Parameter(
            "interference",
            "mm",
            "the flat's travel toward the body's centre; or give load",
            kind="non-negative",
            optional=True,
        ),
    ),
    stand_ins={"load": ("interference",)},
    quantities=(
        Quantity("force", "N", "total force on the contact"),
        Quantity("approach", "mm", "the flat's travel toward the body's centre"),
        round_bodies.HALF_WIDTH,
        Quantity("mean_pressure", "MPa", "force over the area of contact"),
        Quantity("residual_approach", "mm", "height that the crest has lost after unloading"),
        Quantity("yield_load", "N", "load at first yield"),
        *contact_curves(body="the body under load"),
    ),
    models=(
        _law(
            "jackson-green",
            "R. L. Jackson and I. Green, J. Tribol. 127 (2005), 343",
            "A sphere with no hardening, and a contact's radius of up to 0.41 of its own.",
            *_LOADED,
            "yield_load",
        ),
        _law(
            "kogut-etsion",
            "L. Kogut and I. Etsion, J. Appl. Mech. 69 (2002), 657",
            "A sphere with little hardening, nu = 0.3 and E/Y from 100 to 1000, at up to 110 "
            "times the interference of first yield.",
            *_LOADED,
            "yield_load",
        ),
        _law(
            "chang-etsion-bogy",
            "W. R. Chang, I. Etsion and D. B. Bogy, J. Tribol. 109 (1987), 257",
            "A sphere with no hardening, whose tip keeps its volume.",
            *_LOADED,
            "yield_load",
        ),
        _law(
            "thornton",
            "C. Thornton, J. Appl. Mech. 64 (1997), 383",
            "A sphere with no hardening. Hertz's pressure is capped at that of first yield.",
            *_LOADED,
            "residual_approach",
        ),
        _law(
            "etsion-kligerman-kadin",
            "I. Etsion, Y. Kligerman and Y. Kadin, Int. J. Solids Struct. 42 (2005), 3716",
            "A sphere with a tangent modulus of 0.02 E, at up to 150 times the interference of "
            "first yield. Under a load, its interference is Kogut and Etsion's.",
            "residual_approach",
        ),
        _law(
            "hertz",
            f"{hertzian.HERTZ_SOURCE}; first yield after I. Green (2005)",
            "Nothing yields. A cylinder needs its load, and has no approach.",
            *_LOADED,
            "yield_load",
        ),
        Solver(
            "fem",
            later("models.contact.plastic_contact"),
            source="Finite elements: 9-node B-bar cells, radial return, frictionless penalty "
            "contact; the load's steps refine with the mesh",
            assumptions="Plane strain or axisymmetry, small strain, von Mises' rule with linear "
            "isotropic hardening.",
            ratio=1.5,
            levels=5,
            orders={"yield_load": 2.0},
            quick=True,
            memory=5e8,
        ),
        Solver(
            "calculix",
            later("witnesses.calculix_plastic"),
            source="CalculiX (G. Dhondt and K. Wittig): CPE8R or CAX8R elements, "
            "surface-to-surface penalty contact",
            assumptions="The mesh, supports and load steps of our own finite elements, under an "
            "interference.",
            ratio=1.5,
            levels=3,
            quantities=("force",),
            memory=5e8,
            version=witnesses.calculix_version,
        ),
    ),
    reference="fem",
    example={"shape": "sphere", "radius": "10 mm", "yield_strength": "420 MPa", "load": "40 N"},
    elastic=False,
    unread=round_bodies.unread_length,
    bodies="A hemisphere or a half cylinder, held on its diametral plane in the load direction "
    "only, is pressed by a rigid, frictionless flat and then unloaded fully.",
    caveats=(
        "Strains are small, so there is no verdict once the contact is a tenth of the radius.",
    ),
    check=checks.check,
    findings=findings,
)
