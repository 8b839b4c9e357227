"""A plane body that yields, as a problem for the path follower."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from beamhole.fem.core.assembly import Layout
from beamhole.fem.core.shapes import line_rule
from beamhole.fem.core.space import Elements, Space
from beamhole.fem.plane.body import COMPONENTS, Body
from beamhole.fem.plane.field import von_mises
from beamhole.fem.plane.stiffness import bar_strain_operator, strain_operator
from beamhole.fem.plane.von_mises import Plastic, Response, axial_response, plane_response
from beamhole.fem.solvers.cholesky import factorise
from beamhole.fem.solvers.equilibrium import Equilibrium
from beamhole.fem.solvers.path_following import follow
from beamhole.fem.solvers.pattern import Pattern
from beamhole.fem.solvers.tangents import Tangent
from beamhole.model.arrays import Floats, Ints

_RESERVE = 1e-8  # of the elastic stiffness, added to the tangent alone to keep it definite


class Strength(Protocol):
    """The yield stress at points (..., 2). It is infinite where the steel stays elastic."""

    def in_cells(self, points: Floats) -> Floats: ...

    def in_bars(self, points: Floats) -> Floats: ...


class Stage(NamedTuple):
    """A state of equilibrium. Stresses and plastic strains are at the Gauss points of each shape
    of cell and then of any bars, as (cells, points, components), and are for E = 1."""

    factor: float
    work: float
    u: Floats
    stress: list[Floats]
    plastic_strain: list[Floats]
    plastic_volume: float


@dataclass(frozen=True, eq=False)
class Path:
    """`slope` is the last rise of the load per rise of the work, each relative to itself.

    At each of the Gauss points `places`, `rate` is the last step's plastic strain, and `flow` is
    that times the volume.
    """

    stages: tuple[Stage, ...]
    slope: float
    finished: bool
    places: Floats
    rate: Floats
    flow: Floats


class _Part(NamedTuple):
    """The Gauss points of one shape of cell, or of the bars.

    `operator` is the strain per unknown, as (cells, points × components, unknowns).
    """

    layout: Layout
    operator: Floats
    places: Floats
    volume: Floats
    strength: Floats
    law: Callable[[Floats, Plastic, Floats], Response]

    def unyielded(self) -> Plastic:
        components = self.operator.shape[1] // self.volume.shape[1]
        return Plastic(np.zeros((self.volume.size, components)), np.zeros(self.volume.size))

    def by_cell(self, values: Floats) -> Floats:
        return values.reshape(*self.volume.shape, -1)

    def strain(self, u: Floats) -> Floats:
        return (self.operator @ self.layout.gather(u)[..., None]).reshape(self.volume.size, -1)

    def forces(self, stress: Floats, size: int) -> Floats:
        weighted = (stress * self.volume.reshape(-1, 1)).reshape(len(self.operator), 1, -1)
        return self.layout.assemble((weighted @ self.operator)[:, 0], size)

    def matrices(self, tangent: Floats) -> Floats:
        components = tangent.shape[-1]
        by_point = (*self.volume.shape, components, -1)
        weighted = (tangent + _RESERVE * np.eye(components)) * self.volume.reshape(-1, 1, 1)
        stress = weighted.reshape(by_point) @ self.operator.reshape(by_point)
        return self.operator.transpose(0, 2, 1) @ stress.reshape(self.operator.shape)

    def utilisation(self, u: Floats) -> float:
        """The greatest ratio of the elastic stress under `u` to the yield stress."""
        stress = self.law(self.strain(u), self.unyielded(), np.inf * self.strength).stress
        is_axial = stress.shape[1] == 1
        equivalent = np.abs(stress[:, 0]) if is_axial else von_mises(stress)
        return float((equivalent / self.strength).max())


def _cells(
    body: Body, space: Space, elements: Elements, strength: Strength, hardening: float
) -> _Part:
    operator, area = strain_operator(space, elements)
    operator = operator.reshape(len(area), -1, operator.shape[-1])
    layout, places = Layout.of_cells(elements, COMPONENTS), space.gauss_points(elements)
    volume = area * body.thickness_for_rule(space, elements)
    law = partial(plane_response, hardening=hardening, nu=body.nu)
    return _Part(layout, operator, places, volume, strength.in_cells(places).ravel(), law)


def _bars(body: Body, space: Space, strength: Strength, hardening: float) -> _Part:
    operator, length = bar_strain_operator(space, body.bar_edges)
    layout = Layout.of_edges(space, body.bar_edges, COMPONENTS)
    places = line_rule(space.order).values @ space.geometry[space.along(body.bar_edges)]
    volume = length * body.bar_areas[:, None]
    law = partial(axial_response, hardening=hardening)
    return _Part(layout, operator, places, volume, strength.in_bars(places).ravel(), law)


class PlasticProblem:
    """A `NonlinearProblem` whose state is the response of each part. It can be followed once.

    `hardening` is the plastic modulus over E.
    """

    def __init__(
        self,
        body: Body,
        space: Space,
        load: Floats,
        fixed: Ints,
        strength: Strength,
        hardening: float = 0.0,
    ) -> None:
        self.load: Floats = load.ravel()
        self._parts = [_cells(body, space, cells, strength, hardening) for cells in space.elements]
        if len(body.bar_edges):
            self._parts.append(_bars(body, space, strength, hardening))
        layouts = [part.layout for part in self._parts]
        self._pattern = Pattern(space.mesh, layouts, load.size, fixed)
        self._history = [part.unyielded() for part in self._parts]
        self._stages: list[Stage] = []

    def respond(self, u: Floats) -> tuple[Floats, list[Response]]:
        forces, responses = np.zeros(len(u)), []
        for part, history in zip(self._parts, self._history, strict=True):
            response = part.law(part.strain(u), history, part.strength)
            forces += part.forces(response.stress, len(u))
            responses.append(response)
        return forces, responses

    def tangent(self, state: list[Response], failures: int) -> Tangent:
        pairs = zip(self._parts, state, strict=True)
        matrices = [part.matrices(response.tangent) for part, response in pairs]
        return Tangent(factorise(self._pattern, matrices).solve_each)

    def commit(self, point: Equilibrium, state: list[Response]) -> None:
        self._history = [response.state for response in state]
        stress, plastic_strain, plastic_volume = [], [], 0.0
        for part, response in zip(self._parts, state, strict=True):
            stress.append(part.by_cell(response.stress))
            plastic_strain.append(part.by_cell(response.state.equivalent))
            plastic_volume += float(part.volume.ravel() @ (response.state.equivalent > 0))
        factor, work, u = point.factor, point.work, point.u.reshape(-1, COMPONENTS)
        self._stages.append(Stage(factor, work, u, stress, plastic_strain, plastic_volume))

    def _load_to_first_yield(self) -> Equilibrium:
        """Commit the elastic state in which the first Gauss point reaches yield."""
        _, unloaded = self.respond(np.zeros(len(self.load)))
        (per_factor,) = self.tangent(unloaded, 0).solve(self.load[None])
        factor = (1 - 1e-9) / max(part.utilisation(per_factor) for part in self._parts)
        u = factor * per_factor
        point = Equilibrium(factor, float(self.load @ u), u)
        _, state = self.respond(u)
        self.commit(point, state)
        return point

    def path(self, flat: float = 0.0, until: float = math.inf) -> Path:
        """From first yield, until the slope is below `flat` or the work reaches `until`."""
        slope, finished = follow(self, self._load_to_first_yield(), flat, until)
        last = self._stages[-1]
        previous = self._stages[-2] if len(self._stages) > 1 else last
        last_step = zip(previous.plastic_strain, last.plastic_strain, strict=True)
        rate = np.concatenate([(end - start).ravel() for start, end in last_step])
        volume = np.concatenate([part.volume.ravel() for part in self._parts])
        places = np.concatenate([part.places.reshape(-1, 2) for part in self._parts])
        return Path(tuple(self._stages), slope, finished, places, rate, rate * volume)
