"""Finds problems and built-in campaigns by name."""

from __future__ import annotations

import importlib
import re
import tomllib
from functools import cache
from pathlib import Path

from .errors import InputError, known_name, located, matching_name
from .problem import Problem

_PROBLEMS = Path(__file__).with_name("problems")
_PART = "part.toml"  # in the folder of a built-in problem that is a part file
EQUATIONS = "equations.toml"
_TITLE = re.compile(r'^    title="(.*)",$', re.MULTILINE)


def problem_names() -> list[str]:
    folders = {
        file.parent.name for own in ("__init__.py", _PART) for file in _PROBLEMS.glob(f"*/{own}")
    }
    return sorted(name.replace("_", "-") for name in folders - {"shared"})


def subjects() -> dict[str, list[str]]:
    """Return the names of the built-in problems, by subject."""
    table = tomllib.loads((_PROBLEMS / "subjects.toml").read_text(encoding="utf-8"))
    known = problem_names()
    return {subject: [name for name in names if name in known] for subject, names in table.items()}


def campaign_files() -> dict[str, Path]:
    files = (file for file in _PROBLEMS.glob("*/*.toml") if file.name not in (_PART, EQUATIONS))
    return dict(sorted((file.stem, file) for file in files))


def find_problem(source: str | Path | Problem) -> Problem:
    """Return a built-in problem by name, a part file, or the `PROBLEM` of a Python file."""
    return locate_problem(source, Path())[0]


def title_of(name: str) -> str:
    """Read a built-in problem's title from its text, as to load them all would slow `list`."""
    if (part := problem_folder(name) / _PART).is_file():
        return tomllib.loads(part.read_text(encoding="utf-8"))["title"]
    found = _TITLE.search((problem_folder(name) / "__init__.py").read_text(encoding="utf-8"))
    return found[1] if found else find_problem(name).title


def problems_with(parameter: str) -> list[str]:
    """Return the built-in problems that have a parameter of this name."""
    return [n for n in problem_names() if matching_name(parameter, find_problem(n).all_parameters)]


def locate_problem(source: object, folder: Path) -> tuple[Problem, str]:
    """Return a problem, and the text by which another process finds it, if it can."""
    if isinstance(source, Problem):
        if source.name in problem_names() and source is find_problem(source.name):
            return source, source.name
        return _checked(source), ""
    if str(source).strip().endswith(".py"):
        return _from_file(source, folder)
    if str(source).strip().lower().endswith(".toml"):
        from .files.text import existing_file

        path = existing_file(source, folder, inert=True)
        return _part(path, path.stem), str(path)
    if not matching_name(source, problem_names()) and matching_name(source, campaign_files()):
        raise InputError(
            f"'{source}' is a campaign, not a problem. Start it with: crossfem run {source}. "
            f"Problems: {', '.join(problem_names())}."
        )
    name = known_name("problem", source, problem_names())
    if (part := problem_folder(name) / _PART).is_file():
        return _built_in_part(part, name), name
    module = importlib.import_module(f"crossfem.validation.problems.{name.replace('-', '_')}")
    return module.PROBLEM, name


def problem_folder(source: str) -> Path:
    """Return what the files of a problem's example are relative to."""
    if not source:
        return Path.cwd()
    return Path(source).parent if is_file(source) else _PROBLEMS / source.replace("-", "_")


def is_file(source: str) -> bool:
    """Whether a problem's source is a user's file, and not a built-in name."""
    return source.lower().endswith((".py", ".toml"))


def _part(path: Path, name: str) -> Problem:
    from .parts.binding import from_file

    return from_file(path, name)


_built_in_part = cache(_part)


def _from_file(source: object, folder: Path) -> tuple[Problem, str]:
    from .files.text import existing_file
    from .files.user_code import load_module

    path = existing_file(source, folder)
    problem = getattr(load_module(path), "PROBLEM", None)
    with located(str(path)):
        if not isinstance(problem, Problem):
            raise InputError("the file must define PROBLEM = crossfem.Problem(...).")
        return _checked(problem), str(path)


def _checked(problem: Problem) -> Problem:
    from .definition import check_definition

    check_definition(problem)
    return problem
