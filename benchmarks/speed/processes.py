"""Timing the `beamhole` command as a whole process."""

import csv
import os
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from beamhole.benchmarks.speed.samples import Sample
from beamhole.model.errors import SolverError

# The command's own process reports its memory, and that of its largest worker, as it ends.
_MEASURED = """
import atexit, re, resource, sys
def report():
    own = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
    print(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
atexit.register(report)
import runpy; runpy.run_module("beamhole", run_name="__main__")
"""


class Cost(NamedTuple):
    """Wall-clock seconds, and peak resident memory in MB."""

    seconds: float
    memory: float
    worker_memory: float


def run_command(*arguments: object) -> Cost:
    start = time.perf_counter()
    child = subprocess.run(
        [sys.executable, "-c", _MEASURED, *map(str, arguments)],
        capture_output=True,
        text=True,
        check=False,
    )
    seconds = time.perf_counter() - start
    if child.returncode:
        raise SolverError(
            f"beamhole {arguments[0]} failed: {child.stdout[-500:]} {child.stderr[-500:]}"
        )
    own, worker = child.stderr.split()[-2:]
    return Cost(seconds, int(own) / 1024, int(worker) / 1024)


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    """Hold this process, and those that it starts, to so many cores. This needs Linux."""
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(before)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, before)


def run_sweep(
    samples: Sequence[Sample], folder: Path, jobs: int
) -> tuple[Cost, list[dict[str, str]]]:
    """A sweep with bars in a new folder, and its rows."""
    folder.mkdir()
    with (folder / "beams.csv").open("w", newline="") as file:
        csv.writer(file).writerows([Sample._fields, *samples])
    with on_cores(jobs):
        cost = run_command(
            "sweep",
            folder / "beams.csv",
            "--units",
            "US",
            "--flanges",
            "bars",
            "--jobs",
            jobs,
            "--out",
            folder,
        )
    with (folder / "results.csv").open(newline="") as file:
        return cost, list(csv.DictReader(file))
