"""A document as one self-contained web page."""

from __future__ import annotations

import html
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from ...equations.mathml import STYLE, formula_html, legend_html
from ...wording import NO_VALUE, printable, unbroken
from ..charts.layout import draw
from ..charts.svg import to_svg
from ..document import (
    APPENDIX,
    SIGNED,
    Block,
    Bullets,
    Cell,
    Document,
    Figure,
    Formulas,
    Illustration,
    Paragraph,
    Table,
    TitleBlock,
)

_TAGS = {"code": "pre", "heading": "h3"}
_LONG_TABLE = 25  # rows; a longer one scrolls on screen
_LONG_FORMULA = 6  # lines; a longer one takes two columns, as does one of twice that among others


def as_html(document: Document) -> str:
    style = Path(__file__).with_name("report.css").read_text(encoding="utf-8")
    numbers = count(1)
    sections, links = [], []
    for n, section in enumerate(document.sections, 1):
        blocks = "\n".join(_block(block, numbers) for block in section.blocks)
        title = escape(section.title)
        inside = f"<h2>{title}</h2>\n{blocks}"
        if section.folded:
            summary = f"<summary><h2>{title}</h2> <small>{section.contents}</small></summary>"
            inside = f"<details>{summary}\n{blocks}\n</details>"
            if not document.sections[n - 2].folded:
                sections.append(f'<h2 id="appendix">{APPENDIX}</h2>')
                links.append(f'<a href="#appendix">{APPENDIX}</a>')
        else:
            links.append(f'<a href="#s{n}">{title}</a>')
        sections.append(f'<section id="s{n}">\n{inside}\n</section>')
    sections.insert(1, f'<nav aria-label="Contents">{" ".join(links[1:])}</nav>')
    body = "\n".join(sections)
    signing = _title_block(document.title_block) if document.title_block.asked else ""
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(document.title)}</title>
<style>
{style}{STYLE}</style>
</head>
<body>
<header>
<h1>{escape(document.title)}</h1>
<p>{escape(document.subtitle)}</p>
{signing}</header>
<main>
{body}
</main>
</body>
</html>
"""


def escape(text: str) -> str:
    return html.escape(printable(text))


def _prose(text: str) -> str:
    return unbroken(escape(text))


def _title_block(block: TitleBlock) -> str:
    def field(label: str, text: str, kind: str) -> str:
        return f'<div class="{kind}"><dt>{escape(label)}</dt><dd>{escape(text)}</dd></div>\n'

    parts = [field(label, text, "fact") for label, text in block.fields.items()]
    for role, name in block.signers.items():
        parts += [field(role, name, "signer"), *(field(label, "", "blank") for label in SIGNED)]
    return f'<dl class="title-block">\n{"".join(parts)}</dl>\n'


def html_table(table: Table) -> str:
    columns = zip(table.header, table.align, strict=True)
    header = "".join(f'<th class="{align}">{escape(name)}</th>' for name, align in columns)
    labels = table.header if _stacks(table) else [""] * len(table.header)
    cells = ("".join(map(_cell, row, table.align, labels)) for row in table.cells())
    rows = "\n".join(f"<tr>{row}</tr>" for row in cells)
    return f"<table>\n<thead><tr>{header}</tr></thead>\n<tbody>\n{rows}\n</tbody>\n</table>"


def _stacks(table: Table) -> bool:
    """On a phone, a table with prose becomes a card for each row. One of numbers scrolls."""
    return ("r" not in table.align or table.align.endswith("p")) and len(table.align) > 2


def _cell(cell: Cell, align: str, label: str) -> str:
    detail = "".join(f" <small>{escape(line)}</small>" for line in cell.lesser)
    classes = escape(f"{align} {cell.tone}".strip()) + " empty" * (cell == Cell(NO_VALUE))
    labelled = f' data-label="{escape(label)}"' if label else ""
    text = escape(cell.text)
    if cell.tone:  # A line of verdicts breaks only at its commas.
        text = ", ".join(part.replace(" ", "\u00a0") for part in text.split(", "))
    return f'<td class="{classes}"{labelled}>{text}{detail}</td>'


def _block(block: Block, numbers: Iterator[int]) -> str:
    if isinstance(block, Paragraph):
        tag = _TAGS.get(block.style, "p")
        text = "<br>".join(map(escape if tag == "pre" else _prose, block.lines))
        return f'<{tag} class="{block.style}">{text}</{tag}>'
    if isinstance(block, Bullets):
        items = "\n".join(f"<li>{_prose(item)}</li>" for item in block.items)
        return f'<ul class="{"warning" if block.warning else "plain"}">\n{items}\n</ul>'
    if isinstance(block, Table):
        classes = "table" + " long" * (len(block.rows) > _LONG_TABLE) + " stacks" * _stacks(block)
        classes += " compact" * block.compact
        return f'<div class="{classes}" tabindex="0">{html_table(block)}</div>'
    if isinstance(block, Illustration):
        caption = f"<figcaption>{_prose(block.caption)}</figcaption>"
        views = "".join(to_svg(view, "A drawing of the bodies") for view in block.views)
        return f'<figure class="bodies"><div>{views}</div>{caption}</figure>'
    if isinstance(block, Formulas):
        return _formulas(block)
    figures = "\n".join(_figure(figure, next(numbers)) for figure in block.figures)
    return f'<div class="gallery">\n{figures}\n</div>'


def _formulas(block: Formulas) -> str:
    parts = []
    for formula, source in block.formulas:
        cited = source and f'<p class="note">{escape(source)}</p>'
        is_long = len(formula.lines) > _LONG_FORMULA * min(len(block.formulas), 2)
        start = '<div class="long">' if is_long else "<div>"
        parts.append(f"{start}<h3>{escape(formula.title)}</h3>{cited}{formula_html(formula)}</div>")
    symbols = f"<h3>Symbols</h3>{legend_html(block.symbols)}" if block.symbols else ""
    return f'<div class="formulas">\n{"".join(parts)}</div>\n{symbols}'


def _figure(figure: Figure, number: int) -> str:
    text = _prose(figure.caption)
    caption = f"<figcaption><b>Figure {number}.</b> {text}</figcaption>"
    kind = "field" if figure.chart.surfaces else figure.kind.replace(" ", "-")
    return f'<figure class="{kind}">{to_svg(draw(figure.chart), figure.caption)}{caption}</figure>'
