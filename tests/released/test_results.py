"""Each command still gives the keys, columns, attributes and numbers that a release gave.

The expected values are the release's own. They guard against change, and verify nothing.
"""

import dataclasses
import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import pytest

import beamhole as bh

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"
POSTS = EXAMPLES / "cellular_posts.toml"
MEASURED = {
    "depth": [200, 250, 300, 350, 400, 450, 500, 550, 600, 650],
    "tested": [21, 24, 32, 34, 43, 44, 49, 58, 59, 68],
}
RUNS = {
    "verify_circle": lambda: bh.verify(EXAMPLES / "hole4.toml"),
    "verify_ring": lambda: bh.verify(EXAMPLES / "ring.toml"),
    "verify_rectangle": lambda: bh.verify(EXAMPLES / "rectangle.toml"),
    "verify_span": lambda: bh.verify(EXAMPLES / "worked_example.toml"),
    "verify_plate": lambda: bh.verify(EXAMPLES / "plate.toml"),
    "verify_mesh": lambda: bh.verify(EXAMPLES / "membrane.toml"),
    "check": lambda: bh.check(EXAMPLES / "si_beam.toml"),
    "collapse_beam": lambda: bh.collapse(EXAMPLES / "si_beam.toml"),
    "collapse_plate": lambda: bh.collapse(EXAMPLES / "plate.toml"),
    "collapse_panel": lambda: bh.collapse(EXAMPLES / "girder_cp2.toml"),
    "map": lambda: bh.validity_map(diameters=(0.3, 0.6), eccentricities=(0.1, 0.1), grid=(2, 1)),
    "charts": lambda: bh.charts(diameters=[0.5], eccentricities=[0.1]),
    "sweep": lambda: bh.sweep(EXAMPLES / "beams.csv", units="US"),
    "bench": lambda: bh.bench("four_hinges"),
    "gauges": lambda: bh.gauges(
        EXAMPLES / "synthetic_readings.csv",
        layout=EXAMPLES / "synthetic_layout.csv",
        case=EXAMPLES / "hole4.toml",
        at_load=20,
    ),
    "verify_solid": lambda: bh.verify(EXAMPLES / "hole4.toml", solid=True),
    "verify_row": lambda: bh.verify(POSTS, flanges="strips"),
    "buckle": lambda: bh.buckle(POSTS),
    "collapse_shell": lambda: bh.collapse(POSTS, shell=True, imperfection=2),
    "collapse_shell_panel": lambda: bh.collapse(
        EXAMPLES / "girder_cp2.toml", shell=True, imperfection=3, tol=0.2
    ),
    "sweep_cases": lambda: bh.sweep(
        {"ranges": {"section.web_thickness": [7, 8]}}, case=POSTS, run="buckle"
    ),
    "verify_outline": lambda: bh.verify(EXAMPLES / "elliptically_based.toml", flanges="strips"),
    "collapse_design": lambda: bh.collapse(
        EXAMPLES / "si_beam.toml", design=bh.Design(load_factor=1.5)
    ),
    "validate": lambda: bh.validate([EXAMPLES / "tests/girder_cp2_100.toml"], tol=0.2),
    "sweep_outputs": lambda: bh.sweep(
        {"ranges": {"section.web_thickness": [7]}},
        case=POSTS,
        run="buckle",
        outputs={"P_u": "100 * load_factor"},
        ratio="fe/method",
    ),
    "plot": lambda: bh.plot(MEASURED, x="depth", y="tested", curves=["depth / 10"]),
    "calibrate": lambda: bh.calibrate(
        MEASURED, observed="tested", formula="a * depth**b", start={"a": 1, "b": 1}
    ),
}
# Another gmsh or processor makes other meshes. Two results then differ by twice their tolerance
# at most, and their error estimates and their steps are not comparable at all.
TOLERANCES = {"collapse_beam": 0.04, "collapse_plate": 0.04, "collapse_panel": 0.04}
TOLERANCES |= dict.fromkeys(("buckle", "collapse_shell", "collapse_shell_panel"), 0.04)
TOLERANCES |= dict.fromkeys(("collapse_design", "validate", "sweep_outputs"), 0.04)
TOLERANCES["sweep_cases"], TOLERANCES["verify_solid"] = 0.04, 0.02
ELASTIC_TOLERANCE = 0.002
MESH_DEPENDENT = ("error", "change", "convergence", "load_deflection", "versions")
CORRECTED = {  # CHANGES.md lists these: where a mode lies, and the load across a jump
    ("check", "/results/first/buckling/x"),
    ("buckle", "/results/first/x/last"),
    ("collapse_shell", "/governing/first/at_strain_limit"),
}

NO_LONGER_DRAWN = {"collapse_shell": "interaction_hole"}  # CHANGES.md lists this too


@cache
def result_of(name):
    return RUNS[name]()


def leaves(data, path=""):
    """The values in JSON data by their paths, with only the ends of each list."""
    if isinstance(data, dict):
        for key, value in data.items():
            yield from leaves(value, f"{path}/{key}")
    elif isinstance(data, list) and data:
        yield from leaves(data[0], f"{path}/first")
        if len(data) > 1:
            yield from leaves(data[-1], f"{path}/last")
    elif not isinstance(data, list):
        yield path, data


def attributes(thing, path=""):
    """The paths of the public attributes of a result, and of the records inside it."""
    if isinstance(thing, Mapping):
        for key, value in thing.items():
            yield from attributes(value, f"{path}[{key}]")
    elif isinstance(thing, tuple | list) and thing:
        yield from attributes(thing[0], f"{path}[0]")
    elif dataclasses.is_dataclass(thing):
        for name in dir(thing):
            if not name.startswith("_"):
                yield f"{path}.{name}"
                if name not in ("case", "verification", "section"):
                    yield from attributes(getattr(thing, name), f"{path}.{name}")


def written_files(result, folder):
    """The name of each file, with the header if it is a table."""
    files = {}
    for path in result.write(folder):
        if path.suffix == ".csv":
            files[path.name] = path.read_text("utf-8").partition("\n")[0]
        elif path.parent == folder:
            files[path.name] = ""
    return files


def records_of(name):
    """Each release's record of one run."""
    releases = (json.loads(path.read_text("utf-8")) for path in HERE.glob("*/results.json"))
    return [records[name] for records in releases if name in records]


def assert_keeps_its_json(name, released):
    now = dict(leaves(result_of(name).to_dict()))
    assert [path for path in released if path not in now] == []
    numbers = {
        path: value
        for path, value in released.items()
        if isinstance(value, int | float) and not any(word in path for word in MESH_DEPENDENT)
        if (name, path) not in CORRECTED
    }
    tolerance = TOLERANCES.get(name, ELASTIC_TOLERANCE)
    assert {path: now[path] for path in numbers} == pytest.approx(numbers, tolerance, abs=1e-9)


@pytest.mark.parametrize("name", RUNS)
def test_a_result_keeps_its_keys_numbers_attributes_files_and_first_columns(name, tmp_path):
    files, records = written_files(result_of(name), tmp_path), records_of(name)
    assert records
    for released in records:
        assert_keeps_its_json(name, released["json"])
        assert set(released["attributes"]) - set(attributes(result_of(name))) == set()
        gone = NO_LONGER_DRAWN.get(name, ())
        kept = {file: head for file, head in released["files"].items() if not file.startswith(gone)}
        assert {file: files[file][: len(header)] for file, header in kept.items()} == kept
