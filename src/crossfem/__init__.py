"""Finite-element cross-validation of closed engineering formulas.

Only the names in `__all__`, here and in `crossfem.analytic`, are public. They load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import __version__ as __version__

if TYPE_CHECKING:
    from .fem.solution import Curve, Field, OutOfBudget, Solution
    from .validation.api import check, discover, draw, find, load, part, problems, report, run, solve, typeset
    from .validation.campaign_results import Results
    from .validation.errors import InputError
    from .validation.results.schema import Estimate
    from .validation.problem import Formula, Parameter, Problem, Quantity, Solver
    from .validation.results.schema import Row
    from .validation.running.inverse import Found
    from .validation.running.watching import Progress

__all__ = [
    "Curve",
    "Estimate",
    "Field",
    "Formula",
    "Found",
    "InputError",
    "OutOfBudget",
    "Parameter",
    "Problem",
    "Progress",
    "Quantity",
    "Results",
    "Row",
    "Solution",
    "Solver",
    "check",
    "discover",
    "draw",
    "find",
    "load",
    "part",
    "problems",
    "report",
    "run",
    "solve",
    "typeset",
]

_HOMES = {
    "fem.solution": ("Curve", "Field", "OutOfBudget", "Solution"),
    "validation.api": ("check", "discover", "draw", "find", "load", "part", "problems", "report", "run", "solve", "typeset"),
    "validation.campaign_results": ("Results",),
    "validation.errors": ("InputError",),
    "validation.problem": ("Formula", "Parameter", "Problem", "Quantity", "Solver"),
    "validation.results.schema": ("Estimate", "Row"),
    "validation.running.inverse": ("Found",),
    "validation.running.watching": ("Progress",),
}


def __getattr__(name: str) -> Any:
    if name == "analytic":
        return import_module("crossfem.analytic")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"crossfem.{home}"), name)
    raise AttributeError(f"module 'crossfem' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, "__version__", "analytic"]
