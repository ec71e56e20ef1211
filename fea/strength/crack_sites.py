"""Every place that gets a life: the weld toes, and then the rest of the steel's surface."""

from collections.abc import Sequence

import numpy as np

from fea.arrays import Bools, Floats, Ints, area_vectors, unit
from fea.bucket.solid import Part
from fea.solver.mesh import TetMesh
from fea.strength.design import DesignPoints
from fea.strength.fatigue import Fan, plain_strength, toe_fan, toe_strength


class CrackSites:
    """A site away from the toes is a corner node. Teeth wear out before they crack."""

    def __init__(
        self, mesh: TetMesh, part: Ints, parts: Sequence[Part], points: DesignPoints
    ) -> None:
        self._points, toes = points, points.toes
        self._thickness = np.array([each.thickness for each in parts])
        faces = mesh.boundary.nodes[:, :3]
        corners, normals = mesh.points[faces], np.zeros(mesh.points.shape)
        self._faces = corners.mean(axis=1), unit(area_vectors(corners)), mesh.outside[faces[:, 0]]
        np.add.at(normals, faces, self._faces[1][:, None])
        is_tooth = np.array([each.group == "teeth" for each in parts])
        normals[mesh.cells[is_tooth[part]]] = 0
        wanted = np.linalg.norm(normals[points.node], axis=1) > 0.1
        self._plain = np.flatnonzero(wanted & points.judged[: points.first_toe])

        self.point: Ints = np.r_[points.first_toe + np.arange(len(toes)), self._plain]
        self.is_toe: Bools = self.point >= points.first_toe
        normal = unit(normals[points.node[self._plain]])
        # Any direction in the surface serves, and this one is the same in a mirror image.
        across = np.cross(normal, (0, 0, 1))
        across[np.linalg.norm(across, axis=1) < 1e-6] = 1, 0, 0
        plain = Fan(normal, unit(across), np.full(len(normal), np.pi / 2))
        self.fan = Fan(*map(np.concatenate, zip(toe_fan(toes), plain, strict=True)))

    def __len__(self) -> int:
        return len(self.point)

    def strengths(self, toe_class: float) -> Floats:
        """Return the range that each site bears 2·10⁶ times."""
        points = self._points
        own, other = points.part[self._plain], points.attached[self._plain]
        thinner = np.minimum(self._thickness[own], self._thickness[other])
        of_toes = toe_strength(toe_class, points.toes, self._thickness[points.toes.plate])
        return np.concatenate([of_toes, plain_strength(own != other, thinner)])

    def is_enclosed(self, site: int) -> bool:
        """Return whether a site faces a closed hollow, such as the inside of the tube."""
        centres, normals, outside = self._faces
        distance = np.linalg.norm(centres - self._points.position[self.point[site]], axis=1)
        return not outside[
            np.where(normals @ self.fan.normal[site] > 0.5, distance, np.inf).argmin()
        ]

    def of_joint(self, parts: tuple[int, int]) -> Bools:
        """Return which sites are on the weld between two parts."""
        own, other = self._points.part[self.point], self._points.attached[self.point]
        on_weld: Bools = (own != other) & np.isin(own, parts) & np.isin(other, parts)
        return on_weld

    def at_design_points(self, values: Floats, elsewhere: float) -> Floats:
        """Return the sites' values at all the design points, with a filler for the others."""
        spread = np.full(len(self._points), float(elsewhere))
        spread[self.point] = values
        return spread
