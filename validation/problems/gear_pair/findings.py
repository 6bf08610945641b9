"""What a campaign says about the standard, about tip relief, and about Popov's turned teeth."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...results.rows import is_measured
from ...results.schema import Row
from ...units.values import format_value
from ...wording import error_range, listed, measured
from ..shared.evidence import ReferenceValue, families, mpa, mrad
from .formulas import ISO, POPOV, popov_optimum, rim_depths

_MOST = 4  # sentences of one kind: a large sweep is read from its plots
_RANGE = "transmission_error_range"
_OF_TURN = "turn_angle", "turn_about", "tip_relief"
_READINGS = {"normal": "about the normal", "tangent": "into a cone"}
_SYMBOLS = {"pitch_pressure": "σ_H0", "root_stress": "σ_F0 K_Fβ", "mesh_stiffness": "c_γα"}


def findings(rows: Sequence[Row]) -> list[str]:
    cycles = [row for row in rows if row.parameters["position"] == "cycle"]
    if len({row.parameters["turn_angle"] for row in cycles}) > 1:
        cycles.sort(key=lambda row: row.parameters["turn_about"] != "normal")  # His reading leads.
        return [*_turns(cycles)][:_MOST] + [*_flattening_turns(cycles)][:_MOST]
    return [*_standard(cycles), *[*_reliefs(cycles)][:_MOST]]


def _case(rows: Sequence[Row], point: ReferenceValue, *told: str) -> str:
    """Name what else the campaign varies, without which two sentences would seem to clash."""
    from . import PROBLEM

    parts = [
        f"{name} = {format_value(value, PROBLEM.all_parameters[name].unit)}"
        for name, value in point.at.items()
        if name in PROBLEM.all_parameters and name not in told
        if any(row.parameters.get(name) != value for row in rows)
    ]
    return f" This is for {listed(parts)}." if parts else ""


def _standard(rows: Sequence[Row]) -> Iterator[str]:
    judged = [r for r in rows if r.model == ISO.name and r.in_range and is_measured(r)]
    if len({repr(row.parameters) for row in judged if not row.parameters["tip_relief"]}) < 4:
        return

    def errors(quantity: str, tilted: bool) -> list[float]:
        chosen = (
            r for r in judged if (r.quantity, bool(r.parameters["tilt"])) == (quantity, tilted)
        )
        return [row.error for row in chosen if row.error is not None]

    for tilted, gears, symbols in (
        (False, "aligned", _SYMBOLS),
        (True, "tilted", {"face_load_factor": "K_Hβ", "root_stress": _SYMBOLS["root_stress"]}),
    ):
        parts = [
            f"{symbol} is {error_range(found)}"
            for quantity, symbol in symbols.items()
            if (found := errors(quantity, tilted))
        ]
        if parts:
            held = _held(judged) if not tilted and errors("mesh_stiffness", tilted) else ""
            yield f"On {gears} teeth, ISO 6336's {listed(parts)}.{held}"


def _held(rows: Sequence[Row]) -> str:
    depths = [depth for row in rows for depth in rim_depths(row.parameters)]
    span = " to ".join(dict.fromkeys(f"{depth:.2g}" for depth in (min(depths), max(depths))))
    return f" FE's stiffness is that of gears held on bores {span} modules under their roots."


def _micrometres(point: ReferenceValue) -> str:
    return f"{measured(1000 * point.value, 1000 * point.uncertainty)} µm"


def _relief(point: ReferenceValue) -> str:
    return f"{1000 * point.at['tip_relief']:.3g} µm"


def _reliefs(rows: Sequence[Row]) -> Iterator[str]:
    pressures = families(rows, "peak_pressure", "tip_relief")
    for family in families(rows, _RANGE, "tip_relief"):
        least, best = family[0], min(family, key=lambda point: point.value)
        if len(family) < 3 or not least.exceeds(best):
            continue
        largest = ", the largest," * (best is family[-1])
        sentence = (
            f"At {format_value(best.at['torque'], 'N*mm')}, the relief of {_relief(best)}{largest} "
            f"is the best tried: the error's range is {_micrometres(best)}, against "
            f"{_micrometres(least)} with {_relief(least) if least.at['tip_relief'] else 'none'}."
        )
        if same := [one for one in pressures if _alike(one[0], best, "tip_relief")]:
            sentence += _least_finite(rows, same[0][0])
        yield sentence + _case(rows, best, "tip_relief", "torque", "power")


def _least_finite(rows: Sequence[Row], first: ReferenceValue) -> str:
    """A smaller relief whose pressure is merely unresolved may be enough as well."""
    smaller = {
        row.reference_status
        for row in rows
        if row.quantity == "peak_pressure"
        and float(row.parameters["tip_relief"]) < first.at["tip_relief"]
        and {**row.parameters, "tip_relief": 0} == {**first.at, "tip_relief": 0}
    }
    kind = "finite" if smaller <= {"singular"} else "resolved"
    return f" The least that gives a {kind} peak pressure is {_relief(first)} ({mpa(first)})."


def _alike(one: ReferenceValue, other: ReferenceValue, varied: str) -> bool:
    return {**one.at, varied: 0} == {**other.at, varied: 0}


def _turns(rows: Sequence[Row]) -> Iterator[str]:
    """Set his optimum beside FE's. Each angle has the relief tried that suits it best."""
    for family in families(rows, "peak_pressure", "turn_angle", "tip_relief"):
        angles = sorted({point.at["turn_angle"] for point in family}, key=abs)
        best = [
            min((p for p in family if p.at["turn_angle"] == angle), key=lambda p: p.value)
            for angle in angles
        ]
        if angles[0] or len(angles) < 2 or best[0].at["helix_angle"]:
            continue
        straight, least = best[0], min(best, key=lambda point: point.value)
        found = f"Turned {_READINGS[straight.at['turn_about']]}, the real gear's peak pressure is"
        if straight.exceeds(least):
            found += f" least at {mrad(least.at['turn_angle'])}: {mpa(least)}, against "
            found += f"{mpa(straight)} unturned."
        else:
            found += f" at no angle tried lower than unturned ({mpa(straight)}, with "
            found += f"{_relief(straight)} of relief)."
        yield f"{found} {_at_his_optimum(rows, best)}{_case(rows, straight, *_OF_TURN)}"


def _at_his_optimum(rows: Sequence[Row], best: list[ReferenceValue]) -> str:
    at = best[0].at
    optimum = popov_optimum(at)
    promised = POPOV.evaluate({**at, "turn_angle": optimum})["pitch_pressure"]
    claim = f"Popov's optimum is {1000 * optimum:.2g} mrad, for {promised:.0f} MPa."
    for point in best:
        if abs(point.at["turn_angle"] / optimum - 1) < 0.02:
            return f"{claim} There the gear has {mpa(point)}, with {_relief(point)} of relief."
    there = [
        row.reference_status
        for row in rows
        if row.quantity == "peak_pressure"
        and abs(float(row.parameters["turn_angle"]) / optimum - 1) < 0.02
        and {**row.parameters, "turn_angle": 0, "tip_relief": 0} == {**at, "tip_relief": 0}
    ]
    if set(there) == {"singular"}:
        return f"{claim} There no relief tried keeps the load off the tips."
    return claim


def _flattening_turns(rows: Sequence[Row]) -> Iterator[str]:
    """Only the turn that gives the least range of all can count as a gain."""
    for family in families(rows, _RANGE, "turn_angle", "tip_relief"):
        best = min(family, key=lambda point: point.value)
        unturned = [point for point in family if not point.at["turn_angle"]]
        if unturned and (straight := min(unturned, key=lambda p: p.value)).exceeds(best):
            yield (
                f"A turn of {mrad(best.at['turn_angle'])} {_READINGS[best.at['turn_about']]} "
                f"flattens the transmission error: its range is {_micrometres(best)} with "
                f"{_relief(best)} of relief, against {_micrometres(straight)} at best unturned."
                f"{_case(rows, best, *_OF_TURN)}"
            )
