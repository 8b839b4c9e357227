"""A tangent stiffness, solved with the load's work held as a stiff testing machine would hold it.

So held, a structure is still stable just past its peak, where the tangent alone is not.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from beamhole.model.arrays import Floats

_LEAST_STIFFNESS = 1e-9  # of a prop's


class Tangent(NamedTuple):
    """`solve` gives the displacements under a stack of loads. It does so with the `springs`, each
    an unknown and a stiffness, that the tangent needed to be factorised."""

    solve: Callable[[Floats], Floats]
    springs: Sequence[tuple[int, float]] = ()


class HeldTangent:
    """The tangent without its props. If it is unstable even so, `way_out` is how it gives way, and
    that negative stiffness is taken as positive, so that a step leads away and downhill.

    `along_path` is the displacement per work of the load, and `rise` the factor's per work.
    `first_step` is that for the `residual`, which costs less when it is solved with the load.
    """

    def __init__(self, tangent: Tangent, load: Floats, residual: Floats) -> None:
        self._tangent, self._load = tangent, load
        pushes = np.zeros((len(tangent.springs), len(load)))
        for push, (unknown, stiffness) in zip(pushes, tangent.springs, strict=True):
            push[unknown] = np.sqrt(stiffness)
        solved = tangent.solve(np.vstack([load, residual, pushes]))
        flexibility = float(load @ solved[0])
        self._propped_path = solved[0] / flexibility
        per_push = self._without_work(solved[2:])

        # Woodbury's formula takes the props out, in the axes in which they act one by one.
        stiffnesses, axes = np.linalg.eigh(np.eye(len(pushes)) - pushes @ per_push.T)
        self._shapes = axes.T @ per_push
        self._stiffnesses = np.maximum(np.abs(stiffnesses), _LEAST_STIFFNESS)
        self.way_out: Floats | None = self._shapes[0] if (stiffnesses < 0).any() else None

        in_props = axes.T @ (pushes @ self._propped_path)
        self.along_path = self._propped_path + (in_props / self._stiffnesses) @ self._shapes
        self.rise = 1 / flexibility - float(in_props @ (in_props / self._stiffnesses))
        self.first_step = self._unpropped(solved[1], residual)

    def _without_work(self, u: Floats) -> Floats:
        return u - (u @ self._load)[..., None] * self._propped_path

    def _unpropped(self, u: Floats, residual: Floats) -> Floats:
        return self._without_work(u) + (self._shapes @ residual / self._stiffnesses) @ self._shapes

    def step(self, residual: Floats) -> Floats:
        """The displacement that balances a `residual`, and on which the load does no work."""
        return self._unpropped(self._tangent.solve(residual[None])[0], residual)
