"""Legends, labels and hover text, against the geometry of what is drawn."""

import math
import random
import string
from dataclasses import replace
from itertools import combinations, pairwise

import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from crossfem.validation.reporting.charts.chart import Axis, Chart, Point, Series
from crossfem.validation.reporting.charts.fonts import REGULAR, font
from crossfem.validation.reporting.charts.layout import draw
from crossfem.validation.reporting.charts.marks import colour
from crossfem.validation.reporting.charts.shapes import Polylines, Text, text_width
from crossfem.validation.reporting.outline import outline


def texts(drawing):
    return [shape for shape in drawing.shapes if isinstance(shape, Text) and shape.text]


def box(text):
    """The left, top, right and bottom of a text, by the real widths of DejaVu Sans."""
    width, half = stringWidth(text.text, font(REGULAR), text.size), 0.4 * text.size
    if text.upright:
        return text.x - half, text.y - width / 2, text.x + half, text.y + width / 2
    left = text.x - width * {"start": 0, "middle": 0.5, "end": 1}[text.anchor]
    return left, text.y - half, left + width, text.y + half


def assert_legible(drawing):
    boxes = [box(text) for text in texts(drawing)]
    for left, top, right, bottom in boxes:
        assert 0 <= left < right <= drawing.width and 0 <= top < bottom <= drawing.height
    for a, b in combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_the_estimate_of_a_width_covers_the_widest_usual_font():
    for letter in string.ascii_letters + string.digits + " .,:;()[]/-%±−×°µσλжщЖШ":
        assert stringWidth(letter, font(REGULAR), 1) <= 1.03 * text_width(letter, 1), letter


@pytest.mark.parametrize("seed", range(12))
def test_a_legend_keeps_every_letter_inside_the_drawing(seed):
    rng = random.Random(seed)
    letters = rng.choice(["WMm@", "abcdefg hij", "ЖШЩ жщ", string.ascii_letters])
    labels = ["".join(rng.choices(letters, k=rng.choice([5, 40, 150]))) for _ in range(4)]
    series = [Series(text, [Point(0, n), Point(1, n)], n) for n, text in enumerate(labels)]
    drawing = draw(Chart(Axis(labels[0] + " [mm]"), Axis(labels[1] + " [N]"), series))
    assert_legible(drawing)
    legend = "".join(text.text for text in texts(drawing) if text.anchor == "start")
    assert legend.replace(" ", "") == "".join(labels).replace(" ", "")


def test_no_text_of_a_report_is_cut_or_covers_another(crossed):
    for figure in outline(crossed).figures():
        assert_legible(draw(figure.chart))


@pytest.mark.parametrize("seed", range(12))
def test_the_names_of_lines_cover_no_data(seed):
    rng = random.Random(seed)
    points = []
    for line in range(3):
        heights = [line + 0.3 * rng.random() + 0.1 * x for x in range(6)]
        points += [Point(x, y, 0.1, tag=f"{line} kN" * (x == 2)) for x, y in enumerate(heights)]
        points.append(Point(0, None))
    drawing = draw(Chart(Axis("x"), Axis("y"), [Series("a", points, 1)]))
    tags = [box(text) for text in texts(drawing) if text.text.endswith("kN")]
    assert len(tags) == 3
    assert_legible(drawing)
    data = [s for s in drawing.shapes if isinstance(s, Polylines) and s.stroke == colour(1)]
    for (xa, ya), (xb, yb) in (p for s in data for line in s.lines for p in pairwise(line)):
        for x, y in ((xa + (xb - xa) * n / 50, ya + (yb - ya) * n / 50) for n in range(51)):
            assert not any(box[0] < x < box[2] and box[1] < y < box[3] for box in tags)


def test_hovering_gives_values_with_units_and_uncertainty(made_up):
    results = made_up({"load": [10_000.0, 40_000.0]}, {"mine": lambda p: 0.2})
    values, errors = (draw(figure.chart) for figure in outline(results).figures())
    assert "fem-3d\nload: 40 kN\ncentre pressure: 663.0 ± 2.7 MPa" in [s.text for s in values.spots]
    assert errors.spots[-1].text.splitlines() == [
        "mine", "load: 40 kN", "error in centre pressure: 20.00 ± 0.40 %", "mine: 795.6 MPa",
        "fem-3d: 663.0 ± 2.7 MPa", "disagree",
    ]  # fmt: skip
    *_, squares = [s for s in errors.shapes if isinstance(s, Polylines) and s.fill == colour(1)]
    for spot, square in zip(errors.spots, squares.lines, strict=True):
        assert math.dist((spot.x, spot.y), [sum(v) / 4 for v in zip(*square, strict=True)]) < 1e-9


def test_points_that_hide_each_other_share_their_hover_text(made_up):
    results = made_up({"load": [10_000.0, 40_000.0]}, {"mine": lambda p: 0.0})
    spots = draw(outline(results).figures()[0].chart).spots
    assert len(spots) == 2 and all("mine\n" in s.text and "fem-3d\n" in s.text for s in spots)


def test_a_named_position_stands_where_it_lies(made_up):
    results = made_up({"shape": [0.0, 1.0, "B", "cycle"]}, {"mine": lambda p: 0.2})
    landmarks = [{"parameter": "shape", "at": {}, "places": {"B": 0.3, "C": 0.5}}]
    drawing = draw(outline(replace(results, landmarks=landmarks)).figures()[1].chart)
    start, named, end, cycle = drawing.spots
    labels = {text.text: text.x for text in texts(drawing)}
    assert "shape B" in named.text and cycle.x > end.x
    shares = [(x - start.x) / (end.x - start.x) for x in (named.x, labels["B"], labels["C"])]
    assert shares == pytest.approx([0.3, 0.3, 0.5], abs=1e-12)


def test_a_position_that_moves_with_another_parameter_moves_on_each_line(made_up):
    results = made_up({"shape": [0.0, 1.0, "B"], "radius": [1.0, 2.0]}, {"mine": lambda p: 0.2})
    landmarks = [
        {"parameter": "shape", "at": {"radius": r}, "places": {"B": r / 4}} for r in (1.0, 2.0)
    ]
    values, errors, tiles = outline(replace(results, landmarks=landmarks)).figures()
    assert [p.x for p in errors.chart.series[0].points if p.y] == [0, 0.25, 1, 0, 0.5, 1]
    assert (values.chart.x.landmarks, errors.chart.x.landmarks) == ([(0.5, "B")], [])
    assert tiles.chart.x.values == [0, "B", 1]
