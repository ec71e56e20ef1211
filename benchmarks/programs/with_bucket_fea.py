"""Options: `stresses` also recovers nodal stresses; `whole` ignores the mirror symmetry."""

import sys

import numpy as np

from fea.allocator import keep_freed_memory
from fea.solver.body import ElasticBody
from fea.solver.elasticity import Elastic
from fea.solver.mesh import TetMesh
from fea.solver.stress import StressRecovery
from fea.threads import in_threads

keep_freed_memory()
problem_file, cases, result_file, *options = sys.argv[1:]
problem = np.load(problem_file)
cells = problem["cells"]
mesh = TetMesh(problem["points"], cells, np.zeros(len(cells), dtype=np.int32))
materials = [Elastic(*problem["elastic"], 0.0)]
forces = np.zeros((int(cases), *mesh.points.shape))
forces[:, problem["loaded"]] = problem["forces"][: int(cases)]
with ElasticBody(mesh, materials, symmetry="whole" not in options) as body:
    displacement = body.solve(forces).displacement
np.save(result_file, displacement)
if "stresses" in options:
    recovery = StressRecovery(mesh, materials)
    stress = in_threads(lambda u: recovery.at_sites(recovery.at_gauss_points(u)), displacement)
    np.save(result_file.replace(".npy", "-stress.npy"), np.array(stress, dtype=np.float32))
