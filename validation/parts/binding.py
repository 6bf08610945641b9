"""Turns a part file, or a dict of the same shape, into a problem."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ...fem.solution import Solution
from .. import wording
from ..errors import InputError, known_name, located, matching_name
from ..files.toml_file import read_toml
from ..formulas.models import FormulaReader, read_formulas
from ..problem import Inputs, Problem, Quantity, Solver
from ..problems.shared.references import with_plain
from ..problems.shared.witnesses import gmsh_version
from ..tables import keyed, listed, table
from ..units.values import parse_value
from .actions import is_rough
from .document import KINDS, PartDocument
from .lines import coordinate_of
from .reader import SECTIONS, read_document, read_parameters

_MESHED_FIRST = 3  # points that are meshed before any solve; the others' faults show at theirs
_ASSUMED = {
    "plane-strain": "Plane strain",
    "plane-stress": "Plane stress",
    "axisymmetric": "Axisymmetry about y",
    "solid": "A solid in 3D",
}


@dataclass(frozen=True, kw_only=True)
class PartProblem(Problem):
    """A problem that keeps the part that it was read from, so that this can be drawn."""

    document: PartDocument = field(repr=False)


def from_file(path: Path, name: str) -> Problem:
    with located(path.name):
        return from_table(read_toml(path), name, path.parent, path)


def from_table(raw: object, name: str, folder: Path, source: Path | None = None) -> Problem:
    """Files that it names are relative to `folder`. `source` is the file that it came from."""
    if matching_name("problem", table(raw)):
        raise InputError("this is a campaign, not a part. Start it with `crossfem run`.")
    if not matching_name("kind", table(raw)):
        raise InputError(f"a part needs its kind at the top: one of {', '.join(KINDS)}.")
    spec = keyed(raw, SECTIONS)
    with located("[parameters]"):
        kind = known_name("kind", spec["kind"], KINDS)
        parameters, example = read_parameters(spec.get("parameters", {}), kind)
        values = {key: parse_value(value, parameters[key]) for key, value in example.items()}
    document, scope = read_document(spec, parameters, folder)
    runner = _Runner(document, source)
    written = [*table(spec["quantities"])]
    entries = ((n, document.quantities[n]) for n in written)
    quantities = [
        Quantity(n, q.unit, q.description, coordinate=coordinate_of(q)) for n, q in entries
    ]
    solid, yields = kind == "solid", any(body.strength for body in document.bodies.values())
    law = "von Mises plasticity under loads that rise together" if yields else "linear elasticity"
    solver = Solver(
        "fem",
        runner.solve,
        source=f"Finite elements: {'10-node tetrahedra' if solid else '6-node triangles'}"
        + ", mortar contact" * bool(document.contacts),
        assumptions=f"{_ASSUMED[kind]}; {law}, small strain and small sliding.",
        ratio=document.ratio,
        levels=5 if solid else 6,
        orders=dict.fromkeys(written, 1.0 if yields else 2.0),
        quick=True,
        memory=2e9 if solid else 5e8,
        files=runner.files,
        version=gmsh_version,
        program="gmsh",
    )
    problem = PartProblem(
        document=document,
        name=name,
        title=str(spec.get("title", name)),
        parameters=list(parameters.values()),
        quantities=quantities,
        models=with_plain(solver),
        reference="fem",
        example=example,
        elastic=False,
        bodies=_in_words(document),
        caveats=[str(caveat) for caveat in listed(spec.get("caveats", ()))],
        check=runner.check,
    )
    reader = FormulaReader(problem, [values], folder, written[0] if len(written) == 1 else "")
    formulas = _formulas(spec.get("formulas", {}), reader)
    if unused := [key for key in parameters if key not in scope.used | reader.names_read]:
        raise InputError(f"[parameters]: nothing uses {unused[0]}. Use it, or take it out.")
    return replace(
        problem,
        models=(*formulas, *problem.models),
        warnings=lambda _: reader.warnings + runner.doubts,
    )


def _formulas(raw: object, reader: FormulaReader) -> list[Any]:
    """A part is data, so its formulas are expressions. Each may name its `source`."""
    with located("[formulas]"):
        specs = {
            name: dict(own) if isinstance(own, Mapping) else own for name, own in table(raw).items()
        }
    sources = {}
    for name, own in specs.items():
        with located(f"[formulas.{name}]"):
            if name in ("fem", "scikit-fem"):
                raise InputError("this name is not free. Choose another.")
            if isinstance(own, dict) and matching_name("python", own):
                raise InputError("a part file cannot run code. Put a Python formula in a campaign.")
            sources[name.strip()] = str(own.pop("source", "")) if isinstance(own, dict) else ""
    return [
        replace(formula, source="; ".join(filter(None, (sources[formula.name], formula.source))))
        for formula in read_formulas(specs, reader, headed=True)
    ]


def _in_words(document: PartDocument) -> str:
    held: dict[str, list[str]] = {}
    for own in document.restraints:
        held.setdefault(f"'{own.on}' is {'moved' if own.travel else 'held'} along", []).append(
            "its normal" if own.direction == "normal" else own.direction
        )
    names = [f"'{name}'" for name in document.bodies]
    sentences = [f"{start} {wording.listed(directions)}" for start, directions in held.items()]
    sentences += [
        f"'{own.on}' takes a {own.kind}" + f" in case {own.case}" * bool(own.case)
        for own in document.loads
    ]
    sentences += [
        "'{}' touches '{}'".format(*pair) + f" with a friction of {own.text}" * is_rough(own)
        for pair, own in zip(document.contacts, document.frictions, strict=True)
    ]
    sentences += ["'{}' is bonded to '{}'".format(*pair) for pair in document.bonds]
    start = f"The {'bodies are' if names[1:] else 'body is'} {wording.listed(names)}."
    return f"{start} Of the places, {'; '.join(sentences)}." if sentences else start


@contextmanager
def in_users_terms() -> Iterator[None]:
    from ...fem.contact.law import ContactError
    from ...meshes.mesh import MeshError

    try:
        yield
    except MeshError as error:
        raise InputError(str(error)) from None
    except ContactError:
        raise InputError(
            "the contacts cannot hold the loads: a body lifts off, tips over or slides. Check the "
            "directions of the loads, or add a support."
        ) from None


@dataclass(eq=False)
class _Runner:
    """Calls the engine, which is imported only then."""

    document: PartDocument
    source: Path | None
    meshed: set[str] = field(default_factory=set)
    doubts: list[str] = field(default_factory=list)

    def check(self, inputs: Inputs) -> None:
        from ...fem.models.part.part import check, warnings
        from .point import part_at

        with in_users_terms():
            part = part_at(self.document, inputs)
            if len(self.meshed) < _MESHED_FIRST and (key := repr(dict(inputs))) not in self.meshed:
                check(part)
                self.meshed.add(key)
                self.doubts = self.doubts or warnings(part)

    def solve(self, inputs: Inputs, level: int, plain: bool = False) -> Solution:
        from ...fem.models.part.part import solve
        from .point import part_at

        with in_users_terms():
            return solve(part_at(self.document, inputs), level, plain)

    def files(self, inputs: Inputs) -> list[Path]:
        own = [self.source] if self.source else []
        if not self.document.scripted:
            return own
        from .point import files_at

        with in_users_terms():
            return own + files_at(self.document, inputs)
