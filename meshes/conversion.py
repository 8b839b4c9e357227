"""Checking the cells that a file holds, and turning them into our mesh."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander

from beamhole.meshes.formats.contents import FACES, Block, Contents, Shape
from beamhole.meshes.mesh import Mesh, curve_parameters, no_rows
from beamhole.model.arrays import Floats, Ints
from beamhole.model.errors import InputError

_FLAT = 1e-5  # of the mesh's size, which allows for a deck's rounded figures


class Converted(NamedTuple):
    """A mesh with no groups yet. `vertex_of` each node and `cell_of` each cell may be -1."""

    mesh: Mesh
    faces: list[Block]
    vertex_of: Ints
    cell_of: Ints

    def node_at(self, vertex: int) -> int:
        return int(np.argmax(self.vertex_of == vertex))


def sides_of(block: Block) -> Ints:
    """The nodes along each side of some faces, from its start to its end."""
    corners, _, order = block.shape
    starts = block.nodes[:, :corners]
    between = block.nodes[:, corners : corners * order].reshape(len(starts), corners, order - 1)
    ends = np.roll(starts, -1, axis=1)
    return np.dstack([starts, between, ends]).reshape(-1, order + 1)


def _faces(contents: Contents) -> list[Block]:
    faces = [block for block in contents.blocks if block.shape.dimension == FACES]
    if not faces:
        raise InputError(
            "it has no triangles or quadrilaterals. In gmsh, mesh in 2D and put the surface in a "
            "physical group too, as only grouped elements are saved."
        )
    return faces


def _check_flat(points: Floats) -> None:
    if not (np.abs(points) < 1e30).all():
        raise InputError("a node's coordinates are not finite numbers.")
    if points.shape[1] > 2 and np.ptp(points[:, 2]) > _FLAT * np.ptp(points[:, :2], axis=0).max():
        z = f"z runs from {points[:, 2].min():g} to {points[:, 2].max():g}"
        raise InputError(f"the mesh is not flat in the x-y plane ({z}); turn it into that plane.")


def _without_collapsed_sides(block: Block) -> list[Block]:
    """A quadrilateral that names one corner twice is how many programs write a triangle."""
    corners, _, order = block.shape
    sides = sides_of(block).reshape(-1, corners, order + 1)
    has_length = sides[..., 0] != sides[..., -1]
    is_triangle = (has_length.sum(axis=1) == 3) & (corners == 4)
    if not is_triangle.any():
        return [block]
    kept = sides[is_triangle][has_length[is_triangle]].reshape(-1, 3, order + 1)
    nodes = np.hstack([kept[..., 0], kept[..., 1:-1].reshape(len(kept), -1)])
    return [
        Block(Shape(3, 3 * order, order), nodes, block.numbers[is_triangle]),
        Block(block.shape, block.nodes[~is_triangle], block.numbers[~is_triangle]),
    ]


def _distinct_cells(faces: list[Block], vertex_of: Ints, corners: int) -> tuple[Ints, Ints, Ints]:
    """The cells of one shape, then the file's numbers for them, and which cell each of those is.

    MSH 2.2 repeats an element for each group that holds it, so cells are told apart by corners.
    """
    blocks = [block for block in faces if block.shape.corners == corners]
    rows = np.concatenate([no_rows(corners), *(vertex_of[b.nodes[:, :corners]] for b in blocks)])
    numbers = np.concatenate([no_rows(1).ravel(), *(block.numbers for block in blocks)])
    keys = np.sort(rows, axis=1)
    _, kept, cells = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    return rows[kept], numbers, cells.ravel()


def _curved_sides(faces: list[Block], points: Floats) -> tuple[Ints, Floats]:
    """The end nodes of each side whose nodes are not evenly in line, and its points as `Mesh` has
    them. The nodes inside a cell do not shape it."""
    count = max(3, 1 + max(block.shape.order for block in faces))
    ends, curves = [no_rows(2)], [np.empty((0, count, 2))]
    for block in faces:
        order = block.shape.order
        if order == 1:
            continue
        sides, evenly = sides_of(block), np.linspace(-1, 1, order + 1)
        nodes = points[sides]
        chord = nodes[:, -1] - nodes[:, 0]
        straight = nodes[:, :1] + (evenly[:, None] + 1) / 2 * chord[:, None]
        bulge = np.linalg.norm(nodes - straight, axis=2).max(axis=1)
        is_curved = bulge > 1e-9 * np.hypot(*chord.T)
        ends.append(sides[is_curved][:, [0, -1]])
        if count == 3:  # its nodes are where `Mesh` wants them
            curves.append(nodes[is_curved])
        else:
            to_series = np.linalg.inv(legvander(evenly, order))
            curves.append(legvander(curve_parameters(count), order) @ to_series @ nodes[is_curved])
    return np.concatenate(ends), np.concatenate(curves)


def convert(contents: Contents, same_as: Ints | None = None) -> Converted:
    """Our vertices are the nodes at the corners of faces. Each node becomes its `same_as`."""
    if same_as is None:
        same_as = np.arange(len(contents.points))
    merged = [block._replace(nodes=same_as[block.nodes]) for block in _faces(contents)]
    faces = [part for block in merged for part in _without_collapsed_sides(block)]
    faces = [block for block in faces if len(block.nodes)]
    _check_flat(contents.points[np.concatenate([block.nodes.ravel() for block in faces])])
    corners = [block.nodes[:, : block.shape.corners].ravel() for block in faces]
    corner_nodes = np.unique(np.concatenate(corners))
    vertex_of = np.full(len(contents.points), -1)
    vertex_of[corner_nodes] = np.arange(len(corner_nodes))

    cell_of = np.full(contents.cell_count, -1)
    triangles, numbers, cells = _distinct_cells(faces, vertex_of, corners=3)
    cell_of[numbers] = cells
    quads, numbers, cells = _distinct_cells(faces, vertex_of, corners=4)
    cell_of[numbers] = len(triangles) + cells
    points = contents.points[:, :2]
    ends, curves = _curved_sides(faces, points)
    mesh = Mesh(points[corner_nodes], triangles, quads, curved=vertex_of[ends], curve_points=curves)
    return Converted(mesh, faces, vertex_of[same_as], cell_of)
