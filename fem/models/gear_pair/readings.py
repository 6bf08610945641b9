"""What is read from the gears at one place in the mesh."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....meshes.mesh import Floats
from ...mechanics.materials import contact_modulus
from ...probes import floors
from ...probes.limits import small_strain_limit
from ...probes.peaks import summit_doubt, summits
from ...probes.reading import Reading
from .bodies import RATIO, TRIAL_DEPTHS, solid_gear
from .contact import Loaded, Meshing, meshing
from .flanks import BEYOND

MOST_RELIEF = 0.05  # modules
_MOST_DEFLECTION = 0.1  # modules
_UNLIKE = 1.5  # the ratio of the two moduli
_CLEAR = 0.6  # modules: how far from a load the root stress is read
_SAMPLES = np.linspace(-0.5, 0.5, 101)  # of the face, for the first touch


def scatter(loaded: Loaded, kind: str) -> float:
    skew = 1 + floors.GEAR_HELIX * loaded.modified.flanks.lead**2
    return floors.GEAR_SCATTER[kind] * skew * RATIO ** (2 - loaded.level)


def line_load(found: Meshing) -> Floats:
    """Return that of all pairs together, at each layer."""
    return found.on_face(found.line_loads).sum(axis=0)


def face_load_factor(loaded: Loaded, loads: Floats) -> float:
    return float(summits(loaded.face.nodes, loads)) * loaded.modified.flanks.width / loaded.force


def load_share(found: Meshing) -> float:
    forces = found.closing * found.forces.sum(axis=1)
    return float(forces[found.rows.pairs == 0].sum() / found.loaded.force)


def pressure(found: Meshing, chosen: np.ndarray | bool = True) -> Reading:
    """Return the largest in some rows, leaving out those that are on a corner."""
    peaks = np.where(chosen & ~found.corners, found.peaks, 0.0)
    if not peaks.any():
        return Reading(0.0)
    top = float(peaks.max())
    if np.count_nonzero(peaks) > 1:
        top = float(_along_lines(found, peaks).max())
    cells = floors.GEAR_CELLS / float(found.cells_across[peaks.argmax()]) ** 2
    pair = found.rows.pairs == found.rows.pairs[peaks.argmax()]
    layers = short_patch(found.loaded, found.line_loads[pair])
    line = found.on_face(peaks)[found.rows.pairs[peaks.argmax()] - found.rows.pairs[0]]
    between = summit_doubt(found.loaded.face.nodes, line) if np.count_nonzero(peaks) > 1 else 0.0
    return Reading(top, top * (cells + layers + scatter(found.loaded, "pressure")) + between)


def on_unlike_wedge(loaded: Loaded, loads: Floats) -> bool:
    """Whether helical teeth of unlike moduli are loaded at an end face."""
    soft, stiff = sorted(material.young for material in loaded.materials)
    return bool(loaded.modified.flanks.lead and stiff > _UNLIKE * soft and loads[[0, -1]].any())


def short_patch(loaded: Loaded, loads: Floats) -> float:
    """Return the share of a pressure that is in doubt, as crowning leaves few layers loaded."""
    if not loaded.modified.crowning:
        return 0.0
    layers = 0.75 * loads.sum() / loads.max()  # Along an ellipse the load is a parabola.
    return float(floors.GEAR_LAYERS / layers**2)


def _along_lines(found: Meshing, values: Floats) -> Floats:
    """Return each pair's top value. Beside a layer that has none, no parabola can be trusted."""
    table = found.on_face(values)
    beside = (table.argmax(axis=1)[:, None] + [-1, 1]).clip(0, table.shape[1] - 1)
    smooth = np.take_along_axis(table, beside, 1).all(axis=1)
    return np.where(smooth, summits(found.loaded.face.nodes, table), table.max(axis=1))


class _Fillets(NamedTuple):
    """By (pair, layer): the largest stress that is read, and the largest with nothing left out."""

    read: Floats
    whole: Floats
    beside_load: np.ndarray


def root_stresses(steps: Sequence[Meshing]) -> list[Floats]:
    """Return, for each step, the largest in the fillet of each of the pinion's teeth."""
    return [summits(steps[0].loaded.face.nodes, one.read) for one in _fillets(steps)]


def root_stress(found: Meshing, pair: int | None = None) -> Reading:
    """Return that of one pair's tooth, or else the largest. What is left unread is a bias."""
    loaded, (fillets,) = found.loaded, _fillets([found])
    tops = summits(loaded.face.nodes, fillets.read)
    tooth = int(tops.argmax() if pair is None else pair - found.rows.pairs[0])
    read, whole, beside_load = (part[tooth] for part in fillets)
    # An idle tooth bears only what its neighbours pass on, and has their error.
    size = abs(tops[tooth]) if found.on_face(found.line_loads)[tooth].any() else tops.max()
    floor = scatter(loaded, "root") * size
    if pair is not None and found.place < loaded.modified.flanks.place(0.5):
        floor *= floors.GEAR_BESIDE_LOAD if beside_load[read.argmax()] else floors.GEAR_LOW_LOAD
    floor += summit_doubt(loaded.face.nodes, read)
    return Reading(float(tops[tooth]), float(floor), float(whole.max() - read.max()))


def _fillets(steps: Sequence[Meshing]) -> list[_Fillets]:
    loaded, counts = steps[0].loaded, [len(step.nodal[0]) for step in steps]
    forces = np.array(
        [np.pad(s.nodal[0], ((0, max(counts) - len(s.nodal[0])), (0, 0))) for s in steps]
    )
    pinion, found = solid_gear(loaded.gears[0]), []
    places, stresses = pinion.root_stresses(forces)
    for step, of_step, count in zip(steps, stresses, counts, strict=True):
        rows, own = step.rows, of_step[:count]
        depths = step.on_face(np.where(rows.gears, rows.facing(rows.closest).depth, rows.closest))
        near, whole = _beside_load(step, depths, places), summits(places, own)
        is_cut = np.take_along_axis(near, own.argmax(axis=2)[..., None], 2)[..., 0]
        clear = own * ~near
        peaks = np.where(is_cut, clear.max(axis=2), whole)
        gains = np.interp(depths, loaded.modified.flanks.lengths[0] * TRIAL_DEPTHS, pinion.gains)
        next_up = (clear.argmax(axis=2) + 1).clip(max=len(places) - 1)
        beside_load = np.take_along_axis(near, next_up[..., None], 2)[..., 0]
        found.append(_Fillets(gains * peaks, gains * whole, beside_load))
    return found


def _beside_load(found: Meshing, depths: Floats, places: Floats) -> np.ndarray:
    """Mark (pair, layer, place) in the fillet's upper half, where a contact's own stress rules.

    A tip that presses just above the fillet is no bending of the tooth, and may be singular.
    """
    rows, pitch = found.rows, found.loaded.gears[0].pitch
    heights = (pitch.tooth.length - depths) * found.on_face(found.line_loads > 0)
    y, reach = found.loaded.face.nodes, _CLEAR * rows.modified.flanks.drawing.tool.module
    apart = reach**2 - (y[:, None] - y) ** 2
    lowest = heights[:, None] - np.sqrt(apart.clip(0))
    lowest = np.where((heights[:, None] > 0) & (apart > 0), lowest, np.inf).min(axis=2)
    return places > lowest.clip(pitch.tooth.fillet_divisions(2)[1])[..., None]


def stiffness(found: Meshing) -> float:
    """Return the line load over the approach from first touch."""
    modified = found.loaded.modified
    width = modified.flanks.width
    rows = found.rows
    if modified.flanks.lead or modified.crowning or modified.turn:  # It may lie between layers.
        rows = modified.rows(found.place, width * _SAMPLES)
    first_touch = float(rows.facing(rows.closest).gap.min())
    return found.loaded.force / width / (found.advance - first_touch)


def on_corner(found: Meshing, chosen: np.ndarray | bool = True) -> bool:
    return bool((found.corners & chosen).any())


def between_layers(found: Meshing) -> bool:
    """Whether the line of pair 0 is still loaded where it reaches a corner between two layers."""
    own = found.rows.pairs == 0
    for way in 1, -1:
        room, loads = found.rows.room[own][::way], found.line_loads[own][::way]
        inside = room >= found.loaded.cell
        for last in np.flatnonzero(inside[:-2] & inside[1:-1] & ~inside[2:]) + 1:
            ahead = room[last] / max(room[last - 1] - room[last], room[last])
            if loads[last] + ahead * (loads[last] - loads[last - 1]) > 0.1 * loads.max():
                return True
    return False


def lifting_relief(loaded: Loaded, place: float, whole_mesh: bool) -> float:
    """Return a round tip relief that just keeps the load off the corners, or 0 if none does.

    It is for the whole mesh, or else for pair 0 at this place.
    """
    modified, flanks = loaded.modified, loaded.modified.flanks

    def is_loaded(relief: float) -> bool:
        relieved = replace(loaded, modified=replace(modified, relief=relief))
        if whole_mesh:
            return any(on_corner(meshing(relieved, at)) for at in corner_places(relieved))
        found = meshing(relieved, place)
        return on_corner(found, found.rows.pairs == 0) or between_layers(found)

    low, most = modified.relief, MOST_RELIEF * flanks.drawing.tool.module
    approach = loaded.force / flanks.width / stiffness(meshing(loaded, place))
    high = min(max(1.25 * low, approach), most)
    while is_loaded(high):
        if high == most:
            return 0.0
        low, high = high, min(1.25 * high, most)
    for _ in range(7):
        middle = (low + high) / 2
        if high - low > 0.04 * high:
            low, high = (middle, high) if is_loaded(middle) else (low, middle)
    step = 10.0 ** math.floor(math.log10(high) - 1)
    return min(step * math.ceil(1.02 * high / step), most)


def corner_places(loaded: Loaded) -> list[float]:
    """Return the places of the cycle at which a corner is most likely to be loaded."""
    modified = loaded.modified
    half = modified.flanks.width / 2
    if modified.flanks.lead or modified.turn:
        y = [-half, half, *[0.0] * bool(modified.crowning)]
    else:
        y = [0.0]
    return [place for at in y for place in modified.corner_places(at)]


def beyond_model(found: Meshing) -> str:
    """Say why the theory, or the stretch of each line that is followed, cannot stand for this."""
    loaded, flanks = found.loaded, found.loaded.modified.flanks
    loaded_rows = found.line_loads > 0
    gaps = found.rows.facing(found.rows.closest).gap[loaded_rows]
    deflection = (found.advance - gaps.min()) / flanks.drawing.tool.module
    if deflection > _MOST_DEFLECTION:
        return f"the teeth deflect by {deflection:.2g} modules, too far for small-strain theory"
    places = found.rows.places[loaded_rows]
    outside = max(flanks.place("A") - places.min(), places.max() - flanks.place("E"))
    if outside > (BEYOND - 0.05) * flanks.base_pitch:
        return f"the load spreads {BEYOND} base pitches beyond the path of contact, or further"
    mean = np.pi / 4 * found.peaks[~found.corners].max(initial=0)
    return small_strain_limit(0.0, mean / contact_modulus(*loaded.materials))
