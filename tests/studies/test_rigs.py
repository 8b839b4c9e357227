"""Every command takes a laboratory's rig. The expected values are beam theory's."""

import math
from dataclasses import replace

import numpy as np
import pytest

import beamhole as bh
from beamhole.benchmarks.peers import calculix

SECTION = bh.Section(200, 100, 10, 6)
INERTIA = (100 * 200**3 - 94 * 180**3) / 12
BEAM = bh.Beam(SECTION, [bh.Circle(40, x=1200)], material=bh.Material(fy=355), units="SI")
PROPPED = bh.Span(
    5400,
    supports=[bh.Support(0, fixed=True), bh.Support(5000, bearing=60)],
    line_loads=[bh.LineLoad(2, 0, 5000, y=-95)],
    gauges=[bh.Gauge("mid", 2500, -100)],
)
STRUT = bh.Span(
    2400,
    axial=-100,
    bracing=[],
    stiffener_thickness=2,
    gauges=[bh.Gauge("sway", 1200, 0, "z")],
)
PLAIN = replace(BEAM, holes=[])
EULER = math.pi**2 * 200 * (10 * 100**3 / 6 + 190 * 6**3 / 12) / 2400**2 / 100


@pytest.mark.parametrize(
    "run",
    [
        lambda: bh.verify(BEAM, PROPPED, flanges="bars"),
        lambda: bh.verify(BEAM, PROPPED, flanges="strips", solid=True),
        lambda: bh.buckle(BEAM, PROPPED, modes=1),
    ],
    ids=["plane", "solid", "shell"],
)
def test_each_model_finds_a_propped_cantilevers_reactions(run):
    fixed, prop = run().to_dict()["reactions"]
    assert (fixed["force"], prop["force"]) == pytest.approx((5 / 8 * 10, 3 / 8 * 10), 0.01)
    assert fixed["moment"] == pytest.approx(-2 * 5**2 / 8, 0.02)


def test_the_plane_gives_a_holes_actions_and_a_gauge_and_says_what_it_cannot_see():
    result = bh.verify(BEAM, PROPPED, flanges="strips")
    assert result[0].shear == pytest.approx(6.25 - 2 * 1.2, 0.01)
    in_bending = 2 * 5000**4 / (192 * 200_000 * INERTIA)
    assert 1 < -result.gauges["mid"].readings[-1] / in_bending < 1.15  # shear adds a little
    assert sum("only the shell sees a load's height" in each for each in result.warnings) == 1


def test_check_takes_the_rig_and_its_case_reads_back():
    result = bh.check(BEAM, PROPPED, flanges="strips")
    assert result.ok
    assert bh.read_case(result.to_dict()["case"]).loads == (PROPPED,)


def test_a_stiffener_on_the_edge_or_on_one_side_holds_the_tees():
    def buckling_factor(stiffeners):
        hole = bh.Rectangle(300, 200, 20, stiffeners=stiffeners)
        beam = bh.Beam(bh.Section(400, 150, 12, 3), [hole], units="SI")
        return bh.buckle(beam, bh.Load(0, 10), modes=1, tol=0.1)[0].factors[0]

    on_edge = buckling_factor(bh.Stiffeners(500, 60, 6, 0))
    assert on_edge == pytest.approx(buckling_factor(bh.Stiffeners(500, 60, 6, 1)), 0.03)
    assert (
        buckling_factor(None) < buckling_factor(bh.Stiffeners(500, 31.5, 6, 0, sides=1)) < on_edge
    )


def bowed(imperfection, **options):
    span = replace(STRUT, imperfection=imperfection)
    return bh.collapse(PLAIN, span, shell=True, element_size=200, **options)


@pytest.fixture(scope="module")
def strut():
    return bowed([bh.Imperfection("flexural", 3)], until=0.8)


def test_a_lateral_gauge_follows_the_amplified_bow_from_zero(strut):
    gauge = strut.gauges["sway"]
    assert (gauge.readings[0], gauge.load_factors[0], gauge.unit) == (0, 0, "mm")
    assert abs(gauge.reading_at(EULER / 2)) == pytest.approx(3, 0.03)
    assert gauge.load_factors.argmax() >= 10


def test_the_path_is_followed_until_the_load_has_fallen(strut):
    factors = strut.gauges["sway"].load_factors
    assert factors[-1] <= 0.8 * factors.max()


def test_a_fixed_mesh_has_no_error_and_says_so(strut):
    assert strut.governing[0].error is None
    assert "fixed_mesh" in [finding.code for finding in strut.summary.findings]


def test_the_gauges_are_in_the_files_with_their_unit(strut, tmp_path, csv_rows):
    strut.write(tmp_path)
    stored = bh.read_results(tmp_path / "collapse.json")["gauges"]["sway"]
    in_csv = [float(row["sway (mm)"]) for row in csv_rows(tmp_path / "load_deflection.csv")]
    assert stored["unit"] == "mm"
    assert in_csv == pytest.approx(stored["readings"], abs=1e-6)


def test_a_measured_bow_is_as_weak_as_the_mode_of_its_shape(strut):
    measured = bowed(lambda x, y, z: -3 * math.sin(math.pi * x / 2400))
    assert measured.summary.value == pytest.approx(strut.summary.value, 0.005)
    assert measured.gauges["sway"].readings[-1] < 0


def test_chosen_parts_add_up_with_their_signs(strut):
    summed = bowed([bh.Imperfection(0, 2), bh.Imperfection("flexural", -5)])
    assert summed.summary.value == pytest.approx(strut.summary.value, 0.001)
    assert np.sign(summed.gauges["sway"].readings[-1]) == -np.sign(
        strut.gauges["sway"].readings[-1]
    )


def test_a_kind_of_mode_that_the_beam_lacks_is_refused():
    with pytest.raises(bh.InputError, match=r"imperfection\[0\].mode"):
        bowed([bh.Imperfection("web_post", 1)])


@pytest.mark.usefixtures("needs_calculix")
def test_calculix_buckles_an_exported_rig_at_our_load(tmp_path):
    rig = bh.Span(
        3000,
        supports=[bh.Support(0, fixed=True), bh.Support(2700, bearing=60, stiffener=False)],
        point_loads=[bh.PointLoad(1700, 10, y=220)],
        stiffeners=[bh.TransverseStiffener(800, sides=1)],
        bracing=[bh.Brace(2200, -160)],
    )
    result = bh.buckle(BEAM, rig, modes=1)
    deck = result.export(tmp_path / "rig.inp", size=0.2)
    theirs = calculix.load_scale(deck) * calculix.buckling_factors(calculix.run(deck))[0]
    assert result[0].factors[0] == pytest.approx(theirs, 0.03)


def test_a_load_over_a_one_sided_stiffener_lies_between_none_and_two_sides():
    def factor(stiffener, *stiffeners):
        loads = [bh.PointLoad(300, 100, stiffener=stiffener)]
        span = bh.Span(600, point_loads=loads, stiffeners=stiffeners, imperfection=1)
        return bh.collapse(PLAIN, span, shell=True, element_size=100).summary.value

    assert factor(False) < factor(True, bh.TransverseStiffener(300, sides=1)) < 1.02 * factor(True)


def test_a_gauge_along_the_beam_reads_the_bottom_flanges_stretch_from_the_first_support():
    span = bh.Span(2400, end_moments=(10, 10), gauges=[bh.Gauge("end", 2400, -100, "x")])
    reading = bh.verify(BEAM, span, flanges="strips").gauges["end"].readings[-1]
    assert reading == pytest.approx(10e6 * 100 * 2400 / (200_000 * INERTIA), 0.01)
