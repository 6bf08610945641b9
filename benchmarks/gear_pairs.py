"""Checks gear-pair against a directly meshed band, against spur-pair, and against a finer level.

    python benchmarks/gear_pairs.py band | plane | bars [--cases 8] [--seed 1]

`bars` draws gears of every kind, and tests the error bars of three levels against the fourth.
"""

import argparse
import math
import time
import warnings

import numpy as np

import crossfem
from crossfem.fem.models.gear_pair.pair import loaded_gears, solve
from crossfem.fem.solution import OutOfBudget
from crossfem.fem.witnesses.gear_band import Band, by_band, by_rings
from crossfem.validation.judging.estimate import estimate
from crossfem.validation.problems.gear_pair import PROBLEM
from crossfem.validation.problems.shared.spur_gears import gears_of
from crossfem.validation.results.schema import Level

USUAL = {name: p.default for name, p in PROBLEM.all_parameters.items() if p.default is not None}
C14 = {"module": 4.5, "teeth1": 16, "teeth2": 24, "shift1": 0.1817, "shift2": 0.1715}
C14 |= {"face_width": 14, "torque": 200e3, "E1": 206e3, "E2": 206e3}
SOLVER = PROBLEM.model("fem-3d")


def differences(ours, theirs):
    return "  ".join(f"{name} {100 * (ours[name] / theirs[name] - 1):+.2f} %" for name in theirs)


def band(_):
    for helix in 0, 25:
        for change in {"tilt": 1e-3}, {"crowning": 0.01}:
            inputs = USUAL | C14 | {"helix_angle": math.radians(helix), "rim_thickness": 4.5}
            gears = loaded_gears(gears_of(inputs).drawing, inputs | change)
            direct = by_band(gears, Band(0.24, across=12, along=8, fillet=0.6))
            del direct["load_centre"]
            # The load falls within a half-width of each end, which takes a finer face to follow.
            along = by_band(gears, Band(0.24, across=6, along=14, fillet=1.2))
            direct["face_load_factor"] = along["face_load_factor"]
            print(helix, change, differences(by_rings(gears, 2), direct), flush=True)


def plane(_):
    names = ["peak_pressure", "root_stress", "load_share", "transmission_error"]
    for position, relief in ("C", 0.0), (0.333, 0.0), (0.25, 0.03), (0.8, 0.04):
        point = C14 | {"rim_thickness": 6.75, "position": position, "tip_relief": relief}
        typed = point | {"torque": "200 N*m"}
        flat = crossfem.solve("spur-pair", quantities=names, accuracy="0.3%", **typed)
        drawing = gears_of(USUAL | point | {"tip_relief": 0.0}).drawing
        solid = solve(drawing, USUAL | point, 2, held_ends=True).values
        print(position, relief, differences(solid, {n: flat[n].value for n in names}), flush=True)


def random_gears(draw):
    """Return gears that can be built, and their rough deflection."""
    while True:
        module, young = 10 ** draw.uniform(0, 1), draw.choice([206e3, 206e3, 110e3, 3e3])
        point = USUAL | {
            "module": module, "teeth1": int(draw.integers(12, 45)),
            "teeth2": int(draw.integers(20, 130)), "shift1": draw.uniform(-0.2, 0.5),
            "shift2": draw.uniform(-0.3, 0.3), "face_width": module * draw.uniform(3, 14),
            "pressure_angle": math.radians(draw.uniform(17, 25)), "E2": young,
            "helix_angle": draw.choice([0, 1]) * draw.uniform(-0.45, 0.45),
            "rim_thickness": module * draw.choice([1.5, 4, 4, 12]),
        }  # fmt: skip
        deflection, width = module * 10 ** draw.uniform(-3, -2), point["face_width"]
        load = deflection / 6 / (1 / point["E1"] + 1 / young)
        point["torque"] = load * width * module * point["teeth1"] / 2
        try:
            PROBLEM.check(point)
        except ValueError:
            continue
        return point, deflection


def random_duty(draw, point, deflection):
    def perhaps(low, high):
        return draw.choice([0, 1]) * draw.uniform(low, high) * deflection

    return point | {
        "tip_relief": perhaps(1, 2.5), "crowning": perhaps(0.1, 0.8),
        "tilt": perhaps(-2, 2) / point["face_width"],
        "position": "cycle" if draw.random() < 0.5 else draw.random(),
    }  # fmt: skip


def bars_off(point):
    """Yield each quantity, its bar over its size, and its distance from level 3 in bars."""
    levels = [SOLVER.solve(point, level) for level in range(4)]
    third = levels[2]
    for name in third.values.keys() - third.unresolved.keys() - levels[3].unresolved.keys():
        values = [level.values[name] for level in levels]
        scale = (of := PROBLEM.quantity(name).scale) and of(point)
        doubts = {"floor": third.floors.get(name, 0), "bias": third.biases.get(name, 0)}
        history = [Level(1, 1, value) for value in values[:3]]
        found = estimate(history, "", SOLVER.ratio, order=2, scale=scale, **doubts)
        if found.status != "ok":
            yield name, math.nan, math.nan
        elif bar := found.uncertainty:
            yield name, bar / (scale or abs(values[2])), abs(values[3] - values[2]) / bar


def bars(options):
    draw, found = np.random.default_rng(options.seed), {}
    for _ in range(options.cases):
        gears, start = random_gears(draw), time.process_time()
        for _ in range(3):
            point = random_duty(draw, *gears)
            try:
                results = list(bars_off(point))
            except OutOfBudget as limit:
                print("  not compared:", limit)
                continue
            for name, bar, off in results:
                found.setdefault(name, []).append((bar, off))
                if not (off <= 1 and bar < 0.02):
                    changed = {key: v for key, v in point.items() if v != USUAL.get(key)}
                    print(f"  {name}: bar {100 * bar:.2f} %, off by {off:.2f} bars at {changed}")
        print(
            f"{point['teeth1']}/{point['teeth2']}: {time.process_time() - start:.0f} s", flush=True
        )
    for name, pairs in sorted(found.items()):
        bar, off = np.array(pairs).T
        print(
            f"{name:25} {np.sum(off <= 1)} of {np.sum(off >= 0)} inside, worst {np.nanmax(off):.2f}"
            f" bars; median bar {100 * np.nanmedian(bar):.2f} %; {np.isnan(off).sum()} unsettled"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("check", choices=["band", "plane", "bars"])
    parser.add_argument("--cases", type=int, default=8)
    parser.add_argument("--seed", type=int, default=1)
    warnings.simplefilter("ignore", UserWarning)
    options = parser.parse_args()
    {"band": band, "plane": plane, "bars": bars}[options.check](options)
