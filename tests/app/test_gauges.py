import pytest

import beamhole as bh


@pytest.fixture
def readings(tmp_path):
    """Made-up readings: 10 microstrain a kip on channel a, and pure shear on a rosette."""
    lines = ["Load,time,a,r1,r2,r3,off"]
    lines += [
        f"{p},{p}:00,{7 + 10 * p + 90 * (p == 5)},0,{13 * p},0,{-14000 + p % 3}"
        for p in range(1, 11)
    ]
    (tmp_path / "up.csv").write_text("\n".join(lines))
    (tmp_path / "down.csv").write_text(
        "load;a\n" + "".join(f"{p};{-12 * p},0\n" for p in range(1, 5))
    )
    return tmp_path / "up.csv"


def test_fits_rejections_dead_channels_and_stresses(readings):
    found = bh.gauges(readings, rosettes=[("r1", "r2", "r3")], modulus=30_000, at_load=10)
    fit, stresses = found.channels[0], {own.id: own for own in found.stresses}
    assert (fit.slope, fit.intercept, fit.rejected, fit.increments[3:5]) == (
        pytest.approx(10),
        pytest.approx(7),
        (5,),
        (100, -80),
    )
    assert (found.dead_channels, stresses["off"].stress, stresses["a"].stress) == (
        ("off",),
        None,
        pytest.approx(3),
    )
    rosette = stresses["r1/r2/r3"]
    assert (rosette.stress_xy, rosette.principal_angle) == pytest.approx(
        (30_000 / 2.6 * 260e-6, 45)
    )
    assert "time" in found.warnings[0]


def test_plain_strain_is_questioned_unless_its_unit_is_given(tmp_path):
    for unit, stress, questioned in (("", 2.9e-6, True), ("(strain)", 2.9, False)):
        (path := tmp_path / "r.csv").write_text(f"load,a{unit}\n1,0.0001\n2,0.0002\n")
        found = bh.gauges(path, units="US")
        assert (found.stresses[0].stress, "plain strain" in found.warnings[-1]) == (
            pytest.approx(stress),
            questioned,
        )


def test_upright_and_inverted_are_averaged(readings):
    found = bh.gauges(
        readings, inverted=readings.with_name("down.csv"), units="US", drop=["a@5@upright"]
    )
    assert (found.stresses[0].stress, found.channels[0].dropped) == (
        pytest.approx(29_000 * 11e-6),
        (5,),
    )
    assert "Too few readings" in found.warnings[-1]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--drop", "a@77"], "no such reading"),
        (["--rosette", "r1,r2,r9"], "r9"),
        (["--confidence", "0.5"], "0.999"),
    ],
)
def test_bad_options(cli, readings, options, words):
    ran = cli("gauges", readings, "--units", "US", *options)
    assert (ran.code, words in ran.err) == (2, True)


def test_the_synthetic_example_meets_the_model_that_made_it(examples, tmp_path):
    found = bh.gauges(
        examples / "synthetic_readings.csv",
        layout=examples / "synthetic_layout.csv",
        case=examples / "hole4.toml",
        at_load=20,
    )
    assert len(found.comparison) == 10
    assert all(
        row.measured == pytest.approx(row.predicted["strips"], rel=0.06, abs=0.1)
        for row in found.comparison
    )
    assert {"elasticity", "curved_beam", "gross", "tees"} < {
        source for row in found.comparison for source in row.predicted
    }
    assert "measured_hole0.png" in [path.name for path in found.write(tmp_path)]
