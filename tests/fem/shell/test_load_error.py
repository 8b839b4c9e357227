"""The loads are those of seeded spans on three meshes, over that of a fourth, taken as true."""

import math

import pytest

from beamhole.fem.shell.load_error import Carried, last_change, load_error

SPANS = {
    "an early peak": [Carried(1.030, 1.030), Carried(1.008, 1.008), Carried(1.001, 1.001)],
    "crushed over a hole": [
        Carried(1.072, 1.072),
        Carried(1.043, 1.043, peaks_late=True),
        Carried(1.001, 1.026),
    ],
    "a sharp hexagon": [
        Carried(1.069, 1.151),
        Carried(1.028, 1.028, peaks_late=True),
        Carried(1.014, 1.014, peaks_late=True),
    ],
}


@pytest.mark.parametrize("loads", SPANS.values(), ids=SPANS)
def test_no_mesh_passes_a_tolerance_that_its_load_misses(loads):
    for count in range(2, len(loads) + 1):
        estimate, error = load_error(loads[:count]), loads[count - 1].factor - 1
        assert estimate >= min(error, 0.02)


def test_an_early_peak_needs_only_two_meshes():
    assert load_error(SPANS["an early peak"][:2]) < 0.02


def test_a_peak_that_matches_a_load_at_the_strain_limit_proves_nothing():
    loads = [*SPANS["crushed over a hole"], Carried(1.0, 1.0, peaks_late=True)]
    assert last_change(loads) == pytest.approx(0.001)
    assert load_error(loads) > 0.026


def test_one_mesh_gives_no_estimate():
    assert load_error([Carried(1.0, 1.0)]) == math.inf
    assert last_change([Carried(1.0, 1.0)]) is None
