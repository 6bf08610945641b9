"""What a runner does, by calls of the public API. Each task returns plain data for the page."""

from __future__ import annotations

import json
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import crossfem

from . import limits
from .form import (
    CAMPAIGN,
    Form,
    built_in,
    free_constants,
    last_value,
    open_problem,
    read_form,
    typed_values,
    write_campaign,
)
from .page_data import Data, described, offers, table

_SOLVING_SHARE = 10  # Rows are gathered again only after this many times as long as that took.


@dataclass
class Task:
    """`tell` sends news to the page, and raises if the task is cancelled.

    `fields` are the problem's parameters, once they are known, for placing a mistake.
    """

    folder: Path
    tell: Callable[[Data], None]
    fields: Sequence[str] = field(default_factory=list)

    def request(self) -> Data:
        return json.loads((self.folder / "form.json").read_bytes())

    def open(self) -> tuple[Form, crossfem.Problem, str]:
        form = read_form(self.request())
        problem, source = open_problem(form, self.folder)
        self.fields = list(problem.all_parameters)
        return form, problem, source


def load_problems(task: Task) -> Data:
    built_in()
    return {}


def load_solvers(task: Task) -> Data:
    """Solve once, so that the first real solve finds its libraries loaded."""
    problem = built_in()["line-contact"]
    crossfem.run({"problem": problem.name, "parameters": problem.example}, cache=False)
    return {}


def gallery(task: Task) -> Data:
    subjects = [
        {"subject": subject, "problems": list(map(described, problems))}
        for subject, problems in crossfem.problems().items()
    ]
    return {
        "subjects": subjects,
        "part": Path(__file__).with_name("first_part.toml").read_text(encoding="utf-8"),
        "upload_bytes": limits.UPLOAD_BYTES,
    }


def thumbnail(task: Task) -> Data:
    if (name := read_form(task.request()).problem) not in built_in():
        raise crossfem.InputError("there is no such problem.")
    return {"svg": _thumbnail(name)}


@cache
def _thumbnail(name: str) -> str:
    return crossfem.draw(name).thumbnail


def picture(task: Task) -> Data:
    """Draw the bodies, at the last value of any range. A part's fields come from its text."""
    form, problem, source = task.open()
    if form.problem == "part":
        # It is told first, so that the page has the fields even if a value is wrong.
        task.tell({"problem": described(problem)})
    drawn = crossfem.draw(source, **_one_point(form, problem))
    return {"views": list(drawn.views), "notes": list(drawn.notes)}


def formula(task: Task) -> Data:
    form, problem, source = task.open()
    try:
        given = _one_point(form, problem)  # A part may have a parameter that is called free.
        if free := free_constants(form):
            given["free"] = free
        found = crossfem.typeset(source, form.formula, **given)
    except crossfem.InputError as error:
        if str(error).partition(": ")[0] in task.fields:
            raise
        raise crossfem.InputError(f"formula: {error}") from None
    return {key: found[key] for key in ("html", "css", "warnings")}


def solve(task: Task) -> Data:
    """Run the form's campaign from its file, so that the download cannot differ from the run."""
    form, problem, source = task.open()
    tables = write_campaign(form, problem, task.folder)
    ranges = list(tables.get("sweep", ()))
    try:
        results = crossfem.run(task.folder / CAMPAIGN, task.folder, progress=_Watcher(task))
    except crossfem.InputError as error:
        # A value that is typed can be lacking only in the rows of the data.
        if lacking := [name for name in ranges if f"no value is given for {name} " in str(error)]:
            raise crossfem.InputError(
                f"{lacking[0]}: the data have no column for it, so it needs a single value."
            ) from None
        raise
    from_data = results.campaign.get("from_data", [])
    answer: Data = table(results.rows) | {
        "report": (task.folder / "report.html").read_text(encoding="utf-8"),
        "warnings": [*results.warnings, *_passed_over(form, ranges, from_data)],
        "offers": offers(results),
        "replaced": [name for name in from_data if name not in ranges],
        "check_points": len({tuple(row.parameters.items()) for row in results.check_rows}),
        "searched": bool(form.sought),
    }
    if len(answer["points"]) == 1 and not (form.quantities or form.data or form.sought):
        task.tell(answer)
        if more := _uncompared(task, problem, source, tables, results):
            answer["others"] = table(more.rows)["rows"]
            answer["warnings"] = list(dict.fromkeys([*answer["warnings"], *more.warnings]))
    return answer


def pdf(task: Task) -> Data:
    crossfem.report(task.folder.with_name(task.request()["job"]), format="pdf")
    return {}


TASKS = {
    task.__name__: task
    for task in (load_problems, load_solvers, gallery, thumbnail, picture, formula, solve, pdf)
}


class _Watcher:
    """Holds a run to the page's limit on points, and passes on its rows as they change."""

    def __init__(self, task: Task) -> None:
        self._task, self._due, self._complete = task, 0.0, False

    def __call__(self, progress: crossfem.Progress) -> None:
        if progress.points > limits.POINTS:
            raise crossfem.InputError(
                f"these are {progress.points:,} points, and the page takes {limits.POINTS}. Vary "
                "fewer values, or use a campaign on the command line."
            )
        news: Data = {"progress": [progress.solved, progress.expected, progress.points]}
        start, last = time.monotonic(), progress.solved == progress.expected
        if not self._complete and (last or progress.points == 1 or start >= self._due):
            news |= table(progress.rows())
            self._complete = last and bool(news["rows"])  # Later solves are at check points.
            self._due = start + _SOLVING_SHARE * (time.monotonic() - start)
        self._task.tell(news)


def _one_point(form: Form, problem: crossfem.Problem) -> Data:
    fixed, swept = typed_values(form, problem)
    return fixed | {name: last_value(values) for name, values in swept.items()}


def _passed_over(form: Form, ranges: Sequence[str], from_data: Sequence[str]) -> list[str]:
    """Return a warning for each thing in the form that its campaign does not honour."""
    warnings = [
        f"the data have no column for {name}, so their rows take its default and not its range."
        for name in ranges
        if form.data and name not in from_data
    ]
    if form.sought and (form.models or form.quantities):
        warnings.append("a search does not use the models and quantities ticked under Options.")
    return warnings


def _uncompared(
    task: Task, problem: crossfem.Problem, source: str, tables: Data, results: crossfem.Results
) -> crossfem.Results | None:
    """Return the reference's usual values that no formula gives. Their meshes are mostly cached."""
    reference, point = results.campaign["reference"], results.rows[0].parameters
    rest = [
        name
        for name in problem.quantities_of(problem.model(reference))
        if name not in results.campaign["quantities"]
        and problem.quantity(name).is_usual([point])
        and not problem.quantity(name).coordinate
    ]
    if not rest:
        return None
    compare = tables.get("compare", {}) | {"models": [reference], "quantities": rest}
    campaign = {"problem": source, "parameters": tables.get("parameters", {}), "compare": compare}
    return crossfem.run(campaign, progress=lambda _: task.tell({}))
