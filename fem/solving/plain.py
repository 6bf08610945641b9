"""The definition of our mechanics, in scikit-fem's own bases and weak forms.

Find u such that ∫ (2μ ε(u):ε(v) + λ tr ε(u) tr ε(v)) dV = the work of the forces, for every v
that the supports allow. Every faster way is tested against this one.
"""

from __future__ import annotations

from typing import Any

import numpy as np
import skfem
from scipy import sparse
from scipy.sparse.linalg import splu
from skfem.helpers import ddot, sym_grad, trace

from ...meshes.elements import element_of, gauss_shapes
from ...meshes.mesh import Flags, Floats, Ints, Mesh
from ..mechanics.continuum import Continuum, pressure_modes
from ..mechanics.kinematics import Antiplane, Kinematics, Revolved
from ..solution import OutOfBudget
from .condensed import Condensed, Unsupported

MOST_NODES = {2: 150_000, 3: 12_000}  # of one body, by dimension
_KINDS = {  # scikit-fem's mesh, and its element that is constant in a cell
    "triangle6": (skfem.MeshTri2, skfem.ElementTriP0),
    "quad9": (skfem.MeshQuad2, skfem.ElementQuad0),
    "tetra10": (skfem.MeshTet2, skfem.ElementTetP0),
    "hexahedron27": (skfem.MeshHex2, skfem.ElementHex0),
}


def strain(u: Any, x: Floats, kinematics: Kinematics) -> Floats:
    """Return the small strain of a displacement at the places x, or its amplitudes round a ring."""
    if not isinstance(kinematics, Revolved | Antiplane):
        return sym_grad(u)
    gradient = np.zeros((3, 3, *x.shape[1:]))
    if isinstance(kinematics, Antiplane):
        gradient[2, :2] = gradient[:2, 2] = u.grad / 2
        return gradient
    n, z, r, hoop = kinematics.harmonic, kinematics.axis, 1 - kinematics.axis, 2
    gradient[: len(u), :2] = u.grad
    turn = u[hoop] if len(u) == 3 else 0.0
    gradient[r, hoop] = (-n * u[r] - turn) / x[r]
    gradient[z, hoop] = -n * u[z] / x[r]
    gradient[hoop, hoop] = (u[r] + n * turn) / x[r]
    return (gradient + gradient.swapaxes(0, 1)) / 2


def stiffness_matrix(continuum: Continuum) -> sparse.csr_array:
    """Assemble it, with unknowns ordered by node and then by component."""
    mesh, kinematics = continuum.mesh, continuum.kinematics
    basis, unknowns = _basis(mesh, kinematics.components)
    x = np.asarray(basis.global_coordinates())
    measure = kinematics.measure(np.moveaxis(x, 0, -1))
    shear, lame, locking = continuum.moduli.T[:, :, None]

    @skfem.BilinearForm
    def elasticity(u: Any, v: Any, _: Any) -> Floats:
        of_u, of_v = strain(u, x, kinematics), strain(v, x, kinematics)
        return (2 * shear * ddot(of_u, of_v) + lame * trace(of_u) * trace(of_v)) * measure

    @skfem.BilinearForm
    def swelling(u: Any, q: Any, given: Any) -> Floats:
        return trace(strain(u, x, kinematics)) * q * given.mode * measure

    matrix = elasticity.assemble(basis)
    if locking.any():  # That part of λ acts through a pressure of a few orthonormal modes a cell.
        roots = np.sqrt(basis.dx * measure)[..., None]
        modes = gauss_shapes(mesh.kind)[0] @ pressure_modes(mesh, np.arange(len(mesh.cells)))
        by_cell = basis.with_element(_KINDS[mesh.kind][1]())
        for mode in np.moveaxis(np.linalg.qr(modes * roots)[0] / roots, -1, 0):
            coupling = swelling.assemble(basis, by_cell, mode=mode * np.sqrt(locking))
            matrix = matrix + coupling.T @ coupling
    return sparse.csr_array(matrix)[unknowns][:, unknowns]


def condense_plainly(
    continuum: Continuum, held: Flags, rows: sparse.csr_array, basis: sparse.csr_array | None
) -> Condensed:
    """Assemble, apply the supports and solve for every row.

    `basis` maps the unknowns to the nodal displacements, if they are not the same.
    """
    mesh = continuum.mesh
    if len(mesh.points) > (most := MOST_NODES[mesh.dimension]):
        raise OutOfBudget(f"plain scikit-fem is limited to {most:,} nodes in one body")
    matrix = stiffness_matrix(continuum)
    if basis is not None:
        matrix = sparse.csr_array(basis.T @ matrix @ basis)
    free = np.flatnonzero(~held.ravel())
    supported = skfem.condense(matrix, I=free, expand=False)
    try:
        factors = splu(supported.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    except RuntimeError:
        raise Unsupported from None
    if not (factors.U.diagonal() > 0).all():
        raise Unsupported

    def displacement(forces: Floats) -> Floats:
        moved = np.zeros(held.size)
        moved[free] = factors.solve((forces @ rows)[free])
        return moved.reshape(held.shape)

    compliance = np.array([rows @ displacement(unit).ravel() for unit in np.eye(rows.shape[0])])
    rounding = 0.0
    if basis is None:  # The forces that the stresses leave unbalanced show the rounding.
        moved = displacement(np.ones(len(compliance)))
        left = rows.sum(axis=0) - continuum.internal_forces(moved).ravel()
        rounding = np.abs(factors.solve(left[free])).max() / (np.abs(moved).max() or 1)
    return Condensed(compliance, displacement, len(free), 12 * factors.nnz, float(rounding))


def _basis(mesh: Mesh, components: int) -> tuple[Any, Ints]:
    """Return scikit-fem's basis on our mesh, and its number for each of our unknowns."""
    element, order, degree = element_of(mesh.kind)
    cells = np.ascontiguousarray(mesh.cells[:, np.argsort(order)].T)
    theirs = _KINDS[mesh.kind][0](np.ascontiguousarray(mesh.points.T), cells)
    own = skfem.ElementVector(element, components) if components > 1 else element
    basis = skfem.Basis(theirs, own, intorder=degree)
    unknowns = np.empty((len(mesh.points), components), dtype=np.int64)
    unknowns[cells] = basis.element_dofs.reshape(len(cells), components, -1).swapaxes(1, 2)
    return basis, unknowns.ravel()
