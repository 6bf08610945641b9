"""The types that define a problem. Values are in mm, N, MPa and rad, with s and K."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ..fem.solution import Picture, Solution
from .errors import unknown_name

if TYPE_CHECKING:
    from .results.schema import Row

Inputs = Mapping[str, Any]
"""One point: every parameter by name. A flat radius and a rigid modulus are infinite."""

Kind = Literal[
    "positive", "non-negative", "number", "integer", "radius", "modulus", "choice", "text", "file"
]


@dataclass(frozen=True)
class Parameter:
    """An input of a problem.

    Attributes:
        unit: The base unit, such as "mm", "N*mm", "rad", "1/s" or "1".
        kind: What is accepted. A radius may be negative or `flat`, and a modulus `rigid`.
            A file reaches the models as an absolute path.
        default: Used when it is left out. With none, it is required unless `optional`.
        optional: It may be left out, and is then absent from the inputs.
        minimum, maximum: Inclusive bounds.
        choices: The words of a `choice`. Any other kind takes them beside its numbers.

    >>> length = Parameter("length", "mm", "from the wall to the load")
    >>> teeth = Parameter("teeth", "1", "of the pinion", kind="integer", default=20, minimum=12)
    """

    name: str
    unit: str
    description: str
    _: KW_ONLY
    kind: Kind = "positive"
    default: float | str | None = None
    optional: bool = False
    minimum: float = -math.inf
    maximum: float = math.inf
    choices: Sequence[str] = ()


@dataclass(frozen=True)
class Quantity:
    """A result that models are compared on.

    Attributes:
        scale: For a quantity that passes through zero, the size on which errors are judged.
        step: For a count, how many it moves by at once. An error bar of one step meets any aim.
        von_mises: The von Mises stress for one unit of it, for the warning about yield.
        unit_at: Its unit at a point, where the inputs decide that.
        coordinate: What a curve runs along. It is None for a single number.
        on_request: It is left out unless it is named, or a user's formula gives it. A function
            says so for each point.

    >>> deflection = Quantity("deflection", "mm", "of the free end")
    >>> offset = Quantity("load_centre", "mm", "from mid-face", scale=lambda p: p["face_width"])
    """

    name: str
    unit: str
    description: str
    _: KW_ONLY
    scale: Callable[[Inputs], float] | None = None
    von_mises: float = 0.0
    unit_at: Callable[[Inputs], str] | None = None
    coordinate: Parameter | None = None
    on_request: bool | Callable[[Inputs], bool] = False
    step: int = 0

    def is_usual(self, points: Sequence[Inputs]) -> bool:
        """Whether it is given unasked at these points."""
        if callable(self.on_request):
            return not all(map(self.on_request, points))
        return not self.on_request


@dataclass(frozen=True)
class Measure:
    """A number that follows from a point, such as a contact ratio. Formulas may use it by name."""

    name: str
    unit: str
    description: str
    value: Callable[[Inputs], float]


@dataclass(frozen=True)
class Formula:
    """A closed formula under test.

    Attributes:
        evaluate: Gives each quantity's value, or (value, uncertainty). An infinite value is
            singular, and NaN means that the formula has no value here.
        quantities: Those that it gives; by default all the problem's single numbers.
        curves: For each curve that it gives, a function of the inputs and an array of places.
        out_of_range: Says which of its assumptions fails at a point, or gives "".
        note: A remark to show beside its values at a point.
        pictures: Its own curves, drawn over the reference's.
        needs: A solver whose `outputs` are added to the inputs of `evaluate` and `pictures`.
        unlike_reference: Says, by quantity, why the reference is not in the state that the
            formula rates, which puts it out of range. The reference's `outputs` join the inputs.
        on_request: It is left out unless it is named.
        reads: The parameters that count for it, though a solver passes over them.

    >>> tension = Formula("tension", lambda p: {"stress": p["load"] / p["area"]})
    >>> tension.evaluate({"load": 10_000, "area": 50})
    {'stress': 200.0}
    """

    name: str
    evaluate: Callable[[Inputs], Mapping[str, float | tuple[float, float]]]
    _: KW_ONLY
    source: str = ""
    assumptions: str = ""
    quantities: Sequence[str] = ()
    out_of_range: Callable[[Inputs], str] | None = None
    note: Callable[[Inputs], str] | None = None
    pictures: Callable[[Inputs], Sequence[Picture]] | None = None
    needs: str = ""
    unlike_reference: Callable[[Inputs], Mapping[str, str]] | None = None
    curves: Mapping[str, Callable[[Inputs, Any], Any]] = field(default_factory=dict, hash=False)
    on_request: bool = False
    reads: Sequence[str] = ()


@dataclass(frozen=True)
class Solver:
    """A numerical model, whose uncertainty comes from refinement.

    Attributes:
        solve: Solves a point on level 0, 1, 2, ..., from that point's inputs alone.
        ratio: By how much each level shrinks the elements.
        levels: The most levels to try. A singularity takes four to find, and then uses them all.
        orders: The order of convergence to credit a quantity with, where measured to exceed 1.
        quantities: Those that it gives; by default all the problem's.
        quick: `crossfem solve` runs it unasked.
        memory: The bytes that a worker may need.
        files: The files that it reads at a point, for the cache and for remote workers.
        version: That of an outside program. Raises InputError where the program is missing.
        program: The name of that program, if it is not the solver's own.
        unread: As a problem's `unread`, for the parameters that only this solver passes over.
        warnings: What is doubtful about a solved point. Its `outputs` join the inputs.
        given: Names its values where they are inputs of the solve, as in "the applied load".

    This one stands for a model whose error falls with the square of the element size:

    >>> fem = Solver("fem", lambda p, n: Solution({"stress": 200 - 8 / 4**n}, 100 * 4**n, 2 / 2**n))
    >>> [fem.solve({}, level).values["stress"] for level in range(3)]
    [192.0, 198.0, 199.5]
    """

    name: str
    solve: Callable[[Inputs, int], Solution]
    _: KW_ONLY
    source: str = ""
    assumptions: str = ""
    ratio: float = 2.0
    levels: int = 5
    orders: Mapping[str, float] = field(default_factory=dict)
    quantities: Sequence[str] = ()
    quick: bool = False
    memory: float = 3e8
    files: Callable[[Inputs], Sequence[Path]] | None = None
    version: Callable[[], str] | None = None
    program: str = ""
    unread: Callable[[Inputs], Mapping[str, str]] | None = None
    warnings: Callable[[Inputs], Sequence[str]] | None = None
    given: str = ""


Model = Formula | Solver

BOTH_BODIES = {"E": ("E1", "E2"), "nu": ("nu1", "nu2")}
OWN_VALUE = "a value of your own"
MATERIALS = (
    Parameter("E1", "MPa", "Young's modulus of body 1", kind="modulus", default=210_000.0),
    Parameter("nu1", "1", "Poisson's ratio of body 1", kind="number", default=0.3,
              minimum=-0.9, maximum=0.499),
    Parameter("E2", "MPa", "Young's modulus of body 2", kind="modulus", default=210_000.0),
    Parameter("nu2", "1", "Poisson's ratio of body 2", kind="number", default=0.3,
              minimum=-0.9, maximum=0.499),
    Parameter("yield_strength", "MPa", "brings a warning where it is passed", optional=True),
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Problem:
    """Parameters, quantities, and the models that lead from the one to the other.

    Attributes:
        reference: The name of the default reference among `models`.
        example: A value for each parameter that has no default, as a user would type it.
        elastic: It also takes E1, nu1, E2, nu2 (or E and nu for both) and yield_strength.
        yield_in: Where its quantities test yield_strength, for that parameter's description.
        own_names: It also takes values under names of the user's choosing.
        unread: The names that its models do not read at a point, each with a sentence that says
            why. Giving one brings a warning. A user's own is left out, unless a formula reads it.
        from_file: Gives the values that a point's own file holds for some of the named
            parameters, which the user has left out. They replace the defaults.
        stand_ins: For a parameter, an expression in optional ones that may be given in its place.
            Where the models take those themselves, it is a tuple of their names.
        measures: Further names for formulas. A name of the user's own hides one.
        bodies: The bodies and supports of the reference, for the report.
        caveats: What the comparison does not show, for the report.
        check: Raises ValueError, with the cause and the fix, for a point that makes no sense.
        warnings: What is doubtful about a point that can still be solved.
        findings: Sentences of its own for the report, drawn from the rows and the check rows.

    >>> bar = Problem(
    ...     name="bar", title="A bar in tension", reference="tension",
    ...     parameters=[Parameter("load", "N", "axial"), Parameter("area", "mm^2", "across it")],
    ...     quantities=[Quantity("stress", "MPa", "axial")],
    ...     models=[Formula("tension", lambda p: {"stress": p["load"] / p["area"]})],
    ...     example={"load": "5 kN", "area": 50},
    ... )
    >>> solve(bar, load="10 kN")["stress"].value
    200.0
    """

    name: str
    title: str
    parameters: Sequence[Parameter]
    quantities: Sequence[Quantity]
    models: Sequence[Model]
    reference: str
    example: Mapping[str, float | str]
    elastic: bool = True
    yield_in: str = ""
    own_names: bool = False
    unread: Callable[[Inputs], Mapping[str, str]] | None = None
    from_file: Callable[[Inputs, Collection[str]], Mapping[str, Any]] | None = None
    stand_ins: Mapping[str, str | tuple[str, ...]] = field(default_factory=dict, hash=False)
    measures: Sequence[Measure] = ()
    bodies: str = ""
    caveats: Sequence[str] = ()
    check: Callable[[Inputs], None] | None = None
    warnings: Callable[[Inputs], Sequence[str]] | None = None
    findings: Callable[[Sequence[Row]], Sequence[str]] | None = None

    @property
    def all_parameters(self) -> dict[str, Parameter]:
        """Its own parameters and the materials', by name."""
        found = {p.name: p for p in (*self.parameters, *(MATERIALS if self.elastic else ()))}
        if self.elastic and self.yield_in:
            usual = found["yield_strength"]
            found[usual.name] = replace(usual, description=f"{usual.description} {self.yield_in}")
        return found

    def quantity(self, name: str) -> Quantity:
        for quantity in self.quantities:
            if quantity.name == name:
                return quantity
        raise unknown_name("quantity", name, (q.name for q in self.quantities))

    def model(self, name: str) -> Model:
        for model in self.models:
            if model.name == name:
                return model
        raise unknown_name("model", name, (m.name for m in self.models))

    def quantities_of(self, model: Model) -> tuple[str, ...]:
        if isinstance(model, Solver):
            return tuple(model.quantities or (q.name for q in self.quantities))
        numbers = model.quantities or (q.name for q in self.quantities if not q.coordinate)
        return tuple(dict.fromkeys((*numbers, *model.curves)))
