"""Stored equations in every format at once, for `crossfem.typeset`."""

from __future__ import annotations

import html
from collections.abc import Sequence

from ..results.schema import FormulaRecord
from .lines import legend, typeset_formula
from .mathml import STYLE, formula_html, legend_html
from .tex import tex_rows
from .text import line_text


def in_all_formats(records: Sequence[FormulaRecord]) -> dict[str, str]:
    """Several formulas or cases each get their title. The TeX is the maths alone."""
    markup, rows, texts = [], [], []
    for formula in map(typeset_formula, records):
        if len(records) > 1:
            markup.append(f"<p><b>{html.escape(formula.title)}</b></p>")
            texts.append(f"{formula.title}:")
        markup.append(formula_html(formula))
        rows += [row for line in formula.lines for row in tex_rows(line, float("inf"))]
        texts += filter(None, (formula.code, *map(line_text, formula.lines)))
    markup.append(legend_html(legend(records)))
    return {
        "html": "\n".join(markup),
        "css": STYLE,
        "tex": "\n".join(rows),
        "text": "\n".join(texts),
    }
