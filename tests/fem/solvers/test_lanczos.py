"""On matrices that are built from their eigenvalues."""

import numpy as np
import pytest

from beamhole.fem.solvers.lanczos import greatest_ratios


def search(ratios, count):
    """With K = RᵀR and G = Rᵀ diag(ratios) R, for a random R."""
    size = len(ratios)
    root = np.eye(size) + np.random.default_rng(0).standard_normal((size, size)) / (3 * size**0.5)
    k, g = root.T @ root, root.T @ (np.array(ratios)[:, None] * root)
    flexibility = np.linalg.inv(k)
    return k, g, greatest_ratios(g.dot, flexibility.dot, size, count, residual=1e-7)


@pytest.mark.parametrize(
    "ratios",
    [
        [5, 4.999, 4.9, *np.linspace(-1, 4.8, 300)],
        [3, 2, 1, *np.linspace(-40, 0, 100)],
        [3, 2, 1, -1],
        [3, 2, 1, *[0] * 50],
    ],
    ids=["close together", "beside greater negative ones", "few unknowns", "of low rank"],
)
def test_the_greatest_ratios_are_found_with_their_shapes(ratios):
    k, g, found = search(ratios, 3)
    assert [ratio for ratio, _ in found] == pytest.approx(ratios[:3], rel=1e-9)
    for ratio, shape in found:
        assert g @ shape == pytest.approx(ratio * k @ shape, abs=1e-5)
        assert shape @ k @ shape == pytest.approx(1)


def test_nothing_is_found_without_stresses():
    assert search([0] * 30, 2)[2] == []


def test_a_ratio_that_does_not_converge_is_left_out():
    crowded = -np.geomspace(1e-9, 1, 600)
    assert [ratio for ratio, _ in search([2, *crowded], 3)[2]] == pytest.approx([2])
