"""The strength map's figures. Each beam is one tile, and unsafe ones are the darkest."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from matplotlib.colors import to_rgb
from matplotlib.patches import Patch, Rectangle

from beamhole.reporting.drawing import FOR_PRINT, Drawing
from beamhole.reporting.style import Axes, Figure, as_typed, legend_below, mode_look
from beamhole.reporting.symbols import typeset
from beamhole.reporting.wording import capital, significant
from beamhole.studies.maps.strength.beams import PARAMETERS
from beamhole.studies.options import BAND
from beamhole.studies.sweep.cases.figures import against_finite_elements, judged_methods
from beamhole.studies.sweep.cases.run import CaseRow, CaseRun
from beamhole.studies.sweep.cases.scores import verdict_of
from beamhole.studies.sweep.engine import OK

_MOST_WRITTEN = 8  # tiles along one side, beyond which their numbers would not fit


class _Tile(NamedTuple):
    legend: str
    colour: str
    text: str = ""


_FAILED = _Tile("no converged collapse load", "#ff66ff")
_NOT_JUDGED = _Tile("not judged: it does not cover this beam or its mode", "#d9d5cc")
_VERDICTS = {
    "unsafe": _Tile(f"unsafe: over {1 + BAND:g}", "#9e2020"),
    "valid": _Tile("valid", "white"),
    "conservative": _Tile(f"conservative: under {1 - BAND:g}", "#a6cae4"),
}


def _mode_tile(row: CaseRow) -> _Tile:
    look = mode_look(row.fe["mode"])
    return _Tile(look.legend, look.colour, significant(row.value, 3))


def _method_tile(run: CaseRun, key: str, row: CaseRow) -> _Tile:
    theory = row.theories.get(key)
    if theory is None or theory.ratio is None:
        return _NOT_JUDGED
    places = 3 if abs(abs(theory.ratio - 1) - BAND) < 0.005 else 2
    text = f"{theory.ratio:.{places}f}{'*' if theory.flags else ''}"
    return _VERDICTS[str(verdict_of(run, theory.ratio))]._replace(text=text)


def _axes_values(run: CaseRun) -> list[list[float]]:
    return [sorted({row.inputs[name] for row in run.rows}) for name in PARAMETERS]


def _paint(
    run: CaseRun, panels: Sequence[Axes], tile_of: Callable[[CaseRow], _Tile]
) -> list[Patch]:
    """One panel for each slenderness. Returns the legend."""
    sizes, spacings, _ = values = _axes_values(run)
    used = set()
    for row in run.rows:
        i, j, k = (
            axis.index(row.inputs[name]) for axis, name in zip(values, PARAMETERS, strict=True)
        )
        tile = tile_of(row) if row.status == OK else _FAILED
        used.add(tile._replace(text=""))
        panels[k].add_patch(
            Rectangle((j - 0.5, i - 0.5), 1, 1, fc=tile.colour, ec="#888888", lw=0.5)
        )
        if max(len(sizes), len(spacings)) <= _MOST_WRITTEN:
            ink = "white" if sum(to_rgb(tile.colour)) < 1.3 else "black"
            panels[k].text(j, i, tile.text, ha="center", va="center", fontsize=8, color=ink)
    for axes in panels:
        for axis, ticks in ((axes.xaxis, spacings), (axes.yaxis, sizes)):
            shown = range(0, len(ticks), math.ceil(len(ticks) / _MOST_WRITTEN))
            axis.set_ticks(shown, [f"{ticks[place]:.3g}" for place in shown])
        axes.set(xlim=(-0.5, len(spacings) - 0.5), ylim=(-0.5, len(sizes) - 0.5))
    return [Patch(fc=colour, ec="#888888", label=legend) for legend, colour, _ in sorted(used)]


def _sheet(
    run: CaseRun, figure: Figure, rows: Sequence[tuple[str, Callable[[CaseRow], _Tile]]], title: str
) -> None:
    """A row of panels for each name and way of painting."""
    grid = figure.subplots(
        len(rows), len(_axes_values(run)[2]), sharex=True, sharey=True, squeeze=False
    )
    handles = []
    for panels, (name, tile_of) in zip(grid, rows, strict=True):
        handles += _paint(run, list(panels), tile_of)
        panels[0].set_ylabel(f"{name}\nD/d".strip())
    for top, bottom, web in zip(grid[0], grid[-1], _axes_values(run)[2], strict=True):
        top.set_title(typeset(f"d/t_w = {web:g}"), fontsize=11)
        bottom.set_xlabel("spacing, p/D")
    figure.suptitle(title)
    legend_below(figure, 4 if len(grid[0]) > 2 else 2, handles)


def _methods(run: CaseRun, keys: Sequence[str], figure: Figure) -> None:
    rows = [
        (as_typed(capital(run.labels[key].short_title)), partial(_method_tile, run, key))
        for key in keys
    ]
    _sheet(run, figure, rows, "Each method's load over the shell's; * is outside its limits")


def _modes(run: CaseRun, figure: Figure) -> None:
    _sheet(
        run,
        figure,
        [("", _mode_tile)],
        "How the shell fails, and its load in kN/m. The spans differ a little",
    )


def drawings(run: CaseRun) -> dict[str, Drawing]:
    width, by_name = max(7.0, 1.0 + 2.5 * len(_axes_values(run)[2])), {}
    keys = judged_methods(run)
    of_buckling = [key for key in keys if run.labels[key].extras.covers]
    of_one_hole = [key for key in keys if key not in of_buckling]
    for name, group in (("strength_map", of_buckling), ("single_hole_methods", of_one_hole)):
        if group:
            caption = "Where each method is unsafe, valid or conservative."
            if group is of_one_hole:
                caption = "The same for the methods that take each hole alone."
            by_name[name] = Drawing(
                partial(_methods, run, group), (width, 1.3 + 1.7 * len(group)), caption, FOR_PRINT
            )
    by_name["modes"] = Drawing(partial(_modes, run), (width, 3.4), "Which mode governs.", FOR_PRINT)
    return by_name | against_finite_elements(run)
