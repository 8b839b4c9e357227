"""Filling a boundary with gmsh's straight triangles. The mesh remembers its true curves."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np

from beamhole.meshes.filling import Side, connect, fill
from beamhole.meshes.gmsh_session import own_model
from beamhole.meshes.mesh import Mesh, curve_parameters, no_rows
from beamhole.meshes.pieces import Piece, Size, divide
from beamhole.meshes.seeds import Clearance, Rows, inner_points
from beamhole.model.errors import SolverError

_ALONG = (curve_parameters(11) + 1) / 2  # enough to follow any of our arcs to round-off


class MeshingError(SolverError):
    """This mesh cannot be used, though a finer one may do."""


class _Boundary:
    """The points and sides that pieces are cut into."""

    def __init__(self, size: Size) -> None:
        self.size = size
        self.points: list[complex] = []
        self.lines: dict[str, list[Side]] = defaultdict(list)
        self.curved: list[Side] = []
        self.curve_points = [np.empty((0, len(_ALONG)), dtype=complex)]

    def _chain(self, piece: Piece, first: int, last: int | None) -> list[Side]:
        """Cut a piece that starts at point `first`, and ends at `last` or at a new point."""
        cuts = divide(piece, self.size)
        new = cuts[1:] if last is None else cuts[1:-1]
        run = [first, *range(len(self.points), len(self.points) + len(new))]
        self.points += [piece.at(s) for s in new]
        sides = list(pairwise(run if last is None else [*run, last]))
        self.lines[piece.group] += sides
        if piece.curved:
            at = np.array(cuts)[:, None]
            self.curved += sides
            self.curve_points.append(piece.at(at[:-1] + (at[1:] - at[:-1]) * _ALONG))
        return sides

    def loop(self, pieces: Sequence[Piece]) -> list[Side]:
        start = here = len(self.points)
        self.points.append(pieces[0].at(0.0))
        sides: list[Side] = []
        for piece in pieces:
            sides += self._chain(piece, here, start if piece is pieces[-1] else None)
            here = sides[-1][1]
        return sides

    def cut(self, piece: Piece) -> list[Side]:
        """A piece across the inside, between two points of the loops."""
        known = np.array(self.points)
        first, last = (int(np.argmin(np.abs(known - piece.at(s)))) for s in (0.0, 1.0))
        return self._chain(piece, first, last)


def triangulate(
    loops: Sequence[Sequence[Piece]],
    size: Size,
    region: str,
    cuts: Sequence[Piece] = (),
    inside: tuple[Clearance, Rows] | None = None,
) -> Mesh:
    """Mesh what lies inside the first loop and outside the others, with sides along `cuts`.

    Loops have the inside on their left, and the shape should be of about unit size. With
    `inside` we place the inner vertices, and without it gmsh does.
    """
    boundary = _Boundary(size)
    rims = [boundary.loop(pieces) for pieces in loops]
    inner = [side for piece in cuts for side in boundary.cut(piece)]
    seeds, at = None, boundary.points
    if inside:
        sides = [*chain(*rims), *inner, *((b, a) for a, b in inner)]
        bent = set(boundary.curved)
        seeds = inner_points([(at[a], at[b], (a, b) in bent) for a, b in sides], size, *inside)
    with own_model() as gmsh:
        try:
            quick = None if seeds is None else connect(gmsh, at + seeds, rims, inner)
            points, triangles = quick or fill(gmsh, at, rims, inner, seeds)
        except Exception as error:  # gmsh raises nothing narrower
            raise MeshingError(f"gmsh could not mesh this shape: {error}") from error
    given, on_rim = len(at), sum(map(len, rims))
    euler = 2 * len(points) - on_rim + 2 * len(rims) - 4
    if len(triangles) != euler or np.abs(points[:given] @ [1, 1j] - at).max() > 1e-9:
        raise MeshingError("gmsh did not fill this shape with triangles.")
    curve_points = np.concatenate(boundary.curve_points)
    return Mesh(
        points,
        triangles,
        regions={region: np.arange(len(triangles))},
        lines={name: np.array(sides) for name, sides in boundary.lines.items()},
        curved=np.array(boundary.curved) if boundary.curved else no_rows(2),
        curve_points=np.stack([curve_points.real, curve_points.imag], axis=-1),
    )
