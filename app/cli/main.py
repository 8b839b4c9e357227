"""The `beamhole` command."""

import os
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

import beamhole as bh
from beamhole.benchmarks.options import BAND, COLLAPSE_TOLERANCE, TIMEOUT, TOLERANCE
from beamhole.cli.shell import (
    CaseFile,
    Decimal,
    Encoding,
    Flanges,
    Jobs,
    Json,
    Out,
    RingSizes,
    Scheduler,
    SectionText,
    Tol,
    finish,
    numbers,
    progress_bar,
    section_and_ring,
)
from beamhole.model.errors import BeamholeError, InputError
from beamhole.output.document import printable

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
Range = tuple[float, float]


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


@app.command()
def verify(
    case: CaseFile,
    flanges: Flanges = "both",
    tol: Tol = TOLERANCE,
    jobs: Jobs = None,
    encoding: Encoding = None,
    json: Json = False,
    out: Out = None,
) -> None:
    """What are the elastic stresses, and how far off is each theory?"""
    finish(
        bh.verify(bh.read_case(case, encoding=encoding), flanges=flanges, tol=tol, jobs=jobs),
        json,
        out,
    )


@app.command("map")
def validity_map(
    section: SectionText = None,
    diameters: Annotated[Range, Option(metavar="MIN MAX", help="The range of 2R/d.")] = (0.1, 0.8),
    eccentricities: Annotated[Range, Option(metavar="MIN MAX", help="The range of e/d.")] = (
        0.0,
        0.25,
    ),
    grid: Annotated[
        tuple[int, int], Option(metavar="N M", help="How many diameters and eccentricities.")
    ] = (57, 6),
    ring: RingSizes = None,
    band: Annotated[float, Option(help="The relative error that still counts as valid.")] = BAND,
    buckling: Annotated[
        bool, Option("--buckling", help="Map the panels' buckling rule instead.")
    ] = False,
    flanges: Flanges = "both",
    tol: Tol = TOLERANCE,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    json: Json = False,
    out: Out = None,
) -> None:
    """Where is each theory valid?"""
    result: Any
    with progress_bar("Solving") as progress:
        if buckling:
            if (section, ring, scheduler, diameters, eccentricities, grid) != (
                None,
                None,
                None,
                (0.1, 0.8),
                (0.0, 0.25),
                (57, 6),
            ):
                raise InputError(
                    "--buckling has its own panels; give it only --tol, --jobs, --json and --out."
                )
            result = bh.buckling_map(tol=tol, jobs=jobs, progress=progress)
        else:
            result = bh.validity_map(
                **section_and_ring(section, ring),
                diameters=diameters,
                eccentricities=eccentricities,
                grid=grid,
                band=band,
                flanges=flanges,
                tol=tol,
                jobs=jobs,
                scheduler=scheduler,
                progress=progress,
            )
    finish(result, json, out)


@app.command()
def bench(
    names: Annotated[
        list[str] | None,
        Argument(help="Cases or groups to run, such as kirsch or 'thesis_*'.", show_default="all"),
    ] = None,
    baseline: Annotated[
        Path | None, Option(metavar="FILE", help="Compare with this baseline.")
    ] = None,
    save_baseline: Annotated[
        Path | None, Option(metavar="FILE", help="Record this run in a baseline.")
    ] = None,
    case: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="A case file of your own to add. May be repeated."),
    ] = None,
    jobs: Jobs = None,
    json: Json = False,
    out: Out = None,
) -> None:
    """Is this solver still right?"""
    with progress_bar("Verifying") as progress:
        result = bh.bench(
            names or (),
            baseline=baseline,
            save_baseline=save_baseline,
            cases=case or (),
            jobs=jobs,
            progress=progress,
        )
    finish(result, json, out)


@app.command()
def check(
    case: CaseFile,
    fb: Annotated[
        float | None, Option(help="The allowable bending stress.", show_default="0.6 fy")
    ] = None,
    fv: Annotated[
        float | None, Option(help="The allowable shear stress.", show_default="0.4 fy")
    ] = None,
    largest: Annotated[
        int | None,
        Option(
            metavar="HOLE",
            help="Also find the largest hole that passes at this one's place; 0 is the first.",
        ),
    ] = None,
    flanges: Flanges = "both",
    tol: Tol = TOLERANCE,
    jobs: Jobs = None,
    encoding: Encoding = None,
    json: Json = False,
    out: Out = None,
) -> None:
    """Is this hole within allowable stress?"""
    given = bh.read_case(case, encoding=encoding)
    options: dict[str, Any] = {"fb": fb, "fv": fv, "flanges": flanges, "tol": tol}
    result, text, data = bh.check(given, jobs=jobs, **options), None, None
    if largest is not None:
        from beamhole.output.plain import plain
        from beamhole.results.inputs import hole_text

        hole = bh.largest_hole(given, hole=largest, **options)
        text = (
            f"The largest hole that passes there is {hole_text(hole)}."
            if hole
            else "No size of hole passes there."
        )
        data = {"largest_hole": plain(hole)}
    finish(result, json, out, text=text, data=data)


@app.command()
def charts(
    section: SectionText = None,
    ring: RingSizes = None,
    diameters: Annotated[
        str | None,
        Option(metavar="LIST", help="Values of 2R/d, with commas.", show_default="0.2 to 0.75"),
    ] = None,
    eccentricities: Annotated[
        str | None,
        Option(metavar="LIST", help="Values of e/d, with commas.", show_default="0 to 0.25"),
    ] = None,
    flanges: Flanges = "both",
    tol: Tol = TOLERANCE,
    jobs: Jobs = None,
    json: Json = False,
    out: Out = None,
) -> None:
    """Which moments and shears are allowable? Draws the design charts."""
    lists = {"diameters": diameters, "eccentricities": eccentricities}
    options = section_and_ring(section, ring)
    options.update({key: numbers(f"--{key}", text) for key, text in lists.items() if text})
    with progress_bar("Solving") as progress:
        result = bh.charts(**options, flanges=flanges, tol=tol, jobs=jobs, progress=progress)
    finish(result, json, out, text=None if out else "Give --out DIR to get the diagrams.")


@app.command()
def collapse(
    case: Annotated[
        Path | None,
        Argument(
            metavar="CASE",
            help="A TOML case file of a beam, a panel or a plate.",
            show_default=False,
        ),
    ] = None,
    published: Annotated[
        bool, Option("--published", help="Repeat the published tests, in place of a case.")
    ] = False,
    flanges: Annotated[
        str, Option(metavar="bars|strips", help="How to model the flanges.")
    ] = "strips",
    tol: Tol = COLLAPSE_TOLERANCE,
    jobs: Jobs = None,
    encoding: Encoding = None,
    json: Json = False,
    out: Out = None,
) -> None:
    """What is the ultimate load?"""
    if (case is None) != published:
        raise InputError("give a CASE file or --published, and not both.")
    if case:
        finish(
            bh.collapse(bh.read_case(case, encoding=encoding), flanges=flanges, tol=tol, jobs=jobs),
            json,
            out,
        )
    with progress_bar("Testing") as progress:
        result = bh.published_tests(tol=tol, jobs=jobs, progress=progress)
    finish(result, json, out)


@app.command()
def sweep(
    table: Annotated[
        Path,
        Argument(help="A CSV or Excel table, with one beam and load to a row.", show_default=False),
    ],
    units: Annotated[
        str,
        Option(
            metavar="US|SI", help="The system of the table and of the results.", show_default=False
        ),
    ],
    flanges: Flanges = "both",
    tol: Tol = TOLERANCE,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    timeout: Annotated[
        float, Option(help="Seconds after which one geometry is given up.")
    ] = TIMEOUT,
    encoding: Encoding = None,
    decimal: Decimal = None,
    json: Json = False,
    out: Out = None,
) -> None:
    """Verify thousands of rows. With --out, the same command resumes."""
    with progress_bar("Solving") as progress:
        result = bh.sweep(
            table,
            units=units,
            out=out,
            flanges=flanges,
            tol=tol,
            jobs=jobs,
            scheduler=scheduler,
            timeout=timeout,
            encoding=encoding,
            decimal=decimal,
            progress=progress,
        )
    finish(
        result,
        json,
        None,
        text=f"All rows are in {out / 'results.csv'}."
        if out
        else "Nothing was kept: give --out DIR for that.",
    )


@app.command()
def view(
    case: CaseFile,
    field: Annotated[
        str | None,
        Option(
            help=(
                "von_mises, stress_xx, stress_yy, stress_xy, principal_max, principal_min, "
                "displacement, plastic_strain or buckled_shape."
            ),
            show_default="von_mises",
        ),
    ] = None,
    load: Annotated[int, Option(help="Which load; 0 is the first.")] = 0,
    deformed: Annotated[bool, Option("--deformed", help="Draw the deformed shape.")] = False,
    scale: Annotated[float | None, Option(help="Draw it with this magnification.")] = None,
    mesh: Annotated[bool, Option("--mesh", help="Draw the elements.")] = False,
    save: Annotated[
        list[Path] | None,
        Option(
            metavar="FILE",
            help="Write a .png, .html, .gltf or .glb file, and open no window. May be repeated.",
        ),
    ] = None,
    flanges: Annotated[
        str | None,
        Option(metavar="bars|strips", help="How to model the flanges.", show_default="strips"),
    ] = None,
    tol: Annotated[
        float | None,
        Option(help="The relative error to refine to.", show_default="as in verify or collapse"),
    ] = None,
    jobs: Jobs = None,
    encoding: Encoding = None,
    json: Json = False,
    out: Out = None,
) -> None:
    """What does the stress field look like?"""
    from beamhole.results.pictures import files_in

    result = bh.view(
        bh.read_case(case, encoding=encoding),
        save=[*(save or ()), *(files_in(out) if out else ())],
        field=field,
        load=load,
        flanges=flanges,
        deformed=deformed if scale is None else scale,
        mesh=mesh,
        tol=tol,
        jobs=jobs,
    )
    finish(result, json, None)


@app.command()
def gauges(
    readings: Annotated[
        Path,
        Argument(
            help="A table with a load column, and microstrain for each channel.", show_default=False
        ),
    ],
    inverted: Annotated[
        Path | None, Option(metavar="FILE", help="The readings with the beam turned over.")
    ] = None,
    layout: Annotated[
        Path | None, Option(metavar="FILE", help="A table of the gauges and their places.")
    ] = None,
    rosette: Annotated[
        list[str] | None,
        Option(
            metavar="A,B,C", help="A rosette's channels at 0, 45 and 90 degrees. May be repeated."
        ),
    ] = None,
    case: Annotated[Path | None, Option(metavar="FILE", help="A case to compare with.")] = None,
    at_load: Annotated[
        float | None,
        Option(
            help="The test load to give stresses at: that which causes the case's first load.",
            show_default="1",
        ),
    ] = None,
    units: Annotated[
        str | None,
        Option(
            metavar="US|SI", help="The system of loads and stresses.", show_default="the case's"
        ),
    ] = None,
    modulus: Annotated[
        float | None, Option(help="Young's modulus.", show_default="the case's, or steel's")
    ] = None,
    nu: Annotated[
        float | None, Option(help="Poisson's ratio.", show_default="the case's, or 0.3")
    ] = None,
    confidence: Annotated[float, Option(help="Of the interval: 0.9, 0.95, 0.99 or 0.999.")] = 0.9,
    drop: Annotated[
        list[str] | None,
        Option(metavar="CHANNEL@LOAD", help="A reading to leave out. May be repeated."),
    ] = None,
    flanges: Flanges = "both",
    tol: Tol = TOLERANCE,
    jobs: Jobs = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    json: Json = False,
    out: Out = None,
) -> None:
    """What stresses did the test measure?"""
    result = bh.gauges(
        readings,
        inverted=inverted,
        layout=layout,
        rosettes=[[name.strip() for name in text.split(",")] for text in rosette or ()],
        case=case and bh.read_case(case, encoding=encoding),
        at_load=at_load,
        units=units,
        modulus=modulus,
        nu=nu,
        confidence=confidence,
        drop=drop or (),
        flanges=flanges,
        tol=tol,
        jobs=jobs,
        encoding=encoding,
        decimal=decimal,
    )
    finish(result, json, out)


def run() -> None:
    """The entry point. Our own errors become one message and an exit code."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # starting its threads only costs time
    try:
        app(prog_name="beamhole")
    except BeamholeError as error:
        print(f"Error: {printable(str(error))}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
