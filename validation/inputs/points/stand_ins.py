"""Parameters that are given in place of another, as power and speed are for a torque."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

from ...errors import InputError, matching_name
from ...problem import Problem
from .derived import names_used


def without_replaced(problem: Problem, derived: Mapping[str, object]) -> Problem:
    """Where the user derives a parameter, its stand-ins are names of the user's own again."""
    replaced = [name for name in problem.stand_ins if matching_name(name, derived)]
    if not replaced:
        return problem
    freed = {source for name in replaced for source in _sources(problem, name)}
    freed &= names_used(derived)
    return replace(problem, parameters=[p for p in problem.parameters if p.name not in freed])


def needed_stand_ins(problem: Problem, given: Collection[str]) -> list[str]:
    """Return the stand-ins of the parameters that are not given."""
    absent = (name for name in problem.stand_ins if not matching_name(name, given))
    return [source for name in absent for source in _sources(problem, name)]


def stood_in_for(problem: Problem, stated: Collection[str]) -> list[str]:
    """Return the parameters whose stand-ins are stated."""
    return [
        name
        for name in problem.stand_ins
        if any(source in stated for source in _sources(problem, name))
    ]


def stand_in_rules(problem: Problem, stated: Collection[str]) -> dict[str, str]:
    """Return the expression of each parameter whose stand-ins are stated."""
    rules = {}
    for name in stood_in_for(problem, stated):
        sources = _sources(problem, name)
        instead = " and ".join(sources)
        if name in stated:
            raise InputError(f"give either {name} or {instead}, not both.")
        if missing := [source for source in sources if source not in stated]:
            raise InputError(f"{instead} stand for {name} together. Give {missing[0]} too.")
        if isinstance(text := problem.stand_ins[name], str):
            rules[name] = text
    return rules


def _sources(problem: Problem, name: str) -> list[str]:
    rule = problem.stand_ins[name]
    used = names_used({name: rule}) if isinstance(rule, str) else rule
    return [parameter.name for parameter in problem.parameters if parameter.name in used]
