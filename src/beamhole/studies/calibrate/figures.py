"""Observed against predicted, the ratio against each input, and the tails of its distribution."""

import math
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from beamhole.model.arrays import Floats
from beamhole.reporting.drawing import FOR_PRINT, Drawing
from beamhole.reporting.style import (
    BLUE,
    FLAGGED,
    RED,
    Axes,
    Figure,
    Look,
    draw_points,
    grid_of,
    legend_below,
    tidy,
)
from beamhole.reporting.symbols import typeset
from beamhole.studies.calibrate.run import CalibrationRun

_ROW = Look("", BLUE)
_MEAN = Look("mean line", "black", width=1.0, layer=3)
_DESIGN = Look("", RED, "--", 1.2, layer=3)
_RATIO = "observed ÷ predicted"


def _finish(run: CalibrationRun, figure: Figure) -> None:
    if run._sample.is_flagged.any():
        figure.axes[0].plot([], [], **FLAGGED.points(mfc="none", ms=4))
    legend_below(figure)


def _design_line(run: CalibrationRun) -> dict[str, Any]:
    if math.isclose(run._factor_of_rows, run.partial_factor):
        return _DESIGN.line(label=typeset("design value, predicted ÷ γ_M"))
    return _DESIGN.line(label="design value, from the rows' scatter alone")


def _rows(run: CalibrationRun, axes: Axes, x: Floats, y: Floats) -> None:
    draw_points(axes, x, y, run._sample.is_flagged, _ROW)


def _observed_against_predicted(run: CalibrationRun, figure: Figure) -> None:
    axes, observed, predicted = figure.subplots(), run._sample.observed, run._sample.predicted
    _rows(run, axes, predicted.values, observed.values)
    end = 1.05 * max(observed.values.max(), predicted.values.max())
    axes.plot([0, end], [0, run.b * end], **_MEAN.line(f"b = {run.b:.3f}"))
    axes.plot([0, end], [0, end / run._factor_of_rows], **_design_line(run))
    axes.set(xlim=(0, end), ylim=(0, end), aspect="equal")
    tidy(axes, typeset(f"predicted: {predicted.title}"), typeset(f"observed: {observed.title}"))
    _finish(run, figure)


def _residuals(run: CalibrationRun, figure: Figure) -> None:
    inputs = run._sample.inputs
    for along, axes in zip(inputs, grid_of(figure, len(inputs), shared=False), strict=True):
        _rows(run, axes, along.values, run.ratios)
        axes.axhline(run.mean, **_MEAN.line(label="mean"))
        axes.axhline(1 / run._factor_of_rows, **_design_line(run))
        tidy(axes, typeset(along.title), _RATIO)
    _finish(run, figure)


def _tails(run: CalibrationRun, figure: Figure) -> None:
    """Lognormal ratios lie along the line. The plotting positions are Blom's."""
    axes, logarithms = figure.subplots(), np.log(run.ratios)
    ranks = logarithms.argsort().argsort() + 1
    scores = special.ndtri((ranks - 3 / 8) / (run.count + 1 / 4))
    _rows(run, axes, scores, logarithms)
    ends = np.array([scores.min(), scores.max()])
    line = logarithms.mean() + logarithms.std(ddof=1) * ends
    axes.plot(ends, line, **_MEAN.line(label="a lognormal distribution"))
    tidy(axes, "standard normal quantile", f"ln({_RATIO})")
    _finish(run, figure)


def drawings(run: CalibrationRun) -> dict[str, Drawing]:
    count = len(run._sample.inputs)
    panels = max(6.3, 0.6 + 3.3 * min(count, 3)), 1.2 + 2.8 * math.ceil(count / 3)
    by_name = {
        "calibration": (_observed_against_predicted, (6.3, 6.0), "Observed against predicted."),
        "residuals": (_residuals, panels, "Observed over predicted, against each input."),
        "lognormal": (_tails, (6.3, 4.6), "The ratios against a lognormal distribution."),
    }
    return {
        name: Drawing(partial(draw, run), size, caption, FOR_PRINT)
        for name, (draw, size, caption) in by_name.items()
        if count or name != "residuals"
    }
