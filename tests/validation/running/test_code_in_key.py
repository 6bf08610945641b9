"""Editing any code that feeds a solver changes the answer. Editing other code costs no solve."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import crossfem
from crossfem.validation.running import fingerprint
from crossfem.validation.running.solving import Job
from crossfem.validation.running.workers import cluster
from crossfem.validation.running.workers.worker import Batch

PROBLEM = """
import importlib, sys
from pathlib import Path
from crossfem import *
HERE = Path(__file__).parent
{top}
def solve(p, level):
    {inside}
    return Solution({{"y": law.VALUE}}, 1, 0.5**level)
PROBLEM = Problem(
    name="mine", title="Träger", parameters=[Parameter("x", "1", "x")], example={{"x": 1}},
    quantities=[Quantity("y", "1", "y")], models=[Solver("fem", solve)], reference="fem",
)
"""


def write(path, text, encoding="utf-8"):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text, encoding=encoding)


@pytest.fixture
def restart(bench, monkeypatch):
    """Make Python forget the user's modules, as a new process would."""
    path = [str(bench.folder / "lib"), str(bench.folder / "site-packages"), *sys.path]

    def forget():
        monkeypatch.setattr(sys, "path", [*path])
        monkeypatch.setattr(fingerprint, "_first_seen", {})
        for name, module in list(sys.modules.items()):
            if str(bench.folder) in repr(
                vars(module).get("__path__", vars(module).get("__file__"))
            ):
                del sys.modules[name]

    forget()
    yield forget
    forget()


@pytest.mark.parametrize(
    ("law", "top", "inside", "encoding"),
    [
        ("job/law.py", "import law", "", "utf-16"),
        ("job/law.py", "import law", "", "cp1252"),
        ("job/laws/law.py", "", "from laws import law", "utf-8"),
        ("far/law.py", "sys.path.insert(0, str(HERE / '../far'))", "import law", "utf-8"),
        ("lib/law.py", "from middle import law", "", "utf-8"),
        ("lib/law.py", "", "law = importlib.import_module('law')", "utf-8"),
        ("job/law_1.py", "", "law = importlib.import_module(f'law_{p[\"x\"]:g}')", "utf-8"),
        ("site-packages/laws/law.py", "from laws import law", "", "utf-8"),
    ],
)
def test_an_edit_to_an_imported_module_solves_again(bench, restart, law, top, inside, encoding):
    write("job/mine.py", PROBLEM.format(top=top, inside=inside), encoding)
    write("lib/middle.py", "import law")
    for value in (5, 60):
        write(law, f"VALUE = {value}")
        for _ in range(2):
            restart()
            assert crossfem.solve("job/mine.py")["y"].value == value
    assert len(list(bench.cache.rglob("*.json"))) == 2 * 3  # Each value takes three levels, once.


def test_a_module_that_cannot_be_followed_turns_the_cache_off(bench, restart, caplog):
    inside = "sys.path.append(str(HERE / 'far')); import law"
    write("mine.py", PROBLEM.format(top="", inside=inside))
    write("far/law.py", "VALUE = 5")
    assert crossfem.solve("mine.py")["y"].value == 5
    assert "cannot find the module 'law'" in caplog.text and not bench.cache.exists()


def test_a_module_that_nothing_imports_is_not_in_the_key(bench, restart):
    write("mine.py", PROBLEM.format(top="import law", inside=""))
    write("law.py", "VALUE = 5")
    before = fingerprint.code_digest(str(bench.folder / "mine.py"))
    write("formula.py", "VALUE = 6")
    assert before and fingerprint.code_digest(str(bench.folder / "mine.py")) == before


@pytest.mark.parametrize(("top", "inside"), [("import law", ""), ("", "import law")])
def test_two_problems_each_get_the_module_beside_them(bench, restart, top, inside):
    for value in (5, 6):
        write(f"{value}/mine.py", PROBLEM.format(top=top, inside=inside))
        write(f"{value}/law.py", f"VALUE = {value}")
    found = [crossfem.solve(f"{n}/mine.py", x=x)["y"].value for x, n in enumerate((5, 6, 5), 1)]
    assert found == [5, 6, 5]


def test_a_worker_with_another_copy_of_a_module_is_refused(bench, restart):
    write("lib/law.py", "VALUE = 5")
    source = bench.folder / "job/mine.py"
    files = {source: PROBLEM.format(top="import law", inside="").encode()}
    files[bench.folder / "on_the_client/law.py"] = b"VALUE = 6"
    parcel = cluster.pack(Batch("fem", [Job({"x": 1}, 0, ("y",))]), str(source), files)
    with pytest.raises(crossfem.InputError, match=r"law\.py, which differs"):
        cluster.solve_parcel(parcel)


def test_an_edit_to_a_formula_that_shapes_the_fe_model_solves_again(bench):
    copy = bench.folder / "copy/crossfem"
    shutil.copytree(Path(crossfem.__file__).parent, copy)
    words = "solve", "flex-ring", "generator=discs", "angle=30deg", "--model", "fem-plane", "--json"

    def solved():
        command = [sys.executable, "-m", "crossfem", *words, "--accuracy", "10%"]
        printed = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": "copy"})
        return json.loads(printed)["models"]["fem-plane"]["force"]["value"]

    first = solved()
    with (copy / "analytic/ring.py").open("a") as file:
        file.write("\n_usual = disc_undersize\ndisc_undersize = lambda angle: 2 * _usual(angle)\n")
    assert solved() != pytest.approx(first, rel=1e-3)


def test_all_our_files_count_but_reports_and_the_workbench():
    root = Path(crossfem.__file__).parent
    files = [Path(at, name) for at, _, names in os.walk(root, followlinks=True) for name in names]
    names = {file.relative_to(root).as_posix() for file in files if file.suffix in (".py", ".geo")}
    left_out = names - set(fingerprint._own_files())
    assert left_out == {name for name in names if "reporting/" in name or "workbench/" in name}
