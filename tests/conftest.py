import os
import shutil
from functools import cache

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests themselves fill the cores


@cache
def missing(tool):
    """Say why an outside tool cannot be used, or give an empty string."""
    if tool != "gmsh":
        return "" if shutil.which(tool) else f"{tool} is not on the PATH"
    try:
        import gmsh  # noqa: F401
    except (ImportError, OSError) as error:
        return f"gmsh does not load: {error}"
    return ""


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail any test that skips")


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(*tools): skip where an outside tool is absent")


def pytest_runtest_setup(item):
    for marker in item.iter_markers("needs"):
        for reason in filter(None, map(missing, marker.args)):
            pytest.skip(reason)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"skipped: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def no_lines_of_progress(monkeypatch):
    """What a test finds on standard error must not depend on how busy the machine is."""
    monkeypatch.setattr("crossfem.validation.running.progress.LINE_DELAY", float("inf"))


@pytest.fixture(autouse=True, scope="session")
def private_cache(tmp_path_factory):
    """Keep the tests away from the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CROSSFEM_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield
