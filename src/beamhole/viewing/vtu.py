"""Fields as files for ParaView and PyVista, and meshes as files for gmsh."""

import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from beamhole.fem.core.space import Space
from beamhole.fem.plane.lattice import Lattice
from beamhole.meshes.files import write_msh
from beamhole.model.arrays import Floats
from beamhole.model.units import METRES_PER_INCH
from beamhole.viewing.scenes import Scene
from beamhole.viewing.sheet import Sheet, in_space
from beamhole.viewing.volume import Volume, tetrahedra

_TYPES = {"float64": "Float64", "uint8": "UInt8"}
_MSH_CUTS = 8
_DIRECTION_STEPS = 2**12


def _as_meshio(scene: Scene) -> Any:
    import meshio

    sheet = scene.sheet
    if isinstance(sheet, Volume):
        cells = tetrahedra(sheet)
        converged = {"converged": [np.full(len(cells), float(scene.converged))]}
        return meshio.Mesh(sheet.points, [("tetra", cells)], dict(sheet.fields), converged)
    triangle_zeros = np.zeros(len(sheet.triangles))
    blocks = [("triangle", sheet.triangles)]
    cell_data: dict[str, list[Any]] = {"thickness": [sheet.thickness]}
    cell_data["converged"] = [triangle_zeros + scene.converged]
    if scene.kept_elastic is not None:
        cell_data["kept_elastic"] = [1.0 * scene.kept_elastic[sheet.triangles].any(axis=1)]
    if isinstance(sheet, Sheet) and len(sheet.bars):
        if scene.kept_elastic is not None:
            cell_data["kept_elastic"].append(1.0 * scene.kept_elastic[sheet.bars].any(axis=1))
        bar_zeros = np.zeros(len(sheet.bars))
        blocks.append(("line", sheet.bars))
        cell_data["thickness"].append(bar_zeros)
        cell_data["converged"].append(bar_zeros + scene.converged)
        bar_force = sheet.bar_stress * sheet.bar_areas / scene.units.force_factor
        cell_data["bar_force"] = [triangle_zeros, bar_force]
    point_data = {name: np.ascontiguousarray(values) for name, values in sheet.fields.items()}
    return meshio.Mesh(in_space(sheet.points), blocks, point_data, cell_data)


def _bytes_of(write: Callable[[Path], None]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "file"
        write(path)
        return path.read_bytes()


def _in_single_precision(name: str, values: Floats) -> Any:
    """The values in single precision, unless they are too large or too small for it. A direction is
    rounded to 0.01°."""
    if name.endswith("_direction"):
        values = np.round(values * _DIRECTION_STEPS) / _DIRECTION_STEPS
    fits = 1e-25 < np.abs(values).max() < 1e35
    return values.astype(np.float32) if fits else values


def _field_data(scene: Scene) -> dict[str, Any]:
    """The `units` are the codes of their letters, as meshio refuses a file that holds text. Each
    also names an array that has its size in SI, for a viewer to show."""
    units = scene.units
    text = f"{units.length} {units.force} {units.stress}" if units.length else "consistent"
    data = {"load_factor": np.array([scene.load_factor], float)}
    data["units"] = np.frombuffer(text.encode(), np.uint8).copy()
    if units.inch and units.ksi:
        data[f"metres_per_{units.length}"] = np.array([METRES_PER_INCH / units.inch])
        data[f"pascals_per_{units.stress}"] = np.array([1e6 / units.megapascal])
    return data


def vtu_bytes(scene: Scene) -> bytes:
    """meshio writes no field data, so that is put in afterwards."""
    import meshio

    mesh = _as_meshio(scene)
    for name, values in mesh.point_data.items():
        mesh.point_data[name] = _in_single_precision(name, values)
    for block in mesh.cells:
        block.data = block.data.astype(np.int32)
    arrays = "".join(
        f'<DataArray type="{_TYPES[values.dtype.name]}" Name="{name}" '
        f'NumberOfTuples="{len(values)}" format="ascii">{" ".join(map(str, values.tolist()))}'
        "</DataArray>\n"
        for name, values in _field_data(scene).items()
    )
    written = _bytes_of(lambda path: meshio.vtu.write(path, mesh, binary=True))
    return written.replace(b"<Piece ", f"<FieldData>\n{arrays}</FieldData>\n<Piece ".encode(), 1)


def pyvista_grid(scene: Scene) -> Any:
    import pyvista

    grid = pyvista.from_meshio(_as_meshio(scene))
    grid.field_data.update(_field_data(scene))
    grid.set_active_scalars(scene.main_field)
    return grid


def time_series(files: Sequence[str]) -> str:
    """A ParaView collection (.pvd) whose time is the step's number."""
    steps = "".join(
        f'<DataSet timestep="{i}" part="0" file="{name}"/>\n' for i, name in enumerate(files, 1)
    )
    head = '<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1">\n'
    return f"{head}<Collection>\n{steps}</Collection>\n</VTKFile>\n"


def msh_bytes(space: Space, origin: float = 0.0) -> bytes:
    """The mesh with its named groups, each element cut into six-node triangles."""
    mesh = space.mesh
    lattice = Lattice(space, max(_MSH_CUTS, 2 * mesh.cuts_round_curves(6.0)))
    triangles, cells = lattice.triangles(quadratic=True)
    regions = {name: triangles[np.isin(cells, ids)] for name, ids in mesh.regions.items()}
    lines = {}
    for name in mesh.lines:
        chains = lattice.along(mesh.line(name))
        starts, ends, middles = chains[:, :-1:2], chains[:, 2::2], chains[:, 1::2]
        lines[name] = np.stack([starts, ends, middles], axis=-1).reshape(-1, 3)
    points = lattice.values(space.geometry) + np.array([origin, 0])
    return _bytes_of(lambda path: write_msh(path, points, regions, lines))
