"""Stress from displacement. Components are in the order xx, yy, zz, xy, yz, xz."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from fea.arrays import Floats, Ints
from fea.solver.elasticity import Elastic, lame_constants
from fea.solver.element import FROM_GAUSS
from fea.solver.gauss import ElementRun, element_runs
from fea.solver.mesh import LINEAR_AT_NODES, TetMesh

COMPONENTS = (0, 1, 2, 0, 1, 0), (0, 1, 2, 1, 2, 2)  # of a 3 × 3 tensor
# The corners that each node's value is taken from: its own, or the two ends of its edge.
_CORNER, _NODE = np.nonzero(LINEAR_AT_NODES.T)


class StressRecovery:
    """A site is a node and one set of elastic constants: stress jumps where those change.

    Sites are in the order of their nodes, so with one set of constants they are the nodes.
    """

    def __init__(self, mesh: TetMesh, materials: Sequence[Elastic]) -> None:
        self._mesh, self._materials = mesh, materials
        constants = lame_constants(materials)
        kind = np.unique(constants, axis=1, return_inverse=True)[1].ravel()
        kinds = int(kind.max()) + 1
        keys = mesh.cells.astype(np.intp) * kinds + kind[mesh.material, None]
        sharing = np.bincount(keys.ravel())
        self.site_node: Ints = np.flatnonzero(sharing) // kinds
        self.cell_sites: Ints = (np.cumsum(sharing > 0, dtype=np.int32) - 1)[keys]

    # These two are large, and are made late: by then a factorisation may have been freed.
    @cached_property
    def _runs(self) -> list[ElementRun]:
        return element_runs(self._mesh, self._materials)

    @cached_property
    def _average(self) -> sparse.csc_array:
        """From the corners of each element to the sites."""
        sites = self.cell_sites[:, _NODE]
        shares = (1 / np.bincount(self.cell_sites.ravel()))[sites]
        shares *= LINEAR_AT_NODES[_NODE, _CORNER]
        starts = np.arange(0, shares.size + 1, 4, dtype=np.int32)
        shape = len(self.site_node), 4 * len(sites)
        return sparse.csc_array((shares.ravel(), sites.ravel(), starts), shape=shape)

    def at_gauss_points(self, displacement: Floats) -> Floats:
        """(n, 3) to (m, 4, 6)."""
        stress = np.empty((len(self._mesh.cells), 4, 6))
        for run in self._runs:
            stress[run.rows] = run.stress(displacement).T
        return stress

    def at_sites(self, gauss: Floats) -> Floats:
        """(m, 4, 6) to (s, 6): extrapolated in each element, then averaged by component."""
        stress: Floats = self._average @ (FROM_GAUSS @ gauss).reshape(-1, gauss.shape[-1])
        return stress


def without_normal_stress(stress: Floats, normals: Floats) -> Floats:
    """(p, 6) less its direct stress along the (p, 3) normals. Shear on that plane is kept."""
    outer = normals[:, (0, 1, 2, 0, 1, 0)] * normals[:, (0, 1, 2, 1, 2, 2)]
    direct = (stress * outer) @ np.array([1, 1, 1, 2, 2, 2])
    rest: Floats = stress - direct[:, None] * outer
    return rest


def von_mises(stress: Floats) -> Floats:
    xx, yy, zz, xy, yz, xz = np.moveaxis(stress, -1, 0)
    normal = (xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2
    equivalent: Floats = np.sqrt(normal / 2 + 3 * (xy**2 + yz**2 + xz**2))
    return equivalent
