"""The loads are those of seeded spans on four meshes, over the last one's. That is taken as
true."""

import math

import pytest

from beamhole.fem.shell.load_error import Carried, last_change, load_error

PEAKS_EARLY = [
    Carried(1.030, 1.030, 0.006),
    Carried(1.008, 1.008, 0.006),
    Carried(1.001, 1.001, 0.006),
]
CRUSHED_OVER_A_HOLE = [
    Carried(1.072, 1.072, 0.026),
    Carried(1.043, 1.043, 0.090),
    Carried(1.001, 1.026, None),
]
SHARP_HEXAGON = [
    Carried(1.069, 1.151, None),
    Carried(1.028, 1.028, 0.056),
    Carried(1.014, 1.014, 0.050),
]


@pytest.mark.parametrize("loads", [PEAKS_EARLY, CRUSHED_OVER_A_HOLE, SHARP_HEXAGON])
def test_no_mesh_passes_a_tolerance_that_its_load_misses(loads):
    for count in (2, 3):
        estimate, error = load_error(loads[:count]), loads[count - 1].factor - 1
        assert estimate >= min(error, 0.02)


def test_an_early_peak_needs_only_two_meshes():
    assert load_error(PEAKS_EARLY[:2]) < 0.02


def test_a_peak_that_matches_a_load_at_the_strain_limit_proves_nothing():
    loads = [*CRUSHED_OVER_A_HOLE, Carried(1.0, 1.0, 0.092)]
    assert last_change(loads) == pytest.approx(0.001)
    assert load_error(loads) > 0.026


def test_one_mesh_gives_no_estimate():
    assert load_error(PEAKS_EARLY[:1]) == math.inf
    assert last_change(PEAKS_EARLY[:1]) is None
