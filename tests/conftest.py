import contextlib
import csv
import gc
import io
import json
import os
import shutil
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

import beamhole as bh
from beamhole.cli.main import run
from beamhole.reading.sweeps.single_holes import open_sweep_table, sweep_inputs
from beamhole.runtime.allocator import keep_freed_memory

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")
for name in ("DISPLAY", "WAYLAND_DISPLAY"):  # no test may open a window
    os.environ.pop(name, None)
os.environ["COLUMNS"] = "120"  # what fits in 25 lines depends on it, and xdist's workers have 80


if os.getenv("PYTEST_XDIST_WORKER"):  # the other cores are running other tests
    os.sched_getaffinity = lambda process: {0}
keep_freed_memory()
gc.set_threshold(200_000)  # as the command does


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def data(self):
        return json.loads(self.out)


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def examples(root):
    return root / "examples"


@pytest.fixture(scope="session")
def cli():
    """Runs the command line in this process."""

    def call(*arguments):
        out, err = io.StringIO(), io.StringIO()
        with (
            pytest.MonkeyPatch.context() as patch,
            contextlib.redirect_stdout(out),
            contextlib.redirect_stderr(err),
            pytest.raises(SystemExit) as stop,
        ):
            patch.setattr(sys, "argv", ["beamhole", *map(str, arguments)])
            run()
        return Ran(stop.value.code or 0, out.getvalue(), err.getvalue())

    return call


def _edited_copy(source, folder, changes):
    text = source.read_text("utf-8")
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    (folder / source.name).write_text(text, "utf-8")
    return folder / source.name


@pytest.fixture
def edited(examples, tmp_path):
    """Copies an example into `tmp_path`, with pairs of old and new text replaced."""
    return lambda name, *changes: _edited_copy(examples / name, tmp_path, changes)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A scratch folder that a module's tests share."""
    return tmp_path_factory.mktemp("module")


@pytest.fixture(scope="module")
def edited_for_module(examples, folder):
    """As `edited`, for a fixture that a module's tests share."""
    return lambda name, *changes: _edited_copy(examples / name, folder, changes)


@pytest.fixture(scope="session")
def read_beams(tmp_path_factory):
    """Reads a sweep's table in US units without solving it, from a path, text or bytes."""
    scratch = tmp_path_factory.mktemp("table") / "é t.csv"

    def read(source, encoding=None, decimal=None):
        if not isinstance(source, Path):
            scratch.write_bytes(source.encode() if isinstance(source, str) else source)
            source = scratch
        table, _ = open_sweep_table(source, "US", encoding, decimal)
        return list(sweep_inputs(table, "US"))

    return read


@pytest.fixture(scope="session")
def csv_rows():
    def read(path):
        with path.open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    return read


@pytest.fixture(scope="session")
def beam_b():
    """The section of Chan's (1975) beam B."""
    return bh.Section(14.2, 6.75, 0.51, 0.32)


@pytest.fixture(scope="session")
def hole4(examples):
    return bh.verify(examples / "hole4.toml")


@pytest.fixture
def needs_calculix():
    """CI must run these tests, so there a missing CalculiX is a failure."""
    if not shutil.which("ccx") and not os.getenv("CI"):
        pytest.skip("CalculiX is not installed")
