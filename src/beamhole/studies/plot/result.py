"""The result of `plot`."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from beamhole.model.findings import Finding, note, warning
from beamhole.reporting.result import Report, Result
from beamhole.reporting.wording import counted
from beamhole.studies.plot import figures
from beamhole.studies.plot.run import PlotRun


def _verdict(run: PlotRun) -> Iterator[Finding]:
    count = sum(len(points.y) for points in run.series)
    text = f"{counted(count, 'point')} of {run.y_title} against {run.x_title}."
    yield note("points", text, count=count)
    yield from run.findings
    if flagged := sum(int(points.is_flagged.sum()) for points in run.series):
        text = f"the table's flags put {counted(flagged, 'point')} in doubt, drawn hollow."
        yield warning("flagged", text, count=flagged)


@dataclass(frozen=True, repr=False, eq=False)
class Plot(Result):
    """`plot()` gives its Matplotlib figure, and `files` are those that were saved."""

    _command = "plot"
    _report = Report(_verdict, lambda run: (), drawings=figures.drawings)
    _run: PlotRun
    files: tuple[Path, ...]

    def _verdict(self) -> list[Finding]:
        return [*super()._verdict(), *(note("saved", f"Saved {path}.") for path in self.files)]

    def _data(self) -> dict[str, Any]:
        run = self._run
        return {"x": run.x_title, "y": run.y_title, "series": run.series, "curves": run.curves}
