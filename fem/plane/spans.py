"""A whole beam under its loads: simply supported, or a cantilever."""

from dataclasses import replace
from functools import partial

import numpy as np

from beamhole.fem.core.loads import uniform_line_load
from beamhole.fem.core.shapes import even_samples
from beamhole.fem.core.space import Space
from beamhole.fem.plane.beams import BeamModel, end_loads
from beamhole.fem.plane.field import less_motions, rigid_motions, with_reactions
from beamhole.fem.plane.span_layout import SpanLayout, span_layout
from beamhole.fem.plane.webs import WebProblem, WebSolution
from beamhole.model.arrays import Floats, Ints
from beamhole.model.loads import Span


def spread_along(space: Space, edges: Ints) -> Floats:
    """A unit upward force, spread evenly along edges."""
    load = uniform_line_load(space, edges, 0, 1)
    return load / load[: len(space.mesh.points), 1].sum()


def _supports(model: BeamModel, span: Span, space: Space) -> Floats:
    """Two unit reactions: a force over the web's depth at each end, or beam theory's moment and
    shear on a cantilever's root."""
    if span.is_cantilever:
        return end_loads(model.flanges, ["left"], space)
    mesh, web = space.mesh, model.flanges.web
    ends = []
    for name in ("left", "right"):
        y = mesh.points[mesh.lines[name], 1].mean(axis=1)
        in_web = (web.bottom < y) & (y < web.top)
        ends.append(spread_along(space, mesh.line(name)[in_web]))
    return np.stack(ends)


def across_the_span(model: BeamModel, span: Span, layout: SpanLayout, space: Space) -> Floats:
    """The uniform load and the point loads within the span."""
    mesh = space.mesh
    top = mesh.line(model.flanges.face("top"))
    load = uniform_line_load(space, top, 0, -span.uniform_load)
    for i, force in enumerate(layout.stiffeners.values()):
        load -= force * spread_along(space, mesh.line(f"stiffener{i}"))
    middle = mesh.points[mesh.edges[top], 0].mean(axis=1)
    for (start, end), force in layout.bearings.items():
        load -= force * spread_along(space, top[(start < middle) & (middle < end)])
    return load


def _on_ends(model: BeamModel, span: Span, layout: SpanLayout, space: Space) -> Floats:
    """The end moments, the axial force and any load on the tip, as beam theory's stresses."""
    left_moment, right_moment = layout.end_moments
    mixes = {
        "left": [left_moment, 0.0, span.axial],
        "right": [right_moment - layout.tip_force * span.length, layout.tip_force, span.axial],
    }
    load = np.zeros(space.geometry.shape)
    for end, mix in mixes.items():
        if any(mix):
            load += np.tensordot(mix, end_loads(model.flanges, [end], space, axial=True), 1)
    return load


def _loads(model: BeamModel, span: Span, layout: SpanLayout, space: Space) -> Floats:
    load = across_the_span(model, span, layout, space) + _on_ends(model, span, layout, space)
    lift_and_turn = rigid_motions(space)[1:]
    return with_reactions(load, lift_and_turn, _supports(model, span, space))[None]


def span_problem(model: BeamModel, span: Span, loaded_as: BeamModel | None = None) -> WebProblem:
    """The span, in consistent units, with x from its left support.

    Loads bear as they would on the model `loaded_as`, if one is given.
    """
    layout = span_layout(span, model.flanges.section.depth, (loaded_as or model).holes)
    web = model.web(0.0, span.length)
    web = replace(web, stiffeners=tuple(layout.stiffeners), marks=layout.marks)
    root = partial(end_loads, model.flanges, ["left"], axial=True) if span.is_cantilever else None
    return WebProblem(web, model.body, partial(_loads, model, span, layout), root=root)


def sag(model: BeamModel, span: Span, solution: WebSolution) -> tuple[Floats, Floats]:
    """Rising x, and the drop of both flanges for E = 1, at both orders.

    It is measured from where the reactions do no work: from the supports, or from a cantilever's
    root held level.
    """
    space, u = solution.space, solution.u[:, 0]
    faces = [space.mesh.line(model.flanges.face(side)) for side in ("bottom", "top")]
    modes = space.along(np.concatenate(faces))
    values = even_samples(space.order, 33).values
    x = (space.geometry[modes, 0] @ values.T).ravel()
    from_supports = less_motions(u, rigid_motions(space)[1:], _supports(model, span, space))
    drop = -(from_supports[:, modes, 1] @ values.T).reshape(2, -1)
    rising = np.argsort(x, kind="stable")
    return x[rising], drop[:, rising]
