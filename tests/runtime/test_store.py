"""A sweep that is stopped keeps its finished rows."""

import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress

import pytest

import beamhole as bh


def start(sweep, out, prepare=None):
    """The sweep as a command, in a process that first calls `prepare`."""
    options = ["--units", "US", "--flanges", "bars", "--jobs", "1", "--out", out]
    command = [sys.executable, "-m", "beamhole", "sweep", sweep.table, *options]
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, **pipes, text=True, preexec_fn=prepare)


def wait_for_three_rows(out):
    address = f"file:{out}/sweep.sqlite?mode=ro"
    for _ in range(3000):
        with suppress(sqlite3.Error), closing(sqlite3.connect(address, uri=True)) as store:
            if store.execute("SELECT COUNT(*) FROM results").fetchone()[0] >= 3:
                return
        time.sleep(0.02)
    pytest.fail("the sweep stored nothing")


def obey_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def limit_file_size():
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_sweep_resumes(sweep, undisturbed_results, tmp_path, stop):
    with start(sweep, tmp_path, obey_ctrl_c) as process:
        wait_for_three_rows(tmp_path)
        process.send_signal(stop)
        said = process.communicate()[1]
    assert "Traceback" not in said
    assert ("the same command resumes" in said) is (stop == signal.SIGINT)
    assert not (tmp_path / "results.csv").exists()
    assert 0 < sweep.run(tmp_path).solved <= sweep.count - 3
    assert (tmp_path / "results.csv").read_bytes() == undisturbed_results


def test_a_second_sweep_in_the_same_folder_is_refused(sweep, tmp_path):
    with start(sweep, tmp_path) as process:
        wait_for_three_rows(tmp_path)
        process.send_signal(signal.SIGSTOP)
        try:
            with pytest.raises(bh.InputError, match="another sweep is running"):
                sweep.run(tmp_path)
        finally:
            process.kill()


def test_a_sweep_resumes_after_reporting_a_full_disk(sweep, undisturbed_results, tmp_path):
    with start(sweep, tmp_path, limit_file_size) as process:
        assert "make room" in process.communicate()[1]
    assert process.returncode == 1
    assert 0 < sweep.run(tmp_path).solved < sweep.count
    assert (tmp_path / "results.csv").read_bytes() == undisturbed_results


@pytest.fixture
def network_drive(monkeypatch):
    """SQLite's dot-file locking has no shared memory, as a network drive has none."""
    connect = sqlite3.connect

    def without_shared_memory(path, **options):
        return connect(f"{path.as_uri()}?vfs=unix-dotfile", uri=True, **options)

    monkeypatch.setattr(sqlite3, "connect", without_shared_memory)


@pytest.fixture
def released(root, tmp_path):
    return shutil.copytree(root / "tests/stored/format1", tmp_path / "released")


def has_write_ahead_log(folder):
    return (folder / "sweep.sqlite").read_bytes()[18] == 2  # by SQLite's file format


def test_a_sweep_resumes_on_a_network_drive(network_drive, released, tmp_path):
    runs = [bh.sweep(released / "beams.csv", units="US", out=tmp_path / "new") for _ in range(2)]
    assert [run.solved for run in runs] == [2, 0]
    assert not has_write_ahead_log(tmp_path / "new")


@pytest.fixture
def killed_release(released, tmp_path):
    """A store of the release whose results are still only in its log, as after a kill."""
    with closing(sqlite3.connect(released / "sweep.sqlite", isolation_level=None)) as store:
        results = store.execute("SELECT * FROM results").fetchall()
        store.executescript("PRAGMA journal_mode = WAL; DELETE FROM results; PRAGMA wal_checkpoint")
        store.executemany("INSERT INTO results VALUES (?, ?, ?, ?)", results)
        return shutil.copytree(released, tmp_path / "killed")


def test_a_released_store_opens_whole_on_a_network_drive(killed_release, network_drive):
    assert has_write_ahead_log(killed_release)
    assert bh.sweep(killed_release / "beams.csv", units="US", out=killed_release).solved == 0
    assert not has_write_ahead_log(killed_release)
    assert [path.name for path in killed_release.glob("*.sqlite*")] == ["sweep.sqlite"]
