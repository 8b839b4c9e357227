"""Load vectors, as (modes, 2)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from beamhole.fem.core.shapes import line_rule
from beamhole.fem.core.space import Space
from beamhole.model.arrays import Floats, Ints


def line_load(space: Space, edges: Ints, per_length: Callable[[Floats, Floats], Floats]) -> Floats:
    """A force along edges, given as a function of points and outward normals (edges, points, 2).

    A stack of forces gives a stack of loads.
    """
    weights, values, slopes = line_rule(space.order)
    modes = space.along(edges)
    geometry = space.geometry[modes]
    tangent = slopes @ geometry
    length = np.hypot(tangent[..., :1], tangent[..., 1:])
    normal = tangent[..., ::-1] * [1, -1] / length * space.mesh.owners[1][edges, None, None]
    force = per_length(values @ geometry, normal) * length
    load = np.zeros((*force.shape[:-3], space.size, 2))
    places: Any = ..., modes, slice(None)
    np.add.at(load, places, (values.T * weights) @ force)
    return load


def uniform_line_load(space: Space, edges: Ints, x: float, y: float) -> Floats:
    return line_load(space, edges, lambda points, normals: np.array([x, y]))


def area_load(space: Space, per_area: Callable[[Floats, Ints], Floats]) -> Floats:
    """A force over all cells, given as a function of points (cells, points, 2) and cells."""
    load = np.zeros((space.size, 2))
    for batch in (batch for elements in space.elements for batch in elements.batches()):
        values, slopes = batch.shape.at_rule
        area = space.inverse_jacobians(batch, slopes)[1] * batch.shape.rule[1]
        force = per_area(values @ batch.local(space.geometry), batch.cells) * area[..., None]
        np.add.at(load, batch.modes, values.T @ force * batch.signs[..., None])
    return load
