"""The page's form, and the campaign file that it stands for.

The browser gives only the texts of fields. The campaign's keys and every file's name are ours.
"""

from __future__ import annotations

import base64
import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import cache
from pathlib import Path
from typing import Any

import crossfem

from . import limits

CAMPAIGN, PART, YOURS, MEASURED = "campaign.toml", "part.toml", "formula", "measured"
INPUT_FILES = (CAMPAIGN, PART, "measured.csv", "measured.xlsx")
_DOTS = re.compile(r"\.{2,3}|…")
_COUNT = re.compile(r"\s*[,;]\s*(\d{1,9})\s*(log\s*)?points?\s*$", re.IGNORECASE)
_BARE = re.compile(r"[-+−]?[\d.,\s]+(e[-+]?\d+)?", re.IGNORECASE)


@dataclass(frozen=True)
class Form:
    """Each field as typed. `problem` is a built-in name or "part", and `data` is in base64.

    With `sought`, the quantity to find a formula for, the campaign is a search.
    """

    problem: str = ""
    part: str = ""
    values: dict[str, str] = field(default_factory=dict)
    formula: str = ""
    free: str = ""
    data: str = ""
    sheet: str = ""
    columns: str = ""
    ignore: str = ""
    decimal: str = ""
    reference: str = ""
    models: list[str] = field(default_factory=list)
    quantities: list[str] = field(default_factory=list)
    tolerance: str = ""
    accuracy: str = ""
    sought: str = ""
    base: str = ""


def read_form(raw: Mapping[str, Any]) -> Form:
    blank = Form()
    for name, value in raw.items():
        known = name in (own.name for own in fields(Form))
        if not known or type(value) is not type(getattr(blank, name)):
            raise crossfem.InputError(f"the form has no such field as {name[:40]!r}.")
        texts = value.values() if name == "values" else [value] if type(value) is str else value
        if not all(isinstance(text, str) for text in texts):
            raise crossfem.InputError(f"{name}: only text is taken.")
        if name != "data" and sum(map(len, texts)) > limits.TEXT_LETTERS:
            raise crossfem.InputError(f"{name}: over the limit of {limits.TEXT_LETTERS:,} letters.")
    return Form(**raw)


@cache
def built_in() -> dict[str, crossfem.Problem]:
    return {problem.name: problem for own in crossfem.problems().values() for problem in own}


def needs_files(problem: crossfem.Problem) -> bool:
    return any(own.kind == "file" and not own.optional for own in problem.parameters)


def open_problem(form: Form, folder: Path) -> tuple[crossfem.Problem, str]:
    """Return the problem, and what stands for it in a call: its name, or the part's path."""
    if form.problem == "part":
        (folder / PART).write_text(form.part, encoding="utf-8", newline="\n")
        try:
            return crossfem.part(folder / PART), str(folder / PART)
        except crossfem.InputError as error:
            raise crossfem.InputError(f"part: {error}") from None
    if form.problem not in built_in():
        raise crossfem.InputError("there is no such problem. Pick one from the gallery.")
    if needs_files(built_in()[form.problem]):
        raise crossfem.InputError(f"{form.problem} reads a file, so it needs the command line.")
    return built_in()[form.problem], form.problem


def typed_values(form: Form, problem: crossfem.Problem) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the single values, and the ranges and lists. A part's example fills its gaps."""
    fixed: dict[str, Any] = dict(problem.example) if form.problem == "part" else {}
    swept: dict[str, Any] = {}
    for name, text in form.values.items():
        parameter = problem.all_parameters.get(name)
        if parameter is None or parameter.kind == "file":
            raise crossfem.InputError(f"{name[:40]!r} cannot be given in the page.")
        if parameter.kind != "text" and (count := _COUNT.search(text)):
            swept[name] = _counted_range(name, text[: count.start()], int(count[1]), bool(count[2]))
        elif parameter.kind != "text" and ";" in text:
            swept[name] = [item.strip() for item in text.split(";") if item.strip()]
        elif parameter.kind != "text" and _DOTS.search(text):
            swept[name] = text.strip()
        elif text.strip():
            fixed[name] = text.strip()
    return {name: text for name, text in fixed.items() if name not in swept}, swept


def _counted_range(name: str, text: str, points: int, log: bool) -> dict[str, Any]:
    """Return a campaign's table for `1 kN..50 kN, 20 points`. Its ends share no unit."""
    ends = [end.strip() for end in _DOTS.split(text)]
    if len(ends) != 2 or not all(ends):
        raise crossfem.InputError(f"{name}: write it as in 10..50, 20 points.")
    if len({bool(_BARE.fullmatch(end)) for end in ends if end != "0"}) > 1:
        raise crossfem.InputError(f"{name}: only one end of the range has a unit. Give both one.")
    return {"from": ends[0], "to": ends[1], "points": points, "spacing": "log" if log else "linear"}


def last_value(swept: str | list[str] | dict[str, Any]) -> str:
    """The upper end of a range is the one that is sure to have a unit."""
    if isinstance(swept, dict):
        return swept["to"]
    return (_DOTS.split(swept) if isinstance(swept, str) else swept or [""])[-1]


def assignments(text: str, place: str, example: str) -> dict[str, str]:
    """Read `NAME = TEXT`, one to a line or between semicolons."""
    found: dict[str, str] = {}
    for line in filter(str.strip, re.split(r"[;\n]", text)):
        name, sign, value = (side.strip() for side in line.partition("="))
        if not (name and sign and value):
            raise crossfem.InputError(f"{place}: write each line as in `{example}`.")
        if name in found:
            raise crossfem.InputError(f"{place}: '{name}' is given twice.")
        found[name] = value
    return found


def free_constants(form: Form) -> dict[str, str]:
    return assignments(re.sub(r",\s*(?=[^\W\d])", ";", form.free), "free", "a = 1; n = 0.5")


def write_campaign(form: Form, problem: crossfem.Problem, folder: Path) -> dict[str, Any]:
    """Write the campaign with its data, and return its tables."""
    fixed, swept = typed_values(form, problem)
    tables: dict[str, Any] = {
        "problem": PART if form.problem == "part" else problem.name,
        "parameters": fixed,
        "sweep": swept,
        "formulas": {YOURS: _formula(form, problem)},
        "data": {MEASURED: _data(form, folder) if form.data else {}},
        "compare": {key: getattr(form, key) for key in ("reference", "tolerance", "accuracy")},
    }
    if form.sought:
        tables["discover"] = {"quantity": form.sought, "base": form.base}
        if form.base == YOURS and not form.formula.strip():
            raise crossfem.InputError("base: there is none yet. Type it under Your formula.")
        if form.base != YOURS:
            del tables["formulas"]
    else:
        own = [
            name for name, text in ((YOURS, form.formula), (MEASURED, form.data)) if text.strip()
        ]
        # Over a range, a user's formula stands alone, as it does in `crossfem check`.
        checked = bool(form.formula.strip() and (swept or form.data))
        chosen = form.models or (YOURS in own and swept)
        tables["compare"] |= {
            "models": [*own, *form.models] if chosen else [],
            "quantities": form.quantities,
            "validity": bool(swept),
            "fit": checked,
        }
    text = "\n".join(_toml(_filled(tables)))
    text = f"# To repeat this run: crossfem run {CAMPAIGN}\n{text}\n"
    (folder / CAMPAIGN).write_text(text, encoding="utf-8", newline="\n")
    return tomllib.loads(text)


def _formula(form: Form, problem: crossfem.Problem) -> dict[str, Any]:
    lines = assignments(form.formula, "formula", f"{problem.quantities[0].name} = ...")
    if "python" in map(str.casefold, lines):
        raise crossfem.InputError("formula: a formula in Python needs the command line.")
    if "free" in lines:
        raise crossfem.InputError("formula: give `free` another name.")
    if form.free.strip() and not lines:
        raise crossfem.InputError("free: there is no formula for these constants.")
    return {**lines, "free": free_constants(form)}


def _data(form: Form, folder: Path) -> dict[str, Any]:
    try:
        content = base64.b64decode(form.data, validate=True)
    except ValueError:
        raise crossfem.InputError("data: the upload is damaged. Drop the file in again.") from None
    if len(content) > limits.UPLOAD_BYTES:
        raise crossfem.InputError(
            f"data: the file is over the page's limit of {limits.UPLOAD_BYTES // 10**6} MB. "
            "The command line takes larger ones."
        )
    name = "measured.xlsx" if content.startswith(b"PK") else "measured.csv"
    (folder / name).write_bytes(content)
    return {
        "file": name,
        "sheet": form.sheet,
        "ignore": [title.strip() for title in form.ignore.split(";") if title.strip()],
        "decimal": form.decimal,
        "columns": assignments(form.columns, "columns", "F_N = load [N]"),
    }


def _filled(table: Mapping[str, Any]) -> dict[str, Any]:
    """Leave out what is blank, so that it takes its default. An empty list of values is kept."""
    inner = {
        key: _filled(value) if isinstance(value, dict) and key != "sweep" else value
        for key, value in table.items()
    }
    return {
        key: value
        for key, value in inner.items()
        if (value.strip() if isinstance(value, str) else value or type(value) in (int, float))
    }


def _toml(table: Mapping[str, Any], heading: str = "") -> Iterator[str]:
    plain = {key: value for key, value in table.items() if not isinstance(value, dict)}
    if heading and plain:
        yield f"\n[{heading}]"
    yield from (f"{_key(key)} = {_literal(value)}" for key, value in plain.items())
    for key in (key for key in table if key not in plain):
        yield from _toml(table[key], f"{heading}.{_key(key)}".removeprefix("."))


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _literal(name)


def _literal(value: object) -> str:
    """JSON writes texts, numbers and lists as TOML does, but for one control character."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
