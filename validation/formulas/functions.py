"""A Python function as a formula: it takes parameters by name and returns quantities."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from numbers import Complex
from pathlib import Path
from typing import Any

import numpy as np

from ..added_names import as_typed
from ..errors import InputError, known_name, quoted, unknown_name
from ..files.text import existing_file
from ..files.user_code import describe_failure, load_module
from ..problem import Formula, Inputs, Problem
from .calculation import Calculation, shorthand

_TRIAL_POINTS = 50


@dataclass(frozen=True, eq=False)
class PythonCode:
    """Evaluates a formula through a user's functions, and keeps them for the report to name."""

    evaluate: Callable[[Inputs], dict[str, Any]]
    functions: Sequence[Callable[..., Any]]

    def __call__(self, point: Inputs) -> dict[str, Any]:
        return self.evaluate(point)


def named_function(spec: object, folder: Path) -> Callable[..., Any]:
    """Return the function that `file.py:name` stands for."""
    if callable(spec):
        return spec
    file, _, name = str(spec).strip().rpartition(":")
    if not file or not name.strip().isidentifier():
        raise InputError(f'write python = "file.py:function", not {quoted(spec)}.')
    module = load_module(existing_file(file, folder))
    functions = {key: value for key, value in vars(module).items() if callable(value)}
    if name.strip() not in functions:
        public = (key for key in functions if not key.startswith("_"))
        raise unknown_name("function", name.strip(), public)
    return functions[name.strip()]


def python_formula(
    name: str,
    function: Callable[..., Any],
    problem: Problem,
    points: Sequence[Inputs],
    quantity: str = "",
    unclaimed: Collection[str] = (),
) -> Formula:
    """Wrap a function, and try it on some points to learn which quantities it gives.

    A bare number that it returns is `quantity`, or else the quantity that it is named after.
    One that names a curve's coordinate among its arguments gets an array of places there.
    An argument among the `unclaimed` names keeps its own default.
    """
    arguments = _argument_maker(function, problem, points, unclaimed)
    title = getattr(function, "__name__", type(function).__name__)
    known = [q.name for q in problem.quantities]
    quantity = quantity or (title if title in known else "")
    given: dict[str, None] = {}
    coordinates = {q.name: q.coordinate.name for q in problem.quantities if q.coordinate}
    slots = inspect.signature(function).parameters
    # Single numbers need some places too, unless the function has a default for them.
    needed = [n for n in slots if n in coordinates.values() and slots[n].default is slots[n].empty]

    def call(point: Inputs, **places: Any) -> dict[str, Any]:
        places = {name: np.linspace(0, 1, 3) for name in needed} | places
        try:
            with np.errstate(all="ignore") if places else nullcontext():
                result = function(**arguments(point), **places)
        except (Exception, SystemExit) as error:
            raise InputError(describe_failure(error) + _array_hint(error, places)) from error
        found = _values(result, quantity, known).items()
        return {q: value if q in coordinates else _number(value) for q, value in found}

    def evaluate(point: Inputs) -> dict[str, Any]:
        found = dict.fromkeys(given, math.nan) | call(point)
        return {q: value for q, value in found.items() if q not in coordinates}

    def curve(name: str, point: Inputs, places: Any) -> Any:
        taken = {coordinates[name]: places} if coordinates[name] in slots else {}
        found = call(point, **taken).get(name)
        return math.nan if found is None else found

    failures = []
    for point in (*points[:: math.ceil(len(points) / _TRIAL_POINTS)], points[-1]):
        try:
            given.update(dict.fromkeys(call(point)))
        except InputError as error:
            failures.append(error)
    if not given:
        if not failures:
            raise InputError("it gives no value at any point tried.")
        # A wrong name or result is bad input. Any other error may be these points' own, and is
        # told in their rows, so that the other models' rows are not lost.
        if isinstance(failures[0].__cause__, NameError | None):
            raise failures[0]
        likely = [q for q in known if coordinates.get(q) in needed]
        numbers = [q for q in known if q not in coordinates]
        given.update(dict.fromkeys([quantity] if quantity else likely or numbers))
    source = f"The Python function {title}"
    return Formula(
        name,
        PythonCode(evaluate, (function,)),
        source=source,
        quantities=[q for q in known if q in given],
        curves={q: partial(curve, q) for q in coordinates if q in given},
    )


def _array_hint(error: BaseException, places: Collection[str]) -> str:
    if places and isinstance(error, TypeError | ValueError) and "array" in str(error):
        return f" ({next(iter(places))} is an array, so use NumPy's functions, such as np.where)"
    return ""


def names_taken(function: Callable[..., Any], problem: Problem) -> set[str]:
    """Return the names that a function is given, which is all of them if it takes **keywords."""
    slots = inspect.signature(function).parameters
    takes_all = any(slot.kind is slot.VAR_KEYWORD for slot in slots.values())
    renamed = _renamed(problem)
    return {renamed.get(name, name) for name in (problem.all_parameters if takes_all else slots)}


def _renamed(problem: Problem) -> dict[str, str]:
    """A function still takes a value of the user's own under the name that it was given."""
    return {old: new for new, old in as_typed(problem.name, problem.all_parameters).items()}


def _argument_maker(
    function: Callable[..., Any],
    problem: Problem,
    points: Sequence[Inputs],
    unclaimed: Collection[str],
) -> Callable[[Inputs], dict[str, Any]]:
    try:
        slots = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        raise InputError("the function must take the problem's parameters by name.") from None
    takes_all = any(slot.kind is slot.VAR_KEYWORD for slot in slots)
    named = [slot for slot in slots if slot.kind not in (slot.VAR_KEYWORD, slot.VAR_POSITIONAL)]
    measures = (m.name for m in problem.measures if m.name not in problem.all_parameters)
    spare = [*shorthand(problem), *measures]
    coordinates = (q.coordinate.name for q in problem.quantities if q.coordinate)
    renamed = _renamed(problem)
    offered = list(dict.fromkeys([*problem.all_parameters, *renamed, *spare, *coordinates]))
    for slot in named:
        if slot.default is slot.empty and slot.name not in offered:
            raise unknown_name("parameter", slot.name, offered)
    # An argument with a default of its own keeps that, though a measure has the same name, or a
    # later parameter that the campaign leaves out.
    own = {m.name for m in problem.measures} - problem.all_parameters.keys()
    own.update(unclaimed)
    wanted = {slot.name for slot in named if slot.default is slot.empty or slot.name not in own}
    kept = {slot.name for slot in named} - wanted
    extras = Calculation({f"_{name}": name for name in spare if name in wanted}, problem)
    extras.check_inputs(points)

    def arguments(point: Inputs) -> dict[str, Any]:
        if renamed:
            point = {**point, **{old: point[new] for old, new in renamed.items() if new in point}}
        values = {n: v for n, v in point.items() if n in wanted or (takes_all and n not in kept)}
        return values | {n: v for n, v in extras.evaluate(point).items() if n in wanted}

    return arguments


def _values(result: object, quantity: str, known: Sequence[str]) -> dict[str, Any]:
    if isinstance(result, Mapping):
        return {known_name("quantity", key, known): value for key, value in result.items()}
    if result is None:
        return {}
    if not quantity:
        raise InputError(
            f"the function returns {quoted(result)}. It must say what that is, "
            f'as in return {{"{known[0]}": value}}.'
        )
    return {quantity: result}


def _number(value: Any) -> float | tuple[float, float]:
    """Return a real number, or one with its uncertainty."""
    if value is None:
        return math.nan
    try:
        if isinstance(value, tuple) and len(value) == 2:
            return float(value[0]), abs(float(value[1]))
        if isinstance(value, Complex):
            return math.nan if value.imag else float(value.real)
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"the function returns {quoted(value)}, which is no number.") from None
