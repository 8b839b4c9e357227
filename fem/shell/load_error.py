"""How far a collapse load may be from its limit, judged by the last two meshes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from beamhole.fem.shell.paths import STRAIN_LIMIT, Path

_LEAST_ERROR = 0.005  # of the steps along the path, and the layers through the thickness


class Carried(NamedTuple):
    """On one mesh: the load `factor`, the `highest` on the path, and the strain at its peak, if it
    has one."""

    factor: float
    highest: float
    strain_at_peak: float | None

    @classmethod
    def on(cls, path: Path) -> "Carried":
        highest = max(stage.factor for stage in path.stages)
        return cls(path.reached, highest, path.peak.strain if path.peak else None)

    @property
    def has_peak(self) -> bool:
        return self.strain_at_peak is not None

    @property
    def peaks_late(self) -> bool:
        return self.strain_at_peak is not None and self.strain_at_peak >= STRAIN_LIMIT


def last_change(loads: Sequence[Carried]) -> float | None:
    return abs(loads[-2].factor / loads[-1].factor - 1) if len(loads) > 1 else None


def load_error(loads: Sequence[Carried]) -> float:
    """A mesh usually leaves less than half of its change from the one before.

    A peak past the strain limit rests on a small zone, as at a sharp corner, which the meshes
    resolve slowly. Its error is doubled.
    """
    change = last_change(loads)
    if change is None:
        return math.inf
    before, last = loads[-2:]
    if before.has_peak != last.has_peak:  # a peak may match a load at the strain limit by chance
        change = max(change, abs(before.highest / last.highest - 1))
    error = change / 2 + _LEAST_ERROR
    return 2 * error if before.peaks_late or last.peaks_late else error
