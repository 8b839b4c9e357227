"""How far a collapse load may be from its limit, judged by the last two meshes."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from beamhole.fem.shell.paths import STRAIN_LIMIT, Path

_LEAST_ERROR = 0.005  # of the steps along the path, and the layers through the thickness


class Carried(NamedTuple):
    """On one mesh: the load `factor`, and the `highest` on the path, which are the same at a peak.

    If that peak lies past the strain limit, the load at the limit is `before_late_peak`.
    """

    factor: float
    highest: float
    before_late_peak: float | None = None

    @classmethod
    def on(cls, path: Path) -> "Carried":
        if path.peak is None:
            return cls(path.reached, max(stage.factor for stage in path.stages))
        is_late = path.peak.strain >= STRAIN_LIMIT
        return cls(path.reached, path.reached, path.at_strain_limit if is_late else None)

    @property
    def has_peak(self) -> bool:
        return self.factor == self.highest

    @property
    def within_strain_limit(self) -> float:
        return self.before_late_peak or self.factor


def _change(before: float, after: float) -> float:
    return abs(before / after - 1)


def last_change(loads: Sequence[Carried]) -> float | None:
    return _change(loads[-2].factor, loads[-1].factor) if len(loads) > 1 else None


def load_error(loads: Sequence[Carried]) -> float:
    """A mesh usually leaves less than half of its change from the one before.

    A late peak rests on a small zone, as at a sharp corner, which the meshes resolve slowly. Its
    error is doubled. A finer mesh may also lose that peak, or find one, so the loads of both kinds
    must have settled.
    """
    if len(loads) < 2:
        return math.inf
    before, last = loads[-2:]
    changes = [
        _change(before.factor, last.factor),
        _change(before.within_strain_limit, last.within_strain_limit),
    ]
    if before.has_peak or last.has_peak:
        changes.append(_change(before.highest, last.highest))
    error = max(changes) / 2 + _LEAST_ERROR
    return 2 * error if before.before_late_peak or last.before_late_peak else error
