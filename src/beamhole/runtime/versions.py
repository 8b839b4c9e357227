"""The versions that made a result."""

import platform
from functools import cache

from beamhole.model.errors import SetupError

VERSION = "0.3.0"


@cache
def _installed(name: str) -> str | None:
    from importlib.metadata import PackageNotFoundError, version

    try:
        return version(name)
    except PackageNotFoundError:
        return _system_gmsh_version() if name == "gmsh" else None


def _system_gmsh_version() -> str | None:
    """Debian's gmsh has no metadata, so it is loaded and asked."""
    from beamhole.meshes.gmsh_session import import_gmsh

    try:
        return import_gmsh().__version__
    except SetupError:
        return None


def versions() -> dict[str, str | None]:
    libraries = {name: _installed(name) for name in ("numpy", "scipy", "gmsh")}
    python, machine = platform.python_version(), platform.machine()
    return {"beamhole": VERSION, "python": python, **libraries, "machine": machine}
