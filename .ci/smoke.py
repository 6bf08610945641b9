"""Uses each library once and checks the values, as an old one may go wrong without an error."""

import json
import math
import subprocess
import sys
import urllib.request
from pathlib import Path

import meshio
import openpyxl
import pytest
from distributed import LocalCluster

import crossfem
from crossfem.validation.cli import main
from crossfem.validation.running import progress
from crossfem.validation.running.cache import cache_folder
from crossfem.validation.running.workers import resources

EXAMPLES = Path(__file__).parents[1] / "examples"
ROLLER = {"radius1": 50, "radius2": "flat", "length": 100}
MODULUS = 210_000 / (2 * (1 - 0.3**2))


def hertz(load_per_length, radius):
    return math.sqrt(load_per_length * MODULUS / (math.pi * radius))


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CROSSFEM_CACHE", str(tmp_path / "cache"))


def test_a_users_own_problem_on_a_cluster():
    loopback = {"protocol": "tcp", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **loopback) as cluster:
        results = crossfem.run(EXAMPLES / "own_problem.toml", scheduler=cluster.scheduler_address)
    results.assert_expected()


def test_the_cantilevers_deflection():
    # Timoshenko's beam bends by 0.4762 mm and shears by 0.0149 mm. The clamp takes 0.5 % off.
    found = crossfem.solve(EXAMPLES / "own_problem.py")["deflection"]
    assert found.value == pytest.approx(0.4911, rel=0.01)


def test_a_workbook_against_fe_in_every_format():
    book = openpyxl.Workbook()
    book.active.append(["load [kN]", "peak_pressure [MPa]"])
    for load in (10, 40):
        book.active.append([load, hertz(10 * load, 50)])
    book.save("rig.xlsx")
    campaign = {
        "problem": "line-contact",
        "parameters": ROLLER,
        "data": {"rig": {"file": "rig.xlsx"}},
        "compare": {"models": ["rig"], "quantities": ["peak_pressure"]},
    }
    table = crossfem.run(campaign, "out", jobs=2).to_pandas()
    # The patch is under a hundredth of the radius, where Hertz is as good as FE's aim of 1 %.
    assert [*table["reference"]] == pytest.approx([hertz(100, 50), hertz(400, 50)], rel=0.01)
    assert [*table["verdict"]] == ["agree", "agree"]
    assert "<svg" in Path("out/report.html").read_text(encoding="utf-8")
    crossfem.report("out", format="tex")
    assert next(Path("out").rglob("*.pdf")).read_bytes().startswith(b"%PDF")
    assert crossfem.report("out", format="pdf").read_bytes().startswith(b"%PDF")
    assert crossfem.load("out").plot()._repr_png_().startswith(b"\x89PNG")


def test_a_roller_meshed_by_gmsh_and_written_for_paraview():
    words = f"mesh={EXAMPLES / 'hollow_roller.geo'}", "R=10", "bore=2", "length=20", "load=2kN"
    assert main(["solve", "mesh-contact", *words, "--accuracy", "3%", "--fields", "a.vtu"]) == 0
    # So small a bore changes Hertz's pressure by less than the aim. Half the roller is meshed.
    pressure = meshio.read("a.vtu").point_data["pressure"]
    assert pressure.max() == pytest.approx(hertz(200, 10), rel=0.03)


def test_the_installed_command_serves_a_solve():
    command = [Path(sys.executable).with_name("crossfem"), "serve", "--no-browser"]
    values = {name: str(value) for name, value in ROLLER.items()} | {"load": "10 kN"}
    form = json.dumps({"problem": "line-contact", "values": values}).encode()
    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            jobs = server.stdout.readline().strip().replace("?token=", "") + "/jobs"
            job = json.load(fetch(jobs, form))
            while job["status"] in ("waiting", "running"):
                job = json.load(fetch(f"{jobs}/{job['id']}?seen={job['version']}"))
        finally:
            server.terminate()
    assert server.returncode == 0
    assert job["rows"][0]["reference"] == pytest.approx(hertz(100, 50), rel=0.01)


def test_the_machine_is_read_and_progress_shown(monkeypatch, capsys):
    monkeypatch.delenv("CROSSFEM_CACHE")
    assert "crossfem" in cache_folder().parts
    assert resources.free_memory() > 0
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    bar = progress.ProgressBar()
    bar.show(1, 7)
    bar.close()
    assert "1/7" in capsys.readouterr().err
