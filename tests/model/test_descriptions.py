import dataclasses
import math

import numpy as np
import pytest

import beamhole as bh
from beamhole.model.loads import actions_at
from beamhole.model.peaks import find_peak_round


@pytest.mark.parametrize(
    "bad", [0, -1, math.inf, math.nan, "5", True, None, 10**400], ids=lambda v: repr(v)[:9]
)
def test_a_size_must_be_positive_and_finite(bad):
    with pytest.raises(bh.InputError, match=r"^diameter = "):
        bh.Circle(bad)


def test_descriptions_are_frozen_and_hashable(beam_b):
    beam = bh.Beam(beam_b, [bh.Circle(5)])
    assert hash(beam) == hash(bh.Beam(beam_b, (bh.Circle(5.0),)))
    with pytest.raises(dataclasses.FrozenInstanceError):
        beam.holes = ()


def test_the_mend_for_a_hole_that_cuts_a_flange_fits(beam_b):
    with pytest.raises(bh.InputError, match=r"top flange; keep the diameter below 8\.177"):
        bh.Beam(beam_b, [bh.Circle(9, eccentricity=2.5)])
    assert bh.Beam(beam_b, [bh.Circle(8.177, eccentricity=2.5)])


def test_holes_may_be_stacked_but_not_overlap(beam_b):
    assert bh.Beam(beam_b, [bh.Circle(3, eccentricity=2), bh.Circle(3, eccentricity=-2)])
    with pytest.raises(bh.InputError, match=r"holes\[1\].*overlaps.*holes\[0\]"):
        bh.Beam(beam_b, [bh.Circle(5), bh.Rectangle(4, 2, x=4.4)])


@pytest.mark.parametrize(
    ("name", "units", "sizes"),
    [  # from the AISC shapes database and EN 10365
        ("w 14 x 38", "US", (14.1, 6.77, 0.515, 0.31)),
        ("W14×38", "SI", (358.14, 171.958, 13.081, 7.874)),
        ("ipe300", "SI", (300, 150, 10.7, 7.1)),
        ("HE 200 B", "SI", (200, 200, 15, 9)),
        ("457x191x67 UB", "SI", (453.4, 189.9, 12.7, 8.5)),
    ],
)
def test_sections_by_name(name, units, sizes):
    assert bh.Section.named(name, units=units).sizes == pytest.approx(sizes)


def test_a_near_miss_gets_suggestions():
    with pytest.raises(bh.InputError, match="W14X38"):
        bh.Section.named("W14X39", units="US")


def test_statics_of_a_span():
    span = bh.Span(10, uniform_load=2, point_loads=[bh.PointLoad(8, 5)])  # the left reaction is 11
    assert actions_at(span, 3) == pytest.approx((11 * 3 - 9, 11 - 6))
    assert actions_at(span, 8) == pytest.approx((11 * 8 - 64, 11 - 16 - 5))


def test_compression_wins_a_tie_and_then_the_smallest_angle():
    angle = np.arange(0, 360, 0.7)
    assert find_peak_round(angle, np.sin(np.radians(2 * angle)), 1e-6) == pytest.approx(
        (-1, 135), 1e-5
    )
    assert find_peak_round(angle, 0 * angle) == (0, None)
