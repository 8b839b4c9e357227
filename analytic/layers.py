"""Properties of a cut made of rectangular layers, such as ring, web and flange."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np


class Layer(NamedTuple):
    """Steel of one width from `start` to `end` along the cut: numbers, or arrays of cuts."""

    start: Any
    end: Any
    width: float


class Properties(NamedTuple):
    area: Any
    centroid: Any
    inertia: Any


def moment_of_area(layers: Sequence[Layer], power: int, about: Any = 0.0) -> Any:
    """∫ (s − about)^power dA."""
    n = power + 1
    return sum(w * ((end - about) ** n - (start - about) ** n) for start, end, w in layers) / n


def properties(layers: Sequence[Layer]) -> Properties:
    area = centroid = inertia = 0.0
    parts = [(w * (end - start), (start + end) / 2, end - start) for start, end, w in layers]
    for part, middle, _ in parts:
        area, centroid = area + part, centroid + part * middle
    centroid = centroid / area
    for part, middle, height in parts:
        inertia = inertia + part * (height * height / 12 + (middle - centroid) ** 2)
    return Properties(area, centroid, inertia)


def clipped(layers: Sequence[Layer], low: Any = -np.inf, high: Any = np.inf) -> list[Layer]:
    """The steel between `low` and `high`."""
    return [
        Layer(np.minimum(np.maximum(start, low), high), np.minimum(np.maximum(end, low), high), w)
        for start, end, w in layers
    ]
