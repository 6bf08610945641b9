"""Lines as MathML Core, which a browser sets with no script and no font of ours."""

from __future__ import annotations

import html
from collections.abc import Iterable
from pathlib import Path

from ..wording import printable
from .boxes import Box, Line
from .layout import unit_box
from .lines import LegendRow, Typeset

STYLE = Path(__file__).with_name("equations.css").read_text(encoding="utf-8")

_TIGHT = 'lspace="0" rspace="0"'
_SHORT = "acegmnopqrsuvwxyzαγεηκμνπρστφχω"  # These reach no higher than an x.
_LEAVES = {
    "letter": "<mi>%s</mi>",
    "word": '<mi mathvariant="normal">%s</mi>',
    "number": "<mn>%s</mn>",
    "sign": '<mo form="infix">%s</mo>',
    "mark": f'<mo {_TIGHT} stretchy="false">%s</mo>',
    "gap": '<mspace width="0.17em">%s</mspace>',
    "times": '<mo lspace="0" rspace="0.17em">&#x2062;%s</mo>',
}


def formula_html(formula: Typeset) -> str:
    """Return the lines without their title. Each wraps between its pieces."""
    code = f'<p class="equation">{_escape(formula.code)}</p>' if formula.code else ""
    return f'<div class="equations">{code}{"".join(map(_line, formula.lines))}</div>'


def legend_html(rows: Iterable[LegendRow]) -> str:
    entries = "".join(
        f"<div><dt>{mathml(own.symbol)}</dt><dd>{_escape(own.meaning)}"
        + f" <code>{_escape(own.name)}</code>" * bool(own.name)
        + f' <span class="unit">{mathml(unit_box(own.unit))}</span>' * bool(own.unit)
        + "</dd></div>\n"
        for own in rows
    )
    return f'<dl class="symbols">\n{entries}</dl>' if entries else ""


def mathml(box: Box) -> str:
    return f'<math displaystyle="true">{_element(box)}</math>'


def _line(line: Line) -> str:
    words = f' <span class="words">{_escape(line.words)}</span>' if line.words else ""
    return f'\n<div class="equation">{"<wbr>".join(map(mathml, line.pieces))}{words}</div>'


def _escape(text: str) -> str:
    return html.escape(printable(text))


def _element(box: Box) -> str:
    if box.kind == "prose":
        return f"<mtext>{_escape(box.text).replace(' ', '&#xa0;')}</mtext>"
    if box.kind == "mark" and box.text == ",":
        return "<mo>,</mo>"
    if box.kind == "letter" and not box.text.isascii():
        # DejaVu has no italic Greek among its mathematical letters, so the style slants these.
        slant = ' class="slanted"' * box.text.islower()
        return f'<mi mathvariant="normal"{slant}>{_escape(box.text)}</mi>'
    if box.kind in _LEAVES:
        return _LEAVES[box.kind] % _escape(box.text)
    inner = "".join(_element(part) for part in box.parts if part)
    if box.kind == "brackets":
        # A browser may stretch brackets around an index, which then looks unlike its neighbours.
        grows = f'{_TIGHT} stretchy="{str(box.is_tall).lower()}" symmetric="true"'
        opening, closing = box.text[0], box.text[1]
        return (
            f'<mrow><mo form="prefix" {grows}>{opening}</mo>{inner}'
            f'<mo form="postfix" {grows}>{closing}</mo></mrow>'
        )
    if box.kind == "large":
        tag = "msubsup" if box.text == "∫" else "munderover" if box.parts[1] else "munder"
        operator = f'<mo {_TIGHT} movablelimits="false">{box.text}</mo>'
        return f"<{tag}>{operator}{inner}</{tag}>"
    if box.kind == "scripts":
        tag = "m" + "sub" * bool(box.parts[1]) + "sup" * bool(box.parts[2])
        if tag == "msub" and set(box.parts[1].text or "1") <= set(_SHORT):
            return f'<msub class="short">{inner}</msub>'
    else:
        root = "mroot" if len(box.parts) == 2 else "msqrt"
        tag = {"row": "mrow", "fraction": "mfrac", "root": root}[box.kind]
    return f"<{tag}>{inner}</{tag}>"
