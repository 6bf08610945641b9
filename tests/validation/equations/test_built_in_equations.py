"""Every built-in formula is shown, and what is shown gives the values that the code does.

The oracle is the formula's own code. The tolerance is that of the quadrature and the searches in
conftest.py, and is wider only where the code itself works on a grid.
"""

import math
import random
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pytest

from crossfem import Formula
from crossfem.analytic import fillet_gauges, lewis, toothed_rim
from crossfem.analytic.cup import BentCup
from crossfem.analytic.diaphragm import Diaphragm
from crossfem.analytic.weber import WeberPair
from crossfem.validation.catalogue import find_problem, problem_folder, problem_names
from crossfem.validation.equations.built_in import cases_of, conditions_of, holds
from crossfem.validation.equations.lines import ROOM, legend, typeset_formula
from crossfem.validation.equations.records import formula_records
from crossfem.validation.equations.symbols import is_word
from crossfem.validation.inputs.campaigns.one_line import point_campaign
from crossfem.validation.problems.fillet_gauges import lines as gauged
from crossfem.validation.problems.flex_cup.formulas import cup_of
from crossfem.validation.problems.flex_teeth.design import cup_point
from crossfem.validation.problems.shared.spur_gears import gears_of
from crossfem.validation.problems.shared.spur_measures import involutes, tool_sizes
from crossfem.validation.problems.spur_pair import formulas as spur

SOFT = {"E2": "70 GPa", "nu2": 0.34}
CURVED_RACK = "pi*m/4 - h*tan(pressure_angle) - 0.01*h^3/m^2"
# Changes to each example that reach all cases and branches. Each point is also shaken.
POINTS = {
    "coated-contact": [{"shape": "cylinder", "length": 10}, {"E1": "rigid"}],
    "coupling": [{"land_half_width": 0.3}, {"land_half_width": 30}, {"wedge_angle": 0}],
    "coupling-set": [{"land_half_width": 10}, {"wedge_angle": 0, "sleeve_length": 30}],
    "crossed-teeth": [
        {"angle": 0},
        {"angle": 0, "crowning": 0.02, "tilt": "0.4 mrad"},
        {"angle": "7 mrad", "tilt": "-0.3 mrad"},
        {"angle": "-20 mrad"},
        {"radius1": 400, "radius2": 900, "face_width": 20, "crowning": 0.4},
    ],
    "fillet-gauges": [
        {"kernel": "solid", "relative_radius": 12},
        {"phase": 0.3},
        *(
            {"kernel": "solid", "load_height": 6, name: value}
            for name, value in {"helix_angle": "5 deg", "teeth": 40, "neighbour_load": 0.5}.items()
        ),
    ],
    "flex-cup": [
        {"mesh_half_angle": "30 deg", "torque": "900 N*m", "diaphragm": "real", "fillet": 0.2}
    ],
    "flex-ring": [
        {"generator": g, "stiffening": 1.3} for g in ("waves", "two-force", "discs", "cam")
    ],
    "flex-teeth": [{"length": 30, "wall": 0.5, "ring_width": 12, "fillet": 0.6}],
    "gear-pair": [
        {
            "position": 0.1,
            "teeth1": 30,
            "shift1": 0.2,
            "tilt": "5 mrad",
            "turn_angle": "8 mrad",
            "E2": "70 GPa",
        },
        {"helix_angle": "15 deg", "teeth1": 30, "shift1": 0.2, "tilt": "0.2 mrad"},
        {"helix_angle": "-32 deg", "centre_distance": 106.4, "addendum": 0.9},
    ],
    "line-contact": [{"radius2": 80}],
    "novikov-contact": [
        {"centre_distance_error": 0.02, "skew": "0.2 mrad"},
        {"load": 100, "skew": "2 mrad"},
        {"load": 100, "skew": "2 mrad", "second_patch": "next-tooth"},
    ],
    "novikov-tooth": [
        {"helix_angle": "46 deg", "foot_radius": 1.7, "head_offset": 0.41},
        {"arch_radius": 150, "section": 20},
    ],
    "pin-in-bore": [{"load": "200 kN"}],
    "plastic-contact": [
        {"load": 1},
        {"load": 12},
        {"interference": 0.004},
        {"interference": 0.0001},
        {"shape": "cylinder", "length": 10},
        {"shape": "cylinder", "length": 10, "nu": 0.1},
    ],
    "point-contact": [{"radius1y": 25, "radius2x": 40, "radius2y": -60, "angle": "20 deg"}],
    "rack-criteria": [
        {"rack": "sine"},
        {"rack": CURVED_RACK},
        {"shift1": 0.3, "shift2": 0.1},
        {"centre_distance": 144.5},
    ],
    "relieved-contact": [
        {"shape": "elliptic", "tilt": "0.5 mrad"},
        {"shape": "flat", "load": "60 kN"},
    ],
    "roller": [
        {"profile": "straight", "tilt": "1 mrad"},
        {"profile": "crowned", "crowning": 0.05, "corner_radius": 0.3},
        {"profile": "lundberg"},
        {"profile": "lundberg", "design_load": "20 kN"},
        {"length": 30, "radius2": 40},
        {"profile": "0.0001*y^4"},
    ],
    "roller-gearing": [
        {"angle": "7 deg", "roller": 3, "roller_length": 20, "roller_bore": 5},
        {
            "angle": "40 deg",
            "roller_length": 20,
            "roller_bore": 6,
            "torque": "20 N*m",
            "E": "200 GPa",
            "nu": 0.28,
        },
    ],
    "sliding-contact": [
        {"tangential_ratio": 1, "bulk_stress": 50},
        {"bulk_stress": 100},
        {"shape": "sphere", "friction": 0.2},
    ],
    "spur-pair": [
        {"position": 0.1, "shift1": 0.3, "shift2": 0.1, "torque": "20 N*m", "teeth1": 20},
        {"position": "cycle", "teeth1": 30, "shift1": 0.2, "pressure_angle": "25 deg"},
        {"teeth1": 20, "teeth2": -60, "addendum": 0.9},
        {"teeth1": 20, "centre_distance": 99.3},
        {"rack": "sine"},
    ],
}
SHAKE = {
    "gear-pair": 0.002,
    "roller-gearing": 1e-5,
    "spur-pair": 0.002,
    "rack-criteria": 0.002,
    "novikov": 0.01,
}
TOLERANCE = {
    "slices": 2e-3,  # 801 slices, and a kink under the integral
    "contact_length": 2.5e-3,  # each end of a logarithmic profile, to one slice of the 800
    "max_von_mises": 2e-3,  # a cusp at the contact's edge
    "von_mises_below": 1e-5,
    "peak_von_mises": 1e-3,  # 361 angles by 122 places
    "max_shear_depth": 1e-4,  # the place of a flat summit
    "max_inplane_shear": 1e-4,
    "weber": 2e-4,  # 801 heights, and the kinks of a tooth's outline
    "conjugate": 1e-4,  # 1001 points, and derivatives by differences
    "annular-plate": 1e-4,  # 41 radii by 181 angles
    "ring-shell": 1e-4,  # derivatives by differences
}
BREAKS = {
    "gear-pair": [(1, "rho_B"), (1, "rho_D")],
    "coupling": [(s, name) for s in (1, -1) for name in ("land_half_width", "half_width")],
    "rack-criteria": [(1, "h_B"), (1, "h_D")],
}
PLACES = {  # of each coordinate, as shares of a size
    "x": ([-0.83, -0.2, 0.01, 0.55, 3, 20], ("half_width", "semi_minor", "radius")),
    "z": ([0.1, 0.7, 2.5], ("half_width", "semi_minor", "radius")),
    "y": ([-0.43, -0.1, 0, 0.3, 0.485], ("face_width", "length", "half_length")),
    "s": ([0.3, 0.97, 1.01, 1.1], ("length",)),
    "phase": ([0.1, 0.4, 0.9], ()),
    "phi": ([0, 0.3, 0.9, 1.5], ()),
}


def solver_outputs(name, point):
    """Return made-up outputs of the solver that a formula needs, as any will do."""
    if name == "coated-contact":
        return {"contact_radius": [0.31]}
    if name != "fillet-gauges":
        return {}
    solid = fillet_gauges.plate_influence(7, 21, point["face_width"], 12.0, 6.0)
    readings = 0.7 * solid @ (200 + 60 * np.sin(np.arange(21) / 5))
    outputs = {"influence": solid.ravel(), "plane_calibration": [0.7]}
    return outputs | {"gauge_readings": readings, "coarse_readings": readings}


def recovered(shown):
    """Return the loads that the formula's algorithm finds with the kernel as it is shown."""
    gauges, cells = np.arange(1, 8)[:, None], np.arange(1, shown("N") + 1)
    point, kernel = shown.point, shown("G", gauges, cells)
    return fillet_gauges.invert(point["gauge_readings"], kernel, shown.model, point["noise"])


def meshing(shown):
    pair = gears_of(shown.point).pair
    return pair.meshing(pair.height_at(spur._travel(shown.point)))


def landmark(letter, shown):
    pair = gears_of(shown.point).pair
    return np.float64(pair.height_at(pair.landmarks[letter]))


def section(part, shown):
    return lewis.parabola_section(involutes(shown.point), shown("r_F"), *tool_sizes(shown.point))[
        part
    ]


def wheel(shown):
    return cup_of(cup_point(shown.point, shown("stiffening"))), shown("deflection")


def exchanged(shown):
    point = shown.point
    swapped = {f"{n}{k}": point[f"{n}{3 - k}"] for n in ("teeth", "shift") for k in (1, 2)}
    swapped["torque"] = point["torque"] * point["teeth2"] / point["teeth1"]
    other = type(shown)(shown.definitions, point | swapped, shown.stand_ins, (), {})
    return other("root_stress")


def side(gear, shown):
    """Return the heights and chords of a tooth's fillet, and those of its involute, in mm."""
    pair = involutes(shown.point)
    curves = lewis.tooth_side(pair.swapped if gear else pair, *tool_sizes(shown.point))
    return [(pair.module * own.imag, 2 * pair.module * own.real) for own in curves]


def chord(gear, shown, y):
    fillet, flank = side(gear, shown)
    return np.minimum(np.interp(y, *fillet, right=np.inf), np.interp(y, *flank, left=np.inf))


def shared_load(shown, roll):
    """Share the load by the stiffnesses under half of it, as the load enters by a logarithm."""
    materials = [(shown(f"{name}1"), shown(f"{name}2")) for name in ("E", "nu")]
    weber = WeberPair(involutes(shown.point), *tool_sizes(shown.point), *materials)
    load, rolls = (
        shown("F_n") / shown("face_width"),
        np.linspace(shown("rho_A"), shown("rho_E"), 25),
    )
    table = [weber.pair_stiffness(own, load / 2) for own in rolls]
    pairs = [np.interp(roll + j * shown("p_b"), rolls, table, 0, 0) for j in range(-2, 3)]
    return load * pairs[2] / sum(pairs)


# What the equations define in words. These take it from the code, so the words are not tested.
IN_WORDS = {
    "coated-contact": {"a_T": lambda shown: shown.point["contact_radius"][0]},
    "coupling": {"i": lambda shown: 1j},
    "fillet-gauges": {
        "calibration": lambda shown: shown.point["plane_calibration"][0],
        "g": lambda shown, i, j: shown.point["influence"].reshape(7, len(j), -1).sum(axis=2),
        "l_c": lambda shown: gauged.stretch_of(shown.point).length,
        "n_g": lambda shown: len(gauged.stretch_of(shown.point).gauges),
        "relative_radius": lambda shown: gauged.relative_radius(shown.point),
        "q": lambda shown, j: recovered(shown)[j.astype(int) - 1],
        "line_load": lambda shown: np.interp(
            shown("position"), fillet_gauges.middles(shown("N")), recovered(shown)
        ),
    },
    "flex-cup": {
        "P": lambda shown, n: Diaphragm(cup_of(shown.point), shown("deflection")).constants[
            int(n) - 1
        ],
        "C": lambda shown, n: BentCup(cup_of(shown.point), shown("deflection")).constants[
            int(n) - 1
        ],
    },
    "flex-teeth": {
        "S_J": lambda shown: toothed_rim.shell_amplitude(BentCup(*wheel(shown))),
        "S_D": lambda shown, rho: toothed_rim.von_mises_amplitude(
            *Diaphragm(*wheel(shown)).stresses(rho)
        ),
    },
    "gear-pair": {
        "s_1": partial(chord, 0),
        "s_2": partial(chord, 1),
        "y_1": lambda shown: side(0, shown)[0][0][0],
        "y_2": lambda shown: side(1, shown)[0][0][0],
        "w": shared_load,
        "rho_0": lambda shown: np.interp(
            shown("position"), [0, 1], [shown("rho_A"), shown("rho_E")]
        ),
        "rho_B": lambda shown: shown("rho_E") - shown("p_b"),
        "rho_D": lambda shown: shown("rho_A") + shown("p_b"),
    },
    "rack-criteria": {f"h_{letter}": partial(landmark, letter) for letter in "ABDE"}
    | {
        "u": lambda shown, h: gears_of(shown.point).pair.rack(h),
        "r_1": lambda shown: gears_of(shown.point).pair.radius1,
    },
    "roller": {"P": lambda shown, y: 0.0001 * y**4},
    "spur-pair": {
        "load_share": lambda shown: gears_of(shown.point).pair.load_share(
            spur._travel(shown.point)
        ),
        "R": lambda shown: meshing(shown).radius,
        "r_n": lambda shown: gears_of(shown.point).pair.radius1 * np.cos(meshing(shown).angle),
        "r_a2": lambda shown: (
            -shown("teeth2") / 2 - involutes(shown.point).addenda[1] - shown("shift2")
        ),
        "alpha_w": lambda shown: involutes(shown.point).working_angle,
        "rho_P": lambda shown: tool_sizes(shown.point)[1],
        "s_L": partial(section, 0),
        "h_L": partial(section, 1),
        "root_stress2": exchanged,
    },
}
# Cases, and names with a branch, that no valid point takes.
UNREACHED = {
    "crossed-teeth": ["line_load"],  # beyond the face
    "relieved-contact": ["line_load"],
    "rolling-contact": ["shape is sphere", "shape is cylinder", "tangential_ratio == 1"],
}

PARTS = [name for name in problem_names() if (problem_folder(name) / "part.toml").is_file()]
CODED = [name for name in problem_names() if name not in PARTS and name != "mesh-contact"]


def formulas_of(name):
    return [model for model in find_problem(name).models if isinstance(model, Formula)]


@cache
def points_of(name):
    """Return the example and its changes, and each of them again with its numbers shaken."""
    problem, rng, points = find_problem(name), random.Random(name), []
    reach = next((share for start, share in SHAKE.items() if name.startswith(start)), 0.1)
    for change in ({}, *POINTS.get(name, ())):
        point = dict(point_campaign(name, change).points[0])
        loose = [n for n, v in point.items() if isinstance(v, float) and v != 1]
        loose = [n for n in loose if problem.all_parameters[n].kind != "integer"]
        shaken = point | {n: point[n] * (1 + reach * rng.uniform(-1, 1)) for n in loose}
        points += [point, shaken] if not change or name == "crossed-teeth" else [shaken]
    return points


def code_values(problem, formula, point):
    """Yield each quantity with its places, if it is a curve, and the code's values."""
    found = {q: v[0] if isinstance(v, tuple) else v for q, v in formula.evaluate(point).items()}
    for quantity in problem.quantities_of(formula):
        if along := formula.curves.get(quantity):
            shares, sizes = PLACES[problem.quantity(quantity).coordinate.name]
            known = {"radius": 0.1 * point.get("radius", 2)} | found
            known = point | known
            size = next((known[n] for n in sizes if 0 < known.get(n, 0) < math.inf), 1)
            places = size * np.array(shares)
            yield quantity, (places,), np.asarray(along(point, places), dtype=float)
        else:
            yield quantity, (), np.float64(found.get(quantity, math.nan))


@pytest.mark.parametrize("name", CODED)
def test_the_equations_give_what_the_code_does(name, shown):
    problem, points, branches = find_problem(name), points_of(name), {}
    measures = {m.name: lambda own, m=m: m.value(own.point) for m in problem.measures}
    stand_ins, faults = measures | IN_WORDS.get(name, {}), []
    for formula in formulas_of(name):
        compared = set()
        for point in points:
            ((case, definitions),) = cases_of(name, formula.name, [point])
            assert not definitions.keys() & point.keys(), "an equation hides a parameter"
            inputs = point | solver_outputs(name, point)
            values = shown(definitions, inputs, stand_ins, BREAKS.get(name, ()), branches)
            values.model = formula.name
            for quantity, places, expected in code_values(problem, formula, inputs):
                if np.isnan(expected).all():
                    continue
                share = max(TOLERANCE.get(key, 2e-6) for key in (formula.name, quantity))
                size = np.abs(expected[np.isfinite(expected)]).max(initial=1e-3)
                found = values(quantity, *places)
                if not expected.any():  # With no contact there, an equation may divide 0 by 0.
                    found = np.nan_to_num(found)
                if not np.allclose(found, expected, rtol=0, atol=share * size):
                    faults.append(f"{formula.name}, {case}: {quantity} is {found}, not {expected}")
                compared.add(quantity)
        assert compared == set(problem.quantities_of(formula)), formula.name
        unmet = [
            c for c in conditions_of(name, formula.name) if not any(holds(c, p) for p in points)
        ]
        faults += [f"no point has {c}" for c in unmet if c not in UNREACHED.get(name, ())]
    one_way = {owner for (owner, _), ways in branches.items() if len(ways) < 2}
    faults += [
        f"a branch of {owner} is untested" for owner in one_way - set(UNREACHED.get(name, ()))
    ]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize(
    "name", [*CODED, *(pytest.param(part, marks=pytest.mark.needs("gmsh")) for part in PARTS)]
)
def test_every_formula_is_typeset_in_symbols_and_fits_a_phone(name):
    campaign = point_campaign(name, {})
    campaign = replace(campaign, points=points_of(name) if name in CODED else campaign.points)
    quantities = [quantity.name for quantity in campaign.problem.quantities]
    records = formula_records(campaign, formulas_of(name), quantities)
    assert {r["model"] for r in records if r["equations"]} == {f.name for f in formulas_of(name)}
    for record in records:
        assert not [own["symbol"] for own in record["symbols"].values() if is_word(own["symbol"])]
        typed = {equation["expression"] for equation in record["equations"]} - {""}
        for line in typeset_formula(record).lines:
            assert line.words not in typed, "it is left as text"
            assert max(piece.width for piece in line.pieces) < ROOM + 3, record["model"]
    assert legend(records)


def test_the_recovered_loads_meet_the_conditions_that_define_them(shown):
    point = points_of("fillet-gauges")[0]
    point = point | solver_outputs("fillet-gauges", point)
    readings = {"sigma": lambda _, i: point["gauge_readings"][i.astype(int) - 1]}

    def values(model, change=0.0):
        ((_, definitions),) = cases_of("fillet-gauges", model, [point])
        loads = {"q": lambda own, j: (recovered(own) + change)[j.astype(int) - 1]}
        found = shown(definitions, point, IN_WORDS["fillet-gauges"] | readings | loads, (), {})
        found.model = model
        return found

    assert values("direct")("s", np.arange(1, 8)) == pytest.approx(point["gauge_readings"])
    assert 0.5 * point["noise"] < values("iterative")("e") <= point["noise"]
    least = values("tikhonov")("J")
    for change in 1e-3 * np.random.default_rng(1).standard_normal((2, 21)):
        assert min(values("tikhonov", change)("J"), values("tikhonov", -change)("J")) > least
