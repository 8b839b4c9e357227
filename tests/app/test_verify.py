import csv
import pickle

import numpy as np
import pytest

import beamhole as bh
from beamhole.model.section import SIZES


def test_the_json_has_the_promised_names_and_the_reference_values(cli, examples):
    ran = cli("verify", examples / "hole4.toml", "--json")
    row = ran.data["results"][0]
    assert (ran.code, ran.data["format"], ran.data["units"]) == (0, 1, "US")
    assert [row[key] for key in ("hole", "load", "moment", "shear")] == [0, 0, 240, 10]
    expected = {
        "bars": (-16.265, 115.0),
        "strips": (-15.318, 117.4),
        "elasticity": (-12.518, 118.3),
        "curved_beam": (-12.939, 315),
        "larger": (-12.939, 315),
    }  # NGSolve
    for name, own in (row["fe"] | row["theories"]).items():
        assert (own["peak"], own["angle"]) == pytest.approx(expected[name], 1e-3)
    assert all(0 < own["error"] <= 0.001 for own in row["fe"].values())
    assert bh.read_case(ran.data["case"]).subject == bh.read_case(examples / "hole4.toml").subject


def test_the_verdict_is_plain(hole4):
    assert "The curved beam is 16% low here: unsafe. (Its peak is on the edge" in str(hole4)


def test_a_mid_depth_tie_goes_to_compression(examples):
    found = bh.verify(examples / "hole1.toml")[0]
    assert all(own.peak < 0 and 90 < own.angle < 135 for own in found.methods.values())
    assert "outside its range" in found.theories["elasticity"].flags[0]


def test_zero_and_negative_loads_are_ordinary(beam_b, tmp_path):
    loads = [bh.Load(0, 0), bh.Load(100, 0), bh.Load(0, -10), bh.Load(-100, 0)]
    result = bh.verify(bh.Beam(beam_b, [bh.Circle(5, eccentricity=-1)]), loads)
    nothing, bent, sheared, hogged = (row.fe["strips"] for row in result)
    assert (
        nothing.peak,
        nothing.angle,
        nothing.top_shear_share,
        result[0].theories["larger"].ratio["strips"],
    ) == (0, None, None, None)
    assert (bent.top_shear_share, bent.peak, bent.angle) == (
        None,
        pytest.approx(-hogged.peak),
        pytest.approx(270),
    )
    assert sheared.top_shear_share == pytest.approx(1 - 0.3956, 1e-3)  # NGSolve, turned over
    assert result.ok and result.write(tmp_path)


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        (
            "hole4.toml",
            "diameter = 5.0",
            "diameter = 9",
            "holes[0].diameter = 9: at eccentricity = 2.5 the hole cuts the top flange",
        ),
        ("hole4.toml", "depth = 14.2", "depth = -14.2", "section.depth = -14.2: give a positive"),
        ("hole4.toml", "depth = 14.2", "depth = nan", "section.depth = nan"),
        ("hole4.toml", "eccentricity", "excentricity", "Did you mean 'eccentricity'?"),
        ("hole4.toml", "[material]", "[materials]", "Did you mean 'material'?"),
        ("hole4.toml", "web_thickness = 0.32", "", "section.web_thickness is missing"),
        ("hole4.toml", 'units = "US"', "", "units is missing"),
        ("hole4.toml", 'units = "US"', 'format = 2\nunits = "US"', "upgrade"),
        ("hole4.toml", "moment = 240", 'moment = "20 kip"', "not a unit of moment"),
        ("hole4.toml", "moment = 240", "moment = 2,40", "not valid TOML"),
        ("hole4.toml", "moment = 240", "moment = " + "[" * 5000, "levels of nesting"),
        (
            "hole4.toml",
            "[[holes]]",
            "[[holes]]\ndiameter = 1\n" * 300 + "[[holes]]",
            "301 holes are past the limit",
        ),
        ("hole4.toml", "[[holes]]", "#" * 1_100_000 + "\n[[holes]]", "bytes"),
        (
            "ring.toml",
            "thickness = 0.25",
            "thickness = 2",
            "holes[0].diameter = 4.5: at eccentricity = 2.5 its ring reaches",
        ),
        ("rectangle.toml", "corner_radius = 1", "corner_radius = 4", "holes[0].corner_radius = 4"),
        (
            "worked_example.toml",
            '"6 ft"',
            '"20 ft"',
            "holes[0].x = 240: the hole is not wholly inside the span",
        ),
        (
            "cellular.toml",
            "x = 1500",
            "x = 1200",
            "holes[1].x = 1200: the hole overlaps or touches holes[0]",
        ),
    ],
    ids=lambda text: text[:24],
)
def test_bad_input_exits_2_with_one_message_and_writes_nothing(
    cli, edited, tmp_path, name, old, new, words
):
    ran = cli("verify", edited(name, old, new), "--out", tmp_path / "out")
    assert (ran.code, ran.out, ran.err.count("\n"), (tmp_path / "out").exists()) == (
        2,
        "",
        1,
        False,
    )
    assert words in ran.err


@pytest.mark.parametrize(
    "options",
    [
        ["--tol", "0"],
        ["--flanges", "bar"],
        ["--jobs", "0"],
        ["--out", __file__],
        ["--encoding", "nope"],
    ],
)
def test_bad_options_exit_2(cli, examples, options):
    ran = cli("verify", examples / "hole4.toml", *options)
    assert (ran.code, options[0].strip("-") in ran.err) == (2, True)


@pytest.mark.parametrize(
    "text",
    [
        "20 kip*ft",
        "20 kip-ft",
        "20 k·ft",
        "240000 lb in",
        "27.116358967 kNm",
        "480/2 kip*in",
        "239 4/4 kip*in",
    ],
)
def test_a_value_may_carry_its_unit(edited, text):
    assert bh.read_case(edited("hole4.toml", "moment = 240", f'moment = "{text}"')).loads[
        0
    ].moment == pytest.approx(240)


def test_mixed_units_get_a_warning(edited):
    assert "material.E = 210000 ksi" in str(bh.verify(edited("hole4.toml", "29600", "210000")))
    assert (
        "kN·m?"
        in bh.verify(edited("si_beam.toml", "moment = 100", "moment = 1e8")).to_dict()["warnings"][
            0
        ]
    )


def test_metres_in_an_si_file_get_a_warning(edited):
    assert "only 0.2 mm high" in bh.verify(edited("si_beam.toml", "= 200", "= 0.2")).case.notes[0]


def test_a_sharp_corner_has_no_peak(cli, edited):
    ran = cli("verify", edited("rectangle.toml", "corner_radius = 1", ""), "--json")
    row = ran.data["results"][0]
    assert (ran.code, row["fe"]["strips"]["peak"], row["theories"]["vierendeel"]["verdict"]) == (
        0,
        None,
        None,
    )
    assert "unbounded" in row["warnings"][0]
    assert set(row["omitted"]) == {"elasticity", "curved_beam", "larger"}


def test_two_close_holes(beam_b):
    result = bh.verify(
        bh.Beam(beam_b, [bh.Circle(7, x=-4.5), bh.Circle(7, x=4.5)]),
        [bh.Load(240, 10), bh.Load(0, 1)],
    )
    assert [(row.hole, row.load, row.moment) for row in result] == [
        (0, 0, 195),
        (0, 1, -4.5),
        (1, 0, 285),
        (1, 1, 4.5),
    ]
    left, post = result[0].fe["strips"], result.web_posts[0]
    alone = bh.verify(bh.Beam(beam_b, [bh.Circle(7)]), bh.Load(195, 10))[0].fe["strips"]
    assert (left.angle, left.neighbour_factor) == pytest.approx(
        (335, 28.32 / -alone.peak), 2e-3
    )  # NGSolve
    assert (post.holes, post.width) == ((0, 1), pytest.approx(2))
    assert abs(post.fe["strips"].edge_peak) >= 28.3


def test_a_span_gives_statics_and_deflection(examples):
    result = bh.verify(examples / "worked_example.toml")
    assert (result[0].moment, result[0].shear, result[0].warnings) == (1440, 20, ())
    assert [own.peak for own in result[0].fe.values()] == pytest.approx(
        [-41.61, -39.41], 1e-3
    )  # NGSolve
    # Timoshenko's beam, and the hole's slip and rotation by the unit-load method.
    sag, fe = result.deflection["strips"], result[0].fe["strips"]
    assert sag.without_holes == pytest.approx(
        40 * 240**3 / (48 * 29_000 * 792.6) + 40 * 240 * 2.6 / (4 * 29_000 * 17.43 * 0.358), 5e-3
    )
    assert sag.with_holes - sag.without_holes == pytest.approx(fe.slip / 2 + fe.rotation * 36, 0.03)


def test_a_uniform_load_in_si():
    section = bh.Section.named("IPE 400", units="SI")
    result = bh.verify(bh.Beam(section, [bh.Circle(150, x=3000)]), bh.Span(12_000, uniform_load=10))
    assert (
        result[0].moment,
        result[0].shear,
        result[0].fe["strips"].top_shear_share,
    ) == pytest.approx((135, 30, 0.5), 5e-3)
    bending, shear = (
        5 * 10 * 12_000**4 / (384 * 200_000 * section.inertia),
        10 * 12_000**2 * 2.6 / (8 * 200_000 * 386.5 * 8.6),
    )
    assert result.deflection["strips"].without_holes == pytest.approx(bending + shear, 5e-3)
    assert "fillets are ignored" in " ".join(str(result).split())


def test_loads_too_near_a_hole_get_warnings(beam_b):
    result = bh.verify(
        bh.Beam(beam_b, [bh.Circle(6, x=12)]), bh.Span(100, point_loads=[bh.PointLoad(13, 5)])
    )
    assert result.ok
    assert [
        "left support is 0.63 d" in result[0].warnings[0],
        "over the hole" in result[0].warnings[1],
    ] == [True, True]


def test_a_point_load_is_not_taken_for_a_neighbour(beam_b):
    beam = bh.Beam(beam_b, [bh.Circle(7, x=50), bh.Circle(7, x=150)])
    fe = bh.verify(beam, bh.Span(200, point_loads=[bh.PointLoad(50, 9)]), flanges="strips")[0].fe
    assert (fe["strips"].neighbour_factor, fe["strips"].top_shear_share) == (
        pytest.approx(1, 2e-3),
        None,
    )


def test_the_cellular_beam_is_symmetric_and_its_posts_obey_statics(examples):
    result = bh.verify(examples / "cellular.toml", jobs=2)
    peaks = np.abs([row.fe["strips"].peak for row in result])
    assert (len(peaks), peaks) == (20, pytest.approx(peaks[::-1], 1e-3))
    # A post carries the change in a tee's thrust: V s Q / I of the net section.
    tee = 200 * 16 * 292 + 10 * 84 * 242
    inertia = bh.Section(600, 200, 16, 10).inertia - 10 * 400**3 / 12
    by_hand = 12 * (6600 - 3600) * 600 * tee / inertia / (200 * 10)
    assert result.web_posts[4].fe["strips"].mean_shear_stress == pytest.approx(by_hand, 0.03)


def test_a_plate(cli, edited):
    data = cli(
        "verify", edited("plate.toml", "hole_diameter = 30", "hole_diameter = 50"), "--json"
    ).data
    assert data["results"][0]["fe"]["peak"] == pytest.approx(434.8, 1e-3)  # NGSolve
    assert data["results"][0]["theories"]["cubic"]["ratio"] == pytest.approx(0.994, abs=1e-3)
    assert data["limit_loads"] == pytest.approx(
        {"fe_first_yield": 81.65, "first_yield": 82.13, "net_yield": 177.5, "fracture": 245}, 1e-3
    )


def test_results_are_frozen_and_give_arrays(hole4):
    curves = hole4[0].curves
    assert all({"bars", "strips"} < set(sources) for sources in curves.values())
    with pytest.raises(ValueError, match="read-only"):
        curves["edge"]["strips"].stress[0] = 0
    with pytest.raises(TypeError):
        hole4[0].fe["strips"] = None
    far = curves["bottom_flange"]
    assert far["strips"].stress[-1] == pytest.approx(far["gross"].stress[-1], 0.04)
    assert pickle.loads(pickle.dumps(hole4)).to_dict() == hole4.to_dict()


def test_the_map(cli, tmp_path):
    ran = cli(
        "map",
        "--diameters",
        0.45,
        0.75,
        "--eccentricities",
        0,
        0.2,
        "--grid",
        3,
        3,
        "--out",
        tmp_path,
        "--json",
    )
    with (tmp_path / "map.csv").open() as file:
        rows = {
            (r["diameter_ratio"], r["eccentricity_ratio"], r["moment_shear_ratio"]): r
            for r in csv.DictReader(file)
        }
    assert {key[:2] for key in rows} == {
        ("0.45", "0"),
        ("0.6", "0"),
        ("0.75", "0"),
        ("0.45", "0.1"),
        ("0.6", "0.1"),
        ("0.45", "0.2"),
    }
    nominal = 30 * 5 / bh.Section(10, 4, 0.5, 0.4).inertia + 1 / 4
    assert [
        float(rows["0.6", "0.1", "3"][k]) * nominal for k in ("fe_bars", "fe_strips")
    ] == pytest.approx([4.56, 3.84], 2e-3)  # NGSolve
    assert "outside its range" in rows["0.75", "0", "inf"]["flags"]
    assert ran.data["findings"]["strips"]["larger"]["lowest"]["error"] == pytest.approx(
        -0.3, abs=0.03
    )
    assert len(list(tmp_path.glob("*.svg"))) == len(list(tmp_path.glob("*.png"))) == 10


def test_a_map_with_a_ring_in_another_section(cli, tmp_path):
    ran = cli(
        "map",
        "--section",
        "W14X38",
        "--ring",
        3,
        0.25,
        "--grid",
        3,
        1,
        "--flanges",
        "strips",
        "--json",
        "--out",
        tmp_path,
    )
    assert [ran.data["section"][key] for key in SIZES] == [14.1, 6.77, 0.515, 0.31]
    assert (list(ran.data["findings"]["strips"]), ran.data["results"][0]["elasticity"]) == (
        ["curved_beam"],
        None,
    )
