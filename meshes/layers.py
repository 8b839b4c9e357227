"""Rows of quadrilaterals laid on a line of a mesh: flange strips and rings."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from beamhole.meshes.mesh import Mesh
from beamhole.model.arrays import Floats

_GROWTH = 2.5


def add_layer(
    mesh: Mesh, line: str, move: Callable[[Floats], Floats], region: str, face: str, tallest: float
) -> Mesh:
    """Fill the space between `line` and its image under `move`, which becomes the line `face`.

    Rows grow from about the size of the shortest side, and none is much over `tallest`.
    """
    sides = mesh.lines[line]
    base, pairs = np.unique(sides, return_inverse=True)
    pairs = pairs.reshape(sides.shape)
    start = mesh.points[base]
    shift = move(start) - start
    height = math.hypot(*shift[0])
    shortest = np.hypot(*(start[pairs[:, 0]] - start[pairs[:, 1]]).T).min()
    rows = [min(_GROWTH * shortest, tallest)]
    while sum(rows) < height:
        rows.append(min(_GROWTH * rows[-1], tallest))
    shares = (np.cumsum(rows) / sum(rows))[:, None, None]

    new = len(mesh.points) + np.arange(len(rows) * len(base)).reshape(len(rows), -1)
    levels = np.concatenate([base[None], new])
    along = levels[:, pairs]
    quads = np.concatenate([along[:-1], along[1:, :, ::-1]], axis=2).reshape(-1, 4)

    lines = {**mesh.lines, face: along[-1]}
    for end in ("left", "right"):
        touching = levels[:, (base[:, None] == lines[end].ravel()).any(axis=1)]
        across = np.stack([touching[:-1].ravel(), touching[1:].ravel()], axis=1)
        lines[end] = np.concatenate([lines[end], across])

    curved, curve_points = mesh.curved, mesh.curve_points
    on_line = np.zeros(len(mesh.points), dtype=bool)
    on_line[base] = True
    if (bent := on_line[curved].all(axis=1)).any():
        arcs = curve_points[bent]
        moved = arcs + shares[..., None] * (move(arcs) - arcs)
        curve_points = np.concatenate([curve_points, *moved])
        curved = np.concatenate([curved, *new[:, np.searchsorted(base, curved[bent])]])

    return replace(
        mesh,
        points=np.concatenate([mesh.points, *(start + shares * shift)]),
        quads=np.concatenate([mesh.quads, quads]),
        regions={**mesh.regions, region: mesh.cell_count + np.arange(len(quads))},
        lines=lines,
        curved=curved,
        curve_points=curve_points,
    )
