"""The equations of a campaign's formulas, as the plain data of results.json."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..campaign import Campaign
from ..catalogue import is_file
from ..formulas.calculation import shorthand
from ..formulas.free import FreeFormula
from ..formulas.functions import PythonCode
from ..formulas.models import Expressions, call_name
from ..problem import Formula, Inputs, Problem
from ..results.schema import Equation, FormulaRecord, SymbolRecord
from ..units.table import dimension_label
from ..wording import DATA_FROM
from .built_in import Definition, cases_of, symbols_of
from .lines import MENTION
from .symbols import distinct_symbols, is_word
from .tree import names_in, read_tree

_SHORTHAND = {
    "E": ("Young's modulus of the elastic bodies", "MPa"),
    "nu": ("Poisson's ratio of the elastic bodies", "1"),
    "E_star": ("contact modulus", "MPa"),
}


def campaign_equations(campaign: Campaign) -> list[FormulaRecord]:
    """Return what the compared formulas need for the compared quantities. Data have none."""
    own = {*campaign.understood.get("formulas", ()), *(m.name for m in campaign.problem.models)}
    models = [m for m in (*campaign.models, campaign.reference) if m.name in own]
    formulas = [
        model
        for model in models
        if isinstance(model, Formula)
        and (_written(model) or not model.source.startswith(DATA_FROM))
    ]
    return formula_records(campaign, formulas, campaign.quantities)


def formula_records(
    campaign: Campaign, formulas: Iterable[Formula], quantities: Sequence[str]
) -> list[FormulaRecord]:
    """Return a record for each case of each formula, and of each formula that those call."""
    problem, source = campaign.problem, campaign.problem_source
    folder = "" if is_file(source) else source
    shown = {formula.name: formula for formula in formulas}
    # A quantity such as `semi_major/semi_minor` is shown by its parts, unless it has an expression.
    parts = [part for q in quantities for part in getattr(problem.quantity(q), "parts", ())]
    wanted = {name: [*quantities, *parts] for name in shown}
    waiting, records = list(shown), {}
    while waiting:
        formula = shown[waiting.pop(0)]
        given = [call_name(q) for q in wanted[formula.name] if q in problem.quantities_of(formula)]
        records[formula.name] = _records(problem, folder, formula, given, campaign.points)
        written = _written(formula)
        for record in records[formula.name] if written else ():
            for call, _, quantity in (n[:-1].partition("(") for n in record["symbols"] if "(" in n):
                called = written.called[call] if written else formula
                if quantity not in wanted.setdefault(called.name, []):
                    wanted[called.name].append(quantity)
                    waiting.append(shown.setdefault(called.name, called).name)
    return [record for own in records.values() for record in own]


def _written(formula: Formula) -> Expressions | None:
    inner = (
        formula.evaluate.inner if isinstance(formula.evaluate, FreeFormula) else formula.evaluate
    )
    return inner if isinstance(inner, Expressions) else None


def _records(
    problem: Problem, folder: str, formula: Formula, given: Sequence[str], points: Sequence[Inputs]
) -> list[FormulaRecord]:
    if not given:
        return []
    preferred = symbols_of(folder) if folder else {}
    constants = _constants(formula)
    if written := _written(formula):
        definitions = _typed(written, formula.name) | constants
        calls = {n: written.called[n.partition("(")[0]].name for n in _calls(written)}
        own = definitions.keys() - {q.name for q in problem.quantities}
        preferred = {name: symbol for name, symbol in preferred.items() if name not in own}
        return [_record(problem, formula.name, definitions, given, preferred, calls)]
    is_own = any(formula.evaluate is getattr(m, "evaluate", None) for m in problem.models)
    if folder and is_own and (cases := cases_of(folder, formula.name, points)):
        described, titled = _described(problem), []
        for title, own_case in cases:
            bare = {n: d._replace(description="") for n, d in own_case.items() if n in described}
            record = _record(problem, formula.name, own_case | bare, given, preferred, {})
            titled.append((title, record))
        return _with_repeats_marked(_merged(titled), given)
    record = _record(problem, formula.name, constants, list(constants), {}, {})
    record["code"] = f"It is Python code: {_whereabouts(formula.evaluate)}."
    return [record]


def _merged(cases: Sequence[tuple[str, FormulaRecord]]) -> list[FormulaRecord]:
    """Show cases as one where they differ in nothing that is compared."""
    merged = []
    for index, (_, record) in enumerate(cases):
        if record["equations"] and all(record != earlier for _, earlier in cases[:index]):
            titles = [title.split(", ") for title, other in cases if other == record]
            others = [title.split(", ") for title, other in cases if other != record]
            common = [part for part in titles[0] if all(part in title for title in titles)]
            title = ", ".join(common)
            if any(set(common) <= set(other) for other in others):  # It would not tell them apart.
                title = "; or ".join(
                    dict.fromkeys(", ".join(own) or "in the other cases" for own in titles)
                )
            merged.append(record.copy())
            if title and (merged[1:] or any(map(any, titles))):
                merged[-1]["case"] = title
    return merged


def _with_repeats_marked(cases: list[FormulaRecord], given: Sequence[str]) -> list[FormulaRecord]:
    for equation in (equation for case in cases[1:] for equation in case["equations"]):
        if equation["name"] not in given and equation in cases[0]["equations"]:
            equation["repeated"] = True
    return cases


def _calls(written: Expressions) -> list[str]:
    return [name for name in written.calculation.inputs if "(" in name]


def _constants(formula: Formula) -> dict[str, Definition]:
    if not isinstance(free := formula.evaluate, FreeFormula):
        return {}
    words = "fitted" if free.is_fitted else "a starting value, not fitted"
    return {
        name: Definition([], f"{value:.6g}", words, f"a free constant of {formula.name}")
        for name, value in free.values.items()
    }


def _typed(written: Expressions, model: str) -> dict[str, Definition]:
    calculation = written.calculation
    spare, units = shorthand(calculation.problem), calculation.units()
    found = {}
    for name, expression in calculation.expressions.items():
        along = calculation.coordinates.get(name) if not calculation.is_step(name) else None
        described = ("", "")
        if expression.text == spare.get(name):
            described = _SHORTHAND[name]
        elif name not in map(call_name, written.quantities) or calculation.is_step(name):
            unit = dimension_label(own.dimension) if (own := units[name]) else ""
            # Its equation says all there is to say of a pure number.
            described = (f"an intermediate value of {model}" * (unit not in ("", "1")), unit)
        found[name] = Definition([along.name] if along else [], expression.text, "", *described)
    return found


def _whereabouts(evaluate: Callable[..., Any]) -> str:
    inner = evaluate.inner if isinstance(evaluate, FreeFormula) else evaluate
    places = []
    for function in inner.functions if isinstance(inner, PythonCode) else (inner,):
        function = getattr(function, "func", function)
        place = getattr(function, "__name__", type(function).__name__)
        if code := getattr(function, "__code__", None):
            place += f" in {Path(code.co_filename).name}, line {code.co_firstlineno}"
        places.append(place)
    return "; ".join(places)


def _described(problem: Problem) -> dict[str, tuple[str, str]]:
    """Return the description and unit of each name that a problem has."""
    coordinates = [q.coordinate for q in reversed(problem.quantities) if q.coordinate]
    named: list[Any] = [*coordinates, *problem.measures, *problem.all_parameters.values()]
    found = {call_name(q.name): (q.description or q.name, q.unit) for q in problem.quantities}
    return found | {own.name: (own.description, own.unit) for own in named}


def _record(
    problem: Problem,
    model: str,
    definitions: Mapping[str, Definition],
    given: Sequence[str],
    preferred: Mapping[str, str],
    calls: Mapping[str, str],
) -> FormulaRecord:
    """Keep the quantities' equations, and after them those that they need, the nearest first."""
    described = _described(problem)
    known = {*described, *definitions, *calls}
    functions = {name for name, own in definitions.items() if own.arguments}
    names = [name for name in dict.fromkeys(given) if name in definitions]
    equations = []
    for name in names:  # It grows meanwhile.
        if own := definitions.get(name):
            used = MENTION.findall(own.words)
            if own.expression:
                used += names_in(read_tree(own.expression, {*known, *own.arguments}, functions))
            used = [n for n in used if n not in own.arguments]
            used += own.arguments if name in described else []
            # What a name merely stands for comes straight after it.
            place = names.index(name) + 1 if own.expression.isidentifier() else len(names)
            names[place:place] = [n for n in dict.fromkeys(used) if n not in names]
            equations.append(_equation(name, own))
    combined = [call_name(q.name) for q in problem.quantities if not q.name.isidentifier()]
    preferred = {**preferred, **{name: "Q" + f"_{n}" * (n > 0) for n, name in enumerate(combined)}}
    for call in calls:
        quantity = call[:-1].partition("(")[2]
        described[call] = (
            f"{quantity}, as {calls[call]} gives it",
            problem.quantity(quantity).unit,
        )
        if not is_word(labelled := f"{preferred.get(quantity, quantity)}^({calls[call]})"):
            preferred[call] = labelled
    symbols = {}
    for name, symbol in distinct_symbols(names, preferred).items():
        own = definitions.get(name)
        is_named = name in described and not (own and own.description)
        description, unit = described[name] if is_named else own[3:] if own else ("", "")
        symbols[name] = SymbolRecord(
            symbol=symbol,
            description=description,
            unit=unit,
            named=is_named and name not in combined,
        )
    return FormulaRecord(model=model, equations=equations, symbols=symbols)


def _equation(name: str, definition: Definition) -> Equation:
    equation = Equation(name=name, expression=definition.expression)
    if definition.arguments:
        equation["arguments"] = definition.arguments
    if definition.words:
        equation["words"] = definition.words
    return equation
