"""A document as GitHub-flavoured Markdown, with its figures in SVG files."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import count

from ...equations.tex import tex, tex_rows
from ...wording import printable
from ..document import (
    SIGNED,
    Block,
    Bullets,
    Document,
    Formulas,
    Illustration,
    Paragraph,
    Table,
    figure_file,
)

# An underscore inside a word is no markup, and names read better without its backslash.
_MARKUP = re.compile(r"[\\`*\[\]<>|$~&#]|(?<![^\W_])_|_(?![^\W_])")
_LIST_MARK = re.compile(r"^(\d+(?=[.)](?: |$))|(?=[-+=]))")


def as_markdown(document: Document) -> str:
    numbers = count(1)
    parts = [f"# {escape(document.title)}", escape(document.subtitle)]
    if (block := document.title_block).asked:
        signers = [[role, name, "", ""] for role, name in block.signers.items()]
        parts.append(_block(Table([*block.fields], "llll", [[*block.fields.values()]]), numbers))
        parts.append(_block(Table(["Role", "Name", *SIGNED], "llll", signers), numbers))
    for section in document.sections:
        blocks = [_block(block, numbers) for block in section.blocks]
        if section.folded:
            blocks = [f"<details><summary>{section.contents}</summary>", *blocks, "</details>"]
        parts += [f"## {escape(section.title)}", *blocks]
    return "\n\n".join(parts) + "\n"


def escape(text: str) -> str:
    return _LIST_MARK.sub(r"\1\\", _inline(text))


def _inline(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text).strip())


def _block(block: Block, numbers: Iterator[int]) -> str:
    if isinstance(block, Paragraph):
        if block.style == "code":
            fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", block.text))])
            return f"{fence}\n{printable(block.text)}\n{fence}"
        return {"lead": "**{}**", "heading": "### {}"}.get(block.style, "{}").format(
            "\\\n".join(map(escape, block.lines))
        )
    if isinstance(block, Bullets):
        return "\n".join(f"- {escape(item)}" for item in block.items)
    if isinstance(block, Table):
        rule = ["--:" if align == "r" else "---" for align in block.align]
        rows = [block.header, rule, *block.rows]
        return "\n".join(f"| {' | '.join(_inline(str(c)) for c in row)} |" for row in rows)
    if isinstance(block, Illustration):
        files = (figure_file(n + 1, "svg", "view") for n in range(len(block.views)))
        return " ".join(f"![The bodies]({file})" for file in files) + f"\n\n{escape(block.caption)}"
    if isinstance(block, Formulas):
        return "\n\n".join(_formulas(block))
    return "\n\n".join(
        f"![Figure {n}]({figure_file(n, 'svg')})\n\n**Figure {n}.** {_inline(figure.caption)}"
        for figure, n in zip(block.figures, numbers, strict=False)
    )


def _formulas(block: Formulas) -> Iterator[str]:
    """Write the maths as GitHub and GitLab take it."""
    for formula, source in block.formulas:
        yield f"### {escape(formula.title)}"
        yield from map(escape, filter(None, (source, formula.code)))
        for line in formula.lines:
            rows = " \\\\\n".join(f"& {row}" for row in tex_rows(line))
            yield f"```math\n\\begin{{aligned}}\n{rows}\n\\end{{aligned}}\n```"
            yield from [escape(line.words)] * bool(line.words)
    if block.symbols:
        lines = ["| Symbol | Meaning | Name | Unit |", "| --- | --- | --- | --- |"]
        for own in block.symbols:
            symbol = tex(own.symbol).replace("|", r"\vert ").strip()
            texts = map(_inline, (own.meaning, own.name, own.unit))
            lines.append(f"| $`{symbol}`$ | {' | '.join(texts)} |")
        yield "\n".join(lines)
