"""The names that built-in problems gained after their first release. A user's own come first."""

from __future__ import annotations

import tomllib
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
