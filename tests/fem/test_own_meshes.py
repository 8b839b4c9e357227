import gmsh
import meshio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import beamhole as bh
from beamhole.meshes.gmsh_session import session

STRIP = np.array([[0.0, 0, 0], [2, 0, 0], [4, 0, 0], [0, 1, 0], [2.3, 1, 0], [4, 1, 0], [9, 9, 9]])
TRIANGLES = np.array([[0, 1, 4], [0, 3, 4], [1, 2, 5], [1, 4, 5]])  # two run clockwise
LEFT, RIGHT = [[0, 0], [0, 1]], [[4, 0], [4, 1]]


def solve(path, **changes):
    mesh = {"file": path, "thickness": 2, "probes": [{"x": 4, "y": 1}, {"x": 1, "y": 0.2}]}
    mesh |= {
        "supports": [{"line": LEFT, "fix": "x"}, {"point": [0, 0], "fix": "y"}],
        "tractions": [{"line": RIGHT, "normal": 10}],
    }
    return bh.verify({"material": {"E": 100, "nu": changes.pop("nu", 0.3)}, "mesh": mesh | changes})


def written(folder, points=STRIP, cells=TRIANGLES, name="strip.vtu"):
    meshio.write(folder / name, meshio.Mesh(points, [("triangle", cells)]))
    return folder / name


def by_gmsh(path, order=1, quads=(), serendipity=0, version=4.1, binary=0):
    options = {
        "ElementOrder": order,
        "SecondOrderIncomplete": serendipity,
        "MshFileVersion": version,
        "Binary": binary,
    }
    with session():
        geo = gmsh.model.geo
        corners = [
            geo.addPoint(x, y, 0) for x, y in [(0, 0), (2, 0), (4, 0), (4, 1), (2, 1), (0, 1)]
        ]
        lines = [geo.addLine(corners[i], corners[(i + 1) % 6]) for i in range(6)] + [
            geo.addLine(2, 5)
        ]
        for loop in ([1, 7, 5, 6], [7, -4, -3, -2]):
            geo.addPlaneSurface([geo.addCurveLoop(loop)])
        geo.synchronize()
        for line in lines:
            gmsh.model.mesh.setTransfiniteCurve(line, 4)
        for surface in quads:
            gmsh.model.mesh.setTransfiniteSurface(surface)
            gmsh.model.mesh.setRecombine(2, surface)
        groups = {
            "wall": (1, [6]),
            "end": (1, [3]),
            "chords": (1, [1, 2, 4, 5]),
            "all": (2, [1, 2]),
            "near": (2, [1]),
            "pin": (0, [1]),
        }
        for name, (dimension, members) in groups.items():
            gmsh.model.setPhysicalName(
                dimension, gmsh.model.addPhysicalGroup(dimension, members), name
            )
        for name, value in options.items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        gmsh.model.mesh.generate(2)
        gmsh.write(str(path))
        gmsh.clear()
    return path


@pytest.mark.parametrize(("version", "binary"), [(2.2, 0), (2.2, 1), (4.1, 0), (4.1, 1)])
@pytest.mark.parametrize(
    "kind",
    [(1, ()), (2, ()), (1, (1, 2)), (2, (1, 2)), (2, (1, 2), 1), (1, (1,)), (2, (2,), 1)],
    ids=str,
)
def test_every_element_and_format_with_named_groups(tmp_path, kind, version, binary):
    path = by_gmsh(tmp_path / "strip.msh", *kind, version=version, binary=binary)
    named = {
        "supports": [{"group": "wall", "fix": "x"}, {"group": "pin", "fix": "y"}],
        "tractions": [{"group": "end", "x": 10}],
    }
    far, near = solve(path, nu=0, thicknesses=[{"group": "near", "thickness": 5}], **named).probes
    assert (*far.stress, *near.stress) == pytest.approx([10, 0, 0, 4, 0, 0], abs=1e-9)
    assert far.displacement == pytest.approx([(2 * 4 + 2 * 10) / 100, 0], abs=1e-9)
    assert far.converged


def test_bars_take_their_share(tmp_path):
    found = solve(
        by_gmsh(tmp_path / "strip.msh", 2), bars=[{"group": "chords", "area": 3}], order=5
    )
    assert found.probes[1].stress[0] == pytest.approx(10 * 2 / (2 + 6), 2e-3)


@pytest.mark.parametrize("name", ["strip.vtu", "strip.vtk", "strip.inp", "strip.mesh"])
def test_unused_nodes_and_clockwise_elements_just_work(tmp_path, name):
    assert solve(written(tmp_path, name=name)).probes[0].displacement == pytest.approx([0.4, -0.03])


@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("ascii", "\r")]
)
def test_a_mesh_saved_again_by_an_editor(tmp_path, encoding, end):
    path = by_gmsh(tmp_path / "strip.msh")
    path.write_bytes(path.read_text().replace("\n", end).encode(encoding))
    assert solve(path).probes[0].displacement == pytest.approx([0.4, -0.03])


def test_a_coarse_mesh_is_flagged(tmp_path):
    found = solve(
        written(tmp_path),
        supports=[{"line": LEFT, "fix": "xy"}],
        tractions=[{"line": RIGHT, "y": 1}],
    )
    assert found.probes[0].displacement_error > 0.5
    assert "NOT CONVERGED" in str(found)


def moved(node, to):
    points = STRIP.copy()
    points[node] = to
    return points


@pytest.mark.parametrize(
    ("points", "changes", "words"),
    [
        (moved(4, [2, 1, 0.5]), {}, "not flat"),
        (moved(4, [1.5, -1, 0]), {}, "inverted"),
        (moved(4, [np.nan, 1, 0]), {}, "not finite"),
        (STRIP, {"supports": [{"line": LEFT, "fix": "x"}]}, "free to slide along y"),
        (STRIP, {"supports": [{"point": [0, 0], "fix": "xy"}]}, "free to rotate"),
        (STRIP, {"supports": []}, "rigid motion"),
        (STRIP, {"supports": [{"group": "wall", "fix": "xy"}]}, "no named groups"),
        (STRIP, {"tractions": [{"line": [[5, 0], [5, 1]], "x": 1}]}, "no side of an element"),
        (STRIP, {"tractions": [{"line": [[0, 0], [3, 0]], "x": 1}]}, "partway along"),
        (STRIP, {"probes": [{"x": 5, "y": 0}]}, "outside the mesh"),
    ],
)
def test_bad_meshes_get_an_error_and_never_numbers(tmp_path, points, changes, words):
    with pytest.raises(bh.InputError, match=words):
        solve(written(tmp_path, points), **changes)


def test_a_part_hinged_on_one_node_is_not_held(tmp_path):
    with pytest.raises(bh.InputError, match=r"the part of the mesh about.*rotate"):
        solve(written(tmp_path, cells=TRIANGLES[:3]))


def test_an_unknown_group_lists_the_known_ones(examples, edited, cli):
    case = edited(
        "membrane.toml", '"AB"', '"AX"', "membrane.msh", (examples / "membrane.msh").as_posix()
    )
    ran = cli("verify", case)
    assert ran.code == 2
    assert all(name in ran.err for name in ("supports[0].group", "AB", "BC", "CD", "DA"))


def test_our_mesh_reads_back_with_its_groups(tmp_path):
    bh.verify(bh.Plate(100, 10, 50, units="SI"), bh.Tension(100)).write(tmp_path)
    supports = [{"group": "left", "fix": "x"}, {"point": [0, 50], "fix": "y"}]
    found = solve(
        tmp_path / "plate.msh",
        supports=supports,
        tractions=[{"group": "right", "normal": 1}],
        probes=[{"x": 0, "y": 25}],
        order=3,
    )
    assert found.probes[0].stress[0] == pytest.approx(4.348, 3e-3)  # NGSolve


@pytest.fixture(scope="module", params=[(2.2, 0), (4.1, 0), (4.1, 1)], ids=str)
def sound_mesh(request, tmp_path_factory):
    return by_gmsh(tmp_path_factory.mktemp("mesh") / "sound.msh", 2, (1,), 0, *request.param)


@given(
    st.floats(0, 1),
    st.integers(0, 30),
    st.sampled_from([b"", b"9", b"-1", b" nan ", b"\n", b"\xff\xff", b"99999999999"]),
)
def test_a_damaged_mesh_ends_in_a_result_or_our_own_error(sound_mesh, at, cut, filler):
    data, path = sound_mesh.read_bytes(), sound_mesh.with_name("damaged.msh")
    path.write_bytes(data[: int(at * len(data))] + filler + data[int(at * len(data)) + cut :])
    try:
        found = solve(path)
    except bh.BeamholeError as error:
        assert str(error)
    else:
        assert np.isfinite([probe.stress for probe in found.probes]).all()
