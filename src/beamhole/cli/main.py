"""The `beamhole` command."""

import atexit
import gc
import os
import sys
from typing import Annotated

import typer
from typer import Option

import beamhole as bh
from beamhole.cli import cases, formulas, maps, studies, tables
from beamhole.model.errors import BeamholeError, InputError
from beamhole.model.memory import memory_errors_explained
from beamhole.reporting.console import for_console
from beamhole.reporting.wording import printable
from beamhole.runtime.allocator import keep_freed_memory

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"beamhole {bh.__version__}")
        raise typer.Exit


@app.callback()
def _main(
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Finite elements beside closed-form theories, for steel beams with holes in their webs.

    Exit codes: 0 is success, 1 a failed check or run, and 2 bad input.
    """


app.command("verify")(cases.verify)
app.command("map")(maps.validity_map)
app.command("bench")(studies.bench)
app.command("check")(cases.check)
app.command("charts")(studies.charts)
app.command("buckle")(cases.buckle)
app.command("collapse")(cases.collapse)
app.command("validate")(tables.validate)
app.command("sweep")(tables.sweep)
app.command("plot")(formulas.plot)
app.command("calibrate")(formulas.calibrate)
app.command("view")(cases.view)
app.command("gauges")(tables.gauges)


def _is_from_ctrl_c(error: BaseException) -> bool:
    """Numba wraps a Ctrl-C that comes during a kernel in one or more SystemErrors."""
    while error.__cause__:
        error = error.__cause__
    return isinstance(error, KeyboardInterrupt)


def run() -> None:
    """The entry point. Our own errors become one message and an exit code."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # starting its threads only costs time
    gc.set_threshold(200_000)  # importing makes many objects, and no garbage
    atexit.register(gc.freeze)  # nor is any worth looking for as the process ends
    keep_freed_memory()
    try:
        with memory_errors_explained():
            app(prog_name="beamhole")
    except BeamholeError as error:
        print(f"Error: {for_console(printable(str(error)))}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except SystemError as error:
        if not _is_from_ctrl_c(error):
            raise
        sys.exit(130)  # as Typer does for any other Ctrl-C
