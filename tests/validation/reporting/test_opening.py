"""The drawing and the formulas, in each format."""

import re
from dataclasses import replace
from itertools import pairwise

import pytest
from pypdf import PdfReader

import crossfem
from crossfem.validation.equations.boxes import box, brackets, scripts
from crossfem.validation.equations.text import text
from crossfem.validation.reporting.formats.pdf.maths import set_box
from crossfem.validation.reporting.outline import outline
from crossfem.validation.reporting.write import write_report

ORDER = ["Findings", "The bodies", "Formulas under test", "Evidence"]


@pytest.fixture(scope="module")
def results():
    """Hertz is the reference, so that nothing has to be solved."""
    formula = {"peak_pressure": "0.418*sqrt(E1*load/(length*radius1))"}
    return crossfem.run(
        {
            "problem": "line-contact",
            "parameters": {"radius1": 50, "radius2": "flat", "length": 100, "load": 1000},
            "compare": {"reference": "hertz", "models": ["mine"], "quantities": ["peak_pressure"]},
            "formulas": {"mine": formula},
        }
    )


def assert_in_order(text, parts):
    assert all(text.index(a) < text.index(b) for a, b in pairwise(parts))


def test_the_page_opens_with_the_finding_the_drawing_and_the_formula(results, tmp_path):
    page = write_report(results, tmp_path).read_text(encoding="utf-8")
    titles = [f"<h2>{title}</h2>" for title in ORDER]
    assert_in_order(page, [*titles[:2], "<svg", titles[2], "<msqrt>", "Young", titles[3]])


@pytest.mark.parametrize(("format", "image"), [("md", "svg"), ("tex", "pdf")])
def test_markdown_and_tex_have_them_too(results, tmp_path, format, image):
    text = write_report(results, tmp_path, format).read_text(encoding="utf-8")
    assert_in_order(text, [*ORDER[:2], f"view-01.{image}", ORDER[2], r"\sqrt{", "Young", ORDER[3]])
    assert all((tmp_path / name).exists() for name in re.findall(r"figures/[\w.-]+", text))


def test_the_pdf_has_them_as_text(results, tmp_path):
    text = "".join(
        p.extract_text() for p in PdfReader(write_report(results, tmp_path, "pdf")).pages
    )
    assert_in_order(text, [*ORDER[:2], "radius1", ORDER[2], "0.418", "Young", ORDER[3]])


def test_results_that_have_neither_keep_the_bodies_in_words(results, tmp_path):
    older = replace(results, drawing=None, equations=[])
    page = write_report(older, tmp_path).read_text(encoding="utf-8")
    assert "half cylinder" in page and "<math" not in page and ORDER[2] not in page


def test_a_fraction_stands_about_its_bar_and_brackets_grow_around_it():
    power = scripts(box("letter", "a"), power=box("number", "2"))
    fraction = box("fraction", "", power, box("letter", "b"))
    marks = set_box(brackets(fraction), 10)
    opening, a, two, b, closing = marks.letters
    (((left, bar), (right, _)),) = marks.rules
    assert two.y > a.y > bar > b.y + 7 and two.size < a.size  # A letter is about 7 points tall.
    assert opening.x < left < a.x < two.x < right < closing.x
    assert opening.stretch * 10 > two.y + two.size * 0.7 - b.y


def test_a_long_formula_opens_with_its_result_and_goes_on_in_the_appendix(results):
    steps = [
        {"name": f"k{n}", "arguments": ["x"], "expression": f"2*k{n + 1}(x)"} for n in range(40)
    ]
    equations = [*steps, {"name": "peak_pressure", "expression": "k0(1)"}]
    symbols = {
        name: {"symbol": f"k_{n}", "unit": "1", "description": name, "named": False}
        for n, name in enumerate([*(f"k{n}" for n in range(41)), "peak_pressure"])
    }
    record = {"model": "mine", "equations": equations, "symbols": symbols}
    sections = {s.title: s for s in outline(replace(results, equations=[record])).sections}
    (start, note), (whole,) = sections[ORDER[2]].blocks, sections["Formulas in full"].blocks
    assert [len(block.formulas[0][0].lines) for block in (start, whole)] == [16, 41]
    assert {row.meaning for row in start.symbols} == {"peak_pressure", *list(symbols)[:16]}
    assert "Formulas in full" in note.text
    assert not any(line.words for line in start.formulas[0][0].lines)  # None fell back to text.


def test_rival_laws_open_with_the_helper_in_which_they_differ(results):
    def record(power):
        steps = [{"name": f"k{n}", "expression": f"2*k{n + 1}"} for n in range(20)]
        equations = [{"name": "peak_pressure", "expression": "k0"}, *steps]
        equations.append({"name": "k20", "expression": f"2^{power}"})
        symbols = {
            name: {"symbol": name, "unit": "1", "description": name, "named": False}
            for name in (equation["name"] for equation in equations)
        }
        return {"model": f"law{power}", "equations": equations, "symbols": symbols}

    rivals = replace(results, equations=[record(power) for power in range(3, 9)])
    start, _ = next(s for s in outline(rivals).sections if s.title == ORDER[2]).blocks
    last = [text(formula.lines[-1].pieces[0]) for formula, _ in start.formulas]
    assert len(set(last)) == 6 and all(line.startswith("k20") for line in last)


def test_measured_data_are_no_formula_and_fitted_constants_open_the_report(tmp_path):
    (tmp_path / "rig.csv").write_text("load [kN], peak_pressure [MPa]\n10, 270\n40, 545\n90, 810\n")
    (tmp_path / "rig.toml").write_text(
        'problem = "line-contact"\n[parameters]\nradius1 = 50\nradius2 = "flat"\nlength = 100\n'
        '[data.rig]\nfile = "rig.csv"\n[compare]\nreference = "rig"\n[formulas.mine]\n'
        'peak_pressure = "k*sqrt(E1*load/(length*radius1))"\nfree = { k = 1 }\n'
    )
    results = crossfem.run(tmp_path / "rig.toml", tmp_path / "out")
    assert [record["model"] for record in results.equations] == ["mine", "hertz"]
    findings, bodies, *_ = outline(results).sections
    assert findings.blocks[1].items[0].startswith("The fit of mine gives k = 0.41")
    assert bodies.blocks[0].caption.endswith("No finite elements were solved for this report.")
