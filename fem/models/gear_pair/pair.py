"""Spur or helical gears in 3D, at one place in the mesh or through a whole cycle."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from ....meshes.mesh import Floats
from ....meshes.shapes.gear_pair import GearDrawing
from ...mechanics.materials import materials_of
from ...probes import floors
from ...probes.peaks import summit_doubt
from ...probes.reading import Reading
from ...solution import Solution
from ...solving.run import gathered
from . import readings as read
from . import views
from .contact import Loaded, Meshing, meshing
from .cycle import Cycle
from .flanks import Flanks, Modified
from .sizing import on_level

_JUDGED_FROM = 2  # On a coarser level, a band may reach a corner that it really clears.
_PILOT_STEPS, _FIRST_STEPS = 6, 24
_RIGID = Reading(math.nan, unresolved="a rigid pinion has no stress")
_WEDGE = "the load rises at an end face, where the wedge of a helical tooth may be singular"
_OF_POSITION = "load_share", "pressure_profile"
_OF_CYCLE = "transmission_error_range", "error_over_cycle", "stiffness_over_cycle"


def loaded_gears(drawing: GearDrawing, inputs: Mapping[str, Any], **options: bool) -> Loaded:
    """`drawing` has no relief, so that every modification shares its meshes."""
    modified = Modified(
        Flanks(drawing, inputs["face_width"]),
        relief=inputs["tip_relief"],
        crowning=inputs["crowning"],
        tilt=inputs["tilt"],
        turn=inputs["turn_angle"],
        as_cone=inputs["turn_about"] == "tangent",
    )
    return Loaded(modified, inputs["torque"], materials_of(inputs), **options)


def solve(drawing: GearDrawing, inputs: Mapping[str, Any], level: int, **options: bool) -> Solution:
    """The `options` are `plain` and `held_ends`, as in `Loaded`."""
    loaded = loaded_gears(drawing, inputs, **options)
    flanks = loaded.modified.flanks
    if inputs["position"] == "cycle":
        places = flanks.place("A") + flanks.base_pitch * np.arange(_PILOT_STEPS) / _PILOT_STEPS
        return _over_cycle(on_level(loaded, tuple(places.tolist()), level), inputs["steps"])
    place = flanks.place(inputs["position"])
    return _at_position(on_level(loaded, (place,), level), place)


def _at_position(loaded: Loaded, place: float) -> Solution:
    found = meshing(loaded, place)
    own, loads, noise = found.rows.pairs == 0, read.line_load(found), read.scatter(loaded, "error")
    stiffness = read.stiffness(found)
    deflection = loaded.force / loaded.modified.flanks.width / stiffness
    readings = {
        "peak_pressure": read.pressure(found, own),
        "root_stress": _RIGID,
        "load_share": Reading(read.load_share(found), read.scatter(loaded, "load")),
        "transmission_error": Reading(found.advance, noise * deflection),
        "mesh_stiffness": Reading(stiffness, noise * stiffness),
    }
    if not loaded.materials[0].rigid:
        readings["root_stress"] = read.root_stress(found, pair=0)
    solved = _solution(
        found,
        readings,
        loads,
        dict.fromkeys(_OF_CYCLE, "it needs position = cycle"),
        invalid=read.beyond_model(found),
        outputs={"neighbour_on_corner": [float(read.on_corner(found, ~own))]},
        curves={"pressure_profile": partial(views.pressure_profile, found)},
        pictures=partial(views.position_pictures, found),
    )
    if loaded.level >= _JUDGED_FROM and (read.on_corner(found, own) or read.between_layers(found)):
        return _singular(solved, loaded, place, whole_mesh=False)
    return solved


def _over_cycle(loaded: Loaded, steps: int | str) -> Solution:
    cycle = Cycle.of(loaded, _FIRST_STEPS if isinstance(steps, str) else steps)
    cycle = cycle.searched() if isinstance(steps, str) else cycle
    readings = {"root_stress": _RIGID, **cycle.readings()}
    shown = cycle.worst("root_stress" if "root_stress" in cycle.peaks else "peak_pressure")
    # Equal steps may straddle the short stretch in which a corner is loaded.
    judged = cycle.searched() if loaded.level == _JUDGED_FROM and not cycle.adaptive else cycle
    solved = _solution(
        shown,
        readings,
        cycle.line_load,
        dict.fromkeys(_OF_POSITION, "it belongs to one position, and not to the cycle"),
        invalid=next(filter(None, (read.beyond_model(s.found) for s in cycle.steps.values())), ""),
        outputs={} if judged is cycle else _between_steps(cycle, judged),
        curves={
            "error_over_cycle": partial(cycle.trace, "transmission_error"),
            "stiffness_over_cycle": partial(cycle.trace, "mesh_stiffness"),
        },
        pictures=partial(views.cycle_pictures, cycle),
    )
    if loaded.level >= _JUDGED_FROM and judged.on_corner:
        return _singular(solved, loaded, shown.place, whole_mesh=True)
    return solved


def _between_steps(cycle: Cycle, searched: Cycle) -> dict[str, list[float]]:
    """Say what equal steps miss: each extreme on them and between them."""
    on_steps, between = cycle.readings(), searched.readings()
    found = {
        f"{name}_between": [on_steps[name].number, between[name].number]
        for name in (*searched.peaks, "transmission_error_range")
    }
    return found | {f"{name}_halving": [cycle.halving(name)] for name in searched.peaks}


def _solution(
    shown: Meshing,
    readings: dict[str, Reading],
    loads: Floats,
    lacking: dict[str, str],
    **details: Any,
) -> Solution:
    """Add what one position and a cycle have in common. `shown` gives the fields."""
    loaded, flanks = shown.loaded, shown.loaded.modified.flanks
    factor, noise = read.face_load_factor(loaded, loads), read.scatter(loaded, "load")
    uneven = floors.GEAR_UNEVEN["helical" if flanks.lead else "spur"]
    noise *= 1 + uneven / floors.GEAR_SCATTER["load"] * (1 - 1 / factor)
    # A band's load goes as the square of its pressure.
    noise = max(noise, 2 * read.short_patch(loaded, loads))
    between = summit_doubt(loaded.face.nodes, loads) * flanks.width / loaded.force
    readings["face_load_factor"] = Reading(factor, noise * factor + between)
    on_wedge = read.on_unlike_wedge(loaded, loads)
    details["outputs"]["on_unlike_wedge"] = [float(on_wedge)]
    if on_wedge and (loads[[0, -1]] > loads[[1, -2]]).any():
        lacking = lacking | dict.fromkeys(
            ("peak_pressure", "face_load_factor", "line_load"), _WEDGE
        )
    at_pitch = meshing(loaded, flanks.place("C"))
    middle = (at_pitch.rows.pairs == 0) & (at_pitch.rows.y == 0)
    readings["pitch_pressure"] = read.pressure(at_pitch, middle)
    if read.on_corner(at_pitch, middle):
        readings["pitch_pressure"] = Reading(math.inf, unresolved=_CORNER.format("a sharp tip"))
    details["curves"]["line_load"] = partial(views.line_load, loaded, loads, noise)
    found = gathered(
        readings,
        unknowns=sum(solid.ring.unknowns for solid in loaded.solids),
        size=loaded.cell,
        mesh=views.mesh_name(loaded),
        fields=partial(views.fields, shown),
        **details,
    )
    return replace(found, unresolved={**found.unresolved, **lacking})


_CORNER = "the contact runs over {}, where the elastic pressure has no limit"


def _singular(found: Solution, loaded: Loaded, place: float, whole_mesh: bool) -> Solution:
    """Make the peak pressure singular. Its cure takes solves, so it is found only if asked for."""
    undercut = " or the edge of an undercut" * bool(loaded.modified.flanks.drawing.undercut_rolls)
    reasons = {**found.unresolved, "peak_pressure": _CORNER.format("a sharp tip" + undercut)}

    @cache
    def with_cure() -> float:
        if relief := read.lifting_relief(loaded, place, whole_mesh):
            cure = f"A tip_relief of {1000 * relief:.3g} µm lifts it"
            cure += "" if whole_mesh else " at this position"
        else:
            cure = f"No tip_relief up to {read.MOST_RELIEF:g} modules lifts it"
        reasons["peak_pressure"] += f". {cure}"
        return math.inf

    return replace(found, values={**found.values, "peak_pressure": with_cure}, unresolved=reasons)
