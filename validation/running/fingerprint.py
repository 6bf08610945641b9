"""What a solve depends on besides its inputs: code, libraries and files."""

from __future__ import annotations

import hashlib
import logging
import os
import platform
import sys
from collections.abc import Iterable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from ... import _version
from ..errors import InputError
from ..files.user_modules import UserModules, find_user_modules
from ..problem import Inputs, Problem, Solver

_LIBRARIES = {  # Each has a name to install it by, and one to import it by.
    "numpy": "numpy", "scipy": "scipy", "scikit-fem": "skfem", "meshio": "meshio", "gmsh": "gmsh",
}  # fmt: skip
_FEED_NO_SOLVE = ("__pycache__", "reporting", "workbench")
_first_seen: dict[str, str] = {}

log = logging.getLogger("crossfem")


@cache
def library_versions() -> dict[str, str]:
    """Read from the packages' metadata, so that none is imported."""
    versions = {"crossfem": _version.__version__, "python": platform.python_version()}
    return versions | {n: found for n in _LIBRARIES if (found := _installed_version(n))}


def _installed_version(name: str) -> str:
    """A wheel's folder of metadata is named for its version, which spares a slow import."""
    prefix = f"{name.replace('-', '_')}-"
    for place in sys.path:
        found = [entry for entry in _metadata_folders(place) if entry.startswith(prefix)]
        if len(found) == 1 and found[0].endswith(".dist-info"):
            return found[0].removeprefix(prefix).removesuffix(".dist-info")
        if found:
            break
    from importlib import metadata

    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return ""


@cache
def _metadata_folders(place: str) -> list[str]:
    try:
        return [n for n in os.listdir(place or ".") if n.endswith((".dist-info", ".egg-info"))]
    except OSError:
        return []


@cache
def source_digest() -> str:
    """A hash of our own files, which is the same on every system."""
    digest = hashlib.sha256()
    for name, file in sorted(_own_files().items()):
        # A checkout on Windows may differ from its workers' only in its line ends.
        digest.update(f"\0{name}\0".encode() + Path(file).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def code_digest(problem_source: str) -> str | None:
    """A hash of all the code behind a problem's solves, or None if that code cannot be known."""
    if not problem_source:
        return None
    modules = user_modules(problem_source)
    if modules.hidden:
        log.warning(
            f"the cache is not used, as it cannot find the module '{modules.hidden[0]}' to see "
            "whether it has changed. Extend sys.path at the top of the problem file."
        )
        return None
    states = {str(file): files_digest([file]) for file in modules.files[1:]}
    installed = {str(file): _stamp(file) for file in modules.installed}
    own = {file: _stamp(file) for file in _own_files().values()}
    for file, state in (states | installed | own).items():
        if _first_seen.setdefault(file, state) != state:
            log.warning(
                f"{file} has changed, but Python may still hold the old one, so the cache is "
                "not used. Restart Python."
            )
            return None
    name, user = Path(problem_source).name, files_digest(modules.files)
    parts = name, user, [*installed.values()], source_digest(), library_versions()
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def user_modules(problem_source: str) -> UserModules:
    """The code behind a user's problem file, but for the libraries that count by version."""
    return find_user_modules(problem_source, known=_LIBRARIES.values())


def files_digest(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for file in files:
        try:
            with file.open("rb") as stream:
                digest.update(hashlib.file_digest(stream, "sha256").digest())
        except OSError as error:
            raise InputError(f"cannot read {file}: {error.strerror}.") from None
    return digest.hexdigest()


def input_files(problem: Problem, solver: Solver, inputs: Inputs) -> tuple[Path, ...]:
    """The files that a solver reads at a point."""
    named = [
        Path(inputs[p.name]) for p in problem.parameters if p.kind == "file" and p.name in inputs
    ]
    return tuple(dict.fromkeys([*named, *map(Path, solver.files(inputs) if solver.files else ())]))


@cache
def _own_files() -> dict[str, str]:
    """Our files by neutral name. Any of them may feed a solve, unless it is known not to."""
    files = {}
    for entry in Path(_version.__file__).parent.iterdir():
        if entry.suffix == ".py":
            files[entry.name] = str(entry)
        # In an editable install, a sub-package may lie elsewhere than the link to it.
        elif _counts(entry.name) and entry.name.isidentifier():
            spec = find_spec(f"crossfem.{entry.name}")
            for root in (spec and spec.submodule_search_locations) or ():
                for folder, inner, names in os.walk(root):
                    inner[:] = filter(_counts, inner)
                    within = Path(entry.name, os.path.relpath(folder, root)).as_posix()
                    files |= {f"{within}/{n}": os.path.join(folder, n) for n in names if _counts(n)}
    return files


def _counts(name: str) -> bool:
    is_backup = name.startswith((".", "#")) or name.endswith("~")
    return name not in _FEED_NO_SOLVE and not name.endswith(".toml") and not is_backup


def _stamp(file: str | Path) -> str:
    """Tells a changed file without reading it."""
    try:
        status = os.stat(file)
    except OSError:
        return ""
    return f"{status.st_size} {status.st_mtime_ns}"
