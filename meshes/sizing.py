"""How large the elements of a web should be: small at tight curves and in thin ligaments.

Lengths are in depths. The figures are tuned for elements of order 5 and more.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from beamhole.meshes.pieces import Size
from beamhole.meshes.seeds import Rows
from beamhole.model.outline import Outline

ASPECT = 12.0  # the longest element along a straight ligament, in gaps


class Grading(NamedTuple):
    """`scale` multiplies all sizes. No element is larger than `largest`, nor within `reach` of
    a hole larger than `near_holes`; both are scaled too."""

    scale: float = 1.0
    largest: float = 1.6
    near_holes: float = math.inf
    reach: float = 0.0
    corner: float = 0.002  # of the shorter side, at a sharp corner
    tangent: float = 0.12  # of the radius, where an arc meets a straight side and the stress kinks
    on_arc: float = 0.39  # of the radius
    in_ligament: float = 0.36  # of √(radius × gap), the length over which a ligament doubles
    growth: float = 1.05  # of the distance from any of those
    rows: Rows = Rows()


FEW_TRIANGLES = Grading(
    on_arc=0.76, in_ligament=0.315, growth=0.72, rows=Rows(first=1.0, step=12.0, clear=0.38)
)
"""For order 8 round bare circles: eight sides to a circle, and a third fewer cells."""


def _corners(hole: Outline) -> set[Outline]:
    signs = [(i, j) for i in (-1, 1) for j in (-1, 1)]
    x, y, cx, cy, r = hole
    return {Outline(x + i * cx, y + j * cy, radius=r) for i, j in signs}


def _facing(a: Outline, b: Outline) -> Outline:
    """The point, or straight stretch, midway across the narrowest gap between two outlines."""
    near_a, near_b, halves = [], [], []
    for (ca, ha), (cb, hb) in (
        ((a.x, a.core_x), (b.x, b.core_x)),
        ((a.y, a.core_y), (b.y, b.core_y)),
    ):
        low, high = max(ca - ha, cb - hb), min(ca + ha, cb + hb)
        on_a = min(max((low + high) / 2, ca - ha), ca + ha)
        near_a.append(on_a)
        near_b.append(min(max(on_a, cb - hb), cb + hb))
        halves.append(max(high - low, 0) / 2)
    start, end = complex(*near_a), complex(*near_b)
    middle = start + (end - start) * (0.5 + (a.radius - b.radius) / (2 * abs(end - start)))
    return Outline(middle.real, middle.imag, halves[0], halves[1])


def _ligaments(hole: Outline, other: Outline, share: float) -> Iterator[tuple[Outline, float]]:
    between = _facing(hole, other)
    if between.core_x or between.core_y:
        yield between, ASPECT * hole.gap(other)
    for corner in _corners(hole):
        gap, radius = corner.gap(other), corner.radius
        if other.radius:  # two arcs close up faster than an arc and a line
            radius = radius * other.radius / (radius + other.radius)
        yield _facing(corner, other), share * math.sqrt(gap * max(radius, gap))


def _own_shape(hole: Outline, grading: Grading) -> Iterator[tuple[Outline, float]]:
    x, y, cx, cy, r = hole
    yield hole.grown(grading.reach), grading.near_holes
    for corner in _corners(hole):
        yield corner, grading.on_arc * r if r else grading.corner * 2 * min(cx, cy)
    if r and (cx or cy):
        tangents = [(cx, cy + r)] * (cx > 0) + [(cx + r, cy)] * (cy > 0)
        for dx, dy in tangents:
            for point in _corners(Outline(x, y, dx, dy)):
                yield point, grading.tangent * r * grading.scale


def web_size(
    holes: Sequence[Outline],
    walls: Sequence[Outline],
    grading: Grading,
    spots: Sequence[tuple[Outline, float]] = (),
) -> Size:
    """The size of element at any point, among `holes`, straight `walls` and finer `spots`."""
    sources, growth = list(spots), grading.growth
    for hole in holes:
        sources += _own_shape(hole, grading)
        for other in (*walls, *holes):
            if other is not hole and hole.gap(other) < 1:
                sources += _ligaments(hole, other, grading.in_ligament)

    # Each source is filed under the columns, a depth wide, that it can reach.
    columns: dict[int, list[tuple[float, ...]]] = defaultdict(list)
    for place, size in sources:
        if size < grading.largest:
            reach = place.half_length + (grading.largest - size) / growth
            for column in range(math.floor(place.x - reach), math.floor(place.x + reach) + 1):
                columns[column].append((*place, size))

    def size_at(point: complex) -> float:
        px, py, least = point.real, point.imag, grading.largest
        for x, y, core_x, core_y, radius, size in columns.get(math.floor(px), ()):
            dx, dy = abs(px - x) - core_x, abs(py - y) - core_y
            away = math.hypot(dx if dx > 0 else 0, dy if dy > 0 else 0) - radius
            wanted = size + growth * away if away > 0 else size
            if wanted < least:
                least = wanted
        return least * grading.scale

    return size_at
