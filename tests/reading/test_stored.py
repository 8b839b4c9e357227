"""What format 1 stored still opens. Never change tests/stored: a new format adds a folder."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest

import beamhole as bh

LATER_RELEASES = ("0.2.0", "0.3.0")


@pytest.fixture
def stored(root, tmp_path):
    return shutil.copytree(root / "tests/stored/format1", tmp_path / "stored")


def assert_gives_the_stored_peak(case, stored):
    peak = bh.read_results(stored / "verify.json")["results"][0]["fe"]["strips"]["peak"]
    assert bh.verify(case)[0].fe["strips"].peak == pytest.approx(peak, 2e-3)


def test_a_stored_case_file_gives_its_stored_result(stored):
    assert_gives_the_stored_peak(stored / "case.toml", stored)


def test_the_case_inside_a_stored_result_runs_again(stored):
    assert_gives_the_stored_peak(bh.read_results(stored / "verify.json")["case"], stored)


def test_a_stored_baseline_is_still_met(stored):
    """Methods that came later give values that it does not hold, and those fail nothing."""
    values = json.loads((stored / "baseline.json").read_text("utf-8"))["values"]
    result = bh.bench("case", baseline=stored / "baseline.json")
    computed = {each.name: each.computed for each in result.regression if each.verdict != "new"}
    assert computed == pytest.approx({name: each["value"] for name, each in values.items()}, 1e-3)
    assert result.ok


def test_a_stored_sweep_resumes_without_solving(stored):
    resumed = bh.sweep(stored / "beams.csv", units="US", out=stored)
    assert resumed.solved == 0
    assert next(iter(resumed)).fe_bars == pytest.approx(-46.54, 1e-3)


@pytest.fixture
def of_release(root, tmp_path):
    """The same format, with the keys, the results and the kinds of sweep that a release added."""
    return lambda name: shutil.copytree(root / f"tests/stored/format1_of_{name}", tmp_path / name)


@pytest.mark.parametrize("release", LATER_RELEASES)
def test_a_later_case_and_its_result_are_the_same_case(of_release, release):
    folder = of_release(release)
    stored = bh.read_results(folder / "buckle.json")
    result = bh.buckle(folder / "case.toml")
    assert result.to_dict()["case"] == stored["case"]
    assert bh.read_case(stored["case"]).loads == result.case.loads
    assert result[0].factors[0] == pytest.approx(stored["results"][0]["factors"][0], 0.04)


@pytest.mark.parametrize("release", LATER_RELEASES)
def test_a_later_baseline_is_still_met(of_release, release):
    folder = of_release(release)
    baseline, case = folder / "baseline.json", folder / "case.toml"
    result = bh.bench("kirsch", baseline=baseline, cases=[case])
    assert {each.name for each in result.regression} == set(bh.read_results(baseline)["values"])
    assert result.ok


def test_a_store_of_0_2_0_resumes_and_keeps_what_was_corrected_since(of_release):
    """Its cases are solved again, as their revision is older, but its own rows are not erased."""
    of_0_2_0 = of_release("0.2.0")

    def stored_rows():
        with closing(sqlite3.connect(of_0_2_0 / "sweep.sqlite")) as store:
            return set(store.execute("SELECT * FROM results"))

    before = stored_rows()
    assert bh.sweep(of_0_2_0 / "beams.csv", units="SI", out=of_0_2_0).solved == 0
    cases = bh.sweep(
        of_0_2_0 / "cases.csv", case=of_0_2_0 / "case.toml", run="buckle", out=of_0_2_0
    )
    assert (cases.solved, cases.failed) == (2, 0)
    assert len(before) == 3
    assert before < stored_rows()


def test_a_study_of_0_3_0_resumes_without_solving(of_release):
    """The factors are those that the study wrote to its results.csv."""
    folder = of_release("0.3.0")
    resumed = bh.sweep(folder / "study.toml", case=folder / "case.toml", out=folder)
    assert resumed.solved == 0
    assert [row.outputs["P_cr"] for row in resumed] == pytest.approx([863.2, 865.5], 1e-4)


def test_stored_fields_are_viewed(root, tmp_path):
    """The factor is that of the second mode in the folder's buckling.csv."""
    folder = root / "tests/stored/fields_format1"
    shown = bh.view(folder, mode=1, save=[tmp_path / "a.glb", tmp_path / "a.html"]).to_dict()
    assert "101.2" in shown["caption"]
    assert max(map(abs, shown["range"])) == pytest.approx(1, 0.01)
