"""The formulas under test, and the table of their symbols."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from reportlab import platypus

from ....equations.boxes import Line, box
from ....equations.lines import LegendRow
from ...charts.shapes import MUTED
from ...document import Formulas
from .maths import Maths, Set, in_a_row, set_box
from .styles import WIDTH, markup, padded, paragraph, style

SIZE, INDENT = 9.5, 12.0
BLOCK = 12  # lines
SYMBOL = 38.0  # the width of its column


def pdf_formulas(block: Formulas) -> Iterator[platypus.Flowable]:
    for formula, source in block.formulas:
        yield paragraph(formula.title, "heading")
        if source:
            cited = paragraph(source, "note")
            cited.keepWithNext = len(source) < 1000
            yield cited
        if formula.code:
            yield paragraph(formula.code, "plain")
        yield from _lines(formula.lines)
    if block.symbols:
        yield paragraph("Symbols", "heading")
        yield _symbols(block.symbols)


def _lines(lines: Sequence[Line]) -> Iterator[platypus.Flowable]:
    """Set many short lines in two columns, in blocks between which a page may break."""
    for start in range(0, len(lines), BLOCK):
        block = lines[start : start + BLOCK]
        columns = [
            [row for line in half for row in _rows(line, WIDTH / 2)]
            for half in (block[: (len(block) + 1) // 2], block[(len(block) + 1) // 2 :])
        ]
        if len(lines) > 3 and all(len(column) <= BLOCK for column in columns):
            yield platypus.Table([columns], [WIDTH / 2] * 2, style=padded(0, 0, 2))
        else:
            yield from (row for line in block for row in _rows(line, WIDTH))


def _rows(line: Line, width: float) -> Iterator[platypus.Flowable]:
    """Break a line between its pieces. Its words follow it, or go below if they do not fit."""
    rows: list[list[Set]] = [[]]
    for piece in (set_box(piece, SIZE) for piece in line.pieces):
        if rows[-1] and sum(part.width for part in rows[-1]) + piece.width > width - 2 * INDENT:
            rows.append([])
        rows[-1].append(piece)
    words = set_box(box("prose", f"  {line.words}"), 0.85 * SIZE)
    fits = in_a_row([*rows[-1], words]).width <= width - 2 * INDENT
    rows[-1] += [words] * (fits and bool(line.words))
    for n, row in enumerate(rows):
        yield Maths(in_a_row(row), width, INDENT * (2 if n else 1), gap=3)
    if line.words and not fits:
        yield platypus.Paragraph(markup(line.words), style(8, leftIndent=2 * INDENT, spaceAfter=3))


def _symbols(symbols: Sequence[LegendRow]) -> platypus.Table:
    """Set them in two columns, across and then down, so that the order survives a page's end."""
    cells: list[object] = []
    for own in symbols:
        aside = " ".join(filter(None, (own.name, own.unit and f"[{own.unit}]")))
        text = f'{markup(own.meaning)} <font color="{MUTED}">{markup(aside)}</font>'
        cells += [Maths(set_box(own.symbol, 8.5), SYMBOL - 4), platypus.Paragraph(text, style(7.5))]
    rows = [[*cells[n : n + 4], "", ""][:4] for n in range(0, len(cells), 4)]
    return platypus.LongTable(rows, [SYMBOL, WIDTH / 2 - SYMBOL] * 2, style=padded(0, 8, 1))
