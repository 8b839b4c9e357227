"""The mesh of a rectangular web with holes: a beam's, a plate's or a panel's.

Its regions are "web", "top_fillet", "top_flange", their like at the bottom, and for each hole
"ring0" or "plates0" and so on. Its lines are "left", "right", "top" and "bottom" round the web,
"top_toe" and "bottom_toe" inside any fillets, "top_face" and "bottom_face" outside any flanges,
"hole0" at each free edge, "weld0" outside a ring, "plates0" round its plates, "stiffener0"
and "rib0". Where two webs meet, the line is "joint".
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, pairwise, product

import numpy as np

from beamhole.meshes.layers import add_layer, growing_rows
from beamhole.meshes.mesh import Mesh
from beamhole.meshes.pieces import (
    Piece,
    Size,
    all_round,
    backwards,
    cut_at_level,
    ends_on_level,
    right_side,
    straight,
)
from beamhole.meshes.seeds import Clearance, Seeding
from beamhole.meshes.sizing import Grading, Spot, plate_spots, web_size
from beamhole.meshes.triangulate import triangulate
from beamhole.meshes.webs import Border, Web
from beamhole.model.arrays import Floats
from beamhole.model.outline import near_levels
from beamhole.model.rounded_box import RoundedBox

_AT_STIFFENER = 0.5  # the size of element, in depths
_AT_STIFFENER_END = 0.1
_SLIGHT_FILLET = 0.03  # depths: a smaller radius changes the width too little to need more care
_CLEAR = 1e-6  # depths: a point that is nearer to a line is on it
_BESIDE_SHORT = 3.0  # of a piece's length
_ENDLESS = 2e6  # depths
_OPPOSITE = {"top": "bottom", "bottom": "top"}


def mesh_web(web: Web, grading: Grading) -> Mesh:
    """A mesh that grades itself to the holes and to thin ligaments."""
    is_marked = web.marks or web.bottom_marks or web.nodes or web.levels
    if _is_upside_down(web) and not is_marked:  # a web turned over gets the same mesh
        return _turned_over(mesh_web(_mirrored(web), grading))
    unit = _of_unit_depth(web)
    mesh = _fill(unit, grading)
    for i, thickness in enumerate(unit.rings):
        if thickness:
            mesh = _add_ring(mesh, i, unit.holes[i].box, thickness, grading)
    for side, border in unit.borders.items():
        if border.band:
            mesh = _add_band(mesh, side, unit, grading)
        if border.flange:
            mesh = _add_flange(mesh, side, border.flange, grading)
    return mesh.scaled(web.depth, web.depth)


def _is_upside_down(web: Web) -> bool:
    """True of just one of a web and its mirror image, unless they are the same."""
    top, bottom = web.top, web.bottom
    leanings = [hole.y for hole in web.holes]
    leanings += [top.y + bottom.y, top.flange - bottom.flange, top.band - bottom.band]
    return next((leaning for leaning in leanings if leaning), 0) < 0


def _mirrored(web: Web) -> Web:
    def images(boxes: tuple[RoundedBox, ...]) -> tuple[RoundedBox, ...]:
        return tuple(box.turned_over() for box in boxes)

    return replace(
        web,
        bottom=web.top.mirrored(),
        top=web.bottom.mirrored(),
        holes=tuple(hole.turned_over() for hole in web.holes),
        plates=tuple(images(plates[::-1]) for plates in web.plates),
        longitudinal_stiffeners=images(web.longitudinal_stiffeners),
        spots=tuple(Spot(place.turned_over(), size) for place, size in web.spots),
    )


def _of_unit_depth(web: Web) -> Web:
    """Rounded, so that the same shape in other units gets the same mesh."""
    depth = web.depth

    def scaled(length: float) -> float:
        return round(length / depth, 11) + 0.0  # adding 0.0 turns -0.0 into 0.0

    def scaled_outline(box: RoundedBox) -> RoundedBox:
        return box.scaled(scaled)

    def scaled_border(border: Border) -> Border:
        toe = None if border.toe is None else scaled(border.toe)
        return Border(scaled(border.y), scaled(border.flange), toe)

    return Web(
        left=scaled(web.left),
        right=scaled(web.right),
        bottom=scaled_border(web.bottom),
        top=scaled_border(web.top),
        holes=tuple(hole.scaled(scaled) for hole in web.holes),
        rings=tuple(map(scaled, web.rings)) or (0.0,) * len(web.holes),
        plates=tuple(tuple(map(scaled_outline, plates)) for plates in web.plates),
        stiffeners=tuple(map(scaled, web.stiffeners)),
        marks=tuple(map(scaled, web.marks)),
        bottom_marks=tuple(map(scaled, web.bottom_marks)),
        nodes=tuple(complex(scaled(node.real), scaled(node.imag)) for node in web.nodes),
        levels=tuple(map(scaled, web.levels)),
        halved=web.halved,
        longitudinal_stiffeners=tuple(map(scaled_outline, web.longitudinal_stiffeners)),
        spots=tuple(Spot(scaled_outline(place), scaled(size)) for place, size in web.spots),
    )


def _path(points: list[complex], name: str) -> list[Piece]:
    return [straight(start, end, name) for start, end in pairwise(points)]


def _fill(web: Web, grading: Grading) -> Mesh:
    bottom, top = web.inner_lines["bottom"], web.inner_lines["top"]
    cuts = []
    for i, x in enumerate(web.stiffeners):
        foot, head = complex(x, bottom.y_at(x)), complex(x, top.y_at(x))
        cuts += _path([foot, *web.nodes_at(x), head], f"stiffener{i}")
    for i, plates in enumerate(web.plates):
        for plate in plates:
            cuts += _path(_round_plate(plate, web.halved), f"plates{i}")
    cuts += [
        straight(*_ends(stiffener), f"rib{i}")
        for i, stiffener in enumerate(web.longitudinal_stiffeners)
    ]
    loops, clearance = _loops(web), _clearance(web)
    for y in web.levels:
        loops, cuts = [cut_at_level(loop, y) for loop in loops], cut_at_level(cuts, y)
        pieces = [*chain(*loops), *cuts]
        cuts += [
            straight(start, end, "joint")
            for start, end in pairwise(ends_on_level(pieces, y))
            if clearance((start + end) / 2) > _CLEAR
        ]
    if web.levels:
        web = replace(web, spots=(*web.spots, *_at_joint(web, [*chain(*loops), *cuts], grading)))

    def clear_of_levels(point: complex) -> float:
        return min(clearance(point), *(abs(point.imag - y) for y in web.levels))

    seeding = Seeding(clear_of_levels if web.levels else clearance, grading.rows)
    seeds = None if grading.in_pairs else seeding
    mesh = triangulate(loops, _size(web, grading), "web", cuts, seeds, grading.in_pairs)
    return _with_bottom_web(_with_plates(mesh, web), web)


def _at_joint(web: Web, pieces: list[Piece], grading: Grading) -> Iterator[Spot]:
    """Small elements where a level meets a hole or leaves a short piece, and between two levels."""
    for y, piece in product(web.levels, pieces):
        for end in ends_on_level([piece], y):
            at_hole = grading.at_joint if piece.group.startswith(("hole", "weld")) else math.inf
            yield Spot.point(end, min(at_hole, _BESIDE_SHORT * piece.length))
    for low, high in pairwise(web.levels):
        between = RoundedBox.rectangle((web.left + web.right) / 2, low, web.right - web.left, 0)
        yield Spot(between, grading.aspect * (high - low))


def _with_bottom_web(mesh: Mesh, web: Web) -> Mesh:
    if not web.levels:
        return mesh
    cells = mesh.regions["web"]
    is_below = mesh.centroids[cells, 1] < web.levels[0]
    parted = {"web": cells[~is_below], "bottom_web": cells[is_below]}
    return replace(mesh, regions={**mesh.regions, **parted})


def _ends(stiffener: RoundedBox) -> tuple[complex, complex]:
    return stiffener.centre - stiffener.half_length, stiffener.centre + stiffener.half_length


def _round_plate(plate: RoundedBox, halved: bool) -> list[complex]:
    """A stiffener's corners in order: back to the first, or on a half from the centreline and back
    to it."""
    left = plate.x if halved else plate.x - plate.half_length
    right = plate.x + plate.half_length
    bottom, top = plate.y - plate.half_height, plate.y + plate.half_height
    corners = list(map(complex, (left, right, right, left), (bottom, bottom, top, top)))
    return corners if halved else [*corners, corners[0]]


def _with_plates(mesh: Mesh, web: Web) -> Mesh:
    """Move the triangles that lie within plates from "web" to their own regions."""
    if not web.all_plates:
        return mesh
    x, y = mesh.centroids.T
    regions, in_web = {}, np.ones(mesh.cell_count, dtype=bool)
    for i, plates in enumerate(web.plates):
        within = [
            (np.abs(x - plate.x) < plate.half_length) & (np.abs(y - plate.y) < plate.half_height)
            for plate in plates
        ]
        if within:
            regions[f"plates{i}"] = np.flatnonzero(np.any(within, axis=0))
            in_web[regions[f"plates{i}"]] = False
    return replace(mesh, regions={"web": np.flatnonzero(in_web), **regions})


def _loops(web: Web) -> list[list[Piece]]:
    """The rim of the triangles, then each cut-out, all with the steel on their left."""
    bottom, top = web.inner_lines["bottom"].points, web.inner_lines["top"].points
    rim = _path(bottom, "bottom_toe" if web.bottom.band else "bottom")
    rim += _path([bottom[-1], *web.nodes_at(web.right), top[-1]], "right")
    rim += _path(top[::-1], "top_toe" if web.top.band else "top")

    names = [f"weld{i}" if ring else f"hole{i}" for i, ring in enumerate(web.rings)]
    if not web.halved:
        rim += _path([top[0], *web.nodes_at(web.left)[::-1], bottom[0]], "left")
        return [rim, *(backwards(loop) for loop in map(all_round, web.cut_outs, names))]
    hole = web.cut_outs[0]
    notch = backwards(right_side(hole, names[0]))
    faces = [plate.y + sign * plate.half_height for plate in web.all_plates for sign in (-1, 1)]
    crossings = [complex(web.left, y) for y in sorted(faces, reverse=True)]
    above = [top[0], *(point for point in crossings if point.imag > hole.y), notch[0].at(0.0)]
    below = [notch[-1].at(1.0), *(point for point in crossings if point.imag < hole.y), bottom[0]]
    return [[*rim, *_path(above, "left"), *notch, *_path(below, "left")]]


def _in_fillet(web: Web, side: str, grading: Grading) -> Iterator[Spot]:
    """Where a band steps aside, small triangles hold the rest of its fillet."""
    border = web.borders[side]
    if border.toe is None:
        return
    for step in web.inner_lines[side].steps:
        x, y = (step.start + step.end) / 2, (border.toe + step.crest) / 2
        place = RoundedBox.rectangle(x, y, step.end - step.start, abs(step.crest - border.toe))
        yield Spot(place, grading.in_fillet * border.band)
    for hole in web.cut_outs:
        if ends := near_levels(hole, border.band, border.toe):
            along_toe = RoundedBox.rectangle(sum(ends) / 2, border.toe, ends[1] - ends[0], 0)
            yield Spot(along_toe, grading.at_toe * max(border.band, _SLIGHT_FILLET))


def _outward(side: str) -> int:
    return 1 if side == "top" else -1


def _size(web: Web, grading: Grading) -> Size:
    ends = [web.right] if web.halved else [web.left, web.right]
    edges = [RoundedBox.rectangle(0, y, _ENDLESS, 0) for y in (web.bottom.y, web.top.y)]
    edges += [web.vertical_line(x) for x in (*ends, *web.stiffeners)]
    spots = [Spot(web.vertical_line(x), _AT_STIFFENER) for x in web.stiffeners]
    spots += [Spot.point(complex(x, web.top.y), grading.at_mark) for x in web.marks]
    spots += [Spot.point(complex(x, web.bottom.y), grading.at_mark) for x in web.bottom_marks]
    spots += [
        Spot.point(end, _AT_STIFFENER_END)
        for stiffener in web.longitudinal_stiffeners
        for end in _ends(stiffener)
    ]
    spots += web.spots
    edges += web.longitudinal_stiffeners
    for y in web.levels:  # it is an edge only beside the holes that it passes
        edges += [
            RoundedBox.rectangle(hole.x, y, 2 * hole.half_length, 0)
            for hole in web.cut_outs
            if abs(hole.y - y) > hole.half_height + _CLEAR
            if not any(
                other.between(y, y) and abs(other.x - hole.x) < other.half_length + hole.half_length
                for other in web.cut_outs
            )
        ]
    for side in web.borders:
        spots += _in_fillet(web, side, grading)
    spots += plate_spots(web.all_plates, web.cut_outs, edges, grading)
    return web_size(web.cut_outs, [*edges, *web.all_plates], spots, grading)


def _clearance(web: Web) -> Clearance:
    obstacles = [
        *web.cut_outs,
        *map(web.vertical_line, web.stiffeners),
        *web.longitudinal_stiffeners,
    ]
    with_reach = [(obstacle, obstacle.half_length) for obstacle in obstacles]
    bottom, top, plates = web.inner_lines["bottom"], web.inner_lines["top"], web.all_plates

    def clearance(point: complex) -> float:
        x, y = point.real, point.imag
        least = min(top.y_at(x) - y, y - bottom.y_at(x), x - web.left, web.right - x)
        if least <= 0:
            return least
        for obstacle, half_length in with_reach:
            if abs(x - obstacle.x) < half_length + least:
                least = min(least, obstacle.distance(x, y))
        for plate in plates:  # which are meshed inside too
            least = min(least, abs(plate.distance(x, y)))
        return least

    return clearance


def _add_ring(mesh: Mesh, i: int, circle: RoundedBox, thickness: float, grading: Grading) -> Mesh:
    centre = np.array([circle.x, circle.y])
    shrink = circle.radius / (circle.radius + thickness)

    def to_free_edge(points: Floats) -> Floats:
        return centre + shrink * (points - centre)

    tallest = grading.on_arc * grading.scale * max(circle.radius, thickness / 20)
    tallest = min(tallest, grading.in_ring * grading.scale * thickness)
    rows = growing_rows(mesh, f"weld{i}", thickness, grading.first_row, tallest)
    return add_layer(mesh, f"weld{i}", to_free_edge, rows, f"ring{i}", f"hole{i}")


def _add_band(mesh: Mesh, side: str, web: Web, grading: Grading) -> Mesh:
    def to_border(points: Floats) -> Floats:
        return points * [1, 0] + [0, web.borders[side].y]

    count = math.ceil(1 / (grading.in_fillet * grading.scale))
    rows = np.arange(1, count + 1) / count
    vertical_lines = [f"stiffener{i}" for i in range(len(web.stiffeners))]
    return add_layer(mesh, f"{side}_toe", to_border, rows, f"{side}_fillet", side, vertical_lines)


def _add_flange(mesh: Mesh, side: str, height: float, grading: Grading) -> Mesh:
    def to_face(points: Floats) -> Floats:
        return points + np.array([0, _outward(side) * height])

    rows = growing_rows(mesh, side, height, grading.first_row, grading.scale / 4)
    return add_layer(mesh, side, to_face, rows, f"{side}_flange", f"{side}_face")


def _turned_over(mesh: Mesh) -> Mesh:
    """The mirror image in y = 0, with "top" and "bottom" exchanged in the names."""

    def exchanged(name: str) -> str:
        side, underscore, rest = name.partition("_")
        return _OPPOSITE.get(side, side) + underscore + rest

    regions = {exchanged(name): cells for name, cells in mesh.regions.items()}
    lines = {exchanged(name): sides for name, sides in mesh.lines.items()}
    return replace(mesh.scaled(1, -1), regions=regions, lines=lines)
