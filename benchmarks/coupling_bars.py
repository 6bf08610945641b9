"""Do the error bars of coupling-set hold? Seeded couplings, against a level finer than any in use.

python benchmarks/coupling_bars.py [--seed 0] [--couplings 2] [--points 10]
"""

import argparse
import math
import random

from crossfem.fem.models.gears import coupling_rings
from crossfem.fem.solution import OutOfBudget
from crossfem.meshes.shapes.coupling_teeth import Fineness
from crossfem.validation.judging.estimate import estimate
from crossfem.validation.problems.coupling_set import PROBLEM
from crossfem.validation.results.schema import Level

FINER = Fineness(half_length=22, height=5, rows=4, rim=3, fillet=0.6)


def coupling(rng):
    module, (angle, teeth) = rng.uniform(2, 10), rng.choice([(20, 28), (25, 20), (28, 16)])
    length = module * rng.uniform(4, 12)
    return {
        "module": module, "teeth": teeth, "pressure_angle": math.radians(angle),
        "tooth_length": length, "sleeve_length": length * rng.choice([0.9, 1, 1.3]),
        "nu1": 0.3, "nu2": 0.3,
    }  # fmt: skip


def point(rng, shape):
    module, length, tilt = shape["module"], shape["tooth_length"], rng.uniform(1e-3, 1e-2)
    force = module * length * 3 * 20 ** rng.random()
    return shape | {
        "radius": length * 15 * 20 ** rng.random(), "misalignment": tilt,
        "wedge_angle": tilt * rng.choice([0, rng.uniform(0, 1.4), rng.uniform(0, 1.4)]),
        "land_half_width": length * rng.choice([0, 0, rng.uniform(0, 0.15)]),
        "torque": force * module * shape["teeth"] ** 2 / 2,
        "E1": 210e3, "E2": rng.choice([210e3, 210e3, 70e3, math.inf]),
    }  # fmt: skip


def errors_in_bars(inputs):
    """Yield each value that is `ok` on the third level or the fourth, and None for the rest."""
    solver = PROBLEM.model("fem-3d")
    *found, finer = (solver.solve(inputs, level) for level in range(5))
    for quantity in PROBLEM.quantities:
        name, scale = quantity.name, quantity.scale and quantity.scale(inputs)
        for last in found[2:]:
            levels = [Level(0, 0, one.values[name]) for one in found[: found.index(last) + 1]]
            floor, bias = last.floors.get(name, 0), last.biases.get(name, 0)
            known = estimate(levels, "", 1.5, order=2, scale=scale, floor=floor, bias=bias)
            if known.status != "ok" or name in last.unresolved:
                yield name, None
            else:
                yield name, abs(known.value - finer.values[name]) / (known.uncertainty or 1e-300)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("seed", 0), ("couplings", 2), ("points", 10)):
        parser.add_argument(f"--{name}", type=int, default=default)
    options = parser.parse_args()
    rng, results = random.Random(options.seed), []
    coupling_rings.LEVELS.append(FINER)
    for shape in [coupling(rng) for _ in range(options.couplings)]:
        for inputs in [point(rng, shape) for _ in range(options.points)]:
            try:
                PROBLEM.check(inputs)
            except ValueError as cause:
                print("refused:", cause)
                continue
            try:
                own = list(errors_in_bars(inputs))
            except OutOfBudget as cause:
                print("left out:", cause)
                continue
            results += own
            print(*("  - " if bars is None else f"{bars:.2f}" for _, bars in own), flush=True)
    for quantity in PROBLEM.quantities:
        own = [bars for name, bars in results if name == quantity.name]
        ok = [bars for bars in own if bars is not None]
        within = sum(bars <= 1 for bars in ok)
        counts = f"{len(own)} values, {len(ok)} ok, {within} within the bar"
        print(f"{quantity.name}: {counts}, worst {max(ok):.2f}")


if __name__ == "__main__":
    main()
