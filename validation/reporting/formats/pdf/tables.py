"""Tables that fit the page's width, and repeat their header where they break."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from reportlab import platypus
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.pdfbase.pdfmetrics import stringWidth

from ...charts.fonts import BOLD, REGULAR, legible
from ...charts.shapes import INK, MUTED
from ...document import SIGNED, Cell, Table, TitleBlock
from .styles import RULE, SHADE, WIDTH, markup, padded, style

SIZE, SMALLEST, LESSER = 7.5, 6.0, 0.85  # points, and the share of a cell's lesser lines
PAD = 3.5
LONGEST_WORD = 110.0  # points; a longer one, such as an address, is broken
_TONES = {
    "agree": ("#e0f0e3", "#14532d"),
    "disagree": ("#fbe3de", "#8c1d10"),
    "failed": ("#fbe3de", "#8c1d10"),
    "mixed": ("#fff3d6", "#6b4a00"),
    "inconclusive": ("#eef0f3", INK),
    "singular": ("#ece4f6", "#4b2a7b"),
}


def pdf_tables(table: Table) -> list[platypus.Flowable]:
    """Return the table, or if it is too wide, its parts side by side under its first column."""
    rows = [[Cell(name) for name in table.header], *table.cells()]
    needs = [_needs(column, table.compact) for column in zip(*rows, strict=True)]
    parts = [[0]]
    for n in range(1, len(needs)):
        width = sum(needs[k][0] * SMALLEST / SIZE + 2 * PAD for k in (*parts[-1], n))
        if width > WIDTH and len(parts[-1]) > 1:
            parts.append([0])
        parts[-1].append(n)
    return [
        _table(
            [[row[n] for n in part] for row in rows],
            [(table.align[n], *needs[n]) for n in part],
            table.compact,
        )
        for part in parts
    ]


def _needs(column: Sequence[Cell], compact: bool) -> tuple[float, float]:
    """Return a column's least width, in which its words stay whole, and the most that it uses."""
    header, *cells = column
    lines = {(cell.text, REGULAR, SIZE) for cell in cells}
    lines |= {(line, REGULAR, LESSER * SIZE) for cell in cells for line in cell.lesser}
    lines |= {(str(cell), REGULAR, SIZE) for cell in cells if compact}
    words = {(word, *kind) for text, *kind in lines for word in text.replace(" %", "_%").split()}
    words |= {(word, BOLD, SIZE) for word in header.text.split()}
    words |= {(cell.text, REGULAR, SIZE) for cell in cells if " ± " in cell.text}

    def widest(texts: set[Any]) -> float:
        return 1 + max((stringWidth(legible(text), *kind) for text, *kind in texts), default=0)

    least = min(widest(words), LONGEST_WORD)
    return least, max(least, min(widest(lines | {(header.text, BOLD, SIZE)}), WIDTH))


def _table(
    rows: list[list[Cell]], columns: list[tuple[str, float, float]], compact: bool
) -> platypus.Table:
    room = WIDTH - 2 * PAD * len(columns)
    least, most = sum(c[1] for c in columns), sum(c[2] for c in columns)
    size = SIZE * min(1, room / least)
    if most <= room or least >= room:
        widths = [c[2] * room / most if most <= room else c[1] * room / least for c in columns]
    else:  # Short columns get all that they use before prose gets more.
        widths, spare = [column[1] for column in columns], room - least
        order = sorted(range(len(columns)), key=lambda n: columns[n][2] - columns[n][1])
        for done, n in enumerate(order):
            more = min(columns[n][2] - widths[n], spare / (len(order) - done))
            widths[n], spare = widths[n] + more, spare - more
    sides = [TA_RIGHT if align == "r" else TA_LEFT for align, *_ in columns]
    heads, bodies = ([style(size, face, alignment=s) for s in sides] for face in (BOLD, REGULAR))
    data = [
        [_cell(cell, kind, compact) for cell, kind in zip(row, bodies if n else heads, strict=True)]
        for n, row in enumerate(rows)
    ]
    commands = [
        *padded(PAD, PAD, 2),
        ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
        ("BACKGROUND", (0, 0), (-1, 0), SHADE),
        ("LINEBELOW", (0, 0), (-1, -1), 0.4, RULE),
        *(
            ("BACKGROUND", (i, j), (i, j), _TONES[cell.tone][0])
            for j, row in enumerate(rows)
            for i, cell in enumerate(row)
            if cell.tone in _TONES
        ),
    ]
    # A row is broken only if it might be taller than a page.
    tall = any(
        len(str(cell)) * size / width > 80
        for row in rows
        for cell, width in zip(row, widths, strict=True)
    )
    widths = [width + 2 * PAD for width in widths]
    return platypus.LongTable(
        data, widths, style=commands, repeatRows=1, splitInRow=30 * tall, spaceBefore=3,
        spaceAfter=5,
    )  # fmt: skip


def _cell(cell: Cell, kind: Any, compact: bool) -> platypus.Paragraph:
    text = markup(cell.text, kind.fontName)
    if cell.tone in _TONES:
        text = f'<font color="{_TONES[cell.tone][1]}">{text}</font>'
    between = " " if compact else "<br/>"
    lesser = f'{between}<font size="{LESSER * kind.fontSize:.2f}" color="{MUTED}">'
    return platypus.Paragraph(
        text + "".join(f"{lesser}{markup(t)}</font>" for t in cell.lesser), kind
    )


def title_table(block: TitleBlock) -> platypus.Table:
    def field(label: str, text: str = "", room: float = 0) -> list[platypus.Flowable]:
        value = platypus.Paragraph(markup(text), style(9)) if text else platypus.Spacer(0, room)
        return [platypus.Paragraph(label, style(6, colour=MUTED)), value]

    rows: list[list[Any]] = [[field(*entry) for entry in block.fields.items()]]
    for entry in block.signers.items():
        rows.append([field(*entry), "", *(field(label, room=17) for label in SIGNED)])
    commands = [
        *padded(PAD, PAD, 2),
        ("GRID", (0, 0), (-1, -1), 0.4, INK),
        ("BOX", (0, 0), (-1, -1), 1, INK),
        *(("SPAN", (0, n), (1, n)) for n in range(1, len(rows))),
    ]
    return platypus.Table(rows, [WIDTH / 4] * 4, style=commands)
