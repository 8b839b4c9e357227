"""Expected areas are from plane geometry."""

import math

import numpy as np
import pytest

from beamhole.meshes.gmsh_session import session
from beamhole.meshes.sizing import Grading
from beamhole.meshes.web_meshing import mesh_web
from beamhole.meshes.webs import Border, Web
from beamhole.model.holes import Polygon
from beamhole.model.rounded_box import RoundedBox

HEXAGON = [(2, 0), (1, 3**0.5), (-1, 3**0.5), (-2, 0), (-1, -(3**0.5)), (1, -(3**0.5))]
DIAMOND = [(4, 0), (0, 3), (-4, 0), (0, -3)]


def polygon(x, y, corners, radius=0):
    return Polygon(corners, radius, x=x, eccentricity=y).outline


@pytest.fixture(scope="module")
def full_web():
    """With a ring, a rounded rectangle, a tiny hole, flanges and a stiffener."""
    holes = (
        RoundedBox.circle(-3, -1, 2),
        RoundedBox.rectangle(4, 0, 5, 3, 0.5),
        RoundedBox.circle(9, 3, 0.006),
    )
    return mesh_web(
        Web(-10, 12, Border(-5, 0.5), Border(5, 0.5), holes, (0.3, 0, 0), stiffeners=(0.5,)),
        Grading(),
    )


def cell_corners(mesh):
    return sorted(sorted(corners) for corners in mesh.points[mesh.triangles].round(9).tolist())


def test_the_mesh_follows_every_true_edge(full_web, area):
    holes = math.pi * (4 + 0.25 + 0.006**2) + (5 * 3 - 1)
    assert area(full_web) == pytest.approx(22 * 11 - holes, 1e-10)


def test_a_ring_has_its_true_area(full_web, area):
    assert area(full_web, full_web.regions["ring0"]) == pytest.approx(math.pi * (2.3**2 - 4), 1e-9)


def test_the_top_flange_is_above_the_web(full_web):
    assert full_web.centroids[full_web.regions["top_flange"], 1].min() > 5


@pytest.mark.parametrize("halved", [False, True], ids=["whole", "half"])
@pytest.mark.parametrize("radius", [0, 0.5])
@pytest.mark.parametrize(
    ("corners", "sharp_area", "lost_to_unit_radius"),
    [(HEXAGON, 6 * math.sqrt(3), 2 * math.sqrt(3) - math.pi), (DIAMOND, 24, 25 / 6 - math.pi)],
    ids=["hexagon", "diamond"],
)
def test_the_mesh_follows_a_polygon(area, corners, sharp_area, lost_to_unit_radius, radius, halved):
    hole = polygon(0, -1, corners, radius)
    mesh = mesh_web(Web.flat(0 if halved else -9, 9, 5, (hole,), halved=halved), Grading())
    whole = 180 - sharp_area + lost_to_unit_radius * radius**2
    assert area(mesh) == pytest.approx(whole / 2 if halved else whole, 1e-10)


def test_a_web_turned_over_gets_the_mirror_image():
    webs = [Web.flat(-9, 9, 5, (polygon(0, y, HEXAGON, 0.3),)) for y in (1, -1)]
    upright, turned = (mesh_web(web, Grading()) for web in webs)
    assert np.allclose(cell_corners(turned), cell_corners(upright.scaled(1, -1)), rtol=0, atol=1e-7)


def test_sides_along_a_thin_sloping_ligament_are_short():
    gap = 0.005
    pitch = 2 * math.sqrt(3) + gap
    holes = (polygon(0, 0, HEXAGON), polygon(pitch * 0.75**0.5, pitch / 2, HEXAGON))
    mesh = mesh_web(Web.flat(-9, 9, 5, holes), Grading())
    sides = mesh.points[mesh.lines["hole0"]]
    facing = [holes[1].distance(*middle) < 1.01 * gap for middle in sides.mean(axis=1)]
    assert np.linalg.norm(np.diff(sides[facing], axis=1), axis=2).max() < 20 * gap


@pytest.mark.parametrize("height", [0, 1.3])
def test_a_mesh_does_not_depend_on_those_before_it(height):
    """Points on one circle tie, and gmsh settles a tie at random."""
    web = Web.flat(0, 25, 5, (RoundedBox.circle(0, height, 2),), halved=True)
    first = cell_corners(mesh_web(web, Grading()))
    with session():
        assert all(cell_corners(mesh_web(web, Grading())) == first for _ in range(20))
