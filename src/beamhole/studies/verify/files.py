"""The CSV files of a beam's elastic results."""

from collections.abc import Iterator
from typing import Any

from beamhole.reporting.files import File
from beamhole.reporting.tables import csv_of
from beamhole.studies.peak_columns import (
    POST_PLACE,
    axial_column,
    flags_cell,
    method_flags,
    post_place,
)
from beamhole.studies.verify.beam_tables import by_model
from beamhole.studies.verify.curves import POSITIONS
from beamhole.studies.verify.run import Comparison


def _curve_rows(run: Comparison, kind: str) -> Iterator[dict[str, Any]]:
    for row in run.rows:
        for source, curve in run.curves(row)[kind].items():
            flags = (
                row.theories[source].flags if source in row.theories else run.note_on(row, source)
            )
            common = {"hole": row.hole, "load": row.load, "source": source, "flags": flags}
            for position, stress in zip(
                curve.position.tolist(), curve.stress.tolist(), strict=True
            ):
                yield {**common, POSITIONS[kind]: position, "stress": stress}


def _peaks_csv(run: Comparison) -> str:
    rows = []
    for row in run.rows:
        converged = {model: fe.converged for model, fe in row.fe.items()}
        cells = {f"fe_{model}": fe.peak for model, fe in row.fe.items()}
        cells |= {key: theory.peak for key, theory in row.theories.items()}
        rows.append(vars(row) | cells | {"flags": flags_cell(converged, method_flags(row))})
    models = [f"fe_{model}" for model in run.solved]
    return csv_of(
        ["hole", "load", "moment", "shear", *models, *run.labels, "flags", *axial_column(run.rows)],
        rows,
    )


def _web_posts_csv(run: Comparison) -> str:
    rows = [post_place(run.beam, row["holes"]) | row for row in by_model(run.web_posts)]
    stresses = ["mean_shear_stress", "shear_stress", "von_mises", "error", "converged", "edge_peak"]
    return csv_of([*POST_PLACE, "load", "model", "width", "angle", *stresses], rows)


def files(run: Comparison) -> Iterator[File]:
    for kind, position in POSITIONS.items():
        header = ["hole", "load", "source", position, "stress", "flags"]
        yield f"{kind}.csv", csv_of(header, _curve_rows(run, kind))
    yield "peaks.csv", _peaks_csv(run)
    if run.web_posts:
        yield "web_posts.csv", _web_posts_csv(run)
