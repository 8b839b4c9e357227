"""A beam as plates on their mid-surfaces, and its mesh.

Its cross plates are "top_flange" and "bottom_flange", "ring0" and "rib0" and so on for the rings
and the longitudinal stiffeners, "stiffener0" and so on for the transverse ones, and "bearing0" and
so on.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from beamhole.meshes.fillet_strips import fillet_strip
from beamhole.meshes.mesh import Mesh
from beamhole.meshes.quartering import quartered
from beamhole.meshes.shell import CrossPlate, ShellMesh
from beamhole.meshes.sizing import Grading, Spot
from beamhole.meshes.web_meshing import mesh_web
from beamhole.meshes.webs import Border, Web
from beamhole.model.holes import Hole, Ring, Stiffeners
from beamhole.model.rounded_box import RoundedBox
from beamhole.model.section import Section

SIDES = ("bottom", "top")
_OF_A_BEARING = 1 / 3  # its thickness over its length, and the least of the flange's over its own
_BEFORE_QUARTERING = Grading(
    corner=0.25, tangent=0.8, on_arc=0.8, in_ligament=1.0, aspect=4.0, at_mark=1.0, in_pairs=True
)


class TransversePlate(NamedTuple):
    """A transverse stiffener at `x`, which reaches `outstand` from the web's mid-plane on two
    `sides` or on one. One that the span does not list is not `listed`."""

    x: float
    thickness: float
    outstand: float
    sides: int = 2
    listed: bool = False


class BearingPlate(NamedTuple):
    """A stiff plate that takes the place of the flange on one `side`, from `start` to `end`."""

    side: str
    start: float
    end: float


class Plating(NamedTuple):
    """A beam from x = 0 to `length`. Its `stiffeners` have rising x, and may be at its ends.

    It has vertices on its top flange at `marks`, on its bottom one at `bottom_marks`, and in its
    web at `nodes`.
    """

    section: Section
    holes: Sequence[Hole]
    length: float
    stiffeners: tuple[TransversePlate, ...]
    marks: tuple[float, ...] = ()
    bottom_marks: tuple[float, ...] = ()
    nodes: tuple[complex, ...] = ()
    bearings: tuple[BearingPlate, ...] = ()


def outstand_of(section: Section, width: float, sides: int) -> float:
    """How far a stiffener of this total width reaches from the web's mid-plane."""
    return width / 2 if sides == 2 else width - section.thickest_web / 2


def flange_level(section: Section, side: str) -> float:
    """The y of a flange's mid-surface."""
    flange = section.flange(side)
    return (flange.bottom + flange.top) / 2


def web_of(plating: Plating) -> Web:
    """A ring's web reaches the ring's mid-surface."""
    section, holes = plating.section, plating.holes
    stiffened = (plate for hole in holes for plate in hole.stiffener_outlines)
    lines = {*(plate.x for plate in plating.stiffeners), *(node.real for node in plating.nodes)}
    return Web(
        left=0.0,
        right=plating.length,
        bottom=Border(flange_level(section, "bottom")),
        top=Border(flange_level(section, "top")),
        holes=tuple(hole.outline.grown(hole.ring_thickness / 2) for hole in holes),
        stiffeners=tuple(x for x in sorted(lines) if 0 < x < plating.length),
        marks=plating.marks,
        bottom_marks=plating.bottom_marks,
        nodes=plating.nodes,
        levels=() if section.joint is None else (section.joint,),
        longitudinal_stiffeners=tuple(
            RoundedBox(plate.x, plate.y, plate.half_length) for plate in stiffened
        ),
    )


def _stations(needed: Sequence[float], widest: float) -> list[float]:
    """The rising z from 0 that include those `needed`, with no strip much over `widest`."""
    stations = [0.0]
    for start, end in pairwise(sorted({0.0, *needed})):
        strips = max(1, math.ceil((end - start) / widest - 0.25))
        stations += np.linspace(start, end, strips + 1)[1:].tolist()
    return stations


def _across(stations: Sequence[float], outstand: float, sides: int = 2) -> tuple[float, ...]:
    within = [z for z in stations if 0 < z <= outstand]
    behind = [-z for z in reversed(within)] if sides == 2 else []
    return (*behind, 0.0, *within)


def _flange(
    plating: Plating, mesh: Mesh, side: str, stations: Sequence[float]
) -> Iterator[CrossPlate]:
    """One flange, and then the bearings that take its place."""
    flange, strip = plating.section.flange(side), fillet_strip(plating.section, side)
    across, sides = _across(stations, flange.width / 2), mesh.lines[side]
    middles, is_flange, bearings = mesh.points[sides, 0].mean(axis=1), np.ones(len(sides), bool), []
    for i, (of_side, start, end) in enumerate(plating.bearings):
        if of_side == side:
            is_under = (start < middles) & (middles < end)
            is_flange &= ~is_under
            thickness = max(_OF_A_BEARING * (end - start), flange.height / _OF_A_BEARING)
            thicknesses = (thickness,) * (len(across) - 1)
            bearings.append(CrossPlate(f"bearing{i}", sides[is_under], across, thicknesses))
    in_strip = [abs(a + b) / 2 < strip.half_width for a, b in pairwise(across)]
    thicknesses = tuple(strip.thickness if inside else flange.height for inside in in_strip)
    solidity = tuple(strip.solidity if inside else 1.0 for inside in in_strip)
    yield CrossPlate(f"{side}_flange", sides[is_flange], across, thicknesses, solidity=solidity)
    yield from bearings


def _flanges_and_stiffeners(plating: Plating, mesh: Mesh, widest: float) -> Iterator[CrossPlate]:
    """The flanges and the transverse stiffeners, which share their stations."""
    section = plating.section
    needed = [section.flange(side).width / 2 for side in SIDES]
    needed += [fillet_strip(section, side).half_width for side in SIDES]
    needed += [each.outstand for each in plating.stiffeners]
    stations = _stations(needed, widest)
    for side in SIDES:
        yield from _flange(plating, mesh, side, stations)

    lines = {0.0: "left", plating.length: "right"}
    lines |= {x: f"stiffener{i}" for i, x in enumerate(web_of(plating).stiffeners)}
    for i, plate in enumerate(plating.stiffeners):
        across = _across(stations, plate.outstand, plate.sides)
        thicknesses = (plate.thickness,) * (len(across) - 1)
        yield CrossPlate(f"stiffener{i}", mesh.lines[lines[plate.x]], across, thicknesses)


def _reinforcement(plating: Plating, mesh: Mesh, widest: float) -> Iterator[CrossPlate]:
    def cross_plate(name: str, line: str, plate: Ring | Stiffeners, sides: int) -> CrossPlate:
        outstand = outstand_of(plating.section, plate.width, sides)
        across = _across(_stations([outstand], widest), outstand, sides)
        return CrossPlate(name, mesh.lines[line], across, (plate.thickness,) * (len(across) - 1))

    holes = plating.holes
    for i, hole in enumerate(holes):
        if hole.ring:
            straight = cross_plate(f"ring{i}", f"hole{i}", hole.ring, 2)
            yield straight._replace(centre=hole.outline.centre)
    plates = [hole.stiffeners for hole in holes for _ in hole.stiffener_outlines if hole.stiffeners]
    for i, plate in enumerate(plates):
        yield cross_plate(f"rib{i}", f"rib{i}", plate, plate.sides)


def mesh_plating(plating: Plating, grading: Grading, spots: Sequence[Spot] = ()) -> ShellMesh:
    """The web is in triangles, which are smaller at any `spots`."""
    web = replace(web_of(plating), spots=tuple(spots))
    return _with_cross_plates(
        plating, mesh_web(web, grading), grading.largest * grading.scale * web.depth
    )


def mesh_in_quads(plating: Plating, size: float) -> ShellMesh:
    """Quadrilaterals alone, of about this size, as other programs' shells want them."""
    web = web_of(plating)
    grading = _BEFORE_QUARTERING._replace(largest=2 * size / web.depth)
    return _with_cross_plates(plating, quartered(mesh_web(web, grading)), size)


def _with_cross_plates(plating: Plating, elevation: Mesh, widest: float) -> ShellMesh:
    cross_plates = (
        *_flanges_and_stiffeners(plating, elevation, widest),
        *_reinforcement(plating, elevation, widest),
    )
    section = plating.section
    is_below = elevation.centroids[:, 1] < (section.joint or 0.0)
    thickness = np.where(is_below, section.web_thickness_at("bottom"), section.web_thickness)
    return ShellMesh(elevation, thickness, cross_plates)
