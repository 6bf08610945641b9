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


def test_the_reference_is_drawn_for_each_design_and_a_level_slice_is_folded(made_up):
    def edit(row):
        slope = 100.0 * (row.parameters["shape"] == "flat")
        return {"reference": 500 * (1 + slope * row.parameters["angle"])}

    swept = {"shape": ["flat", "round"], "angle": [0.0, 0.001, 0.002]}
    names = [f"q{n}" for n in range(8)]
    results = made_up(swept, {"mine": lambda p: 0.01}, quantities=names, edit=edit)
    figures = shown(outline(results))
    lines = {s.label: [p.y for p in s.points if p.y] for s in figures[0].chart.series}
    assert lines == {"flat": pytest.approx([500, 550, 600]), "round": [500, 500, 500]}
    assert "level" not in [figure.kind for figure in figures]


@pytest.mark.parametrize(
    ("finding", "first"), [("The peak stress falls.", "Peak stress"), ("It is wider.", "Approach")]
)
def test_the_figures_open_with_what_the_headline_speaks_of(made_up, finding, first):
    names = "approach", "peak_stress"
    results = made_up(LOADS, {"mine": lambda p: 0.01}, quantities=names, findings=[finding])
    assert shown(outline(results))[0].caption.startswith(first)


def test_listed_points_that_form_sweeps_are_drawn_against_their_parameter(made_up):
    swept = {"shape": ["flat"] * 3 + ["round"] * 3, "load": [1e3, 2e3, 3e3, 4e3, 5e3, 6e3]}
    results = made_up(swept, {"mine": lambda p: 0.01}, layout="points")
    assert {figure.chart.x.label for figure in shown(outline(results))[:2]} == {"load [kN]"}


def test_a_lone_disagreement_is_placed_and_amounts_stay_whole(made_up):
    swept = LOADS | {"radius": [10.0, 20.0]}
    errors = {"mine": lambda p: 0.2 * (p["load"] == 20_000 and p["radius"] == 10)}
    page = as_html(outline(made_up(swept, errors, findings=["It moves -3 to -1 % by 2 -1*x."])))
    assert "at 1 of 6 points (load 20\u00a0kN, radius 10\u00a0mm)" in page
    assert "−3 to −1\u00a0% by 2 -1*x" in page and "10, 20 and 40 kN" in page
