import numpy as np
import pytest

import beamhole as bh


def test_a_sharp_corner_fails_by_finite_elements_under_any_load(beam_b):
    row = bh.check(bh.Beam(beam_b, [bh.Rectangle(4, 3)]), bh.Load(10, 1), fb=30, fv=20)[0]
    assert row.passes_by_theory is True
    assert row.passes_by_fe is False
    assert row.fe_utilisation is None


@pytest.fixture(scope="module")
def close_rings():
    holes = [bh.Circle(200, x=x, ring=bh.Ring(150, 15)) for x in (-122, 122)]
    beam = bh.Beam(bh.Section.named("IPE400", units="SI"), holes, material=bh.Material(fy=355))
    return bh.check(beam, bh.Load(0, 140), flanges="strips")[0]


def test_a_web_post_can_fail_a_hole_that_the_formulas_pass(close_rings):
    post, _ = close_rings.fe_lines
    assert post.fe["strips"].utilisation > 1
    assert close_rings.passes_by_theory is True
    assert close_rings.passes is False


def test_the_web_outside_a_ring_carries_the_posts_pure_shear(close_rings):
    post, weld = (line.fe["strips"] for line in close_rings.fe_lines)
    assert weld.stress == pytest.approx(3**0.5 * post.stress, 0.01)


def test_under_a_load_the_tees_shear_is_the_greatest_along_it(beams):
    """By symmetry there is none on the centreline. The search must match a fine grid."""
    result = bh.check(beams / "check_load_over_hole.toml", flanges="strips")
    (top_tee,) = [line for line in result[0].lines if line.part == "top_tee"]
    x, y = np.meshgrid(np.linspace(25.5, 30, 46), np.linspace(0, 8.42, 85))
    in_steel = np.hypot(x - 30, y) > 4.5
    on_grid = np.abs(result.verification.stress_at(x[in_steel], y[in_steel])[:, 2]).max()
    assert abs(top_tee.fe["strips"].stress) == pytest.approx(on_grid, 0.01)
    assert on_grid > 10


def test_many_loads_give_what_each_gives_alone(beam_b):
    beam = bh.Beam(beam_b, [bh.Circle(5, x=20, eccentricity=2)])
    loads = [bh.Load(100, 0), bh.Load(0, 3), bh.Load(-240, 10)]
    together, alone = (bh.check(beam, each, fb=30, fv=20) for each in (loads, loads[2]))
    stresses = [
        [line.fe["strips"].stress for line in row.lines if line.fe]
        for row in (together[2], alone[0])
    ]
    assert stresses[0] == pytest.approx(stresses[1])


def test_a_hybrid_beam_fails_when_its_web_yields():
    """300 kN·m × 186.5 mm / 218.76e6 mm⁴ is 255.8 MPa."""
    steel = bh.Material(fy_web=235, fy_flange=460)
    beam = bh.Beam(bh.Section.named("IPE400", units="SI"), [bh.Circle(80)], material=steel)
    row = bh.check(beam, bh.Load(300, 0), flanges="strips")[0]
    assert row.lines[row.governing].part == "hybrid_web"
    assert row.utilisation == pytest.approx(255.8 / 235, 1e-3)


@pytest.mark.parametrize("steel", [bh.Material(fy=50), bh.Material()])
def test_an_allowable_stress_past_yield_gets_a_warning(beam_b, steel):
    beam = bh.Beam(beam_b, [bh.Circle(5)], material=steel, units="US")
    result = bh.check(beam, bh.Load(100, 5), fb=3000, fv=20, flanges="bars")
    doubted_pass, reason, *others = result.warnings
    assert "another unit" in doubted_pass
    assert reason.startswith("fb = 3000 is past the steel")
    assert not any("past the steel" in text for text in others)


def test_a_negligible_load_over_a_hole_leaves_the_tees_shear_as_it_was(beam_b):
    def tee_stresses(force):
        span = bh.Span(200, point_loads=[bh.PointLoad(100, 20), bh.PointLoad(40, force)])
        row = bh.check(bh.Beam(beam_b, [bh.Circle(7, x=40)]), span, fb=30, fv=20, flanges="strips")[
            0
        ]
        return [line.fe["strips"].stress for line in row.lines if line.part.endswith("_tee")]

    assert tee_stresses(0.001) == pytest.approx(tee_stresses(0), 5e-3)


@pytest.mark.parametrize(("fy", "fb"), [(355e6, None), (355, 213e6)])
def test_a_pass_with_stresses_in_pascals_is_doubted_in_its_first_line(fy, fb):
    section = bh.Section.named("IPE400", units="SI")
    beam = bh.Beam(section, [bh.Circle(200)], material=bh.Material(fy=fy))
    first_line = str(bh.check(beam, bh.Load(10, 10), fb=fb, flanges="bars")).splitlines()[0]
    assert first_line.startswith("PASSES")
    assert "seem to be in another unit" in first_line


def test_each_of_a_holes_two_posts_is_named():
    holes = bh.Circle(200).row(3, 300)
    beam = bh.Beam(bh.Section.named("IPE400", units="SI"), holes, material=bh.Material(fy=355))
    result = bh.check(beam, bh.Load(0, 50), flanges="bars")
    assert [line.holes for line in result[1].fe_lines] == [(0, 1), (1, 2)]
    assert "shear in web post 1–2" in str(result)
