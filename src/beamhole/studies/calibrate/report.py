"""A calibration in words and tables."""

from collections.abc import Iterator
from itertools import combinations

from scipy import stats

from beamhole.analytic.reliability import PROBABILITY
from beamhole.model.findings import Finding, Severity, note, warning
from beamhole.reporting.appendix import Appendix
from beamhole.reporting.document import Block, Heading, Text
from beamhole.reporting.files import File
from beamhole.reporting.latex import latex_of
from beamhole.reporting.tables import Column, Table, csv_of
from beamhole.reporting.wording import counted, given, significant, with_figures, with_places
from beamhole.studies.calibrate.run import SIGNIFICANCE, CalibrationRun

_NOTABLE_TREND, _NOTABLE_SLOPE, _CLOSELY_TIED, _OVERFITTED = 0.05, 0.02, 0.99, 1.2
_UNLIKE_IN_SIZE = 3
_ASSUMPTIONS = (
    "The partial factor is after annex D of EN 1990, and the resistance factor after AISI S100. We "
    "have both at second hand, and neither shows compliance with a code.",
    "The factors hold for rows like these. They take the rows as independent, and the errors as "
    "lognormal as far out as one in a thousand, which no small table can confirm.",
    "The two factors are not each other's reciprocals. AISI's has its own reliability index, and "
    "allows for the scatter of the loads and of the steel.",
)


def _trends(run: CalibrationRun) -> Iterator[Finding]:
    """Each slope and each bend is one more chance of a false alarm, so they share the level."""
    level, changes = SIGNIFICANCE / max(2 * len(run.trends), 1), {}
    for each in run.trends:
        if each.p_value < level and abs(each.change) > _NOTABLE_TREND:
            changes[each.input] = f"{each.change:+.0%} with {each.input}"
        elif each.bend_p_value < level and abs(each.bend) > _NOTABLE_TREND:
            changes[each.input] = f"{each.bend:+.0%} towards the middle values of {each.input}"
    if changes:
        text = (
            "the error is not random. Across the rows, observed over predicted changes by "
            f"{', '.join(changes.values())}."
        )
        yield warning("trend", text, inputs=list(changes))


def _doubts(run: CalibrationRun) -> Iterator[Finding]:
    if not 1 / _UNLIKE_IN_SIZE < run.mean < _UNLIKE_IN_SIZE:
        text = (
            f"observed is on average {significant(run.mean)} times predicted. Check that they are "
            "the same quantity, in the same unit."
        )
        yield warning("unlike_in_size", text, mean=run.mean)
    if not run.lognormal.passes:
        text = (
            f"the errors are not lognormal (p = {run.lognormal.p_value:.2g} by the "
            f"{run.lognormal.test} test), which both factors assume. See the plot of their tails."
        )
        yield warning("not_lognormal", text, p_value=run.lognormal.p_value)
    if stats.binom.sf(run.below_design_value - 1, run.count, PROBABILITY) < SIGNIFICANCE:
        text = (
            f"{counted(run.below_design_value, 'row')} of {run.count:,} fall below their design "
            f"values, where {run.count * PROBABILITY:.2g} would be expected. The partial factor "
            "may be too small."
        )
        yield warning("heavy_tail", text, count=run.below_design_value)
    if run.b > (1 + _NOTABLE_SLOPE) * run.mean:
        text = (
            f"b follows the strongest rows, and is {run.b / run.mean - 1:.0%} above the mean. With "
            f"the mean in its place, γ_M would be {run.partial_factor * run.b / run.mean:.3f}."
        )
        yield warning("slope", text)
    if run.held_out and run.held_out.cov > _OVERFITTED * run.cov > 1e-6:
        text = "the fit is much worse on held-out rows; it needs more rows, or fewer coefficients."
        yield warning("overfitted", text)
    yield from _trends(run)
    if flagged := int(run._sample.is_flagged.sum()):
        text = (
            f"the table's flags put {counted(flagged, 'row')} in doubt. They count, and are drawn "
            "hollow."
        )
        yield warning("flagged", text, count=flagged)
    if run._sample.are_of_a_study and not run.model_error:
        text = (
            "these rows are computed, and the factors take them as tests. --tests adds the "
            "model's own error."
        )
        yield warning("no_tests", text)


def _model_error(run: CalibrationRun) -> Iterator[Finding]:
    if model := run.model_error:
        use = (
            "shows that they are too high, which raises γ_M and lowers φ"
            if model.mean < 1
            else "is on the safe side, and is not counted"
        )
        text = (
            f"In {counted(model.count, 'test')}, observed over the finite elements has a CoV of "
            f"{model.cov:.3f}, which joins V_δ. Its mean of {model.mean:.3f} {use}."
        )
        yield note("model_error", text)


def verdict(run: CalibrationRun) -> Iterator[Finding]:
    doubts, options = list(_doubts(run)), run._options
    text = (
        f"Over {counted(run.count, 'row')}, observed over predicted has a mean of {run.mean:.3f} "
        f"and a CoV of {run.cov:.3f}. The partial factor γ_M is {run.partial_factor:.3f}, and the "
        f"resistance factor φ is {run.resistance_factor:.3f}."
    )
    yield Finding("calibration", Severity.CAUTION if doubts else Severity.NOTE, text)
    if run.held_out:
        text = (
            f"On rows held out of the fit, the mean is {run.held_out.mean:.3f} and the CoV "
            f"{run.held_out.cov:.3f}."
        )
        yield note("governing", text)
    yield from (*doubts, *run._notes, *_model_error(run))
    text = f"γ_M has V_rt = {given(options.v_rt)} and ρ = {given(options.overstrength)}"
    if not options.v_rt:
        text += ", and so allows for no scatter in the steel or the sizes"
    yield note("assumption", f"{text}. Neither factor shows compliance with a code.")


def _coefficient_table(run: CalibrationRun) -> Table:
    columns = [
        Column("coefficient", get=str),
        Column("value", format=with_figures(5), get=run.coefficients.get),
        Column("standard_error", format=with_figures(2), get=run.standard_errors.get),
        Column("low", "95% from", significant, get=lambda name: run.intervals[name][0]),
        Column("high", "to", significant, get=lambda name: run.intervals[name][1]),
    ]
    return Table(columns, list(run.coefficients))


def _statistics_table(run: CalibrationRun) -> Table:
    rows = [{"rows": "all", **vars(run)}]
    if run.held_out:
        rows.append({"rows": "held out", **vars(run.held_out)})
    titles = {"mean": "mean", "cov": "CoV", "lowest": "lowest", "highest": "highest"}
    if run.model_error:
        rows.append({"rows": "tests ÷ finite elements", **vars(run.model_error)})
    columns = [Column("rows", "observed ÷ predicted"), Column("count", format="{:,}".format)]
    return Table([*columns, *(Column(*each, with_places(3)) for each in titles.items())], rows)


def _factor_table(run: CalibrationRun) -> Table:
    """All that is needed to work γ_M out again. With tests, b_FE and V_total stand for b and
    V_δ."""
    values = {"b": run.b, "V_δ": run.v_delta}
    if run.model_error:
        values |= {"b_FE": run._b_with_tests, "V_total": run.v_total}
    values |= {"k": run.fractile_factor, "V_rt": run._options.v_rt, "ρ": run._options.overstrength}
    values |= {"γ_M": run.partial_factor, "φ": run.resistance_factor}
    return Table([Column(symbol, symbol, with_places(3)) for symbol in values], [values])


def _ties(run: CalibrationRun) -> Iterator[Finding]:
    for (i, first), (j, second) in combinations(enumerate(run.coefficients), 2):
        if run._fit and abs(correlation := run._fit.correlations[i, j]) > _CLOSELY_TIED:
            text = f"{first} and {second} have a correlation of {correlation:.3f}"
            yield note("tied", f"{text}, so round one of them only together with the other.")


def body(run: CalibrationRun) -> Iterator[Block]:
    if run.coefficients:
        yield from (Heading("Coefficients"), _coefficient_table(run))
        yield from _ties(run)
    yield from (Heading("Statistics"), _statistics_table(run))
    yield _factor_table(run)
    outcome = "does not reject" if run.lognormal.passes else "rejects"
    if run.lognormal.p_value < 1:
        yield Text(
            f"The {run.lognormal.test} test {outcome} a lognormal error, with p = "
            f"{run.lognormal.p_value:.2g}."
        )
    columns = [
        Column("input"),
        Column("lowest", "from", significant),
        Column("highest", "to", significant),
        Column("change", "change in the ratio", "{:+.1%}".format),
        Column("p_value", "p", "{:.2g}".format),
        Column("bend", "bend at mid-range", "{:+.1%}".format),
        Column("bend_p_value", "its p", "{:.2g}".format),
    ]
    if run.trends:
        yield from (Heading("Trends"), Table(columns, run.trends))


def files(run: CalibrationRun) -> Iterator[File]:
    sample = run._sample
    columns = {"observed": sample.observed.values, "predicted": sample.predicted.values}
    columns |= {"ratio": run.ratios} | ({"held_out": run._fit.held_out} if run._fit else {})
    columns |= {"flagged": sample.is_flagged}  # type: ignore[dict-item]
    for name, _, values in sample.inputs:
        if values is not sample.predicted.values:
            columns[f"input_{name}" if name in (*columns, "row") else name] = values
    names, lists = ["row", *columns], (each.tolist() for each in columns.values())
    rows = zip(sample.names, *lists, strict=True)
    yield "residuals.csv", csv_of(names, (dict(zip(names, row, strict=True)) for row in rows))
    yield "calibration.tex", latex_of(_statistics_table(run))
    yield "factors.tex", latex_of(_factor_table(run))
    if run.coefficients:
        yield "coefficients.tex", latex_of(_coefficient_table(run))


def appendix(run: CalibrationRun) -> Appendix:
    given_as = (
        f"Observed is {run._sample.observed.name}, and predicted is {run._sample.predicted.name}."
    )
    return Appendix(assumptions=[given_as, *_ASSUMPTIONS])
