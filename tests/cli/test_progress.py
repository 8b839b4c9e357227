import sys
import threading

from beamhole.cli import output


def test_a_quick_run_shows_no_progress(capsys):
    with output.progress_if_slow("Solving") as progress:
        progress(1, 2)
    assert capsys.readouterr().err == ""


def test_a_slow_run_shows_its_count_even_within_one_step(monkeypatch):
    lines, shown = [], threading.Event()

    class Log:
        def write(self, text):
            lines.append(text)
            if "1/4" in text:
                shown.set()

        def flush(self):
            pass

        def isatty(self):
            return False

    monkeypatch.setattr(output, "_PATIENCE", 0.01)
    monkeypatch.setattr(sys, "stderr", Log())
    with output.progress_if_slow("Solving") as progress:
        progress(1, 4)
        assert shown.wait(60)
    assert any(line.startswith("Solving [#####  ") for line in lines)


def test_progress_ends_with_its_count_and_not_with_the_window_that_follows():
    before = set(threading.enumerate())
    with output.progress_if_slow("Solving") as progress:
        (showing,) = set(threading.enumerate()) - before
        progress(4, 4)
        showing.join(60)
        assert not showing.is_alive()
