"""Families of random cases with exact answers.

`FAMILIES[name].draw(random)` takes a NumPy generator and returns (problem, point, exact values),
to be solved by `crossfem.solve(problem, **point)`. A singular value is infinite.

Real bodies depart from half-spaces by about the contact's size over their own, so that ratio is
kept under 2e-5. The study therefore says nothing of the bars of large contacts on curved bodies.
"""

import math
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from exact.layer import circle_on_layer, strip_on_layer
from exact.pin import pin_in_bore
from exact.power_law import PowerLawContact
from exact.rounded_land import RoundedLand
from exact.wavy import WavyContact
from friction_families import (
    FRICTION_ACCURACIES,
    full_sliding,
    partial_slip,
    rolling,
    unlike_pressing,
)

from crossfem import analytic
from crossfem.analytic.wedge import wedge_contact
from crossfem.fem.models.contact.coated_contact import model_of
from crossfem.fem.witnesses import transform

FLAT = RIGID = math.inf
PLANE_ACCURACIES = ("0.1%", "0.3%", "1%", "2%")
SOLID_ACCURACIES = (None, "0.3%", "1%", "2%")  # None is the default of `crossfem.solve`
COATING_ACCURACIES = ("0.3%", "0.5%", "1%", "2%")
_HERE = Path(__file__).resolve().parent


def spread(random, low, high):
    return math.exp(random.uniform(math.log(low), math.log(high)))


def one_of(random, *choices):
    return choices[random.integers(len(choices))]


def materials(random, may_be_rigid="E2"):
    """Return two materials, from plastics to carbide and rubber, and their contact modulus."""
    found = {}
    for body in "12":
        found[f"E{body}"] = spread(random, 3e3, 6e5)
        found[f"nu{body}"] = random.uniform(0, 0.499) if random.random() < 0.9 else 0.499
    if random.random() < 0.2:
        found[may_be_rigid] = RIGID
    return found, analytic.contact_modulus(**found)


def partner(random, radius):
    """Return a convex, flat or concave radius to face this one."""
    return one_of(random, radius * spread(random, 0.2, 5), FLAT, -radius * spread(random, 1.05, 5))


def hertzian(contact, poisson):
    """Return all Hertz's values, but no depth where the largest shear may jump to another place."""
    exact = vars(contact) | vars(analytic.subsurface_maxima(contact, poisson))
    if poisson < 0.26:
        del exact["max_shear_depth"]
    return exact


def hertz_plane(random):
    point, modulus = materials(random)
    first = spread(random, 1, 500)
    second = partner(random, first)
    radius = 1 / (1 / first + 1 / second)
    half_width = min(first, abs(second)) * spread(random, 3e-6, 1e-5)
    load = math.pi * modulus * half_width**2 / (4 * radius)
    point |= {"radius1": first, "radius2": second, "length": 1.0, "load": load}
    strip = analytic.line_contact(load, 1.0, radius, modulus)
    return "line-contact", point, hertzian(strip, point["nu1"])


def hertz_3d(random):
    point, modulus = materials(random)
    while True:
        radius = spread(random, 1, 200)
        radii = {
            "radius1x": radius,
            "radius1y": radius * one_of(random, 1, spread(random, 1, 20), spread(random, 20, 2500)),
            "radius2x": partner(random, radius),
        }
        seat, convex = radii["radius2x"] < 0, 0 < radii["radius2x"] < FLAT
        cup = seat and radii["radius1y"] == radius and random.random() < 0.5
        radii["radius2y"] = radii["radius2x"] if cup else FLAT
        angle = random.uniform(0, math.pi) if convex and random.random() < 0.5 else 0.0
        curvatures = analytic.relative_curvatures(*radii.values(), angle)
        unit = analytic.point_contact(1.0, curvatures, modulus)
        if unit.semi_major <= 100 * unit.semi_minor:
            break
    size = min(map(abs, radii.values())) * spread(random, 7e-6, 2e-5)
    load = (size / unit.semi_major) ** 3
    exact = hertzian(analytic.point_contact(load, curvatures, modulus), point["nu1"])
    return "point-contact", point | radii | {"angle": f"{angle!r} rad", "load": load}, exact


def power_law(random):
    point, modulus = materials(random)
    radius, power = spread(random, 0.1, 10), random.uniform(2, 6)
    contact = PowerLawContact(radius, radius * spread(random, 1e-5, 1e-3), power, modulus)
    room = spread(random, 2, 6)
    point |= {"reach": room * radius, "relief": contact.opening * room**power, "power": power}
    exact = {"peak_pressure": contact.peak_pressure, "semi_major": radius}
    return str(_HERE / "power_law_problem.py"), point | {"load": contact.load}, exact


def _teeth(random):
    """Return a coupling without its land and load, its modulus, its slope and its half-width."""
    point, modulus = materials(random)
    half_width, angle = spread(random, 0.3, 5), spread(random, 5e-4, 0.02)
    point |= {
        "radius": half_width * spread(random, 500, 2e4) if random.random() < 0.7 else FLAT,
        "wedge_angle": f"{angle!r} rad",
        "window": half_width * spread(random, 0.02, 0.3),
        "height": 1.0,
        "tooth_length": 4e5 * half_width,
        "tooth_thickness": 2e5 * half_width,
    }
    return point, modulus, math.tan(angle), half_width


def _on_teeth(contact, point):
    return {
        "half_width": contact.half_width,
        "peak_pressure": contact.peak_pressure,
        "window_pressure": contact.window_pressure(point["window"]),
        "mean_pressure": point["load"] / (2 * contact.half_width),
    }


def wedge(random):
    point, modulus, slope, half_width = _teeth(random)
    land, radius = half_width * one_of(random, 0, random.uniform(0.2, 0.97)), point["radius"]
    squeeze = math.pi * half_width**2 / (4 * radius) + slope * math.sqrt(half_width**2 - land**2)
    point |= {"land_half_width": land, "load": modulus * squeeze}
    contact = wedge_contact(point["load"], radius, slope, modulus, land)
    shear = contact.max_inplane_shear(point["window"] / 2)
    return "coupling", point, _on_teeth(contact, point) | {"max_inplane_shear": shear}


def rounded_land(random):
    """The contact may end on a corner's arc or beyond it. One case in five has a round apex."""
    point, modulus, slope, half_width = _teeth(random)
    land = half_width * random.uniform(0.3, 1.0) if random.random() < 0.8 else 0.0
    rounding = (land or half_width) * spread(random, 0.02, 0.8)
    contact = RoundedLand(half_width, point["radius"], slope, land, rounding, modulus)
    corner_radius = rounding / (math.tan(math.atan(slope) / 2) if land else slope)
    point |= {"land_half_width": land, "corner_radius": corner_radius, "load": contact.line_load}
    return "coupling", point, _on_teeth(contact, point)


def _layer(random, thinnest):
    """Return a point's layer, the indenter's radius, the contact's size and the exact inputs."""
    point, modulus = materials(random, may_be_rigid="E1")
    radius = spread(random, 10, 1000)
    size = radius * spread(random, 3e-6, 1e-5)
    point["depth2"] = size / spread(random, 0.5, thinnest)
    if random.random() < 0.7:  # A layer that is stiffer than its indenter hardly matters.
        point["E2"] = min(point["E1"], 2e5) / spread(random, 1, 300)
        modulus = analytic.contact_modulus(*(point[name] for name in ("E1", "nu1", "E2", "nu2")))
    share = modulus * (1 - point["nu2"] ** 2) / point["E2"]
    return point, radius, size, (size, point["depth2"], radius, modulus, share)


def thin_layer(random):
    point, radius, size, layer = _layer(random, 80)
    load, peak = strip_on_layer(*layer)
    point |= {"radius1": radius, "radius2": FLAT, "length": 1.0, "load": load}
    return "line-contact", point, {"peak_pressure": peak, "half_width": size}


def ball_on_layer(random):
    point, radius, size, layer = _layer(random, 20)
    load, peak, approach = circle_on_layer(*layer)
    point |= {"radius1x": radius, "radius1y": radius, "radius2x": FLAT, "radius2y": FLAT}
    exact = {"peak_pressure": peak, "semi_major": size, "semi_minor": size, "approach": approach}
    return "point-contact", point | {"load": load}, exact


def _coated(point, half_width):
    """Add the load that gives this half-width, and solve by transforms. None if it lifts off."""
    inputs = point | {"load": 1.0, "length": 1.0}
    load = transform.Layered(model_of(inputs), half_width, 1.0).load
    exact = transform.solve(inputs | {"load": load}, 2)
    if exact.invalid or "half_width" in exact.unresolved:
        return None
    length = {"length": 1.0} if point["shape"] == "cylinder" else {}
    return "coated-contact", point | length | {"load": load}, dict(exact.values)


def coating(random):
    """A coated flat. The layer is from 100 times softer than its substrate to 5 times stiffer."""
    point, radius = materials(random)[0], spread(random, 1, 500)
    half_width = radius * spread(random, 1e-4, 1e-2)
    point |= {"shape": one_of(random, "cylinder", "sphere"), "radius1": FLAT, "radius2": radius}
    point["coating_E"] = point["E1"] * spread(random, 0.01, 5)
    point["coating_nu"] = random.uniform(0.1, 0.499)
    point["coating_thickness"] = half_width * spread(random, 0.01, 10)
    return _coated(point, half_width) or coating(random)


def odd_coating(random):
    """Coated rollers and balls in seats, with rubber on rigid cores or hard skins on plastics."""
    point, radius = materials(random)[0], spread(random, 1, 500)
    half_width = radius * spread(random, 1e-3, 0.05)
    point |= {"radius1": radius, "radius2": partner(random, radius)}
    point["shape"] = one_of(random, "cylinder", "sphere")
    if random.random() < 0.5:
        point |= {"E1": RIGID, "coating_E": spread(random, 1, 3e3)}
        point["coating_nu"] = one_of(random, 0.499, random.uniform(0.4, 0.499))
    else:
        point["E1"] = spread(random, 1e3, 1e4)
        point["coating_E"] = point["E1"] * spread(random, 5, 100)
        point["coating_nu"] = random.uniform(-0.2, 0.35)
    point["coating_thickness"] = half_width * spread(random, 0.003, 2)
    return _coated(point, half_width) or odd_coating(random)


def shifted_ellipse(random):
    """Tilt moves a crowned tooth's ellipse, until mid-face is as little as 2 % from its tip."""
    point, modulus = materials(random)
    first = spread(random, 10, 200)
    second = partner(random, first)
    across, least = 1 / first + 1 / second, min(first, abs(second))
    along, face = across / spread(random, 4, 2000), least * spread(random, 0.05, 0.15)
    unit = analytic.point_contact(1.0, (along, across), modulus)
    # Near the tip, mid-face magnifies any error of the length, so this contact is smaller still.
    load = (least * spread(random, 2e-6, 5e-6) / unit.semi_major) ** 3
    ellipse = analytic.point_contact(load, (along, across), modulus)
    shift = random.uniform(0, 0.98)
    tilt = one_of(random, -1, 1) * math.atan(shift * ellipse.semi_major * along)
    point |= {"radius1": first, "radius2": second, "face_width": face, "load": load}
    point |= {"angle": "0 rad", "tilt": f"{tilt!r} rad", "crowning": along * face**2 / 8}
    height = math.sqrt(1 - shift**2)
    exact = {
        "centre_pressure": height * ellipse.peak_pressure,
        "peak_pressure": ellipse.peak_pressure,
        "half_width": height * ellipse.semi_minor,
        "half_length": ellipse.semi_major,
    }
    return "crossed-teeth", point, exact


def tilted_roller(random):
    """A rigid crowned roller on a flat has Hertz's ellipse, which a tilt moves toward one end."""
    point = materials(random, may_be_rigid="E1")[0] | {"E1": RIGID}
    radius, modulus = spread(random, 1, 50), analytic.contact_modulus(**point)
    length, along = radius * spread(random, 2, 8), 1 / radius / spread(random, 300, 3000)
    unit = analytic.point_contact(1.0, (along, 1 / radius), modulus)
    half, shift = length * random.uniform(0.01, 0.03), random.uniform(0, 0.9)
    load = (half / unit.semi_major) ** 3
    ellipse = analytic.point_contact(load, (along, 1 / radius), modulus)
    slope = one_of(random, -1, 1) * shift * half * along
    point |= {"radius1": radius, "radius2": FLAT, "length": length, "load": load}
    point |= {"profile": "crowned", "crowning": along * length**2 / 8}
    exact = {
        "approach": ellipse.approach - slope**2 / (2 * along),
        "centre_pressure": math.sqrt(1 - shift**2) * ellipse.peak_pressure,
        "peak_pressure": ellipse.peak_pressure,
        "contact_length": 2 * half,
    }
    return "roller", point | {"tilt": f"{math.atan(slope)!r} rad"}, exact


def pin(random):
    while True:
        point, modulus = materials(random, may_be_rigid=one_of(random, "E1", "E2"))
        # The plate's clamped rim would squeeze rubber, though it is 1000 radii away.
        point["nu2"] = min(point["nu2"], 0.45)
        radius, half_angle = spread(random, 2, 100), random.uniform(0.1, 1.4)
        clearance = radius * spread(random, 1e-6, 5e-6)
        load, peak = pin_in_bore(half_angle, radius, clearance, point)
        if load > 0 and peak < 2e-5 * modulus:  # A tight pin's strain outgrows its clearance.
            break
    point |= {"radius": radius, "clearance": clearance, "length": 1.0, "load": load}
    return "pin-in-bore", point, {"peak_pressure": peak, "contact_half_angle": half_angle}


def wavy(random):
    """From a tenth to nine tenths of the surface touches."""
    point, modulus = materials(random)
    wavelength = spread(random, 1, 100)
    amplitude, depth = wavelength * spread(random, 1e-6, 3e-6), 2 * wavelength
    contact = WavyContact(wavelength * random.uniform(0.05, 0.45), amplitude, wavelength, modulus)
    confined = sum(  # The planes of symmetry keep both blocks from spreading.
        (1 + nu) * (1 - 2 * nu) / ((1 - nu) * young)
        for young, nu in ((point["E1"], point["nu1"]), (point["E2"], point["nu2"]))
    )
    point |= {"mesh": str(_HERE / "wavy.geo"), "load": contact.mean_pressure * wavelength / 2}
    point |= {"wavelength": wavelength, "amplitude": amplitude, "depth": depth}
    exact = {
        "peak_pressure": contact.peak_pressure,
        "contact_size": contact.half_width,
        "approach": contact.flattening + contact.mean_pressure * depth * confined,
    }
    return "mesh-contact", point, exact


def _part(name):
    return str(_HERE / "parts" / f"{name}.toml")


def elliptic_hole(random):
    """Inglis 1913: the ends of the hole carry 1 + 2a/b of the stress, and its crown −1."""
    b, stress = spread(random, 0.1, 50), spread(random, 1, 500)
    a = b * spread(random, 0.3, 6)
    point = {"a": a, "b": b, "stress": stress, "nu": random.uniform(0, 0.49)}
    return _part("elliptic_hole"), point, {"peak": stress * (1 + 2 * a / b), "crown": -stress}


def shrunk_rings(random):
    """Lamé's two thick rings: Timoshenko and Goodier, Theory of Elasticity, article 28."""
    point = {f"E{body}": spread(random, 3e3, 6e5) for body in "12"}
    point |= {f"nu{body}": random.uniform(0, 0.49) for body in "12"}
    b = spread(random, 2, 200)
    a, c, overlap = b * random.uniform(0.2, 0.9), b * spread(random, 1.1, 4), b * 2e-5
    seat = b + overlap
    shaft, hub = (seat**2 + a**2) / (seat**2 - a**2), (c**2 + b**2) / (c**2 - b**2)
    give = (shaft - point["nu1"]) / point["E1"] + (hub + point["nu2"]) / point["E2"]
    pressure = overlap / (b * give)
    exact = {"mean": pressure, "peak": pressure, "hoop": pressure * hub}
    return _part("shrunk_rings"), point | {"a": a, "b": b, "c": c, "overlap": overlap}, exact


def cavity(random):
    """Southwell's spherical cavity: Timoshenko and Goodier, article 137."""
    stress, nu = spread(random, 1, 500), random.uniform(0, 0.49)
    scale = stress / (14 - 10 * nu)
    exact = {"peak": (27 - 15 * nu) * scale, "pole": -(3 + 15 * nu) * scale}
    return _part("cavity"), {"a": spread(random, 0.1, 50), "stress": stress, "nu": nu}, exact


class Family(NamedTuple):
    """Cases take the `accuracies` in turn. No constant is ever set on a family that is held out."""

    draw: Callable
    accuracies: tuple
    cases: int
    held_out: bool = False


FAMILIES = {
    "hertz-plane": Family(hertz_plane, PLANE_ACCURACIES, 100),
    "hertz-3d": Family(hertz_3d, SOLID_ACCURACIES, 60),
    "power-law": Family(power_law, SOLID_ACCURACIES, 60),
    "wedge": Family(wedge, PLANE_ACCURACIES, 60),
    "rounded-land": Family(rounded_land, PLANE_ACCURACIES, 60),
    "thin-layer": Family(thin_layer, PLANE_ACCURACIES, 100),
    "pin": Family(pin, PLANE_ACCURACIES, 60),
    "wavy": Family(wavy, PLANE_ACCURACIES, 40),
    "shifted-ellipse": Family(shifted_ellipse, SOLID_ACCURACIES, 40, held_out=True),
    "tilted-roller": Family(tilted_roller, SOLID_ACCURACIES, 20, held_out=True),
    "ball-on-layer": Family(ball_on_layer, SOLID_ACCURACIES, 40, held_out=True),
    "coating": Family(coating, COATING_ACCURACIES, 60),
    "odd-coating": Family(odd_coating, COATING_ACCURACIES, 40, held_out=True),
    "full-sliding": Family(full_sliding, FRICTION_ACCURACIES, 30),
    "partial-slip": Family(partial_slip, FRICTION_ACCURACIES, 30),
    "rolling": Family(rolling, FRICTION_ACCURACIES, 30),
    "unlike-pressing": Family(unlike_pressing, FRICTION_ACCURACIES, 20, held_out=True),
    "elliptic-hole": Family(elliptic_hole, PLANE_ACCURACIES, 24),
    "shrunk-rings": Family(shrunk_rings, PLANE_ACCURACIES, 24),
    "cavity": Family(cavity, PLANE_ACCURACIES, 24),
}
