"""Every problem is drawn legibly, and each dimension measures what its label says."""

import cmath
import json
import math
import random
import sys
from dataclasses import replace
from itertools import combinations, pairwise
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import crossfem
from crossfem.meshes.cells import surface
from crossfem.meshes.generate.graded import grid
from crossfem.validation.catalogue import find_problem, problem_names
from crossfem.validation.drafting.meshed import Shell, add_bodies, flat
from crossfem.validation.drafting.plane import bounds, distance, dot
from crossfem.validation.drafting.view import View
from crossfem.validation.drawings import drawing_of, unmeshed
from crossfem.validation.inputs.campaigns.one_line import point_campaign
from crossfem.validation.reporting.charts.shapes import Text, text_width
from crossfem.validation.reporting.drawings.layout import WIDTH, views_of
from crossfem.validation.results.drawing import REGIONS, STROKES, points_of
from crossfem.validation.units.values import read_measure

EXAMPLES = Path(__file__).parents[2] / "examples"
VARIANTS = {
    "line-contact": [
        "radius2=-51",
        "radius2=70 E2=rigid",
        "radius1=flat radius2=0.01 depth1=900 length=1e4 load=1",
        "radius2=5000 length=0.5 load=1",
    ],
    "point-contact": [
        "radius1y=12 radius2x=-24 angle=30deg",
        "radius1y=flat radius2y=8 depth1=3",
        "radius2y=-10.4 shoulder_x=2",
    ],
    "coated-contact": ["shape=cylinder length=20 radius1=5 radius2=flat coating_thickness=1"],
    "coupling": ["land_half_width=300 corner_radius=9 tilt=1mrad support=root", "wedge_angle=0rad"],
    "coupling-set": [
        "land_half_width=3 sleeve_length=30",
        "wedge_angle=0 misalignment=0 radius=flat",
    ],
    "crossed-teeth": ["radius2=-60 angle=0rad tilt=-1mrad crowning=0.01"],
    "fillet-gauges": ["helix_angle=-30deg teeth=40 load_height=5 gauges=11 neighbour_load=1"],
    "flex-cup": ["diaphragm=real fillet=0 torque=0Nm", "ring_thickness=0.5 fillet=0", "fillet=0.1"],
    "flex-ring": [f"generator={own}" for own in ("waves", "two-force", "discs", "cam")],
    "flex-teeth": [
        "length=30 wall=0.5 ring_width=12 fillet=0.2",
        "teeth=31 shift=0.5 thickness=2 deflection=0.1",
        "thickness=0.1 tool_tip_radius=0.1",
    ],
    "gear-pair": ["helix_angle=20deg face_width=40 bore_radius2=20 tilt=0.2mrad position=B"],
    "novikov-tooth": ["arch_radius=-90 section=10"],
    "plastic-contact": ["shape=cylinder length=5 interference=0.001"],
    "press-fit": ["r=0"],
    "rack-criteria": ["rack=sine"],
    "relieved-contact": ["shape=flat tilt=1mrad"],
    "roller": ["profile=crowned crowning=0.004 corner_radius=0.5 tilt=1mrad radius2=-30"],
    "roller-gearing": ["roller_length=20 roller_bore=5 torque=90Nm angle=5deg"],
    "sliding-contact": ["shape=sphere radius2=20", "bulk_stress=-100"],
    "spur-pair": ["teeth2=-60 position=cycle", "teeth2=400 shift1=0.3 centre_distance=937.5"],
}
BRACKET = {
    "kind": "plane-stress",
    "parameters": {"L": "80 mm", "t": "10 mm", "r": "6 mm", "bore": "5 mm", "F": "2 kN"},
    "bodies": {
        "bracket": {
            "outline": [[0, 0], [0, 50], ["t", 50], {"at": ["t", 20], "fillet": "r"},
                        ["L", 20], ["L", 0]],
            "holes": [{"centre": [60, 10], "radius": "bore/2"}],
        }
    },
    "places": {"wall": "y == 50", "tip": "x == L"},
    "supports": [{"on": "wall", "hold": "all"}],
    "loads": [{"on": "tip", "force": [0, "-F"]}],
    "quantities": {"stress": {"largest": "von_mises", "on": "bracket"}},
}  # fmt: skip


def drawn(problem, **values):
    campaign = point_campaign(unmeshed(problem), values)
    return drawing_of(campaign), campaign.points[0]


def marks_of(drawing, *kinds):
    return [mark for view in drawing["views"] for mark in view["marks"] if mark["kind"] in kinds]


def text_box(text):
    half = complex(text_width(text.text, text.size), text.size) / 2
    half = complex(half.imag, half.real) if text.upright else half
    return complex(text.x, text.y), half


def check_legible(drawing):
    assert drawing["views"], drawing["notes"]
    for page in views_of(drawing):
        assert page.width <= WIDTH and page.height < 700
        texts = {shape: text_box(shape) for shape in page.shapes if isinstance(shape, Text)}
        for text, (centre, half) in texts.items():
            assert half.real <= centre.real <= page.width - half.real, text
            assert half.imag <= centre.imag <= page.height - half.imag, text
        for (first, (a, p)), (second, (b, q)) in combinations(texts.items(), 2):
            clear = abs((a - b).real) >= (p + q).real or abs((a - b).imag) >= (p + q).imag
            assert clear, (first, second)
        strokes = (s.lines for s in page.shapes if not isinstance(s, Text) and not s.fill)
        ends = np.array([side for lines in strokes for line in lines for side in pairwise(line)])
        along = np.linspace(*(ends @ [1, 1j]).T, 40).ravel()
        for text, (centre, half) in texts.items():
            apart = along - centre
            assert (
                (abs(apart.real) > 0.85 * half.real) | (abs(apart.imag) > 0.85 * half.imag)
            ).all(), text


def check_measures(drawing, point):
    """Outlines are stored to 0.07 % of the view, and arcs as chords; 0.2 % covers both."""
    for view in drawing["views"]:
        shapes = [mark for mark in view["marks"] if mark["kind"] in REGIONS + STROKES]
        lines = [
            (own := points_of(line)) + own[: mark["kind"] in REGIONS]
            for mark in shapes
            for line in mark["lines"]
        ]
        low, high = bounds(at for line in lines for at in line)
        near = 2e-3 * abs(high - low)

        def is_drawn(at, lines=lines, near=near):
            return any(distance(at, *side) < near for line in lines for side in pairwise(line))

        for mark in view["marks"]:
            if mark["kind"] not in ("length", "radius", "angle") or not mark.get("to_scale", True):
                continue
            text, (start, *ends) = mark["label"][0]["text"], points_of(mark["lines"][0])
            said, apart = text.rpartition(" = ")[2].replace("−", ""), ends[-1] - start
            if mark["kind"] == "angle":
                turn = abs(cmath.phase(apart / (ends[0] - start)))
                assert math.cos(turn) == pytest.approx(
                    math.cos(read_measure(said, "rad")), abs=1e-3
                )
                continue
            size = read_measure(said, "mm") * (1 if " " in said else point["module"])
            side = points_of(mark.get("ways", [0, 0]))[0]
            assert abs(dot(apart, 1j * side) if side else apart) == pytest.approx(size, 1e-3), text
            if mark["kind"] == "length":
                assert is_drawn(start) and is_drawn(ends[0]), text
            else:  # The outline follows the circle for a little way to each side.
                turn = cmath.exp(1j * min(0.1, 10 * near / size))
                assert all(is_drawn(start + apart * own) for own in (1, turn, 1 / turn)), text


def seeded_points(name, example):
    """Yield two accepted points whose lengths differ from the example's by up to four times."""
    lengths = [n for n, own in find_problem(name).all_parameters.items() if own.unit == "mm"]
    rng, found = random.Random(name), 0
    for spread in (4, 4, 2, 2, 1.3, 1.05, 1, 1):
        whole = 10 ** rng.uniform(-0.5, 0.5)
        values = {
            n: example[n] * whole * spread ** rng.uniform(-1, 1)
            for n in lengths
            if isinstance(example.get(n), float) and 0 < example[n] < math.inf
        }
        try:
            yield drawn(name, **values)
        except crossfem.InputError:
            continue
        if (found := found + 1) == 2:
            return
    raise AssertionError("too few points were accepted")


NAMES = [
    pytest.param(name, marks=[pytest.mark.needs("gmsh")] * (name == "mesh-contact"))
    for name in problem_names()
]


@pytest.mark.parametrize("name", NAMES)
def test_every_problem_is_drawn_legibly_and_to_its_dimensions(name):
    example = drawn(name)
    variants = (dict(word.split("=") for word in own.split()) for own in VARIANTS.get(name, ()))
    others = [*(drawn(name, **values) for values in variants), *seeded_points(name, example[1])]
    assert marks_of(example[0], "length", "radius")
    for drawing, point in (example, *others):
        check_legible(drawing)
        check_measures(drawing, point)


def test_a_part_is_dimensioned_from_its_own_outline_without_gmsh(monkeypatch):
    monkeypatch.setitem(sys.modules, "gmsh", None)
    drawing, point = drawn(crossfem.part(BRACKET), t=20)
    check_legible(drawing)
    check_measures(drawing, point)
    sized = {mark["label"][0]["parameter"]: mark for mark in marks_of(drawing, "length", "radius")}
    assert sized.keys() == {"L", "t", "r", "bore"}
    assert sized["t"]["ways"][0] == 0  # The arm is 20 mm high too, but only by chance.
    (load,), (wall,) = marks_of(drawing, "push", "pull"), marks_of(drawing, "clamped")
    assert set(points_of(load["ways"])) == {-1j} and set(load["lines"][0][::2]) == {80}
    assert wall["lines"] == [[20, 50, 0, 50]]  # It runs anticlockwise, though the outline does not.


@pytest.mark.needs("gmsh")
def test_solids_are_drawn_from_their_meshes():
    body = BRACKET["bodies"]["bracket"] | {"extrude": 30}
    solid = {
        "kind": "solid",
        "bodies": {"bracket": body},
        "loads": [{"on": "tip", "pressure": "F/L^2"}],
    }
    ball = drawn("mesh-contact", mesh=EXAMPLES / "ball_on_block.geo")[0]
    for drawing in (drawn(crossfem.part(BRACKET | solid))[0], ball):
        check_legible(drawing)
        assert marks_of(drawing, "held") and marks_of(drawing, "push")
    with pytest.raises(crossfem.InputError, match="'tip' selects nothing"):
        crossfem.draw(crossfem.part(BRACKET | {"places": {"wall": "y == 50", "tip": "x == 81"}}))


def test_a_bricks_outline_is_its_nine_visible_edges():
    brick = grid(*[np.linspace(0, 1, 3)] * 3)
    view = View("A cube")
    add_bodies(view, [Shell("cube", surface(brick, np.arange(len(brick.points))))])
    edges = [line for mark in view.marks if mark.kind == "edge" for line in mark.lines]
    drawn_length = sum(abs(b - a) for line in edges for a, b in pairwise(line))
    assert drawn_length == pytest.approx(3 * sum(map(abs, flat(np.eye(3)))))


def test_the_public_drawing_tags_each_dimension_and_refuses_bad_values():
    drawing = crossfem.draw("line-contact", depth2="1 in")
    tags = {own.get("data-parameter") for own in ElementTree.fromstring(drawing.svg).iter()}
    assert tags == {None, "radius1", "radius2", "length", "load", "depth2"}
    assert drawing._repr_svg_() == drawing.svg and "<text" not in drawing.thumbnail
    for problem, values in (("line-contact", {"radius2": -40}), ("lug", {"d": 60})):
        with pytest.raises(crossfem.InputError, match=r"concave|requires width > d"):
            crossfem.draw(problem, **values)


def test_without_gmsh_a_mesh_only_says_so(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "gmsh", None)
    script = tmp_path / "own.geo"
    script.write_bytes((EXAMPLES / "hollow_roller.geo").read_bytes())
    drawing = crossfem.draw("mesh-contact", mesh=script)
    assert not drawing.views and "needs gmsh" in drawing.notes[0] and "<svg" in drawing.thumbnail


CAMPAIGN = {
    "problem": "line-contact",
    "parameters": {"radius1": 50, "radius2": "flat", "length": 100},
    "sweep": {"load": ["1 kN", "20 kN", "500 kN"]},
    "compare": {"reference": "hertz", "quantities": ["half_width"]},
    "formulas": {"own": {"half_width": "1e-3 * radius1"}},
}


def test_results_keep_the_drawing_with_the_range_and_the_point_drawn(tmp_path):
    crossfem.run(CAMPAIGN, tmp_path)
    drawing = crossfem.load(tmp_path).drawing
    assert marks_of(drawing, "push")[0]["label"][0]["text"] == "load = 1 to 500 kN"
    assert "It is drawn at load = 20 kN." in drawing["notes"]
    assert len(json.dumps(drawing)) < 8000


def test_a_drawing_that_fails_is_only_a_warning(monkeypatch):
    monkeypatch.setattr("crossfem.validation.problems.line_contact.drawing.views", lambda _: 1 / 0)
    results = crossfem.run(CAMPAIGN, cache=False)
    assert results.drawing is None and results.rows
    assert any("could not be drawn: ZeroDivisionError" in text for text in results.warnings)


@pytest.mark.parametrize("lines", [[], [[0.0]], [[0.0, 0.0, 0.0, 0.0]], [[0.0, 1e300, 1.0, 2.0]]])
def test_a_damaged_view_does_not_stop_the_layout(lines):
    drawing = drawn("line-contact")[0]
    for mark in marks_of(drawing, "length", "push", "sliding", "body2"):
        mark["lines"] = lines
    assert len(views_of(drawing)) == 2


def test_teeth_that_are_clamped_at_their_roots_have_free_backs():
    drawing = drawn("coupling", support="root")[0]
    assert marks_of(drawing, "clamped") and not marks_of(drawing, "sliding")


def test_a_range_has_one_unit_and_a_long_list_is_counted():
    profiles = ["straight", "crowned", "lundberg", "iso-16281"]
    campaign = point_campaign("roller", {})
    points = [
        {**campaign.points[0], "profile": profile, "tilt": 0.001 * n, "corner_radius": n % 2}
        for n, profile in enumerate(profiles)
    ]
    drawing = drawing_of(replace(campaign, points=points, laid_out=points))
    marks = marks_of(drawing, "angle", "leader", "radius", "values")
    labels = {line["text"] for mark in marks for line in mark.get("label", ())}
    assert {"tilt = 0 to 3 mrad", "profile = 4 values", "corner_radius = 0 and 1 mm"} <= labels
    assert "Underlined, and not to scale: tilt." in drawing["notes"]
