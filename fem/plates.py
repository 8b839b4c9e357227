"""A long plate with a central hole, under a unit tension."""

from functools import partial

from beamhole.fem.core.body import Body
from beamhole.fem.core.loads import uniform_line_load
from beamhole.fem.core.space import Space
from beamhole.fem.webs import WebProblem
from beamhole.meshes.webs import Web
from beamhole.model.arrays import Floats
from beamhole.model.outline import Outline
from beamhole.model.plates import Plate


def _pull(width: float, space: Space) -> Floats:
    return uniform_line_load(space, space.mesh.line("right"), 1 / width, 0)[None]


def plate_problem(plate: Plate, margin: float) -> WebProblem:
    """The right half, to `margin` widths beyond the hole. The tension is along x."""
    radius = plate.hole_diameter / 2
    hole = Outline(0, 0, radius=radius)
    web = Web(0, radius + margin * plate.width, plate.width / 2, (hole,), halved=True)
    body = partial(Body.of_groups, thickness=plate.thickness, nu=plate.material.nu)
    return WebProblem(web, body, partial(_pull, plate.width), parity=(1,))
