"""The shear buckling of a thin panel with a central hole."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from beamhole.fem.core.loads import line_load
from beamhole.fem.core.space import Space, dofs
from beamhole.fem.plane import plate_buckling as plate
from beamhole.fem.plane.body import Body
from beamhole.fem.plane.field import Field, without_rigid_motion
from beamhole.fem.plane.stiffness import stiffness
from beamhole.fem.plane.webs import pins
from beamhole.fem.solvers.cholesky import factorise_on
from beamhole.fem.solvers.eigenvalues import lowest_mode
from beamhole.fem.solvers.refinement import MeshStep, refine_in_plane
from beamhole.meshes.mesh import Mesh
from beamhole.meshes.sizing import Grading
from beamhole.meshes.web_meshing import mesh_web
from beamhole.meshes.webs import Web
from beamhole.model.arrays import Floats, Ints
from beamhole.model.plates import Panel
from beamhole.model.rounded_box import RoundedBox

EDGES = ("simply_supported", "clamped")
THIN = 2e-4
"""The thickness given to the element, over the panel's shorter side: that of a thin plate."""
_LADDER = ((1.0, 6), (1.0, 7), (0.7, 7), (0.45, 7))
_MOST_DOFS = 150_000
_SLOPE_ALONG = {
    "left": plate.SLOPE_Y,
    "right": plate.SLOPE_Y,
    "top": plate.SLOPE_X,
    "bottom": plate.SLOPE_X,
}


@dataclass(frozen=True, eq=False)
class Mode:
    """The coefficient k, its relative error, and the deflection's coefficients."""

    coefficient: float
    error: float
    shape: Floats


@dataclass(frozen=True, eq=False)
class PanelModes:
    """`field` is the membrane field under a unit shear stress on all four edges."""

    field: Field
    modes: Mapping[str, Mode]
    steps: tuple[MeshStep, ...] = ()


def _membrane(panel: Panel, space: Space) -> Field:
    body = Body.of_groups(space.mesh, panel.thickness, panel.material.nu)
    rim = np.concatenate([space.mesh.line(side) for side in _SLOPE_ALONG])
    load = line_load(space, rim, lambda points, normals: -panel.thickness * normals[..., ::-1])
    u = factorise_on(space, stiffness(body, space), pins(space)).solve(load)
    return Field(body, space, without_rigid_motion(body, space, u[None])[0])


def _held(space: Space, edges: str) -> Ints:
    """A simple support holds the deflection and the slope along it; a clamp both slopes."""
    held = []
    for side, slope_along in _SLOPE_ALONG.items():
        slopes = [plate.SLOPE_X, plate.SLOPE_Y] if edges == "clamped" else [slope_along]
        modes = space.along(space.mesh.line(side)).ravel()
        held += [plate.COMPONENTS * modes + i for i in (plate.DEFLECTION, *slopes)]
    return np.concatenate(held)


def _solve_on(panel: Panel, thin: float, space: Space) -> tuple[PanelModes, float]:
    """The error is the change from leaving out the edges' highest modes, plus that of `thin`."""
    field = _membrane(panel, space)
    nu, thickness = panel.material.nu, thin * min(panel.width, panel.depth)
    bending = [plate.bending_matrices(space, cells, nu, thickness) for cells in space.elements]
    softening = [plate.softening_matrices(field, cells) for cells in space.elements]
    highest = dofs(space.top_modes(), plate.COMPONENTS)
    modes = {}
    for edges in EDGES:
        factors = factorise_on(space, bending, _held(space, edges), optional=highest)
        fine, coarse = lowest_mode(factors, softening), lowest_mode(factors.lower_order, softening)
        coefficient = fine.factor * panel.thickness * panel.depth**2 / math.pi**2
        error = abs(coarse.factor / fine.factor - 1) + thin
        modes[edges] = Mode(coefficient, error, fine.shape[plate.DEFLECTION :: plate.COMPONENTS])
    return PanelModes(field, modes), max(mode.error for mode in modes.values())


def solve_buckling(panel: Panel, tol: float, thin: float = THIN) -> PanelModes:
    """k of τ_cr = k π² E (t/h)² / (12 (1 − ν²)), for each kind of edge."""
    holes = (RoundedBox.circle(0, 0, panel.hole_diameter / 2),) if panel.hole_diameter else ()
    web = Web.flat(-panel.width / 2, panel.width / 2, panel.depth / 2, holes)
    largest_size = 0.25 * min(panel.width, panel.depth) / panel.depth

    def make_mesh(scale: float) -> Mesh:
        return mesh_web(web, Grading(scale, largest_size))

    solve = partial(_solve_on, panel, thin)
    buckling, steps = refine_in_plane(make_mesh, solve, _LADDER, tol, plate.COMPONENTS, _MOST_DOFS)
    return replace(buckling, steps=steps)
