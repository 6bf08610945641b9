"""A campaign as understood: checked, in base units, and ready to run."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from .files.given_paths import path_replacer
from .problem import Formula, Inputs, Model, Problem, Solver
from .results.schema import ReportRecord


@dataclass(frozen=True)
class Printed:
    """A number that a paper prints, to be shown beside its formula and the reference."""

    point: Inputs
    quantity: str
    value: float
    model: str
    source: str
    misprint: str = ""


@dataclass(frozen=True, kw_only=True)
class Search:
    """A search for the formula of one quantity.

    Attributes:
        base: The formula that it corrects, as an expression; or "".
        dimension: That of the quantity over the base.
        budget: The most points to solve.
        bounds: The range of each free input. With none, it keeps to the campaign's own points.
        point_at: Gives the complete, checked point at shares from 0 to 1 of those ranges.
        names: The parameters that a formula may use.
        formula: Makes a named model of an expression.
    """

    quantity: str
    base: str
    dimension: Sequence[float]
    budget: int
    seed: int
    bounds: Mapping[str, tuple[float, float]]
    point_at: Callable[[Sequence[float]], Inputs]
    names: Sequence[str]
    formula: Callable[[str, str], Model]


@dataclass(frozen=True, kw_only=True)
class Campaign:
    """What to solve and how to judge it.

    Attributes:
        name: Names the default output folder.
        problem_source: A built-in problem's name, or the absolute path of a user's file; empty
            for a Problem that is given as an object.
        points: Complete inputs, each checked. Baseline and printed points are among them.
        laid_out: The points without those that only a baseline or a printed number brought in.
        layout: How the points were given.
        swept: The values of each parameter that the user varies, ascending, without repeats.
        varied: The parameters that differ between any points, but for those that follow others.
        vary: Gives the complete, checked point that has some parameters changed, with the
            derived ones following. It serves baselines, bisection and fresh points.
        reference, models: Users' formulas and measured data are Formulas too.
        tolerances, accuracies: Relative, by quantity.
        expect: The expected verdict, by model and quantity; "*" is all of a model's rows.
        filled_in: Parameters that took the example's value, a file's, or their default.
        from_data: Parameters that a column of measured data sets.
        stated: The problem's parameters that the user gave by name.
        read_by_user: The parameters that the user's formulas and derived values take.
        data_files: The measurements that it read, which no output may replace.
        given_paths: How the user wrote each file and its folder, by absolute path.
        search: What it is to find a formula for. Its points are then only a trial of the ranges.
        report: The author, revision and remarks that the user gave.
        understood: All of this as plain data, for results.json.
    """

    name: str
    title: str
    problem: Problem
    problem_source: str
    points: Sequence[Inputs]
    laid_out: Sequence[Inputs]
    layout: Literal["grid", "points", "sample"]
    swept: Mapping[str, Sequence[Any]]
    varied: Sequence[str]
    vary: Callable[[Inputs, Mapping[str, Any]], Inputs]
    reference: Model
    models: Sequence[Model]
    quantities: Sequence[str]
    tolerances: Mapping[str, float]
    accuracies: Mapping[str, float]
    baseline: Mapping[str, Any] = field(default_factory=dict)
    validity: bool = False
    fit: bool = False
    expect: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    printed: Sequence[Printed] = ()
    filled_in: Mapping[str, Literal["example", "default", "file"]] = field(default_factory=dict)
    from_data: Sequence[str] = ()
    stated: Collection[str] = ()
    read_by_user: Collection[str] = ()
    warnings: Sequence[str] = ()
    data_files: Sequence[Path] = ()
    given_paths: Mapping[str, str] = field(default_factory=dict)
    search: Search | None = None
    report: ReportRecord = field(default_factory=ReportRecord)
    understood: Mapping[str, Any] = field(default_factory=dict)

    def unused(self) -> dict[str, str]:
        """Return the parameters that count at no point, each with the cause."""
        models = self.reference, *self.models
        solvers = [model for model in models if isinstance(model, Solver)]
        by_formula = {name for m in models if isinstance(m, Formula) for name in m.reads}
        causes: dict[str, str] = {}
        read = set(self.read_by_user)
        for point in self.points:
            unread = dict(self.problem.unread(point)) if self.problem.unread else {}
            by_solver = [solver.unread(point) if solver.unread else {} for solver in solvers]
            if by_solver:
                by_none = set.intersection(*map(set, by_solver)) - by_formula
                unread |= {name: cause for name, cause in by_solver[-1].items() if name in by_none}
            causes |= {name: cause for name, cause in unread.items() if name in point}
            read |= point.keys() - unread.keys()
        return {name: cause for name, cause in causes.items() if name not in read}

    def path_speller(self) -> Callable[[str], str]:
        """Return a function that writes the paths in a text as the user gave them.

        A path that the user never gave is cut to its part within a known folder.
        """
        folders = {os.path.expanduser("~"): f"~{os.sep}"} | dict.fromkeys(map(str, sys.path), "")
        known = {os.path.join(at, ""): short for at, short in folders.items() if os.path.isabs(at)}
        respell = path_replacer(known | dict(self.given_paths))
        texts = [p.name for p in self.problem.parameters if p.kind == "text"]
        typed = {self.title, *(point.get(name) for name in texts for point in self.points)}
        typed |= set(self.report.values())
        return lambda text: text if text in typed else respell(text)


def point_key(point: Inputs) -> frozenset[tuple[str, Any]]:
    return frozenset(point.items())
