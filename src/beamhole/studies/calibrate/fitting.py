"""Least squares on the logarithms, and how well the fit predicts rows that it has not seen."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from beamhole.model.arrays import Floats, Mask
from beamhole.model.errors import InputError
from beamhole.model.findings import listed

FOLDS = 10
_LEAST_SINGULAR_VALUE = 1e-6  # of the Jacobian with unit columns, which is above its round-off
_LEAST_EFFECT = 1e-6  # on the logarithms, of doubling a coefficient, or adding 1 to a small one
_TOLERANCE = 1e-10
Predict = Callable[[Floats], Floats]
"""Takes the coefficients to each row's prediction."""


class Fit(NamedTuple):
    """Each coefficient's value, its standard error and its 95% interval, and their correlations.
    A row's `held_out` prediction is from a fit to the rows outside its fold."""

    coefficients: Mapping[str, float]
    standard_errors: Mapping[str, float]
    intervals: Mapping[str, tuple[float, float]]
    correlations: Floats
    predicted: Floats
    held_out: Floats


def _least_squares(
    predict: Predict, observed: Floats, start: Floats, rows: Mask
) -> optimize.OptimizeResult:
    """A step that makes a prediction negative gives NaN, and SciPy then takes a shorter one."""

    def residuals(coefficients: Floats) -> Floats:
        return np.log(predict(coefficients)[rows] / observed[rows])

    def jacobian(coefficients: Floats) -> Floats:
        """SciPy's own steps are too long for a coefficient that is far below 1."""
        sizes = np.maximum(np.abs(coefficients), 1e-3 * np.abs(start))
        steps = np.diag(1e-6 * np.where(sizes > 1e-12, sizes, 1))
        changes = (residuals(coefficients + h) - residuals(coefficients - h) for h in steps)
        return np.column_stack(list(changes)) / (2 * steps.diagonal())

    tolerances = dict.fromkeys(("ftol", "xtol", "gtol"), _TOLERANCE)
    try:
        with np.errstate(all="ignore"):
            return optimize.least_squares(residuals, start, jacobian, x_scale="jac", **tolerances)
    except InputError:
        raise
    except (ValueError, np.linalg.LinAlgError):
        raise InputError(
            "the fit reached coefficients at which the formula stops being positive; give "
            "another start."
        ) from None


def _covariance_shape(jacobian: Floats, coefficients: Floats, names: list[str]) -> Floats:
    """The inverse of JᵀJ. Refuses coefficients that the rows cannot tell apart, and any that has no
    effect, as when it has run off towards infinity."""
    norms = np.linalg.norm(jacobian, axis=0)
    effects = norms * np.maximum(np.abs(coefficients), 1)
    if idle := [name for name, size in zip(names, effects, strict=True) if size < _LEAST_EFFECT]:
        raise InputError(
            f"the fit is not determined: no row depends on {listed(idle)} where the fit ends. "
            "Remove that from the formula, or give a start at which it matters."
        )
    _, singular, directions = np.linalg.svd(jacobian / norms, full_matrices=False)
    if singular[-1] < _LEAST_SINGULAR_VALUE:
        tied = [name for name, part in zip(names, directions[-1], strict=True) if abs(part) > 0.01]
        raise InputError(
            f"the fit is not determined: these rows cannot tell {listed(tied)} apart. Fix one of "
            "them at a number, or add rows in which the inputs vary independently."
        )
    return (directions.T / singular**2) @ directions / np.outer(norms, norms)


def _held_out(predict: Predict, observed: Floats, best: Floats) -> Floats:
    """The folds are drawn at random, and always alike."""
    folds = np.random.default_rng(0).permutation(len(observed)) % FOLDS
    predictions = np.empty(len(observed))
    for fold in np.unique(folds):
        is_out = folds == fold
        predictions[is_out] = predict(_least_squares(predict, observed, best, ~is_out).x)[is_out]
    return predictions


def fit(predict: Predict, observed: Floats, start: Mapping[str, float]) -> Fit:
    names, count = list(start), len(observed)
    found = _least_squares(predict, observed, np.array([*start.values()]), np.ones(count, bool))
    shape = _covariance_shape(found.jac, found.x, names)
    if not found.success:
        raise InputError(
            "the fit is not determined: its coefficients do not settle. Give a nearer start, or "
            "fewer coefficients."
        )
    freedom, spread = count - len(names), np.sqrt(shape.diagonal())
    errors = spread * np.sqrt(2 * found.cost / freedom)
    reach = special.stdtrit(freedom, 0.975) * errors
    intervals = zip((found.x - reach).tolist(), (found.x + reach).tolist(), strict=True)
    return Fit(
        coefficients=dict(zip(names, found.x.tolist(), strict=True)),
        standard_errors=dict(zip(names, errors.tolist(), strict=True)),
        intervals=dict(zip(names, intervals, strict=True)),
        correlations=shape / np.outer(spread, spread),
        predicted=predict(found.x),
        held_out=_held_out(predict, observed, found.x),
    )
