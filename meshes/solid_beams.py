"""The solid mesh of the half of a beam that has z ≥ 0, and the volume that it must have.

The middle layer is the web. It swells along each fillet as far as the joint, where the arc is at
45°. There the flange's first layer takes over, and its inner face follows the rest of the arc.
So no element has the cusp in which a fillet ends.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from beamhole.meshes.sizing import Grading
from beamhole.meshes.solid import ACROSS, Layer, Outstand, SolidMesh
from beamhole.meshes.web_meshing import mesh_web
from beamhole.meshes.webs import Border, Web
from beamhole.model.arrays import Floats
from beamhole.model.holes import Hole
from beamhole.model.outline import Outline
from beamhole.model.section import Section

_SENSES = {"bottom": -1, "top": 1}
_GROWTH = 3.0  # from one layer of an outstand to the next
_SLICES = 200  # of each segment of a hole's edge, for its volume


class Fineness(NamedTuple):
    """`grading` is the elevation's. An outstand's first layer is `first_layer` of its thickness."""

    grading: Grading
    first_layer: float


def _border(section: Section, holes: Sequence[Hole], side: str) -> Border:
    """The joint, with the flange outside it. It keeps clear of a hole that cuts into the fillet."""
    sense, radius = _SENSES[side], section.root_radius_at(side)
    root = section.depth / 2 - section.flange(side).height
    ligaments = [root - sense * hole.outline.y - hole.cut_out.half_height for hole in holes]
    joint = root - min([radius * (1 - math.sqrt(0.5)), *(each / 2 for each in ligaments)])
    toe = sense * (root - radius) if radius else None
    return Border(sense * joint, section.depth / 2 - joint, toe)


def _weld(section: Section) -> tuple[float, ...]:
    """The heights between which two webs taper into each other, as a butt weld makes them do."""
    if section.joint is None:
        return ()
    return section.joint - section.thickest_web / 2, section.joint + section.thickest_web / 2


def _half_thickness(section: Section, bottom: float, top: float, y: Floats) -> Floats:
    """The half-thickness of the middle layer, between the joints at `bottom` and `top`, and beyond
    them."""
    y, thicknesses = np.clip(y, bottom, top), [section.web_thickness_at(side) for side in _SENSES]
    half = np.interp(y, _weld(section) or (0.0, 1.0), thicknesses) / 2
    for fillets in section.fillets:
        past_toe = np.clip(fillets.sense * (y - fillets.toe), 0, fillets.radius)
        half += fillets.radius - np.sqrt(fillets.radius**2 - past_toe**2)
    return half


def _flat_layers(start: float, end: float, first: float, lift: float = 0.0) -> list[Layer]:
    """Layers that grow from about `first` thick, or none if there is no room for any."""
    if end - start < 1e-6 * first:
        return []
    count = max(1, round(math.log(1 + (_GROWTH - 1) * (end - start) / first, _GROWTH)))
    shares = (_GROWTH ** np.arange(count + 1) - 1) / (_GROWTH**count - 1)
    return [Layer.flat(a, b, lift) for a, b in pairwise(start + (end - start) * shares)]


def _flange(section: Section, side: str, joint: float, first_layer: float) -> Outstand:
    sense, radius, plate = _SENSES[side], section.root_radius_at(side), section.flange(side)
    to_root = section.depth / 2 - plate.height - sense * joint
    start, first = section.web_thickness_at(side) / 2 + radius, first_layer * plate.height
    layers = []
    if radius:
        # The angle is measured from the fillet's end on the flange.
        angle = math.acos(1 - to_root / radius) * (1 - ACROSS)
        short_of_root = radius * (1 - np.cos(angle))
        layers.append(Layer(start - radius * np.sin(angle), sense * (to_root - short_of_root)))
        first += _GROWTH * radius / 2
    layers += _flat_layers(start, plate.width / 2, first, sense * to_root)
    return Outstand(f"{side}_flange", tuple(layers), joint, sense * section.depth / 2)


def _reinforcement(
    section: Section, holes: Sequence[Hole], first_layer: float
) -> Iterator[Outstand]:
    for i, hole in enumerate(holes):
        for region, part in {f"ring{i}": hole.ring, f"plates{i}": hole.stiffeners}.items():
            if part:
                first = first_layer * max(part.thickness, section.thickest_web / 2)
                layers = _flat_layers(section.thickest_web / 2, part.width / 2, first)
                yield Outstand(region, tuple(layers))


def mesh_beam(section: Section, holes: Sequence[Hole], web: Web, fineness: Fineness) -> SolidMesh:
    """`web` is the elevation, as the plane model has it."""
    bottom, top = (_border(section, holes, side) for side in _SENSES)
    outstands = (
        _flange(section, "bottom", bottom.y, fineness.first_layer),
        _flange(section, "top", top.y, fineness.first_layer),
        *_reinforcement(section, holes, fineness.first_layer),
    )
    elevation = mesh_web(
        replace(web, bottom=bottom, top=top, levels=_weld(section)), fineness.grading
    )
    return SolidMesh(elevation, partial(_half_thickness, section, bottom.y, top.y), outstands)


def _volume_cut(section: Section, outline: Outline) -> float:
    """What an opening takes from the web and its fillets: ∮ x × thickness dy, round its edge."""
    shares = np.linspace(0, 1, _SLICES + 1)
    edge = np.concatenate([each.at(shares) for each in outline.segments])
    middles = (edge[1:] + edge[:-1]) / 2
    widths = 2 * _half_thickness(section, -math.inf, math.inf, outline.y + middles.imag)
    return float((middles.real * widths) @ np.diff(edge.imag))


def true_volume(section: Section, holes: Sequence[Hole], length: float) -> float:
    """The volume of the steel in a length of the whole beam, from its sizes and without any
    mesh."""
    volume = section.area * length
    for hole in holes:
        volume -= _volume_cut(section, hole.cut_out)
        if hole.ring:
            radii = hole.cut_out.half_height, hole.outline.half_height
            volume += math.pi * (radii[0] ** 2 - radii[1] ** 2) * hole.ring.width
        if plates := hole.stiffeners:
            outstands = sum(
                plates.width - section.width_at(bar.y) for bar in hole.stiffener_outlines
            )
            volume += plates.length * plates.thickness * outstands
    return volume
