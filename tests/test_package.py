"""The built wheel holds all that the commands need, and they work away from the checkout."""

import os
import shutil
import subprocess
import sys
import tomllib
import urllib.request
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
FOLDERS = ("analytic", "fem", "meshes", "validation")


def test_the_wheel_is_complete_and_runs_elsewhere(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    unbuilt = shutil.ignore_patterns("__pycache__", "*.egg-info")
    for folder in (*FOLDERS, "src"):
        shutil.copytree(ROOT / folder, source / folder, symlinks=True, ignore=unbuilt)
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, source)
    files = [file for name in FOLDERS for file in (source / name).rglob("*") if file.is_file()]
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(installed)
    packed = installed / "crossfem"
    assert [file for file in files if not (packed / file.relative_to(source)).exists()] == []

    script = "import crossfem; crossfem.run('nafems-roller', 'out'); print(crossfem.__file__)"
    environment = os.environ | {"PYTHONPATH": str(installed)}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    assert Path(printed.decode().strip()).parent == packed
    assert "<svg" in (tmp_path / "out/report.html").read_text(encoding="utf-8")

    script = "from crossfem.validation.cli import main; main(['serve', '--no-browser'])"
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=tmp_path, env=environment, stdout=subprocess.PIPE
    ) as server:
        try:
            address = server.stdout.readline().decode().strip()
            folder = address.replace("?token=", "")
            fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
            assert b"static/page.js" in fetch(address).read()
            assert b"import" in fetch(f"{folder}/static/page.js").read()
            assert b"<svg" in fetch(f"{folder}/ask/thumbnail", b'{"problem": "roller"}').read()
        finally:
            server.terminate()


@pytest.mark.parametrize(
    ("system", "machine", "has_wheel"),
    [
        ("linux", "x86_64", True),
        ("linux", "aarch64", False),
        ("win32", "AMD64", True),
        ("win32", "ARM64", False),
        ("darwin", "arm64", True),
    ],
)
def test_gmsh_is_required_only_where_it_has_a_wheel(system, machine, has_wheel):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (gmsh,) = [each for each in map(Requirement, project["dependencies"]) if each.name == "gmsh"]
    assert gmsh.marker.evaluate({"sys_platform": system, "platform_machine": machine}) == has_wheel
