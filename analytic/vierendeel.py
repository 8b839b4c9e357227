"""The Vierendeel method for rectangular holes (Bower, as in Chan 1975, section 1.2).

Flexure of the net section, plus each tee's own bending from its share of the shear, with no
moment at mid-length. The stresses are nominal: the method knows nothing of the corners.
"""

from typing import NamedTuple

import numpy as np

from beamhole.analytic.layers import properties
from beamhole.analytic.tees import TEES, Tee, net_layers, side, tee_layers
from beamhole.model.arrays import Floats
from beamhole.model.holes import Rectangle
from beamhole.model.peaks import Peak, find_peak
from beamhole.model.section import Section


class Chord(NamedTuple):
    """Stresses along one tee, in order of rising β, at `flange_x` from the hole's centre."""

    flange_x: Floats
    angle: Floats
    edge_stress: Floats
    flange_stress: Floats


def chord(section: Section, hole: Rectangle, tee: Tee, moment: float, tee_shear: float) -> Chord:
    """`moment` is the beam's, and `tee_shear` the part of the shear that this tee carries."""
    x = side(tee) * np.linspace(hole.length / 2, -hole.length / 2, 61)
    layers = tee_layers(section, hole, tee)
    own, net = properties(layers), properties(net_layers(section, hole, tee))

    def stress(out: float) -> Floats:
        flexure = moment * (out - net.centroid) / net.inertia
        return -side(tee) * (flexure + tee_shear * x * (out - own.centroid) / own.inertia)

    angle = np.degrees(np.arctan2(side(tee) * hole.height / 2, x)) % 360
    return Chord(x, angle, stress(layers[0].start), stress(layers[-1].end))


def both_tees(
    section: Section, hole: Rectangle, moment: float, shear: float, top_share: float
) -> tuple[Chord, Chord]:
    top, bottom = (
        chord(section, hole, tee, moment, share * shear)
        for tee, share in zip(TEES, (top_share, 1 - top_share), strict=True)
    )
    return top, bottom


def peak(section: Section, hole: Rectangle, moment: float, shear: float, top_share: float) -> Peak:
    tees = both_tees(section, hole, moment, shear, top_share)
    return find_peak([(tee.angle, tee.edge_stress) for tee in tees])
