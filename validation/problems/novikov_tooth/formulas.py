"""Matyushenko's algorithm for the thickness of a Novikov tooth, ours for an arched one."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ...problem import Inputs
from ..shared.novikov import gear_of

if TYPE_CHECKING:
    from ....analytic.novikov import Chord
    from ....analytic.novikov_arch import Arch


def is_arched(inputs: Inputs) -> bool:
    return math.isfinite(inputs.get("arch_radius", math.inf))


def arch_of(inputs: Inputs) -> Arch:
    from ....analytic.novikov_arch import Arch

    return Arch(gear_of(inputs, "teeth"), inputs.get("arch_radius", math.inf))


def matyushenko(inputs: Inputs) -> dict[str, float]:
    from ....analytic.novikov import chord

    gear = gear_of(inputs, "teeth")
    return _named(chord(gear, "head"), chord(gear, "foot"))


def arched(inputs: Inputs) -> dict[str, float]:
    arch, section = arch_of(inputs), inputs["section"]
    return _named(arch.chord("head", section), arch.chord("foot", section))


def _named(head: Chord, foot: Chord) -> dict[str, float]:
    return {
        "head_thickness": head.thickness,
        "foot_thickness": foot.thickness,
        "head_height": head.height,
        "foot_height": foot.height,
    }


def out_of_range(inputs: Inputs) -> str:
    if is_arched(inputs):
        return "the algorithm has one helix angle, and that of an arched tooth changes"
    return undercut_here(inputs)


def undercut_here(inputs: Inputs) -> str:
    from ....analytic.novikov import undercut

    arch = arch_of(inputs)
    helix = math.asin(arch.sine(1, arch.gear.rack.pitch_width, inputs["section"]))
    return "the rack undercuts this tooth" if undercut(arch.gear, helix) else ""


def iteration_fails(inputs: Inputs) -> bool:
    from ....analytic.novikov import contraction

    return contraction(gear_of(inputs, "teeth"), "head") >= 1


def note(inputs: Inputs) -> str:
    failing = "the paper's iteration diverges at this helix angle, so its equation is bracketed"
    return failing if iteration_fails(inputs) else ""
