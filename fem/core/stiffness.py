"""Element matrices, formed a batch at a time."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from beamhole.fem.core.body import Body, plane_stress
from beamhole.fem.core.shapes import Shape, line_rule
from beamhole.fem.core.space import Elements, Space, unknowns
from beamhole.model.arrays import Floats, Ints, Mask

# Strain k takes ∂u_a/∂x_i with the weight _STRAIN[k, a, i].
_STRAIN = np.array([[[1.0, 0], [0, 0]], [[0, 0], [0, 1]], [[0, 1], [1, 0]]])


class Matrices(NamedTuple):
    """One matrix for each of `cells`, on `unknowns` times `signs`. The first `rim` are shared."""

    cells: Ints
    unknowns: Ints
    signs: Floats
    values: Floats
    rim: int

    @classmethod
    def of(cls, elements: Elements, values: Floats) -> "Matrices":
        components = values.shape[-1] // elements.modes.shape[1]
        numbers = unknowns(elements.modes, components)
        signs = np.repeat(elements.signs, components, axis=1)
        return cls(elements.cells, numbers, signs, values, components * elements.shape.on_rim)

    def forces(self, u: Floats) -> Floats:
        """Each element's forces on its unknowns, under the displacement `u`."""
        return (self.values @ (u[self.unknowns] * self.signs)[..., None])[..., 0] * self.signs


def scatter(numbers: Ints, values: Floats, size: int) -> Floats:
    """The sum of `values` at each of `size` places."""
    return np.bincount(numbers.ravel(), values.ravel(), size).astype(float, copy=False)


def multiply(matrices: Sequence[Matrices], u: Floats) -> Floats:
    """The assembled matrix times `u`, without assembling it."""
    return sum((scatter(m.unknowns, m.forces(u), len(u)) for m in matrices), np.zeros(len(u)))


@cache
def _gradients(shape: Shape) -> Floats:
    """∂u_a/∂ξ_r per unknown at the Gauss points: (points, (a, r), unknowns)."""
    slopes = shape.at_rule[1]
    return np.einsum("qrn,ab->qarnb", slopes, np.eye(2)).reshape(len(slopes), 4, -1)


@cache
def _products(shape: Shape) -> Floats:
    """Integrals over the reference cell of all products of those gradients."""
    rooted = (_gradients(shape) * np.sqrt(shape.rule[1])[:, None, None]).reshape(
        len(shape.rule[1]), -1
    )
    n = rooted.shape[1] // 4
    return (rooted.T @ rooted).reshape(4, n, 4, n).transpose(0, 2, 1, 3).reshape(16, n * n)


def _per_gradient(inverse: Floats, measure: Floats) -> Floats:
    """`measure` times the strains, per reference gradient: (cells, points, 3, (a, r))."""
    weights = (measure @ _STRAIN.reshape(3, 4)).reshape(6, 2)
    flat = inverse.reshape(-1, 4) @ np.einsum("ki,rs->irks", weights, np.eye(2)).reshape(4, 12)
    return flat.reshape(*inverse.shape[:2], 3, 4)


def strain_operator(space: Space, elements: Elements) -> tuple[Floats, Floats]:
    """Strain per own unknown, (cells, points, 3, unknowns), and the area of each Gauss point."""
    shape = elements.shape
    inverse, area = space.inverse_jacobians(elements, shape.at_rule[1])
    return _per_gradient(inverse, np.eye(3)) @ _gradients(shape), area * shape.rule[1]


def _is_affine(space: Space, elements: Elements) -> Mask:
    local, corners = space.geometry[elements.modes], elements.shape.corners
    straight = np.asarray(~local[:, corners : elements.shape.on_rim].any(axis=(1, 2)))
    if corners == 3:
        return straight
    skew = np.abs(local[:, 0] + local[:, 2] - local[:, 1] - local[:, 3]).max(axis=1)
    return straight & (skew <= 1e-13 * np.abs(local[:, 2] - local[:, 0]).max(axis=1))


def _membranes(space: Space, elements: Elements, thickness: Floats, root: Floats) -> Floats:
    shape, n = elements.shape, 2 * elements.modes.shape[1]
    # A cell of constant Jacobian is a blend of tabled matrices. The others are overwritten below.
    inverse, area = space.inverse_jacobians(elements, shape.at_corners[1])
    t = _per_gradient(inverse[:, :1], root)[:, 0]
    blend = t.transpose(0, 2, 1) @ t * (thickness * area[:, 0])[:, None, None]
    values = (blend.reshape(-1, 16) @ _products(shape)).reshape(-1, n, n)
    if (bent := ~_is_affine(space, elements)).any():
        inverse, area = space.inverse_jacobians(elements.only(bent), shape.at_rule[1])
        weight = np.sqrt(area * shape.rule[1] * thickness[bent, None])[..., None, None]
        b = (_per_gradient(inverse * weight, root) @ _gradients(shape)).reshape(len(area), -1, n)
        values[bent] = b.transpose(0, 2, 1) @ b
    return values


def bar_strain_operator(space: Space, edges: Ints) -> tuple[Ints, Floats, Floats]:
    """Unknowns, axial strain per unknown (edges, points, unknowns), and each point's length."""
    weights, _, slopes = line_rule(space.order)
    modes = space.along(edges)
    tangent = slopes @ space.geometry[modes]
    stretch = (tangent**2).sum(axis=-1)
    strain = slopes[:, :, None] * (tangent / stretch[..., None])[:, :, None, :]
    return unknowns(modes), strain.reshape(len(edges), len(weights), -1), np.sqrt(stretch) * weights


def bar_matrices(space: Space, edges: Ints, rigidity: Floats) -> Matrices:
    """Bars of axial `rigidity`, given for each bar and Gauss point or to be broadcast so."""
    numbers, strain, length = bar_strain_operator(space, edges)
    values = strain.transpose(0, 2, 1) @ (strain * (length * rigidity)[..., None])
    cells = space.mesh.owners[0][edges]
    return Matrices(cells, numbers, np.ones(numbers.shape), values, numbers.shape[1])


def stiffness(body: Body, space: Space) -> list[Matrices]:
    """The elastic matrices of all cells and bars."""
    root = np.linalg.cholesky(plane_stress(body.nu)).T
    matrices = []
    for elements in space.elements:
        parts = [_membranes(space, e, body.thickness[e.cells], root) for e in elements.batches()]
        values = parts[0] if len(parts) == 1 else np.concatenate(parts)
        matrices.append(Matrices.of(elements, values))
    if len(body.bar_edges):
        matrices.append(bar_matrices(space, body.bar_edges, body.bar_areas[:, None]))
    return matrices
