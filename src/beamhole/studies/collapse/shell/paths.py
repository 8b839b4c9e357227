"""One piece of beam, followed by the shell to collapse."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from beamhole.fem.shell.collapse import Collapse, solve_collapse
from beamhole.fem.shell.kinds import WEB_POST, Kind, kind_at_collapse, share_in_posts
from beamhole.fem.shell.paths import OnProgress, Plastic
from beamhole.fem.shell.pieces import Piece
from beamhole.fem.shell.symmetry import sideways_part
from beamhole.fem.shell.yielding import Stage
from beamhole.meshes.mesh import as_complex
from beamhole.model.arrays import Floats, read_only
from beamhole.model.beam import Beam
from beamhole.model.frozen import FrozenDict
from beamhole.model.material import yield_stress
from beamhole.model.plates import Panel
from beamhole.runtime.limits import Progress
from beamhole.studies.buckle.run import Buckled, buckle_piece, elastic_steel, known, step_rows
from beamhole.studies.collapse.load_paths import Flow
from beamhole.studies.options import BUCKLING_TOLERANCE
from beamhole.studies.parallel import run_all

_MODES = 2
_BUCKLES = 0.5  # the movement out of the plane, over that in it
_FAR_FROM_BUCKLING, _LITTLE_FLOW = 0.5, 0.25
_USUAL_STEPS = 30


@dataclass(frozen=True, eq=False)
class ShellPath:
    """It is `Followed`, as a `LoadPath` is. The load's work over `force` is its deflection."""

    buckled: Buckled
    steel: Plastic
    solved: Collapse
    force: float
    tol: float
    first_yield: None = None
    with_whole_rings: None = None

    @property
    def piece(self) -> Piece:
        return self.buckled.piece

    @property
    def stages(self) -> tuple[Stage, ...]:
        return self.solved.path.stages

    @property
    def reached(self) -> float:
        return self.solved.path.reached

    @property
    def factor(self) -> float | None:
        return self.solved.path.factor

    @property
    def error(self) -> float | None:
        return known(self.solved.error)

    @property
    def change(self) -> float | None:
        return self.solved.change

    @property
    def converged(self) -> bool:
        return self.factor is not None and self.solved.error <= self.tol

    @property
    def status(self) -> str:
        if self.factor is None:
            return "stalled"
        return "collapse" if self.converged else "not converged"

    @property
    def limit(self) -> str:
        if self.factor is None:
            return "stalled"
        return "peak" if self.solved.path.peak else "strain_limit"

    @property
    def steps(self) -> list[dict[str, Any]]:
        pairs = zip(step_rows(self.solved.steps), self.solved.factors, strict=True)
        return [step | {"load_factor": factor} for step, factor in pairs]

    @property
    def _last_step(self) -> tuple[Stage, Stage]:
        return self.stages[max(len(self.stages) - 2, 0)], self.stages[-1]

    @property
    def flow(self) -> Flow:
        (before, after), gauss = self._last_step, self.solved.path.body.gauss
        rate = after.plastic_strain - before.plastic_strain
        points = as_complex(gauss.places) + self.piece.origin
        return Flow(points, rate, rate * gauss.area * gauss.thickness)

    @cached_property
    def buckle(self) -> Kind | None:
        """How it was buckling in its last step, or had buckled by then. None if it was yielding in
        its plane."""
        (before, after), body = self._last_step, self.solved.path.body
        for motion in (after.u - before.u, after.u):
            sideways = sideways_part(body.space, motion)
            if np.abs(sideways[:, :3]).max() > _BUCKLES * np.abs((motion - sideways)[:, :3]).max():
                kind = kind_at_collapse(self.piece, body, sideways, self.flow.flow)
                return None if kind.name == WEB_POST and self._posts_only_lean else kind
        return None

    @property
    def _posts_only_lean(self) -> bool:
        """A crooked post leans as the tees beside it hinge, without buckling or yielding."""
        buckling = min(self.buckled.solved.modes.factors, default=math.inf)
        in_posts = share_in_posts(self.piece, self.solved.path.body, self.flow.flow)
        return self.reached < _FAR_FROM_BUCKLING * buckling and in_posts < _LITTLE_FLOW

    def deflection(self, stage: Stage) -> float:
        return stage.work * self.steel.elastic.modulus / self.force

    def curves(self) -> Mapping[str, Floats]:
        """Rows of deflection, load factor and yielded volume, starting from no load."""
        gauss, rows = self.solved.path.body.gauss, [(0.0, 0.0, 0.0)]
        for stage in self.stages:
            yielded = float((gauss.area * gauss.thickness)[stage.plastic_strain > 0].sum())
            rows.append((self.deflection(stage), stage.factor, yielded))
        steel = "hardening" if self.steel.hardening else "perfectly_plastic"
        return FrozenDict({steel: read_only(np.array(rows))})


def plastic_steel(subject: Beam | Panel) -> Plastic:
    material = subject.material
    web, flange = yield_stress(material, "web"), yield_stress(material, "flange")
    return Plastic(
        elastic_steel(subject), web, flange, material.hardening, material.residual_stress
    )


def follow_piece(
    steel: Plastic, tol: float, on_progress: OnProgress, task: tuple[Piece, float]
) -> ShellPath:
    """A task is a piece, and the force that its deflection goes with."""
    piece, force = task
    buckled = buckle_piece(steel.elastic, BUCKLING_TOLERANCE, _MODES, piece)
    solved = solve_collapse(piece, steel, buckled.solved.modes, tol, on_progress)
    return ShellPath(buckled, steel, solved, force, tol)


def follow_pieces(
    steel: Plastic,
    tasks: Sequence[tuple[Piece, float]],
    tol: float,
    jobs: int,
    progress: Progress | None,
) -> list[ShellPath]:
    """Progress counts the loads. For a single load it counts its steps, whose total is a guess."""
    if len(tasks) > 1 or progress is None:
        return run_all(partial(follow_piece, steel, tol, None), list(tasks), jobs, progress)
    steps = 0

    def count_step() -> None:
        nonlocal steps
        steps += 1
        progress(steps, max(_USUAL_STEPS, steps + _USUAL_STEPS // 4))

    progress(0, _USUAL_STEPS)
    paths = run_all(partial(follow_piece, steel, tol, count_step), list(tasks), jobs)
    progress(steps + 1, steps + 1)
    return paths
