"""Pieces of a boundary, and their division into sides. Points are complex numbers, x + iy."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from beamhole.model import limits
from beamhole.model.outline import Outline

Size = Callable[[complex], float]
_MOST_SIDES = limits.UNKNOWNS // 100


class Piece(NamedTuple):
    """A line or curve, `at` a parameter from 0 to 1, that belongs to the named line `group`."""

    at: Callable[[Any], Any]
    length: float
    group: str
    curved: bool = False


def straight(start: complex, end: complex, group: str) -> Piece:
    return Piece(lambda s: start * (1 - s) + end * s, abs(end - start), group)


def arc(centre: complex, a: float, b: float, start: float, end: float, group: str) -> Piece:
    """Part of an ellipse of semi-axes `a` and `b`, between angles counted in quarter turns."""

    def at(s: Any) -> Any:
        turn = 1j ** (start + (end - start) * s)
        return centre + a * turn.real + 1j * b * turn.imag

    return Piece(at, max(a, b) * abs(end - start) * math.pi / 2, group, curved=True)


def backwards(pieces: list[Piece]) -> list[Piece]:
    def flip(piece: Piece) -> Piece:
        return piece._replace(at=lambda s: piece.at(1 - s))

    return [flip(piece) for piece in reversed(pieces)]


def right_side(outline: Outline, group: str) -> list[Piece]:
    """An outline's right half, from its lowest point up to its highest."""
    x, y, cx, cy, r = outline
    a, h, middle = cx + r, cy + r, complex(x, y)
    if cx == cy == 0:
        return [arc(middle, r, r, -1, 1, group)]
    pieces = [
        straight(middle - 1j * h, middle + complex(cx, -h), group),
        arc(middle + complex(cx, -cy), r, r, -1, 0, group),
        straight(middle + complex(a, -cy), middle + complex(a, cy), group),
        arc(middle + complex(cx, cy), r, r, 0, 1, group),
        straight(middle + complex(cx, h), middle + 1j * h, group),
    ]
    return [piece for piece in pieces if piece.length > 0]


def all_round(outline: Outline, group: str) -> list[Piece]:
    """A whole outline, anticlockwise."""
    twice = 2 * complex(outline.x, outline.y)

    def opposite(piece: Piece) -> Piece:
        return piece._replace(at=lambda s: twice - piece.at(s))

    right = right_side(outline, group)
    return right + [opposite(piece) for piece in right]


def divide(piece: Piece, size: Size) -> list[float]:
    """Parameters from 0 to 1 that cut a piece into sides of about the wanted size."""
    at, length = piece.at, piece.length
    marks, counts = [0.0], [0.0]  # how many sides are wanted up to each mark
    here = size(at(0.0))
    while marks[-1] < 1:
        mark = min(marks[-1] + 0.5 * here / length, 1.0)
        there = size(at(mark))
        counts.append(counts[-1] + 2 * (mark - marks[-1]) * length / (here + there))
        marks.append(mark)
        here = there
        limits.within_limit("sides on one line", counts[-1], _MOST_SIDES, "simplify the shape.")
    sides = max(1, math.ceil(counts[-1] - 0.25))
    cuts, i = [0.0], 0
    for side in range(1, sides):
        wanted = counts[-1] * side / sides
        while counts[i + 1] < wanted:
            i += 1
        share = (wanted - counts[i]) / (counts[i + 1] - counts[i])
        cuts.append(marks[i] + share * (marks[i + 1] - marks[i]))
    return [*cuts, 1.0]
