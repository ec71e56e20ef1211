"""A run as the report finds it in the results folder."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from fea.arrays import Ints
from fea.bucket.outline import Outline
from fea.jobs.run.result import RunResult
from fea.output.pictures.skin import Skin, skin_of
from fea.output.section import Results
from fea.output.store import ResultFolder
from fea.output.vtu import read_array, read_mesh
from fea.solver.mesh import TetMesh
from fea.study.study import Study

MOST_TRIANGLES = 100_000


@dataclass(frozen=True)
class StoredRun:
    summary: RunResult
    folder: ResultFolder

    @cached_property
    def vtu(self) -> Path | None:
        """Return the governing case's file. Without it there is no `mesh` and no `skin`."""
        return self.folder.current(self.summary.governing.vtu)

    @cached_property
    def mesh(self) -> TetMesh:
        assert self.vtu is not None
        return read_mesh(self.vtu)

    @cached_property
    def part(self) -> Ints:
        assert self.vtu is not None
        return read_array(self.vtu, "part").astype(np.intp)

    @cached_property
    def skin(self) -> Skin:
        return skin_of(self.mesh, MOST_TRIANGLES)


def stored_results(
    study: Study, folder: ResultFolder, outline: Outline | None
) -> tuple[Results, RunResult | None]:
    """Return what a folder holds, and its run. A blow has the stiffness that the run found."""
    summary = folder.read(RunResult)
    stiffness = {case.name: case.stiffness_N_mm for case in (summary.cases if summary else ())}
    return Results(study, folder, outline, stiffness), summary
