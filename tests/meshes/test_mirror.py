import math

import pytest

from beamhole.meshes.mirror import with_left_half
from beamhole.meshes.sizing import Grading
from beamhole.meshes.web_meshing import mesh_web
from beamhole.meshes.webs import Web
from beamhole.model.rounded_box import RoundedBox


@pytest.fixture(scope="module")
def whole():
    half = Web.flat(0, 9, 5, (RoundedBox.circle(0, 1, 2),), halved=True)
    return with_left_half(mesh_web(half, Grading()))


def test_the_halves_join_without_a_seam(whole):
    named = sum(len(whole.lines[name]) for name in ("left", "right", "top", "bottom", "hole0"))
    assert len(whole.rim) == named


def test_the_whole_has_the_area_of_a_rectangle_less_a_circle(whole, area):
    assert area(whole) == pytest.approx(180 - 4 * math.pi, 1e-10)
