import csv
import errno
import json
import math
import os
import shutil
from pathlib import Path

import pytest

import crossfem
from crossfem.validation import outputs

# Written by the first release. It must open for ever, so it is never regenerated.
FORMAT_1 = Path(__file__).with_name("format_1.json")
# The same holds for this one, from 0.2.0. It has a drawing, equations, curves and remarks.
FORMAT_1_FULLER = Path(__file__).with_name("format_1_fuller.json")


def test_results_are_strict_json_and_load_as_they_were(bench):
    sweep = {"sweep": {"x": [2, 7, 9], "radius": [5, "flat"]}}
    options = {"quantities": ["smooth", "peak"], "validity": True, "fit": True}
    results = bench.run(tables=sweep, baseline={"radius": "flat"}, out="out", **options)
    data = json.loads(Path("out/results.json").read_text(), parse_constant=pytest.fail)
    assert data["format"] == 1
    assert {row["parameters"]["radius"] for row in data["rows"]} == {5, "inf"}
    assert crossfem.load("out") == results
    assert results.rows[-1]["parameters"]["radius"] == math.inf


def test_an_overflowing_error_is_stored_as_the_largest_one(bench):
    campaign = {"formulas": {"huge": {"smooth": "1e300"}, "tiny": {"smooth": "1e-300"}}}
    bench.run(tables=campaign, reference="tiny", models=["huge"], out="out")
    assert {(row.verdict, row.error) for row in crossfem.load("out").rows} == {("disagree", 1e300)}


def test_csv_and_pandas_hold_the_same_rows_and_no_live_formula(bench):
    results = bench.run(parameters={"trouble": "=1+1"}, quantities=["signed"], out="out")
    with open("out/results.csv", newline="", encoding="utf-8") as file:
        lines = list(csv.DictReader(file))
    assert [float(line["value"]) for line in lines] == [row.value for row in results.rows]
    assert [lines[0][key] for key in ("x", "trouble", "ratio")] == ["1.0", "'=1+1", ""]
    pytest.importorskip("pandas")
    frame = results.to_pandas()
    assert list(frame.columns) == list(lines[0]) and list(frame["x"]) == [1, 2, 3, 4]
    assert "<table" in results._repr_html_()


def test_format_1_still_opens(tmp_path):
    shutil.copy(FORMAT_1, tmp_path / "results.json")
    results = crossfem.load(tmp_path)
    assert [row.verdict for row in results.rows] == ["disagree", "agree", "singular", "singular"]
    assert results.rows[0].parameters["radius"] == math.inf
    assert "A toy" in crossfem.report(tmp_path).read_text(encoding="utf-8")


@pytest.mark.parametrize("form", ["html", "md", "tex", "pdf"])
def test_format_1_with_its_later_keys_still_opens(tmp_path, form):
    shutil.copy(FORMAT_1_FULLER, tmp_path / "results.json")
    stored, results = json.loads(FORMAT_1_FULLER.read_text("utf-8")), crossfem.load(tmp_path)
    assert [row.value for row in results.rows] == [row["value"] for row in stored["rows"]]
    for key in "drawing", "equations", "fits":
        assert stored[key] and getattr(results, key) == stored[key]
    assert results.curves[0]["places"] == stored["curves"][0]["places"]
    report = crossfem.report(tmp_path, format=form).read_bytes()
    assert report.startswith(b"%PDF") if form == "pdf" else b"For the design review" in report


def test_keys_of_a_later_version_are_passed_over(tmp_path):
    later = FORMAT_1.read_text().replace('"model": ', '"novel": 1, "model": ')
    (tmp_path / "results.json").write_text(later.replace('"format": 1', '"format": 1, "new": []'))
    assert crossfem.load(tmp_path).rows == crossfem.load(FORMAT_1).rows


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"format": 1', '"format": 2', "Upgrade"),
        ('"format": 1', '"version": 1', "lacks 'format'"),
        ('"rows": [', '"rows": [[', "damaged"),
        ('"rows"', '"lines"', "lacks 'rows'"),
        ('"swept"', '"wept"', "campaign lacks .swept"),
        ('"verdict": "agree"', '"verdict": "fine"', "verdict"),
        ('"tolerance": 0.05', '"tolerance": "5%"', "tolerance"),
        ('"tolerance": 0.05', '"tolerance": null', "tolerance"),
        ('"quantity": "peak"', '"quantity": "other"', "other"),
        ('"factor"', '"actor"', "factor"),
        ('"unknowns": 10', '"unknowns": "ten"', "unknowns"),
        ('"note": ""', '"note": "", "uncertainty_parts": {"floor": 1}', "lacks 'refinement'"),
    ],
)
def test_a_newer_or_damaged_file_is_refused_with_the_cause(tmp_path, old, new, said):
    (tmp_path / "results.json").write_text(FORMAT_1.read_text().replace(old, new))
    with pytest.raises(crossfem.InputError, match=said):
        crossfem.report(tmp_path)


@pytest.mark.parametrize(
    ("error", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), crossfem.InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_earlier_results_survive_a_write_that_stops_half_way(bench, monkeypatch, error, raised):
    def half_write(results, path):
        path.write_text("x,y")
        raise error

    bench.run(out="out")
    before = {name: Path("out", name).read_bytes() for name in os.listdir("out")}
    monkeypatch.setattr(outputs, "write_csv", half_write)
    with pytest.raises(raised):
        bench.run(models=["high"], out="out")
    assert {name: Path("out", name).read_bytes() for name in os.listdir("out")} == before
