"""What formulas are built from: parameters, and the sums and differences that engineers use."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from ..units.dimensions import without_angles
from ..units.table import Dimension, parse_unit
from .table import Floats, Table, column

LOG_OF_ZERO = -300.0
FAR_FETCHED = 2.0  # the clutter of a sum of two parameters that have only their unit in common
_TIE = 0.01  # of clutter, to put one of two equal blocks first
_LEAST_TURN = 0.2  # rad: below it, a sine or tangent is hardly other than the angle
_WITH_UNIT = ("mm", "N", "MPa", "s", "K")


@dataclass(frozen=True)
class BuildingBlock:
    """A factor that is never negative, and so can carry any power.

    Attributes:
        text: As it stands in a product.
        clutter: How much harder it makes a formula to read; a fitted constant counts 1.
        primary: The search starts from these, and takes others where they help.
        varies: It differs between points.
    """

    text: str
    dimension: Dimension
    clutter: float
    primary: bool
    varies: bool


def dimension_of(unit: str) -> Dimension:
    return without_angles(parse_unit(unit)).dimension


def building_blocks(table: Table, units: Mapping[str, str]) -> list[BuildingBlock]:
    """Return the blocks of these named values, judged on a table that spans the ranges.

    Of two blocks that differ by a plain factor, only the earlier is kept.
    """
    blocks: list[BuildingBlock] = []
    shapes: list[Floats] = []
    for text, dimension, clutter, primary in _candidates(table, units):
        values = column(text, table)
        if not (np.isfinite(values).all() and values.min() >= 0 and np.median(values) > 0):
            continue
        shape = values / values.max()
        varies = bool(shape.min() < 1 - 1e-9)
        twins = (
            block.dimension == dimension and np.allclose(shape, other, rtol=1e-9, atol=0)
            for block, other in zip(blocks, shapes, strict=True)
        )
        if not any(twins) if varies else any(dimension) and primary:
            blocks.append(BuildingBlock(text, dimension, clutter, primary, varies))
            shapes.append(shape)
    # A part may have sizes or a modulus that are no parameters. Only a unit can stand for those.
    units_alone = (unit for unit in _WITH_UNIT if unit not in table)
    return blocks + [
        BuildingBlock(f"(1 {u})", dimension_of(u), 2.5, False, False) for u in units_alone
    ]


def logarithms(blocks: Sequence[BuildingBlock], table: Table) -> NDArray[np.float64]:
    """Return a column for each block."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.column_stack([np.log(column(b.text, table)) for b in blocks]).clip(LOG_OF_ZERO)


def _candidates(
    table: Table, units: Mapping[str, str]
) -> Iterator[tuple[str, Dimension, float, bool]]:
    dimensions = {name: dimension_of(unit) for name, unit in units.items()}
    given = [name for name in units if "(" not in name and name != "E_star"]
    plain = dimension_of("1")
    for place, (name, dimension) in enumerate(dimensions.items()):
        # Where the points cannot choose between two, the one named first is taken.
        clutter = 0.4 + 0.002 * place + 0.8 * ("(" in name)
        yield (
            name if table[name].min() >= 0 else f"abs({name})",
            dimension,
            clutter,
            "(" not in name,
        )
    for name in (name for name in given if np.isfinite(table[name]).all()):
        if table[name].min() <= 0 <= table[name].max():
            # A value that passes through zero acts by its size and sign, not as a power.
            alike = [n for n in given if n != name and dimensions[n] == dimensions[name]]
            over = [""] if dimensions[name] == plain else [f"/{other}" for other in alike]
            for number, below in enumerate(over):
                yield f"exp({name}{below})", plain, 0.6, not number and table[name].min() < 0
        if units[name] == "rad" and np.abs(table[name]).max() > _LEAST_TURN:
            yield from ((f"{f}({name})", plain, 0.8, False) for f in ("cos", "sin", "tan"))
        elif units[name] == "1":
            texts = (f"(1 + {name})", f"(1 - {name})", f"(1 - {name}^2)")
            yield from ((text, plain, 0.8, False) for text in texts)
    for a, b in combinations(given, 2):
        dimension = dimensions[a]
        if units[a] == units[b] and dimension != plain:
            # Such as radius1 and radius2, or D and d: these belong together.
            clutter = 0.7 if a.lower().rstrip("12xy") == b.lower().rstrip("12xy") else FAR_FETCHED
            for text in (f"({a} + {b})", f"({a} - {b})", f"({b} - {a})", f"(-{a} - {b})"):
                yield text, dimension, clutter, False
            # It fits exactly as well as the plain sum, and rounding must not choose between them.
            clutter += -_TIE if "radius" in a and "radius" in b else _TIE
            yield f"(1/{a} + 1/{b})", tuple(0.0 - power for power in dimension), clutter, False
