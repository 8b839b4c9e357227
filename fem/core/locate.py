"""Finding the cells, and the places within them, that hold given points."""

from collections.abc import Iterator

import numpy as np

from beamhole.fem.core.shapes import CORNERS
from beamhole.fem.core.space import Elements, Space, invert
from beamhole.model.arrays import Floats, Ints

SLACK = 1e-3
"""A point this far outside a cell, in cell sizes, is on its edge: typed figures are rounded."""


def _candidates(space: Space, elements: Elements, points: Floats) -> tuple[Ints, Ints]:
    """Pairs of a point and a cell whose box, with room for its bulge, holds it."""
    local, corners = space.geometry[elements.modes], elements.shape.corners
    low, high = local[:, :corners].min(axis=1), local[:, :corners].max(axis=1)
    room = np.abs(local[:, corners:]).sum(axis=1) + 2 * SLACK * (high - low)
    low, high = low - room, high + room
    order = np.argsort(points[:, 0])
    first = np.searchsorted(points[order, 0], low[:, 0], "left")
    counts = np.searchsorted(points[order, 0], high[:, 0], "right") - first
    cell = np.repeat(np.arange(len(counts)), counts)
    point = order[np.arange(len(cell)) + np.repeat(first + counts - np.cumsum(counts), counts)]
    within = (low[cell, 1] <= points[point, 1]) & (points[point, 1] <= high[cell, 1])
    return point[within], cell[within]


def _reference(space: Space, elements: Elements, targets: Floats) -> tuple[Floats, Floats]:
    """Where in each cell its target lies, by Newton's method, and how far outside that is."""
    shape, local = elements.shape, elements.local(space.geometry)
    at = np.tile(CORNERS[shape.corners].mean(axis=0), (len(targets), 1))
    moving = np.arange(len(targets))
    for _ in range(25):
        values, slopes = shape.modes(at[moving])
        miss = targets[moving, None] - values[:, None] @ local[moving]
        step = (miss @ invert(slopes @ local[moving])[0])[:, 0]
        before = at[moving]
        at[moving] = np.clip(before + step, -0.3, 1.3)
        settled = np.abs(at[moving] - before).max(axis=1) < 1e-10
        if not len(moving := moving[~settled]):
            break
    outside = shape.outside(at)
    outside[moving] = np.inf
    return at, outside


def locate(space: Space, points: Floats) -> Iterator[tuple[Ints, Elements, Floats, Floats]]:
    """Batches of matches: the point, its cell, the reference place, and how far outside it is."""
    for start in range(0, len(points), 2000):
        for elements in space.elements:
            point, cell = _candidates(space, elements, points[start : start + 2000])
            if len(point):
                at, outside = _reference(space, elements.only(cell), points[start + point])
                near = outside <= SLACK
                if near.any():
                    yield start + point[near], elements.only(cell[near]), at[near], outside[near]
