"""Which spur pairs cannot be cut or cannot mesh, and which are only doubtful."""

from __future__ import annotations

import math
from functools import lru_cache

from ...problem import Inputs
from ...units.values import format_value
from .hertzian import PEAK_PRESSURE, check_materials, unread_ratios
from .spur_gears import USUAL_TIP_RADIUS, Gears, gears_of

_NAMES = ("pinion", "wheel")
_DRAWN_TO = 1e-3  # modules: how closely a typed length has to match an exact one
_MOST_RELIEF = 0.05  # modules
_THIN_TIP = 0.2  # modules: the usual least thickness of a tip
_THINNEST_RIM = 0.5  # modules
THIN_RIM = 3.5  # modules: under this, a rim that is free to bend raises the root stress


def check(inputs: Inputs) -> None:
    check_materials(inputs)
    _check_gears(gears_of(inputs))


def check_single_contact(inputs: Inputs) -> None:
    """Refuse also what the criteria of rigid teeth cannot rate."""
    check_materials(inputs)
    gears = gears_of(inputs)
    _check_gears(gears, undercut=False)
    if (ratio := gears.pair.contact_ratio) >= 2:
        raise ValueError(
            f"the contact ratio is {ratio:.3f}. It must be under 2, so that there is a stretch of "
            "single contact. Raise pressure_angle or centre_distance, or use fewer teeth."
        )


def unread(inputs: Inputs) -> dict[str, str]:
    found, rack = unread_ratios(inputs), gears_of(inputs).rack
    if rack == "sine":
        found |= dict.fromkeys(("tool_tip_radius", "dedendum"), "The sine rack has its own crest.")
    elif rack != "involute" and "pressure_angle" not in rack:
        found["pressure_angle"] = "The rack's expression does not use it."
    return found


def warnings(inputs: Inputs) -> list[str]:
    gears, found = gears_of(inputs), []
    radius = gears.tool.tip_radius / gears.module
    if gears.rack != "sine" and radius < gears.tool_tip_radius - _DRAWN_TO:
        found.append(
            f"a tool tip radius of {gears.tool_tip_radius:g} modules does not fit this rack, so "
            f"the tip is fully rounded, with {radius:.3f}"
        )
    for gear, name in enumerate(_NAMES):
        if gear in gears.drawing.undercut_rolls:
            found.append(
                f"the {name} is undercut into its working flank, which shortens the path of "
                f"contact to a contact ratio of {gears.pair.contact_ratio:.3f}. A larger "
                f"shift{gear + 1} avoids that"
            )
        elif gears.drawing.generated[gear].undercut:
            found.append(f"the {name} is undercut below its working flank")
        if (thickness := _tip_thickness(gears, gear)) < _THIN_TIP:
            found.append(f"the {name}'s tips are only {thickness:.2g} modules thick")
    if gears.addenda[1] < gears.addendum - _DRAWN_TO:
        found.append(
            "the internal gear's tips would cut into the pinion's fillets, so its addendum is "
            f"shortened to {gears.addenda[1]:.3f} modules"
        )
    return found + _rim_warnings(gears)


def _rim_warnings(gears: Gears) -> list[str]:
    found, thinnest = [], math.inf
    for gear, name in enumerate(_NAMES):
        depth = gears.drawing.generated[gear].radius(0) - gears.drawing.held_radius(gear)
        asked = depth if gears.drawing.bores[gear] else gears.rim_thickness
        if asked is None:
            continue
        thinnest = min(thinnest, asked)
        if depth < asked * (1 - 1e-9):
            found.append(
                f"the {name}'s rim is only {depth:.4g} mm thick, as its bore keeps 0.4 of the root "
                "radius"
            )
    if thinnest < THIN_RIM * gears.module:
        found.append(
            "the thin rims are held all round, as on a rigid hub. A rim that is free to bend, as "
            "on a thin web, can have a much higher root stress"
        )
    return found


def neighbour_warnings(state: Inputs) -> list[str]:
    """Warn where a neighbouring tooth pair is loaded on its tip, or is past first yield."""
    found, strength = [], state.get("yield_strength", math.inf)
    limit = f"yield_strength ({format_value(strength, 'MPa')})"
    for share, pressure, on_tip in zip(
        *(state[f"neighbour_{name}"] for name in ("shares", "pressures", "on_tip")), strict=True
    ):
        about = f"about {format_value(pressure, 'MPa', 2)}"
        if on_tip:
            corner = "a sharp tip" if on_tip > 0 else "the edge of an undercut"
            found.append(
                f"a neighbouring pair carries {share:.2g} of the load on {corner}, where the "
                f"elastic pressure has no limit ({about} on one mesh). Enough tip_relief keeps "
                "it off."
            )
            if math.isfinite(strength):
                found.append(f"the stress at that neighbouring pair's tip passes {limit} locally.")
        elif PEAK_PRESSURE.von_mises * pressure > strength:
            found.append(
                f"a neighbouring pair is past first yield: its pressure of {about} brings a von "
                f"Mises stress over {limit}."
            )
    return found


@lru_cache(maxsize=64)
def _check_gears(gears: Gears, undercut: bool = True) -> None:
    """`undercut` lets an undercut shorten the path of contact."""
    if gears.tip_relief > _MOST_RELIEF * gears.module:
        raise ValueError(
            f"tip_relief is {gears.tip_relief:g} mm, over {_MOST_RELIEF:g} modules. Relief is "
            "some tens of micrometres: give its unit, as in '30 um'."
        )
    if gears.rim_thickness is not None and gears.rim_thickness < _THINNEST_RIM * gears.module:
        raise ValueError(
            f"rim_thickness is {gears.rim_thickness:g} mm, under {_THINNEST_RIM:g} modules. It is "
            "a length, from the root circle to where the rim is held."
        )
    _check_rack(gears)
    _check_wheel(gears)
    check_tool(gears)
    _check_distance(gears)
    _check_reach(gears)
    undercut = undercut and gears.straight_angle is not None
    if not undercut:
        _check_path(gears)
    for gear in (0, 1):
        _check_tip(gears, gear)
    for gear in (0, 1):
        _check_foot(gears, gear, undercut)
    _check_contact_ratio(gears)


def _check_rack(gears: Gears) -> None:
    import numpy as np

    if gears.rack == "sine" and gears.depth < 1.01 * gears.addendum * gears.module:
        steepest = math.degrees(math.atan(0.5 / 1.01 / gears.addendum))
        raise ValueError(
            "a sine rack this steep is lower than the addendum. Keep pressure_angle under "
            f"{steepest:.1f}°."
        )
    if gears.addendum * gears.module > gears.depth:
        raise ValueError(
            f"an addendum of {gears.addendum:g} modules leaves the tips no clearance. Raise "
            f"dedendum above it, as to {gears.addendum + 0.25:g}."
        )
    heights = np.linspace(-gears.depth, gears.depth, 401)
    widths = gears.flank(heights)
    if not np.isfinite(widths).all():
        raise ValueError(
            f"the rack has no value at h = {heights[~np.isfinite(widths)][0]:.4g} mm. It must have "
            f"one for h within the dedendum, ±{gears.depth:.4g} mm. Mend it, or lessen dedendum."
        )
    if (np.diff(widths) >= 0).any():
        raise ValueError(
            "the rack's half-thickness must fall as h rises, as in "
            "'pi*module/4 - h*tan(pressure_angle)'."
        )
    if np.abs(widths + widths[::-1] - math.pi * gears.module / 2).max() > _DRAWN_TO * gears.module:
        raise ValueError(
            "one tool cuts both gears, so the rack's half-thickness u needs u(h) + u(−h) = "
            "pi*module/2. Write it as pi*module/4 less an odd function of h."
        )
    working = gears.addendum * gears.module
    slopes = np.diff(gears.flank(working * np.linspace(-1, 1, 4001))) / (working / 2000)
    if np.abs(np.diff(np.arctan(slopes))).max() > 0.005 or slopes.max() > -0.02:
        raise ValueError(
            "the rack has a corner, or a profile angle near zero, within its working depth. It "
            "must be smooth and sloping there."
        )


def _check_wheel(gears: Gears) -> None:
    if abs(gears.teeth2) < 6:
        raise ValueError("teeth2 must be at least 6, or negative for an internal gear.")
    if not gears.internal:
        return
    if -gears.teeth2 <= gears.teeth1:
        raise ValueError(
            f"an internal gear needs more teeth than its pinion's {gears.teeth[0]}. Make teeth2 "
            "more negative."
        )
    if gears.straight_angle is None:
        raise ValueError("an internal gear can only be an involute one. Leave rack out.")
    if gears.tool_tip_radius < 0.05:
        raise ValueError(
            "an internal gear's fillets are arcs of tool_tip_radius, and so would be sharp. Give "
            "at least 0.05."
        )


def check_tool(gears: Gears) -> None:
    """Refuse a tool that is pointed, or too narrow for its tip radius."""
    if gears.rack == "sine":
        return
    fitting = gears.tool.tip_radius / gears.module
    if fitting < 0:
        raise ValueError(
            f"the tool comes to a point before it is {gears.dedendum:g} modules deep. Lessen "
            "dedendum or pressure_angle."
        )
    if fitting + _DRAWN_TO < gears.tool_tip_radius != USUAL_TIP_RADIUS:
        raise ValueError(
            f"a tool_tip_radius of {gears.tool_tip_radius:g} modules does not fit on the tool's "
            f"tip. The largest that does is {fitting:.3f}."
        )


def _check_distance(gears: Gears) -> None:
    tight, given, slack = gears.tight_distance, gears.centre_distance, _DRAWN_TO * gears.module
    if gears.straight_angle is None and abs(sum(gears.shifts)) > 1e-9:
        raise ValueError(
            "gears of a curved rack keep a constant ratio only if shift2 = −shift1. Make the "
            "shifts opposite, or use the involute rack."
        )
    if math.isnan(tight):
        sign, fix = ("positive", "Lessen") if gears.internal else ("negative", "Raise")
        raise ValueError(f"the shifts are so {sign} that the teeth cannot mesh. {fix} them.")
    if given is not None and gears.straight_angle is None and abs(given - tight) > slack:
        raise ValueError(
            f"gears of a curved rack keep a constant ratio only at a centre distance of {tight:g} "
            "mm. Leave centre_distance out."
        )
    if given is not None and gears.distance < tight - slack:
        raise ValueError(
            f"the teeth jam at a centre_distance of {given:g} mm. It must be at "
            f"{'most' if gears.internal else 'least'} {abs(tight):.6g} mm, where there is no "
            "backlash."
        )
    bases = gears.module * sum(gears.teeth) / 2 * math.cos(gears.straight_angle or 0.0)
    if gears.internal and gears.distance >= bases:
        raise ValueError(
            f"at a centre_distance of {given:g} mm the base circles have no common tangent, so the "
            f"teeth cannot mesh. Raise it toward {-tight:.6g} mm."
        )
    radii = sum(gears.teeth) / 2 / math.cos(gears.helix_angle)
    reach = gears.module * (radii + sum(gears.shifts) + gears.addendum) - gears.depth
    if gears.distance < reach + slack:
        raise ValueError(
            "the tips have no clearance from the other gear's roots. Raise dedendum or "
            "centre_distance, or lessen the shifts."
        )


def _check_reach(gears: Gears) -> None:
    pair = gears.uncut_pair
    if pair.tip1 <= pair.radius1 or pair.tip2 <= pair.radius2:
        raise ValueError(
            "a gear's tips do not reach its working pitch circle, so the path of contact misses "
            "the pitch point. Even out the shifts, or lessen centre_distance."
        )


def _check_path(gears: Gears) -> None:
    import numpy as np

    pair = gears.uncut_pair
    meshing = pair.meshing(np.linspace(*pair.ends, 401))
    if not (meshing.advance > 0).all():
        raise ValueError(
            "the path of contact folds back, so the flanks would cut into each other. Use a "
            "straighter rack or a smaller pressure_angle."
        )
    for gear, lever in enumerate((meshing.lever1, meshing.lever2)):
        if not (lever > 0).all():
            raise _undercut(gear)


def _check_tip(gears: Gears, gear: int) -> None:
    if _tip_thickness(gears, gear) < 0.02:
        raise ValueError(
            f"the {_NAMES[gear]}'s teeth come to a point below the tip circle. Lessen "
            f"shift{gear + 1}, addendum or pressure_angle, or give it more teeth."
        )
    tooth = gears.drawing.generated[gear]
    if tooth.undercut and tooth.radius(tooth.breaks[-2]) >= gears.drawing.pitch_radius(gear):
        raise _undercut(gear)


def _check_foot(gears: Gears, gear: int, undercut: bool) -> None:
    import numpy as np

    pair, tooth = gears.uncut_pair, gears.drawing.generated[gear]
    height = pair.ends[gear]
    centre = (pair.radius1 + height, pair.radius2 - height)[gear]
    meshing = pair.meshing(height)
    lowest = np.copysign(np.hypot(height / np.tan(meshing.angle), centre), tooth.teeth)
    past_base = (meshing.lever1, meshing.lever2)[gear] * tooth.teeth <= 0
    off_flank = past_base or lowest < tooth.radius(tooth.breaks[-2])
    if off_flank and tooth.undercut and not undercut:
        raise _undercut(gear)
    clash = gears.drawing.tip_intrusion(1 - gear) > _DRAWN_TO * gears.module / 100
    if (off_flank and not tooth.undercut) or clash:
        if gears.internal:
            raise ValueError(
                "the teeth clash as they leave the mesh. Give the internal gear more teeth, lessen "
                "addendum, or make shift2 more negative."
                if clash and not off_flank
                else "the pinion's tips interfere with the internal gear's fillets. Lessen "
                "tool_tip_radius, or raise dedendum."
            )
        raise ValueError(
            f"the {_NAMES[1 - gear]}'s tips interfere with the {_NAMES[gear]}'s fillets. Lessen "
            "tool_tip_radius, or raise dedendum."
        )


def _check_contact_ratio(gears: Gears) -> None:
    if (ratio := gears.pair.contact_ratio) <= 1:
        fix = "Close up the backlash, lessen the shifts or pressure_angle, or use more teeth"
        for gear in gears.drawing.undercut_rolls:
            fix = f"The {_NAMES[gear]} is undercut: raise shift{gear + 1} or teeth{gear + 1}"
        raise ValueError(
            f"the contact ratio is {ratio:.3f}, so one pair leaves before the next arrives. {fix}."
        )

    if ratio >= 4:
        raise ValueError(
            f"the contact ratio is {ratio:.3f}, but only those under 4 are covered. Lessen "
            "addendum, or raise pressure_angle."
        )


def _undercut(gear: int) -> ValueError:
    return ValueError(
        f"the {_NAMES[gear]} is undercut where the {_NAMES[1 - gear]} should touch it. Raise "
        f"shift{gear + 1}, teeth{gear + 1} or pressure_angle."
    )


def _tip_thickness(gears: Gears, gear: int) -> float:
    """Return the thickness of a tooth at its tip, in modules."""
    tooth = gears.drawing.generated[gear]
    return 2 * (float(tooth.point(tooth.length)[0]) - gears.tip_relief) / gears.module
