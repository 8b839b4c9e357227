"""A solid in NGSolve at its quickest: a quarter of the beam, and no error estimate or check.

As a program it takes the numbers of a beam and of a candidate, and prints the peaks.
"""

import sys
from typing import NamedTuple

import ngsolve as ng

from beamhole.benchmarks.cases.real_specimens import REAL_BEAMS, RealBeam
from beamhole.benchmarks.peers.solid import peaks_on
from beamhole.benchmarks.peers.solid_mesh import MeshSettings, solid_mesh
from beamhole.benchmarks.speed.ngsolve_prisms import prism_mesh


class Settings(NamedTuple):
    """`elements` is "tetrahedra" or "prisms". `integration` is added to NGSolve's own order."""

    elements: str
    order: int
    integration: int
    mesh: MeshSettings


def _mesh(
    at_circle: float,
    at_corner: float,
    largest: float,
    grading: float,
    margin: float,
    smoothing: int,
    curvature: float = 0.3,
    fillet_pieces: int = 1,
) -> MeshSettings:
    return MeshSettings(
        at_circle,
        at_corner,
        largest,
        grading,
        curvature,
        margin,
        smoothing,
        fillet_pieces,
        flat_pieces=True,
    )


CANDIDATES = (
    Settings(
        "tetrahedra", 3, 0, _mesh(0.15, 0.1, 0.75, 0.4, 1.25, 1, curvature=0.6, fillet_pieces=3)
    ),
    Settings(
        "tetrahedra", 3, 0, _mesh(0.15, 0.15, 0.75, 0.4, 1.25, 1, curvature=0.6, fillet_pieces=2)
    ),
    Settings("tetrahedra", 4, 0, _mesh(0.15, 0.15, 0.35, 0.55, 1.25, 2)),
    Settings("tetrahedra", 4, 0, _mesh(0.15, 0.2, 0.5, 0.55, 1.0, 1)),
    Settings("prisms", 2, -1, _mesh(0.1, 0.1, 0.25, 0.55, 1.0, 0)),
    Settings("prisms", 2, -1, _mesh(0.125, 0.1, 0.35, 0.55, 1.0, 0, curvature=0.6)),
    Settings("prisms", 2, -1, _mesh(0.1, 0.1, 0.25, 0.4, 1.25, 0)),
)
"""The quickest that a search found. The race checks each again, as meshes change with Netgen."""


def peaks(specimen: RealBeam, settings: Settings) -> list[float]:
    ng.SetNumThreads(1)
    beam, order = specimen.beam, settings.order
    if settings.elements == "prisms":
        mesh = prism_mesh(beam, settings.mesh, order)
    else:
        mesh = solid_mesh(beam, settings.mesh, order).mesh
    loads = list(specimen.loads.values())
    return peaks_on(beam, loads, mesh, order, integration=settings.integration)


if __name__ == "__main__":
    specimen_number, candidate = map(int, sys.argv[1:])
    print(*peaks(REAL_BEAMS[specimen_number], CANDIDATES[candidate]))
