"""The written report, in each format."""

import json
import math
import os
import pickle
import re
import subprocess
import sys
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from crossfem.validation.errors import InputError
from crossfem.validation.reporting.formats import markdown as as_markdown
from crossfem.validation.reporting.formats import tex as as_tex
from crossfem.validation.reporting.notebook import notebook_html
from crossfem.validation.reporting.outline import outline
from crossfem.validation.reporting.sections.changes import describe_changes
from crossfem.validation.reporting.write import write_report

AWKWARD = r"Зуб <b>&amp; $\frac$ 5% #1 *a* [b](c) | {d}_" + "\x0b"
LOADS = {"load": [10_000.0, 20_000.0, 40_000.0]}
NO_REFERENCE = {"reference": None, "reference_uncertainty": None, "error": None}


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data


def html(results, folder, **options):
    return write_report(results, folder, **options).read_text(encoding="utf-8")


def test_the_page_is_whole_and_needs_nothing_else(crossed, tmp_path):
    source = html(crossed, tmp_path)
    page = Page(source)
    assert [path.name for path in tmp_path.iterdir()] == ["report.html"]
    assert all(value.startswith("#") for key, value in page.attributes if key in ("href", "src"))
    assert "url(" not in source and "script" not in page.tags
    for expected in (
        "The problem has a finding of its own.", "past first yield", "Friction is left out.",
        "Misprint 1: two digits are swapped.", "the ellipse is longer than the face",
        "50 mm from the example", "Both are held at the back.", "source of popov", "crossfem 1",
        "689.2 ± 2.8", "limit of validity", "shear [MPa]", "Convergence of fem-3d",
    ):  # fmt: skip
        assert expected in page.text


def test_every_axis_has_a_unit(crossed):
    for figure in outline(crossed).figures():
        assert figure.chart.x.label.endswith("]") and figure.chart.y.label.endswith("]")


def test_curves_of_one_title_share_a_plot(crossed):
    figure = next(f for f in outline(crossed).figures() if f.caption.startswith("Pressure across"))
    assert [series.label for series in figure.chart.series] == ["fem-3d", "popov"]


def test_each_line_of_errors_is_named_by_its_other_parameter(made_up):
    swept = {"load": [1000.0, 2000.0, 3000.0], "radius": [10.0, 20.0]}
    results = made_up(swept, {"mine": lambda p: p["radius"] * p["load"] / 1e5})
    (series,) = outline(results).figures()[1].chart.series
    tags = {point.tag: (point.x, round(point.y, 9)) for point in series.points if point.tag}
    assert tags == {"10 mm": (3, 30), "20 mm": (3, 60)}


def test_a_singular_quantity_is_drawn_against_mesh_size(made_up, made_up_detail):
    singular = NO_REFERENCE | {"verdict": "singular", "reference_status": "singular"}
    details = [made_up_detail({}, values=(600.0, 700.0, 800.0, 900.0))]
    results = made_up({}, {"mine": lambda p: 0}, edit=lambda row: singular, details=details)
    growth, claim = outline(results).figures()[0].chart.series
    assert [(p.x, p.y) for p in growth.points] == [(1, 600), (0.5, 700), (0.25, 800), (0.125, 900)]
    assert {point.y for point in claim.points} == {663}


@pytest.mark.parametrize("trouble", ["none", "some", "all"])
@pytest.mark.parametrize(
    ("swept", "layout"),
    [
        ({}, "grid"),
        ({"shape": ["round", "flat"]}, "grid"),
        ({"shape": ["A", 0.3, 0.6, "E"], "load": [0.001, 1.0, 1e6]}, "grid"),
        ({"radius": [-20.0, 10.0, math.inf], "angle": [0.0, 0.1]}, "grid"),
        ({"radius": [10.0, "inf"], "angle": [0.0, 0.1], "load": [1.0, 2.0]}, "grid"),
        ({"radius": [10.0, 30.0, 20.0], "load": [3.0, 1.0, 2.0]}, "points"),
        ({"radius": [10.0, 30.0, 20.0], "load": [3.0, 1.0, 2.0]}, "sample"),
    ],
)
def test_any_layout_gives_sound_figures(made_up, tmp_path, swept, layout, trouble):
    def edit(row):
        if trouble == "none" or (trouble == "some" and row.parameters["load"] != 1):
            return {}
        return NO_REFERENCE | {"verdict": "failed", "reference_status": "unresolved", "note": "no"}

    errors = {"one": lambda p: 0.01, "two": lambda p: -0.3}
    source = html(made_up(swept, errors, layout=layout, edit=edit), tmp_path)
    figures = re.findall("<svg.*?</svg>", source)
    assert figures and all(len(ElementTree.fromstring(figure)) > 5 for figure in figures)
    assert not re.search(r"\b(nan|inf|None)\b", source)


def test_users_text_stays_text(made_up, made_up_detail, tmp_path):
    results = made_up(
        LOADS, {AWKWARD: lambda p: 0.2}, title=AWKWARD, warnings=[AWKWARD], findings=[AWKWARD],
        details=[made_up_detail({}, title=AWKWARD)], edit=lambda row: {"note": AWKWARD},
    )  # fmt: skip
    source = html(results, tmp_path)
    for page in (source, notebook_html(results)):
        assert AWKWARD.strip() in Page(page).text
        assert "<b>&" not in page
    legend = ElementTree.fromstring(re.search("<svg.*?</svg>", source)[0])
    assert AWKWARD.strip() in "".join(legend.itertext())


def test_markdown_shows_users_text_as_typed():
    from markdown_it import MarkdownIt  # comes with rich

    for text in (AWKWARD.strip(), "1. a", "- a", "# a", "__a__ b_c `d` ~~e~~ <f@g.h>", "5.5 %"):
        page = Page(MarkdownIt().enable("strikethrough").render(as_markdown.escape(text)))
        assert (page.tags, page.text.strip()) == ({"p"}, text)


def test_tex_shows_users_text_as_typed():
    assert as_tex.escape(r"\x{5%} $&#^~") == (
        r"\textbackslash{}x\{5\%\} \$\&\#\textasciicircum{}\textasciitilde{}"
    )


@pytest.mark.parametrize(("format", "extension"), [("md", "svg"), ("tex", "pdf")])
def test_figures_are_files_of_their_own(made_up, tmp_path, format, extension):
    results = made_up(LOADS, {AWKWARD: lambda p: 0.2})
    report = write_report(results, tmp_path, format)
    cited = re.findall(rf"figures/[\w-]+\.{extension}", report.read_text(encoding="utf-8"))
    assert report.name == f"report.{format}" and len(cited) == 2
    for path in (tmp_path / name for name in cited):
        assert path.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
        assert ElementTree.parse(path.with_suffix(".svg")).getroot().tag.endswith("}svg")
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*")}
    write_report(results, tmp_path, format)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*.*")} == before


def test_an_unknown_format_is_refused(crossed, tmp_path):
    with pytest.raises(InputError, match="Did you mean 'tex'"):
        write_report(crossed, tmp_path, "latex")


def test_another_process_writes_the_same_bytes_without_heavy_imports(crossed, tmp_path):
    script = (
        "import pickle, sys; from crossfem.validation.reporting.write import write_report;"
        "write_report(pickle.load(sys.stdin.buffer), sys.argv[1]);"
        "assert not {'numpy', 'matplotlib'} & set(sys.modules)"
    )
    command, other = [sys.executable, "-c", script, tmp_path], {"PYTHONHASHSEED": "7"}
    subprocess.run(command, input=pickle.dumps(crossed), env=os.environ | other, check=True)
    assert (tmp_path / "report.html").read_text(encoding="utf-8") == html(crossed, tmp_path)


def test_ten_thousand_points_stay_small_and_keep_the_worst(made_up, tmp_path):
    swept = {"load": [100.0 * n for n in range(1, 101)], "radius": [1.0 * n for n in range(1, 101)]}
    errors = {"mine": lambda p: 0.777 if (p["load"], p["radius"]) == (3800, 42) else 0.01}
    source = html(made_up(swept, errors), tmp_path)
    assert len(source) < 400_000  # so that 25 pairs of model and quantity stay under 10 MB
    assert "results.csv has every row" in source and "disagree, +78 %" in source


def test_changes_list_verdicts_and_values(made_up, tmp_path):
    old = made_up(LOADS, {"mine": lambda p: 0.0})
    new = made_up(LOADS, {"mine": lambda p: 0.1 if p["load"] == 40_000 else 1e-9})
    assert describe_changes(new, old).splitlines() == [
        "1 verdict and 1 value changed.",
        "  mine on centre pressure at load 40 kN: verdict agree -> disagree",
        "  mine on centre pressure at load 40 kN: value 663 MPa -> 729.3 MPa (+10 %)",
    ]
    assert "1 verdict and 1 value changed." in html(new, tmp_path, against=old)
    assert describe_changes(old, old) == "No verdict or value changed in 3 rows."


def test_changes_name_new_points_and_changed_inputs(made_up):
    old = made_up(LOADS, {"mine": lambda p: 0.0})
    rows = [replace(row, parameters=row.parameters | {"radius": 60.0}) for row in old.rows[:2]]
    text = describe_changes(replace(old, rows=rows), old)
    assert "1 row removed." in text and "radius from 50 mm to 60 mm" in text


@pytest.mark.needs("chromium")
def test_a_phone_shows_the_page_without_sideways_scrolling(crossed, tmp_path):
    probe = """<iframe style="width: 390px; border: 0"></iframe><p id="found"></p><script>
    const frame = document.querySelector("iframe");
    frame.onload = () => {
      const page = frame.contentDocument, root = page.documentElement;
      const cut = [...page.querySelectorAll("svg text")].filter(text => {
        const inner = text.getBoundingClientRect();
        const outer = text.closest("svg").getBoundingClientRect();
        return inner.left < outer.left - 1 || inner.right > outer.right + 1;
      });
      const width = page.querySelector("svg").getBoundingClientRect().width;
      found.textContent = [root.scrollWidth - root.clientWidth, cut.length, width > 320];
    };
    frame.srcdoc = %s;</script>"""
    page = tmp_path / "phone.html"
    page.write_text(probe % json.dumps(html(crossed, tmp_path)), encoding="ascii")
    flags = ["--headless", "--disable-gpu", "--disable-background-networking", "--dump-dom"]
    flags += ["--disable-component-update", f"--user-data-dir={tmp_path / 'profile'}"]
    flags += ["--no-sandbox"] if os.geteuid() == 0 else []
    shown = subprocess.run(["chromium", *flags, page.as_uri()], capture_output=True, timeout=120)
    assert b'<p id="found">0,0,true</p>' in shown.stdout, shown.stderr


def test_a_ratio_to_the_baseline_carries_the_error_bars_of_both_points(made_up):
    results = made_up(LOADS, {"mine": lambda p: 0}, baseline={"load": 10_000.0})
    (figure,) = [f for f in outline(results).figures() if "own value at" in f.caption]
    formula, reference = ([p.uncertainty for p in s.points[:3]] for s in figure.chart.series)
    assert not any(formula)
    assert reference == [None, pytest.approx(0.008 * math.sqrt(2)), pytest.approx(0.008 * 2)]
