import builtins
import json
import math
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import beamhole as bh
from beamhole.fem.core.loads import area_load
from beamhole.fem.core.space import Space
from beamhole.meshes.gmsh_session import import_gmsh
from beamhole.meshes.mirror import with_left_half
from beamhole.meshes.sizing import Grading
from beamhole.meshes.webs import Web, mesh_web
from beamhole.model.outline import Outline


def area(mesh, cells=slice(None)):
    weight = 0 * mesh.sense
    weight[cells] = 1
    return area_load(Space(mesh, 8), lambda points, own: weight[own, None, None])[
        : len(mesh.points), 0
    ].sum()


def test_the_mesh_follows_every_true_edge():
    holes = (Outline(-3, -1, radius=2), Outline(4, 0, 2, 1, 0.5), Outline(9, 3, radius=0.006))
    mesh = mesh_web(Web(-10, 12, 5, holes, (0.3, 0, 0), flange=0.5, stiffeners=(0.5,)), Grading())
    assert area(mesh) == pytest.approx(
        22 * 11 - math.pi * (4 + 0.25 + 0.006**2) - (5 * 3 - 1), 1e-10
    )
    assert area(mesh, mesh.regions["ring0"]) == pytest.approx(math.pi * (2.3**2 - 4), 1e-9)
    assert mesh.centroids[mesh.regions["top_flange"], 1].min() > 5


def test_a_half_joins_its_mirror_image():
    whole = with_left_half(
        mesh_web(Web(0, 9, 5, (Outline(0, 1, radius=2),), halved=True), Grading())
    )
    rim = sum(len(whole.lines[name]) for name in ("left", "right", "top", "bottom", "hole0"))
    assert (whole.cells_per_edge == 1).sum() == rim
    assert area(whole) == pytest.approx(180 - 4 * math.pi, 1e-10)


def test_debians_own_gmsh_works_too(tmp_path, examples):
    """It is what Linux on ARM uses, and version 4.8 exits on flags that later ones know."""
    debian = Path("/usr/lib/python3/dist-packages/gmsh.py")
    if not debian.exists():
        pytest.skip("python3-gmsh is not installed")
    shutil.copy(debian, tmp_path)
    command = [sys.executable, "-m", "beamhole", "verify", examples / "hole4.toml", "--json"]
    found = json.loads(
        subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    )
    assert found["results"][0]["fe"]["bars"]["peak"] == pytest.approx(-16.265, 1e-3)  # NGSolve


def test_a_missing_library_becomes_the_line_that_mends_it(monkeypatch):
    def broken(name, *rest, real=builtins.__import__):
        if name == "gmsh":
            raise OSError("libGLU.so.1: cannot open shared object file")
        return real(name, *rest)

    monkeypatch.setattr(builtins, "__import__", broken)
    with pytest.raises(bh.SolverError, match="apt-get install libglu1-mesa"):
        import_gmsh()
