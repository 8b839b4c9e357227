"""The studies of cellular beams take hours, so their tables are committed. Each must stay that of
its definition, and the manual must quote it truly."""

import statistics
import tomllib

import pytest

import beamhole as bh
from beamhole.reading.study_file import parse_study
from beamhole.reading.sweeps.plan import Base, plan_of_study

TITLES = {
    "sci_p355": "SCI P355",
    "en_1993_1_13": "EN 1993-1-13",
    "design_guide_31": "Design Guide 31",
    "grilo": "Grilo",
}
STUDIES = ("cellular", "cellular_hardening", "cellular_unseen")
A_SHORT_BEAM = 118


@pytest.fixture(scope="module")
def rows_of(examples, csv_rows):
    return lambda name: csv_rows(examples / f"studies/{name}_results.csv")


@pytest.fixture(scope="module")
def variants_of(examples):
    def variants(name):
        study = tomllib.loads((examples / f"studies/{name}.toml").read_text("utf-8"))
        return plan_of_study(parse_study(study, "SI"), Base(study["case"], examples)).variants

    return variants


def ratios_of(rows, key, *, within_limits=False):
    judged = [row for row in rows if row["status"] == "ok" and row[f"{key}_ratio"]]
    if within_limits:
        judged = [row for row in judged if f"{key}: " not in row["flags"]]
    return [float(row[f"{key}_ratio"]) for row in judged]


def cells_of(ratios, places=2):
    """The count, the mean, the CoV and the range, as the manual's tables give them."""
    mean = statistics.fmean(ratios)
    cov = statistics.stdev(ratios) / mean
    extremes = f"{min(ratios):.2f} to {max(ratios):.2f}"
    return f"{len(ratios)} | {mean:.{places}f} | {cov:.{places}f} | {extremes}"


@pytest.mark.parametrize("name", STUDIES)
def test_a_table_has_the_beams_of_its_definition(rows_of, variants_of, name):
    for row, variant in zip(rows_of(name), variants_of(name), strict=True):
        assert row["id"] == variant.id
        for column, value in variant.inputs.items():
            assert row[column] == value or float(row[column]) == pytest.approx(value)


def test_the_table_is_not_stale(rows_of, variants_of):
    """If this fails, a change has moved the studies' numbers, and they must be run again."""
    row = rows_of("cellular")[A_SHORT_BEAM]
    result = bh.collapse(variants_of("cellular")[A_SHORT_BEAM].data, shell=True)
    (governing,) = result.governing
    expected = pytest.approx(float(row["load_factor"]), rel=float(row["error"]))
    assert governing.load_factor == expected
    assert governing.mode == row["mode"]
    for key in (*TITLES, "fitted_strength"):
        least = min(hole.theories[key].load_factor for hole in result if key in hole.theories)
        assert least == pytest.approx(float(row[key]))


@pytest.mark.parametrize("beams", ["all", "within its limits"])
@pytest.mark.parametrize("key", TITLES)
@pytest.mark.parametrize("name", ["cellular", "cellular_hardening"])
def test_the_manual_gives_each_methods_statistics(rows_of, root, name, key, beams):
    ratios = ratios_of(rows_of(name), key, within_limits=beams != "all")
    unsafe = sum(ratio > 1.1 for ratio in ratios)
    line = f"| {TITLES[key]} | {beams} | {cells_of(ratios)} | {unsafe} |"
    assert line in (root / "docs/cellular-beams.md").read_text("utf-8")


@pytest.mark.parametrize("name", STUDIES)
def test_the_manual_gives_the_fitted_formulas_statistics(rows_of, root, name):
    cells = cells_of(ratios_of(rows_of(name), "fitted_strength"), places=3)
    assert f"| {cells} |" in (root / "docs/fitted-strength.md").read_text("utf-8")
