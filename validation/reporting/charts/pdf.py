"""A drawing as PDF: on a page of the report, or in a file of its own."""

from __future__ import annotations

import io

from reportlab.lib.colors import HexColor
from reportlab.pdfgen.canvas import Canvas

from .fonts import REGULAR, font, legible
from .shapes import Drawing, Polylines, Text, text_width

_ANCHORS = {"start": 0.0, "middle": 0.5, "end": 1.0}


def to_pdf(drawing: Drawing) -> bytes:
    """One pixel becomes one point."""
    output = io.BytesIO()
    size = drawing.width, drawing.height
    canvas = Canvas(output, size, invariant=True, initialFontName=font(REGULAR))
    paint(canvas, drawing)
    canvas.save()
    return output.getvalue()


def paint(canvas: Canvas, drawing: Drawing) -> None:
    """Paint a drawing with its lower left corner at the canvas's origin."""
    for shape in drawing.shapes:
        canvas.saveState()
        if isinstance(shape, Text):
            _text(canvas, shape, drawing.height)
        else:
            _path(canvas, shape, drawing.height)
        canvas.restoreState()


def _colour(code: str) -> HexColor:
    return HexColor("#" + "".join(2 * digit for digit in code[1:]) if len(code) == 4 else code)


def _text(canvas: Canvas, text: Text, height: float) -> None:
    letters = legible(text.text)
    canvas.translate(text.x, height - text.y)
    canvas.rotate(90 * text.upright)
    canvas.setFillColor(_colour(text.colour))
    canvas.setFont(REGULAR, text.size)
    width = canvas.stringWidth(letters)
    if width > (room := text_width(text.text, text.size)):
        canvas.scale(room / width, 1)
    canvas.drawString(-_ANCHORS[text.anchor] * width, -0.35 * text.size, letters)


def _path(canvas: Canvas, path: Polylines, height: float) -> None:
    steps = []
    for line in filter(None, path.lines):
        steps += [f"{x:.2f} {height - y:.2f} {'l' if n else 'm'}" for n, (x, y) in enumerate(line)]
        steps += ["h"] * bool(path.fill)
    if not steps or not (path.fill or path.stroke):
        return
    if path.fill:
        canvas.setFillColor(_colour(path.fill), path.opacity)
    if path.stroke:
        canvas.setStrokeColor(_colour(path.stroke), path.opacity)
        canvas.setLineWidth(path.width)
        canvas.setLineJoin(1)
        canvas.setDash(list(path.dash))
    # ReportLab's own paths take several times as long to write a mesh's many edges.
    canvas.addLiteral(" ".join([*steps, "B" if path.fill and path.stroke else "fS"[not path.fill]]))
