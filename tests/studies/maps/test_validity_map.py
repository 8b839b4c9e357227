import pytest

import beamhole as bh
from beamhole.model.section import SIZES


@pytest.fixture(scope="module")
def data(cli, folder):
    ranges = ["--diameters", 0.45, 0.75, "--eccentricities", 0, 0.2]
    return cli("map", *ranges, "--grid", 3, 3, "--out", folder, "--json").data


@pytest.fixture(scope="module")
def rows(data, folder, csv_rows):
    """The CSV's rows, by 2R/d, e/d and M/Vd."""
    keys = ("diameter_ratio", "eccentricity_ratio", "moment_shear_ratio")
    return {tuple(row[key] for key in keys): row for row in csv_rows(folder / "map.csv")}


def test_only_holes_that_fit_are_mapped(rows):
    central = {("0.45", "0"), ("0.6", "0"), ("0.75", "0")}
    eccentric = {("0.45", "0.1"), ("0.6", "0.1"), ("0.45", "0.2")}
    assert {key[:2] for key in rows} == central | eccentric


@pytest.mark.parametrize(("column", "peak"), [("fe_bars", 4.56), ("fe_strips", 3.84)])  # NGSolve
def test_peaks_are_given_over_the_nominal_stress(rows, column, peak):
    nominal = 30 * 5 / bh.Section(10, 4, 0.5, 0.4).inertia + 1 / 4
    assert float(rows["0.6", "0.1", "3"][column]) * nominal == pytest.approx(peak, 2e-3)


def test_a_theory_outside_its_range_is_flagged(rows):
    assert "outside its range" in rows["0.75", "0", "inf"]["flags"]


def test_the_findings_give_a_theorys_worst_underestimate(data):
    lowest = data["findings"]["strips"]["larger"]["lowest"]
    assert lowest["error"] == pytest.approx(-0.3, abs=0.03)


@pytest.mark.parametrize("pattern", ["*.svg", "*.png"])
def test_twelve_figures_are_written_in_each_format(data, folder, pattern):
    assert len(list(folder.glob(pattern))) == 12


@pytest.fixture(scope="module")
def ringed(cli, folder):
    beam = ["--section", "W14X38", "--ring", 3, 0.25, "--flanges", "strips"]
    return cli("map", *beam, "--grid", 3, 1, "--json", "--out", folder / "ringed").data


def test_another_section_can_be_mapped(ringed):
    assert [ringed["section"][key] for key in SIZES] == [14.1, 6.77, 0.515, 0.31]


def test_with_a_ring_only_the_curved_beam_applies(ringed):
    assert list(ringed["findings"]["strips"]) == ["curved_beam"]
    assert ringed["results"][0]["elasticity"] is None


def test_a_map_or_a_chart_with_fillets_does_not_say_that_they_are_ignored():
    section = bh.Section.named("IPN 400", units="SI", fillets=True)
    for result in (
        bh.validity_map(section, grid=(2, 1), diameters=(0.3, 0.4), eccentricities=(0, 0), jobs=1),
        bh.charts(section, diameters=[0.4], eccentricities=[0], jobs=1),
    ):
        assumptions = " ".join(result._report.appendix(result._run).assumptions)
        assert "and welds are ignored" in assumptions
        assert "fillets and welds" not in assumptions
        assert any("fillets of its root radius" in text for text in result.warnings)
