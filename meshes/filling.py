"""The two ways in which gmsh fills loops of sides with triangles. Points are x + iy."""

from itertools import chain
from typing import Any

import numpy as np

from beamhole.model.arrays import Floats, Ints

Side = tuple[int, int]
_FRONTAL, _NO_NEW_POINTS = 6, 3  # gmsh's algorithms
_FRAME = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]) * 3  # in widths of the shape


def connect(
    gmsh: Any, points: list[complex], loops: list[list[Side]], cuts: list[Side]
) -> tuple[Floats, Ints] | None:
    """The Delaunay triangles of all `points`, if they have every side. Each loop's points must be
    numbered in a run.

    This builds no geometry, and so takes a quarter of the time of `fill`. It needs gmsh 4.14.
    """
    if not hasattr(gmsh, "algorithm"):
        return None
    at, count = np.array(points), len(points)
    # Without a frame, gmsh can lose the flat triangles on the convex hull.
    framed = np.concatenate([at, at[0] + np.abs(at - at[0]).max() * _FRAME])
    gmsh.model.mesh.generate(0)  # restarts the random numbers that settle ties, so that we repeat
    found = gmsh.algorithm.triangulate(framed.view(float)).reshape(-1, 3) - 1
    found.sort(axis=1)  # rising corners spare the solver a change of signs
    loop_of = {a: i for i, sides in enumerate(loops) for a, _ in sides}
    triangles, missing = [], {(a, b) if a < b else (b, a) for a, b in chain(*loops, cuts)}
    for a, b, c in sorted(found[found[:, 2] < count].tolist()):
        # A triangle on the points of one loop lies outside if it turns against that loop.
        on_loop = loop_of.get(a, -1) == loop_of.get(c)
        if not on_loop or ((points[b] - points[a]).conjugate() * (points[c] - points[a])).imag > 0:
            triangles.append((a, b, c))
            missing.difference_update(((a, b), (b, c), (a, c)))
    if missing:
        return None
    return at.view(float).reshape(-1, 2), np.array(triangles)


def fill(
    gmsh: Any,
    points: list[complex],
    loops: list[list[Side]],
    cuts: list[Side],
    seeds: list[complex] | None,
) -> tuple[Floats, Ints]:
    """Triangles that keep every side. Without `seeds`, gmsh places the inner vertices."""
    geo = gmsh.model.geo
    for tag, point in enumerate([*points, *(seeds or ())], 1):
        geo.addPoint(point.real, point.imag, 0, 0, tag)

    def add(sides: list[Side]) -> list[int]:
        tags = [geo.addLine(a + 1, b + 1) for a, b in sides]
        for tag in tags:
            geo.mesh.setTransfiniteCurve(tag, 2)
        return tags

    surface = geo.addPlaneSurface([geo.addCurveLoop(add(sides)) for sides in loops])
    inner = add(cuts)
    geo.synchronize()
    if inner:
        gmsh.model.mesh.embed(1, inner, 2, surface)
    if seeds:
        gmsh.model.mesh.embed(
            0, list(range(len(points) + 1, len(points) + len(seeds) + 1)), 2, surface
        )
    gmsh.option.setNumber("Mesh.Algorithm", _FRONTAL if seeds is None else _NO_NEW_POINTS)
    gmsh.model.mesh.generate(2)
    tags, xyz, _ = gmsh.model.mesh.getNodes()  # the geometry's points come first, in order
    index = np.zeros(int(tags.max()) + 1, dtype=np.intp)
    index[tags] = np.arange(len(tags))
    corners = gmsh.model.mesh.getElementsByType(2)[1].astype(np.intp)
    return xyz.reshape(-1, 3)[:, :2].copy(), index[corners].reshape(-1, 3)
