"""The formulas under test. Long ones open with their first equations, and go on in the appendix."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...equations.lines import MENTION, legend, typeset_formula
from ...results.schema import Equation, FormulaRecord
from ..document import Block, Formulas, Paragraph
from ..study import Study

IN_FULL = "Formulas in full"
MOST_WHOLE = 30  # equations; with more, the evidence would be pages away
FOR_THE_FIRST, FOR_THE_REST = 16, 10  # equations, that the cases of those models then share
TELLING = 3  # equations that no other model has, which each model shows at the least

Excerpt = tuple[FormulaRecord, Sequence[Equation]]


def formula_blocks(study: Study) -> tuple[list[Block], list[Block]]:
    """Return the blocks of the opening, and those of the appendix if that has to hold the rest."""
    records = study.results.equations
    whole: list[Excerpt] = [(record, _own(record)) for record in records]
    starts = whole if sum(len(own) for _, own in whole) <= MOST_WHOLE else _starts(study, records)
    if starts == whole:
        return [_formulas(study, whole)] if records else [], []
    rest = "The other definitions" + " and cases" * (len(starts) < len(records))
    note = f"{rest} are under “{IN_FULL}”, in the report's appendix."
    return [_formulas(study, starts), Paragraph(note, "note")], [_formulas(study, whole)]


def _own(record: FormulaRecord) -> list[Equation]:
    return [equation for equation in record["equations"] if not equation.get("repeated")]


def _starts(study: Study, records: Sequence[FormulaRecord]) -> list[Excerpt]:
    """Keep the equations of the compared quantities, and the first of those that each case adds.

    Rival laws often differ only in a helper, which must then be among them.
    """
    leading = [record["model"] == records[0]["model"] for record in records]
    starts: list[Excerpt] = []
    for record, leads in zip(records, leading, strict=True):
        count = (FOR_THE_FIRST if leads else FOR_THE_REST) // leading.count(leads)
        own = _own(record)
        results = [equation for equation in own if equation["name"] in study.quantities]
        helpers = [equation for equation in own if equation not in results]
        rivals = [other["equations"] for other in records if other["model"] != record["model"]]
        telling = [e for e in helpers if not any(e in rival for rival in rivals)][:TELLING]
        shown = [equation for _, kept in starts for equation in kept]
        new = [equation for equation in helpers if equation not in shown]
        wanted = [*results, *new[: max(count - len(results), not results)]]
        if starts and starts[-1][0]["model"] == record["model"]:
            if all(equation in shown for equation in wanted):
                continue
        else:
            wanted += telling
        starts.append((record, [equation for equation in own if equation in wanted]))
    return starts


def _formulas(study: Study, excerpts: Sequence[Excerpt]) -> Formulas:
    """Give each model's source once, without the expressions that close a typed formula's."""
    known = dict(study.results.problem["models"])
    formulas = []
    for record, equations in excerpts:
        entry = known.pop(record["model"], None)
        names = "|".join(map(re.escape, (*record["symbols"], *study.results.problem["quantities"])))
        source = re.split(rf"(?:^|; )(?:{names}) = ", entry["source"])[0] if entry else ""
        formulas.append((typeset_formula(record, equations), source))
    return Formulas(formulas, legend(_with_symbols_of(*excerpt) for excerpt in excerpts))


def _with_symbols_of(record: FormulaRecord, equations: Sequence[Equation]) -> FormulaRecord:
    if equations == _own(record):
        return record
    texts = (
        f"{e['expression']} {' '.join(MENTION.findall(e.get('words', '')))}" for e in equations
    )
    used = set(re.findall(r"\w+", " ".join(texts)))
    used |= {name for e in equations for name in (e["name"], *e.get("arguments", ()))}
    return {**record, "symbols": {n: own for n, own in record["symbols"].items() if n in used}}
