"""Solving K u = f from element matrices: bubbles are condensed, and the rest is factorised."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from beamhole.fem.core.cholesky import (
    Dissection,
    Factors,
    Shared,
    SingularError,
    dense_factor,
    factorise,
)
from beamhole.fem.core.lapack import dpotrs
from beamhole.fem.core.space import Space
from beamhole.fem.core.stiffness import Matrices, scatter
from beamhole.model.arrays import Floats, Ints

NONE = np.empty(0, dtype=np.intp)


def _inverse_root(matrices: Floats) -> Floats:
    """The inverses of the Cholesky factors of a stack of matrices, a row of all at a time."""
    try:
        factors = np.linalg.cholesky(matrices)
    except np.linalg.LinAlgError:
        raise SingularError from None
    diagonal = np.arange(matrices.shape[1])
    scale = 1 / factors[:, diagonal, diagonal]
    factors *= -scale[..., None]
    inverse = np.zeros(factors.shape)
    inverse[:, diagonal, diagonal] = scale
    for i in diagonal[1:].tolist():
        inverse[:, i : i + 1, :i] = factors[:, i : i + 1, :i] @ inverse[:, :i, :i]
    return inverse


class System:
    """A condensed stiffness. `switchable` are unknowns that one load may hold and another not."""

    def __init__(
        self,
        space: Space,
        matrices: Sequence[Matrices],
        switchable: Ints = NONE,
        components: int = 2,
    ) -> None:
        self.shared = components * space.skeleton
        self.bubbles: list[tuple[Ints, Ints, Floats, Floats]] = []
        blocks = []
        for cells, numbers, signs, values, rim in matrices:
            outer, signs = values[:, :rim, :rim], signs[:, None, :rim]
            if rim < numbers.shape[1]:
                root = _inverse_root(values[:, rim:, rim:])
                coupling = root @ values[:, rim:, :rim]
                outer = outer - coupling.transpose(0, 2, 1) @ coupling
                self.bubbles.append((numbers[:, :rim], numbers[:, rim:], root, coupling * signs))
            if (signs < 0).any():
                outer = outer * signs
                outer *= signs.transpose(0, 2, 1)
            blocks.append(Shared(cells, numbers[:, :rim], outer))
        self.plan = Dissection(space.mesh.centroids, blocks, self.shared, switchable)

    def solver(self, fixed: Ints = NONE) -> "Solver":
        """A factorisation with the unknowns `fixed` at zero."""
        return Solver(self, factorise(self.plan, fixed)[0])

    def solvers(self, fixed: Ints, optional: Ints) -> list["Solver"]:
        """That, and for little more a second one with the `optional` unknowns at zero too."""
        return [Solver(self, factors) for factors in factorise(self.plan, fixed, optional)]


class Solver:
    def __init__(self, system: System, factors: Factors) -> None:
        self._bubbles, self._shared, self._factors = system.bubbles, system.shared, factors

    def solve(self, load: Floats) -> Floats:
        """The displacement, shaped as the load."""
        return self.solve_each(load[None])[0]

    def solve_each(self, loads: Floats, held: Sequence[Ints] = ()) -> Floats:
        """For a stack of loads, each with its own switchable unknowns `held` at zero."""
        f = loads.reshape(len(loads), -1)
        on_rims, u = f[:, : self._shared], np.zeros(f.shape)
        if f[:, self._shared :].any():
            for rim, inside, root, coupling in self._bubbles:
                u[:, inside] = (root @ f[:, inside, None])[..., 0]
                passed = u[:, inside][:, :, None, :] @ coupling
                on_rims = on_rims - [scatter(rim, own, self._shared) for own in passed]
        u[:, : self._shared] = self._factors.solve(on_rims, partial(self._on_last, held))
        for rim, inside, root, coupling in self._bubbles:
            left = u.take(inside, axis=1) - (coupling @ u.take(rim, axis=1)[..., None])[..., 0]
            u[:, inside] = (left[:, :, None, :] @ root)[:, :, 0]
        return u.reshape(loads.shape)

    def _on_last(self, held: Sequence[Ints], loads: Floats) -> Floats:
        found = np.zeros(loads.shape)
        for u, load, own in zip(found, loads, held, strict=False):
            is_held = np.zeros(self._shared, dtype=bool)
            is_held[own] = True
            if len(free := np.flatnonzero(~is_held[self._factors.last])):
                factor = dense_factor(self._factors.schur.T[free][:, free].T)
                u[free] = dpotrs(factor, load[free], 1)[0]
        return found
