"""The levels of a convergence study: which sizes, and what is kept of each."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fea.analysis.model import Model
from fea.analysis.solving import solve_cases, tip_displacement
from fea.arrays import Floats
from fea.bucket.mesh.survey import Survey
from fea.errors import UntrustworthyResult
from fea.loads.case import LoadCase
from fea.progress import Progress
from fea.solver.equations.memory import estimate_bytes
from fea.strength.assessment import HotSpot
from fea.strength.places import Places

RATIO = 1.4
LEAST_LEVELS = 3
_COARSEST = 0.1  # of the tip radius


@dataclass(frozen=True, eq=False)
class CaseLevel:
    hot_spots: tuple[HotSpot, ...]
    point_stress: Floats
    raw_peak: float
    raw_peak_singular: bool
    tip_displacement: float
    strain_energy: float


@dataclass(frozen=True, eq=False)
class Level:
    size: float
    elements: int
    dofs: int
    position: Floats  # of the design points
    yield_strength: Floats
    places: Places
    cases: dict[str, CaseLevel]

    def design_stress_at(self, case: str, spot: HotSpot) -> float:
        """Near a spot that was found on another mesh: at the worst point of its name, if any."""
        distance = np.linalg.norm(self.position - spot.position_mm, axis=1)
        stress, near = self.cases[case].point_stress, np.flatnonzero(distance < self.places.radius)
        ranked = near[np.argsort(-stress[near] / self.yield_strength[near])]
        namesakes = (point for point in ranked if self.places.name(point) == spot.name)
        return float(stress[next(namesakes, ranked[0])])


def sizes_that_fit(survey: Survey, start: float, memory: float) -> list[float]:
    """From `start` down to the last that can be factorised; from coarser if that is not three."""

    def fits(size: float) -> bool:
        elements = survey.expected_elements(size)
        return estimate_bytes(elements, survey.solid.mirrored, iterative=False) <= memory

    while not fits(start / RATIO ** (LEAST_LEVELS - 1)):
        start *= RATIO
        if start > _COARSEST * survey.solid.outline.tip_radius:
            raise UntrustworthyResult(f"three meshes do not fit in {memory / 1e9:.1f} GB.")
    sizes = [start]
    while fits(sizes[-1] / RATIO):
        sizes.append(sizes[-1] / RATIO)
    return sizes


def solve_level(model: Model, cases: Sequence[LoadCase], progress: Progress) -> Level:
    results = {}
    with model.elastic_body(progress) as body:
        progress(f"solving {model.mesh.points.size:,} unknowns with {body.backend}")
        for solved in solve_cases(model, body, cases, last_use=True):
            assessment = model.assessor.assess(solved.solution.displacement)
            results[solved.case.name] = CaseLevel(
                assessment.hot_spots,
                assessment.point_stress.astype(np.float32),
                assessment.raw_peak,
                assessment.raw_peak_singular,
                tip_displacement(model, solved),
                solved.solution.strain_energy,
            )
    points, places = model.assessor.points, model.assessor.places
    counts = len(model.mesh.cells), model.mesh.points.size
    return Level(model.size, *counts, points.position, points.yield_strength, places, results)
