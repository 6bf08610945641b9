"""Reads a built-in problem's equations.toml. docs/architecture.md tells how to write one."""

from __future__ import annotations

import re
import tomllib
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ..catalogue import EQUATIONS, problem_folder
from ..problem import Inputs
from ..units.arithmetic import evaluate
from ..units.expressions import WORD, parse

Table = Mapping[str, Any]

_CHOICE = re.compile(r"(\w+) is (not )?(\S+)")


class Definition(NamedTuple):
    """One equation. A name that the problem has takes its description and unit from there."""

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


def cases_of(
    problem: str, model: str, points: Iterable[Inputs]
) -> list[tuple[str, dict[str, Definition]]]:
    """Return a formula's equations and title in each case that these points meet, by frequency."""
    if (table := _file(problem).get("formulas", {}).get(model)) is None:
        return []
    groups, tests = _section(problem, "groups"), conditions_of(problem, model)
    found = []
    counts = Counter(tuple(test for test in tests if holds(test, point)) for point in points)
    for met, _ in counts.most_common():
        titles: list[str] = []
        definitions = dict(_definition(*entry) for entry in _entries(table, groups, met, titles))
        found.append((", ".join(dict.fromkeys(filter(None, titles))), definitions))
    return found


@cache
def conditions_of(problem: str, model: str) -> list[str]:
    """Return the headings of all the cases that a formula has."""
    groups = _section(problem, "groups")
    tables = [_file(problem)["formulas"][model]]
    found: dict[str, Table] = {}
    for table in tables:  # It grows meanwhile.
        cases = {key: value for key, value in table.items() if isinstance(value, dict)}
        tables += [*cases.values(), *(groups[group] for group, _ in _used(table))]
        found |= cases
    return list(found)


def holds(condition: str, point: Inputs) -> bool:
    """Test `shape is sphere`, `rack is not sine|involute`, `load is given`, or an expression."""
    if match := _CHOICE.fullmatch(condition):
        name, negated, words = match.groups()
        is_so = name in point if words == "given" else point.get(name) in words.split("|")
        return is_so != bool(negated)
    return _is_true(condition, *((n, point[n]) for n in WORD.findall(condition) if n in point))


@lru_cache(maxsize=1024)
def _is_true(condition: str, *values: tuple[str, float]) -> bool:
    return bool(evaluate(parse(condition, dict(values)), dict(values)))


def _used(table: Table) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield each group that a table uses, with the names to replace in it."""
    for entry in table.get("use", ()):
        names = {"group": entry} if isinstance(entry, str) else dict(entry)
        yield names.pop("group"), names


def _entries(
    table: Table, groups: Table, met: Collection[str], titles: list[str]
) -> Iterator[tuple[str, list[str]]]:
    """Yield those of a table's groups, its own, and those of its cases. A later one wins."""
    for group, names in _used(table):
        for key, (text, *described) in _entries(groups[group], groups, met, titles):
            expression, _, words = text.partition("#")
            for old in names:
                words = words.replace(f"{{{old}}}", f"{{{names[old]}}}")
            yield _renamed(key, names), [f"{_renamed(expression, names)}#{words}", *described]
    for key, value in table.items():
        if key not in ("use", "case") and not isinstance(value, dict):
            yield key, [value] if isinstance(value, str) else value
    for key in (key for key in table if key in met):
        titles.append(table[key].get("case", key.replace("|", " or ")))
        yield from _entries(table[key], groups, met, titles)


def _renamed(text: str, names: Mapping[str, str]) -> str:
    return WORD.sub(lambda match: names.get(match[0], match[0]), text)


def _definition(key: str, value: list[str]) -> tuple[str, Definition]:
    name, _, arguments = key.removesuffix(")").partition("(")
    expression, _, words = (" ".join(part.split()) for part in value[0].partition("#"))
    return name, Definition(arguments.replace(",", " ").split(), expression, words, *value[1:])
