import contextlib
import io
import json
import os
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

import beamhole as bh
from beamhole.cli.main import run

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


@pytest.fixture
def edited(examples, tmp_path):
    """A copy of an example with some text replaced."""

    def make(name, *changes):
        text = (examples / name).read_text("utf-8")
        for old, new in zip(changes[::2], changes[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return make


@pytest.fixture(scope="session")
def beam_b():
    """The section of Chan's (1975) beam B."""
    return bh.Section(14.2, 6.75, 0.51, 0.32)


@pytest.fixture(scope="session")
def hole4(examples):
    return bh.verify(examples / "hole4.toml")
