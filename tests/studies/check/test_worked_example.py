"""Chan (1975), section 5.2."""

import pytest

# Chan prints 26.93 with fillets (I = 802), and 8.57 and 9.16 at a chart's share of 0.26.
STRESS_BY_LINE = {
    0: 26.93 * 802 / 792.6,
    1: 20 / (18 * 0.358),
    2: -30.25,
    3: -25.92,
    5: 8.57 * 0.248 / 0.26,
    6: 9.16 * 0.752 / 0.74,
}


@pytest.fixture(scope="module")
def ran(cli, examples):
    return cli("check", examples / "worked_example.toml", "--json")


@pytest.fixture(scope="module")
def row(ran):
    return ran.data["results"][0]


@pytest.mark.parametrize("line", STRESS_BY_LINE)
def test_the_stresses_match_the_thesis(row, line):
    assert row["lines"][line]["stress"] == pytest.approx(STRESS_BY_LINE[line], 3e-3)


def test_each_line_has_the_allowable_stress_of_its_kind(row):
    assert [line["allowable"] for line in row["lines"]] == [30, 20, 30, 30, 30, 20, 20]


def test_the_hole_fails_by_elasticity(ran, row):
    assert ran.code == 1
    assert row["lines"][row["governing"]]["method"] == "elasticity"


def test_the_hole_is_not_exempt_from_analysis(row):
    assert row["without_analysis"] is False


def test_the_strips_give_the_finite_elements_utilisation(row):
    assert row["fe_utilisation"] == pytest.approx(39.41 / 30, 1e-3)  # NGSolve


def test_finite_elements_can_fail_a_hole_that_the_formulas_pass(cli, examples):
    ran = cli("check", examples / "worked_example.toml", "--fb", 33)
    assert ran.code == 1
    assert "The formulas pass it" in ran.out
    assert "The formulas alone would pass it" in ran.out.splitlines()[0]


def test_strips_decide_where_bars_would_fail_the_hole(cli, examples):
    ran = cli("check", examples / "worked_example.toml", "--fb", 40)
    assert ran.code == 0
    assert "PASSES" in ran.out
