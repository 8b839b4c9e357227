"""Cases with exact solutions."""

import math
from typing import Any, NamedTuple

import numpy as np

from beamhole.analytic import elasticity
from beamhole.benchmarks.cases.outcome import TIGHT, Cases, Origin, Series
from beamhole.fem.core.loads import area_load, line_load
from beamhole.fem.core.space import Space
from beamhole.fem.plane.beams import BeamModel, beam_problem
from beamhole.fem.plane.body import Body
from beamhole.fem.plane.field import at_points
from beamhole.fem.plane.flanges import MODELS, FlangeModel
from beamhole.fem.plane.stiffness import stiffness, strain_operator
from beamhole.fem.plane.webs import solve_on
from beamhole.fem.solvers.cholesky import factorise_on
from beamhole.meshes.sizing import Grading
from beamhole.meshes.standard import mapped_grid
from beamhole.meshes.web_meshing import mesh_web
from beamhole.model.arrays import Floats
from beamhole.model.beam import Beam
from beamhole.model.holes import Circle, Ellipse, Polygon
from beamhole.model.loads import Load
from beamhole.model.plates import Plate
from beamhole.model.section import Section
from beamhole.studies.models import solve_beam
from beamhole.studies.options import TOLERANCE
from beamhole.studies.verify.plate.run import solve_plate

NU = 0.3
# Hooke's law is written out again here, so that a fault in the solver's copy cannot hide.
_HOOKE = np.linalg.inv([[1, -NU, 0], [-NU, 1, 0], [0, 0, 2 * (1 + NU)]])
_AS_TENSOR = [[0, 2], [2, 1]]
_BEAM_B = Section(14.2, 6.75, 0.51, 0.32)


class _StrainError(NamedTuple):
    """Relative errors: in the energy norm, and at the worst Gauss point."""

    energy: float
    worst: float


def _sector(s: Any, t: Any) -> Any:
    return (1 + s) * np.exp(1j * t)


def _distorted_sector(s: Any, t: Any) -> Any:
    return _sector(s + 0.3 * s * t * (1 - t), t + 0.2 * s * s)


def _strain_error(space: Space, wave: Any, strain: Any) -> _StrainError:
    """Apply the loads under which the exact strain is Re(strain exp(wave · x)), and solve."""
    stress = (_HOOKE @ strain)[_AS_TENSOR]

    def field(value: Any, points: Floats) -> Floats:
        return (np.exp(points @ wave)[..., None] * value).real

    rim = space.mesh.line("rim")
    load = line_load(space, rim, lambda points, normals: field(normals @ stress, points))
    load += area_load(space, lambda points, cells: field(-stress @ wave, points))
    body = Body.of_groups(space.mesh, 1.0, NU)
    held = np.array([0, 1, 2 * (len(space.mesh.points) - 1)])
    displacement = factorise_on(space, stiffness(body, space), held).solve(load)
    error_energy = exact_energy = worst = 0.0
    for elements in space.elements:
        operator, area = strain_operator(space, elements)
        exact = field(strain, elements.shape.at_rule[0] @ elements.local(space.geometry))
        computed = operator @ elements.local(displacement).reshape(len(area), 1, -1, 1)
        error = computed[..., 0] - exact
        error_energy += float((error @ _HOOKE * error).sum(axis=-1).ravel() @ area.ravel())
        exact_energy += float((exact @ _HOOKE * exact).sum(axis=-1).ravel() @ area.ravel())
        worst = max(worst, float(np.abs(error).max() / np.abs(exact).max()))
    return _StrainError(math.sqrt(error_energy / exact_energy), worst)


def patch() -> Cases:
    origin = Origin("a constant stress", "exact", 1e-9)
    strain = np.array([3.0, -1, 2])
    for cells in ("triangles", "quads", "mixed"):
        mesh = mapped_grid(_distorted_sector, 3, cells)
        errors = [_strain_error(Space(mesh, order), np.zeros(2), strain) for order in range(1, 9)]
        problem = f"Worst strain over the exact one, on distorted, curved {cells} of orders 1 to 8"
        yield origin.outcome(cells, problem, 1, 1 + max(error.worst for error in errors))


def _grids_and_wave_number(order: int) -> tuple[tuple[int, ...], float]:
    """High orders get coarse grids and a short wave, to keep the error above round-off."""
    if order == 1:
        return (4, 8, 16, 32), 0.5
    if order <= 4:
        return (2, 4, 8, 16), 1.0
    return (3, 6, 12), 0.35 * order


def manufactured() -> Cases:
    """The exact displacement is Re(amplitude exp(wave · x))."""
    origin = Origin("the theory of approximation", "exact", 0.05)
    amplitude = np.array([1 + 0.5j, -0.7 + 1j])
    for cells in ("triangles", "quads"):
        what = f"Rate of the energy error of a manufactured wave, on curved {cells}"
        for order in range(1, 11):
            grids, wave_number = _grids_and_wave_number(order)
            wave = wave_number * np.array([0.3 + 2j, 0.2 - 1.5j])
            strain = np.array([*(amplitude * wave), amplitude @ wave[::-1]])
            spaces = [Space(mapped_grid(_sector, count, cells), order) for count in grids]
            errors = tuple(_strain_error(space, wave, strain).energy for space in spaces)
            rate = math.log2(errors[-2] / errors[-1])
            problem = f"{what} of order {order}"
            yield origin.outcome(f"{cells}/order{order}", problem, order, rate, 1e-3)
            dofs = tuple(2 * space.size for space in spaces)
            yield Series(f"Manufactured solution, {cells}", f"order {order}", dofs, errors)


def _moments_of_area(model: str) -> tuple[float, float]:
    """The second moment of area of beam B, and its first moment Q at mid-depth, by hand."""
    d, b, t, w = _BEAM_B.sizes
    h = (d - t) / 2
    if model == "bars":
        bar_area = b * t - w * t / 2
        return 2 * bar_area * h**2 + w * (2 * h) ** 3 / 12, bar_area * h + w * h**2 / 2
    return (b * d**3 - (b - w) * (d - 2 * t) ** 3) / 12, b * t * h + w * (d / 2 - t) ** 2 / 2


def plain_beam() -> Cases:
    """Under M and V the exact displacement is a cubic, which order 3 must give to round-off."""
    origin = Origin("beam theory", "exact", 1e-9)
    moment, shear = 240.0, 10.0
    points = np.array([[7.0, 4], [7, 0], [-10, 0], [0, 0], [10, 0]])
    for model in MODELS:
        problem = beam_problem(BeamModel(FlangeModel(model, _BEAM_B), (), NU), 2)
        solution = solve_on(problem, Space(mesh_web(problem.web, Grading(0.5)), 3))[0]
        displacement, stress = at_points(solution.field(np.array([moment, shear])), points)
        curvature = float(displacement[2:, 1] @ [1, -2, 1]) / 10**2

        inertia, first_moment = _moments_of_area(model)
        what = f"A beam without holes, with {model}"
        target = -(moment + 7 * shear) * 4 / inertia
        yield origin.outcome(f"{model}/bending", f"{what}: bending stress", target, stress[0, 0])
        target = -shear * first_moment / (inertia * _BEAM_B.web_thickness)
        words = f"{what}: shear stress at mid-depth"
        yield origin.outcome(f"{model}/shear", words, target, stress[1, 2])
        target = moment / inertia
        yield origin.outcome(f"{model}/curvature", f"{what}: curvature", target, curvature)


def kirsch() -> Cases:
    origin = Origin("Kirsch's infinite plate", "exact", 1e-4)
    solution = solve_plate(Plate(1000, 1, 2), TIGHT)
    tension = np.array([1000.0])
    peak, error = solution.edges[0].peak(tension)
    _, stress = at_points(solution.field(tension), np.array([[1.0, 0], [0, 1.5], [0, 3]]))
    what = "A hole of 1/500 of a plate's width"
    yield origin.outcome("peak", f"{what}: the peak", 3, peak.stress, error)
    yield origin.outcome("side", f"{what}: across the load, on the edge", -1, stress[0, 1], 1e-4)
    for radii, computed in ((1.5, stress[1, 0]), (3, stress[2, 0])):
        problem = f"{what}: {radii} R along the net section"
        target = 1 + 1 / (2 * radii**2) + 3 / (2 * radii**4)
        yield origin.outcome(f"at{radii}R", problem, target, computed, 1e-4)


def small_hole() -> Cases:
    origin = Origin("Chan (1975), eq. 2-7 with Γ = Q d / I, as R → 0", "exact", 1e-4)
    gamma = elasticity.exact_gamma(_BEAM_B)
    for eccentricity in (0, 2.5):
        hole = Circle(0.02, eccentricity=eccentricity)
        solved = solve_beam(Beam(_BEAM_B, [hole]), "strips", TIGHT)
        what = f"The peak's magnitude at a tiny hole with e = {eccentricity}"
        for load_name, load in (("M", Load(240, 0)), ("V", Load(0, 10)), ("both", Load(240, 10))):
            target = elasticity.peak(_BEAM_B, hole, load.moment, load.shear, gamma=gamma)
            peak = solved.peak(0, load)
            name = f"e{eccentricity}/{load_name}"
            problem = f"{what}, M = {load.moment:g} and V = {load.shear:g}"
            yield origin.outcome(name, problem, abs(target.stress), abs(peak.stress), peak.error)


def inglis() -> Cases:
    origin = Origin("Inglis's ellipse in an infinite plate: 1 + 2 b/a", "exact", 2e-4)
    for length, height in ((0.06, 0.02), (0.02, 0.04), (0.004, 0.04)):
        solved = solve_beam(Beam(_BEAM_B, [Ellipse(length, height)]), "strips", 1e-4)
        peak, name = solved.peak(0, Load(axial=_BEAM_B.area)), f"{height / length:.2g}"
        problem = f"A tiny ellipse {name} times as high as long, in a tie: the peak over N/A"
        yield origin.outcome(name, problem, 1 + 2 * height / length, peak.stress, peak.error)


def any_outline() -> Cases:
    origin = Origin("plane stress with strips, made once elsewhere on two meshes", "typed in", 1e-3)
    trapezoid = [(-220, -160), (220, -160), (120, 170), (-180, 170)]
    stepped = [(-250, -150), (250, -150), (250, 0), (0, 0), (0, 170), (-250, 170)]
    for name, hole, target in (
        ("ellipse", Ellipse(500, 300), 182.18),
        ("tall_ellipse", Ellipse(240, 400, eccentricity=30), 299.79),
        ("trapezoid", Polygon(trapezoid, 30), 555.57),
        ("stepped", Polygon(stepped, 30), 544.68),
    ):
        solved = solve_beam(Beam(Section(600, 180, 13.5, 8.6), [hole]), "strips", TOLERANCE)
        peak = solved.peak(0, Load(150e6, 100e3))
        problem = f"The peak at {hole.description()}, under 150 kN·m and 100 kN, MPa"
        yield origin.outcome(name, problem, target, abs(peak.stress), peak.error)
