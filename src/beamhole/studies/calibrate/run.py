"""The statistics of observed over predicted, and the factors that follow from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import stats

from beamhole.analytic import reliability
from beamhole.analytic.reliability import Aisi, Scatter
from beamhole.model.arrays import Floats, Mask
from beamhole.model.findings import Finding
from beamhole.reading.any_table import Quantity
from beamhole.studies.calibrate.fitting import Fit

SIGNIFICANCE = 0.05
_MOST_FOR_SHAPIRO = 5000
_ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Ratios:
    """The statistics of observed over predicted. `cov` is the coefficient of variation."""

    count: int
    mean: float
    cov: float
    lowest: float
    highest: float

    @classmethod
    def of(cls, ratios: Floats) -> "Ratios":
        mean, low, high = (float(each) for each in (ratios.mean(), ratios.min(), ratios.max()))
        return cls(len(ratios), mean, float(ratios.std(ddof=1)) / mean, low, high)


@dataclass(frozen=True)
class Lognormal:
    """A `test` of whether the ratios' logarithms are normal. It `passes` at the 5% level."""

    test: str
    p_value: float
    passes: bool

    @classmethod
    def of(cls, logarithms: Floats) -> "Lognormal":
        if logarithms.std() < _ROUND_OFF:
            return cls("none, as the ratios are all alike", 1.0, True)
        if len(logarithms) <= _MOST_FOR_SHAPIRO:
            name, p_value = "Shapiro-Wilk", stats.shapiro(logarithms).pvalue
        else:
            name, p_value = "D'Agostino-Pearson", stats.normaltest(logarithms).pvalue
        return cls(name, float(p_value), bool(p_value >= SIGNIFICANCE))


@dataclass(frozen=True)
class Trend:
    """The `change` in observed over predicted from an input's `lowest` value to its `highest`,
    along a straight line through the logarithms. `p_value` is the chance of so steep a line by
    luck.

    `bend` is how far a parabola through them lies above its chord at mid-range, and `bend_p_value`
    is the chance of so great a bend by luck.
    """

    input: str
    lowest: float
    highest: float
    change: float
    p_value: float
    bend: float = 0.0
    bend_p_value: float = 1.0

    @classmethod
    def of(cls, along: Quantity, logarithms: Floats) -> "Trend":
        low, high = float(along.values.min()), float(along.values.max())
        if logarithms.std() < _ROUND_OFF:
            return cls(along.name, low, high, 0.0, 1.0)
        place = (along.values - low) / (high - low)
        line = stats.linregress(place, logarithms)
        change, p_value = float(np.expm1(line.slope)), float(line.pvalue)
        return cls(along.name, low, high, change, p_value, *_bend(place, logarithms))


def _bend(place: Floats, logarithms: Floats) -> tuple[float, float]:
    """The bend and its p-value, for places from 0 to 1. Two places alone can show none."""
    if len(np.unique(place.round(3))) < 3:
        return 0.0, 1.0
    (square, _, _), covariance = np.polyfit(place, logarithms, 2, cov=True)
    standard_error = max(np.sqrt(covariance[0, 0]), _ROUND_OFF)
    p_value = 2 * stats.t.sf(abs(square) / standard_error, len(place) - 3)
    return float(np.expm1(-square / 4)), float(p_value)


class Options(NamedTuple):
    """`model_error` is that of the finite elements, as tests over their predictions."""

    v_rt: float
    overstrength: float
    aisi: Aisi
    model_error: Ratios | None


class Sample(NamedTuple):
    """`inputs` are what the ratios are plotted against."""

    names: Sequence[str]
    observed: Quantity
    predicted: Quantity
    inputs: Sequence[Quantity]
    is_flagged: Mask
    are_of_a_study: bool


@dataclass(frozen=True, repr=False, eq=False)
class CalibrationRun:
    """`mean` and `cov` are of observed over predicted. `b` and `v_delta` are those of EN 1990, and
    `v_total` has any scatter of the finite elements against tests as well. Each row has its own
    steel and sizes, so it is set against `_factor_of_rows`, which has the rows' scatter alone."""

    count: int
    mean: float
    cov: float
    lowest: float
    highest: float
    b: float
    v_delta: float
    v_total: float
    fractile_factor: float
    partial_factor: float
    resistance_factor: float
    below_design_value: int
    lognormal: Lognormal
    trends: Sequence[Trend]
    held_out: Ratios | None
    _b_with_tests: float
    _factor_of_rows: float
    _fit: Fit | None
    _sample: Sample
    _options: Options
    _notes: Sequence[Finding]

    @property
    def coefficients(self) -> Mapping[str, float]:
        return dict(self._fit.coefficients) if self._fit else {}

    @property
    def standard_errors(self) -> Mapping[str, float]:
        return dict(self._fit.standard_errors) if self._fit else {}

    @property
    def intervals(self) -> Mapping[str, tuple[float, float]]:
        """Each coefficient's 95% confidence interval."""
        return dict(self._fit.intervals) if self._fit else {}

    @property
    def model_error(self) -> Ratios | None:
        """The statistics of the tests' loads over those of the finite elements."""
        return self._options.model_error

    @property
    def ratios(self) -> Floats:
        """Each row's observed value over its predicted one."""
        return self._sample.observed.values / self._sample.predicted.values


def calibration(
    rows: Sample, fit: Fit | None, options: Options, notes: Sequence[Finding]
) -> CalibrationRun:
    """A fit's scatter is that of its held-out rows, unless its own is greater, and each further
    coefficient costs it a test. Finite elements that are above the tests lower the mean, and those
    that are below them do not raise it."""
    observed, predicted = rows.observed.values, rows.predicted.values
    own, logarithms = Ratios.of(observed / predicted), np.log(observed / predicted)
    deviation, cov, tests, held_out = float(logarithms.std(ddof=1)), own.cov, own.count, None
    if fit:
        held_out = Ratios.of(observed / fit.held_out)
        deviation = max(deviation, float(np.log(observed / fit.held_out).std(ddof=1)))
        cov, tests = max(cov, held_out.cov), tests + 1 - len(fit.coefficients)
    b, v_delta = reliability.slope(observed, predicted), reliability.lognormal_cov(deviation)
    bias = 1.0
    delta, of_ratios = Scatter(v_delta, tests), Scatter(cov, tests)
    if model := options.model_error:
        of_model, bias = Scatter(model.cov, model.count), min(model.mean, 1.0)
        delta, of_ratios = delta.and_also(of_model), of_ratios.and_also(of_model)
    factor = reliability.partial_factor(bias * b, delta, options.v_rt, options.overstrength)
    of_rows = reliability.partial_factor(b, Scatter(v_delta, tests), 0, 1)
    return CalibrationRun(
        **vars(own),
        b=b,
        v_delta=v_delta,
        v_total=delta.cov,
        fractile_factor=reliability.fractile_factor(delta.tests),
        partial_factor=factor,
        resistance_factor=options.aisi.resistance_factor(bias * own.mean, of_ratios),
        below_design_value=int((observed * of_rows < predicted * (1 - _ROUND_OFF)).sum()),
        lognormal=Lognormal.of(logarithms),
        trends=tuple(Trend.of(each, logarithms) for each in rows.inputs),
        held_out=held_out,
        _b_with_tests=bias * b,
        _factor_of_rows=of_rows,
        _fit=fit,
        _sample=rows,
        _options=options,
        _notes=tuple(notes),
    )
