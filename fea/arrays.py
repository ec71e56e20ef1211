"""Names for the array types. Inside the package all is N, mm, MPa, t, s and radians."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fea.phrases import Numeral, Phrase, UnitName, phrase

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]
Vec3: TypeAlias = tuple[float, float, float]

ZERO: Vec3 = (0.0, 0.0, 0.0)


def vec3(values: Iterable[float]) -> Vec3:
    x, y, z = values
    return float(x), float(y), float(z)


def unit(vectors: Floats) -> Floats:
    """Scale along the last axis to length one."""
    lengths: Floats = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return vectors / np.maximum(lengths, 1e-300)


def dot(a: Floats, b: Floats) -> Floats:
    """Return the dot product of each row of `a` with that of `b`."""
    products: Floats = np.einsum("ij,ij->i", a, b)
    return products


def area_vectors(corners: Floats) -> Floats:
    """Return the area along its normal of each of (n, 3, 3) triangles."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def position(point: Iterable[float]) -> Phrase:
    coordinates = (Numeral(x, "mm", 0, typeset=False) for x in vec3(point))
    return phrase("({}, {}, {}) {}", *coordinates, UnitName("mm"))


def xyz_columns(point: Vec3) -> dict[str, float]:
    return dict(zip(("x_mm", "y_mm", "z_mm"), point, strict=True))


def most_severe(node: Ints, member: Ints, severity: Floats, node_count: int) -> Ints:
    """Return each node's member of greatest severity, given pairs of node and member."""
    values = severity[member]
    greatest = np.full(node_count, -np.inf, dtype=values.dtype)
    np.maximum.at(greatest, node, values)
    wins = values == greatest[node]
    chosen = np.zeros(node_count, dtype=np.intp)
    chosen[node[wins]] = member[wins]
    return chosen
