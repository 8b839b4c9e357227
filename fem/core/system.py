"""Solving K u = f from element matrices: bubbles are condensed, and the rest is factorised."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg.lapack import dpotrs

from beamhole.fem.core.cholesky import Cholesky, Dissection, Shared, SingularError, dense_factor
from beamhole.fem.core.space import Space
from beamhole.fem.core.stiffness import Matrices, scatter
from beamhole.model.arrays import Floats, Ints

NONE = np.empty(0, dtype=np.intp)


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
                try:
                    inverse = np.linalg.inv(values[:, rim:, rim:])
                except np.linalg.LinAlgError:
                    raise SingularError from None
                follow = inverse @ values[:, rim:, :rim]
                outer = outer - values[:, :rim, rim:] @ follow
                self.bubbles.append((numbers[:, :rim], numbers[:, rim:], inverse, follow * signs))
            if (signs < 0).any():
                outer = outer * signs
                outer *= signs.transpose(0, 2, 1)
            blocks.append(Shared(cells, numbers[:, :rim], outer))
        self.plan = Dissection(space.mesh.centroids, blocks, self.shared, switchable)


class Solver:
    """One factorisation of a system with the unknowns `fixed` at zero."""

    def __init__(self, system: System, fixed: Ints = NONE) -> None:
        self._bubbles, self._shared = system.bubbles, system.shared
        self._factors = Cholesky(system.plan, fixed)

    def solve(self, load: Floats, held: Ints = NONE) -> Floats:
        """The displacement, shaped as the load, with the switchable unknowns `held` at zero too."""
        f = load.ravel()
        on_rims, u = f[: self._shared], np.zeros(len(f))
        if f[self._shared :].any():
            for rim, inside, inverse, follow in self._bubbles:
                u[inside] = (inverse @ f[inside][..., None])[..., 0]
                on_rims = on_rims - scatter(rim, f[inside][:, None, :] @ follow, self._shared)
        x, on_last = self._factors.forward(on_rims)
        is_held = np.zeros(self._shared, dtype=bool)
        is_held[held] = True
        free = np.flatnonzero(~is_held[self._factors.last])
        left, on_last[:] = on_last[free], 0
        if len(free):
            factor = dense_factor(self._factors.schur[free][:, free])
            on_last[free] = dpotrs(factor, left, 1)[0]
        u[: self._shared] = self._factors.backward(x)
        for rim, inside, _, follow in self._bubbles:
            u[inside] -= (follow @ u[rim][..., None])[..., 0]
        return u.reshape(load.shape)
