"""Expected values are from NumPy's dense routines."""

import numpy as np
import pytest

from beamhole.fem.solvers.lapack import eliminate_first


def definite(size):
    root = np.random.default_rng(size).standard_normal((size + 2, size))
    return root.T @ root


@pytest.mark.parametrize("count", [0, 1, 5, 9])
def test_the_first_rows_are_eliminated_from_the_upper_triangle(count):
    whole = definite(9)
    matrix = np.triu(whole)
    assert eliminate_first(matrix, count) is None
    upper = np.linalg.cholesky(whole).T
    assert matrix[:count] == pytest.approx(upper[:count])
    assert matrix[count:] == pytest.approx(np.triu(upper[count:].T @ upper[count:])[count:])


def test_a_pivot_that_is_not_positive_is_named_and_left_on_the_diagonal():
    matrix = definite(9)
    matrix[4, 4] -= np.linalg.cholesky(matrix)[4, 4] ** 2 + 3
    before = matrix.copy()
    assert eliminate_first(matrix, 6) == 4
    assert matrix[4, 4] == pytest.approx(-3)
    assert np.array_equal(matrix[:, 6:], before[:, 6:])


@pytest.mark.parametrize(
    ("matrix", "count"),
    [(np.eye(4)[:3], 1), (np.eye(4)[1:, 1:], 1), (np.eye(3, dtype="f4"), 1), (np.eye(3), 4)],
    ids=["not square", "a view", "single precision", "too many rows"],
)
def test_a_matrix_that_lapack_would_overrun_is_refused(matrix, count):
    with pytest.raises(ValueError, match="square matrix"):
        eliminate_first(matrix, count)
