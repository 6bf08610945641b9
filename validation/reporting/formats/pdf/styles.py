"""The type and the colours of the PDF, which follow those of the web page."""

from __future__ import annotations

from html import escape
from typing import Any

from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.platypus import Paragraph

from ....wording import unbroken
from ...charts.fonts import BOLD, MONO, REGULAR, font, legible
from ...charts.shapes import INK, MUTED

MARGIN = 18 * mm
WIDTH = A4[0] - 2 * MARGIN
ACCENT, RULE, SHADE = "#17497a", "#d9dee5", "#f3f5f7"


def style(size: float, face: str = REGULAR, colour: str = INK, **more: Any) -> ParagraphStyle:
    return ParagraphStyle(
        "", fontName=font(face), fontSize=size, leading=1.35 * size, textColor=colour,
        bulletFontName=font(REGULAR), bulletFontSize=size, allowWidows=False, **more,
    )  # fmt: skip


def _boxed(colour: str, pad: float) -> dict[str, Any]:
    sides = {"leftIndent": pad, "rightIndent": pad, "spaceBefore": pad + 4, "spaceAfter": pad + 6}
    return {"backColor": colour, "borderPadding": pad, **sides}


STYLES = {
    "title": style(17, BOLD, spaceAfter=3),
    "subtitle": style(9, colour=MUTED, spaceAfter=8),
    "section": style(12, BOLD, ACCENT, spaceBefore=13, spaceAfter=4, keepWithNext=True),
    "heading": style(9, BOLD, spaceBefore=8, spaceAfter=3, keepWithNext=True),
    "plain": style(9, spaceAfter=5),
    "lines": style(9, spaceAfter=5),
    "lead": style(11, **_boxed("#eef4fa", 7)),
    "note": style(7.5, colour=MUTED, spaceBefore=2, spaceAfter=5),
    "code": style(8, MONO, **_boxed(SHADE, 4)),
    "bullet": style(9, leftIndent=12, bulletIndent=2, spaceAfter=3),
    "warning": style(9, colour="#6b4a00", leftIndent=12, bulletIndent=2, spaceAfter=3),
}


def markup(text: str, face: str = REGULAR) -> str:
    """Escape plain text for ReportLab, which reads a paragraph as XML."""
    return unbroken(escape(legible(text, face), quote=False))


def paragraph(text: str, kind: str, bullet: str | None = None) -> Paragraph:
    return Paragraph(markup(text, STYLES[kind].fontName), STYLES[kind], bulletText=bullet)


def padded(left: float, right: float, upright: float) -> list[tuple[Any, ...]]:
    """Return the commands that every table starts with."""
    whole = (0, 0), (-1, -1)
    pads = {"LEFT": left, "RIGHT": right, "TOP": upright, "BOTTOM": upright}
    return [
        ("VALIGN", *whole, "TOP"),
        ("FONTNAME", *whole, REGULAR),
        *((f"{side}PADDING", *whole, pad) for side, pad in pads.items()),
    ]
