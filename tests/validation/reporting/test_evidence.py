"""Which figures carry the argument, and what is said of errors on a scale."""

from dataclasses import replace

import pytest

from crossfem.validation.reporting.document import Gallery
from crossfem.validation.reporting.formats.html import as_html
from crossfem.validation.reporting.notebook import notebook_html
from crossfem.validation.reporting.outline import outline
from crossfem.validation.reporting.sections.tables import verdict_table
from crossfem.validation.reporting.study import Study

LOADS = {"load": [10_000.0, 20_000.0, 40_000.0]}


def shown(document):
    blocks = (b for section in document.sections if not section.folded for b in section.blocks)
    return [f for block in blocks if isinstance(block, Gallery) for f in block.figures]


def test_eight_figures_are_shown_and_none_is_lost(crossed):
    document = outline(crossed)
    kinds = [figure.kind for figure in shown(document)]
    assert len(kinds) == 8 and kinds[:3] == ["values", "errors", "ratios"]
    assert "changing verdicts" in kinds and any(f.chart.surfaces for f in shown(document))
    captions = [figure.caption for figure in document.figures()]
    opened, _, folded = as_html(document).partition("<details>")
    assert len(set(captions)) == len(captions) == opened.count("<svg") + folded.count("<svg") > 8
    assert opened.count("<svg") == 8


def test_the_quantity_with_the_worst_error_is_shown_though_it_comes_last(made_up):
    def edit(row):
        wrong = {"value": 2 * row.reference, "error": 1.0, "verdict": "disagree"}
        return wrong if row.quantity == "q11" else {}

    names = [f"q{n}" for n in range(12)]
    results = made_up(LOADS, {"mine": lambda p: 0.01}, quantities=names, edit=edit)
    captions = [figure.caption for figure in shown(outline(results))]
    assert captions[0].startswith("Q0 against") and captions[2].startswith("Error in q11")


def test_the_line_with_the_worst_error_survives_thinning(made_up):
    swept = {"load": [100.0 * n for n in range(1, 13)], "radius": [1.0 * n for n in range(1, 12)]}
    results = made_up(swept, {"mine": lambda p: 0.7 if p["radius"] == 2 else 0.01})
    (series,) = outline(results).figures()[1].chart.series
    assert max(point.y or 0 for point in series.points) == pytest.approx(70)


@pytest.mark.parametrize("error", [0.01, 0.2])
def test_an_error_on_a_scale_says_so(made_up, error):
    plain = made_up(LOADS, {"mine": lambda p: error})
    rows = [replace(row, value=row.reference + 50 * error) for row in plain.rows]
    document = outline(replace(plain, rows=rows))
    assert "judged on a scale of 50 MPa" in document.sections[0].blocks[0].text
    errors = document.figures()[1]
    assert "a scale of 50 MPa" in errors.caption and "% of the scale" in errors.chart.y.label
    assert "a scale of" not in as_html(outline(plain))


def test_a_notebook_shows_the_main_plots(crossed):
    page = notebook_html(crossed)
    assert page.count("<svg") == 4 and "Centre pressure against angle" in page


def test_many_models_get_a_row_of_verdicts_each(made_up):
    errors = {f"m{n}": lambda p, n=n: 0.2 * (n == 3) for n in range(6)}
    table = verdict_table(Study(made_up(LOADS, errors)))
    assert table.header == ["Model", "centre pressure (within 5 %)"]
    assert [name for name, cell in table.rows if cell.tone == "disagree"] == ["m3"]
