"""Problems and results as the plain data that the page reads."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import crossfem

from .form import YOURS, needs_files

Data = dict[str, Any]

_ROW_KEYS = (
    "model", "quantity", "unit", "value", "uncertainty", "status", "reference_model", "reference",
    "reference_uncertainty", "reference_status", "error", "error_uncertainty", "tolerance",
    "verdict", "in_range", "note",
)  # fmt: skip


def table(rows: Sequence[crossfem.Row]) -> Data:
    """Return the points, and the rows, each with the number of its point."""
    numbers: dict[tuple[Any, ...], int] = {}
    listed = [
        {key: _plain(row[key]) for key in _ROW_KEYS}
        | {"point": numbers.setdefault(tuple(row.parameters.items()), len(numbers))}
        for row in rows
    ]
    return {"points": [{name: _plain(v) for name, v in key} for key in numbers], "rows": listed}


def offers(results: crossfem.Results) -> list[Data]:
    """Return the formulas that a search or a fit has found, to be tried in the formula's field."""
    wrong = {(row.model, row.quantity) for row in results.rows if row.verdict == "disagree"}
    found: list[tuple[str, Mapping[str, Any]]] = [("Found", e) for e in results.discoveries]
    found += [
        ("Fitted" if "constants" in fit else "Corrected", fit)
        for fit in results.fits
        if fit["model"] == YOURS and fit["holds"] and fit["expression"]
        if "constants" in fit or (YOURS, fit["quantity"]) in wrong
    ]
    return [
        {"kind": kind, "formula": f"{entry['quantity']} = {entry['expression']}"}
        | {key: _plain(entry[key]) for key in ("worst_error", "holds")}
        for kind, entry in found
    ]


def described(problem: crossfem.Problem) -> Data:
    parameters = [
        {key: getattr(own, key) for key in ("name", "unit", "description", "kind", "optional")}
        | {"choices": list(own.choices), "default": _plain(own.default)}
        | {"example": _plain(problem.example.get(own.name))}
        | {key: end for key in ("minimum", "maximum") if math.isfinite(end := getattr(own, key))}
        for own in problem.all_parameters.values()
    ]
    return {
        "name": problem.name,
        "title": problem.title,
        "bodies": problem.bodies,
        "needs_files": needs_files(problem),
        "parameters": parameters,
        "quantities": [
            {"name": q.name, "unit": q.unit, "description": q.description}
            | {"curve": bool(q.coordinate), "scaled": bool(q.scale)}
            for q in problem.quantities
        ],
        "models": [
            {"name": m.name, "source": m.source, "formula": isinstance(m, crossfem.Formula)}
            | {"given": m.given or None if isinstance(m, crossfem.Solver) else None}
            for m in problem.models
        ],
        "measures": [{"name": m.name, "description": m.description} for m in problem.measures],
        "reference": problem.reference,
        "elastic": problem.elastic,
    }


def _plain(value: Any) -> Any:
    """JSON has no infinity."""
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else "inf"
    return value
