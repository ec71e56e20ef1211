"""A drawing that is its own mirror image in z = 0 is meshed and solved on its right half.

Every face must have its image, so one hole or keeper on one side keeps the drawing whole.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from fea.bucket.cad.joining import TOUCHING
from fea.bucket.cad.model import CadSolid
from fea.bucket.gmsh_session import Gmsh, fragment, model_bytes, remove_loose, session
from fea.bucket.mesh.laps import laps_in, mark_laps
from fea.bucket.slivers import narrowest_face
from fea.bucket.solid import Body, load_bodies, measure_body
from fea.errors import UntrustworthyResult

_NARROW = 1.0  # mm: the cut may leave no new face under this


def right_half(solid: CadSolid) -> CadSolid | None:
    try:
        with session() as gmsh:
            bodies = load_bodies(gmsh, solid)
            image = _image_parts(gmsh, bodies)
            lapped = {(lap.plate, lap.base) for lap in solid.laps}
            if image is None or lapped != {(image[plate], image[base]) for plate, base in lapped}:
                return None
            narrowest = min(narrowest_face(gmsh)[0], _NARROW)
            halves = _cut(gmsh, bodies, image, 4 * solid.outline.tip_radius + solid.outline.width)
            volume = 2 * sum(body.volume for body in halves.values())
            if narrowest_face(gmsh)[0] < 0.999 * narrowest or not math.isclose(
                volume, solid.volume, rel_tol=1e-5
            ):
                return None
            brep = model_bytes(gmsh, ".brep")
            half = replace(solid, brep=brep, bodies=tuple(halves.values()), mirrored=True)
            laps = laps_in(solid.laps, half.bodies)
            marked = mark_laps(gmsh, halves, laps, mirrored=True)[1]
            return half if all(lap.plate in marked for lap in laps) else None
    except UntrustworthyResult:  # the cut failed, and the whole serves as well
        return None


def _image_parts(gmsh: Gmsh, bodies: Mapping[int, Body]) -> dict[int, int] | None:
    """Return each part's mirror image, or None. Faces and bodies match by centre and size."""
    occ = gmsh.model.occ

    def images(dimension: int, tags: Sequence[int]) -> dict[int, int] | None:
        sizes = np.abs([occ.getMass(dimension, tag) for tag in tags]) ** (1 / dimension)
        marks = np.c_[[occ.getCenterOfMass(dimension, tag) for tag in tags], sizes]
        misses, found = KDTree(marks).query(marks * [1, 1, -1, 1])
        return (
            dict(zip(tags, np.take(tags, found), strict=True)) if misses.max() < TOUCHING else None
        )

    of_body = images(3, list(bodies))
    if of_body is None or images(2, [tag for _, tag in gmsh.model.getEntities(2)]) is None:
        return None
    pairs = {(bodies[tag].part, bodies[other].part) for tag, other in of_body.items()}
    return dict(pairs) if len(dict(pairs)) == len(pairs) else None


def _cut(
    gmsh: Gmsh, bodies: Mapping[int, Body], image: Mapping[int, int], reach: float
) -> dict[int, Body]:
    occ = gmsh.model.occ
    pieces, _ = fragment(gmsh, bodies, [(2, occ.addDisk(0, 0, 0, reach, reach))])
    kept = {}
    for tag, body in pieces.items():
        if occ.getCenterOfMass(3, tag)[2] > 0:
            kept[tag] = measure_body(gmsh, tag, body.part, image[body.part])
        else:
            occ.remove([(3, tag)])
    remove_loose(gmsh)
    return kept
