"""A beam's collapse in one table: the finite elements, and each method at its weakest hole."""

from collections.abc import Iterator
from typing import Any

from beamhole.model.findings import flagged
from beamhole.reporting.document import Block, Text
from beamhole.reporting.tables import Column, Table
from beamhole.reporting.wording import significant, spaced, starred, utilisation_text, with_places
from beamhole.studies.buckle.wording import estimate_text
from beamhole.studies.collapse.design import BUCKLING, FINITE_ELEMENTS, buckling_factor
from beamhole.studies.collapse.governing import PLAIN_SPAN
from beamhole.studies.collapse.path_report import path_error_text
from beamhole.studies.collapse.run import BeamRun

_SECOND_HAND = (
    "The methods' loads are nominal, and show no compliance with a code. The published ones are "
    "second-hand."
)


def _of_the_models(run: BeamRun, load: int) -> Iterator[dict[str, Any]]:
    governing, path = run.governing[load], run.paths[load]
    line = {"key": FINITE_ELEMENTS, "factor": governing.load_factor, "mode": spaced(governing.mode)}
    if governing.model == PLAIN_SPAN:
        yield line | {"method": "the section without holes"}
        line = {"factor": path.factor, "mode": "not carried"}
    yield line | {"method": f"finite elements, {run.model}", "error": path_error_text(path)}
    if (buckling := run.buckling[load]) and buckling.factors:
        error = estimate_text(buckling.errors[0], buckling.converged)
        line = {"factor": buckling.factors[0], "error": error, "mode": spaced(buckling.modes[0])}
        key = BUCKLING if buckling_factor(run, load) == buckling.factors[0] else ""
        yield line | {"key": key, "method": "elastic buckling, shell"}


def glance(run: BeamRun) -> Iterator[Block]:
    load = run.weakest_load
    lines, flags = list(_of_the_models(run, load)), []
    for key, label in run.labels.items():
        at_holes = [row for row in run.under(load) if key in row.theories]
        if row := run.weakest_by(key, load) or next(iter(at_holes), None):
            theory, own = row.theories[key], [each.theories[key].flags for each in at_holes]
            first_flags = next(filter(None, [theory.flags, *own]), ())
            flags += [flagged(label.title, flag) for flag in first_flags[:1]]
            line: dict[str, Any] = {
                "key": key,
                "method": starred(label.legend, first_flags),
                "hole": row.hole,
            }
            line |= {"factor": theory.load_factor, "mode": spaced(theory.mode)}
            lines.append(line | {"ratio": None if theory.not_judged else theory.ratio})
    by_key = {each.by: each for each in run.utilisations if each.load == load}
    for line in lines:
        line["utilisation"] = by_key[key].value if (key := line.get("key", "")) in by_key else ""
    under = f"factor on load {load}" if len(run.paths) > 1 else "load factor"
    columns = [
        Column("method"),
        *([Column("utilisation", format=utilisation_text)] if by_key else []),
        Column("factor", under, significant),
        Column("error", format=str),
        Column("ratio", "÷ FE", with_places(3)),
        *([Column("hole", format=str)] if len(run.beam.holes) > 1 else []),
        Column("mode"),
    ]
    yield Table(columns, lines)
    shown = [run.labels[line["key"]] for line in lines if "hole" in line]
    if any(label.extras.omits for label in shown):
        fits = [label.source for label in shown if label.extras.is_fit]
        yield Text(" ".join([_SECOND_HAND, *fits]))
    yield from flags
