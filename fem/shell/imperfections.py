"""The crooked shapes from which a collapse starts, and the stresses that rolling leaves."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from beamhole.fem.plane.body import plane_stress
from beamhole.fem.shell.body import Body
from beamhole.fem.shell.buckling import Modes, of_unit_size
from beamhole.fem.shell.kinds import FLEXURAL, LATERAL_TORSIONAL, Kind, kind_of
from beamhole.fem.shell.pieces import Piece
from beamhole.fem.shell.space import FLANGES, WEB
from beamhole.fem.shell.strain_tables import STRAINS, STRETCH
from beamhole.fem.shell.symmetry import is_sideways
from beamhole.meshes.shell_beams import SIDES, level
from beamhole.model.arrays import Floats

CLOSE = 0.1
"""A mode whose factor is within this share of the lowest may serve as the imperfection."""
OF_WEB, OF_LENGTH = 200, 500


class Imperfection(NamedTuple):
    """The buckling `mode`, from 0, with its greatest displacement at `size`, which has a sign."""

    mode: int
    size: float
    kind: Kind


def usual_size(piece: Piece, kind: Kind) -> float:
    if kind.name == LATERAL_TORSIONAL:
        return piece.unbraced_length / OF_LENGTH
    if kind.name == FLEXURAL:
        return piece.span.length / OF_LENGTH
    return piece.section.web_depth / OF_WEB


def imperfections_of(piece: Piece, modes: Modes) -> Iterator[Imperfection]:
    """The first mode, the second if it is close, and each with both signs if the sign matters."""
    for mode, (factor, shape) in enumerate(zip(modes.factors[:2], modes.shapes, strict=False)):
        if factor > (1 + CLOSE) * modes.factors[0] or piece.span.imperfection == 0:
            return
        kind = kind_of(piece, modes.body, shape)
        size = piece.span.imperfection or usual_size(piece, kind)
        yield Imperfection(mode, size, kind)
        if not is_sideways(modes.body.space, shape):
            yield Imperfection(mode, -size, kind)


def same_shape(modes: Modes, known: Modes, mode: int) -> Floats:
    """The mix of these `modes` that is most like one of the `known`, which are on another mesh.

    Modes whose factors are close mix differently on each mesh, so their numbers are no guide.
    """
    from scipy.spatial import KDTree

    _, nearest = KDTree(modes.body.space.points).query(known.body.space.points)
    shapes = np.array(modes.shapes)
    samples = shapes[:, nearest, :3].reshape(len(shapes), -1)
    mix, *_ = np.linalg.lstsq(samples.T, known.shapes[mode][:, :3].ravel(), rcond=None)
    mixed = np.tensordot(mix, shapes, 1)
    greatest = np.abs(mixed[:, :3]).max()
    return mixed / greatest if greatest > 0.05 else of_unit_size(shapes[0])


def _rolled_pattern(piece: Piece, body: Body) -> Floats:
    """The stress along x at each Gauss point: +1 at the junctions, and falling in straight lines
    to −1 at the flanges' tips and in the middle of the web."""
    _, y, z = body.gauss.places.T
    bottom, top = (level(piece.section, side) for side in SIDES)
    plate = np.array(body.space.plates)[body.gauss.plate]
    pattern = np.where(plate == WEB, 4 * np.abs(y - (top + bottom) / 2) / (top - bottom) - 1, 0.0)
    for side, name in zip(SIDES, FLANGES, strict=True):
        in_flange = plate == name
        pattern[in_flange] = 1 - 4 * np.abs(z[in_flange]) / piece.section.flange(side).width
    return pattern


def locked_in_strains(piece: Piece, straight: Body, body: Body, peak: float) -> Floats:
    """Those of residual stresses of this `peak`, over E, once the holes and the ends are cut.

    `body` is the crooked one. It is in equilibrium under them, with no load.
    """
    first, second = body.in_one_row([cells.axes[..., 0, :] for cells in body.cells]).T
    along_x = np.stack([first**2, second**2, first * second], axis=1)
    stress = peak * _rolled_pattern(piece, straight)[:, None] * along_x
    resultants, strains = np.zeros((2, len(stress), STRAINS))
    resultants[:, STRETCH] = stress * body.gauss.thickness[:, None]
    strains[:, STRETCH] = stress @ np.linalg.inv(plane_stress(body.nu))

    unbalanced = body.forces(body.by_batch(resultants))
    release = body.elastic_factors().solve(-unbalanced)
    return strains + body.in_one_row(body.small_strains(release))
