"""The PDF, as another library reads it back."""

from dataclasses import replace

import pytest
from pypdf import PdfReader

from crossfem.validation.reporting.write import write_report

OWN = {"author": "Ирина <b>Łukasz</b>", "revision": "B&2", "remarks": "σ ≤ 5 µm\n\n歯 &amp; $x$"}


def pages(results, folder):
    reader = PdfReader(write_report(results, folder, "pdf"))
    return reader, [" ".join(page.extract_text().split()) for page in reader.pages]


def test_the_document_is_numbered_signed_and_selectable(crossed, tmp_path):
    signed = replace(crossed, campaign=crossed.campaign | {"report": OWN})
    reader, texts = pages(signed, tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["report.pdf"] and len(texts) > 2
    for number, text in enumerate(texts, 1):
        assert f"Page {number} of {len(texts)}" in text and "Revision B&2" in text
    for expected in (OWN["author"], "Signature", "σ ≤ 5 µm", "[U+6B6F] &amp; $x$", "Findings"):
        assert expected in texts[0]
    whole = " ".join(texts)
    assert "centre pressure [MPa]" in whole and "Convergence of fem-3d" in whole
    assert not any(page.images for page in reader.pages)
    assert {"Findings", "Appendix"} <= {entry.title for entry in reader.outline}
    before = (tmp_path / "report.pdf").read_bytes()
    assert write_report(signed, tmp_path, "pdf").read_bytes() == before


def test_a_long_table_repeats_its_header_and_loses_no_row(made_up, tmp_path):
    loads = [1000.0 + n for n in range(70)]
    _, texts = pages(made_up({"load": loads}, {"mine": lambda p: 0.2}), tmp_path)
    with_rows = [text for text in texts if "disagree, +20" in text]
    assert len(with_rows) > 1 and all("fem-3d (reference)" in text for text in with_rows)
    assert sum(text.count("disagree, +20") for text in with_rows) == 70


@pytest.mark.parametrize("models", [1, 14])
def test_wide_tables_and_endless_text_stay_on_the_page(made_up, tmp_path, models):
    errors = {f"model-number-{n}": lambda p: 0.2 for n in range(models)}
    results = made_up({}, errors, title="word " * 300)
    results.problem["models"]["fem-3d"]["source"] = "x" * 300 + " a long source" * 600 + " its end"
    reader, texts = pages(results, tmp_path)
    assert "its end" in " ".join(texts)
    starts = []
    for page in reader.pages:
        page.extract_text(visitor_text=lambda t, cm, *_: starts.append(cm[4:]) if t.strip() else 0)
    assert all(0 <= x < 545 and 0 <= y < 800 for x, y in starts)  # A4 less its margins, in points
