"""The commands as Python functions. Values are in mm, N, MPa and rad, or text such as "40 kN"."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, overload

from .campaign import Campaign
from .campaign_results import Results
from .catalogue import find_problem, subjects
from .errors import InputError
from .files.given_paths import with_paths_of
from .files.text import existing_file
from .inputs.campaigns.load import load_campaign
from .inputs.campaigns.one_line import (
    check_campaign,
    point_campaign,
    points_of_rows,
    search_campaign,
    shown_campaign,
    split_sequences,
)
from .inputs.campaigns.question import read_question
from .judging.trials import NoAnswer
from .outputs import check_results_folder, save_report, save_results
from .problem import Problem
from .results.read import read_results, results_folder
from .results.schema import Estimate
from .running.inverse import Found, answer_question
from .running.jobs import run_job
from .running.point import solve_point
from .running.series import solve_series
from .running.session import Options
from .running.watching import Progress

if TYPE_CHECKING:
    from .reporting.drawings.diagram import Diagram

AnyPath = str | Path


def problems() -> dict[str, list[Problem]]:
    """Return the built-in problems, by subject.

    >>> [problem.name for problem in problems()["Couplings"]][0]
    'coupling'
    """
    return {subject: list(map(find_problem, names)) for subject, names in subjects().items()}


def part(table: Mapping[str, Any] | AnyPath, name: str = "part") -> Problem:
    """Return the problem that a part file describes, or a dict in the shape of one.

    Files that a dict names are relative to the current folder. Bad input raises InputError.

    >>> bar = part({
    ...     "kind": "plane-stress", "parameters": {"load": "1 kN"},
    ...     "bodies": {"bar": {"outline": [[0, 0], [50, 0], [50, 10], [0, 10]]}},
    ...     "places": {"left": "x == 0", "right": "x == 50"},
    ...     "supports": [{"on": "left", "hold": ["x"]}],
    ...     "loads": [{"on": "right", "force": ["load", 0]}],
    ...     "quantities": {"stress": {"mean": "stress_xx", "on": "bar"}},
    ... })
    >>> [(quantity.name, quantity.unit) for quantity in bar.quantities]
    [('stress', 'MPa')]
    """
    from .parts.binding import from_file, from_table

    if isinstance(table, str | Path):
        return from_file(existing_file(table, Path.cwd(), inert=True), name)
    return from_table(table, name, Path.cwd())


@overload
def solve(  # type: ignore[overload-overlap]  # Text is iterable too, but is one value.
    problem: AnyPath | Problem,
    model: str | None = None,
    *,
    accuracy: float | str | None = None,
    quantities: Iterable[str] = (),
    **parameters: float | AnyPath,
) -> dict[str, Estimate]: ...
@overload
def solve(
    problem: AnyPath | Problem,
    model: str | None = None,
    *,
    accuracy: float | str | None = None,
    quantities: Iterable[str] = (),
    **parameters: float | AnyPath | Iterable[Any],
) -> dict[str, list[Estimate]]: ...
def solve(
    problem: AnyPath | Problem,
    model: str | None = None,
    *,
    accuracy: float | str | None = None,
    quantities: Iterable[str] = (),
    **parameters: Any,
) -> dict[str, Estimate] | dict[str, list[Estimate]]:
    """Return one model's estimates at one point, by quantity. The default is the reference.

    A parameter left out takes its default, or else the value in the problem's example. Bad input
    raises InputError, and a failed solve RuntimeError. Doubts come as Python warnings.
    `quantities` names those to give in place of the usual ones.

    >>> found = solve("line-contact", "hertz", radius1=50, radius2="flat", length=100, load=1e5)
    >>> round(found["peak_pressure"].value)
    857

    With a sequence for any parameter, each quantity has a list of estimates. Several sequences go
    together point by point.

    >>> found = solve("line-contact", "hertz", load=["25 kN", "100 kN"], length=100)
    >>> [round(float(estimate)) for estimate in found["peak_pressure"]]
    [429, 857]
    """
    if model is None:
        model = find_problem(problem).reference
    is_given = not isinstance(quantities, tuple) or len(quantities)
    if is_given and "quantities" in find_problem(problem).all_parameters:
        parameters, quantities = {**parameters, "quantities": quantities}, ()
    fixed, rows = split_sequences(problem, parameters)
    campaign = point_campaign(problem, fixed, [model], accuracy, rows, asked=quantities)
    if rows:
        series, doubts = solve_series(campaign, points_of_rows(campaign, fixed, rows))
        _warn([*campaign.warnings, *doubts])
        return series
    results = solve_point(campaign)
    answers = results.answers[campaign.reference.name]
    for answer in answers.values():
        if answer.failure:
            raise RuntimeError(f"{model} failed: {answer.failure}")
    _warn([*campaign.warnings, *results.warnings])
    return {name: answer.estimate for name, answer in answers.items()}


def run(
    campaign: AnyPath | Mapping[str, Any] = "popov-crossed",
    out: AnyPath | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: bool = True,
    progress: Callable[[Progress], object] | None = None,
) -> Results:
    """Run a campaign: a TOML file, a built-in one's name, or a dict shaped like such a file.

    With `out`, also write report.html, results.json and results.csv to that folder. `jobs` is the
    most worker processes to use, and `scheduler` the address of a Dask scheduler to use instead.
    `progress` is called with a `Progress` as solves end. Whatever it raises ends the run.

    >>> results = run("nafems-roller")
    >>> results.campaign["reference"], {row.verdict for row in results.rows}
    ('fem-plane', {'agree'})
    """
    return _run(load_campaign(campaign), out, Options(jobs, scheduler, cache, progress))


def check(
    problem: AnyPath | Problem,
    formula: str | Callable[..., Mapping[str, float]],
    *,
    tolerance: float | str | None = None,
    free: Mapping[str, float | str] | None = None,
    out: AnyPath | None = None,
    jobs: int | None = None,
    cache: bool = True,
    **parameters: Any,
) -> Results:
    """Test one formula, find where it holds, and fit a correction. Its model name is "formula".

    The formula is "QUANTITY = EXPRESSION", or a function that takes parameters by name and returns
    {quantity: value}. A parameter is a value, a list of values, or a range such as "1kN..500kN".
    `free` gives a starting value for each constant of the formula that is to be fitted.

    >>> formula = "peak_pressure = 0.418 * sqrt(E * load / (length * radius1))"
    >>> results = check("line-contact", formula, radius2="flat", load="10kN..100kN", tolerance="2%")
    >>> len(results.rows), {row.verdict for row in results.rows}
    (8, {'agree'})
    """
    if not isinstance(free, Mapping | None):  # A problem may have a parameter of this name.
        parameters, free = {**parameters, "free": free}, None
    campaign = check_campaign(problem, formula, parameters, tolerance, free)
    return _run(campaign, out, Options(jobs, cache=cache))


def typeset(
    problem: AnyPath | Problem,
    formula: str,
    *,
    free: Mapping[str, float | str] | None = None,
    **parameters: Any,
) -> dict[str, Any]:
    """Typeset a formula and check its dimension, without solving anything.

    The formula is the name of one of the problem's own, or text as for `check`. The result has
    `html`, which is MathML with a legend, and the `css` for it; `tex` and `text`, with a line for
    each equation; and the `warnings` that `check` would give first. Bad input raises InputError.

    >>> shown = typeset("line-contact", "half_width = sqrt(load/length)")
    >>> shown["text"], shown["warnings"][0][:37]
    ('b = √(F/L)', 'formula: half_width: wrong dimension.')
    """
    from .equations.formats import in_all_formats
    from .equations.records import formula_records

    if not isinstance(free, Mapping | None):  # A problem may have a parameter of this name.
        parameters, free = {**parameters, "free": free}, None
    campaign, model = shown_campaign(problem, formula, parameters, free)
    records = formula_records(campaign, [model], campaign.quantities)
    absent = [] if records else [f"{model.name} does not apply to these inputs."]
    return {**in_all_formats(records), "warnings": [*campaign.warnings, *absent]}


def discover(
    problem: AnyPath | Problem,
    quantity: str,
    *,
    base: str | None = None,
    model: str | None = None,
    data: AnyPath | None = None,
    tolerance: float | str | None = None,
    accuracy: float | str | None = None,
    points: int | None = None,
    seed: int | None = None,
    out: AnyPath | None = None,
    jobs: int | None = None,
    cache: bool = True,
    **parameters: Any,
) -> Results:
    """Search for a formula of a quantity, or of an expression over the problem's quantities.

    Each free input is given as a range, such as "1kN..500kN" or (1e3, 5e5). `base` is a formula's
    name or an expression to correct, and `points` the most points to solve. With `data`, a file of
    measurements gives the points. The formulas are in the results' `discoveries`.

    >>> ranges = {"load": "1kN..50kN", "radius1": (20, 200), "length": (50, 200)}
    >>> found = discover("line-contact", "half_width", model="hertz", radius2="flat", **ranges)
    >>> found.discoveries[0]["expression"], found.discoveries[0]["holds"]
    ('1.1284 * sqrt(radius1*load/(E_star*length))', True)
    """
    options = {"quantity": quantity, "base": base, "model": model, "points": points, "seed": seed}
    limits = {"tolerance": tolerance, "accuracy": accuracy}
    campaign = search_campaign(problem, parameters, options | limits, data)
    return _run(campaign, out, Options(jobs, cache=cache))


def find(
    problem: AnyPath | Problem,
    goal: str,
    model: str | None = None,
    *,
    accuracy: float | str | None = None,
    jobs: int | None = None,
    cache: bool = True,
    **parameters: Any,
) -> Found:
    """Return the value of one parameter that meets a goal, with its uncertainty.

    The goal is "QUANTITY = VALUE", "least QUANTITY" or "largest QUANTITY", and the value may be an
    expression over the parameters. The parameter to find is given as a range, such as "1kN..500kN"
    or (1e3, 5e5). Where the range holds no single sure answer, RuntimeError says why.

    >>> goal = "max_von_mises = yield_strength"
    >>> found = find("line-contact", goal, load="1kN..500kN", yield_strength="500 MPa")
    >>> round(found.value, -4), found.unit, found.uncertainty < 0.02 * found.value
    (110000.0, 'N', True)
    """
    question = read_question(problem, goal, parameters, model, accuracy)
    _warn(question.campaign.warnings)
    try:
        found, _, results = answer_question(question, Options(jobs, cache=cache))
    except NoAnswer as reason:
        raise RuntimeError(f"no answer for {question.goal}: {reason}") from None
    _warn(results.warnings)
    return found


def draw(problem: AnyPath | Problem, /, **parameters: float | AnyPath) -> Diagram:
    """Return the drawing of a problem's bodies at one point, with each dimension named.

    Values are as for `solve`, and bad ones raise InputError. Nothing is solved. The drawing has
    `svg`, `views`, `thumbnail` and `notes`, and a notebook shows it.

    >>> drawing = draw("line-contact", radius1="2 in", radius2=-80)
    >>> "50.8 mm" in drawing.svg, len(drawing.views)
    (True, 2)
    """
    from .drawings import drawing_of, unmeshed, without_gmsh
    from .reporting.drawings.diagram import Diagram

    try:
        campaign = point_campaign(unmeshed(problem), parameters)
        return Diagram(campaign.title, drawing_of(campaign))
    except InputError as error:
        return Diagram(find_problem(problem).title, without_gmsh(error))


def load(folder: AnyPath) -> Results:
    """Read the results that a run wrote to a folder.

    >>> _ = run("nafems-roller", out="roller")
    >>> load("roller")
    <Results of nafems-roller: 2 rows>
    """
    return Results(**vars(read_results(folder)))


def report(
    folder: AnyPath,
    *,
    against: AnyPath | None = None,
    format: Literal["html", "md", "tex", "pdf"] = "html",
) -> Path:
    """Rebuild a folder's report from its results.json, and return the report's path.

    With `against`, the folder of an earlier run, it also lists what has changed since.

    >>> _ = run("nafems-roller", out="roller")
    >>> report("roller", format="md").name
    'report.md'
    """
    results = read_results(folder)
    earlier = None if against is None else with_paths_of(results, read_results(against))
    return save_report(results, results_folder(folder), format, earlier)


def _warn(texts: Iterable[str]) -> None:
    for text in texts:
        warnings.warn(text, stacklevel=3)


def _run(campaign: Campaign, out: AnyPath | None, options: Options) -> Results:
    if out is None:
        return Results(**vars(run_job(campaign, options)))
    folder = Path(out).expanduser()
    check_results_folder(folder, campaign)
    results = run_job(campaign, options)
    save_results(results, folder)
    return Results(**vars(results))
