"""A look at an MSH file before meshio reads it, which trusts every count in the file."""

import mmap
import re
from pathlib import Path

from beamhole.model import limits
from beamhole.model.errors import InputError


def check_msh(path: Path) -> bool:
    """Whether the file is gmsh's. Refuses one that is cut short or claims too many nodes."""
    if not path.stat().st_size:
        raise InputError("the file is empty.")
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        header = re.search(rb"\$MeshFormat\s+(\d)\S*\s+(\d)", data[:4096])
        if not header:
            return False
        for section in (b"Nodes", b"Elements"):
            start = data.find(b"$" + section)
            if start < 0 or data.find(b"$End" + section, start) < 0:
                raise InputError(f"its ${section.decode()} section is missing or cut short.")
            first = data[start : start + 200].split(b"\n", 1)[-1]
            if header[1] == b"4" and header[2] == b"1":
                counts = [int.from_bytes(first[i : i + 8], "little") for i in (0, 8)]
            else:
                counts = [int(word) for word in first.split(b"\n")[0].split()[:2] if word.isdigit()]
            count = max(counts, default=0)
            limits.within_limit(
                section.decode().lower(), count, 2 * limits.UNKNOWNS, "use a coarser mesh."
            )
    return True
