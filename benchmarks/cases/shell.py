"""The shell's elements by themselves: patch tests, plates that buckle, and large rotations."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from beamhole.benchmarks.cases.outcome import Cases, Origin, against_program
from beamhole.fem.core.assembly import multiply
from beamhole.fem.core.shapes import gauss
from beamhole.fem.core.steel import Steel, SteelAtPoints
from beamhole.fem.shell.body import ElasticShell
from beamhole.fem.shell.boundary import LineLoad, Place, Support, line_forces, nodes_at
from beamhole.fem.shell.buckling import buckle
from beamhole.fem.shell.layers import Sections
from beamhole.fem.shell.model import FEModel, PlateSteel
from beamhole.fem.shell.space import (
    COMPONENTS,
    ROTATION_X,
    ROTATION_Y,
    WEB,
    ShellSpace,
    X,
    Y,
    Z,
    shell_space,
)
from beamhole.fem.shell.yielding import YieldingShell
from beamhole.fem.solvers.equilibrium import Equilibrium, Newton, balance
from beamhole.fem.solvers.path_following import Follower
from beamhole.meshes.mesh import Mesh
from beamhole.meshes.shell import ShellMesh
from beamhole.meshes.sizing import Grading
from beamhole.meshes.standard import mapped_grid
from beamhole.meshes.web_meshing import mesh_web
from beamhole.meshes.webs import Web
from beamhole.model.arrays import Floats, Mask
from beamhole.model.errors import SolverError
from beamhole.model.rounded_box import RoundedBox

NU = 0.3
_THIN = 1e-3  # of a plate's side
_WEB = np.array([True])
_SZE = "Sze, Liu and Lo (2004)"
_NEWTON = Newton(balanced=1e-6, most_tangents=30, reuses=5)


def _free(space: ShellSpace) -> Mask:
    return np.zeros((len(space.points), COMPONENTS), dtype=bool)


def _on_rim(space: ShellSpace, low: float, high: float) -> Mask:
    sides = [nodes_at(space, **{axis: end}) for axis in "xy" for end in (low, high)]
    return np.logical_or.reduce(sides)


def _pushed_about(s: Any, t: Any) -> Any:
    return s + 1j * t + (0.11 + 0.07j) * np.sin(np.pi * s) * np.sin(np.pi * t)


def _patch_error(mesh: Mesh, order: int, thickness: float, bent: bool) -> float:
    """The error of a patch test, with the rim moved as in a state of constant stretch, or of
    constant curvature."""
    space = shell_space(ShellMesh(mesh, thickness), order)
    x, y, _ = space.points.T
    exact, held = np.zeros((len(x), COMPONENTS)), _free(space)
    if bent:
        exact[:, Z] = 3 * x**2 + 2 * x * y - y**2
        exact[:, ROTATION_X], exact[:, ROTATION_Y] = 2 * x - 2 * y, -6 * x - 2 * y
    else:
        exact[:, X], exact[:, Y] = 3 * x + y, x - y
    held[_on_rim(space, 0, 1)] = True
    body, on_rim = ElasticShell(space, NU, held), (exact * held).ravel()
    u = on_rim + body.elastic_factors().solve(-multiply(body.stiffness(), on_rim))
    return float(np.abs(u - exact.ravel()).max() / np.abs(exact).max())


def patch() -> Cases:
    """The solver's cells are triangles and rectangles."""
    origin = Origin("a constant stretch or curvature", "exact", 1e-7)
    uneven = mapped_grid(lambda s, t: s**2 + 1j * t, 3, "mixed")
    straight = Mesh(uneven.points, uneven.triangles, uneven.quads)
    meshes = {
        "triangles": ("distorted triangles", mapped_grid(_pushed_about, 3, "triangles")),
        "mixed": ("unequal rectangles and triangles", straight),
    }
    for name, (cells, mesh) in meshes.items():
        for state in ("stretch", "curvature"):
            errors = [
                _patch_error(mesh, order, thickness, bent=state == "curvature")
                for order in range(2, 6)
                for thickness in (0.1, _THIN)
            ]
            problem = f"Worst displacement over the exact one, in constant {state}, on {cells}"
            yield origin.outcome(
                f"{name}/{state}", f"{problem} of orders 2 to 5", 1, 1 + max(errors)
            )


def _coefficient(mesh: Mesh, order: int, thickness: float, stress: str, clamped: bool) -> float:
    """k of a unit square round the origin, in "compression" along x or in "shear"."""
    plate = {WEB: PlateSteel(Steel(1.0, NU))}
    supports = [Support(Place(-0.5, -0.5), [X, Y]), Support(Place(0.5, -0.5), [Y])]
    loads, force = [], math.pi**2 * thickness**3 / (12 * (1 - NU**2))
    for sign in (-1, 1):
        end, side = Place(x=sign / 2), Place(y=sign / 2)
        supports.append(Support(end, [Z, ROTATION_X, ROTATION_Y] if clamped else [Z, ROTATION_X]))
        supports.append(Support(side, [Z, ROTATION_X, ROTATION_Y] if clamped else [Z, ROTATION_Y]))
        if stress == "compression":
            loads.append(LineLoad(end, X, -sign * force))
        else:
            loads += [LineLoad(end, Y, sign * force), LineLoad(side, X, sign * force)]
    model = FEModel(shell_space(ShellMesh(mesh, thickness), order), plate, supports, loads)
    return buckle(model, 1).factors[0]


def plates() -> Cases:
    exact = Origin("Bryan's simply supported plate, k = 4", "exact", 0.002)
    for cells in ("triangles", "quads"):
        grid = mapped_grid(lambda s, t: _pushed_about(s, t) - 0.5 - 0.5j, 4, cells)
        for slenderness in (200, 10_000):
            k = _coefficient(grid, 4, 1 / slenderness, "compression", clamped=False)
            problem = f"k in compression, with b/t = {slenderness:,}, on 4 × 4 distorted {cells}"
            yield exact.outcome(f"compression/{cells}/{slenderness}", problem, 4, k)
    for size in (0, 0.5):
        web = Web.flat(-0.5, 0.5, 0.5, (RoundedBox.circle(0, 0, size / 2),) if size else ())
        mesh = mesh_web(web, Grading(largest=0.25))
        for edges in ("simply_supported", "clamped"):
            k = _coefficient(mesh, 5, _THIN, "shear", clamped=edges == "clamped")
            problem = f"k in shear, with b/t = 1,000 and d/h = {size}, {edges.replace('_', ' ')}"
            target, name = f"buckling/1/{size}/{edges}", f"shear/{size}/{edges}"
            yield against_program(target, 0.003, name, problem, k, 0.003)


def _under_whole_load(body: ElasticShell, load: Floats, first_work: float) -> Floats:
    """The elastic displacements, as (nodes, COMPONENTS), when the load factor is 1."""
    elastic = SteelAtPoints.of([Steel(1.0, body.nu)], body.gauss.plate, False, 1.0)
    shell = YieldingShell(body, load, Sections(body.gauss.thickness, elastic), 1.0)
    linear = body.elastic_factors().solve(shell.load)
    unloaded = Equilibrium(0.0, 0.0, 0 * linear)
    found = balance(shell, unloaded, first_work * linear / (shell.load @ linear), _NEWTON)
    if found is None:
        raise SolverError("the first step did not converge.")
    shell.commit(found.point, found.state)
    follower = Follower(shell, found.point, _NEWTON)
    while abs(found.point.factor - 1) > 1e-5:
        found = follower.attempt(min((1 - found.point.factor) / found.rise, first_work))
        if found is None:
            raise SolverError("a step did not converge.")
        follower.accept(found)
    return found.point.u.reshape(-1, COMPONENTS)


def _with_a_loaded_edge(
    space: ShellSpace, root: Mask, edge: Mask, intensity: float
) -> tuple[ElasticShell, Floats]:
    """Clamped at its `root`, with ν = 0 and a force along z on its `edge`."""
    held, load = _free(space), np.zeros((len(space.points), COMPONENTS))
    held[root] = True
    load[:, Z] = intensity * line_forces(space, edge, _WEB)
    return ElasticShell(space, 0.0, held), load


def _strips(corners: Sequence[Sequence[complex]]) -> Mesh:
    """Quadrilaterals between rows of points."""
    points = np.array(corners)
    number = np.arange(points.size).reshape(points.shape)
    quads = np.stack([number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]], axis=-1)
    xy = np.stack([points.real.ravel(), points.imag.ravel()], axis=1)
    return Mesh(xy, np.empty((0, 3), dtype=np.intp), quads.reshape(-1, 4))


def _elastica(load: float) -> float:
    """A cantilever's tip deflection over its length, under P L² / E I = `load`."""
    from scipy.optimize import brentq

    s, weights = gauss(40)

    def integral(tip_slope: float, of_sine: int) -> float:
        """The integral along the length, with sin θ = sin(tip_slope) × (1 − r²) to take out the
        tip's pole."""
        sine = math.sin(tip_slope) * (1 - ((s + 1) / 2) ** 2)
        length = math.sqrt(math.sin(tip_slope) / (2 * load)) / np.sqrt(1 - sine**2)
        return float(weights @ (length * sine**of_sine))

    return integral(brentq(lambda slope: integral(slope, 0) - 1, 0.1, 1.4), 1)


def large_rotations() -> Cases:
    origin = Origin(_SZE, "published", 0.002)
    space = shell_space(ShellMesh(_strips([[x, x + 1j] for x in np.linspace(0, 10, 5)]), 0.1), 4)
    tip = nodes_at(space, x=10)
    body, load = _with_a_loaded_edge(space, nodes_at(space, x=0), tip, 4 / 1.2e6)
    u = _under_whole_load(body, load, 0.5 * load.sum())[tip].mean(axis=0)
    problem = "A cantilever of 10 × 1 × 0.1 under an end shear of 4: the tip's"
    yield origin.outcome("cantilever/deflection", f"{problem} deflection", "6.698", u[Z])
    exact = Origin("the elastica, which has no shear", "exact", 0.0005)
    yield exact.outcome("cantilever/elastica", f"{problem} deflection", 10 * _elastica(4), u[Z])
    yield origin.outcome("cantilever/draw", f"{problem} draw towards the root", "3.286", -u[X])

    # The ring is a polygon of 72 sides, and its two ends are told apart by a hair's gap.
    rotations = np.exp(1j * np.linspace(0, 2 * np.pi - 1e-6, 73))
    space = shell_space(ShellMesh(_strips(np.outer(rotations, [6, 8, 10]).tolist()), 0.03), 3)
    x, y, _ = space.points.T
    on_slit, is_below = (x > 0) & (np.abs(y) < 1e-4), y < -1e-6
    edge = on_slit & is_below
    body, load = _with_a_loaded_edge(space, on_slit & ~is_below, edge, 0.8 / 21e6)
    lift = _under_whole_load(body, load, 0.6 * load.sum())[edge, Z][x[edge].argsort()]
    problem = "A slit annular plate, lifted by 0.8 along one edge: the lift of its"
    origin = origin._replace(tolerance=0.005)
    yield origin.outcome("annulus/inner", f"{problem} inner corner", "13.891", lift[0])
    yield origin.outcome("annulus/outer", f"{problem} outer corner", "17.528", lift[-1])
