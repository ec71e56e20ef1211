"""Hangers, bowls, teeth and names of small drawn buckets, against their own dimensions."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from blocks import STEEL
from PIL import Image

from benchmarks import fabricated as f
from fea.bucket.build import read_bucket
from fea.bucket.cad.convert import convert
from fea.bucket.cad.step_file import bodies_named, read_bodies
from fea.bucket.cad.symmetry import right_half
from fea.bucket.figures import bucket_figures
from fea.bucket.gmsh_session import model_bytes, session
from fea.bucket.mesh.mesher import mesh_solid
from fea.bucket.mesh.sizing import Sizing
from fea.bucket.regions import Regions
from fea.errors import InputError
from fea.jobs.geometry.picture import write_geometry_picture
from fea.solver.body import ElasticBody
from fea.solver.supports import Loading, solve_supported
from fea.strength.assessment import GREATEST_SAFETY_FACTOR, StressField
from fea.strength.design import DesignPoints
from fea.strength.hot_spot import hot_spot_stress
from fea.strength.places import Places
from fea.strength.reading import read_toes

EXACT = f.Habits()
# The half round and the box before it, less the triangle outside the strike from (−350, 590).
SECTION = math.pi * 290**2 / 2 + 630 * 580 - 130 * 580 / 2


def trough(gmsh, taper=0.0, spade=0.0, drains=()):
    """One body, 500 wide inside at the lip, whose sides close in by `taper` per mm behind it."""
    occ = gmsh.model.occ

    def body(radius, half_width, front):
        floor = f.band(radius, 0, front, math.pi)[:4]
        prism = f.slab(gmsh, EXACT.sketch(*floor, (front, 300 + radius)), -400, 400)
        ends = [(x, side * (half_width - taper * (x + 480))) for x, side in wedge]
        return occ.intersect([(3, prism)], [(3, upright(ends))])[0]

    def upright(plan):
        tag = f.slab(gmsh, [np.array(at, float) for at in plan], -700, 100)
        occ.rotate([(3, tag)], 0, 0, 0, 1, 0, 0, math.pi / 2)
        return tag

    wedge = (-900, -1), (500, -1), (500, 1), (-900, 1)
    mouth = EXACT.sketch((-480, -1), (-480, 10), (-350, 590), (-350, 601), (-950, 601), (-950, -1))
    cuts = [*body(290, 250, -800), (3, f.slab(gmsh, mouth, -500, 500))]
    cuts += [(3, occ.addCylinder(-330, -5, z, 0, 30, 0, 20)) for z in drains]
    made = occ.cut(body(300, 262, -700), cuts)[0]
    if spade:
        point = upright([(-480, -250), (-480, 250), (-480 - spade, 0)])
        lip = occ.intersect([(3, point)], [(3, occ.addBox(-900, 0, -300, 900, 10, 600))])[0]
        made = occ.fuse(made, lip)[0]
    return made[0][1], "bowl"


def ears(gmsh, *spans):
    for low, high in spans or [f.EARS]:
        for side in (-1, 1):
            yield f.ear(gmsh, EXACT, side * low, side * high, f.PIN), "ear"


@pytest.fixture
def drawn(tmp_path):
    def build(draw, **keys):
        with session() as gmsh:
            (tmp_path / "a.step").write_bytes(f.saved(gmsh, dict(draw(gmsh)), EXACT))
        bucket = read_bucket(
            {"format": 1, "step": "a.step", "steel": "S355", **keys}, folder=tmp_path
        )
        return convert(bucket, (tmp_path / "a.step").read_text(), tmp_path)

    return build


def regions_of(solid):
    mesh = mesh_solid(solid, Sizing(70, 1, 12), untangle=False)
    return mesh, Regions(solid, mesh, mesh.material)


def codes(solid):
    return [notice.code for notice in solid.warnings]


def test_drain_holes_and_a_keeper_move_nothing(drawn):
    def draw(gmsh):
        keeper = f.rod(gmsh, f.PINS[0], 90, 130, 170, f.PIN), "keeper"
        return [trough(gmsh, drains=(-150, 150)), *ears(gmsh), keeper]

    solid = drawn(draw)
    assert solid.outline.capacity.struck == pytest.approx(SECTION * 500, rel=3e-3)
    assert solid.frame.origin == pytest.approx((*f.PINS[0], 0), abs=1e-6)
    assert np.allclose(solid.outline.arm_pin.bores, [(-130, -100), (100, 130)])
    assert codes(solid) == []


def test_a_closed_gap_is_listed_in_the_file_s_axes_and_drawn(drawn, tmp_path):
    def draw(gmsh):
        pad = gmsh.model.occ.addBox(-300, -11.5, 20, 100, 10, 100), "pad"
        return [trough(gmsh), *ears(gmsh), pad]

    solid = drawn(draw, weld_gap=2)
    (joint,) = bucket_figures(solid).cad.bridged
    assert (set(joint.parts), joint.kind) == ({"bowl", "pad"}, "weld gap")
    assert joint.gap_mm == pytest.approx(1.5)
    assert joint.position_mm == pytest.approx((-250, -1.5, 70), abs=25)
    write_geometry_picture(tmp_path / "a.png", solid)
    width, height = Image.open(tmp_path / "a.png").size
    assert height > width  # with the panel of the joints


@pytest.mark.parametrize("drains", [(150,), (-149, 150)], ids=["one hole", "a millimetre off"])
def test_a_drawing_that_is_nearly_symmetric_is_kept_whole(drawn, drains):
    assert right_half(drawn(lambda gmsh: [trough(gmsh, drains=drains), *ears(gmsh)])) is None


def test_the_half_of_a_symmetric_drawing_answers_as_the_whole_does(drawn):
    whole = drawn(lambda gmsh: [trough(gmsh, drains=(-150, 150)), *ears(gmsh)])
    half = right_half(whole)
    assert half.mirrored and half.part_masses() == pytest.approx(whole.part_masses(), rel=1e-6)

    def twisted(solid):
        mesh = mesh_solid(solid, Sizing(60, 1, 12))
        regions = Regions(solid, mesh, mesh.material)
        holds = (regions["A3"], (0, 1, 2, 3, 4)), (regions["A11"], (0,))
        load = regions["teeth"], np.array([0, 1e3, 0, 2e5, 0, 0])
        with ElasticBody(replace(mesh, material=0 * mesh.material), [STEEL]) as body:
            (solved,) = solve_supported(body, [Loading(None, (load,), holds)])
        sides = [mesh.points[mesh.cells[mesh.material == part], 2].mean() for part in (1, 2)]
        return body.symmetric, np.round(sides, -1).tolist(), solved.strain_energy

    _, sides, energy = twisted(whole)
    assert twisted(half) == (True, pytest.approx(sides, abs=10), pytest.approx(energy, rel=0.02))


def test_taper_and_a_spade_count_in_the_capacity(drawn):
    solid = drawn(lambda gmsh: [trough(gmsh, taper=0.08, spade=90), *ears(gmsh)])
    # The width is linear in x, so the section's first moment about the lip gives the volume.
    moment = math.pi * 290**2 / 2 * (630 + 4 * 290 / 3 / math.pi) + 580 * (630**2 / 2 - 130**2 / 3)
    over_spade = 90 * 500 / 2 * 580 / 2  # at each z a triangle, from the top beam to the edge
    expected = SECTION * 500 - 2 * 0.08 * moment + over_spade
    assert solid.outline.capacity.struck == pytest.approx(expected, rel=0.01)


def test_double_ears_share_by_the_lengths_of_their_bores(drawn):
    solid = drawn(lambda gmsh: [trough(gmsh), *ears(gmsh, (80, 110), (160, 175))])
    assert codes(solid) == ["shared_pin_force"]
    mesh, regions = regions_of(solid)
    pin = regions.pins["A3"]
    forces, z = pin.spread(np.array([900.0, 0, 0, 0, 0, 0])), mesh.points[pin.nodes, 2]
    shares = np.bincount(np.digitize(z, [-130, 0, 130]), forces[:, 0])
    assert shares == pytest.approx([150, 300, 300, 150], rel=5e-3)


@pytest.mark.parametrize("one_body", [False, True])
def test_welded_shafts_are_pressed_from_outside_beside_the_ears(drawn, one_body):
    def draw(gmsh):
        shafts = [(f.rod(gmsh, centre, f.PIN, -135, 135), "shaft") for centre in f.PINS]
        parts = [trough(gmsh), *ears(gmsh), *shafts]
        first, *others = ((3, tag) for tag, _ in parts)
        return [(gmsh.model.occ.fuse([first], others)[0][0][1], "all")] if one_body else parts

    solid = drawn(draw)
    assert codes(solid) == ["welded_in_pin"]
    assert bucket_figures(solid).cad.arm_pin.bore_lengths_mm == pytest.approx((30, 30))
    mesh, regions = regions_of(solid)
    pin = regions.pins["A3"]
    forces, at = pin.spread(np.array([900.0, 0, 0, 0, 0, 0]))[:, 0], mesh.points[pin.nodes]
    assert forces[at[:, 0] < 0].sum() == pytest.approx(900, rel=0.02)
    assert forces @ abs(at[:, 2]) / 900 == pytest.approx(100 - f.PIN / 2, rel=5e-3)


def toothed(gmsh):
    return [
        *f.bowl(gmsh, EXACT),
        *ears(gmsh),
        *(p for z in (-150, 150) for p in f.tooth(gmsh, EXACT, z)),
    ]


def test_teeth_that_are_left_out_are_still_loaded_at_their_tips(drawn):
    solid = drawn(toothed, leave_out=["tooth"], bought=["adapter"])
    mesh, regions = regions_of(solid)
    tooth, push = regions["tooth 1"], solid.frame.axes @ [0, 1000, 0]
    forces = tooth.spread(np.r_[push, 0, 0, 0]) @ solid.frame.axes
    at = np.array([solid.frame.in_file(point) for point in mesh.points[tooth.nodes]])
    assert at[:, 0].min() == pytest.approx(f.LIP_EDGE - 120)  # the end of the nose
    assert np.cross(at, forces).sum(axis=0)[2] == pytest.approx(1000 * f.TIP)
    assert {part.name for part in solid.parts if not part.judged} == {"adapter 1", "adapter 2"}
    assert codes(solid) == []


def test_an_edge_that_is_left_out_and_idle_keys_are_warned_of(drawn):
    def draw(gmsh):
        edge = gmsh.model.occ.addBox(-560, -20, -240, 160, 20, 480), "edge"
        pad = gmsh.model.occ.addBox(-200, -10, -50, 100, 10, 100), "pad"
        return [trough(gmsh), *ears(gmsh), edge, pad]

    solid = drawn(draw, leave_out=["edge"], weld_gap=2, fully_welded=["ear", "pad"])
    assert sorted(codes(solid)) == ["load_on_noses", "unused_input", "unused_input"]
    assert solid.laps == ()
    with pytest.raises(InputError, match='bought: there is no part "eer"'):
        drawn(draw, bought=["eer"])


def test_a_bought_part_has_a_stress_but_no_safety_factor(coarse_model):
    old = coarse_model.assessor
    x, y, z = old.mesh.points.T
    bent = 1e-7 * np.c_[x * x, x * y, y * z]
    worst = StressField(old, bent).assessment.governing.part
    parts = tuple(replace(part, judged=part.name != worst) for part in old.solid.parts)
    reading = read_toes(hot_spot_stress, old.mesh, old.points.toes, mirrored=True)
    points = DesignPoints(
        old.mesh, coarse_model.part, parts, old.recovery, old.points.toes, reading
    )
    found = StressField(
        replace(old, points=points, places=Places(old.solid, points)), bent
    ).assessment
    assert worst not in [spot.part for spot in found.hot_spots]
    index = old.solid.outline.part_names.index(worst)
    assert (
        found.part_stress[index] > StressField(old, bent).assessment.governing.design_stress_MPa / 2
    )
    assert found.part_safety_factor[index] == GREATEST_SAFETY_FACTOR


def test_the_bodies_of_a_multibody_part_keep_their_names(tmp_path):
    with session() as gmsh:
        for index in range(3):
            gmsh.model.occ.addBox(0, 0, 50 * index, 300, 100, 10 + index)
        gmsh.model.occ.synchronize()
        text = model_bytes(gmsh, ".step").decode()
    solids, names = (
        re.findall(r"#(\d+) = MANIFOLD", text),
        iter(["lip", r"\X2\8033677F\X0\ ", "lip"]),
    )
    text = re.sub(r"(?<=MANIFOLD_SOLID_BREP\()''", lambda _: f"'{next(names)}'", text)
    # The assembly's placements go, and its own shape lists the solids.
    text = re.sub(r"(?s)#\d+ = (CONTEXT_DEPENDENT_SHAPE|NEXT_ASSEMBLY_USAGE).*?;", "", text)
    _, *others = re.finditer(r"(?s)#\d+ = SHAPE_DEFINITION_REPRESENTATION.*?;", text)
    for other in [*others, *re.finditer(r"(?s)#\d+ = ADVANCED_BREP_SHAPE.*?;", text)]:
        text = text.replace(other[0], "")
    listed = "".join(f"#{solid}," for solid in solids)
    text = text.replace(
        "= SHAPE_REPRESENTATION('',(", f"= ADVANCED_BREP_SHAPE_REPRESENTATION('',({listed}"
    )
    with session() as gmsh:
        bodies = read_bodies(gmsh, text, tmp_path)
    assert {body.name: round(body.volume / 30_000) for body in bodies} == {
        "lip 1": 10,
        "耳板": 11,
        "lip 2": 12,
    }
    # Bucket files that were written when they had no names still work.
    assert bodies_named(bodies[1].by_product[0], bodies, "part_steels") == [bodies[1]]
