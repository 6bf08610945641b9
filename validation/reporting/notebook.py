"""Results as a notebook shows them."""

from __future__ import annotations

from ..results.schema import StoredResults
from .charts.layout import draw
from .charts.svg import to_svg
from .document import Figure, Paragraph, Table
from .formats.html import escape, html_table
from .outline import arranged_figures
from .sections.discoveries import collapse_figures, search_findings
from .sections.findings import findings
from .sections.tables import value_tables, verdict_table
from .study import Study

MOST_POINTS = 12
MOST_FIGURES = 4


def notebook_html(results: StoredResults) -> str:
    """The findings, verdicts, main plots and values, in the notebook's own style."""
    study = Study(results)
    parts = [f"<p>{escape(finding)}</p>" for finding in search_findings(study) or findings(study)]
    parts += [html_table(verdict_table(study))] if study.models else []
    figures = [*collapse_figures(study), *arranged_figures(study, MOST_FIGURES)[2]]
    row = "display: flex; flex-wrap: wrap; gap: 1em; margin: 1em 0"
    parts.append(f'<div style="{row}">{"".join(map(_figure, figures))}</div>')
    for block in value_tables(study, MOST_POINTS):
        if isinstance(block, Table):
            parts.append(html_table(block))
        elif isinstance(block, Paragraph):
            parts.append(f"<p><b>{escape(block.text)}</b></p>")
    return "\n".join(parts)


def _figure(figure: Figure) -> str:
    drawing = draw(figure.chart)
    return (
        f'<figure style="margin: 0; width: {drawing.width:.0f}px">{to_svg(drawing, figure.caption)}'
        f"<figcaption>{escape(figure.caption)}</figcaption></figure>"
    )
