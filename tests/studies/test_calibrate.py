"""`calibrate`, on rows that are drawn from a known law: 2 x^0.6 z^-0.3, with an error of 8%."""

import json
import math
import re

import numpy as np
import pandas
import pytest
from scipy import stats
from scipy.special import ndtr

import beamhole as bh

LAW = {"formula": "a * x**b * z**c", "start": {"a": 1, "b": 1, "c": 0}}


def rows(count=200, seed=0, scatter=0.08):
    random = np.random.default_rng(seed)
    x, z = random.uniform(1, 10, (2, count))
    law = 2 * x**0.6 * z**-0.3
    return {"x": x, "z": z, "law": law, "test": law * random.lognormal(0, scatter, count)}


def codes(result):
    return {finding.code for finding in result.summary.findings}


def test_a_column_is_judged_by_the_annexs_equations():
    table = {"e": [11, 19, 33, 42.5], "t": [10, 20, 30, 40]}
    result = bh.calibrate(table, observed="e", predicted="t")
    ratios = np.array([1.1, 0.95, 1.1, 1.0625])
    s = np.log(ratios).std(ddof=1)
    assert (result.count, result.mean, result.b) == pytest.approx((4, 1.053125, 3180 / 3000))
    assert result.cov == pytest.approx(stats.variation(ratios, ddof=1))
    assert result.v_delta == pytest.approx(math.sqrt(math.exp(s**2) - 1))
    assert result.partial_factor == pytest.approx(math.exp(11.42 * s + s**2 / 2) / 1.06, 1e-3)


def test_a_power_law_is_the_linear_regression_of_the_logarithms():
    table = rows(40)
    result = bh.calibrate(table, observed="test", formula="exp(a) * x**b", start={"a": 0, "b": 0})
    line = stats.linregress(np.log(table["x"]), np.log(table["test"]))
    assert list(result.coefficients.values()) == pytest.approx([line.intercept, line.slope])
    assert list(result.standard_errors.values()) == pytest.approx(
        [line.intercept_stderr, line.stderr]
    )
    assert result.intervals["b"][1] == pytest.approx(line.slope + 2.0244 * line.stderr, 1e-4)


def test_held_out_rows_have_the_errors_of_leaving_one_out():
    """For a linear fit each is its residual over one less its leverage."""
    table = rows(10)
    result = bh.calibrate(table, observed="test", **LAW)
    design = np.column_stack([np.ones(10), np.log(table["x"]), np.log(table["z"])])
    hat, logarithms = design @ np.linalg.pinv(design), np.log(table["test"])
    ratios = np.exp((logarithms - hat @ logarithms) / (1 - hat.diagonal()))
    assert result.held_out.mean == pytest.approx(ratios.mean())
    assert result.held_out.cov == pytest.approx(stats.variation(ratios, ddof=1), 1e-5)


def test_a_fits_design_value_and_its_intervals_hold_as_often_as_they_claim():
    chances, covered, new = [], [], rows(300, 999)
    for seed in range(80):
        result = bh.calibrate(rows(40, seed), observed="test", inputs="x", **LAW)
        a, b, c = result.coefficients.values()
        design = a * new["x"] ** b * new["z"] ** c / result.partial_factor
        chances.append(ndtr(np.log(design / new["law"]) / 0.08).mean())
        covered.append(result.intervals["b"][0] < 0.6 < result.intervals["b"][1])
    assert 0.0003 < np.mean(chances) < 0.0015
    assert np.mean(covered) > 0.88


def by_arrays(x, z, a, b, c):
    return a * x**b * z**c


def by_numbers(x, z, a, b, c, unused=1):
    return a * math.pow(x, b) * z**c if x > 0 else 0


def mixing_rows(x, z, a, b, c):
    return a * x**b * z**c * np.min([x / x, z / z + 1]) * np.mean(x) / x


def by_arrays_only(x, z, a, b, c):
    return (a * np.array([1, 2])[:, None] * x[None] ** b * z**c).min(axis=0)


def in_place(x, z, a, b, c):
    x **= b
    x *= a * z**c
    return x


@pytest.mark.parametrize("function", [by_arrays, by_numbers, mixing_rows, by_arrays_only, in_place])
def test_a_function_is_fitted_as_its_formula_is(function):
    table = pandas.DataFrame(rows(30))
    expected = bh.calibrate(table, observed="test", **LAW).coefficients
    found = bh.calibrate(table, observed="test", formula=function, start=LAW["start"])
    assert found.coefficients == pytest.approx(expected)


@pytest.mark.parametrize("size", [1e-9, 1e9])
def test_a_coefficient_of_any_size_is_found(size):
    table = rows(scatter=0) | {"big": rows()["x"] / size}
    table["y"] = 3 + table["x"] ** 1.5
    start = {"a": 1, "b": 2 * size}
    result = bh.calibrate(table, observed="y", formula="a + (b * big)**1.5", start=start)
    assert result.coefficients == pytest.approx({"a": 3, "b": size}, 1e-6)
    assert result.partial_factor == pytest.approx(1)


def test_a_trend_and_a_heavy_tail_are_told_and_a_true_law_has_no_warning():
    table = rows(seed=1)
    assert bh.calibrate(table, observed="test", predicted="law").warnings == ()
    without_z = bh.calibrate(table, observed="test", predicted="2 * x**0.6")
    assert {trend.input: trend.change for trend in without_z.trends}["z"] < -0.35
    assert "trend" in codes(without_z)
    table["test"][:5] *= 0.5
    assert {"not_lognormal", "heavy_tail"} <= codes(
        bh.calibrate(table, observed="test", predicted="law")
    )


def test_a_trend_that_turns_back_is_told():
    x = np.linspace(0, 1, 41)
    table = {"x": x, "law": np.ones(41), "test": 1.2 ** (4 * x * (1 - x))}
    result = bh.calibrate(table, observed="test", predicted="law")
    (trend,) = result.trends
    assert (trend.change, trend.bend) == pytest.approx((0, 0.2))
    assert any("+20% towards the middle values of x" in each for each in result.warnings)


def test_a_reader_can_work_the_partial_factor_out_from_the_printed_table(tmp_path):
    tests = {"observed": 0.9 * np.tile([0.95, 1.05], 4), "predicted": np.ones(8)}
    options = {"tests": tests, "v_rt": 0.07, "overstrength": 1.15}
    bh.calibrate(rows(30), observed="test", **LAW, **options).write(tmp_path)
    printed = re.findall(r"\$([\d.]+)\$", (tmp_path / "factors.tex").read_text())
    _, _, b, v_total, k, v_rt, overstrength, factor, _ = map(float, printed)
    of_model, of_steel = math.log1p(v_total**2), math.log1p(v_rt**2)
    q = math.sqrt(of_model + of_steel)
    expected = math.exp((3.04 * of_steel + k * of_model) / q + q**2 / 2) / (b * overstrength)
    assert factor == pytest.approx(expected, abs=0.004)


@pytest.mark.parametrize(("bias", "share"), [(0.8, 0.8), (1.2, 1)])
def test_tests_add_their_scatter_and_any_unsafe_bias(bias, share):
    errors = np.tile([0.95, 1.05], 100)
    options = {"observed": "test", "predicted": "law"}
    tests = {"observed": bias * errors, "predicted": np.ones(200)}
    plain, result = bh.calibrate(rows(), **options), bh.calibrate(rows(), tests=tests, **options)
    assert result.v_total == pytest.approx(math.hypot(plain.v_delta, 0.05), 1e-3)
    q = math.sqrt(math.log1p(result.v_total**2))
    assert result.partial_factor == pytest.approx(math.exp(3.04 * q + q**2 / 2) / (share * plain.b))


MODES = rows(8) | {"mode": ["tee", "web_post"] * 4}


def test_the_rows_within_a_methods_limits_can_be_chosen():
    flags = ["law: too deep", "other: too thin", "", "a doubt on the model"] * 2
    table = MODES | {"status": ["ok"] * 8, "flags": flags}
    where = ["flagged == false", "mode != bending"]
    result = bh.calibrate(table, observed="test", predicted="law", where=where)
    assert result.ratios == pytest.approx((table["test"] / table["law"])[[1, 2, 5, 6]])


@pytest.mark.parametrize(
    ("table", "options", "words"),
    [
        (rows(3), {"predicted": "law"}, "too few rows: we need at least 4"),
        (rows(7), LAW, "3 coefficients needs at least 8"),
        (rows(), {"predicted": "law - 2"}, r"row \d+: law - 2 is -.*must be positive"),
        (rows(), {"formula": "a * b * x", "start": {"a": 1, "b": 2}}, "cannot tell a and b apart"),
        (rows(), {"formula": "min(law, a)", "start": {"a": 99}}, "no row depends on a"),
        (rows(), {"formula": "law / 2 * (1 - 1 / a**2)", "start": {"a": 2}}, "no row depends on a"),
        (rows(), {"formula": "a * log(x - 5)", "start": {"a": 1}}, "has no value.*another start"),
        (rows(), {"formula": "a * x**b", "start": {"a": 1}}, "b is not a column, nor a coeff"),
        (rows(), {"formula": "x * z", "start": {"x": 1}}, "x is a column too"),
        (rows(), {"formula": "__import__('os')"}, "give a formula"),
        (rows(), {"formula": lambda x, y: x}, "parameter y is not a column"),
        (rows(), {"formula": lambda x: x.upper()}, "in row 0, AttributeError"),
        (rows(), {"predicted": "lwa"}, "Did you mean 'law'"),
        (rows(), {"predicted": "law", "where": "x > 99"}, "no row meets"),
        (rows(), {"predicted": "law", "where": "x > 2 and z < 5"}, "two conditions"),
        (MODES, {"predicted": "law", "where": "mode != webpost"}, "Did you mean 'web_post'"),
        (MODES, {"predicted": "law", "where": "mode == shear"}, "Choose from: tee, web_post"),
        (rows(), {"formula": "ln(x)"}, "natural logarithm as log"),
        (rows(), {"predicted": "law", "aisi": {"beta": 3}}, "aisi"),
        (rows(), {"predicted": "law", "v_rt": 7}, "v_rt"),
        (
            rows(),
            {"predicted": "law", "tests": {"observed": [1], "predicted": [1]}},
            "tests: there",
        ),
        (rows(), {}, "either"),
        ({"test": [1, 2], "law": [1]}, {"predicted": "law"}, "differ in length"),
    ],
)
def test_a_clear_error(table, options, words):
    with pytest.raises(bh.InputError, match=words):
        bh.calibrate(table, observed="test", **options)


CLEAN = "P,law\n11.5,10\n19,20\n33,30\n42.5,40\n"


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "id,P,LAW\nA,11.5,10\nB,19,20\nC,33,30\nD,42.5,40\nMean,26.5,25\nSt. dev.,13.9,12.9\n",
        "Tests of 2024\n\nname;P (kN);law (kN)\r\nA;11,5;10\r\nB;19;20\r\nC;33;30\r\nD;42,5;40\r\n",
        "P\tlaw\tp\n[kN]\t[kN]\t-\n11.5\t10\t1\n19\t20\t1\n33\t30\t1\n42.5\t40\t1\nn/a\t5\t1\n",
        "status,P,law\nok,11.5,10\nok,19,20\nnot converged,99,1\nok,33,30\nok,42.5,40\n",
    ],
)
def test_a_table_as_people_save_it(tmp_path, text):
    (tmp_path / "t.csv").write_text(text, "utf-8-sig")
    result = bh.calibrate(tmp_path / "t.csv", observed="P", predicted="law")
    assert (result.count, result.mean) == (4, pytest.approx(1.065625))
    assert ("left_out" in codes(result)) == ("n/a" in text or "status" in text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN.replace("P,law", "P (kN),law (N)"), "P is in kN and law in N"),
        (CLEAN.replace("P,law", "P (kN/m),law (kN-m)"), "P is in kN/m and law in kN-m"),
        (CLEAN.replace("P,law", "P (t),law (N)"), "P is in t and law in N"),
        (CLEAN.replace("33", "3o3"), "row 4, column P"),
        (CLEAN.replace("P", "P (kN)").replace("33", "33 N"), "row 4, column P: '33 N'"),
        (CLEAN.replace("19", "0"), "row 3: P is 0"),
        ("P,law,P\n1,2,3\n", "two columns are named P"),
        ("", "empty"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(tmp_path, text, words):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(bh.InputError, match=words):
        bh.calibrate(tmp_path / "t.csv", observed="P", predicted="law")


@pytest.mark.parametrize("name", ["Avg.", "Mean value", "Max", "MIN:", "Median", "CoV (%)"])
def test_a_row_of_statistics_is_no_specimen(tmp_path, name):
    text = f"id,P,law\nA,11.5,10\nB,19,20\nC,33,30\nD,42.5,40\n{name},26.5,25\n"
    (tmp_path / "t.csv").write_text(text)
    assert bh.calibrate(tmp_path / "t.csv", observed="P", predicted="law").count == 4


@pytest.mark.parametrize(
    ("observed", "predicted", "is_refused"),
    [
        ("V, kN", "R, N", True),
        ("V_kip", "R_kN", True),
        ("V in kN", "R_kN", False),
        ("V_t", "V_N", False),
    ],
)
def test_a_unit_may_end_a_columns_name(observed, predicted, is_refused):
    table = {observed: [11.5, 19, 33, 42.5], predicted: [10, 20, 30, 40]}
    if is_refused:
        with pytest.raises(bh.InputError, match="converts it"):
            bh.calibrate(table, observed=observed, predicted=predicted)
    else:
        assert bh.calibrate(table, observed=observed, predicted=predicted).count == 4


def test_a_studys_own_units_are_known(tmp_path):
    (tmp_path / "results.csv").write_text(CLEAN)
    (tmp_path / "columns.csv").write_text(
        "name,title,unit,is_parameter\nP,P,kN,false\nlaw,M,kN·m,false\n", "utf-8"
    )
    with pytest.raises(bh.InputError, match="P is in kN and law in kN·m"):
        bh.calibrate(tmp_path, observed="P", predicted="law")


def test_the_command_fits_a_files_function_and_writes_a_papers_files(cli, tmp_path):
    pandas.DataFrame(rows(30)).rename(columns={"z": "span.length"}).to_csv(
        tmp_path / "t.csv", index=False
    )
    (tmp_path / "f.py").write_text(
        "print(1)\ndef f(x, span_length, a):\n    return a * x**0.6 / span_length**0.3"
    )
    options = [
        "--observed",
        "test",
        "--start",
        "a=1",
        "--v-rt",
        "0.05",
        "--aisi",
        "reliability_index=3",
        "--json",
    ]
    ran = cli(
        "calibrate",
        tmp_path / "t.csv",
        "--formula",
        f"{tmp_path}/f.py:f",
        *options,
        "--out",
        tmp_path,
    )
    found = json.loads(ran.out)
    assert found["coefficients"]["a"] == pytest.approx(2, abs=3 * 2 * 0.08 / 30**0.5)
    assert {"count", "mean", "cov", "b", "v_delta", "partial_factor", "resistance_factor"} < set(
        found
    )
    assert {"mean", "cov"} < set(found["held_out"])
    written = {path.name for path in tmp_path.iterdir()}
    assert {"residuals.pdf", "lognormal.svg", "coefficients.tex", "calibrate.html"} < written
    assert pandas.read_csv(tmp_path / "residuals.csv").ratio.mean() == pytest.approx(found["mean"])


def test_the_drawn_design_line_is_the_one_that_the_rows_are_counted_against():
    """A row has its own steel, so the overstrength must not lift the line above the rows."""
    table = rows(scatter=0.02)
    result = bh.calibrate(table, observed="test", predicted="law", overstrength=1.15)
    (line,) = [each for each in result.plot().axes[0].lines if "design" in each.get_label()]
    below = table["test"] < np.interp(table["law"], *line.get_data())
    assert result.partial_factor < 1
    assert below.sum() == result.below_design_value <= 1


@pytest.mark.parametrize(("scale", "is_warned"), [(1000, True), (0.001, True), (2, False)])
def test_columns_of_very_different_sizes_get_a_warning(scale, is_warned):
    result = bh.calibrate(rows(), observed="test", predicted=f"{scale} * law")
    assert ("unlike_in_size" in codes(result)) == is_warned


def test_a_python_file_without_a_functions_name_is_not_read_as_a_formula(cli, examples):
    table, file = (
        examples / "studies" / n for n in ("cellular_results.csv", "strength_formula.py")
    )
    ran = cli("calibrate", table, "--observed", "load_factor", "--formula", file)
    assert "give a Python file and the name of" in ran.err
