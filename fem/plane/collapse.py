"""The plastic collapse of a web with holes, refined until its load stops changing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from beamhole.fem.core.space import Space
from beamhole.fem.core.steel import Steels
from beamhole.fem.plane.beams import BeamModel
from beamhole.fem.plane.body import COMPONENTS, Body
from beamhole.fem.plane.plasticity import PlasticProblem, YieldZone
from beamhole.fem.plane.spans import span_problem
from beamhole.fem.plane.webs import WebProblem, pins
from beamhole.fem.solvers.load_path import Collapse, LoadPath
from beamhole.fem.solvers.refinement import refine_in_plane
from beamhole.fem.solvers.threads import one_blas_thread
from beamhole.meshes.mesh import Mesh
from beamhole.meshes.sizing import Grading, Spot
from beamhole.meshes.web_meshing import mesh_web
from beamhole.model.arrays import Floats
from beamhole.model.rounded_box import RoundedBox
from beamhole.model.span import Span

MARGIN = 1.6
"""Depths from a hole's edge to the end of the model."""
_GRADING = Grading(near_holes=0.16, reach=0.1, corner=0.03, tangent=0.5, plate_end=1.0)
_STUB, _AT_HINGES, _ELSEWHERE = 0.3, 0.2, 0.6  # depths: a length, and two sizes of element
_MOST_DOFS = 150_000
_LADDER = ((1.0, 3), (1.0, 4), (1.0, 5), (0.65, 5), (0.4, 5))


@dataclass(frozen=True, eq=False)
class PlaneCollapse(Collapse):
    """A plane collapse (MNA), with the model on the finest mesh. `datum` is what displacements are
    measured from, as in `without_rigid_motion`. `amounts` are those of a span's patterns of
    reaction at collapse, over the load factor."""

    body: Body
    space: Space
    loads: Floats
    zone: YieldZone
    datum: Floats | None
    amounts: Floats | None

    def with_hardening(self, until: float | None = None) -> LoadPath:
        """The load path in steel that hardens along its curve, to the same work or `until`
        another."""
        with one_blas_thread():
            problem = PlasticProblem(self.body, self.space, self.loads, pins(self.space), self.zone)
            path, _ = problem.path(until=until or self.path.steps[-1].work)
        return path


def solve_collapse(
    problem: WebProblem,
    mix: Floats,
    steels: Steels,
    tol: float,
    rungs: Sequence[tuple[float, int]] = _LADDER,
    length: float | None = None,
) -> PlaneCollapse:
    """The limit of the factor on `mix` of the problem's loads, without hardening.

    A span's `mix` is [1]. If its `length` is given, all of that may yield.
    """
    zone = YieldZone(steels, problem.web, length)
    perfectly_plastic = zone._replace(steels=steels.without_hardening())
    finished: list[PlaneCollapse] = []

    def make_mesh(scale: float) -> Mesh:
        return mesh_web(problem.web, _GRADING._replace(scale=scale))

    def solve(space: Space) -> tuple[PlaneCollapse, float]:
        body = problem.body(space.mesh)
        loads = problem.loads(space)
        if not problem.supported:
            loads = np.tensordot(mix, loads, 1)[None]
        plastic = PlasticProblem(body, space, loads, pins(space), perfectly_plastic)
        path, slope = plastic.path(flat=tol / 8)
        change, error = None, np.inf
        if path.factor and finished:
            change = abs(path.factor / finished[-1].path.reached - 1)
            # The load falls about as 1 / order², so what is left is up to twice the last change.
            error = 2 * change + max(slope, 0)
        amounts = None
        if problem.supported:
            amounts = problem.supported(space).amounts_in(
                plastic.last_forces, path.steps[-1].factor
            )
        model = body, space, loads, zone, problem.datum(space), amounts
        collapse = PlaneCollapse(path, error, change, (), *model)
        if path.factor:
            finished.append(collapse)
        return collapse, error

    last, meshes = refine_in_plane(make_mesh, solve, rungs, tol, COMPONENTS, _MOST_DOFS)
    return replace(finished[-1] if finished else last, meshes=meshes)


def span_collapse(model: BeamModel, span: Span, steels: Steels, tol: float) -> PlaneCollapse:
    """A span that is not determinate may form a hinge anywhere, so all of it yields, on a mesh that
    is fine at its forces. A fixed end then runs on as an elastic stub, since the stresses that hold
    it are an elastic beam's."""
    problem = span_problem(model, span)
    if span.is_determinate:
        return solve_collapse(problem, np.ones(1), steels, tol)
    web, stub = problem.web, _STUB * problem.web.depth
    fixed = [support.x for support in span.each_support if support.fixed]
    whole = RoundedBox.rectangle(span.length / 2, 0, span.length, web.depth)
    spots = [Spot(web.vertical_line(x), _AT_HINGES * web.depth) for x in span.forces_at]
    web = replace(
        web,
        left=-stub if 0 in fixed else 0.0,
        right=span.length + stub if span.length in fixed else span.length,
        stiffeners=(*web.stiffeners, *fixed),
        spots=(*spots, Spot(whole, _ELSEWHERE * web.depth)),
    )
    return solve_collapse(replace(problem, web=web), np.ones(1), steels, tol, length=span.length)
