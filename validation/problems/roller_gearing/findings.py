"""What a campaign says about whether a rigid roller fits, and what an elastic one bears."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from ...problem import Inputs
from ...results.schema import Row
from ...wording import counted, listed, measured, number
from ..shared.evidence import ReferenceValue, families, reference_values
from .formulas import DESIGN, gear_of

if TYPE_CHECKING:
    from ....analytic.roller_gearing import RollerGear

_MOST_DESIGNS = 4  # to say a sentence about each


def findings(rows: Sequence[Row]) -> list[str]:
    elastic = list(filter(None, (_cost_of_the_jam(rows), _sharing(rows))))
    ours = "The paper gives no wall, length or torque for its rollers, so these are not its own."
    return [*_rigid(rows), *elastic, *([ours] if elastic else [])]


def _wall(at: Inputs) -> str:
    bore = at.get("roller_bore")
    return f"a wall of {at['roller_radius'] - bore:.4g} mm" if bore else "a solid roller"


def _cost_of_the_jam(rows: Sequence[Row]) -> str:
    """Give the force and stress with no torque, for the thinnest wall and the thickest."""
    idle = [row for row in rows if not row.parameters.get("torque")]
    walls = families(
        [r for r in idle if "roller_bore" in r.parameters], "roller_force", "roller_bore"
    )
    if not walls:
        return ""
    family = max(walls, key=lambda forces: forces[0].value)
    stresses = reference_values(idle, "roller_stress")
    parts = []
    for force in family[-1:] + family[:-1][:1]:
        stress = (
            f" and {measured(s.value, s.uncertainty)} MPa" for s in stresses if s.at == force.at
        )
        newtons = measured(force.value, force.uncertainty)
        parts.append(f"{newtons} N{next(stress, '')} with {_wall(force.at)}")
    angle = math.degrees(family[0].at["angle"])
    return (
        f"An elastic roller gives way where a rigid one jams. At {angle:.4g}° and with no torque, "
        f"it bears {', and '.join(parts)}."
    )


def _sharing(rows: Sequence[Row]) -> str:
    """Say where one roller drives alone, and how far the best sharing goes."""
    shares = [share for share in reference_values(rows, "torque_share") if share.at.get("torque")]
    if not shares:
        return ""
    alone = sum(share.value > 1 - 1e-9 for share in shares)
    said = (
        f"One roller drives alone at {alone} of the {counted(len(shares), 'point')} under torque."
    )
    if alone == len(shares):
        return said
    best = min(shares, key=lambda share: share.value)
    formulas = [
        f"{row.model} gives {100 * row.value:.0f} %"
        for row in rows
        if (row.quantity, row.parameters) == ("torque_share", best.at)
        and row.model in ("thin-ring", "winkler")
        and row.value is not None
    ]
    return (
        f"{said} The least that the most loaded one takes is "
        f"{measured(best.value, best.uncertainty, 0.01)} %, with {_wall(best.at)} and "
        f"{number(best.at['torque'] / 1e3)} N·m at {math.degrees(best.at['angle']):.4g}°"
        f"{'; ' + listed(formulas) if formulas else ''}."
    )


def _rigid(rows: Sequence[Row]) -> list[str]:
    designs: dict[RollerGear, list[Row]] = {}
    for row in rows:
        if row.reference_model == "geometry":
            designs.setdefault(gear_of(row.parameters), []).append(row)
    if len(designs) > _MOST_DESIGNS:
        return []
    varied = [p for p in DESIGN if len({row.parameters[p.name] for row in rows}) > 1]
    said = []
    for found in designs.values():
        if sentences := " ".join(filter(None, (_over_the_cycle(found), _at_the_angles(found)))):
            values = [
                f"{p.name} {found[0].parameters[p.name]:g}{' mm' * (p.unit == 'mm')}"
                for p in varied
            ]
            said.append(f"With {listed(values)}: {sentences}" if values else sentences)
    return said


def _over_the_cycle(rows: Sequence[Row]) -> str:
    """Say whether the roller fits, by largest_roller: sampled angles can miss a jam."""
    largest = next(iter(reference_values(rows, "largest_roller")), None)
    if largest is None:
        return ""
    roller = ReferenceValue(largest.at, largest.at["roller_radius"], 0.0)
    cycle = f"its {360 / (largest.at['pockets'] + 1):.4g}° mesh cycle"
    outcome = f"is within the error bar of the largest that fits {cycle}"
    if largest.exceeds(roller):
        outcome = f"fits throughout {cycle}"
    elif roller.exceeds(largest):
        jam = measured(2 * (roller.value - largest.value), 2 * largest.uncertainty, 1e-3)
        outcome = f"jams in {cycle}, by up to {jam} µm"
    rules = [r.value for r in rows if (r.model, r.quantity) == ("strelnikov", "largest_roller")]
    paper = next((f"; the paper's rule gives {rule:.5f} mm" for rule in rules if rule), "")
    return (
        f"A rigid roller of radius {roller.value:g} mm {outcome}. The largest that fits has radius "
        f"{measured(largest.value, largest.uncertainty)} mm{paper}."
    )


def _at_the_angles(rows: Sequence[Row]) -> str:
    def jams(clearance: ReferenceValue) -> bool:
        return clearance.value + clearance.uncertainty < 0

    clearances = sorted(
        reference_values(rows, "clearance"), key=lambda clearance: clearance.at["angle"]
    )
    runs = [list(run) for jammed, run in groupby(clearances, jams) if jammed]
    solved = f"{counted(len(clearances), 'input angle')} solved"
    if not runs:
        return f"No jam shows at the {solved}." if clearances else ""
    spans = (
        " to ".join(dict.fromkeys(f"{math.degrees(run[end].at['angle']):.4g}°" for end in (0, -1)))
        for run in runs
    )
    return f"A rigid roller jams at {sum(map(len, runs))} of the {solved} ({listed(spans)})."
