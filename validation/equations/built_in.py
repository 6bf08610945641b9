"""Reads a built-in problem's equations.toml. docs/architecture.md tells how to write one."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple

from ..catalogue import EQUATIONS, problem_folder
from ..problem import Inputs


class Definition(NamedTuple):
    """One equation. A quantity has its description and unit from the problem."""

    arguments: list[str]
    expression: str
    words: str = ""
    description: str = ""
    unit: str = ""


@cache
def _file(folder: str) -> dict[str, Any]:
    path = problem_folder(folder) / EQUATIONS
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.is_file() else {}


def _section(problem: str, key: str) -> dict[str, Any]:
    return _file("shared").get(key, {}) | _file(problem).get(key, {})


def symbols_of(problem: str) -> dict[str, str]:
    """Return the symbols of its names, where they are not the ones that the names spell."""
    return _section(problem, "symbols")


def definitions_of(
    problem: str, model: str, point: Inputs
) -> tuple[dict[str, Definition], list[str]]:
    """Return a formula's equations at a point, and the cases that the point has chosen."""
    found: dict[str, Definition] = {}
    cases: list[str] = []
    table = _file(problem).get("formulas", {}).get(model, {})
    for key, value in _entries(table, _section(problem, "groups"), point, cases):
        name, _, arguments = key.removesuffix(")").partition("(")
        text, *described = [value] if isinstance(value, str) else value
        expression, _, words = (" ".join(part.split()) for part in text.partition("#"))
        variables = arguments.replace(",", " ").split()
        found[name] = Definition(variables, expression, words, *described)
    return found, list(dict.fromkeys(cases))


def _entries(
    table: Mapping[str, Any], groups: Mapping[str, Any], point: Inputs, cases: list[str]
) -> Iterator[tuple[str, Any]]:
    """Yield those of the groups that a table uses, and then its own, which replace them."""
    for group in table.get("use", ()):
        yield from _entries(groups[group], groups, point, cases)
    for key, value in table.items():
        if not isinstance(value, dict):
            yield from [(key, value)] * (key != "use")
            continue
        name, words = (part.strip() for part in key.split("="))
        own = point.get(name, "absent")
        state = own if isinstance(own, str) else "given"
        if state in words.replace("|", " ").split():
            is_choice = state not in ("given", "absent")
            cases += [f"{name} = {state}" if is_choice else f"{name} given"] * (state != "absent")
            yield from _entries(value, groups, point, cases)
