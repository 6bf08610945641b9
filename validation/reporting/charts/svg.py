"""A drawing as SVG, to stand in a page or in a file of its own."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from itertools import pairwise

from ...wording import printable
from .shapes import XY, Drawing, Polylines, Spot, Text


def to_svg(drawing: Drawing, title: str) -> str:
    width, height = round(drawing.width), round(drawing.height)
    shapes = (_text(s) if isinstance(s, Text) else _path(s) for s in drawing.shapes)
    spots = "".join(map(_spot, drawing.spots))
    spots = spots and f'<g class="spots" fill="none" pointer-events="all">{spots}</g>'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" aria-label="{escape(printable(title))}" '
        'font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">'
        f'<rect width="{width}" height="{height}" fill="#fff"/>{"".join(shapes)}{spots}</svg>'
    )


def _spot(spot: Spot) -> str:
    text = "&#10;".join(escape(printable(line)) for line in spot.text.split("\n"))
    place = f'cx="{spot.x:.1f}" cy="{spot.y:.1f}" r="{spot.radius:.2g}"'
    return f"<circle {place}><title>{text}</title></circle>"


def _text(text: Text) -> str:
    turn = f' transform="rotate(-90 {text.x:.1f} {text.y:.1f})"' if text.upright else ""
    return (
        f'<text x="{text.x:.1f}" y="{text.y + 0.35 * text.size:.1f}" font-size="{text.size:.3g}" '
        f'text-anchor="{text.anchor}" fill="{text.colour}"{turn}{_tag(text)}>'
        f"{escape(printable(text.text))}</text>"
    )


def _path(path: Polylines) -> str:
    style = f'fill="{path.fill or "none"}"'
    if path.stroke:
        style += f' stroke="{path.stroke}" stroke-width="{path.width:.2g}"'
    if path.dash:
        style += f' stroke-dasharray="{" ".join(map(str, path.dash))}"'
    if path.opacity < 1:
        style += f' opacity="{path.opacity}"'
    style += _tag(path)
    end = "z" if path.fill else ""
    return f'<path d="{"".join(_moves(line) + end for line in path.lines if line)}" {style}/>'


def _tag(shape: Polylines | Text) -> str:
    return f' data-parameter="{escape(printable(shape.parameter))}"' if shape.parameter else ""


def _moves(line: Sequence[XY]) -> str:
    """Relative steps in tenths of a pixel keep a mesh or a long sweep small."""
    tenths = [(round(10 * x), round(10 * y)) for x, y in line]
    steps = [(x1 - x0, y1 - y0) for (x0, y0), (x1, y1) in pairwise(tenths) if (x0, y0) != (x1, y1)]
    moves = " ".join([f"{dx / 10:g} {dy / 10:g}" for dx, dy in steps])
    return f"M{tenths[0][0] / 10:g} {tenths[0][1] / 10:g}{'l' if moves else ''}{moves}"
