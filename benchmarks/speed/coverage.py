"""How often the error estimate covers the true error of a peak, at the default tolerance."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from beamhole.benchmarks.speed.families import Task, beams_of
from beamhole.fem.core.space import Space
from beamhole.fem.plane.beams import BeamModel, beam_problem
from beamhole.fem.plane.flanges import MODELS
from beamhole.fem.plane.spans import span_problem
from beamhole.fem.plane.webs import WebSolution, solve_on
from beamhole.fem.solvers.threads import one_blas_thread
from beamhole.meshes.sizing import Grading
from beamhole.meshes.web_meshing import mesh_web
from beamhole.model.loads import Loading
from beamhole.model.span import Span
from beamhole.runtime.workers import run_each, succeeded
from beamhole.studies.models import solve_beam
from beamhole.studies.options import TOLERANCE, job_count

SEED = 31
"""The estimate was tuned on seeds 1 and 2027. After tuning it again, judge it on a new one."""
_COUNTS = {
    "circles": 500,
    "rings": 500,
    "rectangles": 500,
    "clusters": 200,
    "spans": 250,
    "filleted beams": 50,
    "hexagons": 50,
    "stiffened holes": 50,
    "beam-columns": 50,
    "cantilevers": 50,
}
_OF_ANY_OPENING = {"free outlines": 200, "two tees": 50}
_FINE_GRADING = Grading(scale=0.7, tangent=0.01, plate_end=0.02, at_toe=0.12, at_joint=0.0005)
_FINE_ORDER, _FINE_MARGIN = 9, 3.5


class Checked(NamedTuple):
    """One beam in one model. `ratios` has each hole's true error over its estimate."""

    ratios: list[float]
    solves: int


def _fine_solution(model: BeamModel, loading: Loading) -> WebSolution:
    """A reference solution on another mesh, longer and finer, at a higher order."""
    if isinstance(loading, Span):
        problem = span_problem(model, loading)
    else:
        problem = beam_problem(model, _FINE_MARGIN, axial=bool(loading.axial))
    with one_blas_thread():
        solution, _ = solve_on(problem, Space(mesh_web(problem.web, _FINE_GRADING), _FINE_ORDER))
    return solution


def check(task: Task) -> list[Checked]:
    """The estimated and the true errors of one beam, for each flange model."""
    beam, loading = task
    span = loading if isinstance(loading, Span) else None
    checked = []
    for model in MODELS:
        solved = solve_beam(beam, model, TOLERANCE, span)
        ratios = []
        for hole, fine_edge in enumerate(_fine_solution(solved.model, loading).edges):
            peak = solved.peak(hole, loading)
            true_peak, _ = fine_edge.peak(solved.mix(loading))
            ratios.append(abs(abs(peak.stress / true_peak.stress) - 1) / peak.error)
        checked.append(Checked(ratios, len(solved.solution_for(loading).steps)))
    return checked


def coverage(folder: Path, counts: Mapping[str, int] = _COUNTS, seed: int = SEED) -> Iterator[str]:
    for family, count in counts.items():
        by_beam = succeeded(run_each(check, beams_of(family, count, seed), job_count(None)))
        checked = [in_model for in_models in by_beam for in_model in in_models]
        ratios = np.concatenate([each.ratios for each in checked])
        yield (
            f"{count} {family}: the estimate covers the error of {(ratios <= 1).sum()} of "
            f"{len(ratios)} peaks. The error is {np.median(ratios):.2f} of the estimate at the "
            f"median, and {ratios.max():.1f} at worst. A model takes "
            f"{np.mean([each.solves for each in checked]):.2f} solves."
        )


def outline_coverage(folder: Path) -> Iterator[str]:
    """The sizes on an ellipse were chosen on `SEED`, so these have another."""
    return coverage(folder, _OF_ANY_OPENING, SEED + 1)
