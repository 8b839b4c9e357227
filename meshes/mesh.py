"""A plane mesh of triangles and quadrilaterals, with named groups and curved sides."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamhole.model.arrays import Floats, Ints


def no_rows(columns: int) -> Ints:
    return np.empty((0, columns), dtype=np.intp)


def curve_parameters(count: int) -> Floats:
    """Where along a curved side, from -1 to 1, its points lie (Chebyshev-Lobatto)."""
    return -np.cos(np.linspace(0, np.pi, count))


class Cells(NamedTuple):
    """The cells of one shape. Side i of a cell runs from its corner i to the next."""

    first: int
    corners: Ints
    edges: Ints
    forward: Ints
    """+1 where a side runs from the lower vertex number to the higher, and -1 otherwise."""

    @property
    def ids(self) -> slice:
        return slice(self.first, self.first + len(self.corners))


@dataclass(frozen=True, eq=False)
class Mesh:
    """Cells are numbered triangles first, and may run either way round.

    `regions` hold cell numbers, `lines` pairs of vertices, and `nodes` vertices. The side
    `curved[i]` passes through `curve_points[i]`, which lie at `curve_parameters`.
    """

    points: Floats
    triangles: Ints
    quads: Ints = field(default_factory=lambda: no_rows(4))
    regions: Mapping[str, Ints] = field(default_factory=dict)
    lines: Mapping[str, Ints] = field(default_factory=dict)
    nodes: Mapping[str, Ints] = field(default_factory=dict)
    curved: Ints = field(default_factory=lambda: no_rows(2))
    curve_points: Floats = field(default_factory=lambda: np.empty((0, 2, 2)))

    @property
    def cell_count(self) -> int:
        return len(self.triangles) + len(self.quads)

    def _key(self, a: Ints, b: Ints) -> Ints:
        return np.minimum(a, b) * len(self.points) + np.maximum(a, b)

    @cached_property
    def _topology(self) -> tuple[Ints, tuple[Cells, ...]]:
        shapes = [corners for corners in (self.triangles, self.quads) if len(corners)]
        following = [corners[:, [*range(1, corners.shape[1]), 0]] for corners in shapes]
        keys = [self._key(a, b).ravel() for a, b in zip(shapes, following, strict=True)]
        unique, edges = np.unique(np.concatenate(keys), return_inverse=True)
        blocks, first, used = [], 0, 0
        for a, b in zip(shapes, following, strict=True):
            own = edges[used : used + a.size].reshape(a.shape)
            blocks.append(Cells(first, a, own, np.where(a < b, 1, -1)))
            first, used = first + len(a), used + a.size
        return unique, tuple(blocks)

    @property
    def blocks(self) -> tuple[Cells, ...]:
        return self._topology[1]

    @cached_property
    def edges(self) -> Ints:
        """Every side once, as its lower and higher vertex number."""
        return np.stack(np.divmod(self._topology[0], len(self.points)), axis=1)

    def find_edges(self, pairs: Ints) -> Ints:
        """The edge number of each pair of vertices, or -1 where it is no side of a cell."""
        known, keys = self._topology[0], self._key(pairs[:, 0], pairs[:, 1])
        found = np.minimum(np.searchsorted(known, keys), len(known) - 1)
        return np.where(known[found] == keys, found, -1)

    def line(self, name: str) -> Ints:
        """The edge numbers of a named line."""
        return self.find_edges(self.lines[name])

    @cached_property
    def centroids(self) -> Floats:
        """The mean of each cell's corners."""
        return np.concatenate([self.points[block.corners].mean(axis=1) for block in self.blocks])

    @cached_property
    def sense(self) -> Floats:
        """+1 for each cell that runs anticlockwise, and -1 for the others."""
        areas = []
        for block in self.blocks:
            p = self.points[block.corners]
            u, v = p[:, 2] - p[:, 0], p[:, -1] - p[:, 1]
            areas.append(u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0])
        return np.where(np.concatenate(areas) < 0, -1.0, 1.0)

    @cached_property
    def owners(self) -> tuple[Ints, Floats]:
        """For each edge a cell that has it, and +1 if that cell lies to the edge's left."""
        cell, hand = np.empty(len(self.edges), dtype=np.intp), np.empty(len(self.edges))
        for block in self.blocks:
            cell[block.edges] = np.arange(block.ids.start, block.ids.stop)[:, None]
            hand[block.edges] = block.forward * self.sense[block.ids, None]
        return cell, hand

    @cached_property
    def neighbours(self) -> Ints:
        """The cells on both sides of each inner edge, as (2, edges)."""
        edges = np.concatenate([block.edges.ravel() for block in self.blocks])
        cells = np.concatenate(
            [np.arange(b.edges.size) // b.edges.shape[1] + b.first for b in self.blocks]
        )
        other = self.owners[0][edges]
        return np.array([cells, other])[:, cells != other]

    @cached_property
    def cells_per_edge(self) -> Ints:
        return np.bincount(np.concatenate([block.edges.ravel() for block in self.blocks]))

    def cuts_round_curves(self, degrees: float) -> int:
        """Into how many pieces each side must be cut, for none to turn by much over `degrees`."""
        chords = np.diff(self.curve_points @ [1, 1j], axis=1)
        turn = np.abs(np.angle(chords[:, -1] * chords[:, 0].conj(), deg=True))
        return int(np.ceil(turn.max(initial=0) / degrees))

    def scaled(self, x: float, y: float) -> "Mesh":
        """The mesh with its coordinates multiplied; a negative factor mirrors it."""
        by = np.array([x, y])
        return replace(self, points=self.points * by, curve_points=self.curve_points * by)
