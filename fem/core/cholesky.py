"""Sparse Cholesky factors by nested dissection, in dense blocks that LAPACK does at full speed.

The cells are halved again and again by position. Each unknown is eliminated in the smallest part
that holds all of its cells. SciPy has no sparse Cholesky, and its LU takes several times as long.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from beamhole.fem.core.lapack import dpotrf, dsyrk, dtrsm, dtrsv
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
    if not len(matrix):
        return matrix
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


class Factors:
    """Cholesky factors, block by block, of all unknowns but `last`.

    `schur` is the lower triangle of the matrix that is left on those.
    """

    def __init__(self, order: Ints, size: int) -> None:
        self._order, self._size = order, size
        self._steps: list[tuple[slice, Ints, Floats, Floats]] = []
        self.pending: list[tuple[Ints, Floats]] = []

    def keep(self, start: int, rest: Ints, factor: Floats, coupling: Floats, left: Floats) -> None:
        """Record the elimination of the unknowns from `start` on, and what it leaves on `rest`."""
        if len(factor):
            self._steps.append((slice(start, start + len(factor)), rest, factor, coupling))
        self.pending.append((rest, left))

    def join_last_two(self, start: int, count: int) -> None:
        front, matrix = _merge(self.pending.pop(), self.pending.pop())
        self.keep(start, front[count:], *_eliminate(matrix, count))

    @property
    def last(self) -> Ints:
        return self._order[self.pending[0][0]]

    @property
    def schur(self) -> Floats:
        return self.pending[0][1]

    def solve(self, loads: Floats, on_last: Callable[[Floats], Floats]) -> Floats:
        """For loads as rows. `on_last` solves the small system that is left, for its own rows."""
        x, halfway = loads.T[self._order], []
        for own, rest, factor, coupling in self._steps:
            halfway.append(y := _divide(factor, x[own], transposed=False))
            x[rest] = x.take(rest, axis=0) - coupling @ y
        places, found = self.pending[0][0], np.zeros(x.shape)
        found[places] = on_last(x[places].T).T
        for own, rest, factor, coupling in reversed(self._steps):
            found[own] = _divide(
                factor, halfway.pop() - coupling.T @ found.take(rest, axis=0), transposed=True
            )
        u = np.zeros((self._size, len(loads)))
        u[self._order] = found
        return u.T


def _divide(factor: Floats, columns: Floats, *, transposed: bool) -> Floats:
    """The inverse of a lower triangle, or of its transpose, times a few columns."""
    found = np.empty(columns.shape)
    for i in range(columns.shape[1]):  # for so few, dtrsm spends longer packing than solving
        found[:, i] = dtrsv(factor, columns[:, i], 1, 0, 1, transposed)
    return found


def _update(left: Floats, coupling: Floats, sign: float) -> Floats:
    return dsyrk(sign, coupling, 1.0, left, 0, 1) if coupling.size else left


def _eliminate(matrix: Floats, n: int) -> tuple[Floats, Floats, Floats]:
    """The factor of the first `n` unknowns, their coupling to the rest, and what they leave."""
    factor, coupling = dense_factor(matrix[:n, :n]), np.empty((len(matrix) - n, n))
    if coupling.size:
        coupling = dtrsm(1.0, factor, matrix[n:, :n], 1, 1, 1)
    return factor, coupling, _update(matrix[n:, n:], coupling, -1.0)


def factorise(plan: Dissection, fixed: Ints, optional: Ints | None = None) -> list[Factors]:
    """The factors without the `fixed` unknowns, and if some are `optional`, without those too.

    Optional unknowns come last in each block, so the second factors share the leaves' work.
    """
    leaves, turn = 1 << plan.depth, 2 * plan.turn
    if optional is not None:
        turn[optional] += 1
    turn[fixed] = beyond = 2 * (leaves * 64 + 1)
    order = np.argsort(turn, kind="stable")
    turn = turn[order]
    free = int(turn.searchsorted(beyond))
    place = np.full(plan.size, free)  # all fixed unknowns share one place, which is cut off
    place[order[:free]] = np.arange(free)
    blocks = [(b.values, by_leaf, place[b.unknowns[by_leaf]], at) for b, by_leaf, at in plan.blocks]

    both, start = [Factors(order[:free], plan.size) for _ in range(1 + (optional is not None))], 0
    for leaf in range(leaves):
        for height in range((leaf ^ (leaf + 1)).bit_length()):
            now = 2 * (leaf * 64 + height)
            needed, every = (turn.searchsorted([now + 1, now + 2]) - start).tolist()
            if height:
                for factors, count in zip(both, (every, needed), strict=False):
                    factors.join_last_two(start, count)
            else:
                parts = [
                    (places[at[leaf] : at[leaf + 1]], values[by_leaf[at[leaf] : at[leaf + 1]]])
                    for values, by_leaf, places, at in blocks
                    if at[leaf] < at[leaf + 1]
                ]
                front, matrix = _assemble(parts, free)
                rest, (factor, coupling, left) = front[every:], _eliminate(matrix, every)
                both[0].keep(start, rest, factor, coupling, left)
                if optional is not None:
                    kept = np.flatnonzero(turn[rest] % 2 == 0)
                    coupling = coupling[kept]
                    left = _update(left.T[kept][:, kept].T, coupling[:, needed:], 1.0)
                    factor = np.asfortranarray(factor[:needed, :needed])
                    both[1].keep(start, rest[kept], factor, coupling[:, :needed], left)
            start += every
    return both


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
