"""Commands that take any table on to a figure or a formula."""

import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import beamhole as bh
from beamhole.cli.options import Decimal, Encoding, Full, Json, Out, by_name
from beamhole.cli.output import finish
from beamhole.model.errors import bad_value

_FALLBACK = Path("beamhole-plot.png")
AnyTable = Annotated[
    Path,
    Argument(
        metavar="TABLE", help="A CSV or Excel table, or a study's folder.", show_default=False
    ),
]
Where = Annotated[
    list[str] | None,
    Option(metavar="CONDITION", help='Only rows such as "mode == web_post". May be repeated.'),
]


def _numbers_by_name(key: str, texts: list[str] | None) -> dict[str, float]:
    try:
        return {name: float(text) for name, text in by_name(key, texts).items()}
    except bh.InputError:
        raise
    except ValueError:
        raise bad_value(key, " ".join(texts or ()), "give each as NAME=NUMBER.") from None


def plot(
    table: AnyTable,
    x: Annotated[str, Option("--x", metavar="COLUMN", help="A column, or a formula of columns.")],
    y: Annotated[list[str], Option("--y", metavar="COLUMN", help="The same. May be repeated.")],
    by: Annotated[
        str | None, Option(metavar="COLUMN", help="Tell the points apart by this column.")
    ] = None,
    curve: Annotated[
        list[str] | None,
        Option(metavar="[NAME=]FORMULA", help="A curve of x to draw over them. May be repeated."),
    ] = None,
    where: Where = None,
    lines: Annotated[bool, Option("--lines", help="Join the points of each series.")] = False,
    x_label: Annotated[str | None, Option(metavar="TEXT", help="The x axis's title.")] = None,
    y_label: Annotated[str | None, Option(metavar="TEXT", help="The y axis's title.")] = None,
    save: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="Write a .png, .svg or .pdf file. May be repeated."),
    ] = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    full: Full = False,
    json: Json = False,
    out: Out = None,
) -> None:
    """How does one column of a table vary with another?"""
    named = [text.rpartition("=") for text in curve or ()]
    result = bh.plot(
        table,
        x=x,
        y=y,
        by=by,
        curves={(name or formula).strip(): formula for name, _, formula in named},
        where=where or (),
        lines=lines,
        x_label=x_label,
        y_label=y_label,
        save=save or ([] if out or json else _FALLBACK),
        encoding=encoding,
        decimal=decimal,
    )
    finish(result, json, full, out)


def calibrate(
    table: AnyTable,
    observed: Annotated[
        str, Option(metavar="COLUMN", help="The resistance by tests or by finite elements.")
    ],
    predicted: Annotated[
        str | None, Option(metavar="COLUMN", help="The resistance by the method to judge.")
    ] = None,
    formula: Annotated[
        str | None,
        Option(metavar="TEXT|FILE.py:NAME", help='A formula to fit, such as "a * x**b".'),
    ] = None,
    start: Annotated[
        list[str] | None,
        Option(metavar="NAME=X", help="A coefficient and its first guess. May be repeated."),
    ] = None,
    where: Where = None,
    inputs: Annotated[
        list[str] | None,
        Option("--input", metavar="COLUMN", help="Plot the ratios against this. May be repeated."),
    ] = None,
    tests: Annotated[
        Path | None,
        Option(metavar="TABLE", help="What validate wrote, for the finite elements' own error."),
    ] = None,
    v_rt: Annotated[
        float, Option(help="The CoV that the steel and the sizes give the resistance.")
    ] = 0.0,
    overstrength: Annotated[
        float, Option(help="The resistance at their mean values, over that at nominal ones.")
    ] = 1.0,
    aisi: Annotated[
        list[str] | None,
        Option(metavar="NAME=X", help="A constant of AISI S100, such as reliability_index=3."),
    ] = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    full: Full = False,
    json: Json = False,
    out: Out = None,
) -> None:
    """How good is a formula, and what partial factor makes it safe?"""
    from beamhole.reading.method_file import read_named

    with redirect_stdout(sys.stderr):  # so that what a user's function prints is not in the JSON
        given: Any = formula
        if formula and (".py:" in formula or formula.endswith(".py")):
            given = read_named("--formula", formula)
        result = bh.calibrate(
            table,
            observed=observed,
            predicted=predicted,
            formula=given,
            start=_numbers_by_name("--start", start),
            where=where or (),
            inputs=inputs or (),
            tests=tests,
            v_rt=v_rt,
            overstrength=overstrength,
            aisi=_numbers_by_name("--aisi", aisi),
            encoding=encoding,
            decimal=decimal,
        )
    finish(result, json, full, out)
