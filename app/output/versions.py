"""The versions that made a result."""

import platform
import sys
from functools import cache

VERSION = "0.1.0"


@cache
def _installed(name: str) -> str | None:
    from importlib.metadata import PackageNotFoundError, version

    try:
        return version(name)
    except PackageNotFoundError:  # Debian's gmsh has no metadata
        return getattr(sys.modules.get(name), "__version__", None)


def versions() -> dict[str, str | None]:
    libraries = {name: _installed(name) for name in ("numpy", "scipy", "gmsh")}
    return {
        "beamhole": VERSION,
        "python": platform.python_version(),
        **libraries,
        "machine": platform.machine(),
    }
