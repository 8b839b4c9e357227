"""The mesh of a rectangular web with holes: a beam's, a plate's or a panel's.

Its regions are "web", "top_flange", "bottom_flange" and "ring0", "ring1" and so on. Its lines are
"left", "right", "top" and "bottom" round the web, "top_face" and "bottom_face" outside any
flanges, "hole0" and so on at each free edge, "weld0" outside a ring, and "stiffener0".
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from beamhole.meshes.layers import add_layer
from beamhole.meshes.mesh import Mesh
from beamhole.meshes.pieces import Piece, all_round, backwards, right_side, straight
from beamhole.meshes.sizing import Grading, web_size
from beamhole.meshes.triangulate import triangulate
from beamhole.model.outline import Outline

_AT_LOAD = 0.25  # the size of element where a stiffener or a bearing meets a flange, in depths
_TURNED = {"top": "bottom", "bottom": "top"}


@dataclass(frozen=True)
class Web:
    """A web from x = `left` to `right`, and from y = -`half_depth` to `half_depth`.

    `holes` are the free edges, and `rings` the wall of each hole's ring, or 0. `flange` is the
    height of a strip above and below. Mesh lines run down the web at `stiffeners`, and vertices
    lie on its top at `marks`. With `halved`, "left" passes through the centre of the only hole.
    """

    left: float
    right: float
    half_depth: float
    holes: tuple[Outline, ...] = ()
    rings: tuple[float, ...] = ()
    flange: float = 0.0
    stiffeners: tuple[float, ...] = ()
    marks: tuple[float, ...] = ()
    halved: bool = False


def _at_unit_depth(web: Web, depth: float, up: float) -> Web:
    """Rounded, so that the same shape in other units, or turned over, gets the same mesh."""

    def unit(*values: float) -> tuple[float, ...]:
        return tuple(round(value / depth, 11) + 0.0 for value in values)

    left, right, half_depth, flange = unit(web.left, web.right, web.half_depth, web.flange)
    holes = tuple(Outline(*unit(*hole._replace(y=up * hole.y))) for hole in web.holes)
    rings = unit(*web.rings) or (0.0,) * len(holes)
    lines = unit(*web.stiffeners), unit(*web.marks)
    return Web(left, right, half_depth, holes, rings, flange, *lines, web.halved)


def _run(points: list[complex], group: str) -> list[Piece]:
    return [straight(a, b, group) for a, b in pairwise(points)]


def _fill(web: Web, grading: Grading) -> Mesh:
    h = web.half_depth
    cut_outs = [hole.grown(ring) for hole, ring in zip(web.holes, web.rings, strict=True)]
    names = [f"weld{i}" if ring else f"hole{i}" for i, ring in enumerate(web.rings)]
    stations = sorted({web.left, web.right, *web.stiffeners})
    rim = _run([complex(x, -h) for x in stations], "bottom")
    rim += _run([complex(web.right, -h), complex(web.right, h)], "right")
    rim += _run([complex(x, h) for x in sorted({*stations, *web.marks}, reverse=True)], "top")
    top, bottom = complex(web.left, h), complex(web.left, -h)
    if web.halved:
        side = backwards(right_side(cut_outs[0], names[0]))
        rim += [straight(top, side[0].at(0.0), "left"), *side]
        loops = [[*rim, straight(side[-1].at(1.0), bottom, "left")]]
    else:
        loops = [
            [*rim, straight(top, bottom, "left")],
            *map(backwards, map(all_round, cut_outs, names)),
        ]

    walls = [Outline(0, y, core_x=1e6) for y in (-h, h)]
    walls += [Outline(x, 0, core_y=h) for x in stations[web.halved :]]
    spots = [(Outline(x, 0, core_y=h), 2 * _AT_LOAD) for x in web.stiffeners]
    spots += [(Outline(x, h), _AT_LOAD / 2) for x in web.marks]
    cuts = [
        straight(complex(x, -h), complex(x, h), f"stiffener{i}")
        for i, x in enumerate(web.stiffeners)
    ]

    obstacles = [*cut_outs, *(Outline(x, 0, core_y=h) for x in web.stiffeners)]

    def clearance(point: complex) -> float:
        x, y = point.real, point.imag
        least = min(h - abs(y), x - web.left, web.right - x)
        for obstacle in obstacles if least > 0 else ():
            if abs(x - obstacle.x) < obstacle.half_length + least:
                least = min(least, obstacle.distance(x, y))
        return least

    size = web_size(cut_outs, walls, grading, spots)
    return triangulate(loops, size, "web", cuts, (clearance, grading.rows))


def _add_ring(mesh: Mesh, i: int, hole: Outline, wall: float, grading: Grading) -> Mesh:
    centre, shrink = np.array([hole.x, hole.y]), hole.radius / (hole.radius + wall)
    tallest = grading.on_arc * grading.scale * max(hole.radius, wall / 20)
    return add_layer(
        mesh, f"weld{i}", lambda p: centre + shrink * (p - centre), f"ring{i}", f"hole{i}", tallest
    )


def _add_flange(mesh: Mesh, side: str, height: float, scale: float) -> Mesh:
    rise = np.array([0, height if side == "top" else -height])
    return add_layer(mesh, side, lambda p: p + rise, f"{side}_flange", f"{side}_face", scale / 4)


def _turned(name: str) -> str:
    side, bar, rest = name.partition("_")
    return _TURNED.get(side, side) + bar + rest


def mesh_web(web: Web, grading: Grading) -> Mesh:
    """A mesh that grades itself to the holes and to thin ligaments."""
    depth = 2 * (web.half_depth + web.flange)
    turn = not web.marks and next((hole.y for hole in web.holes if hole.y), 0) < 0
    unit = _at_unit_depth(web, depth, -1 if turn else 1)
    mesh = _fill(unit, grading)
    for i, (hole, wall) in enumerate(zip(unit.holes, unit.rings, strict=True)):
        if wall:
            mesh = _add_ring(mesh, i, hole, wall, grading)
    if unit.flange:
        for side in ("top", "bottom"):
            mesh = _add_flange(mesh, side, unit.flange, grading.scale)
    if turn:
        regions = {_turned(name): cells for name, cells in mesh.regions.items()}
        lines = {_turned(name): sides for name, sides in mesh.lines.items()}
        mesh = replace(mesh, regions=regions, lines=lines)
    return mesh.scaled(depth, -depth if turn else depth)
