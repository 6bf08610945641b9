"""What a campaign says about the evenness of the load, and about the best wedge."""

from __future__ import annotations

from collections.abc import Sequence

from ...results.schema import Row
from ..shared.evidence import ReferenceValue, families, mrad, reference_values

_DESIGN = (
    "module", "teeth", "pressure_angle", "tooth_length", "sleeve_length", "radius", "torque",
    "land_half_width", "misalignment", "tooth_stiffness", "E1", "nu1", "E2", "nu2",
)  # fmt: skip
_PAPERS = "the paper's"
_PAPERS_RATIO = 0.688  # of the wedge angle to the misalignment, in its table 1


def findings(rows: Sequence[Row]) -> list[str]:
    # A name of the user's own may drive the wedge, and so must be free to change with it.
    free = {name for row in rows[:1] for name in row.parameters} - set(_DESIGN)
    sweeps = families(rows, "overload_factor", "wedge_angle", *sorted(free))
    tilted = [sweep for sweep in sweeps if len(sweep) > 2 and sweep[0].at["misalignment"]]
    steepest = sorted(tilted, key=lambda sweep: sweep[0].at["misalignment"])[-1:]
    return [*_evenness(rows), *map(_best_wedge, steepest)]


def _has_papers_wedge(factor: ReferenceValue) -> bool:
    tilt = factor.at["misalignment"]
    return abs(factor.at["wedge_angle"] - _PAPERS_RATIO * tilt) < 0.005 * tilt


def _evenness(rows: Sequence[Row]) -> list[str]:
    """Describe the most uneven point: among those with the paper's wedge, if there are any."""
    factors = reference_values(rows, "overload_factor")
    papers = list(filter(_has_papers_wedge, factors))
    if not factors:
        return []
    worst = max(papers or factors, key=lambda factor: factor.value)
    if worst.value - worst.uncertainty <= 1:
        return []
    least, loaded = (
        next((one.value for one in reference_values(rows, name) if one.at == worst.at), None)
        for name in ("least_load_factor", "loaded_teeth")
    )
    wedge = f"{_PAPERS if papers else 'a'} wedge of {mrad(worst.at['wedge_angle'])}"
    teeth = (
        "the teeth"
        if loaded is None
        else f"{loaded:.0f} of {worst.at['teeth']} teeth touch, and they"
    )
    start = "up" if least is None else f"{least:.2f}"
    return [
        f"At a misalignment of {mrad(worst.at['misalignment'])}, with "
        f"{wedge if worst.at['wedge_angle'] else 'no wedge'}, {teeth} carry {start} to "
        f"{worst.value:.2f} times the mean force."
    ]


def _best_wedge(sweep: Sequence[ReferenceValue]) -> str:
    """`sweep` is sorted by wedge angle."""
    best = min(sweep, key=lambda factor: factor.value)
    opening = (
        f"Of {len(sweep)} wedges resolved at a misalignment of {mrad(best.at['misalignment'])},"
    )
    rivals = [one.at["wedge_angle"] for one in sweep if not one.exceeds(best)]
    if len(rivals) == len(sweep):
        return f"{opening} none is better than another by more than the error bars."
    others = [
        f"{one.value:.2f} with {_PAPERS if one.at['wedge_angle'] else 'none'}"
        for one in sweep
        if one is not best and (_has_papers_wedge(one) or not one.at["wedge_angle"])
    ]
    sentence = (
        f"{opening} that of {mrad(best.at['wedge_angle'])} does best: its overload factor is "
        f"{best.value:.2f}{', against ' if others else ''}{' and '.join(others)}."
    )
    if len(rivals) > 1:
        sentence += f" From {mrad(rivals[0])} to {mrad(rivals[-1])}, the error bars overlap."
    if best is sweep[-1] or best is sweep[0]:
        sentence += " It is at an end of the sweep, so a better one may lie beyond."
    return sentence
