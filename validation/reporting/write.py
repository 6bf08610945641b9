"""Writes a report to a folder."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from ..errors import unknown_name
from ..results.schema import StoredResults
from .charts.layout import draw
from .charts.svg import to_svg
from .document import Document, Illustration, figure_file
from .formats.html import as_html
from .formats.markdown import as_markdown
from .formats.tex import as_tex
from .outline import outline

_WRITERS = {"html": as_html, "md": as_markdown, "tex": as_tex}
FORMATS = (*_WRITERS, "pdf")


def write_report(
    results: StoredResults,
    folder: str | PathLike[str],
    format: str = "html",
    against: StoredResults | None = None,
) -> Path:
    """Write the report, with figures/ beside report.md or report.tex, and return its path.

    With `against`, the report also lists what changed since those results.
    """
    if format not in FORMATS:
        raise unknown_name("format", format, FORMATS)
    document = outline(results, against)
    name = f"report.{format}"
    files = _figure_files(document) if format in ("md", "tex") else {}
    if format == "pdf":
        from .formats.pdf import as_pdf  # slow to import

        files[name] = as_pdf(document)
    else:
        files[name] = _WRITERS[format](document).encode()
    for relative, content in files.items():
        path = Path(folder, relative)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    return Path(folder, name)


def _figure_files(document: Document) -> dict[str, bytes]:
    from .charts.pdf import to_pdf  # slow to import

    drawings = [
        ("figure", number, draw(figure.chart), figure.caption)
        for number, figure in enumerate(document.figures(), 1)
    ]
    for block in (block for section in document.sections for block in section.blocks):
        if isinstance(block, Illustration):
            drawings += [("view", n, view, "The bodies") for n, view in enumerate(block.views, 1)]
    files = {}
    for stem, number, drawing, caption in drawings:
        files[figure_file(number, "svg", stem)] = to_svg(drawing, caption).encode()
        files[figure_file(number, "pdf", stem)] = to_pdf(drawing)
    return files
