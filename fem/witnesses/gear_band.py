"""One pair of gear teeth in 3D with the band of contact meshed directly, as a check of gear-pair.

It shares only the teeth's outlines and the reading of a fillet. There is no ring, no plane
correction and no formula for the gap: two sectors are set in mesh and meet by mortar contact.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from ...meshes.generate.graded import with_midpoints
from ...meshes.mesh import Floats, Mesh
from ...meshes.shapes.pitch import Pitch, swept, turned
from ..assembly import Assembly, Body, Face, Support, SurfaceContact, Torque
from ..mechanics.kinematics import Solid
from ..models.gear_pair import readings as read
from ..models.gear_pair.contact import Loaded, meshing
from ..models.gear_pair.flanks import Modified, Rows
from ..models.gear_pair.sizing import on_level
from ..probes.fillet import largest_principal, surface_stress
from ..probes.peaks import summit
from ..solving.equilibrium import solve

_GEARS = "pinion", "wheel"


@dataclass(frozen=True)
class Band:
    """How fine the sectors are: elements across the band, along the face and in a fillet.

    `half_width` is that of the band, roughly. The rims should be thin, as each sector has only
    three teeth.
    """

    half_width: float
    across: int
    along: int
    fillet: float


def by_band(loaded: Loaded, band: Band) -> dict[str, float]:
    """Solve one pair at the pitch point, with its tilt and crowning."""
    flanks = loaded.modified.flanks
    even = np.linspace(-1, 1, band.along + 1)
    face = flanks.width / 2 * np.sin(np.pi / 2 * even)
    bodies = tuple(
        Body(name, _sector(loaded.modified, gear, band, face), material, (Support("held"),))
        for gear, (name, material) in enumerate(zip(_GEARS, loaded.materials, strict=True))
    )
    pinion = replace(bodies[0], drives=(Torque(-1, loaded.torque),))
    pair = SurfaceContact(Face("pinion", "band"), Face("wheel", "band"))
    state = solve(Assembly(Solid(), (pinion, bodies[1]), (pair,)))

    (contact,) = state.contacts
    places = contact.interface.places
    layers = np.abs(places[:, 2:] - face).argmin(axis=1)
    middle = np.flatnonzero(layers == band.along // 2)
    middle = middle[np.hypot(*places[middle, :2].T).argsort()]
    across = np.linalg.norm(places[middle] - places[middle[0]], axis=1)
    # The line load is linear between the layers, so each stands for a triangle.
    before, after = np.append(face[0], face[:-1]), np.append(face[1:], face[-1])
    shares = np.bincount(layers, contact.forces) / contact.forces.sum()
    loads = shares * flanks.width / ((after - before) / 2)

    fillet, shape = pinion.mesh.groups["fillet"], (-1, 2 * band.along + 1, 3)
    points, moved = (
        v[fillet].reshape(shape) for v in (pinion.mesh.points, state.deformation("pinion"))
    )
    ends = _pitch(loaded.modified, 0).fillet_ends(band.fillet)
    along, stresses = surface_stress(ends, face, points, moved, loaded.materials[0])
    return {
        "transmission_error": float(state.motions["pinion"][0] * flanks.bases[0]),
        "pitch_pressure": summit(across, contact.pressures[middle], 2)[0],
        "face_load_factor": float(loads.max()),  # A parabola overshoots beside the steep end.
        "load_centre": float(shares @ (before + face + after) / 3),
        "root_stress": max(summit(along, layer)[0] for layer in largest_principal(stresses).T),
    }


class _OnePair(Modified):
    def rows(self, place: float, y: Floats) -> Rows:
        none = np.zeros(len(y), dtype=np.int64)
        return Rows(self, none, np.arange(len(y)), y, place + self.flanks.lead * y)


def by_rings(loaded: Loaded, level: int) -> dict[str, float]:
    """Return the same by gear-pair's own method, with the other pairs taken away."""
    modified, place = loaded.modified, loaded.modified.flanks.place("C")
    alone = _OnePair(modified.flanks, crowning=modified.crowning, tilt=modified.tilt)
    found = meshing(on_level(replace(loaded, modified=alone), (place,), level), place)
    loads, face = read.line_load(found), found.loaded.face
    return {
        "transmission_error": found.advance,
        "pitch_pressure": read.pressure(found, found.rows.y == 0).number,
        "face_load_factor": read.face_load_factor(found.loaded, loads),
        "load_centre": float(np.average(face.nodes, weights=loads * face.weights)),
        "root_stress": float(read.root_stresses([found])[0][0]),
    }


def _pitch(modified: Modified, gear: int) -> Pitch:
    drawing = modified.flanks.drawing
    return Pitch(drawing.generated[gear], drawing.held_radius(gear))


def _sector(modified: Modified, gear: int, band: Band, face: Floats) -> Mesh:
    """Mesh three teeth. The middle one's fine elements follow the line of contact."""
    flanks, pitch, y = modified.flanks, _pitch(modified, gear), with_midpoints(face)
    drawing, tooth, size = flanks.drawing, pitch.tooth, 2.6 * band.half_width / band.across
    first = 2 * size / pitch.height
    rows = np.append(0, np.geomspace(first, 1, round(np.log(1 / first)) + 2))
    # A lead modification is a turn of each of the pinion's sections.
    opening = modified.crowning * (2 * y / flanks.width) ** 2 - modified.tilt * y
    rolls = (flanks.lead * y - opening * (not gear)) / flanks.bases[0]

    def section(roll: float) -> Mesh:
        lengths = np.linspace(pitch.foot, tooth.length, 400)
        middle = np.interp(
            (-1) ** gear * roll, (-1) ** gear * drawing.roll_of(gear, lengths), lengths
        )
        fine = middle + size * (np.arange(band.across + 1) - band.across / 2)
        below, above = (
            end + np.sign(far - end) * np.geomspace(1.8 * size, abs(far - end), 3)
            for end, far in ((fine[0], pitch.foot), (fine[-1], tooth.length))
        )
        fillet = pitch.fillet_ends(2.0 if gear else band.fillet)
        return pitch.section(fillet, np.concatenate([below[::-1], fine, above]), rows, 1)

    def placed(sections: list[Mesh], neighbour: int) -> Mesh:
        across = [
            drawing.placed(gear, roll, turned(one.points, 2 * np.pi * neighbour / tooth.teeth))
            for one, roll in zip(sections, rolls, strict=True)
        ]
        mesh = swept(sections[0], face)
        return mesh.moved(np.column_stack([np.stack(across, 1).reshape(-1, 2), mesh.points[:, 2]]))

    coarse = pitch.section(
        pitch.fillet_ends(2.0), np.linspace(pitch.foot, tooth.length, 3), rows, 1
    )
    middle = placed([section(flanks.lead * at / flanks.bases[0]) for at in y], 0)
    left, right = (placed([coarse] * len(y), neighbour) for neighbour in (-1, 1))
    on_band = middle.groups["flank"].reshape(-1, len(y))[6:-6].ravel()
    return _joined([middle.with_groups(band=on_band), left, right])


def _joined(parts: list[Mesh]) -> Mesh:
    """Merge the nodes that coincide. The groups are the first part's, and every part is held."""
    starts = np.cumsum([0] + [len(part.points) for part in parts])
    points = np.concatenate([part.points for part in parts])
    firsts = np.arange(len(points))
    pairs = KDTree(points).query_pairs(1e-9 * np.abs(points).max(), output_type="ndarray")
    firsts[pairs[:, 1]] = pairs[:, 0]
    used, numbers = np.unique(firsts, return_inverse=True)
    own = [numbers[start:] for start in starts[:-1]]
    groups = {name: numbers[nodes] for name, nodes in parts[0].groups.items()}
    held = [of[part.groups["held"]] for of, part in zip(own, parts, strict=True)]
    groups["held"] = np.unique(np.concatenate(held))
    cells = np.concatenate([of[part.cells] for of, part in zip(own, parts, strict=True)])
    return Mesh(points[used], cells, parts[0].kind, groups)
