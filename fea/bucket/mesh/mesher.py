"""Mesh a solid with curved tet10 elements, labelled by part."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple

import numpy as np

from fea.arrays import Ints, position
from fea.bucket.gmsh_session import Gmsh, session
from fea.bucket.mesh.blends import ease_blends
from fea.bucket.mesh.caps import without_caps
from fea.bucket.mesh.faces import FRONTAL, MESH_ADAPT, mesh_faces
from fea.bucket.mesh.laps import laps_in, mark_laps, nodes_to_part, parted
from fea.bucket.mesh.sizing import Sizing
from fea.bucket.mesh.tet10 import mirrored, read_tet10, untangled
from fea.bucket.slivers import face_point, narrowest_face, parts_at
from fea.bucket.solid import Body, Part, Solid, load_bodies
from fea.errors import UntrustworthyResult
from fea.solver.element import gauss_volumes
from fea.solver.mesh import TetMesh
from fea.solver.quality import longest_edges

_DELAUNAY = 1  # HXT, the faster one, corrupts memory on these models
_LONGEST_EDGE = 3  # in element sizes; gmsh stays under 2 unless a face went wrong
_SIZE_STEP = 1.2  # refined places share one gmsh field for each step of size and reach


class _Attempt(NamedTuple):
    algorithm: int  # for the faces
    on_curves: float  # the element size on curved faces, over the general size
    most_swelling: float  # the share of the volume that untangling may add or take


# Large elements on a thin curved plate come out tangled, and straightening many thickens it.
_ATTEMPTS = (
    _Attempt(FRONTAL, 1.0, 1e-3),
    _Attempt(FRONTAL, 0.7, 1e-3),
    _Attempt(MESH_ADAPT, 0.5, np.inf),
)


def mesh_solid(solid: Solid, sizing: Sizing, untangle: bool = True) -> TetMesh:
    """The mesh's `material` is the index of each element's part."""
    *first, last = _ATTEMPTS
    for attempt in first:
        with suppress(UntrustworthyResult):
            return _mesh(solid, sizing, untangle, attempt)
    return _mesh(solid, sizing, untangle, last)


def image_parts(solid: Solid) -> Ints:
    """For each part, the part that is its mirror image."""
    image = np.arange(len(solid.parts), dtype=np.int32)
    for body in solid.bodies:
        if body.image_part is not None:
            image[body.part], image[body.image_part] = body.image_part, body.part
    return image


def _mesh(solid: Solid, sizing: Sizing, untangle: bool, attempt: _Attempt) -> TetMesh:
    with session() as gmsh:
        laps = laps_in(solid.laps, solid.bodies)
        bodies, free = mark_laps(gmsh, load_bodies(gmsh, solid), laps, solid.mirrored)
        for lap in (lap for lap in laps if lap.plate not in free):
            raise UntrustworthyResult(
                f'the welds of "{solid.parts[lap.plate].name}" could not be marked out, at '
                f"{position(solid.outline.part_centres[lap.plate])}. Change its size a little, or "
                "make it fully_welded."
            )
        faces = (face for _, face in gmsh.model.getEntities(2))
        curved = [face for face in faces if gmsh.model.getType(2, face) != "Plane"]
        _grade(gmsh, sizing, curved, attempt.on_curves)
        if solid.may_have_fillets:
            ease_blends(gmsh, sizing)
        for option, value in {
            "Algorithm": attempt.algorithm,
            "Algorithm3D": _DELAUNAY,
            "MeshSizeMax": sizing.size,
            "MeshSizeMin": sizing.near.min(initial=sizing.size / 8) / _SIZE_STEP,
            "MeshSizeFromCurvature": sizing.per_circle,
            "MeshSizeFromPoints": 0,
            "MeshSizeExtendFromBoundary": 0,
            "LcIntegrationPrecision": 1e-3,
        }.items():
            gmsh.option.setNumber(f"Mesh.{option}", value)
        with _placed_failure(gmsh, bodies, solid.parts):
            mesh_faces(gmsh, curved, sizing.size)
            gmsh.model.mesh.generate(3)
            gmsh.model.mesh.setOrder(2)
            mesh = read_tet10(gmsh, {tag: body.part for tag, body in bodies.items()})
        mesh = without_caps(mesh)
        slits = {plate: nodes_to_part(gmsh, mesh, faces) for plate, faces in free.items()}
    longest = longest_edges(mesh)
    if longest.max() > _LONGEST_EDGE * sizing.size:
        where = position(mesh.points[mesh.cells[longest.argmax(), 0]])
        name = solid.parts[mesh.material[longest.argmax()]].name
        raise UntrustworthyResult(
            f'gmsh meshed the face of "{name}" at {where} badly. Try another mesh size.'
        )
    if untangle:
        volume, mesh = gauss_volumes(mesh).sum(), untangled(mesh, [p.name for p in solid.parts])
        if abs(gauss_volumes(mesh).sum() / volume - 1) > attempt.most_swelling:
            raise UntrustworthyResult("untangling the mesh changed the shape.")
    for plate, nodes in slits.items():
        mesh = parted(mesh, plate, nodes)
    return mirrored(mesh, image_parts(solid)[mesh.material]) if solid.mirrored else mesh


@contextmanager
def _placed_failure(
    gmsh: Gmsh, bodies: Mapping[int, Body], parts: Sequence[Part]
) -> Iterator[None]:
    """gmsh seldom says where it failed. The narrowest face is the likeliest place."""
    try:
        yield
    except Exception as error:
        if type(error) not in (Exception, UntrustworthyResult):
            raise
        names = {tag: parts[body.part].name for tag, body in bodies.items()}
        blamed = [tag for dimension, tag in gmsh.model.mesh.getLastEntityError() if dimension == 2]
        width, face = narrowest_face(gmsh, blamed or None)
        raise UntrustworthyResult(
            f"meshing failed ({str(error).rstrip('.')}). Look at the face {width:.2g} mm wide on "
            f"{parts_at(gmsh, face, names)}, at {position(face_point(gmsh, face))} in the bucket "
            "frame, or try another mesh size."
        ) from None


def _grade(gmsh: Gmsh, sizing: Sizing, curved: list[int], on_curves: float) -> None:
    field = gmsh.model.mesh.field
    tags = np.array([gmsh.model.occ.addPoint(*point) for point in sizing.points])
    gmsh.model.occ.synchronize()
    steps = np.round(
        np.log([sizing.near / sizing.size, sizing.radius]) / np.log([[_SIZE_STEP], [2.5]])
    )
    step = np.unique(steps, axis=1, return_inverse=True)[1].ravel()
    thresholds = []
    for members in (step == value for value in np.unique(step)):
        near, radius = float(sizing.near[members].mean()), float(sizing.radius[members].mean())
        distance, threshold = field.add("Distance"), field.add("Threshold")
        field.setNumbers(distance, "PointsList", tags[members])
        for option, value in {
            "InField": distance,
            "SizeMin": near,
            "SizeMax": sizing.size,
            "DistMin": radius,
            "DistMax": radius + (sizing.size - near) / sizing.growth,
        }.items():
            field.setNumber(threshold, option, value)
        thresholds.append(threshold)
    if on_curves < 1:
        thresholds.append(field.add("Constant"))
        field.setNumbers(thresholds[-1], "SurfacesList", curved)
        field.setNumber(thresholds[-1], "VIn", on_curves * sizing.size)
    if thresholds:
        least = field.add("Min")
        field.setNumbers(least, "FieldsList", thresholds)
        field.setAsBackgroundMesh(least)
