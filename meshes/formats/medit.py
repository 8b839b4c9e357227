"""Medit's .mesh and .meshb, as FreeFEM, Mmg, SfePy and gmsh write them."""

import re
from pathlib import Path

import numpy as np

from beamhole.meshes.formats import contents as shapes
from beamhole.meshes.formats.contents import Contents, as_whole, cut_short, rows_by_value
from beamhole.meshes.formats.text import Numbers, numbers_in, text_of
from beamhole.model.arrays import Floats
from beamhole.model.errors import InputError

_SHAPES = {
    "edges": shapes.LINE,
    "edgesp2": shapes.LINE3,
    "triangles": shapes.TRIANGLE,
    "trianglesp2": shapes.TRIANGLE6,
    "quadrilaterals": shapes.QUAD,
    "quadrilateralsq2": shapes.QUAD9,
}
_OTHER_CELLS = ("triangles", "quadrilaterals", "polygons", "tetra", "hexa", "prisms", "pyramids")
_CODES = {
    3: "dimension", 4: "vertices", 5: "edges", 6: "triangles", 7: "quadrilaterals",
    8: "tetrahedra", 9: "prisms", 10: "hexahedra", 24: "trianglesp2", 25: "edgesp2",
    27: "quadrilateralsq2", 30: "tetrahedrap2", 33: "hexahedraq2", 49: "pyramids", 54: "end",
    88: "quadrilateralsq3", 89: "quadrilateralsq4", 90: "trianglesp3", 91: "trianglesp4",
}  # fmt: skip
_KEYWORD = re.compile(r"(?<!\S)([A-Za-z]\w*)(?!\S)")
_Tables = list[tuple[str, np.ndarray]]
"""Each keyword's rows. The last column is a reference, which is the number of a group."""


def _refuse_other_cells(keyword: str, has_any: bool) -> None:
    if has_any and keyword.startswith(_OTHER_CELLS):
        raise InputError(f"it has {keyword}; only plane cells of order 1 or 2 are read from it.")


def _text_table(keyword: str, numbers: Floats, dimensions: int) -> _Tables:
    """gmsh writes quadrilaterals of eight or nine nodes under the keyword for four."""
    count, values = int(numbers[0]), numbers[1:]
    widths = [1 + (dimensions if keyword == "vertices" else _SHAPES[keyword].nodes)]
    if keyword == "quadrilaterals":
        widths += [9, 10]
    if not any(count * width == len(values) for width in widths):
        raise InputError(f"its {keyword} are not as many as it says; export it again.")
    return [(keyword, values.reshape(count, -1))] if count else []


def _text_tables(text: str) -> _Tables:
    if text.lstrip().startswith("MFEM"):
        raise InputError("this is MFEM's format, which is not read; save it as VTK.")
    _, *pieces = _KEYWORD.split(re.sub(r"#.*", "", text))
    tables, dimensions = [], 3
    for keyword, body in zip(map(str.lower, pieces[::2]), pieces[1::2], strict=True):
        if keyword == "end":
            break
        if keyword == "dimension":
            dimensions = int(body)
        elif keyword == "vertices" or keyword in _SHAPES:
            tables += _text_table(keyword, numbers_in(body), dimensions)
        elif body.split():
            _refuse_other_cells(keyword, has_any=body.split()[0] != "0")
    return tables


def _binary_tables(data: bytes) -> _Tables:
    """Each keyword says where the next one is. The version sets the sizes of the numbers."""
    numbers = Numbers(data, "<" if data[0] else ">")
    _one, version = numbers.wholes(2)
    real = "f4" if version == 1 else "f8"
    address = "i8" if version >= 3 else "i4"
    whole = "i8" if version >= 4 else "i4"
    tables, dimensions = [], 3
    while not numbers.is_used_up and (keyword := _CODES.get(numbers.whole(), "")) != "end":
        following = numbers.whole(address)
        if keyword == "dimension":
            dimensions = numbers.whole()
        elif keyword == "vertices":
            kinds = [real] * min(dimensions, 4)
            tables.append((keyword, numbers.records(numbers.whole(whole), *kinds, whole)))
        elif keyword in _SHAPES:
            kinds = [whole] * (_SHAPES[keyword].nodes + 1)
            tables.append((keyword, numbers.records(numbers.whole(whole), *kinds)))
        else:
            _refuse_other_cells(keyword, has_any=bool(keyword and numbers.whole(whole)))
            if not numbers.place <= following <= len(data):
                raise cut_short("a keyword leads nowhere")
            numbers.place = following
    return tables


def read(path: Path) -> Contents:
    data = path.read_bytes()
    is_binary = data[:4] in (b"\1\0\0\0", b"\0\0\0\1")
    tables = _binary_tables(data) if is_binary else _text_tables(text_of(path))
    vertices = next((table for keyword, table in tables if keyword == "vertices"), np.empty((0, 1)))
    contents = Contents(vertices[:, :-1], 1)
    for keyword, table in tables:
        if keyword in _SHAPES:
            nodes, tags = table[:, :-1], table[:, -1]
            is_quad = keyword == "quadrilaterals"
            shape = shapes.FACE_WITH[nodes.shape[1]] if is_quad else _SHAPES[keyword]
            cells = contents.add_cells(shape, nodes)
            contents.add_numbered_groups(cells[tags != 0], tags[tags != 0])
    # A mesher gives the vertices the references of their edges, which say it better.
    for tag, rows in rows_by_value(as_whole(vertices[:, -1])).items():
        if tag and (shapes.LINES, str(tag)) not in contents.aliases:
            contents.node_sets[str(tag)].append(rows)
    contents.is_open_ended = not is_binary and not re.search(rb"(?i)\bEnd\b", data[-4096:])
    return contents
