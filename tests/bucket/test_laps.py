"""A plate that lies on another is joined along its edges only."""

import math

import numpy as np
import pytest

from fea.bucket.build import build_solid
from fea.bucket.cad.features.bowl import area
from fea.bucket.gmsh_session import session
from fea.bucket.mesh.laps import mark_laps, nodes_to_part, parted
from fea.bucket.mesh.tet10 import read_tet10
from fea.bucket.mesh.toes import face_areas, find_toes
from fea.bucket.solid import Lap, measure_body
from fea.solver.mesh import TetMesh
from fea.strength.welds.seams import find_seams
from fea.strength.zones import toe_zones

STRIP = 7


def lapped(outline):
    """A 10 mm plate on a 10 mm base whose top is z = 1."""
    with session() as gmsh:
        occ = gmsh.model.occ
        plate = occ.extrude([(2, outline(occ))], 0, 0, 10)[1]
        _, made = occ.fragment([(3, occ.addBox(-90, -70, -9, 180, 140, 10)), plate], [])
        occ.synchronize()
        bodies = {tag: measure_body(gmsh, tag, part) for part, ((_, tag),) in enumerate(made)}
        bodies, free = mark_laps(gmsh, bodies, [Lap(1, 0, STRIP)], mirrored=False)
        for option, value in {
            "MeshSizeMax": 12,
            "MeshSizeFromCurvature": 24,
            "ElementOrder": 2,
        }.items():
            gmsh.option.setNumber(f"Mesh.{option}", value)
        gmsh.model.mesh.generate(3)
        mesh = read_tet10(gmsh, {tag: body.part for tag, body in bodies.items()})
        return parted(mesh, 1, nodes_to_part(gmsh, mesh, free[1]))


def shared_area(mesh, one, other):
    def skin(*parts):
        own = np.isin(mesh.material, parts)
        return face_areas(TetMesh(mesh.points, mesh.cells[own], mesh.material[own])).sum()

    return (skin(one) + skin(other) - skin(one, other)) / 2


def rectangle(occ, radius=0):
    return occ.addRectangle(-60, -40, 1, 120, 80, roundedRadius=radius)


def with_hole(occ):
    return occ.cut([(2, rectangle(occ))], [(2, occ.addDisk(0, 0, 1, 10, 10))])[0][0][1]


FRAME = 120 * 80 - (120 - 2 * STRIP) * (80 - 2 * STRIP)


@pytest.mark.parametrize(
    ("outline", "strips"),
    [
        (with_hole, FRAME + math.pi * (17**2 - 10**2)),
        (lambda occ: rectangle(occ, 4), FRAME - (4 - math.pi) * 4**2),
        (lambda occ: occ.addDisk(0, 0, 1, 50, 50), math.pi * (50**2 - 43**2)),
    ],
)
def test_only_a_strip_inside_each_edge_is_shared(outline, strips):
    assert shared_area(lapped(outline), 0, 1) == pytest.approx(strips, rel=0.012)


def test_the_root_is_no_toe_and_its_singular_nodes_are_not_judged():
    mesh = lapped(rectangle)
    toes = find_toes(mesh)
    inset = np.minimum(60 - abs(toes.position[:, 0]), 40 - abs(toes.position[:, 1]))
    assert inset == pytest.approx(np.zeros(len(toes)), abs=1e-6)
    (seam,) = find_seams(mesh, mesh.material)
    assert seam.weld_length == pytest.approx(2 * (120 + 80))
    assert toes.thickness == pytest.approx(10)
    x, y, z = mesh.points.T
    inset, covered = np.minimum(60 - abs(x), 40 - abs(y)), toe_zones(mesh, toes).station >= 0
    at_root = np.isclose(inset, STRIP) & np.isclose(z, 1)
    assert at_root.any() and covered[at_root].all()
    assert not covered[(inset > 12) | np.isclose(z, -9)].any()


def test_a_parametric_strap_is_welded_at_its_edges_unless_told_otherwise(
    reference_study, reference_survey
):
    bucket, solid = reference_study.bucket, reference_survey.solid
    straps, names = bucket.wear_straps, solid.outline.part_names
    strap, shell = names.index("wear strap 3"), names.index("shell")
    lapped = {(lap.plate, lap.base) for lap in solid.laps}
    assert (strap, shell) in lapped and (names.index("lip"), shell) not in lapped
    strip = 0.7 * min(straps.thickness, bucket.shell.thickness)
    length = solid.outline.capacity.struck / abs(area(np.array(solid.cavity)))
    frame = length * straps.width - (length - 2 * strip) * (straps.width - 2 * strip)
    assert shared_area(reference_survey.sketch, strap, shell) == pytest.approx(frame, rel=0.01)
    fused = {"wear_straps": straps.model_copy(update={"fully_welded": True})}
    assert build_solid(bucket.model_copy(update=fused)).laps == ()
