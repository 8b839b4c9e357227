"""Ordinary beam theory on the section without its holes."""

import numpy as np
from numpy.typing import ArrayLike

from beamhole.model.arrays import Floats
from beamhole.model.section import Section


def flange_stress(section: Section, moment: ArrayLike) -> Floats:
    """M d / 2I: the stress on the bottom flange's outer face. The top one has its negative."""
    return np.asarray(moment, dtype=float) * section.depth / (2 * section.inertia)


def mean_shear_stress(section: Section, shear: float) -> float:
    """V / (d w)."""
    return shear / (section.depth * section.web_thickness)


def nominal_stress(section: Section, moment: float, shear: float) -> float:
    """|M| d / 2I + |V| / (d w): the yardstick for peaks under any mix of the two."""
    return float(flange_stress(section, abs(moment))) + mean_shear_stress(section, abs(shear))
