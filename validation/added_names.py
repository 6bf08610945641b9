"""The names that built-in problems gained after their first release. A user's own come first."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

OWN_PREFIX = "own_"  # It sets a user's value apart from a parameter that has taken its name.
_TABLE = Path(__file__).with_name("problems") / "added_names.toml"


@cache
def added_names(problem: str) -> frozenset[str]:
    """Return those of its parameters, quantities and models.

    >>> "lewis" in added_names("spur-pair"), "hertz" in added_names("spur-pair")
    (True, False)
    """
    return frozenset(tomllib.loads(_TABLE.read_text(encoding="utf-8")).get(problem, ()))


def as_typed(problem: str, names: Iterable[str]) -> dict[str, str]:
    """Return the name that the user gave to each of these that was renamed.

    >>> as_typed("mesh-contact", ["load", "own_Axis", "own_weight"])
    {'own_Axis': 'Axis'}
    """
    added = {name.casefold() for name in added_names(problem)}
    typed = {n: n.removeprefix(OWN_PREFIX) for n in names if n.startswith(OWN_PREFIX)}
    return {name: own for name, own in typed.items() if own.casefold() in added}
