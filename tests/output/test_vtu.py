"""Our VTU files, through VTK's own reader and meshio's."""

import meshio
import numpy as np
import pytest
import pyvista
from blocks import bar

from fea.output import vtu


@pytest.fixture
def content():
    mesh, draw = bar(counts=(5, 3, 2)), np.random.default_rng(0)
    shapes = {"stress": (len(mesh.points), 6), "von_mises": len(mesh.points)}
    fields = {name: draw.normal(size=shape).astype(np.float32) for name, shape in shapes.items()}
    return mesh, draw.integers(0, 9, len(mesh.cells)), fields


@pytest.mark.parametrize("block", [1 << 22, 1000, 720], ids=["one block", "many", "no remainder"])
def test_every_reader_finds_every_array(content, tmp_path, monkeypatch, block):
    monkeypatch.setattr(vtu, "_BLOCK_BYTES", block)
    (mesh, part, fields), path = content, tmp_path / "a.vtu"
    vtu.VtuWriter(mesh, part).write(path, fields)
    by_vtk, by_meshio = pyvista.read(path), meshio.read(path)
    for grid in by_vtk, by_meshio:
        np.testing.assert_allclose(grid.points, mesh.points, rtol=1e-7)
        np.testing.assert_array_equal(*grid.cells_dict.values(), mesh.cells)
        np.testing.assert_array_equal(np.ravel(grid.cell_data["part"]), part)
        for name, values in fields.items():
            np.testing.assert_array_equal(grid.point_data[name], values)
    assert by_meshio.cells[0].type == "tetra10"
    np.testing.assert_array_equal(vtu.read_array(path, "stress"), fields["stress"].ravel())


def test_the_files_of_format_1_are_still_read(content, tmp_path):
    (mesh, part, fields), path = content, tmp_path / "a.vtu"
    grid = meshio.Mesh(mesh.points, [("tetra10", mesh.cells)], fields, {"part": [part]})
    meshio.vtu.write(str(path), grid, binary=True, compression=None)
    np.testing.assert_array_equal(vtu.read_mesh(path).cells, mesh.cells)
    np.testing.assert_array_equal(vtu.read_array(path, "part"), part)
    np.testing.assert_array_equal(vtu.read_array(path, "von_mises"), fields["von_mises"])


def test_a_symmetric_case_takes_less_than_its_raw_fields(coarse_run):
    path = coarse_run.path / "c1-254.vtu"
    raw = sum(values.nbytes for values in meshio.read(path).point_data.values())
    assert path.stat().st_size < raw
