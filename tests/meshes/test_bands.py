"""Webs with fillet bands, unequal flanges and plates. Expected areas are from plane geometry."""

import math

import numpy as np
import pytest

from beamhole.meshes.sizing import FEW_TRIANGLES, Grading
from beamhole.meshes.web_meshing import mesh_web
from beamhole.meshes.webs import Border, Web
from beamhole.model.rounded_box import RoundedBox

BOTTOM, TOP = Border(-4.2, 0.8, toe=-3.7), Border(4.6, 0.4, toe=4.0)
COARSE = FEW_TRIANGLES._replace(tangent=0.6, plate_end=1.5, in_fillet=1.5, first_row=math.inf)
PLATES = tuple(RoundedBox.rectangle(0, y, 9, 0.3) for y in (-1.9, 2.9))


def circle_up_to(top, radius=2.0, x=0.0):
    return RoundedBox.circle(x, top - radius, radius)


def corners_of(mesh, cells):
    return mesh.points[mesh.triangles[cells]]


@pytest.mark.parametrize("grading", [Grading(), COARSE], ids=["fine", "coarse"])
@pytest.mark.parametrize("halved", [False, True], ids=["whole", "half"])
@pytest.mark.parametrize("top", [3.0, 3.4001, 4.0, 4.3, 4.59])
@pytest.mark.parametrize("radius", [0.05, 3])
def test_the_band_steps_past_a_hole(area, radius, top, halved, grading):
    hole = circle_up_to(top, radius)
    mesh = mesh_web(Web(0 if halved else -9, 9, BOTTOM, TOP, (hole,), halved=halved), grading)
    whole = 180 - math.pi * radius**2
    assert area(mesh) == pytest.approx(whole / 2 if halved else whole, 1e-9)
    corners = corners_of(mesh, mesh.regions["web"])
    in_fillet = corners[corners[..., 1].min(axis=1) > TOP.toe - 1e-9]
    assert np.ptp(in_fillet, axis=1).max(initial=0) < 2 * grading.in_fillet * TOP.band
    toe = mesh.points[mesh.lines["top_toe"]]
    assert min(hole.distance(x, y) for x, y in toe.reshape(-1, 2)) > 0.499 * (TOP.y - top)


def test_each_flange_and_band_has_its_own_height(area):
    mesh = mesh_web(Web(-9, 9, BOTTOM, TOP, (circle_up_to(2),)), Grading())
    heights = {"top_flange": 0.4, "top_fillet": 0.6, "bottom_fillet": 0.5, "bottom_flange": 0.8}
    for name, height in heights.items():
        assert area(mesh, mesh.regions[name]) == pytest.approx(18 * height)


def test_a_load_line_beside_a_step_runs_through_the_bands():
    holes = circle_up_to(4.4), circle_up_to(4.2, x=4.3)
    mesh = mesh_web(Web(-9, 9, BOTTOM, TOP, holes, stiffeners=(2.1,), marks=(0.1,)), Grading())
    sides = mesh.points[mesh.edges[mesh.line("stiffener0")]]
    assert np.ptp(sides[..., 1], axis=1).sum() == pytest.approx(8.8)


@pytest.mark.parametrize("grading", [Grading(), COARSE], ids=["fine", "coarse"])
@pytest.mark.parametrize("halved", [False, True], ids=["whole", "half"])
def test_plates_are_a_region_of_their_true_area(area, halved, grading):
    hole = RoundedBox.rectangle(0, 0.5, 6, 4, 0.5)
    web = Web(0 if halved else -9, 9, BOTTOM, TOP, (hole,), plates=(PLATES,), halved=halved)
    mesh = mesh_web(web, grading)
    assert area(mesh, mesh.regions["plates0"]) == pytest.approx(2.7 if halved else 5.4)
    assert sum(map(len, mesh.regions.values())) == mesh.cell_count


def test_unequal_flanges_turned_over_get_the_mirror_image():
    holes = (RoundedBox.circle(0, 0, 3.5),)
    upright = mesh_web(Web(-9, 9, BOTTOM, TOP, holes), Grading())
    turned = mesh_web(Web(-9, 9, TOP.mirrored(), BOTTOM.mirrored(), holes), Grading())
    assert np.array_equal(turned.points * [1, -1], upright.points)
    assert np.array_equal(turned.regions["top_fillet"], upright.regions["bottom_fillet"])
