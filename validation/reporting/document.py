"""The structure of a report, whatever its format. All text in it is plain, never markup."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from ..equations.lines import LegendRow, Typeset
from ..wording import counted
from .charts.chart import Chart
from .charts.shapes import Drawing

APPENDIX = "Appendix"  # the heading over the folded sections
SIGNED = ("Date", "Signature")  # the blanks beside each name in the title block


@dataclass(frozen=True)
class Paragraph:
    """Only the style "lines" keeps the breaks in its text."""

    text: str
    style: Literal["plain", "lead", "note", "code", "heading", "lines"] = "plain"

    @property
    def lines(self) -> list[str]:
        return self.text.split("\n") if self.style == "lines" else [self.text]


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    warning: bool = False


@dataclass(frozen=True)
class Cell:
    """`detail` and `aside` are lesser lines, and `tone` a verdict that the text also states."""

    text: str
    detail: str = ""
    tone: str = ""
    aside: str = ""

    @property
    def lesser(self) -> list[str]:
        return [line for line in (self.detail, self.aside) if line]

    def __str__(self) -> str:
        return f"{self.text} ({'; '.join(self.lesser)})" if self.lesser else self.text


@dataclass(frozen=True)
class Table:
    """`align` has a letter for each column: l for short text, r for numbers, p for prose.

    In a `compact` one, a cell's lesser lines stand beside its text and not below.
    """

    header: Sequence[str]
    align: str
    rows: Sequence[Sequence[Cell | str]]
    compact: bool = False

    def cells(self) -> Iterator[list[Cell]]:
        for row in self.rows:
            yield [Cell(cell) if isinstance(cell, str) else cell for cell in row]


@dataclass(frozen=True)
class Figure:
    """`kind` tells what it shows, such as "values" or "errors", for choosing among figures."""

    caption: str
    chart: Chart
    kind: str = ""


@dataclass(frozen=True)
class Gallery:
    figures: Sequence[Figure]


@dataclass(frozen=True)
class Illustration:
    """The drawing of the bodies, whose views stand side by side. It has no number."""

    caption: str
    views: Sequence[Drawing]


@dataclass(frozen=True)
class Formulas:
    """Each formula with its source, and what their symbols mean."""

    formulas: Sequence[tuple[Typeset, str]]
    symbols: Sequence[LegendRow]


Block = Paragraph | Bullets | Table | Gallery | Illustration | Formulas


@dataclass(frozen=True)
class Section:
    """One that is `folded` is closed on a screen, and is an appendix on paper."""

    title: str
    blocks: Sequence[Block]
    folded: bool = False

    @property
    def contents(self) -> str:
        """Such as "3 figures and 1 table", to tell what a closed section holds."""
        figures = sum(len(block.figures) for block in self.blocks if isinstance(block, Gallery))
        tables = sum(isinstance(block, Table) for block in self.blocks)
        formulas = sum(len(block.formulas) for block in self.blocks if isinstance(block, Formulas))
        counts = {"formula": formulas, "figure": figures, "table": tables}
        return " and ".join(counted(number, noun) for noun, number in counts.items() if number)


@dataclass(frozen=True)
class TitleBlock:
    """Facts by their labels, and the name, if known, of each role that signs.

    A PDF always has it. Other formats have it only if the user `asked`, with a `[report]` table.
    """

    fields: Mapping[str, str]
    signers: Mapping[str, str]
    asked: bool


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    sections: Sequence[Section]
    title_block: TitleBlock

    def figures(self) -> list[Figure]:
        """In the order in which they are numbered, from 1."""
        blocks = (block for section in self.sections for block in section.blocks)
        return [f for block in blocks if isinstance(block, Gallery) for f in block.figures]


def figure_file(number: int, extension: str, stem: str = "figure") -> str:
    """Where a figure, or a "view" of the drawing, is kept, from the report's folder."""
    return f"figures/{stem}-{number:02}.{extension}"
