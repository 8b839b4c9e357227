"""`buckle` as a user meets it. The suite holds its numbers to outside values."""

import math
from dataclasses import replace

import numpy as np
import pytest

import beamhole as bh
from beamhole.benchmarks.peers import calculix
from beamhole.fem.shell_beam import buckling

STEEL = bh.Material(fy=355)
IPE = bh.Section(400, 180, 13.5, 8.6)
CENTRAL = bh.Span(4000, point_loads=[bh.PointLoad(2000, 100)])


def beam(section=IPE, holes=()):
    return bh.Beam(section, holes, material=STEEL, units="SI")


@pytest.fixture(scope="module")
def posts(cli, examples, folder):
    return cli("buckle", examples / "cellular_posts.toml", "--json", "--out", folder)


def test_it_gives_rising_factors_with_their_errors_and_modes(posts):
    (row,) = posts.data["results"]
    assert posts.code == 0
    assert row["factors"] == sorted(row["factors"])
    assert row["factors"][0] == pytest.approx(5.30, 0.01)  # CalculiX
    assert row["modes"] == ["web_post"] * 3
    assert row["holes"][0] in ([0, 1], [2, 3])
    assert row["error"] == max(row["errors"]) < 0.02


def test_its_files_hold_each_shape(posts, folder, csv_rows):
    import meshio

    assert len(csv_rows(folder / "buckling.csv")) == 3
    for name in ("shell_load0.vtu", "shell_load0_mode2.vtu"):
        assert meshio.read(folder / name).point_data["buckled_shape"].max() == 1
    assert "The submodel that the shell solves" in (folder / "buckle.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("subject", "load", "mode"),
    [
        (beam(), replace(CENTRAL, bracing=[]), "lateral_torsional"),
        (beam(), bh.Span(4000, axial=-1, bracing=[]), "flexural"),
        (beam(), bh.Span(4000, axial=-1), "torsional"),
        (beam(bh.Section(400, 300, 5, 10)), bh.Load(100, 0), "flange"),
        (beam(bh.Section(800, 250, 20, 4), [bh.Circle(150)]), bh.Load(0, 100), "web"),
        (beam(bh.Section(600, 250, 20, 5), [bh.Rectangle(900, 300, 40)]), bh.Load(0, 100), "web"),
        (beam(bh.Section(600, 250, 20, 4), [bh.Rectangle(900, 300, 40)]), bh.Load(100, 0), "tee"),
    ],
)
def test_a_mode_is_named_from_what_moves(subject, load, mode):
    assert bh.buckle(subject, load, modes=1)[0].modes == (mode,)


def test_a_buckle_in_the_plain_web_is_not_named_for_a_post_that_moves_with_it():
    column = beam(bh.Section(500, 223, 11.5, 6), bh.Circle(148, x=1081).row(2, 244))
    (row,) = bh.buckle(column, bh.Span(1647, axial=-1, bracing=[]), modes=1)
    assert (row.modes, row.holes) == (("web",), ((),))


def test_a_buckle_does_not_belong_to_a_hole_beyond_a_stiffener():
    girder = beam(bh.Section(500, 200, 20, 3), [bh.Circle(60, x=400)])
    (row,) = bh.buckle(girder, bh.Span(3000, point_loads=[bh.PointLoad(300, 100)]), modes=1)
    assert (row.modes, row.holes) == (("web",), ((),))


def test_a_brace_holds_the_top_flange():
    """So it halves a sagging span's buckling length, and does less for a hogging one."""
    narrow = beam(bh.Section(200, 60, 6, 4))

    def factor(length, moment, bracing):
        span = bh.Span(length, end_moments=(moment, moment), bracing=bracing, stiffener_thickness=1)
        return bh.buckle(narrow, span, modes=1)[0].factors[0]

    assert factor(4000, 1, [2000]) == pytest.approx(factor(2000, 1, []), 0.02)
    assert factor(4000, -1, [2000]) < 0.6 * factor(2000, -1, [])


def test_a_submodel_under_a_bare_moment_has_both_flanges_braced():
    narrow = beam(bh.Section(400, 60, 12, 8), [bh.Circle(200)])
    sagging, hogging = bh.buckle(narrow, [bh.Load(10, 0), bh.Load(-10, 0)], modes=1)
    assert hogging.factors == pytest.approx(sagging.factors, 0.005)


def test_a_strut_buckles_at_eulers_load_and_twice_as_high_in_two_halves():
    """Its flanges are narrow, so that it bends sideways long before it twists."""
    section, span = bh.Section(100, 40, 6, 6), bh.Span(3000, axial=-1, bracing=[])
    euler = math.pi**2 * 200 * (6 * 40**3 / 6 + 94 * 6**3 / 12) / 3000**2
    free = bh.buckle(beam(section), span, modes=2)[0]
    assert free.factors == pytest.approx([euler, 4 * euler], 0.005)
    braced = bh.buckle(beam(section), replace(span, bracing=[1500]), modes=1)[0]
    assert braced.factors[0] == pytest.approx(4 * euler, 0.005)


def test_a_tie_does_not_buckle():
    result = bh.buckle(beam(), bh.Span(2000, axial=100))
    assert result.ok
    assert result[0].factors == ()
    assert str(result).startswith("Nothing buckles below")


def test_the_same_beam_in_other_units_has_the_same_factor():
    metric = bh.buckle(beam(holes=[bh.Circle(254)]), bh.Load(0, 444.822), modes=1)
    section = bh.Section(*(size / 25.4 for size in IPE.sizes))
    imperial = bh.Beam(section, [bh.Circle(10)], material=bh.Material(29_007.55), units="US")
    assert bh.buckle(imperial, bh.Load(0, 100), modes=1)[0].factors == pytest.approx(
        metric[0].factors, 1e-3
    )


def test_a_panel_buckles_between_its_simple_and_its_clamped_edges(examples):
    shears = bh.collapse(examples / "girder_cp2.toml")[0].fe.buckling_shear
    (factor,) = bh.buckle(examples / "girder_cp2.toml", modes=1)[0].factors
    assert shears["simply_supported"] < factor < shears["clamped"]


def test_a_beam_that_buckles_under_its_load_is_said_to():
    result = bh.buckle(beam(), bh.Span(8000, uniform_load=40, bracing=[]), modes=1)
    assert str(result).startswith("The beam BUCKLES under its load")
    assert result.ok


def test_a_run_on_one_mesh_is_not_converged(monkeypatch):
    monkeypatch.setattr(buckling, "_LADDER", ((1.0, 3),))
    result = bh.buckle(beam(), CENTRAL, modes=1)
    assert not result.ok
    assert result[0].error is None
    assert "NOT CONVERGED" in str(result).splitlines()[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (("imperfection = 3", 'bracing = "none"'), "span.bracing"),
        (("imperfection = 3", "bracing = [3500]"), "span.bracing[0]"),
        (("imperfection = 3", "bracing = 1500"), "list"),
        (("imperfection = 3", "imperfection = -3"), "span.imperfection"),
        (("imperfection = 3", "imperfection = 300"), "span.imperfection"),
        (("thickness = 15", "thickness = 0"), "span.stiffener_thickness"),
        (("thickness = 15", "thickness = 0.015"), "units mixed"),
        (("fy = 355", "fy = 355\nresidual_stress = 400"), "material.residual_stress"),
        (("x = 1500", "x = 0"), "straight into a support"),
    ],
)
def test_bad_input_is_refused_by_name(cli, edited, changes, words):
    ran = cli("buckle", edited("cellular_posts.toml", *changes))
    assert ran.code == 2
    assert words in ran.err


def test_it_needs_a_modulus_and_a_beam(examples):
    with pytest.raises(bh.InputError, match=r"material\.E is missing"):
        bh.buckle(bh.Beam(IPE), bh.Load(1, 0))
    with pytest.raises(bh.InputError, match="panel"):
        bh.buckle(examples / "plate.toml")


def test_braces_take_units_and_come_back_from_the_json(edited, tmp_path):
    case = edited("cellular_posts.toml", "imperfection = 3", 'bracing = ["0.75 m", 2250]')
    result = bh.buckle(case, modes=1)
    assert bh.read_case(result.to_dict()["case"]).loads[0].bracing == (750, 2250)
    assert "750, 2250" in result.write(tmp_path / "out")[-1].read_text("utf-8")


@pytest.mark.parametrize("options", [["--export", "deck.txt"], ["--export-size", "0.05"]])
def test_a_bad_export_is_refused(cli, examples, options):
    assert cli("buckle", examples / "cellular_posts.toml", *options).code == 2


def test_a_title_cannot_become_a_keyword_of_the_deck(tmp_path):
    case = {"title": "B1\n*STEP\r*INCLUDE, INPUT=é", "units": "SI", "section": {"name": "IPE 200"}}
    result = bh.buckle(case | {"span": {"length": 800, "uniform_load": 1}}, modes=1)
    lines = result.export(tmp_path / "a.inp", size=0.3).read_text("ascii").splitlines()
    assert [line for line in lines if "INCLUDE" in line] == ["** B1 *STEP *INCLUDE, INPUT=?"]


@pytest.mark.usefixtures("needs_calculix")
@pytest.mark.parametrize(
    ("hole", "load"),
    [
        (bh.Circle(240, x=700, ring=bh.Ring(100, 10)), bh.Span(1500, uniform_load=100)),
        (
            bh.Rectangle(300, 200, 30, x=700, stiffeners=bh.Stiffeners(450, 100, 8, 10)),
            bh.Span(1500, point_loads=[bh.PointLoad(1500, 100)], supports="cantilever", bracing=[]),
        ),
        (bh.Hexagon(260, 240, 120), bh.Load(50, 100, -300)),
    ],
    ids=["ring", "cantilever", "piece"],
)
def test_calculix_finds_our_factor_in_an_exported_deck(tmp_path, hole, load):
    section = bh.Section(400, 160, 10, 5, bottom_flange_width=200)
    result = bh.buckle(beam(section, [hole]), load, modes=1)
    deck = result.export(tmp_path / "beam.inp")
    theirs = np.array(calculix.buckling_factors(calculix.run(deck))) * calculix.load_scale(deck)
    assert theirs == pytest.approx(result[0].factors, 0.03)


@pytest.mark.usefixtures("needs_calculix")
def test_calculix_finds_our_collapse_load_in_an_exported_deck(cli, tmp_path):
    case = tmp_path / "beam.toml"
    case.write_text(
        'units = "SI"\nmaterial = { fy = 355 }\nholes = [{ diameter = 60, x = 200 }]\n'
        "section = { depth = 120, flange_width = 30, flange_thickness = 5, web_thickness = 4 }\n"
        "span = { length = 800, point_loads = [{ x = 400, force = 1 }], bracing = [] }\n"
    )
    deck = tmp_path / "beam.inp"
    ran = cli("collapse", case, "--shell", "--json", "--export", deck, "--export-size", 0.45)
    theirs = calculix.first_peak(calculix.jack_forces(calculix.run(deck))) / 1000
    assert theirs == pytest.approx(ran.data["governing"][0]["load_factor"], 0.04)


def test_more_point_loads_than_the_shell_can_hold_are_refused_at_once():
    loads = [bh.PointLoad(10 * (i + 1), 1) for i in range(900)]
    beam = bh.Beam(bh.Section(400, 180, 13.5, 8.6), units="SI")
    with pytest.raises(bh.InputError, match=r"^span\.point_loads: 900 entries .* limit of 100"):
        bh.buckle(beam, bh.Span(9010, point_loads=loads))


def test_a_deck_says_how_to_leave_out_negative_factors(tmp_path):
    result = bh.buckle(beam(), bh.Span(800, uniform_load=1), modes=1)
    assert "EIGENSOLVER=LANCZOS" in result.export(tmp_path / "a.inp", size=0.3).read_text("ascii")


def test_a_decks_steel_is_in_true_stress_and_strain(tmp_path):
    """At a plastic strain of 10% the steel bears 555 MPa, and is stretched by 1.102775."""
    tie = bh.Beam(
        bh.Section(100, 40, 6, 6), material=bh.Material(fy=355, hardening=2000), units="SI"
    )
    result = bh.collapse(tie, bh.Span(250, axial=1), shell=True)
    lines = result.export(tmp_path / "a.inp", size=0.4).read_text("ascii").splitlines()
    first = lines.index("*PLASTIC") + 1
    table = np.array([line.split(",") for line in lines[first : first + 4]], dtype=float)
    assert table[0] == pytest.approx([355.630, 0], abs=1e-3)
    assert table[3] == pytest.approx([612.040, math.log(1.102775) - 612.040 / 200_000], 1e-5)
