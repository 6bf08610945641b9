"""The `[report]` table, from the campaign to each format."""

import re
from dataclasses import replace

import pytest
from markdown_it import MarkdownIt

import crossfem
from crossfem.validation.reporting.formats.html import as_html
from crossfem.validation.reporting.formats.markdown import as_markdown
from crossfem.validation.reporting.formats.tex import as_tex
from crossfem.validation.reporting.outline import outline

CAMPAIGN = {
    "problem": "line-contact",
    "parameters": {"radius1": 50, "radius2": "flat", "length": 100, "load": 1000},
    "compare": {"reference": "hertz", "quantities": ["peak_pressure"]},
}


def test_the_table_is_kept_in_the_results(tmp_path):
    own = {"author": ["A. Novak", "B. Li"], "revision": 3, "remarks": [str(tmp_path / "a"), "Two"]}
    crossfem.run(CAMPAIGN | {"report": own}, out=tmp_path)
    assert crossfem.load(tmp_path).campaign["report"] == {
        "author": "A. Novak, B. Li", "revision": "3", "remarks": f"{tmp_path / 'a'}\n\nTwo",
    }  # fmt: skip
    assert "<dd>A. Novak, B. Li</dd>" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ({"report": {"autor": "me"}}, "Did you mean 'author'"),
        ({"report": {"revision": 1.10}}, "revision must be text in quotes"),
        ({"report": {"remarks": {"a": 1}}}, "remarks must be text"),
        ({"report": {"author": "x" * 201}}, "Shorten it to 200"),
        ({"report": {"title": "x"}}, "title belongs at the top"),
        ({"report": "me"}, "a table"),
        ({"author": "me"}, "author belongs under the heading [report]"),
    ],
)
def test_a_mistake_is_refused_with_a_hint(more, said):
    with pytest.raises(crossfem.InputError, match=re.escape(said)):
        crossfem.run(CAMPAIGN | more)


def test_the_users_words_stay_text(made_up):
    words = r"<i>a</i> | \input{b} *c*"
    own = {"author": words, "revision": words, "remarks": f"{words}\n# {words}\n\n- {words}"}
    results = made_up({}, {"mine": lambda p: 0})
    assert "Signature" not in as_html(outline(results))
    document = outline(replace(results, campaign=results.campaign | {"report": own}))
    for page in (as_html(document), MarkdownIt().enable("table").render(as_markdown(document))):
        assert page.count(r"&lt;i&gt;a&lt;/i&gt; | \input{b} *c*") == 5 and "Signature" in page
    assert as_tex(document).count(r"\textbackslash{}input\{b\}") == 5


def test_the_checksum_follows_the_rows_and_not_the_title(made_up):
    def checksum(error, title):
        document = outline(made_up({}, {"mine": lambda p: error}, title=title))
        return document.title_block.fields["Checksum of the rows"]

    assert checksum(0.01, "One") == checksum(0.01, "Two") != checksum(0.011, "One")


def test_a_run_stores_where_the_points_of_a_gear_mesh_lie():
    gears = {"module": 4, "teeth1": 30, "teeth2": 30, "face_width": 20, "torque": "100 N*m"}
    compare = {"reference": "hertz", "models": ["iso-6336"], "quantities": ["peak_pressure"]}
    sweep = {"position": ["B", "C", 0.9]}
    campaign = {"problem": "spur-pair", "parameters": gears, "sweep": sweep, "compare": compare}
    (entry,) = crossfem.run(campaign).landmarks
    # Equal gears mesh symmetrically. Their contact ratio is (2√(16² − r_b²) − 30 sin α)/(π cos α).
    expected = {"A": 0, "B": 1 - 1 / 1.6535, "C": 0.5, "D": 1 / 1.6535, "E": 1}
    assert entry["places"] == pytest.approx(expected, abs=1e-4)
