"""Cholesky's method on dense symmetric matrices, with props where they are not positive definite.

SciPy's routines get their flags by position, since keywords cost as much as a small block's work.
"""

import numpy as np
from scipy.linalg.blas import dtrsm, dtrsv
from scipy.linalg.lapack import dpotrf, dtrtri

from beamhole.fem.solvers.lapack import eliminate_first
from beamhole.model.arrays import Floats, Ints
from beamhole.model.errors import SolverError

_FIRMNESS = 1e-2  # a prop's stiffness, over the greatest on the diagonal beside it


class SingularError(SolverError):
    def __init__(self) -> None:
        super().__init__("the stiffness is singular: part of the model can move freely.")


class Props:
    """Springs on the unknowns that gave way. Needing more than `most` is a `SingularError`."""

    def __init__(self, most: int = 0) -> None:
        self.most = most
        self.springs: list[tuple[int, float]] = []
        """The unknown and the stiffness of each."""

    def add(self, matrix: Floats, row: int, pivot: float, unknowns: Ints) -> None:
        """To a `row` of `matrix`, whose `pivot` was not positive."""
        stiffness = float(2 * abs(pivot) + _FIRMNESS * matrix.diagonal().max())
        self.springs.append((int(unknowns[row]), stiffness))
        if len(self.springs) > self.most or not 0 < stiffness < np.inf:
            raise SingularError
        matrix[row, row] += stiffness


def eliminate(matrix: Floats, unknowns: Ints, props: Props) -> Floats:
    """In place, on its upper triangle, for the first rows, which are those `unknowns`.

    Returns their factor L, in Fortran's order.
    """
    count = len(unknowns)
    own = matrix[:count, :count]
    before = own.copy() if props.most else own
    while (weak := eliminate_first(matrix, count)) is not None:
        props.add(before, weak, own[weak, weak], unknowns)
        own[...] = before
    return own.copy().T


def divided(factor: Floats, loads: Floats, *, transposed: bool = False) -> Floats:
    """L⁻¹ loads, or L⁻ᵀ loads. They are one vector, or columns."""
    if not len(factor):
        return loads
    if loads.ndim == 1:
        return dtrsv(factor, loads, 1, 0, 1, transposed)
    return dtrsm(1.0, factor, loads.T, 1, 1, not transposed).T


def inverse_factors(matrices: Floats, unknowns: Ints, props: Props) -> Floats:
    """L⁻¹ for each of a stack of small matrices, whose rows are those `unknowns`."""
    stack = matrices.copy().transpose(0, 2, 1)  # in Fortran's order, so LAPACK works in place
    for i, matrix in enumerate(stack):
        _, failed = dpotrf(matrix, 1, 1, 1)
        if failed:
            matrix[...] = np.tril(eliminate(matrices[i].copy(), unknowns[i], props))
        dtrtri(matrix, 1, 0, 1)
    return stack
