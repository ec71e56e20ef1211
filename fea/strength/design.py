"""Design stress: the hot-spot stress at the weld toes, and recovered stress everywhere else.

It is read at a fixed set of points. The mesh's own nodes come first, less those so near a toe
that they feel its singular peak; the toe stations follow, and stand in for those nodes.
"""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from fea.arrays import Bools, Floats, Ints, most_severe
from fea.bucket.mesh.toes import Toes
from fea.bucket.solid import Part
from fea.solver.mesh import TetMesh
from fea.solver.stress import StressRecovery
from fea.strength.capacity import local_thickness, toe_yield, weakest_at_sites, welded_parts
from fea.strength.hot_spot import on_free_surface
from fea.strength.reading import ToeReading
from fea.strength.zones import Zones, toe_zones


class DesignPoints:
    def __init__(
        self,
        mesh: TetMesh,
        part: Ints,
        parts: Sequence[Part],
        recovery: StressRecovery,
        toes: Toes,
        hot_spot: ToeReading,
        zones: Zones | None = None,
    ) -> None:
        self._node_count, self._hot_spot = len(mesh.points), hot_spot
        self.toes = toes.take(hot_spot.resolved)
        self.unresolved = toes.take(~hot_spot.resolved)
        self._ratios = np.array([each.steel.poissons_ratio for each in parts])[self.toes.plate]

        zones = zones or toe_zones(mesh, self.toes)
        self.singular_node: Bools = zones.station >= 0
        self._sites = np.flatnonzero(~self.singular_node[recovery.site_node])
        self.first_toe = len(self._sites)
        self.node: Ints = recovery.site_node[self._sites]  # of each point before the toes
        nodes = self.node
        stations = self.first_toe + np.arange(len(self.toes))
        self.position: Floats = np.vstack([mesh.points[nodes], self.toes.position])
        on_surface = mesh.on_surface
        self.inside: Bools = np.r_[~on_surface[nodes], np.zeros(len(stations), dtype=bool)]
        self.on_raiser: Bools = np.r_[zones.raiser[nodes], np.zeros(len(stations), dtype=bool)]

        site_part = weakest_at_sites(recovery, part, parts)
        self.part: Ints = np.r_[site_part[self._sites], self.toes.plate]
        first, last = welded_parts(mesh, part, parts)[:, nodes]
        own, on_seam = site_part[self._sites], first != last
        # The part across a weld, and else the point's own.
        across = np.where(on_seam, np.where(own == first, last, first), own)
        self.attached: Ints = np.r_[across, self.toes.attached]
        self.judged: Bools = np.array([each.judged for each in parts])[self.part]
        # In a part of many thicknesses a toe has that of its own plate; elsewhere this is zero.
        local = local_thickness(parts, self.toes)
        self.local_thickness: Floats = np.r_[np.zeros(len(nodes)), local]
        of_plate, of_weld = np.transpose([(p.yield_strength, p.weld_strength()) for p in parts])
        # Of the plate or of the weld, whichever is less.
        self.yield_strength: Floats = np.r_[
            np.where(on_seam, of_weld[[own, first, last]].min(axis=0), of_plate[own]),
            toe_yield(parts, self.toes, local),
        ]

        # Each station also shows at its nearest node, so that a picture's worst is the true worst.
        covered, skin = np.flatnonzero(self.singular_node), np.flatnonzero(on_surface)
        nearest = skin[KDTree(mesh.points[skin]).query(self.toes.position)[1]]
        self._shown_at = np.r_[nodes, covered, nearest].astype(np.intp)
        self._shown = np.r_[np.arange(len(nodes)), stations[zones.station[covered]], stations]

    def __len__(self) -> int:
        return len(self.position)

    def stress(self, gauss: Floats, at_sites: Floats) -> Floats:
        """Return the (points, 6) stress, from that at the Gauss points and at the sites."""
        read = self._hot_spot(gauss)[self._hot_spot.resolved]
        at_toes = on_free_surface(read, self.toes.normal, self._ratios)
        return np.vstack([at_sites[self._sites], at_toes])

    def worst_point(self, severity: Floats) -> Ints:
        """Return, for each node of the mesh, the most severe of the points that it shows."""
        return most_severe(self._shown_at, self._shown, severity, self._node_count)
