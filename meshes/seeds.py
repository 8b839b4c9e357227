"""Placing the vertices inside a web, in rows that grow away from its boundary.

gmsh's own refinement stalls beside holes that are a hundredth of the depth, and is finer than
high orders need everywhere else.
"""

import cmath
import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from beamhole.meshes.pieces import Size

Clearance = Callable[[complex], float]
"""The distance from a point to the nearest boundary or cut; negative outside the steel."""
_APART = 0.65  # from other vertices, in sizes
_TURNS = [cmath.exp(1j * math.radians(angle)) for angle in (30, -30, 90, -90)]


class Rows(NamedTuple):
    first: float = 0.44  # the height of a triangle on a curved side, in sides
    step: float = 2.4  # the most from one row to the next, in sizes, while those are growing
    clear: float = 0.27  # from the boundary, in sizes


def inner_points(
    sides: Iterable[tuple[complex, complex, bool]], size: Size, clearance: Clearance, rows: Rows
) -> list[complex]:
    """`sides` have the steel on their left, and say if they are curved.

    Each curved side first gets a triangle of its own size. Then the smallest sizes go first.
    """
    waiting: list[tuple[float, int, complex, complex, float]] = []
    columns: dict[int, list[complex]] = defaultdict(list)
    for a, b, curved in sides:
        columns[math.floor(4 * a.real)].append(a)
        length, apex = abs(b - a), (a + b) / 2 + 1j * (rows.first if curved else 1.0) * (b - a)
        rank, most = (-1 / length, length) if curved else (length, math.inf)
        waiting.append((rank, len(waiting), apex, 1j * (b - a) / length, most))
    heapq.heapify(waiting)
    placed, count = [], len(waiting)
    while waiting:
        _, _, point, heading, most = heapq.heappop(waiting)
        if (room := clearance(point)) <= 0 or room < rows.clear * (
            here := min(own := size(point), most)
        ):
            continue
        apart = _APART * here
        near = range(math.floor(4 * (point.real - apart)), math.floor(4 * (point.real + apart)) + 1)
        if any(abs(point - other) < apart for column in near for other in columns.get(column, ())):
            continue
        placed.append(point)
        columns[math.floor(4 * point.real)].append(point)
        step = min(rows.step * own, 1.1 * size(point + rows.step * own * heading))
        for turn in _TURNS:
            count += 1
            ahead = point + step * heading * turn
            heapq.heappush(
                waiting, (own * (2 - turn.real), count, ahead, heading * turn**0.3, math.inf)
            )
    return placed
