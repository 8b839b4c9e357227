"""The fitted strength formula: its arithmetic, its origin, its claims, and its range."""

import runpy
from dataclasses import replace

import numpy as np
import pandas
import pytest

import beamhole as bh
from beamhole.analytic import fitted_strength
from beamhole.analytic.fitted_strength import FIT, MARGIN
from beamhole.model.loads import consistent
from beamhole.model.units import unit_system
from beamhole.studies.methods import evaluate

KEY = "fitted_strength"
SECTION = bh.Section(600, 180, 13.5, 8.6)
CELLS = bh.Circle(420, x=540).row(10, 546)
SPAN = bh.Span(5994, uniform_load=1)
START = dict(k0=1.5, k1=0, k2=0.5, k3=0, l0=1, l1=0, l2=0, n=4, c=1, a=0.3, v=1.5)  # noqa: C408


def at_holes(holes=CELLS, section=SECTION, span=SPAN, units="SI", **steel):
    """The estimate at each hole, or else the reason why there is none."""
    beam = bh.Beam(section, holes, material=bh.Material(**(steel or {"fy": 355})), units=units)
    span = consistent(span, unit_system(units))
    found = (evaluate([fitted_strength.METHOD], beam, hole, span) for hole in range(len(holes)))
    return [estimates.get(KEY) or omitted[KEY] for estimates, omitted in found]


def by_the_method(row):
    sizes = ("flange_width", "flange_thickness", "web_thickness")
    section = bh.Section(600, *(row[f"section.{size}"] for size in sizes))
    holes = bh.Circle(row["diameter"], x=row["first"]).row(int(row["posts"]) + 1, row["pitch"])
    span = bh.Span(row["span.length"], uniform_load=1)
    return at_holes(holes, section, span, fy=row["material.fy"])


@pytest.fixture(scope="module")
def formula(examples):
    return runpy.run_path(examples / "studies/strength_formula.py")["strength"]


@pytest.fixture(scope="module")
def unseen(examples):
    return pandas.read_csv(examples / "studies/cellular_unseen_results.csv")


def test_the_manuals_example_by_hand():
    """Each tee is 90 deep, with an area of 3,087.9, and their centroids are 567.32 apart."""
    first, *_, fifth = at_holes()[:5]
    assert (first.mode, first.value) == ("web_post", pytest.approx(79.14, 1e-3))
    assert (fifth.mode, fifth.value) == ("bending", pytest.approx(135.4, 1e-3))


def test_calibrate_gives_the_coefficients_from_the_studys_table(examples, formula):
    table = examples / "studies/cellular_results.csv"
    found = bh.calibrate(table, observed="load_factor", formula=formula, start=START)
    assert found.coefficients == pytest.approx(FIT._asdict(), rel=2e-3, abs=1e-3)


def test_it_is_the_formula_that_was_fitted_and_the_table_has_its_loads(formula, unseen):
    """The example's formula is written apart, with a tee's properties in closed form."""
    columns = {name.replace(".", "_"): unseen[name].to_numpy() for name in unseen}
    names = formula.__code__.co_varnames[: formula.__code__.co_argcount - len(FIT)]
    expected = MARGIN * formula(*(columns[name] for name in names), *FIT)
    assert unseen[KEY].to_numpy() == pytest.approx(expected)
    for (_, row), load in zip(unseen[::4].iterrows(), expected[::4], strict=True):
        estimates = by_the_method(row)
        assert min(each.value for each in estimates) == pytest.approx(load)
        assert not any(each.flags for each in estimates)


def test_it_meets_its_claims_on_beams_that_it_was_not_fitted_to(unseen):
    ratios = (unseen[KEY] / unseen.load_factor)[unseen.status == "ok"]
    assert len(ratios) >= 100
    assert 0.95 <= ratios.mean() <= 1
    assert np.std(ratios, ddof=1) / ratios.mean() <= 0.06
    assert ratios.max() <= 1.1


def test_it_gives_the_same_load_in_inches():
    ksi, kip_per_inch = 6.894757293168361, 175.126835246476
    section = bh.Section(*(size / 25.4 for size in SECTION.sizes))
    holes = bh.Circle(420 / 25.4, x=540 / 25.4).row(10, 546 / 25.4)
    span = bh.Span(5994 / 25.4, uniform_load=1 / kip_per_inch)
    in_inches = at_holes(holes, section, span, "US", fy=355 / ksi, E=200_000 / ksi)
    assert [each.value for each in in_inches] == pytest.approx([each.value for each in at_holes()])
    assert not in_inches[0].flags


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"holes": bh.Circle(280, x=400).row(14, 400)}, "D/d is 0.467, under 0.5"),
        ({"holes": bh.Circle(420, x=540).row(8, 700)}, "p/D is 1.67, over 1.6"),
        ({"holes": bh.Circle(420, x=300).row(10, 546)}, "the end post"),
        ({"section": bh.Section(600, 180, 11, 6)}, "d/t_w is 100, over 95"),
        ({"section": bh.Section(600, 300, 18, 10)}, "b/d"),
        ({"section": bh.Section(600, 180, 25, 8.6)}, "t_f/t_w"),
        ({"section": bh.Section(600, 260, 13.5, 8.6)}, "b/t_f"),
        ({"section": replace(SECTION, root_radius=15)}, "fillets"),
        ({"fy": 690}, "f_y in MPa is 690, over 460"),
        ({"fy_web": 235, "fy_flange": 355}, "one steel"),
        ({"span": bh.Span(9000, uniform_load=1)}, "L/d is 15"),
        ({"span": bh.Span(5994, point_loads=[bh.PointLoad(2997, 9)])}, "uniform load"),
        ({"span": replace(SPAN, uniform_load=-1)}, "downward"),
        ({"span": replace(SPAN, imperfection=12)}, "default imperfections"),
        ({"span": replace(SPAN, stiffener_thickness=2)}, "no thinner than the web"),
        ({"fy": 355, "E": 70_000}, "E in GPa is 70, under 195"),
        ({"fy": 355, "residual_stress": "lehigh"}, "residual stress"),
        ({"span": replace(SPAN, supports="cantilever")}, "simple span"),
        ({"span": bh.Load(100, 50)}, "simple span"),
        ({"span": replace(SPAN, bracing=[])}, "braced"),
    ],
)
def test_it_is_flagged_outside_its_ranges(changes, words):
    assert words in "; ".join(at_holes(**changes)[1].flags)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"holes": CELLS[:1]}, "close row"),
        ({"holes": bh.Hexagon(500, 400, 200, x=540).row(8, 700)}, "circles"),
        ({"holes": bh.Circle(420, x=540, eccentricity=20).row(10, 546)}, "mid-depth"),
        ({"section": replace(SECTION, bottom_flange_width=250)}, "equal flanges"),
        ({"span": replace(SPAN, axial=-100)}, "axial"),
    ],
)
def test_it_is_left_out_of_other_beams(changes, words):
    assert words in at_holes(**changes)[0]
