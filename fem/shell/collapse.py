"""The collapse of a piece of beam: from each imperfection, refined where its strains are rough."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from beamhole.fem.shell.buckling import Modes, modes_on
from beamhole.fem.shell.imperfections import CLOSE, Imperfection, imperfections_of, same_shape
from beamhole.fem.shell.load_error import Carried, last_change, load_error
from beamhole.fem.shell.meshing import most_unknowns, space_for, too_large
from beamhole.fem.shell.paths import (
    LAST_STRAIN,
    LAST_STRAIN_FOR_KNOWN_PEAK,
    Following,
    OnProgress,
    Path,
    Plastic,
)
from beamhole.fem.shell.pieces import Piece
from beamhole.fem.shell.roughness import finer_spots
from beamhole.fem.shell.space import COMPONENTS
from beamhole.fem.solvers.refinement import Step
from beamhole.fem.solvers.threads import one_blas_thread
from beamhole.meshes.shell_beams import level
from beamhole.meshes.sizing import Spot
from beamhole.model.arrays import Floats
from beamhole.model.outline import Outline

LADDER = ((1.0, 3), (1.0, 4), (1.0, 5), (0.75, 5), (0.55, 5))
"""Scales of element, and orders. Each mesh is also finer where the one before it was rough."""
_AT_BEARING = 0.06  # the size of element, in depths
_RIVAL = 0.25  # a shape of another kind is refined too, if its load is within this of the least


class Trial(NamedTuple):
    """One imperfection, or none, and its load factor on the first mesh. A path that `stalled`
    gives only a lower bound."""

    imperfection: Imperfection | None
    factor: float
    stalled: bool


@dataclass(frozen=True, eq=False)
class Collapse:
    """`path` is on the last mesh. `factors` has what each of the `steps` reached. Until two meshes
    have given a load, `error` is infinite and there is no `change`."""

    imperfection: Imperfection | None
    path: Path
    error: float
    change: float | None
    steps: tuple[Step, ...]
    factors: tuple[float, ...]
    trials: tuple[Trial, ...] = ()


def _under_bearings(piece: Piece) -> list[Spot]:
    """A point load over a hole has no stiffener, and may crush the web just beneath it."""
    top, size = level(piece.section, "top"), _AT_BEARING * piece.section.depth
    lines = (Outline.rectangle((a + b) / 2, top, b - a, 0) for a, b in piece.layout.bearings)
    return [Spot(line, size) for line in lines]


@dataclass(frozen=True, eq=False)
class _Solver:
    """`known` are the buckling modes that give the imperfections their shapes."""

    piece: Piece
    steel: Plastic
    known: Modes
    tol: float
    on_progress: OnProgress
    least_meshes: int

    def modes(self, rung: int, spots: Sequence[Spot] = ()) -> Modes | None:
        """On a new mesh, or None if that would be too large."""
        all_spots = [*_under_bearings(self.piece), *spots]
        space = space_for(self.piece, *LADDER[rung], most_unknowns(rung), all_spots)
        if space is None:
            return None
        factors = self.known.factors
        close = sum(factor <= (1 + 2 * CLOSE) * factors[0] for factor in factors)
        return modes_on(self.piece, self.steel.elastic, space, max(close, 1), self.known)

    def follow(
        self,
        modes: Modes,
        imperfection: Imperfection | None,
        expected: float,
        has_peak: bool = False,
    ) -> Following:
        """The load is `expected` from another path, which perhaps `has_peak`."""
        crookedness: Floats = np.zeros((len(modes.body.space.points), COMPONENTS))
        if imperfection and modes.shapes:
            crookedness = imperfection.size * same_shape(modes, self.known, imperfection.mode)
        following = Following(self.piece, self.steel, modes, crookedness, self.on_progress)
        last_strain = LAST_STRAIN_FOR_KNOWN_PEAK if has_peak else LAST_STRAIN
        following.to_limit(self.tol / 10, expected, last_strain)
        return following

    def refined(
        self, modes: Modes, first: Following, imperfection: Imperfection | None
    ) -> Collapse:
        """A mesh on which the path stalls is passed over, unless it does so on all."""
        best = latest = first
        loads = [Carried.on(first.path)] if first.path.factor else []
        steps, reached, spots = [modes.step(math.inf)], [first.path.reached], []
        for rung in range(1, len(LADDER)):
            if load_error(loads) <= self.tol and len(steps) >= self.least_meshes:
                break
            spots += finer_spots(latest.path.body, latest.path.at_limit.roughness)
            if not (finer := self.modes(rung, spots)):
                break
            latest = self.follow(finer, imperfection, latest.path.reached, bool(latest.path.peak))
            if latest.path.factor:
                loads.append(Carried.on(latest.path))
            if latest.path.factor or not loads:
                best = latest
            steps.append(finer.step(load_error(loads) if latest.path.factor else math.inf))
            reached.append(latest.path.reached)
        error, change = load_error(loads), last_change(loads)
        return Collapse(imperfection, best.to_end(), error, change, tuple(steps), tuple(reached))


def _rivals(trials: Sequence[Trial]) -> list[int]:
    """The weakest of each kind, unless it is far stronger than the weakest of all. Shapes of one
    kind need the same refinement, so the first mesh can choose between them."""
    weakest: dict[str, int] = {}
    rising = sorted(range(len(trials)), key=lambda i: (trials[i].stalled, trials[i].factor))
    for i in rising:
        imperfection = trials[i].imperfection
        if trials[i].factor <= (1 + _RIVAL) * trials[rising[0]].factor:
            weakest.setdefault(imperfection.kind.name if imperfection else "", i)
    return list(weakest.values())


def solve_collapse(
    piece: Piece,
    steel: Plastic,
    buckling: Modes,
    tol: float,
    on_progress: OnProgress = None,
    least_meshes: int = 2,
) -> Collapse:
    """It goes on to `least_meshes` even if `tol` is met sooner, for a test of the estimate."""
    solver = _Solver(piece, steel, buckling, tol, on_progress, least_meshes)
    imperfections: list[Imperfection | None] = [*imperfections_of(piece, buckling)] or [None]
    with one_blas_thread():
        modes = solver.modes(0)
        if modes is None:
            raise too_large()
        started = [solver.follow(modes, imperfections[0], 0.0)]
        expected = started[0].path.reached
        started += [solver.follow(modes, other, expected) for other in imperfections[1:]]
        trials = tuple(
            Trial(imperfection, each.path.reached, each.path.factor is None)
            for imperfection, each in zip(imperfections, started, strict=True)
        )
        refined = [solver.refined(modes, started[i], imperfections[i]) for i in _rivals(trials)]
    least = min(refined, key=lambda collapse: collapse.path.reached)
    return replace(least, trials=trials)
