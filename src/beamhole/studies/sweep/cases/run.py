"""What a sweep of cases runs, and what it keeps of each."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from beamhole.model.findings import Finding
from beamhole.model.method import Label
from beamhole.model.summary import MethodResult
from beamhole.model.units import unit_system
from beamhole.reading.case_keys import KINDS, in_first_place
from beamhole.reading.quantities import unit_of
from beamhole.studies.at_failure import AT_FAILURE
from beamhole.studies.models import MODELS
from beamhole.studies.peak_columns import flags_cell, joined_flags
from beamhole.studies.sweep.engine import OK, free_names

RUNS = ("verify", "check", "buckle", "collapse")
RATIOS = ("method/fe", "fe/method")
LAST_COLUMNS = (*AT_FAILURE, "fitted_strength", "fitted_strength_ratio", "fitted_strength_mode")
"""These follow the inputs, so that the columns of release 0.2.0 keep their places."""
REVISION = 7
"""Raise this when a wrong result is corrected, so that stored cases are solved again."""


class Settings(NamedTuple):
    """How each case is solved. Without `flanges` or `tol`, the command's own default holds."""

    run: str
    solid: bool
    shell: bool
    flanges: str | None
    tol: float | None
    revision: int = REVISION

    @property
    def is_of_strength(self) -> bool:
        """Whether the answer is a load, so that a method is unsafe where it is high."""
        return self.run in ("buckle", "collapse")

    @property
    def predicts(self) -> str:
        """What a method must predict, to be judged by this run."""
        return "load_factor" if self.is_of_strength else "peak"

    @property
    def quantity(self) -> str:
        return {"verify": "peak", "check": "utilisation"}.get(self.run, "load factor")

    def command_for(self, file: str) -> str:
        words = ["beamhole", self.run, file]
        for option, value in (("--solid", self.solid), ("--shell", self.shell)):
            if value:
                words.append(option)
        if self.flanges:
            words += ["--flanges", self.flanges]
        if self.tol:
            words += ["--tol", f"{self.tol:g}"]
        return " ".join(words)


@dataclass(frozen=True)
class CaseRow:
    """`status` is "ok" or the reason. `fe` has the finite elements' cells, each of which is an
    attribute too, and `value` is the one that the methods are set against.

    `case` is the case as a dict, which every command takes. `outputs` are the user's own columns.
    """

    id: str
    status: str
    inputs: Mapping[str, Any]
    case: Mapping[str, Any] | None = field(default=None, repr=False)
    value: float | None = None
    fe: Mapping[str, Any] = field(default_factory=dict)
    theories: Mapping[str, MethodResult] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    outputs: Mapping[str, float | None] = field(default_factory=dict)

    def __getattr__(self, name: str) -> Any:
        cells = {**vars(self).get("outputs", {}), **vars(self).get("fe", {})}
        if name not in cells:
            raise AttributeError(f"this row of the sweep has no {name!r}")
        return cells[name]


@dataclass(frozen=True, eq=False)
class CaseRun:
    """`labels` are of the methods that any case has, and `solved` cases were not in the store.

    `titles` are the user's own for the axes of figures. A run that `is_inverted` shows each ratio
    as the finite elements over the method.
    """

    settings: Settings
    title: str
    units: str | None
    rows: tuple[CaseRow, ...]
    parameters: Sequence[str]
    labels: Mapping[str, Label]
    solved: int
    impossible: int
    findings: Sequence[Finding]
    titles: Mapping[str, str] = field(default_factory=dict)
    is_inverted: bool = False

    @cached_property
    def good_rows(self) -> list[CaseRow]:
        return [row for row in self.rows if row.status == OK]

    @property
    def count(self) -> int:
        return len(self.rows)

    @property
    def failed(self) -> int:
        return self.count - len(self.good_rows)

    @property
    def extreme(self) -> CaseRow | None:
        """The case with the least load, or else with the greatest stress or utilisation."""
        rows = [row for row in self.good_rows if row.value is not None]
        choose = min if self.settings.is_of_strength else max
        return choose(rows, key=lambda row: abs(row.value or 0)) if rows else None

    def table(self) -> Iterator[dict[str, Any]]:
        return map(self.cells, self.rows)

    def unit_of(self, column: str) -> str:
        """We know no unit for a study's own variables and outputs."""
        if column in ("peak", *self.labels, *(f"fe_{model.name}" for model in MODELS)):
            return self.unit
        kind = KINDS.get(in_first_place(column)) or AT_FAILURE.get(column, "number")
        return unit_of(kind, self.units) if self.units and kind not in ("number", "text") else ""

    @property
    def ratio(self) -> str:
        return RATIOS[self.is_inverted]

    def shown(self, ratio: float) -> float:
        """A method's ratio to the finite elements, whichever way up this run gives it."""
        return 1 / ratio if self.is_inverted else ratio

    @property
    def unit(self) -> str:
        """The unit of the finite elements' answer."""
        return unit_system(self.units).stress if self.settings.run == "verify" else ""

    def _results(self, row: CaseRow) -> dict[str, Any]:
        cells = {"id": row.id, "status": row.status, **self._blanks, **row.fe}
        for key in self.labels:
            theory = row.theories.get(key, MethodResult(None))
            name = f"method_{key}" if key in cells else key
            cells |= {name: theory.value, f"{key}_ratio": theory.ratio}
            if self.settings.is_of_strength:
                cells[f"{key}_mode"] = theory.mode
        flags = flags_cell({}, {key: theory.flags for key, theory in row.theories.items()})
        return cells | {"flags": joined_flags(*row.warnings, flags)}

    @cached_property
    def _blanks(self) -> dict[str, None]:
        usual = ("load_factor", "mode") if self.settings.is_of_strength else ()
        return dict.fromkeys([*usual, *(name for row in self.rows for name in row.fe)])

    def cells(self, row: CaseRow) -> dict[str, Any]:
        """A row of results.csv."""
        cells = self._results(row)
        for name, value in zip(free_names(row.inputs, cells), row.inputs.values(), strict=True):
            cells[name] = str(value) if isinstance(value, list | tuple) else value
        for name in [name for name in cells if name in LAST_COLUMNS]:
            cells[name] = cells.pop(name)
        for key in self.labels if self.is_inverted else ():
            ratio = cells[f"{key}_ratio"]
            cells[f"fe_over_{key}"] = 1 / ratio if ratio else None
        return cells | dict(row.outputs)
