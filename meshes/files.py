"""Reading other people's meshes, and writing ours, through meshio."""

import codecs
import contextlib
import io
import re
import tempfile
import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from beamhole.meshes.mesh import Mesh, no_rows
from beamhole.meshes.msh_guard import check_msh
from beamhole.model.arrays import Floats, Ints
from beamhole.model.errors import InputError, located

_CORNERS = {"triangle": 3, "triangle6": 3, "quad": 4, "quad8": 4, "quad9": 4}
_NODES = {
    "triangle": 3,
    "triangle6": 6,
    "quad": 4,
    "quad8": 8,
    "quad9": 9,
    "line": 2,
    "line3": 3,
    "vertex": 1,
}
_TAGS = ("gmsh:physical", "medit:ref", "cell_tags", "nastran:ref", "su2:tag", "netgen:index")
# Plane elements that meshio's Abaqus reader does not know.
_ABAQUS = {
    "CPS3": "triangle",
    "CPS6": "triangle6",
    "CPS6M": "triangle6",
    "CPS4": "quad",
    "CPS4R": "quad",
    "CPS8": "quad8",
    "CPS8R": "quad8",
}


class MeshFile(NamedTuple):
    """A mesh with its elements' own order. Only eight-node quadrilaterals lack `bubbles`."""

    mesh: Mesh
    order: int
    bubbles: bool


def _load(path: Path) -> Any:
    """By the format's own reader, since `meshio.read` leaves the program on a bad file."""
    import meshio

    suffixes = ["".join(path.suffixes[i:]).lower() for i in range(len(path.suffixes))]
    formats = [
        name for suffix in suffixes for name in meshio.extension_to_filetypes.get(suffix, ())
    ]
    if not formats:
        raise InputError(
            "no mesh format has this suffix; use .msh, .vtu, .inp or another of meshio's."
        )
    if "gmsh" in formats and check_msh(path):
        formats = ["gmsh"]
    for name, kind in _ABAQUS.items():
        import_module("meshio.abaqus._abaqus").abaqus_to_meshio_type.setdefault(name, kind)
    reason: BaseException | None = None
    for name in formats:
        try:
            with warnings.catch_warnings(), contextlib.redirect_stderr(io.StringIO()):
                warnings.simplefilter("ignore")
                return import_module("meshio._helpers").reader_map[name](str(path))
        except (Exception, SystemExit) as error:  # the readers let anything through
            reason = error
    detail = f"{type(reason).__name__}: {str(reason)[:200]}".rstrip(": ")
    raise InputError(f"this cannot be read as {' or '.join(formats)} ({detail}); export it again.")


def _dimension(kind: str) -> int:
    return 2 if kind in _CORNERS else int(kind != "vertex")


def _check_cells(raw: Any) -> None:
    for block in raw.cells:
        if block.type not in _NODES:
            raise InputError(
                f"it has cells of type {block.type}; only plane triangles of 3 or 6 nodes and "
                "quadrilaterals of 4, 8 or 9 can be solved."
            )
        data = block.data
        if len(data) and (
            data.dtype.kind not in "iu"
            or data.shape[1:] != (_NODES[block.type],)
            or not 0 <= data.min() <= data.max() < len(raw.points)
        ):
            raise InputError(f"a {block.type} cell names a node that is not in the file.")
    if not any(block.type in _CORNERS and len(block.data) for block in raw.cells):
        raise InputError(
            "it has no triangles or quadrilaterals. In gmsh, mesh in 2D and put the surface in a "
            "physical group too, as only grouped elements are saved."
        )


def _members(raw: Any) -> dict[str, list[tuple[int, Ints]]]:
    """For each group, the blocks of cells that it draws on, and the rows in each."""
    groups: dict[str, list[tuple[int, Ints]]] = defaultdict(list)
    for name, per_block in raw.cell_sets.items():
        if not name.startswith("gmsh:"):
            rows = enumerate(per_block[: len(raw.cells)])
            groups[name] += [
                (i, np.asarray(r, dtype=np.intp)) for i, r in rows if r is not None and len(r)
            ]
    names = {(int(v[1]), int(v[0])): k for k, v in raw.field_data.items() if np.shape(v) == (2,)}
    for key in (key for key in _TAGS if key in raw.cell_data):
        for i, (block, tags) in enumerate(zip(raw.cells, raw.cell_data[key], strict=False)):
            for tag in np.unique(tags[tags != 0]).tolist():
                name = names.get((_dimension(block.type), int(tag)), str(int(tag)))
                groups[name].append((i, np.flatnonzero(tags == tag)))
    return groups


def _flat(points: Floats) -> Floats:
    if points.ndim != 2 or points.shape[1] < 2 or not (np.abs(points) < 1e30).all():
        raise InputError("a node's coordinates are not finite numbers.")
    if points.shape[1] > 2 and np.ptp(points[:, 2]) > 1e-8 * np.ptp(points[:, :2], axis=0).max():
        z = f"z runs from {points[:, 2].min():g} to {points[:, 2].max():g}"
        raise InputError(f"the mesh is not flat in the x-y plane ({z}); turn it into that plane.")
    return points[:, :2].astype(float)


def _curved_sides(raw: Any, vertex: Ints) -> tuple[Ints, Floats]:
    """The sides whose middle node is not at their middle."""
    found = [no_rows(3)]
    for block in raw.cells:
        n = _CORNERS.get(block.type, 0)
        if n and len(block.data) and block.data.shape[1] > n:
            ends = block.data[:, :n]
            found.append(
                np.stack(
                    [ends, block.data[:, n : 2 * n], np.roll(ends, -1, axis=1)], axis=-1
                ).reshape(-1, 3)
            )
    sides = np.concatenate(found).astype(np.intp)
    a, middle, b = (raw.points[sides[:, i], :2] for i in range(3))
    sides = sides[np.hypot(*(middle - (a + b) / 2).T) > 1e-9 * np.hypot(*(b - a).T)]
    return vertex[sides[:, ::2]], raw.points[sides, :2].astype(float)


def _lines_of_node_sets(raw: Any, mesh: Mesh) -> dict[str, Ints]:
    """A set of nodes, as Abaqus has them, stands for the boundary that joins them."""
    found = {}
    for name in raw.point_sets:
        rim = mesh.edges[mesh.cells_per_edge == 1]
        sides = rim[np.isin(rim, mesh.nodes[name]).all(axis=1)]
        if len(sides) and np.isin(mesh.nodes[name], sides).all():
            found[name] = sides
    return found


def _convert(raw: Any) -> MeshFile:
    _check_cells(raw)
    faces = {i: b for i, b in enumerate(raw.cells) if b.type in _CORNERS and len(b.data)}
    _flat(raw.points[np.concatenate([b.data.ravel() for b in faces.values()])])
    used = np.unique(
        np.concatenate([b.data[:, : _CORNERS[b.type]].ravel() for b in faces.values()])
    )
    vertex = np.full(len(raw.points), -1)
    vertex[used] = np.arange(len(used))

    # MSH 2.2 repeats an element for each group that holds it, so cells are told apart by corners.
    cell_of: dict[int, Ints] = {}
    shapes, first = [], 0
    for n in (3, 4):
        own = {i: vertex[b.data[:, :n]] for i, b in faces.items() if _CORNERS[b.type] == n}
        rows = np.concatenate([no_rows(n), *own.values()])
        _, kept, number = np.unique(
            np.sort(rows, axis=1), axis=0, return_index=True, return_inverse=True
        )
        cuts = np.cumsum([len(block) for block in own.values()], dtype=np.intp)[:-1]
        cell_of |= dict(zip(own, np.split(first + number.ravel(), cuts), strict=False))
        shapes.append(rows[kept])
        first += len(kept)

    groups: list[dict[str, list[Ints]]] = [defaultdict(list) for _ in range(3)]
    for name, members in _members(raw).items():
        for i, rows in members:
            if not 0 <= rows.min() <= rows.max() < len(raw.cells[i].data):
                raise InputError(f"the group {name!r} names a cell that is not in the file.")
            dimension = _dimension(raw.cells[i].type)
            found = (
                cell_of[i][rows]
                if dimension == 2
                else vertex[raw.cells[i].data[rows, : dimension + 1]]
            )
            groups[dimension][name].append(found if dimension == 2 else np.sort(found, axis=1))
    for name, members in raw.point_sets.items():
        groups[0][name].append(vertex[np.intersect1d(members, used).astype(np.intp), None])
    nodes, lines, regions = (
        {k: np.unique(np.concatenate(v), axis=0) for k, v in g.items()} for g in groups
    )

    nodes = {name: found.ravel() for name, found in nodes.items()}
    mesh = Mesh(
        _flat(raw.points[used]),
        shapes[0],
        shapes[1],
        regions,
        lines,
        nodes,
        *_curved_sides(raw, vertex),
    )
    mesh = replace(mesh, lines=_lines_of_node_sets(raw, mesh) | lines)
    kinds = {block.type for block in faces.values()}
    return MeshFile(
        mesh, 1 + bool(kinds - {"triangle", "quad"}), "quad8" not in kinds or "quad9" in kinds
    )


@contextlib.contextmanager
def _as_plain_text(path: Path) -> Iterator[Path]:
    """The file, or a plain copy if an editor gave it a byte-order mark or lone carriage returns."""
    with path.open("rb") as file:
        start = file.read(64)
    wide = start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if not (wide or start.startswith(codecs.BOM_UTF8) or re.match(rb"[ -~]+\r[ -~]", start)):
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / path.name
        copy.write_bytes(path.read_text("utf-16" if wide else "utf-8-sig", "replace").encode())
        yield copy


def read_mesh(path: Path) -> MeshFile:
    """Any plane mesh that meshio reads. Nodes that no cell uses are dropped."""
    with located(f"{path}: "), _as_plain_text(path) as plain:
        return _convert(_load(plain))


def write_msh(
    path: Path, points: Floats, regions: Mapping[str, Ints], lines: Mapping[str, Ints]
) -> None:
    """Named groups of six-node triangles and three-node lines, as binary MSH 2.2."""
    import meshio

    groups = [(name, "line3", 1, cells) for name, cells in lines.items()]
    groups += [(name, "triangle6", 2, cells) for name, cells in regions.items()]
    tags = [np.full(len(cells), tag, dtype=np.int32) for tag, (*_, cells) in enumerate(groups, 1)]
    mesh = meshio.Mesh(
        np.pad(points, ((0, 0), (0, 1))),
        [(kind, cells) for _, kind, _, cells in groups],
        cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags},
        field_data={name: np.array([tag, dim]) for tag, (name, _, dim, _) in enumerate(groups, 1)},
    )
    meshio.gmsh.write(path, mesh, fmt_version="2.2", binary=True)
