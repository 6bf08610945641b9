"""A document as LaTeX, with its figures in PDF files."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from itertools import count

from ...equations.tex import tex, tex_rows
from ...wording import printable
from ..document import (
    APPENDIX,
    SIGNED,
    Block,
    Bullets,
    Cell,
    Document,
    Formulas,
    Illustration,
    Paragraph,
    Table,
    TitleBlock,
    figure_file,
)

_PREAMBLE = r"""\documentclass[10pt,a4paper]{article}
\usepackage[margin=18mm]{geometry}
\usepackage{amsmath,amssymb,array,graphicx,iftex,longtable}
\iftutex
\usepackage{fontspec}
\IfFontExistsTF{DejaVu Serif}{\setmainfont{DejaVu Serif}[Scale=0.9]}{}
\else
%s\fi
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\setlength{\tabcolsep}{3pt}
\renewcommand{\arraystretch}{1.2}
\sloppy
"""
_MATHS = {
    "−": "-", "±": r"\pm", "×": r"\times", "·": r"\cdot", "≈": r"\approx", "≤": r"\le",
    "≥": r"\ge", "→": r"\to", "∞": r"\infty", "√": r"\surd", "✓": r"\checkmark", "✗": r"\times",
    "◐": r"\circ", "°": r"^\circ", "µ": r"\mu", "<": "<", ">": ">", "|": "|", "′": "'",
}  # fmt: skip
_ESCAPES = str.maketrans(
    {sign: "\\" + sign for sign in "#$%&{}"}
    | {sign: rf"\ensuremath{{{command}}}" for sign, command in _MATHS.items()}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {"_": r"\_\allowbreak{}", "[": "{[}", "]": "{]}", "*": "{*}", "-": "{-}", "`": "{`}"}
    | {"\u00a0": "~", "\u202f": r"\,"}
)
_PARAGRAPHS = {
    "plain": "%s",
    "lines": "%s",
    "lead": r"{\large\bfseries %s\par}",
    "note": r"{\small %s\par}",
    "code": r"\begin{flushleft}\ttfamily %s\end{flushleft}",
    "heading": r"\subsection*{%s}",
}
_LATIN = [r"\usepackage[T1]{fontenc}", r"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}"]
_KNOWN = "–—‘’“”…ĄąĆćČčĎďĘęĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž"  # to pdfLaTeX, beyond Latin-1
_PROSE_WIDTH = 34  # letters that a column of prose counts as, at most


def as_tex(document: Document) -> str:
    numbers = count(1)
    parts = [rf"{{\LARGE\bfseries {escape(document.title)}\par}}", escape(document.subtitle)]
    parts += [_title_block(document.title_block)] * document.title_block.asked
    for section in document.sections:
        if section is next((other for other in document.sections if other.folded), None):
            parts.append(rf"\clearpage{{\LARGE\bfseries {APPENDIX}\par}}")
        parts.append(rf"\section*{{{escape(section.title)}}}")
        parts += [_block(block, numbers) for block in section.blocks]
    body = "\n\n".join(parts)
    return f"{_PREAMBLE % _pdftex_letters(body)}\\begin{{document}}\n{body}\n\\end{{document}}\n"


def escape(text: str) -> str:
    return printable(text).translate(_ESCAPES).replace(r" \%", r"\,\%")


def _title_block(block: TitleBlock) -> str:
    def field(label: str, text: str) -> str:
        return rf"{{\scriptsize {label}}}\newline\mbox{{}}{escape(text)}"

    def column(share: float) -> str:
        return rf"p{{\dimexpr {share}\linewidth-2\tabcolsep-1pt}}|"

    rows = [[field(*entry) for entry in block.fields.items()]]
    for entry in block.signers.items():
        name = rf"\multicolumn{{2}}{{|{column(0.5)}}}{{{field(*entry)}}}"
        rows.append([name, *(field(label, "") for label in SIGNED)])
    body = "".join(" & ".join(row) + " \\\\\\hline\n" for row in rows)
    return f"\\begin{{tabular}}{{|{column(0.25) * 4}}}\n\\hline\n{body}\\end{{tabular}}"


def _pdftex_letters(body: str) -> str:
    """pdfLaTeX stops at a letter that it does not know, so each gets a stand-in."""
    letters = sorted(letter for letter in set(body) if not letter.isascii())
    cyrillic = [letter for letter in letters if "Ѐ" <= letter <= "џ"]
    lines = [r"\usepackage[T2A]{fontenc}"] if cyrillic else _LATIN.copy()
    for letter in letters:
        if letter not in cyrillic and letter > "ÿ" and letter not in _KNOWN:
            lines.append(rf"\DeclareUnicodeCharacter{{{ord(letter):04X}}}{{{_stand_in(letter)}}}")
    return "".join(line + "\n" for line in lines)


def _stand_in(letter: str) -> str:
    name = unicodedata.name(letter, "").split()
    if letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ":
        command = name[-1].lower().replace("lamda", "lambda")
        return rf"\ensuremath{{\{command if letter.islower() else command.title()}}}"
    plain = escape(unicodedata.normalize("NFKD", letter)).encode("ascii", "ignore").decode()
    if name[:1] in (["SUPERSCRIPT"], ["SUBSCRIPT"]):
        return rf"\text{name[0].lower()}{{{plain}}}"
    return plain or "?"


def _block(block: Block, numbers: Iterator[int]) -> str:
    if isinstance(block, Paragraph):
        return _PARAGRAPHS[block.style] % "\\newline\n".join(map(escape, block.lines))
    if isinstance(block, Bullets):
        items = "".join(f"\\item {escape(item)}\n" for item in block.items)
        return f"\\begin{{itemize}}\n{items}\\end{{itemize}}"
    if isinstance(block, Table):
        return _table(block)
    if isinstance(block, Illustration):
        files = (figure_file(n + 1, "pdf", "view") for n in range(len(block.views)))
        images = "\\quad\n".join(rf"\includegraphics[scale=0.58]{{{file}}}" for file in files)
        caption = _PARAGRAPHS["note"] % escape(block.caption)
        return f"\\begin{{center}}\n{images}\n\\end{{center}}\n{caption}"
    if isinstance(block, Formulas):
        return "\n\n".join(_formulas(block))
    return "".join(
        "\\begin{minipage}[t]{0.48\\linewidth}\\vspace{0pt}\n"
        f"\\includegraphics[width=\\linewidth]{{{figure_file(n, 'pdf')}}}\n"
        f"{{\\small\\textbf{{Figure {n}.}} {escape(figure.caption)}\\par}}\n"
        "\\end{minipage}" + ("\n\n" if place % 2 else "\\hfill\n")
        for place, (figure, n) in enumerate(zip(block.figures, numbers, strict=False))
    ).rstrip()


def _formulas(block: Formulas) -> Iterator[str]:
    for formula, source in block.formulas:
        yield _PARAGRAPHS["heading"] % escape(formula.title)
        yield from (_PARAGRAPHS["note"] % escape(text) for text in (source, formula.code) if text)
        for line in formula.lines:
            rows = "\\\\[0.4em]\n".join(rf"$\displaystyle {row}$" for row in tex_rows(line))
            yield rows + rf"\quad {escape(line.words)}" * bool(line.words)
    if block.symbols:
        yield _PARAGRAPHS["heading"] % "Symbols"
        body = "".join(
            f"${tex(own.symbol)}$ & {escape(own.meaning)} & {escape(own.name)} & "
            f"{escape(own.unit)} \\\\\n"
            for own in block.symbols
        )
        columns = r"lp{0.55\linewidth}ll"
        yield f"{{\\small\\begin{{longtable}}{{{columns}}}\n{body}\\end{{longtable}}}}"


def _table(table: Table) -> str:
    """Columns share the line in proportion to their text, so that no table leaves the page."""
    rows = list(table.cells())
    letters = [_width(name, [row[n] for row in rows]) for n, name in enumerate(table.header)]
    columns = "".join(
        rf">{{\ragged{'left' if align == 'r' else 'right'}\arraybackslash}}"
        rf"p{{\dimexpr {0.99 * width / sum(letters):.3f}\linewidth-2\tabcolsep}}"
        for align, width in zip(table.align, letters, strict=True)
    )
    header = " & ".join(rf"\textbf{{{escape(name)}}}" for name in table.header)
    body = "".join(" & ".join(map(_cell, row)) + " \\\\\n" for row in rows)
    size = r"\scriptsize" if sum(letters) > 105 else r"\small"
    return (
        f"{{{size}\\begin{{longtable}}{{{columns}}}\n\\hline\n{header} \\\\\n\\hline\\endhead\n"
        f"{body}\\hline\n\\end{{longtable}}}}"
    )


def _width(header: str, cells: list[Cell]) -> float:
    """In letters. A header may wrap between words, and lesser lines are in smaller type."""
    lengths = [*map(len, header.split()), *(len(cell.text) for cell in cells)]
    lesser = [0.8 * len(line) for cell in cells for line in cell.lesser]
    return min(_PROSE_WIDTH, 2 + max([0, *lengths, *lesser]))


def _cell(cell: Cell) -> str:
    lesser = (rf"\par{{\scriptsize {escape(line)}}}" for line in cell.lesser)
    return escape(cell.text) + "".join(lesser)
