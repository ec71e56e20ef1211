"""The thinned-out surface, the cameras, the rendering and the `view` command."""

import os
import sys
from functools import partial

import meshio
import numpy as np
import pytest
from running import bucket_fea
from scipy.spatial import KDTree

from fea.jobs.run.result import RunResult
from fea.output.pictures import gl, rendering
from fea.output.pictures.camera import PIXELS, Camera
from fea.output.pictures.skin import skin_of
from fea.output.pictures.staging import Stage
from fea.output.vtu import read_array, read_mesh
from fea.strength.assessment import StressField


@pytest.fixture(scope="module")
def vtu(coarse_run):
    return coarse_run.path / "c1-254.vtu"


@pytest.fixture(scope="module")
def mesh(vtu):
    return read_mesh(vtu)


def test_single_arrays_are_what_meshio_reads(vtu, mesh):
    whole = meshio.read(vtu)
    assert np.array_equal(mesh.points, whole.points)
    assert np.array_equal(mesh.cells, whole.cells_dict["tetra10"])
    for name in "von_mises", "design_stress", "stress":
        assert np.array_equal(read_array(vtu, name), whole.point_data[name].ravel())
    with pytest.raises(ValueError, match="no array strain"):
        read_array(vtu, "strain")


@pytest.mark.parametrize("most", [400_000, 30_000, 4_000])
def test_a_peak_of_the_surface_survives_thinning_and_stays_where_it_is(mesh, most):
    surface = skin_of(mesh, most)
    assert 0 < len(surface.triangles) <= most
    for node in np.random.default_rng(1).choice(np.unique(mesh.boundary.nodes), 25):
        field = np.ones(len(mesh.points))
        field[node] = 7
        values = surface.values(field)
        assert (values.max(), np.count_nonzero(values > 1)) == (7, 1)
        assert np.linalg.norm(surface.points[values.argmax()] - mesh.points[node]) < 80


@pytest.mark.parametrize("most", [400_000, 4_000])
def test_stress_inside_the_steel_is_not_painted_on_the_surface(mesh, most):
    field = np.full(len(mesh.points), 568.0)
    field[mesh.boundary.nodes] = 177
    assert set(skin_of(mesh, most).values(field)) == {177}


def test_a_hot_spot_inside_the_steel_is_marked_hidden(coarse_run, coarse_model, vtu, mesh):
    points = coarse_model.assessor.points
    node = np.linalg.norm(mesh.points - points.position[points.inside][-1], axis=1).argmin()
    pinch = np.zeros(mesh.points.shape)
    pinch[node] = 0.01
    spots = StressField(coarse_model.assessor, pinch).assessment.hot_spots
    on_surface = KDTree(mesh.points[np.unique(mesh.boundary.nodes)])
    for spot in spots:
        if spot.kind == "parent metal":
            assert spot.hidden == (on_surface.query(spot.position_mm)[0] > 1e-3)  # single precision
    buried = spots[0].model_copy(update={"hidden": True})
    assert not any(seen[0] for _, seen in Stage(mesh).of_case("pinch", [buried], vtu).views)


def test_thinning_does_not_inflate_a_smooth_field(mesh):
    surface = skin_of(mesh, 30_000)
    assert len(surface.nodes) < len(mesh.points) / 3
    assert np.mean(surface.values(mesh.points[:, 0]) == surface.points[:, 0]) > 0.97


def test_a_spot_behind_a_face_is_hidden():
    camera = Camera(np.eye(3), np.zeros(3), half_height=10)
    face = np.array([(0.0, 0, 0), (9, 0, 0), (0, 9, 0)])
    spots = np.array([(2.0, 2, -1), (2, 2, 0), (2, 2, 1), (8, 8, -1)])
    assert camera.sees(spots, face, np.array([[0, 1, 2]])).tolist() == [False, True, True, True]


def test_the_rendered_bucket_lies_where_its_marks_are_put(coarse_run, vtu, mesh):
    case = next(case for case in coarse_run.read(RunResult).cases if case.vtu == vtu.name)
    scene = Stage(mesh).of_case(case.name, case.hot_spots, vtu)
    images = rendering._with_gl(partial(gl.render, scene), 120)
    if images is None:
        pytest.skip("no OpenGL here")
    assert scene.views[0][1][0], "the first view shows the worst spot"
    for image, (camera, _) in zip(images, scene.views, strict=True):
        scale = PIXELS[1] / 2 / camera.half_height
        pixels = np.array(PIXELS) / 2 + camera.project(scene.points)[:, :2] * [scale, -scale]
        columns, rows = np.rint(pixels).astype(int).T
        painted = (image < 255).any(axis=2)
        assert painted[rows, columns].mean() > 0.97
        drawn = np.argwhere(painted)
        assert np.ptp(drawn, axis=0) == pytest.approx([np.ptp(rows), np.ptp(columns)], abs=4)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_view_with_no_display_says_so_in_one_line(coarse_run):
    env = {key: value for key, value in os.environ.items() if key != "DISPLAY"}
    done = bucket_fea("view", coarse_run.path, "--case", "c2-010", env=env)
    assert done.returncode == 2
    assert "Hot spots in c2-010" in done.stdout
    assert done.stderr.count("\n") == 1
    assert "no display" in done.stderr


def test_view_names_what_is_missing(coarse_run, tmp_path):
    assert 'Did you mean "c2-010"' in bucket_fea("view", coarse_run.path, "--case", "C2 010").stderr
    assert "holds no solved cases" in bucket_fea("view", tmp_path).stderr
