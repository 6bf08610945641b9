"""Flows a document onto pages, with a footer on each and a bookmark for each section."""

from __future__ import annotations

import io
from collections.abc import Iterator
from itertools import count
from typing import Any

from reportlab import platypus
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from ....wording import printable
from ...charts.fonts import BOLD, REGULAR, font, legible
from ...charts.layout import draw
from ...charts.pdf import paint
from ...charts.shapes import INK, MUTED, Drawing, wrapped
from ...document import (
    APPENDIX,
    Block,
    Bullets,
    Document,
    Figure,
    Formulas,
    Illustration,
    Paragraph,
    Table,
)
from .formulas import pdf_formulas
from .styles import MARGIN, RULE, STYLES, WIDTH, markup, padded, paragraph
from .tables import pdf_tables, title_table

GUTTER = 16.0  # between two figures
COLUMN = (WIDTH - GUTTER) / 2
DRAWING_SCALE, TALLEST_DRAWING = 0.7, 270.0  # points to a pixel, and points
LEAST_ROOM = 70.0  # below a heading, for the start of a long table


class _Picture(platypus.Flowable):
    def __init__(self, drawing: Drawing, width: float) -> None:
        super().__init__()
        self.drawing, self.hAlign = drawing, "CENTER"
        self.width, self.height = width, drawing.height * width / drawing.width

    def draw(self) -> None:
        self.canv.scale(*[self.width / self.drawing.width] * 2)
        paint(self.canv, self.drawing)


class _Pages(platypus.BaseDocTemplate):
    def afterFlowable(self, flowable: platypus.Flowable) -> None:
        if title := getattr(flowable, "bookmark", ""):
            key = str(self.seq.next("bookmark"))
            self.canv.bookmarkHorizontalAbsolute(key, self.frame._y + 30)
            self.canv.addOutlineEntry(printable(title), key)

    def beforePage(self) -> None:
        """Refer to the footer, which is drawn once the number of pages is known."""
        self.canv.doForm(f"footer{self.page}")


def as_pdf(document: Document) -> bytes:
    output = io.BytesIO()
    frame = platypus.Frame(MARGIN, MARGIN, WIDTH, A4[1] - 1.9 * MARGIN, 0, 0, 0, 0)
    pages = _Pages(
        output,
        pagesize=A4,
        pageTemplates=[platypus.PageTemplate(frames=[frame])],
        title=printable(document.title),
        author=printable(document.title_block.signers["Author"]),
        subject=printable(document.subtitle),
        creator="crossfem",
        lang="en",
        invariant=True,
        initialFontName=font(REGULAR),
    )

    class Footed(Canvas):
        def save(self) -> None:
            for page in range(1, pages.page + 1):
                _footer(self, document, page, pages.page)
            super().save()

    pages.build(list(_story(document)), canvasmaker=Footed)
    return output.getvalue()


def _footer(canvas: Canvas, document: Document, page: int, pages: int) -> None:
    fields = document.title_block.fields
    revision = f"Revision {fields['Revision']}" * bool(fields["Revision"])
    first, *rest = wrapped(legible(" · ".join(filter(None, (revision, document.title)))), 420, 7)
    canvas.beginForm(f"footer{page}")
    canvas.setStrokeColor(RULE)
    canvas.line(MARGIN, MARGIN - 8, MARGIN + WIDTH, MARGIN - 8)
    canvas.setFont(REGULAR, 7)
    canvas.setFillColor(MUTED)
    canvas.drawString(MARGIN, MARGIN - 19, first + "…" * bool(rest))
    canvas.drawRightString(MARGIN + WIDTH, MARGIN - 19, f"Page {page} of {pages}")
    canvas.endForm()


def _story(document: Document) -> Iterator[platypus.Flowable]:
    numbers = count(1)
    yield paragraph(document.title, "title")
    yield paragraph(document.subtitle, "subtitle")
    yield title_table(document.title_block)
    for section in document.sections:
        if section is next((other for other in document.sections if other.folded), None):
            yield from (platypus.PageBreak(), _heading(APPENDIX, "title"))
        parts = [_heading(section.title, "section")]
        parts += [part for block in section.blocks for part in _block(block, numbers)]
        if isinstance(section.blocks[0], Paragraph) and len(section.blocks[0].text) < 400:
            parts[1].keepWithNext = len(parts) > 2  # It introduces what follows.
        yield from _kept_with_headings(parts)


def _heading(title: str, kind: str) -> platypus.Paragraph:
    heading = paragraph(title, kind)
    heading.bookmark = title
    return heading


def _kept_with_headings(parts: list[Any]) -> Iterator[platypus.Flowable]:
    """Keep a heading with the start of a long table. All of it would leave a page half empty."""
    waiting: list[Any] = []
    for part in parts:
        if part.getKeepWithNext():
            waiting.append(part)
            continue
        if isinstance(part, platypus.LongTable) and part.wrap(WIDTH, A4[1])[1] > 2 * LEAST_ROOM:
            yield platypus.CondPageBreak(LEAST_ROOM + 25 * len(waiting))
            for heading in waiting:
                heading.keepWithNext = False
        yield from (*waiting, part)
        waiting = []
    yield from waiting


def _block(block: Block, numbers: Iterator[int]) -> list[platypus.Flowable]:
    if isinstance(block, Paragraph):
        kind = STYLES[block.style]
        text = "<br/>".join(markup(line, kind.fontName) for line in block.lines)
        return [platypus.Paragraph(text, kind)]
    if isinstance(block, Bullets):
        return [paragraph(t, "warning" if block.warning else "bullet", "•") for t in block.items]
    if isinstance(block, Table):
        return pdf_tables(block)
    if isinstance(block, Illustration):
        return list(_illustration(block))
    if isinstance(block, Formulas):
        return list(pdf_formulas(block))
    cells = [_figure(figure, next(numbers)) for figure in block.figures]
    return [_side_by_side(cells[n : n + 2]) for n in range(0, len(cells), 2)]


def _figure(figure: Figure, number: int) -> list[platypus.Flowable]:
    label = f'<font name="{font(BOLD)}" color="{INK}">Figure {number}.</font>'
    return [
        _Picture(draw(figure.chart), COLUMN),
        platypus.Paragraph(f"{label} {markup(figure.caption)}", STYLES["note"]),
    ]


def _side_by_side(cells: list[Any]) -> platypus.Table:
    left, right = [*cells, ""][:2]
    widths = [COLUMN, GUTTER, COLUMN]
    return platypus.Table([[left, "", right]], widths, style=padded(0, 0, 3), spaceAfter=4)


def _illustration(block: Illustration) -> Iterator[platypus.Flowable]:
    """All views share one scale, so that their letters are alike."""
    for n in range(0, len(block.views), 2):
        views = block.views[n : n + 2]
        tallest, wide = max(view.height for view in views), sum(view.width for view in views)
        share = min(DRAWING_SCALE, (WIDTH - 2 * GUTTER) / wide, TALLEST_DRAWING / tallest)
        pictures = [_Picture(view, share * view.width) for view in views]
        widths = [picture.width + GUTTER for picture in pictures]
        row = platypus.Table([pictures], widths, style=padded(GUTTER / 2, GUTTER / 2, 3))
        row.keepWithNext = True
        yield row
    yield paragraph(block.caption, "note")
