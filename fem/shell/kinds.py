"""The kind of a buckled shape, named from where its strain energy lies."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from beamhole.fem.shell.body import Body
from beamhole.fem.shell.pieces import Piece
from beamhole.fem.shell.space import FLANGES, WEB
from beamhole.fem.shell.strain_tables import STRETCH
from beamhole.meshes.mesh import as_complex
from beamhole.model.arrays import Floats, Mask
from beamhole.model.posts import find_posts

WEB_POST, TEE, FLANGE = "web_post", "tee", "flange"
LATERAL_TORSIONAL, FLEXURAL = "lateral_torsional", "flexural"
_SWAYS = 0.15  # of the energy, in the flanges' own planes. A local mode has under 0.05 there
_MOSTLY = 0.75
_WIDEST_POST = 1.0  # in heights of the lower hole. Wider steel buckles as a web does
_NEAR = 0.5  # depths from a hole, within which a web's buckle belongs to that hole


class Kind(NamedTuple):
    """`holes` are those that the shape lies at, and `x` is where it is greatest, in the piece."""

    name: str
    holes: tuple[int, ...]
    x: float


def _energies(body: Body, shape: Floats) -> tuple[Floats, Floats]:
    """At each Gauss point: all of it, and that of stretching alone."""
    strains = body.small_strains(shape.ravel())
    work = body.in_one_row(strains) * body.in_one_row(body.resultants(strains))
    work *= body.gauss.area[:, None]
    return work.sum(axis=1), work[:, STRETCH].sum(axis=1)


def _posts(piece: Piece, points: np.ndarray) -> Iterator[tuple[tuple[int, ...], Mask]]:
    """Each narrow post's holes, and which points lie in it: between the holes' middles, and well
    within their height."""
    outlines = [hole.cut_out for hole in piece.holes]
    for post in find_posts(outlines):
        height = 2 * min(outlines[i].half_height for i in post.holes)
        if post.width <= _WIDEST_POST * height:
            first, second = (
                (outlines[i].centre - post.middle) / post.direction for i in post.holes
            )
            local = (points - post.middle) / post.direction
            is_between = (first.real < local.real) & (local.real < second.real)
            yield post.holes, is_between & (np.abs(local.imag) < 0.48 * height)


def _in_web(piece: Piece, points: np.ndarray, energy: Floats, x: float) -> Kind:
    """By which has the most: the posts, the tees over the holes, or the rest of the web."""
    rest = energy.copy()
    in_posts: dict[tuple[int, ...], float] = {}
    in_tees: dict[tuple[int, ...], float] = {}
    for holes, is_inside in _posts(piece, points):
        in_posts[holes] = float(rest[is_inside].sum())
        rest[is_inside] = 0
    for i, hole in enumerate(piece.holes):
        is_over = np.abs(points.real - hole.x) < hole.cut_out.half_length
        in_tees[(i,)] = float(rest[is_over].sum())
        rest[is_over] = 0
    name, parts = TEE, in_tees
    if sum(in_posts.values()) > sum(in_tees.values()):
        name, parts = WEB_POST, in_posts
    if sum(parts.values()) > rest.sum():
        return Kind(name, max(parts, key=parts.__getitem__), x)
    return Kind(WEB, _hole_near(piece, x), x)


def _hole_near(piece: Piece, x: float) -> tuple[int, ...]:
    gaps = [abs(x - hole.x) - hole.reach for hole in piece.holes]
    if not gaps or min(gaps) > _NEAR * piece.section.depth:
        return ()
    return (gaps.index(min(gaps)),)


def share_in_posts(piece: Piece, body: Body, flow: Floats) -> float:
    """How much of the plastic `flow`, which is by Gauss point, is in the narrow posts."""
    in_web, is_in_post = body.space.plates_like(WEB)[body.gauss.plate], np.zeros(len(flow), bool)
    for _, is_inside in _posts(piece, as_complex(body.gauss.places)):
        is_in_post |= is_inside & in_web
    return float(flow[is_in_post].sum() / flow.sum()) if flow.any() else 1.0


def kind_at_collapse(piece: Piece, body: Body, shape: Floats, flow: Floats) -> Kind:
    """`flow` is the plastic straining at each Gauss point.

    Posts that give way let a free bottom flange swing aside, but that is no lateral buckling.
    """
    kind, in_web = kind_of(piece, body, shape), flow * body.space.plates_like(WEB)[body.gauss.plate]
    is_braced = piece.braces is None
    if kind.name == LATERAL_TORSIONAL and is_braced and in_web.sum() > _MOSTLY * flow.sum():
        places = as_complex(body.gauss.places)
        return _in_web(piece, places, in_web, float(places[in_web.argmax()].real))
    return kind


def kind_of(piece: Piece, body: Body, shape: Floats) -> Kind:
    """`body` is the straight one."""
    space, gauss = body.space, body.gauss
    x = float(space.points[np.abs(shape[:, :3]).max(axis=1).argmax(), 0])
    energy, stretching = _energies(body, shape)
    in_flanges = space.plates_like(*FLANGES)[gauss.plate]
    if stretching[in_flanges].sum() > _SWAYS * energy.sum():
        if np.abs(shape[:, 2]).max() > np.abs(shape[:, 1]).max() / 4:
            return Kind(LATERAL_TORSIONAL, (), x)
        local = _in_web(piece, as_complex(gauss.places), energy, x)
        return local if local.name == TEE else Kind(FLEXURAL, (), x)
    if energy[in_flanges].sum() > energy[~in_flanges].sum():
        return Kind(FLANGE, _hole_near(piece, x), x)
    return _in_web(piece, as_complex(gauss.places), energy * ~in_flanges, x)
