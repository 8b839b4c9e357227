"""Sparse Cholesky factors by nested dissection, in dense blocks that LAPACK does at full speed.

The cells are halved again and again by position. Each unknown is eliminated in the smallest part
that holds all of its cells. SciPy has no sparse Cholesky, and its LU takes several times as long.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm, dtrsv
from scipy.linalg.lapack import dpotrf

from beamhole.model.arrays import Floats, Ints
from beamhole.model.errors import SolverError

_LEAF_UNKNOWNS = 170  # a balance between Python's time for each block and LAPACK's within it


class SingularError(SolverError):
    def __init__(self) -> None:
        super().__init__("the stiffness is singular: part of the model can move freely.")


class Shared(NamedTuple):
    """Element matrices, ready to add up on the unknowns that cells share."""

    cells: Ints
    unknowns: Ints
    values: Floats


def dense_factor(matrix: Floats) -> Floats:
    """The Cholesky factor in the lower triangle, from the matrix's lower triangle."""
    factor, failed = dpotrf(matrix, 1, 0)
    if failed:
        raise SingularError
    return factor


def _halve(centroids: Floats, depth: int) -> Ints:
    """The leaf, from 0 to 2^depth, of each cell. Each part is split across its longer side."""
    count = len(centroids)
    order = np.arange(count)
    part = np.zeros(count, dtype=np.intp)
    for level in range(depth):
        points = centroids[order]
        starts = np.searchsorted(part, np.arange(1 << level))
        extent = np.maximum.reduceat(points, starts) - np.minimum.reduceat(points, starts)
        axis = (extent[:, 1] > extent[:, 0]).astype(np.intp)
        order = order[np.lexsort((points[np.arange(count), axis[part]], part))]
        part = (np.arange(count) << (level + 1)) // count
    leaf = np.empty(count, dtype=np.intp)
    leaf[order] = part
    return leaf


class Dissection:
    """The order of elimination for one mesh, and its matrices sorted by leaf.

    `last` are unknowns to leave uneliminated, so that each load can hold some of them.
    """

    def __init__(self, centroids: Floats, blocks: Sequence[Shared], size: int, last: Ints) -> None:
        most = len(centroids).bit_length() - 1
        self.depth = min(most, max(0, round(float(np.log2(size / _LEAF_UNKNOWNS)))))
        self.size = size
        leaf_of = _halve(centroids, self.depth)
        leaves = np.arange((1 << self.depth) + 1)
        low, high = np.full(size, leaves[-1]), np.zeros(size, dtype=np.intp)
        self.blocks: list[tuple[Shared, Ints, list[int]]] = []
        for block in blocks:
            order = np.argsort(leaf_of[block.cells], kind="stable")
            leaf = leaf_of[block.cells[order]]
            numbers = block.unknowns[order].ravel()
            spread = np.repeat(leaf, block.unknowns.shape[1])
            np.minimum.at(low, numbers, spread)
            np.maximum.at(high, numbers, spread)
            self.blocks.append((block, order, np.searchsorted(leaf, leaves).tolist()))
        height = np.frexp(low ^ high)[1].astype(np.intp)
        # Parts are visited by their last leaf, then from small to large.
        self.turn = (high | ((1 << height) - 1)) * 64 + height
        self.turn[last] = leaves[-1] * 64


class Cholesky:
    """The factors of the matrix without its `fixed` unknowns.

    `schur` is the lower triangle of the matrix that is left on the unknowns `last`.
    """

    def __init__(self, plan: Dissection, fixed: Ints) -> None:
        leaves = 1 << plan.depth
        turn = plan.turn.copy()
        turn[fixed] = leaves * 64 + 1
        order = np.argsort(turn, kind="stable")
        turn = turn[order]
        self._size = plan.size
        self._eliminated, free = np.searchsorted(turn, [leaves * 64, leaves * 64 + 1]).tolist()
        self._order = order[:free]
        self.last = order[self._eliminated : free]
        place = np.full(plan.size, free)  # all fixed unknowns share one place, which is cut off
        place[self._order] = np.arange(free)

        self._steps: list[tuple[slice, Ints, Floats, Floats]] = []
        pending: list[tuple[Ints, Floats]] = []
        blocks = [
            (b.values, by_leaf, place[b.unknowns[by_leaf]], at) for b, by_leaf, at in plan.blocks
        ]
        start = 0
        for leaf in range(leaves):
            parts = [
                (places[at[leaf] : at[leaf + 1]], values[by_leaf[at[leaf] : at[leaf + 1]]])
                for values, by_leaf, places, at in blocks
                if at[leaf] < at[leaf + 1]
            ]
            front, matrix = _assemble(parts, free)
            for height in range((leaf ^ (leaf + 1)).bit_length()):
                if height:
                    front, matrix = _merge(pending.pop(), pending.pop())
                stop = int(turn.searchsorted(leaf * 64 + height, "right"))
                pending.append(self._eliminate(slice(start, stop), front, matrix))
                start = stop
        self.schur = pending.pop()[1]

    def _eliminate(self, own: slice, front: Ints, matrix: Floats) -> tuple[Ints, Floats]:
        n = own.stop - own.start
        if n == 0:
            return front, matrix
        factor = dense_factor(matrix[:n, :n])
        coupling, left = matrix[n:, :n], matrix[n:, n:]
        if len(left):
            coupling = dtrsm(1.0, factor, coupling, 1, 1, 1)  # times the inverse transpose
            left = dsyrk(-1.0, coupling, 1.0, left, 0, 1)
        else:
            coupling = np.empty((0, n))
        self._steps.append((own, front[n:], factor, coupling))
        return front[n:], left

    def forward(self, load: Floats) -> tuple[Floats, Floats]:
        """Eliminate from a load: the working vector, and a view of its part on `last`."""
        x = load[self._order]
        for own, rest, factor, coupling in self._steps:
            x[own] = y = dtrsv(factor, x[own], 1, 0, 1)
            x[rest] -= coupling @ y
        return x, x[self._eliminated :]

    def backward(self, x: Floats) -> Floats:
        """The solution, once the part of `x` on `last` holds the solution there."""
        for own, rest, factor, coupling in reversed(self._steps):
            x[own] = dtrsv(factor, x[own] - x[rest] @ coupling, 1, 0, 1, 1)
        u = np.zeros(self._size)
        u[self._order] = x
        return u


def _distinct(places: Ints) -> Ints:
    places = np.sort(places)
    return places[np.concatenate([[True], places[1:] != places[:-1]])] if len(places) else places


def _assemble(parts: list[tuple[Ints, Floats]], fixed_place: int) -> tuple[Ints, Floats]:
    """Add up one leaf's element matrices."""
    front = _distinct(np.concatenate([places.ravel() for places, _ in parts]))
    n = len(front)
    flat = np.zeros(n * n)
    for places, values in parts:
        at = front.searchsorted(places)
        np.add.at(flat, (at[:, :, None] * n + at[:, None, :]).ravel(), values.ravel())
    keep = n - int(front[-1] == fixed_place)
    return front[:keep], flat.reshape(n, n).T[:keep, :keep]


def _merge(*halves: tuple[Ints, Floats]) -> tuple[Ints, Floats]:
    """Add up what two parts leave. Fronts are sorted, so lower triangles stay lower."""
    front = _distinct(np.concatenate([places for places, _ in halves]))
    n = len(front)
    flat = np.zeros(n * n)
    for places, matrix in halves:
        at = front.searchsorted(places)
        np.add.at(flat, (at[:, None] * n + at).ravel(), matrix.T.ravel())
    return front, flat.reshape(n, n).T
