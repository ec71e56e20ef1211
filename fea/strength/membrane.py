"""The membrane stress at weld toes, by linearising the stress through the plate's thickness.

In a window beside each toe (one thickness t deep, 2t from the toe and 2t along it) each stress
component is fitted, by least squares with smooth weights, to

    σ = (a + b·d) + s·(c + e·d) + l·(f + g·d)      s from the toe, l along it, d below the surface

and the fit is read under the toe at mid-thickness, where the bending terms vanish.
"""

import numpy as np

from fea.arrays import Bools, Floats, Ints
from fea.bucket.mesh.toes import Toes
from fea.bucket.rays import BoundingBalls
from fea.solver.element import FROM_GAUSS, GAUSS_BARYCENTRIC, gauss_volumes, lattice, shape_values
from fea.solver.mesh import TetMesh
from fea.strength.reading import ToeReading

_FADE = 0.12  # of the thickness: weights fade out over this, above and below the plate
_LEAST_SPREAD = 1e-5  # smallest eigenvalue of the fit's normal equations, against the largest


def membrane_stress(mesh: TetMesh, toes: Toes) -> ToeReading:
    """Return the operator from the Gauss points' stresses to each station's membrane stress."""
    balls, volumes = BoundingBalls(mesh.points[mesh.cells[:, :4]]), gauss_volumes(mesh).sum(axis=1)

    def read(group: Toes) -> ToeReading:
        windows = _Windows(group)
        station, element = windows.touching(balls)
        weights, fitted = windows.fit(mesh, station, element, balls.radii, volumes)
        return ToeReading.summed(mesh, station, element, weights, fitted)

    return ToeReading.in_groups(mesh, toes, read, 64)


# For large elements: evenly spread barycentric points of equal weight. They are scaled to integrate
# quadratics exactly, as a barycentric coordinate has variance 3/80.
_SPREAD = lattice(4) / 4 - 0.25
_SUBDIVIDED = 0.25 + _SPREAD * np.sqrt(3 / 80 / _SPREAD.var())
_RULES = [(shape_values(rule), rule @ FROM_GAUSS) for rule in (GAUSS_BARYCENTRIC, _SUBDIVIDED)]


class _Windows:
    def __init__(self, toes: Toes) -> None:
        self.toes = toes
        self.axes = np.stack([toes.away, np.cross(toes.normal, toes.away), -toes.normal], axis=1)
        self.half = np.c_[toes.run / 2, toes.half_length, toes.thickness * (0.5 + _FADE)]
        self.centre = toes.position + (toes.away * toes.run[:, None]) / 2
        self.centre -= toes.normal * toes.thickness[:, None] / 2

    def touching(self, balls: BoundingBalls) -> Ints:
        """Return (2, pairs) stations and the elements that may reach into their windows."""
        centres, radii = balls.centres, balls.radii
        station, element = balls.touching(self.centre, np.linalg.norm(self.half, axis=1))
        local = np.einsum("pij,pj->pi", self.axes[station], centres[element] - self.centre[station])
        outside = np.maximum(np.abs(local) - self.half[station], 0)
        return np.array([station, element])[:, (outside**2).sum(axis=1) < radii[element] ** 2]

    def fit(
        self, mesh: TetMesh, station: Ints, element: Ints, radii: Floats, volumes: Floats
    ) -> tuple[Floats, Bools]:
        """Return the weights of each pair's Gauss points, and which stations could be fitted."""
        toes = self.toes
        normal, moments = np.zeros((len(station), 6, 6)), np.zeros((len(station), 6, 4))
        large = radii[element] > 0.3 * np.minimum(toes.thickness, toes.run)[station]
        for chosen, (shapes, to_gauss) in zip((~large, large), _RULES, strict=True):
            at = station[chosen]
            nodes = mesh.points[mesh.cells[element[chosen]]] - toes.position[at, None]
            local = (self.axes[at] @ nodes.transpose(0, 2, 1)).reshape(-1, 10) @ shapes.T
            weight, terms = self._terms(at, local.reshape(len(at), 3, len(shapes)))
            weighted = terms * (weight * volumes[element[chosen], None] / len(shapes))[:, None]
            normal[chosen] = weighted @ terms.transpose(0, 2, 1)
            moments[chosen] = (weighted.reshape(-1, len(shapes)) @ to_gauss).reshape(-1, 6, 4)
        equations = np.zeros((len(toes), 6, 6))
        np.add.at(equations, station, normal)
        # Only the mean is read between toes closer than half a thickness, and across an edge.
        close = toes.run < toes.thickness / 2
        unused = np.repeat(np.c_[np.zeros_like(close), close, toes.on_edge], 2, axis=1)
        equations *= ~(unused[:, :, None] | unused[:, None, :])
        equations += np.eye(6) * unused[:, None] * equations[:, :1, :1]
        spectrum = np.linalg.eigvalsh(equations)
        fitted = spectrum[:, 0] > _LEAST_SPREAD * spectrum[:, -1]
        at_toe = np.array([1.0, 0, -1, 0, 0, 0]) * ~unused  # the terms at s = −1, d = 0, l = 0
        reading = np.zeros((len(toes), 6))
        reading[fitted] = np.linalg.solve(equations[fitted], at_toe[fitted, :, None])[..., 0]
        return np.einsum("pi,piq->pq", reading[station], moments), fitted

    def _terms(self, at: Ints, local: Floats) -> tuple[Floats, Floats]:
        """Return the weights (pairs, points) and the terms (pairs, 6, points), on −1…1."""
        toes = self.toes
        away, along, below = local.transpose(1, 0, 2)
        below = below + (toes.curvature[at, :1] * away**2 + toes.curvature[at, 1:] * along**2) / 2
        s, d = 2 * away / toes.run[at, None] - 1, 2 * below / toes.thickness[at, None] - 1
        weight = np.maximum(1 - s**2, 0)
        along = along / toes.half_length[at, None]
        weight *= np.maximum(1 - along**2, 0) ** 2
        weight *= np.clip(1 - (np.abs(d) - 1) / (2 * _FADE), 0, 1)
        return weight, np.stack([np.ones_like(s), d, s, s * d, along, along * d], axis=1)
