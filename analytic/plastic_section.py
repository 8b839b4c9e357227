"""The plastic strength of a section, and the search along one ratio of M to V."""

import math
from collections.abc import Callable
from typing import NamedTuple

from beamhole.model.material import Material, yield_stress
from beamhole.model.section import Section


class Yield(NamedTuple):
    web: float
    flange: float

    @classmethod
    def of(cls, material: Material) -> "Yield":
        return cls(yield_stress(material, "web"), yield_stress(material, "flange"))


def plastic_moment(section: Section, fy: Yield) -> float:
    """M_p without holes (Aglan and Qaqish, eq. 1)."""
    d, b, t, w = section.sizes
    return fy.flange * b * t * (d - t) + fy.web * w * section.web_depth**2 / 4


def plastic_shear(section: Section, fy: Yield) -> float:
    """V_p of the clear web without holes (their eq. 2)."""
    return fy.web * section.web_depth * section.web_thickness / math.sqrt(3)


def last_inside(inside: Callable[[float], bool], most: float) -> float:
    """The first place from 0 to `most` where `inside` ends. It may end with a jump."""
    steps = [most * i / 64 for i in range(1, 65)]
    high = next((step for step in steps if not inside(step)), None)
    if high is None:
        return most
    low = high - most / 64
    while high - low > 1e-13 * most:
        middle = (low + high) / 2
        low, high = (middle, high) if inside(middle) else (low, middle)
    return low
