"""gmsh keeps global state, so every use of it goes through one short, silent session."""

import os
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias, TypeVar

import numpy as np

from fea.arrays import Floats
from fea.bucket.round_off import RoundingGmsh
from fea.child import environment_restored
from fea.errors import UntrustworthyResult
from fea.system_libraries import advice

Gmsh: TypeAlias = Any
Entity: TypeAlias = tuple[int, int]  # dimension and tag
Label = TypeVar("Label")

_ONE_AT_A_TIME = threading.Lock()


@contextmanager
def session() -> Iterator[Gmsh]:
    try:
        import gmsh
    except OSError as error:
        raise UntrustworthyResult(f"gmsh cannot load ({error}). {advice()}") from None

    # gmsh starts PETSc, which would reset the handlers: under nohup a hang-up would then kill.
    petsc = f"{os.environ.get('PETSC_OPTIONS', '')} -no_signal_handler".strip()
    with _ONE_AT_A_TIME, _muted_stdout(), environment_restored(PETSC_OPTIONS=petsc):
        gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            gmsh.option.setNumber("General.Terminal", 0)
            gmsh.option.setNumber("General.NumThreads", 1)  # more would vary from run to run
            gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
            yield RoundingGmsh(gmsh)
        except Exception as error:
            # gmsh raises nothing more specific than Exception itself.
            if type(error) is Exception:
                raise UntrustworthyResult(f"gmsh failed: {error}") from None
            raise
        finally:
            gmsh.finalize()


@contextmanager
def _muted_stdout() -> Iterator[None]:
    """OpenCASCADE prints to descriptor 1, which would corrupt --json."""
    sys.stdout.flush()
    saved = os.dup(1)
    with Path(os.devnull).open("w") as null:
        os.dup2(null.fileno(), 1)
    try:
        yield
    finally:
        os.dup2(saved, 1)
        os.close(saved)


def model_bytes(gmsh: Gmsh, suffix: str) -> bytes:
    with TemporaryDirectory() as folder:
        path = Path(folder, "bucket" + suffix)
        gmsh.write(str(path))
        return path.read_bytes()


def body_bytes(gmsh: Gmsh, body: int, suffix: str) -> bytes:
    gmsh.option.setNumber("Geometry.OCCExportOnlyVisible", 1)
    gmsh.model.setVisibility(gmsh.model.getEntities(), 0)
    gmsh.model.setVisibility([(3, body)], 1)
    try:
        return model_bytes(gmsh, suffix)
    finally:
        gmsh.model.setVisibility(gmsh.model.getEntities(), 1)
        gmsh.option.setNumber("Geometry.OCCExportOnlyVisible", 0)


def load_shapes(gmsh: Gmsh, content: bytes, suffix: str) -> list[Entity]:
    """Add them to OpenCASCADE's model, which is left to be synchronised."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "bucket" + suffix)
        path.write_bytes(content)
        return list(gmsh.model.occ.importShapes(str(path)))


def load_brep(gmsh: Gmsh, brep: bytes) -> list[int]:
    """Add the bodies to the model and give their tags."""
    bodies = load_shapes(gmsh, brep, ".brep")
    gmsh.model.occ.synchronize()
    return [tag for _, tag in bodies]


def fragment(
    gmsh: Gmsh, bodies: Mapping[int, Label], tools: Sequence[Entity]
) -> tuple[dict[int, Label], list[list[Entity]]]:
    """Split bodies by tools. Gives each piece's label by its tag, and the pieces of each tool."""
    _, children = gmsh.model.occ.fragment([(3, tag) for tag in bodies], tools)
    labelled = zip(bodies.values(), children, strict=False)
    return {tag: label for label, made in labelled for _, tag in made}, children[len(bodies) :]


def imprint(gmsh: Gmsh, bodies: Mapping[int, Label], curves: Sequence[int]) -> dict[int, Label]:
    """Split faces along curves that lie on them. Gives the bodies by their new tags."""
    if not curves:
        return dict(bodies)
    occ = gmsh.model.occ
    split, _ = fragment(gmsh, bodies, [(1, tag) for tag in curves])
    for dimension in (1, 0):  # whatever bounds no face
        occ.remove(occ.getEntities(dimension))
    occ.synchronize()
    return split


def remove_loose(gmsh: Gmsh) -> None:
    """Remove the faces, edges and points that bound no body."""
    occ = gmsh.model.occ
    for dimension in (2, 1, 0):
        occ.remove(occ.getEntities(dimension))
    occ.synchronize()


def node_table(gmsh: Gmsh) -> Floats:
    """The position of each node of the mesh, in the row of its tag."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    points = np.zeros((int(tags.max()) + 1, 3))
    points[tags] = coordinates.reshape(-1, 3)
    return points


def steps_along(gmsh: Gmsh, edge: int, count: int = 33) -> Floats:
    """Values of its parameter, from its start to its end."""
    (low,), (high,) = gmsh.model.getParametrizationBounds(1, edge)
    return np.linspace(low, high, count)


def along(gmsh: Gmsh, edge: int, count: int = 33) -> Floats:
    return np.reshape(gmsh.model.getValue(1, edge, steps_along(gmsh, edge, count)), (-1, 3))
