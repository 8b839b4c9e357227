"""Our shell beside the Abaqus loads of Sarfarazi's data set, which is too slow for the suite."""

from collections.abc import Iterator
from pathlib import Path

from beamhole.benchmarks.cases.design_methods import DATA_SET, DataSetBeam
from beamhole.runtime.workers import run_each, succeeded
from beamhole.studies.collapse.command import collapse
from beamhole.studies.options import job_count


def _compared(specimen: DataSetBeam) -> str:
    (ours,) = collapse(specimen.beam, specimen.span, shell=True, jobs=1).governing
    return (
        f"{ours.reached:.2f} kN/m ± {ours.error:.1%} ({ours.mode}, {ours.limit}), which is "
        f"{ours.reached / specimen.by_abaqus:.3f} of Abaqus's {specimen.by_abaqus:.2f}."
    )


def abaqus(folder: Path) -> Iterator[str]:
    lines = succeeded(run_each(_compared, list(DATA_SET), job_count(None)))
    for number, line in enumerate(lines, 1):
        yield f"Beam {number}: {line}"
