"""What a campaign says about the thicknesses at which each formula holds."""

from __future__ import annotations

from collections.abc import Sequence

from ...results.rows import by_model_and_quantity, is_measured
from ...results.schema import Row
from ...wording import error_range, signed
from ..shared.evidence import reference_values

_Judged = list[tuple[float, Row]]  # Each row with its layer's thickness in half-widths.
_LEADING = {
    "hertz-substrate": "peak_pressure",
    "hertz-coating": "peak_pressure",
    "thin-layer": "half_width",
    "thin-incompressible": "half_width",
    "gao": "stiffness",
    "song-pharr": "stiffness",
}


def findings(rows: Sequence[Row]) -> list[str]:
    """Speak in h/a, which decides each error but is no input."""
    sizes = {repr(r.at): r.value for r in reference_values(rows, "half_width") if r.value}
    groups, sentences = by_model_and_quantity(rows), []
    for model, quantity in _LEADING.items():
        judged = [
            (row.parameters["coating_thickness"] / sizes[repr(row.parameters)], row)
            for row in groups.get((model, quantity), ())
            if is_measured(row) and repr(row.parameters) in sizes
        ]
        judged.sort(key=lambda pair: pair[0], reverse=model == "hertz-coating")
        subject = f"{model} on {quantity.replace('_', ' ')}"
        if model.startswith("thin"):  # Its error hangs on Poisson's ratio as much as on h/a.
            for nu in sorted({row.parameters["coating_nu"] for _, row in judged})[:4]:
                own = [pair for pair in judged if pair[1].parameters["coating_nu"] == nu]
                sentences.append(_limit(f"With coating_nu = {nu:g}, {subject}", own, least=2))
        elif len(judged) > 1:
            sentences.append((_worst if quantity == "stiffness" else _limit)(subject, judged))
    return [sentence for sentence in sentences if sentence]


def _limit(subject: str, judged: _Judged, least: int = 1) -> str:
    """Follow the rows from the formula's own end, until one does not agree.

    An error that changes sign may agree once by luck, so `least` rows must agree first.
    """
    end = next((n for n, (_, row) in enumerate(judged) if row.verdict != "agree"), 0)
    if end < least or judged[end][1].verdict != "disagree":
        return ""
    (last, row), (first, beyond) = judged[end - 1], judged[end]
    way = "up" if judged[0][0] < judged[-1][0] else "down"
    return (
        f"{subject} is within {100 * row.tolerance:g} % at every point {way} to h/a = {last:.2g}, "
        f"and is {error_range([beyond['error']])} at {first:.2g}."
    )


def _worst(subject: str, judged: _Judged) -> str:
    worst: dict[float, float] = {}
    for _, row in judged:
        ratio = float(f"{row.parameters['coating_E'] / row.parameters['E1']:.3g}")
        worst[ratio] = max(worst.get(ratio, 0.0), row["error"], key=abs)
    if len(worst) > 6:
        return ""
    errors = ", ".join(f"{signed(worst[r])} % at {r:g}" for r in sorted(worst))
    return (
        f"For h/a from {judged[0][0]:.2g} to {judged[-1][0]:.2g}, the worst error of {subject}, "
        f"by the layer's modulus over the substrate's, is {errors}."
    )
