"""The user's own two bodies, from a gmsh script or a mesh file."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING

from ....fem.solution import Solution
from ...added_names import as_typed
from ...errors import InputError
from ...problem import Inputs, Parameter, Problem, Quantity, Solver
from ..shared import hertzian
from ..shared.references import with_plain

if TYPE_CHECKING:
    from ....fem.models.user.source import Source

_UNTRACED = re.compile(r"\b(?:System|SystemCall|NonBlockingSystemCall|GetEnv)\b")
_UNITS = {"mm": 1.0, "m": 1000.0, "cm": 10.0, "um": 0.001, "in": 25.4}
_TINY = 0.5  # mm: a smaller model was most likely drawn in metres
_KINDS = "plane-strain", "plane-stress", "axisymmetric", "solid"
_GROUPS = {
    "body1": "the body that is pushed",
    "body2": "the body that is held",
    "contact1": "the faces of body1 that may touch",
    "contact2": "the faces of body2 that may touch",
    "fixed": "the clamped faces of body2",
    "loaded": "the faces of body1 that are pushed",
    "symmetry": "the planes of symmetry, if any",
}


def _own_values(inputs: Inputs) -> Mapping[str, float]:
    """Return them by their names in a script, where one may be called `unit` or `axis`."""
    known, typed = PROBLEM.all_parameters, as_typed(PROBLEM.name, inputs)
    return {typed.get(n, n): float(value) for n, value in inputs.items() if n not in known}


@contextmanager
def _faults_named(inputs: Inputs) -> Iterator[None]:
    from ....meshes.mesh import MeshError

    try:
        yield
    except (MeshError, OSError) as error:
        raise ValueError(f"{Path(inputs['mesh']).name}: {error}") from None


def _is_deck(inputs: Inputs) -> bool:
    from ....meshes.read.deck.reader import is_deck

    return is_deck(Path(inputs["mesh"]))


def _source(inputs: Inputs) -> Source:
    from ....fem.models.user.source import source_of
    from .decks import with_kind

    source = source_of(inputs, _own_values(inputs), _UNITS[inputs.get("unit", "mm")])
    return with_kind(source) if _is_deck(inputs) else source


def _is_plane(inputs: Inputs) -> bool:
    """Raises ValueError for any fault that the mesh shows without a solve."""
    from ....fem.mechanics.kinematics import PlaneStrain
    from ....fem.models.user.source import outline_of

    with _faults_named(inputs):
        return isinstance(outline_of(_source(inputs)).kinematics, PlaneStrain)


def _from_file(inputs: Inputs, left_out: Collection[str]) -> Mapping[str, float]:
    from .decks import deck_values

    with _faults_named(inputs):
        return deck_values(_source(inputs), inputs, left_out) if _is_deck(inputs) else {}


def _check(inputs: Inputs) -> None:
    hertzian.check_materials(inputs)
    _is_plane(inputs)


def _unread(inputs: Inputs) -> dict[str, str]:
    kept_as = {typed: name for name, typed in as_typed(PROBLEM.name, inputs).items()}
    unread = {kept_as.get(name, name): cause for name, cause in _unread_own_names(inputs).items()}
    unread |= hertzian.unread_ratios(inputs)
    if not _is_plane(inputs):
        unread["length"] = "Only a plane model takes a thickness."
    return unread


def _unread_own_names(inputs: Inputs) -> dict[str, str]:
    """Say of each name of the user's that changes nothing why that is."""
    from ....meshes.read.script import defined_names, is_script, reading_of
    from ....meshes.read.script_text import names_read

    path, own = Path(inputs["mesh"]), _own_values(inputs)
    if not is_script(path):
        return dict.fromkeys(own, f"Only a script takes values, and {path.name} is a mesh.")
    defined = {name.casefold(): name for name in defined_names(path, own)}

    def cause(name: str) -> str:
        if name in defined.values():
            return f"{path.name} sets it, but makes no use of the value."
        nearest = get_close_matches(name.casefold(), defined, n=1, cutoff=0.8)
        hint = f" Did you mean '{defined[nearest[0]]}'?" if nearest else ""
        return f"{path.name} does not define '{name}'.{hint}"

    read = names_read(reading_of(path, own).text, own)
    return {name: cause(name) for name in own if name not in read}


def _warnings(inputs: Inputs) -> list[str]:
    from ....fem.models.user.source import outline_of
    from ....meshes.read.script import is_script
    from .decks import deck_notes

    path, source = Path(inputs["mesh"]), _source(inputs)
    clauses = list(outline_of(source).notes)
    if is_script(path):
        clauses += _script_differences(path, inputs)
    if _is_deck(inputs):
        clauses += deck_notes(source, inputs)
    if "unit" not in inputs and (extent := outline_of(source).extent) < _TINY:
        clauses.append(f"is only {extent:.3g} mm across. If it is in metres, give unit=m.")
    if source.values and source.scale != 1:
        values = ", ".join(f"{name} = {value:.7g}" for name, value in source.values)
        clauses.append(f"is in {inputs['unit']}, and takes your values as bare numbers: {values}.")
    return [f"{path.name} {clause}" for clause in clauses]


def _script_differences(path: Path, inputs: Inputs) -> Iterator[str]:
    from ....meshes.read.script import defined_names, reading_of
    from ....meshes.read.script_text import code_of

    own = _own_values(inputs)
    for name in sorted(defined_names(path, own) & {*PROBLEM.all_parameters, "E", "nu"} - {*own}):
        yield (
            f"keeps its own value of '{name}', and the solve does not take it from there. Give "
            f"{name} as a parameter, and rename it in the script."
        )
    for command in sorted(set(_UNTRACED.findall(code_of(reading_of(path, own).text)))):
        yield (
            f"uses {command}, and the cache cannot see what that depends on. If that has changed, "
            "run `crossfem cache --clear`."
        )


def _solve(inputs: Inputs, level: int, plain: bool = False) -> Solution:
    from ....fem.models.user.mesh_contact import solve
    from ....meshes.mesh import MeshError

    try:
        return solve(_source(inputs), inputs["load"], inputs["length"], level, plain)
    except MeshError as error:  # A finer mesh may show a fault that the coarsest hid.
        raise InputError(f"{Path(inputs['mesh']).name}: {error}") from None


def _files(inputs: Inputs) -> list[Path]:
    from ....meshes.read.script import script_files

    return script_files(Path(inputs["mesh"]), _own_values(inputs))


PROBLEM = Problem(
    name="mesh-contact",
    title="Two bodies of your own",
    parameters=(
        Parameter("mesh", "1", "a gmsh .geo file, an .inp deck or a mesh", kind="file"),
        Parameter("load", "N", "force on the model as meshed", kind="non-negative"),
        Parameter("length", "mm", "thickness of a plane model", default=1.0),
        Parameter("friction", "1", "Coulomb's coefficient", kind="non-negative", default=0.0),
        *(
            Parameter(
                name, "1", f"name or number of the group for {role}", kind="text", optional=True
            )
            for name, role in _GROUPS.items()
        ),
        *(
            Parameter(name, "1", meaning, kind="choice", optional=True, choices=tuple(choices))
            for name, meaning, choices in (
                ("kind", "of model; by default from a deck's elements", _KINDS),
                ("axis", "of the load; by default found from loaded", "xyz"),
                ("unit", "of the file's lengths; by default mm", _UNITS),
                ("faceting", "of a curved contact surface; by default smooth", ("smooth", "keep")),
            )
        ),
    ),
    quantities=(
        Quantity("peak_pressure", "MPa", "largest contact pressure"),
        Quantity(
            "contact_size",
            "mm",
            "whole length (plane) or area (otherwise) in contact, as meshed",
            unit_at=lambda inputs: "mm" if _is_plane(inputs) else "mm^2",
        ),
        Quantity("approach", "mm", "travel of the loaded faces from first touch"),
        Quantity("max_von_mises", "MPa", "largest von Mises stress in either body", von_mises=1.0),
    ),
    models=(
        *with_plain(
            Solver(
                "fem",
                _solve,
                source="Finite elements of second order, mortar contact",
                assumptions="Small strain and small sliding; by default plane strain in 2D. Any "
                "friction acts while the load rises from zero.",
                ratio=1.5,
                levels=7,
                orders={
                    "peak_pressure": 2.0,
                    "contact_size": 1.5,
                    "approach": 1.5,
                    "max_von_mises": 1.5,
                },
                memory=2e9,
                files=_files,
            )
        ),
    ),
    reference="fem",
    example={"mesh": "mesh_contact.geo", "load": "500 N"},
    yield_in="in either body",
    own_names=True,
    unread=_unread,
    from_file=_from_file,
    bodies="The bodies are those of the mesh. 'fixed' is clamped. 'loaded' keeps its shape and "
    "moves only along the load, toward the contact. Symmetry planes slide freely.",
    check=_check,
    warnings=_warnings,
)
