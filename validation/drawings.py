"""Finds a problem's drawing by its folder, and makes it at one point of a campaign."""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .campaign import Campaign
from .catalogue import find_problem, problem_folder, problem_names
from .errors import InputError
from .problem import Inputs, Problem
from .results.drawing import DrawingRecord

if TYPE_CHECKING:
    from .drafting.view import View

NOT_DRAWN = "This problem has no drawing."


def drawing_of(campaign: Campaign) -> DrawingRecord:
    """A part that makes no sense raises InputError. Any other failure is told in a note."""
    from .drafting.record import record

    point, ranges = point_to_draw(campaign)
    try:
        if views := _views(campaign, point):
            unread = campaign.problem.unread(point) if campaign.problem.unread else ()
            return record(views, campaign.problem.all_parameters, point, ranges, unread)
    except InputError:
        raise
    except Exception as error:  # A drawing is not worth a campaign's rows.
        cause = f"{type(error).__name__}: {error}"
        return {"views": [], "notes": [f"the bodies could not be drawn: {cause}"]}
    return {"views": [], "notes": [NOT_DRAWN]}


def point_to_draw(campaign: Campaign) -> tuple[Inputs, dict[str, list[Any]]]:
    """Return the point nearest the middle of the sweep, and the values of all that varies."""
    points, ranges = campaign.laid_out or campaign.points, {}
    for name in dict.fromkeys(name for point in points for name in point):
        values = {point[name] for point in points if name in point}
        if len(values) > 1:
            ranges[name] = sorted(values, key=lambda value: (isinstance(value, str), value))
    offsets = {
        name: {value: abs((n + 0.25) / len(values) - 0.5) for n, value in enumerate(values)}
        for name, values in ranges.items()
    }
    middle = min(points, key=lambda p: sum(own.get(p.get(n), 1) for n, own in offsets.items()))
    bounds = campaign.search.bounds if campaign.search else {}
    ranges |= {name: [low, middle[name], high] for name, (low, high) in bounds.items()}
    return middle, ranges


def unmeshed(source: str | Path | Problem) -> str | Path | Problem:
    """Return a part without its check, which needs gmsh and is slow, or else any other problem."""
    problem = find_problem(source)
    return replace(problem, check=None) if _is_part(problem) else source


def without_gmsh(error: InputError) -> DrawingRecord:
    """Return a drawing that only says that gmsh is missing, or else raise the error again."""
    from .problems.shared.witnesses import gmsh_version

    try:
        if "gmsh" in str(error):
            gmsh_version()
    except InputError as missing:
        return {"views": [], "notes": [f"There is no drawing, as {missing}"]}
    raise error


def _is_part(problem: Problem) -> bool:
    """It is told by an attribute, as to import its class would load the reader of parts."""
    return hasattr(problem, "document")


def _is_built_in(problem: Problem) -> bool:
    """A user's own problem may have a built-in one's name."""
    own = find_problem(problem.name) if problem.name in problem_names() else None
    return bool(own and (own.check, own.example) == (problem.check, problem.example))


def _views(campaign: Campaign, point: Inputs) -> Sequence[View]:
    problem: Any = campaign.problem
    if _is_part(problem):
        from .parts.drawing import views

        return views(problem.document, point)
    if not (_is_built_in(problem) and (problem_folder(problem.name) / "drawing.py").is_file()):
        return []
    module = f"crossfem.validation.problems.{problem.name.replace('-', '_')}.drawing"
    return importlib.import_module(module).views(point)
