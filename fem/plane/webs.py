"""A free web with holes under balanced loads, solved until the hole-edge peaks converge."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from beamhole.fem.core.assembly import multiply
from beamhole.fem.core.space import Space, dofs
from beamhole.fem.plane.body import COMPONENTS, Body
from beamhole.fem.plane.field import Field, along_edges, without_rigid_motion
from beamhole.fem.plane.hole_edge import SAMPLES, HoleEdge
from beamhole.fem.plane.redundants import Supported, compatible
from beamhole.fem.plane.stiffness import membranes, stiffness
from beamhole.fem.solvers.cholesky import factorise_on
from beamhole.fem.solvers.refinement import MeshStep, ladder, refine_in_plane
from beamhole.meshes.mesh import Mesh, linked_groups
from beamhole.meshes.mirror import with_left_half
from beamhole.meshes.sizing import FEW_TRIANGLES, FOR_PEAKS, Grading
from beamhole.meshes.web_meshing import mesh_web
from beamhole.meshes.webs import Web
from beamhole.model.arrays import Floats, Ints, Mask
from beamhole.model.outline import Outline, on_centreline

SYMMETRIC, ANTISYMMETRIC = 1, -1
WELD = 0.005
"""The depths on each side of the joint of two webs in which no edge stress is read."""
_FROM_AFAR = 10  # times the drift, which is a mean over the whole beam


@dataclass(frozen=True)
class WebProblem:
    """`loads` gives up to three load vectors. On a halved web, `parity` says of each whether it
    is SYMMETRIC or ANTISYMMETRIC about the centreline. A span is `supported`, and
    its displacements are measured from its supports. Its loads after the first are redundants."""

    web: Web
    body: Callable[[Mesh], Body]
    loads: Callable[[Space], Floats]
    parity: tuple[int, ...] = ()
    supported: Callable[[Space], Supported] | None = None

    def datum(self, space: Space) -> Floats | None:
        return self.supported(space).datum if self.supported else None


@dataclass(frozen=True, eq=False)
class WebSolution:
    """`u` is (2, loads, modes, 2): at the space's order, then with its edges one order lower.

    `work[i, j]` is that of load i on displacement j over the whole web.
    """

    problem: WebProblem
    body: Body
    space: Space
    loads: Floats
    u: Floats
    edges: tuple[HoleEdge, ...]
    work: Floats
    steps: tuple[MeshStep, ...] = ()

    @cached_property
    def shear_below(self) -> Floats:
        """The shear force that passes below each hole, as (holes, loads)."""
        return np.array([_shear_below(self, hole) for hole in self.problem.web.holes])

    @cached_property
    def _whole(self) -> Field:
        """The whole web without rigid-body motion. Its `u` is a stack, as ours is."""
        body, space = self.body, self.space
        u = self.u.reshape(-1, space.size, COMPONENTS)
        if self.problem.web.halved:
            space, u = _with_left_half(space, u, np.tile(self.problem.parity, 2))
            body = self.problem.body(space.mesh)
        u = without_rigid_motion(body, space, u, self.problem.datum(space))
        return Field(body, space, u.reshape(2, -1, space.size, COMPONENTS))

    def field(self, mix: Floats, *, lower: bool = False) -> Field:
        """The whole web under a mix of the loads, with its rigid-body motion removed."""
        fine, coarse = self._whole.u
        return replace(self._whole, u=np.tensordot(mix, coarse if lower else fine, 1))


class _Pins(NamedTuple):
    """Three DOF on the left end that stop rigid-body motion."""

    foot_x: int
    head_x: int
    foot_y: int


def _pins(mesh: Mesh) -> _Pins:
    vertices = mesh.lines["left"].ravel()
    height = mesh.points[vertices, 1]
    foot, head = vertices[height.argmin()], vertices[height.argmax()]
    return _Pins(COMPONENTS * foot, COMPONENTS * head, COMPONENTS * foot + 1)


def pins(space: Space) -> Ints:
    """The DOF to fix in a whole web whose loads balance."""
    return np.array(_pins(space.mesh))


def _supports(space: Space, problem: WebProblem, loads: int) -> tuple[Ints, list[Ints]]:
    """Every DOF that any load holds, and those that each load does."""
    if not problem.web.halved:
        return pins(space), [pins(space)] * loads
    pinned = _pins(space.mesh)
    centreline = dofs(space.along(space.mesh.line("left")).ravel(), COMPONENTS)
    along_x, along_y = centreline.reshape(-1, COMPONENTS).T
    held = {
        SYMMETRIC: np.concatenate([along_x, [pinned.foot_y]]),
        ANTISYMMETRIC: np.concatenate([along_y, [pinned.foot_x, pinned.head_x]]),
    }
    return centreline, [held[parity] for parity in problem.parity]


def _with_left_half(half: Space, right: Floats, parity: Ints) -> tuple[Space, Floats]:
    """The whole web's space and displacements, from a stack of those of its right half."""
    whole = Space(with_left_half(half.mesh), half.order)
    left = right * parity[:, None, None] * [-1, 1]
    u = np.zeros((len(right), whole.size, COMPONENTS))
    for in_half, in_whole in zip(half.elements, whole.elements, strict=True):
        local = np.concatenate([in_half.local(right), in_half.local(left)], axis=1)
        u[:, in_whole.modes] = local * in_whole.signs[..., None]
    return whole, u


def _vertices_of(mesh: Mesh, cells: Mask) -> Mask:
    touched = np.zeros(len(mesh.points), dtype=bool)
    for block in mesh.blocks:
        touched[block.corners[cells[block.ids]]] = True
    return touched


def _below_lowest_edge(mesh: Mesh, is_right: Mask, edge: float) -> Mask:
    """The vertices of each unbroken run of the cut that lies mostly below a hole's `edge`."""
    sides = [block.edges[is_right[block.ids] == which] for block in mesh.blocks for which in (0, 1)]
    of_left, of_right = (np.concatenate(sides[which::2], axis=None) for which in (0, 1))
    run = linked_groups(mesh.edges[np.intersect1d(of_left, of_right)].T, len(mesh.points))
    return (np.bincount(run, mesh.points[:, 1]) / np.bincount(run))[run] < edge


def cut_below(mesh: Mesh, hole: Outline, halved: bool) -> tuple[Mask, Mask]:
    """A cut down from a hole, along the cells' sides: its vertices, and the cells on its right."""
    is_right = mesh.centroids[:, 0] > hole.x
    touches_left = _vertices_of(mesh, ~is_right)
    if halved:
        touches_left[mesh.lines["left"]] = True
    on_cut = touches_left & _vertices_of(mesh, is_right)
    if hole.is_symmetric:
        on_cut &= mesh.points[:, 1] < hole.y
    else:
        on_cut &= _below_lowest_edge(mesh, is_right, on_centreline(hole)[0])
    beside_cut = np.concatenate([on_cut[block.corners].any(axis=1) for block in mesh.blocks])
    return on_cut, is_right & beside_cut


def _shear_below(solution: WebSolution, hole: Outline) -> Floats:
    """The shear force below a hole, from the nodal forces on a cut, which balance the load
    exactly."""
    space, mesh = solution.space, solution.space.mesh
    on_cut, on_its_right = cut_below(mesh, hole, solution.problem.web.halved)
    vertical = COMPONENTS * np.flatnonzero(on_cut) + 1

    loaded_on_right = np.flatnonzero(on_cut & (mesh.points[:, 0] > hole.x))
    shear = -solution.loads[:, loaded_on_right, 1].sum(axis=1)
    for elements in space.elements:  # bars carry no shear
        beside_cut = on_its_right[elements.cells]
        if beside_cut.any():
            matrices = [membranes(solution.body, space, elements.only(beside_cut))]
            shear += [multiply(matrices, u.ravel())[vertical].sum() for u in solution.u[0]]
    return shear


def energy_drift(work: Floats, coarse_work: Floats) -> float:
    """The greatest relative change of any load's strain energy, between the two orders."""
    energies = zip(work.diagonal().tolist(), coarse_work.diagonal().tolist(), strict=True)
    return max((abs(1 - coarse / fine) for fine, coarse in energies if fine), default=0.0)


def solve_on(problem: WebProblem, space: Space) -> tuple[WebSolution, float]:
    """The solution in one space, and the worst error of any peak under any mix of the loads."""
    body = problem.body(space.mesh)
    loads = problem.loads(space)
    count = len(loads)
    retained, held = _supports(space, problem, count)
    optional = dofs(space.top_modes(), COMPONENTS)
    factors = factorise_on(space, stiffness(body, space), retained=retained, optional=optional)
    u = factors.solve_both(loads, held)
    if problem.supported and count > 1:
        (loads, u), count = compatible(loads, u), 1

    work, coarse_work = loads.reshape(count, -1) @ u.reshape(2, count, -1).transpose(0, 2, 1)
    drift = energy_drift(work, coarse_work)
    parity = np.array(problem.parity, dtype=float) if problem.web.halved else None
    if parity is not None:  # the left half doubles the work, or cancels it
        work = work * (1 + np.outer(parity, parity))

    edges, errors, web = [], [drift], problem.web
    joint = (web.levels[0], WELD * web.depth) if web.levels else None
    for i, hole in enumerate(problem.web.holes):
        on_edge = along_edges(space, space.mesh.line(f"hole{i}"), u, SAMPLES)
        edge = HoleEdge.of(*on_edge, hole, parity, _FROM_AFAR * drift, joint)
        edges.append(edge)
        if not hole.sharp_corners:  # at a sharp corner the peak is unbounded
            errors.append(edge.worst_error())
    return WebSolution(problem, body, space, loads, u, tuple(edges), work), max(errors)


def _rungs(web: Web, tol: float) -> list[tuple[Grading, int]]:
    """Where there are only triangles round circles, fewer of order 8 are quicker than order 7."""
    rungs = [(FOR_PEAKS._replace(scale=scale), order) for scale, order in ladder(tol)]
    only_triangles = (
        not web.top.flange and not any(web.rings) and not (web.all_plates or web.levels)
    )
    only_circles = all(hole.is_circle for hole in web.holes)
    if only_triangles and only_circles and rungs[0] == (FOR_PEAKS, 7):
        rungs[0] = FEW_TRIANGLES, 8
    return rungs


def solve_web(problem: WebProblem, tol: float) -> WebSolution:
    make_mesh, solve = partial(mesh_web, problem.web), partial(solve_on, problem)
    solution, steps = refine_in_plane(make_mesh, solve, _rungs(problem.web, tol), tol, COMPONENTS)
    return replace(solution, steps=steps)
