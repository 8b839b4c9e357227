"""`check` with fillets, unequal flanges, stiffeners, hexagons, an axial force and cantilevers."""

import math
from dataclasses import replace

import pytest

import beamhole as bh
from beamhole.studies.check import verdict

GIRDER = bh.Section(600, 180, 13.5, 9, bottom_flange_width=300, bottom_flange_thickness=22)
ROLLED = bh.Section(400, 180, 13.5, 8.6, root_radius=21)
PLATES = bh.Stiffeners(700, 130, 12, 10)
QUICK = {"flanges": "strips", "tol": 0.01}
# GIRDER's plates as (area, height of the centroid, own inertia), summed by hand below.
PARTS = [
    (b * h, y, b * h**3 / 12)
    for b, h, y in [(180, 13.5, 293.25), (9, 564.5, 4.25), (300, 22, -289)]
]
AREA = sum(area for area, _, _ in PARTS)
CENTROID = sum(area * y for area, y, _ in PARTS) / AREA
INERTIA = sum(own + area * (y - CENTROID) ** 2 for area, y, own in PARTS)


def steel(section, *holes):
    return bh.Beam(section, holes, material=bh.Material(fy=355, E=200_000), units="SI")


def codes(result):
    return {finding.code for finding in verdict.verdict(result._run)}


def line_of(row, part):
    return next(line for line in row.lines if line.part == part)


@pytest.fixture(scope="module")
def cantilever():
    loads = [bh.PointLoad(3000, 20)]
    span = bh.Span(3000, supports="cantilever", point_loads=loads, axial=300, end_moments=[0, -10])
    return bh.check(steel(GIRDER, bh.Circle(200, x=1500)), span, **QUICK)


def test_a_cantilever_is_checked_at_its_root_on_the_face_that_has_more(cantilever):
    expected = 300e3 / AREA + 70e6 * (300 - CENTROID) / INERTIA
    assert line_of(cantilever[0], "gross_bending").stress == pytest.approx(expected)


def test_the_shell_sees_it_buckle_and_a_tension_brings_no_column(cantilever):
    assert cantilever[0].buckling.passes
    assert not {"lateral_buckling", "column_buckling"} & codes(cantilever)


def test_a_span_past_eulers_load_fails_though_every_stress_passes():
    section = bh.Section(100, 55, 5.7, 4.1)
    euler = math.pi**2 * 200_000 * (55 * 100**3 - 50.9 * 88.6**3) / 12 / 8000**2 / 1000
    result = bh.check(
        steel(section, bh.Circle(40, x=4000)), bh.Span(8000, axial=-1.1 * euler), **QUICK
    )
    assert line_of(result[0], "column_buckling").utilisation == pytest.approx(1.1)
    assert (result[0].passes, result[0].buckling.mode) == (False, "flexural")
    assert result[0].buckling.factor == pytest.approx(1 / 1.1, 0.03)


def test_an_axial_force_alone_gives_a_small_hole_three_times_the_mean_stress():
    loads = [bh.Load(axial=-500), bh.Load(10, 0), bh.Load(0, 10)]
    result = bh.check(steel(GIRDER, bh.Circle(20)), loads, **QUICK)
    edge = line_of(result[0], "edge")
    assert (edge.stress, edge.fe["strips"].stress) == pytest.approx([-3 * 500e3 / AREA] * 2, 0.01)
    assert line_of(result[0], "flange").fe["strips"].stress == pytest.approx(-500e3 / AREA, 0.02)
    assert "column_buckling" in codes(result)
    assert [row.get("axial") for row in result.to_dict()["results"]] == [-500, None, None]


def test_a_pass_with_no_formula_for_the_edge_says_so():
    hole = bh.Circle(200, stiffeners=replace(PLATES, length=150, width=200, thickness=8))
    result = bh.check(steel(ROLLED, hole), bh.Load(20, 10), **QUICK)
    assert result.ok
    assert {"no_edge_formula", "stiffener_welds", "slender_stiffener"} <= codes(result)
    assert "shorter than the hole" in line_of(result[0], "top_tee").flags[0]


def test_a_pass_that_the_plane_models_error_would_undo_is_doubted():
    """The strips' peak is 461 MPa, and a solid's 512 (NGSolve). At worst it could be 591."""
    hole = bh.Rectangle(400, 200, 25, stiffeners=replace(PLATES, length=640))
    beam = steel(replace(ROLLED, root_radius=0), hole)
    beam = replace(beam, material=bh.Material(fy=690, E=200_000))  # above both allowables
    near, clear = (bh.check(beam, bh.Load(100, 80), fb=fb, **QUICK) for fb in (490, 600))
    assert near.ok
    assert "pass_in_doubt" in codes(near)
    assert "beside_stiffeners" in codes(clear)
    assert "pass_in_doubt" not in codes(clear)
    assert "even so, as the plane model's peak" in str(near).splitlines()[0]
    assert "even so" not in str(clear).splitlines()[0]


def test_the_largest_stiffened_hole_keeps_its_stiffeners_off_the_fillets():
    beam = steel(ROLLED, bh.Rectangle(200, 100, 20, stiffeners=replace(PLATES, length=500)))
    hole = bh.largest_hole(beam, bh.Load(1, 0), by="theory")
    assert hole.height == pytest.approx(2 * (186.5 - 21 - 22 - 4), 1e-3)
    assert hole.stiffeners.length - hole.length == pytest.approx(300)


def test_the_largest_hexagon_just_passes():
    load = bh.Load(50, 120, -200)
    hole = bh.largest_hole(steel(GIRDER, bh.Hexagon(215, 200, 100, 12)), load, by="theory")
    assert hole.flat / hole.height == pytest.approx(0.5)
    assert bh.check(steel(GIRDER, hole), load, **QUICK)[0].utilisation == pytest.approx(
        0.998, abs=0.002
    )


def test_a_users_method_gets_the_axial_force_in_consistent_units():
    mine = bh.Method(
        "mine",
        lambda section, hole, load: load.axial,
        applies=lambda section, hole, load: load.axial < 0,
    )
    loads = [bh.Load(axial=-2), bh.Load(axial=2)]
    result = bh.verify(steel(GIRDER, bh.Circle(100)), loads, methods=[mine], **QUICK)
    assert result[0].theories["mine"].peak == -2000
    assert "mine" in result[1].omitted


def test_a_flange_near_its_allowable_is_said_to_be_a_mean_across_its_width():
    """M/S is 86 MPa, and the hole is too small to matter."""
    beam = steel(ROLLED, bh.Circle(40))
    assert "mean_flange_stress" in codes(bh.check(beam, bh.Load(100), fb=100, **QUICK))
    assert "mean_flange_stress" not in codes(bh.check(beam, bh.Load(100), fb=120, **QUICK))
