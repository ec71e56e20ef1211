"""From the forces through a seam to the force and moment on each length of its welds.

Each node's force is carried by the welds within a fixed reach of it, as an elastic weld group: in
proportion to a + b × r, fading with distance. That keeps force and moment exactly, and averages
over a length that no mesh changes. Two welds take a moment as a couple; one alone is bent.
"""

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from fea.arrays import Floats
from fea.solver.rigid import rigid_modes
from fea.strength.welds.seams import Seam

_REACH = 2.0  # seam widths
_CELL = 1 / 16  # of the reach: the weight hardly changes within it
_COUPLE = 0.35  # widths: welds that lie closer than this to one line are bent as well
_PLASTIC_DEPTH = 1 / 6  # of the width: where 6 m / t² has fallen to the plastic 4 m / t²


class WeldGroup:
    def __init__(self, seam: Seam, points: Floats, nodes: Floats, least_reach: float) -> None:
        """Set up the groups, from the mesh's `points` and the positions of the seam's `nodes`."""
        rim, origin, self._axes = seam.rim, nodes.mean(axis=0), seam.rim.axes
        nodes, self._stations = nodes - origin, rim.position - origin
        nearest = KDTree(self._stations).query(nodes)[0]
        reach = np.maximum(max(_REACH * seam.width, least_reach), 2 * nearest + rim.length.max())
        self._weights = _kernel_weights(nodes, self._stations, reach)

        stiffness = _stiffness(self._weights, self._stations, rim.length)
        along = rim.axes[:, 2]
        dyads = (along[:, :, None] * along[:, None]).reshape(-1, 9)
        twisting = self._weights @ (rim.length[:, None] * dyads)
        # The bending stiffness that the welds' own spread lacks, as a radius of gyration.
        lever = (_COUPLE * seam.width) ** 2
        self._own_bending = np.maximum(lever - _least_gyration(stiffness), 1e-4 * lever)
        stiffness[:, 3:, 3:] += self._own_bending[:, None, None] * twisting.reshape(-1, 3, 3)
        unit_wrenches = rigid_modes(nodes).swapaxes(1, 2)
        self._motion = np.linalg.solve(stiffness, unit_wrenches)

        # With full penetration the whole face carries the same forces.
        carriers = points[seam.faces.nodes[:, 3:]].reshape(-1, 3) - origin
        areas = np.repeat(np.linalg.norm(seam.areas, axis=1) / 3, 3)
        fused = _face_stiffness(nodes, carriers, areas, reach)
        self._fused_motion = np.linalg.pinv(fused, hermitian=True) @ unit_wrenches
        self._inside = self._stations - _PLASTIC_DEPTH * seam.width * rim.axes[:, 1]

    def on_fillets(self, forces: Floats) -> Floats:
        """Return (stations, 4): force per length on the rim's axes, and moment about the weld."""
        motion = np.einsum("nij,nj->ni", self._motion, forces)
        turn = self._weights.T @ (self._own_bending[:, None] * motion[:, 3:])
        bending = (turn * self._axes[:, 2]).sum(axis=1)
        return np.column_stack([self._tractions(motion, self._stations), bending])

    def on_fused_face(self, forces: Floats) -> Floats:
        """Return the (stations, 3) stress on the face, along the rim's axes."""
        return self._tractions(np.einsum("nij,nj->ni", self._fused_motion, forces), self._inside)

    def _tractions(self, motion: Floats, at: Floats) -> Floats:
        summed = self._weights.T @ motion
        traction = summed[:, :3] + np.cross(summed[:, 3:], at)
        local: Floats = np.einsum("sij,sj->si", self._axes, traction)
        return local


def _kernel_weights(nodes: Floats, carriers: Floats, reach: Floats) -> sparse.csr_array:
    """Return the (nodes, carriers) weights (1 − r²)², with r the distance over the reach."""
    tree = KDTree(nodes)
    near = tree.sparse_distance_matrix(KDTree(carriers), reach.max(), output_type="ndarray")
    weight = 1 - (near["v"] / reach[near["i"]]) ** 2
    kept = weight > 0
    entries = weight[kept] ** 2, (near["i"][kept], near["j"][kept])
    return sparse.csr_array(entries, shape=(len(nodes), len(carriers)))


def _stiffness(weights: sparse.csr_array, carriers: Floats, size: Floats) -> Floats:
    """Return the (nodes, 6, 6) stiffness of each node's group against a rigid motion."""
    modes = rigid_modes(carriers)
    each = size[:, None] * (modes.swapaxes(1, 2) @ modes).reshape(-1, 36)
    stiffness: Floats = (weights @ each).reshape(-1, 6, 6)
    return stiffness


def _face_stiffness(nodes: Floats, carriers: Floats, areas: Floats, reach: Floats) -> Floats:
    """Return the same for a whole face. Carriers that lie close together share one weight."""
    cell = np.unique(carriers // (_CELL * reach.min()), axis=0, return_inverse=True)[1].ravel()
    members = sparse.csr_array((np.ones(len(cell)), (cell, np.arange(len(cell)))))
    centres = members @ (areas[:, None] * carriers) / (members @ areas)[:, None]
    lumped = _stiffness(members, carriers, areas).reshape(-1, 36)
    stiffness: Floats = (_kernel_weights(nodes, centres, reach) @ lumped).reshape(-1, 6, 6)
    return stiffness


def _least_gyration(stiffness: Floats) -> Floats:
    """Return the least radius of gyration, squared, about each group's own centre."""
    size, coupling = stiffness[:, :1, :1], stiffness[:, 3:, :3]
    inertia = stiffness[:, 3:, 3:] - coupling @ coupling.swapaxes(1, 2) / size
    return np.linalg.eigvalsh(inertia / size)[:, 0]
