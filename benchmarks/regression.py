"""Comparing values with those that a baseline recorded."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

SAME_MESH = 1e-6
_MESH_MAKERS = ("beamhole", "gmsh", "machine")


class Value(NamedTuple):
    """`mesh_error` is how far another mesh could move the value, in its own unit."""

    value: float | None
    mesh_error: float = 0.0


@dataclass(frozen=True)
class Drift:
    """`verdict` is "same", "CHANGED", "MISSING" or "new". `change` and `tolerance` are relative."""

    name: str
    baseline: float | None
    computed: float | None
    change: float | None
    tolerance: float | None
    verdict: str


def same_meshes(then: Mapping[str, object], now: Mapping[str, object]) -> bool:
    return all(then.get(key) == now.get(key) for key in _MESH_MAKERS)


def drift(name: str, then: Value | None, now: Value | None, same_mesh: bool) -> Drift:
    """On the same mesh only round-off may differ; on another, the two estimated errors too."""
    if then is None or now is None:
        return Drift(
            name, then and then.value, now and now.value, None, None, "new" if now else "MISSING"
        )
    if then.value is None or now.value is None:
        return Drift(
            name,
            then.value,
            now.value,
            None,
            None,
            "same" if then.value == now.value else "CHANGED",
        )
    size = max(abs(then.value), abs(now.value)) or 1.0
    # A value that is zero but for round-off has no size of its own, and goes by its error.
    allowed = SAME_MESH + (1e-3 if same_mesh else 1) * (then.mesh_error + now.mesh_error) / size
    change = (now.value - then.value) / size
    return Drift(
        name,
        then.value,
        now.value,
        change,
        allowed,
        "same" if abs(change) <= allowed else "CHANGED",
    )
