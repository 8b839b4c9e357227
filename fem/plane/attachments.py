"""Where on a user's mesh a support, traction, bar or thickness lies: by its name or its place."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from beamhole.fem.solvers.pattern import NONE
from beamhole.meshes.files import MeshFile
from beamhole.meshes.formats.contents import FACES, LINES, NODES
from beamhole.meshes.mesh import Mesh, as_complex
from beamhole.model.arrays import Floats, Ints, Mask
from beamhole.model.errors import InputError, bad_value, closest, suggestion
from beamhole.model.user_mesh import Attached, Point, Support

_ON_LINE = 1e-6  # of the mesh's size
_MOST_LISTED = 40
_EMPTY = (
    "the file names this group, but puts nothing in it. gmsh does so in MSH 2.2 with "
    "Mesh.SaveAll; save without that, or as MSH 4.1."
)


class Held(NamedTuple):
    vertices: Ints = NONE
    edges: Ints = NONE


def _shown(point: Floats) -> str:
    return f"({point[0]:.9g}, {point[1]:.9g})"


def _unknown_group(mesh: Mesh, name: str, kind: str) -> InputError:
    every = dict.fromkeys([*mesh.lines, *mesh.regions, *mesh.nodes])
    known = [group for group in every if not group.startswith("_")]
    if name in every:
        is_empty = not any(len(groups.get(name, ())) for groups in _by_dimension(mesh))
        mend = _EMPTY if is_empty else f"this is not a group of {kind}; name one that is."
    elif not known:
        mend = "the mesh has no named groups; give line = [[x, y], [x, y]] instead."
    else:
        listed = known if len(known) <= _MOST_LISTED else [*known[:_MOST_LISTED], "and others"]
        mend = f"the mesh has no such group. Its groups are: {', '.join(listed)}."
        if closest(name, known):
            mend += f" {suggestion(name, known)}"
    return bad_value("group", name, mend)


def _by_dimension(mesh: Mesh) -> tuple[Mapping[str, Ints], ...]:
    return mesh.nodes, mesh.lines, mesh.regions


def _group_meant(source: MeshFile, word: str, kind: str, *dimensions: int) -> str:
    """The group of one of these dimensions with this name, or else this number or short name.

    Letter case counts only where it tells two groups apart.
    """
    groups = _by_dimension(source.mesh)
    if any(word in groups[dimension] for dimension in dimensions):
        return word
    for dimension in dimensions:
        meant = {name for name in groups[dimension] if name.casefold() == word.casefold()}
        for (its_dimension, alias), names in source.aliases.items():
            if not meant and its_dimension == dimension and alias.casefold() == word.casefold():
                meant = {name for name in names if name in groups[dimension]}
        if len(meant) > 1:
            raise bad_value("group", word, f"this may be {' or '.join(sorted(meant))}; name one.")
        if meant:
            return meant.pop()
    raise _unknown_group(source.mesh, word, kind)


def _edges_on_line(mesh: Mesh, line: tuple[Point, Point]) -> Ints:
    start, end = (complex(*point) for point in line)
    slack = _ON_LINE * mesh.extent / abs(end - start)

    def from_line(points: Floats) -> np.ndarray:
        """The real part runs from 0 to 1 along the line, and the imaginary part across it."""
        return (as_complex(points) - start) / (end - start)

    def lie_on_line(points: Floats) -> Mask:
        place = from_line(points)
        within = (np.abs(place.imag) <= slack) & (np.abs(place.real - 0.5) <= 0.5 + slack)
        return np.all(within, axis=1)

    ends = from_line(mesh.points)[mesh.edges]
    low, high = ends.real.min(axis=1) + slack, ends.real.max(axis=1) - slack
    in_line = (np.abs(ends.imag) <= slack).all(axis=1)
    straddles_an_end = in_line & (((low < 0) & (high > 0)) | ((low < 1) & (high > 1)))
    if straddles_an_end.any():
        a, b = map(_shown, mesh.points[mesh.edges[straddles_an_end.argmax()]])
        mend = f"it ends partway along the side from {a} to {b}; end it at one of those."
        raise bad_value("line", line, mend)

    bulging = mesh.find_edges(mesh.curved)[~lie_on_line(mesh.curve_points)]
    edges = np.setdiff1d(np.flatnonzero(lie_on_line(mesh.points[mesh.edges])), bulging)
    if not len(edges):
        raise bad_value("line", line, "no side of an element lies on this line; check its ends.")
    return edges


def _edges_of_group(mesh: Mesh, name: str) -> Ints:
    edges = mesh.line(name)
    if (edges < 0).any() or (mesh.lines[name] < 0).any():
        mend = "its lines are not sides of the elements; embed it in the surface."
        raise bad_value("group", name, mend)
    return edges


def edges_of(source: MeshFile, attached: Attached) -> Ints:
    if attached.line is not None:
        return _edges_on_line(source.mesh, attached.line)
    return _edges_of_group(source.mesh, _group_meant(source, str(attached.group), "lines", LINES))


def boundary_edges_of(source: MeshFile, traction: Attached) -> Ints:
    edges = edges_of(source, traction)
    if (source.mesh.cells_per_edge[edges] > 1).any():
        mend = "this runs through the mesh; a traction acts on its boundary."
        if traction.line:
            raise bad_value("line", traction.line, mend)
        raise bad_value("group", traction.group, mend)
    return edges


def cells_of(source: MeshFile, group: str) -> Ints:
    return source.mesh.regions[_group_meant(source, group, "triangles or quadrilaterals", FACES)]


def _held_by_group(source: MeshFile, word: str) -> Held:
    """Points and lines of one name are all held. Of one number, they are different groups."""
    mesh, name = source.mesh, _group_meant(source, word, "lines or points", LINES, NODES)
    if name in source.node_sets and len(source.node_sets[name].vertices):
        vertices, edges, stray = source.node_sets[name]
        if stray:
            mend = f"its node {stray} is partway along a side; hold whole sides, or corners."
            raise bad_value("group", name, mend)
        return Held(vertices, edges)
    edges = _edges_of_group(mesh, name) if name in mesh.lines else NONE
    points = NONE if len(edges) and name.isdigit() else mesh.nodes.get(name, NONE)
    if (points < 0).any() or (name in source.node_sets and not len(edges)):
        raise bad_value("group", name, "its points are not corners of elements.")
    if not len(points) and not len(edges):
        raise bad_value("group", name, _EMPTY)
    return Held(np.concatenate([mesh.edges[edges].ravel(), points]), edges)


def held_by(source: MeshFile, support: Support) -> Held:
    mesh = source.mesh
    if support.point is not None:
        distance = np.hypot(*(mesh.points - support.point).T)
        nearest = distance.argmin()
        if distance[nearest] > _ON_LINE * mesh.extent:
            mend = f"no element has a corner here; the nearest is {_shown(mesh.points[nearest])}."
            raise bad_value("point", support.point, mend)
        return Held(np.array([nearest]))
    if support.line is not None:
        edges = _edges_on_line(mesh, support.line)
        return Held(mesh.edges[edges].ravel(), edges)
    return _held_by_group(source, str(support.group))
