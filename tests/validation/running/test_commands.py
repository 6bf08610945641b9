"""The command line and the Python API, as a user meets them."""

import io
import json
import os
import subprocess
import sys
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

import crossfem
from crossfem.validation.running import fingerprint, progress

HEAVY = {"numpy", "scipy", "skfem", "meshio", "gmsh", "matplotlib", "rich", "distributed", "pandas"}
ROLLER = "line-contact", "radius1=50", "radius2=flat", "length=100"


def loaded_by(*words):
    code = (
        "import atexit, sys; from crossfem.validation.cli import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); sys.exit(main())"
    )
    done = subprocess.run([sys.executable, "-c", code, *words], capture_output=True, check=True)
    return set(done.stderr.decode().split())


@pytest.mark.parametrize(
    "words", ["--help", "solve -h", "check -h", "list", "list flex-cup", "cache"]
)
def test_light_commands_load_nothing_heavy(words):
    assert not loaded_by(*words.split()) & HEAVY


def test_a_cached_run_loads_no_solver(bench):
    words = "check", ROLLER[0], "peak_pressure = sqrt(E1*load/(length*radius1))", *ROLLER[1:]
    cold = loaded_by(*words)
    assert "scipy" in cold
    assert not cold & {"skfem", "threadpoolctl", "numpy.f2py.rules", "rich", "meshio"}
    assert not loaded_by(*words) & {"scipy", "skfem"}


def test_a_command_starts_no_threads_and_leaves_numpy_whole(bench, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    code = (
        "from crossfem.validation.cli import main; main(); import threadpoolctl as t;"
        "from numpy.testing import assert_equal;"
        "assert_equal({pool['num_threads'] for pool in t.threadpool_info()}, {1})"
    )
    subprocess.run([sys.executable, "-c", code, "run", bench.file()], check=True)


def test_versions_are_those_of_the_packages_metadata():
    from importlib import metadata

    found = fingerprint.library_versions()
    assert all(found[name] == metadata.version(name) for name in ("numpy", "scipy", "scikit-fem"))


def test_solve_marks_the_values_that_it_supplied(bench, command):
    status, text, errors = command("solve", bench.toy, "y=3")
    marks = {line.split()[0]: line.split()[-1] for line in text.splitlines() if line}
    assert (status, errors) == (0, "")
    assert (marks["x"], marks["E1"], marks["y"]) == ("(example)", "(default)", "mm")
    assert "400.0" in text and "±" in text and "+19.99 % from fem" in text


def test_values_may_be_mixed_with_flags_and_json_stays_clean(bench, command):
    words = "--json", "x=3", "--model", "right", "fem", "y=3", "--accuracy", "2%", "trouble=chatter"
    status, text, errors = command("solve", bench.toy, *words)
    data = json.loads(text)
    assert (status, data["format"], data["problem"], data["warnings"]) == (0, 1, "toy", [])
    assert (data["parameters"]["y"], data["parameters"]["radius"]) == (3, "inf")
    formula, numerical = (data["models"][name]["smooth"] for name in ("right", "fem"))
    assert formula["uncertainty"] is None and "levels" not in formula
    assert [level["unknowns"] for level in numerical["levels"]] == [10, 40, 160]
    assert "chatter" in errors


def test_a_model_may_be_named_before_the_problem(bench, command):
    text = command("solve", "--model", "high", bench.toy, "x=9", "--json")[1]
    assert list(json.loads(text)["models"]) == ["high"]


def test_a_singular_quantity_has_no_value(bench, command):
    peak = json.loads(command("solve", bench.toy, "x=7", "--json")[1])["models"]["fem"]["peak"]
    assert (peak["status"], peak["value"]) == ("singular", None)


def test_a_failed_solve_fails_the_command_but_keeps_the_rest(bench, command):
    status, text, errors = command("solve", bench.toy, "x=3", "trouble=raise")
    assert status == 1 and "173.205" in text and "no luck" in errors
    assert command("run", bench.file(parameters={"trouble": "raise"}), "--jobs", 1)[0] == 1
    verdicts = [row.verdict for row in crossfem.load("reports/study").rows]
    assert verdicts == ["agree", "agree", "failed", "agree"]
    with pytest.raises(RuntimeError, match="no luck"):
        crossfem.solve(bench.toy, x=3, trouble="raise")


def test_fields_are_written_for_paraview_even_from_a_cached_solve(bench, command):
    import meshio

    crossfem.solve("line-contact")
    assert command("solve", "line-contact", "--fields", "new/roller.vtu")[0] == 0
    assert {"displacement", "stress", "pressure"} <= set(meshio.read("new/roller.vtu").point_data)


def test_a_deck_is_kept(bench, command):
    Path("decked.py").write_text(
        "from crossfem import *\n"
        "def solve(p, level): return Solution({'q': 1.0}, 1, 1, deck=lambda: f'*LEVEL {level}')\n"
        "PROBLEM = Problem(name='d', title='d', reference='s', example={'x': 1},\n"
        "    parameters=[Parameter('x', '1', 'x')],\n"
        "    quantities=[Quantity('q', '1', 'q')], models=[Solver('s', solve, version=str)])"
    )
    assert command("solve", "decked.py", "--deck", "kept.inp")[0] == 0
    assert Path("kept.inp").read_text() == "*LEVEL 2"


def test_run_ends_with_the_path_of_the_report(bench, command):
    status, text, errors = command("run", bench.file(models=["high"]), "--jobs", 1)
    assert (status, errors, Path(text.split()[-1])) == (0, "", Path("reports/study/report.html"))
    assert set(os.listdir("reports/study")) == {"report.html", "results.json", "results.csv"}


@pytest.mark.parametrize(
    ("expect", "met"),
    [
        ({"right": "agree", "high": "disagree"}, [True, True]),
        ({"high": {"smooth": "agree"}}, [False]),
        ({"right": "disagree"}, [False]),
    ],
)
def test_check_and_junit(bench, command, expect, met):
    study = bench.file(models=["right", "high"], tables={"expect": expect})
    assert command("run", study)[0] == 0
    status, _, errors = command("run", study, "--check", "--junit", "ci/junit.xml")
    cases = list(ElementTree.parse("ci/junit.xml").iter("testcase"))
    assert [case.find("failure") is None for case in cases] == [*met, True]
    assert (status, "check failed" in errors) == ((0, False) if all(met) else (1, True))


def test_expectations_count_only_rows_in_range_and_any_quantity_may_meet_them(bench):
    expecting = {"expect": {"right": "singular"}}
    bench.run([2, 7], tables=expecting, quantities=["smooth", "peak"]).assert_expected()
    with pytest.raises(AssertionError, match="no row is in range"):
        bench.run([60], tables={"expect": {"right": "agree"}}).assert_expected()


def test_the_assertion_names_the_worst_row_and_cannot_pass_on_a_misspelling(bench):
    results = bench.run(models=["right", "high"])
    results.assert_agrees("right", "smooth")
    with pytest.raises(AssertionError, match=r"high, smooth.*4 disagree.*\+20 %.* at x = "):
        results.assert_agrees()
    with pytest.raises(crossfem.InputError, match="right"):
        results.assert_agrees("rihgt")


def test_report_rebuilds_from_the_json_alone_and_lists_changes(bench, command):
    for out, factor in (("old", 100), ("new", 150)):
        bench.run(out=out, tables={"formulas": {"mine": {"smooth": f"{factor} * sqrt(x)"}}})
    first = Path("new/report.html").read_bytes()
    Path("new/report.html").unlink()
    assert crossfem.report("new").read_bytes() == first
    status, text, _ = command("report", "new/results.json", "--against", "old")
    assert status == 0 and "disagree" in text


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("slove", "'solve'"),
        ("solve", "PROBLEM"),
        ("solve line-contcat", "'line-contact'"),
        ("solve line-contact --jsno", "'--json'"),
        ("solve line-contact --model herz", "'hertz'"),
        ("solve line-contact 50", "NAME=VALUE"),
        ("solve line-contact --fields x.txt", ".vtu"),
        ("solve line-contact --model hertz --fields x.vtu", "--model"),
        ("solve line-contact --deck x.inp", "calculix"),
        ("run STUDY --jobs 0", "jobs"),
        ("run STUDY --jobs many", "--jobs"),
        ("run STUDY --out study.toml", "cannot write"),
        ("run STUDY --out study.toml/below", "cannot write"),
        ("run STUDY --out=", "empty"),
        ("run STUDY --junit .", "folder"),
        ("run missing.toml", "missing.toml"),
        ("report nowhere", "results.json"),
        ("report . --format docx", "pdf"),
        ("list nothing", "unknown problem"),
    ],
)
def test_bad_input_is_refused_before_any_solve(bench, command, words, said):
    study = bench.file()
    status, text, errors = command(*(study if w == "STUDY" else w for w in words.split()))
    assert (status, text) == (2, "") and errors.startswith("error: ") and said in errors
    assert not bench.cache.exists()


def test_list_describes_problems_and_campaigns(command):
    everything = json.loads(command("list", "--json")[1])
    assert everything["campaigns"]["popov-crossed"]["problem"] in everything["problems"]
    one = json.loads(command("list", "line-contact", "--json")[1])
    assert (one["reference"], one["parameters"]["load"]["unit"]) == ("fem-plane", "N")
    assert one["models"]["hertz"]["source"].split()[0] in command("list", "line-contact")[1]


def test_an_ascii_terminal_gets_the_nearest_signs(bench):
    run = bench.start("solve", bench.toy, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    text, errors = run.communicate()
    assert (run.returncode, errors) == (0, "") and "+/-" in text


def test_a_closed_pipe_ends_quietly(bench):
    reading, writing = os.pipe()
    os.close(reading)
    run = bench.start("list", stdout=writing)
    os.close(writing)
    assert run.communicate()[1] == ""


@pytest.mark.parametrize("terminal", [True, False])
def test_a_bar_shows_only_on_a_terminal(bench, monkeypatch, terminal):
    screen = io.StringIO()
    monkeypatch.setattr(screen, "isatty", lambda: terminal)
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setenv("TERM", "xterm")
    bench.run()
    assert ("12/12" in screen.getvalue()) == terminal


def test_long_work_prints_lines_to_a_log_and_leaves_json_clean(bench, command, monkeypatch):
    monkeypatch.setattr(progress, "LINE_DELAY", 0)
    status, text, errors = command("solve", bench.toy, "--json")
    assert status == 0 and json.loads(text)
    assert errors and all(line.startswith("Solving: ") for line in errors.splitlines())


def test_lines_of_progress_grow_rarer_but_never_stop(monkeypatch, capsys):
    clock = SimpleNamespace(monotonic=lambda: second)
    monkeypatch.setattr(progress, "time", clock)
    monkeypatch.setattr(progress, "LINE_DELAY", 10)
    second = 0
    bar = progress.ProgressBar()
    for second in range(1000):
        bar.show(second, 1000)
    times = [int(line.split()[-2]) for line in capsys.readouterr().err.splitlines()]
    gaps = [b - a for a, b in pairwise([0, *times])]
    assert (gaps[0], gaps[-1]) == (10, 60) and gaps == sorted(gaps)


def test_every_public_name_loads():
    assert all(getattr(crossfem, name).__name__ == name for name in crossfem.__all__)
    assert not hasattr(crossfem, "Session")


def test_solve_passes_doubts_on_as_warnings(bench):
    with pytest.warns(UserWarning, match="past first yield"):
        assert crossfem.solve(bench.toy, "right", yield_strength=50)["smooth"].value == 200


def test_check_takes_a_function(bench):
    results = crossfem.check(bench.toy, lambda x: {"smooth": 125 * x**0.5}, x="1..100")
    assert [(row.model, row.verdict) for row in results.rows] == [("formula", "disagree")] * 8
    assert results.fits[0]["factor"] == pytest.approx(0.8, abs=1e-4)  # FE's error is 6e-5
    assert not Path("reports").exists()


@pytest.mark.parametrize("values", ["load=40 kN", "load = 40 kN"])
def test_a_unit_after_the_models_is_no_model(bench, command, values):
    status, text, _ = command("solve", *ROLLER, "--json", "--model", "hertz", *values.split())
    assert status == 0 and json.loads(text)["parameters"]["load"] == 40_000


def test_check_takes_jobs_and_no_cache(bench, command):
    words = "check", bench.toy, "smooth = 100 * sqrt(x)", "x=1..4", "--jobs", "1", "--no-cache"
    assert command(*words)[0] == 0
    crossfem.check(bench.toy, words[2], jobs=1, cache=False).assert_agrees()
    assert not bench.cache.exists()


@pytest.mark.parametrize(("x", "verdicts"), [([1, 3], ["agree", "failed"]), ([3], ["failed"])])
def test_a_python_formula_that_raises_fails_its_rows_and_spares_the_others(bench, x, verdicts):
    tables = {"formulas": {"mine": lambda x: {"smooth": 200 / (3 - x)}}}
    rows = bench.run(x, tables=tables, models=["mine", "right"]).rows
    assert [row.verdict for row in rows if row.model == "mine"] == verdicts
    assert "ZeroDivisionError" in rows[-2].note and rows[-1].verdict == "agree"


def test_results_never_replace_the_data_that_they_came_from(bench, command):
    data = bench.folder / "results.csv"
    data.write_text("x,smooth\n1,100\n")
    study = bench.file(tables={"data": {"rig": {"file": "results.csv"}}}, models=["rig"])
    status, _, errors = command("run", study, "--out", ".")
    assert status == 2 and "holds the campaign's data" in errors
    assert data.read_text() == "x,smooth\n1,100\n"


def test_a_report_is_rebuilt_from_any_file_of_the_run(bench, command):
    bench.run(out="out")
    assert command("report", "out/report.html")[0] == 0


def test_a_baseline_of_zero_says_why_there_are_no_ratios():
    document = {
        "problem": "line-contact",
        "compare": {"reference": "hertz", "baseline": {"load": 0}},
    }
    document["parameters"] = {"radius1": 50, "radius2": "flat", "length": 100, "load": 1}
    assert "there are no ratios" in crossfem.run(document, cache=False).warnings[0]


def test_solve_names_a_scale_and_the_solver_that_gives_a_quantity(command):
    words = "roller_length=20", "roller_bore=6", "angle=7.2deg", "--accuracy", "5%"
    quantities = "--quantity", "clearance", "--quantity", "roller_force"
    text = " ".join(command("solve", "roller-gearing", *words, *quantities)[1].split())
    assert "% from geometry, on a scale of " in text and text.count("% from fem-plane") == 2
