"""The loads on a solid beam: a unit moment, shear and axial force, or those of a whole span.

The solid is the half z ≥ 0, so it carries half of each. Forces across the beam act on the web, or
on the flange just above it. Moments and axial forces are beam theory's stresses on the ends.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from beamhole.fem.core.shapes import even_samples
from beamhole.fem.plane.beams import BeamModel, beam_problem
from beamhole.fem.plane.field import less_motions, with_reactions
from beamhole.fem.plane.span_layout import SpanLayout, span_layout
from beamhole.fem.plane.spans import across_the_span, spread_along
from beamhole.fem.solid.field import rigid_motions
from beamhole.fem.solid.loads import EndSection, through_the_web
from beamhole.fem.solid.space import SolidSpace
from beamhole.meshes.webs import Web
from beamhole.model.arrays import Floats
from beamhole.model.loads import Span

HALF = 0.5


@dataclass(frozen=True)
class SolidProblem:
    """`model` is the beam in strips, and `web` its elevation. `loads` gives the load vectors.

    On a halved web, `parity` says of each whether it is symmetric (1) or antisymmetric (-1).
    `root` gives the three reactions of a fixed end, from which displacements are then measured.
    """

    model: BeamModel
    web: Web
    loads: Callable[[SolidSpace], Floats]
    parity: tuple[int, ...] = ()
    root: Callable[[SolidSpace], Floats] | None = None


def _up_the_web(model: BeamModel, space: SolidSpace, end: str) -> Floats:
    """A unit upward force on an end, spread evenly over the web."""
    elevation, web = space.plane.mesh, model.flanges.web
    y = elevation.points[elevation.lines[end], 1].mean(axis=1)
    in_web = elevation.line(end)[(web.bottom < y) & (y < web.top)]
    return through_the_web(space, spread_along(space.plane, in_web)[:, 1])


def end_loads(model: BeamModel, end: str, space: SolidSpace) -> Floats:
    """What a unit M, a unit V and a unit tension, all at x = 0, put on one end."""
    section, elevation = EndSection(space, end), space.plane.mesh
    x = elevation.points[elevation.lines[end][0, 0], 0]
    shear = _up_the_web(model, space, end) * (-1 if end == "right" else 1)
    return HALF * np.stack([section.load(1, 0), section.load(x, 0) + shear, section.load(0, 1)])


def _unit_loads(model: BeamModel, ends: tuple[str, ...], space: SolidSpace) -> Floats:
    return np.sum([end_loads(model, end, space) for end in ends], axis=0)


def unit_problem(model: BeamModel, tol: float) -> SolidProblem:
    """The beam with x from `model.middle`, and long enough for its ends not to matter."""
    section = model.flanges.section
    greatest_size = max(section.depth, *(plate.width for plate in section.plates))
    margin = (1 + 0.4 * math.log10(1 / tol)) * greatest_size / section.depth
    plane = beam_problem(model, margin, axial=True)
    return SolidProblem(model, plane.web, partial(_unit_loads, model, plane.web.ends), plane.parity)


def supports(model: BeamModel, span: Span, space: SolidSpace) -> Floats:
    """Two unit reactions: a force at each end, or a moment and a shear at a cantilever's root."""
    if span.is_cantilever:
        return end_loads(model, "left", space)[:2]
    return np.stack([_up_the_web(model, space, end) for end in ("left", "right")])


def _span_loads(model: BeamModel, span: Span, layout: SpanLayout, space: SolidSpace) -> Floats:
    load = HALF * through_the_web(space, across_the_span(model, span, layout, space.plane)[:, 1])
    left_moment, right_moment = layout.end_moments
    mixes = {
        "left": [left_moment, 0.0, span.axial],
        "right": [right_moment - layout.tip_force * span.length, layout.tip_force, span.axial],
    }
    for end, mix in mixes.items():
        load += np.tensordot(mix, end_loads(model, end, space), 1)
    lift_and_turn = rigid_motions(space)[1:]
    return with_reactions(load, lift_and_turn, supports(model, span, space))[None]


def sag(model: BeamModel, span: Span, space: SolidSpace, u: Floats) -> tuple[Floats, Floats]:
    """Each x, and the drop there of both flanges' centrelines, for a stack of displacements.

    It is measured from where the reactions do no work, as in the plane.
    """
    from_supports = less_motions(u, rigid_motions(space)[1:], supports(model, span, space))
    rise = space.slabs[0].cut(from_supports, 0.0).values[..., 1]
    faces = [space.plane.mesh.line(model.flanges.face(side)) for side in ("bottom", "top")]
    modes, values = space.plane.along(np.concatenate(faces)), even_samples(space.order, 33).values
    x = space.plane.geometry[modes, 0] @ values.T
    return x.ravel(), -(rise[:, modes] @ values.T).reshape(len(u), -1)


def span_problem(model: BeamModel, span: Span, loaded_as: BeamModel | None = None) -> SolidProblem:
    """Loads bear as they would on the model `loaded_as`, if one is given."""
    layout = span_layout(span, model.flanges.section.depth, (loaded_as or model).holes)
    web = model.web(0.0, span.length)
    web = replace(web, stiffeners=tuple(layout.stiffeners), marks=layout.marks)
    root = partial(end_loads, model, "left") if span.is_cantilever else None
    return SolidProblem(model, web, partial(_span_loads, model, span, layout), root=root)
