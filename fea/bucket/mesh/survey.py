"""From a solid to a mesh that has been checked against it."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from fea.arrays import Floats, position
from fea.bucket.mesh.mesher import image_parts, mesh_solid
from fea.bucket.mesh.plates import thin_plates
from fea.bucket.mesh.sizing import (
    Sizing,
    default_size,
    graded_sizing,
    no_spots,
    plate_sizing,
    spot_sizing,
    uniform_sizing,
)
from fea.bucket.mesh.tet10 import untangled
from fea.bucket.mesh.toes import Toes, find_toes
from fea.bucket.solid import Solid
from fea.errors import UntrustworthyResult
from fea.solver.element import GAUSS_VALUES, gauss_volumes
from fea.solver.mesh import TetMesh

_VOLUME_TOLERANCE = 2e-3
# Elements per cube of the local size and per step along a toe. Within 15 % on three buckets.
_PER_VOLUME, _PER_TOE = 6.5, 4.7


@dataclass(frozen=True, eq=False)
class Survey:
    """What a solid's meshes are sized by. It does not depend on their general size."""

    solid: Solid
    sketch: TetMesh  # the ungraded mesh of the default size
    toes: Toes
    plates: Floats  # as `thin_plates` gives them
    indicator: Floats | None = None  # of each toe, for refinement; without it meshes are ungraded
    spots: Floats = field(default_factory=no_spots)  # where it is finer

    def sizing(self, size: float) -> Sizing:
        plain = plate_sizing(size, self.solid.outline, self.plates)
        plain = spot_sizing(plain, self.solid.outline, self.spots)
        if self.indicator is None:
            return plain
        return graded_sizing(plain, self.solid.outline, self.toes, self.indicator)

    def expected_elements(self, size: float) -> int:
        cubes, steps = self._at_unit_size
        return int(_PER_VOLUME * cubes / size**3 + _PER_TOE * steps / size)

    @cached_property
    def _at_unit_size(self) -> tuple[float, float]:
        """Return the volume and the toes, counted in local element sizes, for a size of 1."""
        size, mesh = default_size(self.solid.outline), self.sketch
        sizing = self.sizing(size)
        rows = np.arange(len(mesh.cells))  # one Gauss point of each element, by turns
        inside = sizing.at((GAUSS_VALUES[rows % 4, None] @ mesh.points[mesh.cells])[:, 0])
        cubes = gauss_volumes(mesh).sum(axis=1) / inside**3
        steps = self.toes.thickness / sizing.at(self.toes.position)
        return float(cubes.sum() * size**3), float(steps.sum() * size)

    def mesh(self, size: float) -> TetMesh:
        return _checked(mesh_solid(self.solid, self.sizing(size)), self.solid)


def survey_solid(solid: Solid) -> Survey:
    size = default_size(solid.outline)
    # Untangling would move nodes off the surface that the toes are measured on.
    sketch = mesh_solid(solid, uniform_sizing(size), untangle=False)
    _refuse_loose_bodies(sketch, solid)
    toes = find_toes(sketch, right_half_only=solid.mirrored)
    toes = toes.with_image(image_parts(solid)) if solid.mirrored else toes
    plates = thin_plates(sketch, size)
    survey = Survey(solid, sketch, toes, plates[plates[:, 2] > 0] if solid.mirrored else plates)
    if len(plates) == 0:
        with suppress(UntrustworthyResult):
            return replace(survey, sketch=_checked(untangled(sketch), solid))
    return replace(survey, sketch=survey.mesh(size))


def _checked(mesh: TetMesh, solid: Solid) -> TetMesh:
    share = float(gauss_volumes(mesh).sum()) / solid.volume
    if abs(share - 1) > _VOLUME_TOLERANCE:
        raise UntrustworthyResult(
            f"the mesh holds {share:.1%} of the solid's volume. Use a finer mesh."
        )
    return mesh


def _refuse_loose_bodies(mesh: TetMesh, solid: Solid) -> None:
    """Bodies that share only a line or a point would hinge, so elements are joined by faces."""
    face = np.unique(mesh.face_keys(), return_inverse=True)[1]
    faces_of = sparse.csr_array((np.ones(len(face)), face, np.arange(0, len(face) + 1, 4)))
    count, piece = connected_components(faces_of @ faces_of.T, directed=False)
    if count > 1:
        loose = np.flatnonzero(piece != np.bincount(piece).argmax())[0]
        raise UntrustworthyResult(
            f'"{solid.parts[mesh.material[loose]].name}" at '
            f"{position(mesh.points[mesh.cells[loose, 0]])} is not joined to the rest."
        )
