"""The meshes of one solid. Each is made once, and kept in memory and on disk."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from fea.analysis.grading import RoughSolver, refinement_indicator
from fea.analysis.loading import region_of
from fea.analysis.mesh_cache import (
    Meshed,
    cache_file,
    load_array,
    load_mesh,
    store,
    store_mesh,
    with_toe_readings,
)
from fea.analysis.model import Model
from fea.analysis.patterns import Pattern, SizedPattern
from fea.arrays import Bools, Floats
from fea.bucket.mesh.plates import IN_PLATES
from fea.bucket.mesh.sizing import default_size, hinge_spots, no_spots
from fea.bucket.mesh.survey import Survey, survey_solid
from fea.bucket.round_off import SIZING, snapped
from fea.bucket.solid import Solid
from fea.child import Child, ChildFailed
from fea.errors import UntrustworthyResult
from fea.loads.case import LoadCase
from fea.progress import Progress, silent
from fea.solver.contact import MODULUS
from fea.solver.equations.memory import available_bytes, estimate_bytes
from fea.threads import thread_count
from fea.versions import digest

_ACROSS_PATCH = 6  # elements; and as fine for a diameter all round, or the plate locks there
_ROUND_PATCH = 3  # default sizes: within this, a plate folds along the toes that hold it
_IN_MEMORY = 5  # as many as a verdict needs


@dataclass(frozen=True, eq=False)
class MeshPlan:
    size: float  # the general element size
    indicator: Floats | None = None  # of each toe, for refinement; without it the mesh is ungraded
    patches: Floats = field(default_factory=no_spots)  # where a load bends its plate
    hinges: Floats = field(default_factory=no_spots)  # where it may fold or buckle

    def scaled(self, ratio: float) -> "MeshPlan":
        return replace(self, size=round(self.size * ratio, 6))

    def with_hinges(self, *more: Floats) -> "MeshPlan":
        return replace(self, hinges=np.unique(np.vstack([self.hinges, *more]), axis=0))

    @cached_property
    def key(self) -> str:
        arrays = (each for each in (self.indicator, self.patches, self.hinges) if each is not None)
        return " ".join([f"{self.size:.5g}", *(digest(each.tobytes()) for each in arrays)])


class Meshes:
    def __init__(
        self, solid: Solid, cache: Path | None = None, progress: Progress = silent
    ) -> None:
        self._solid, self._cache, self._progress = solid, cache, progress
        self.rough_plan = MeshPlan(default_size(solid.outline))
        self._models: dict[str, Model] = {}
        self._surveys: dict[str, Survey] = {}
        self._stresses: dict[Pattern, Floats] = {}
        self._stiffness: dict[LoadCase, float] = {}
        self._solver: RoughSolver | None = None
        self._ordered: dict[str, Child] = {}

    @cached_property
    def rough(self) -> Model:
        """Return the model that the toes are found on, and that tells which of them are hot."""
        if model := self._stored(self.rough_plan):
            return model
        self._progress("finding the weld toes")
        survey = survey_solid(self._solid)
        return self._new(self.rough_plan, with_toe_readings(survey, survey.sketch))

    def graded_for(self, patterns: Sequence[SizedPattern], size: float) -> MeshPlan:
        """Return the plan of a mesh that is refined at the toes which these loads make hot."""
        if new := sorted({each.pattern for each in patterns} - self._stresses.keys(), key=repr):
            stresses = self._roughly(repr(new), lambda solver: solver.unit_stresses(new))
            self._stresses |= zip(new, stresses, strict=True)
        indicator = refinement_indicator(self.rough, patterns, self._stresses)
        return MeshPlan(size, indicator, self._under_patches(patterns))

    def stiffness(self, case: LoadCase) -> float:
        """Return the bucket's stiffness between the loaded tooth and the pins, along the force."""
        if case not in self._stiffness:
            (found,) = self._roughly(repr(case), lambda solver: solver.stiffness(case))
            stiffest = max(part.steel.youngs_modulus for part in self._solid.parts)
            self._stiffness[case] = float(f"{found * stiffest / MODULUS:.3g}")
        return self._stiffness[case]

    def for_limits(self, graded: MeshPlan) -> MeshPlan:
        """Return the plan for collapse and buckling. Only stout plates allow a coarse one."""
        assert graded.indicator is not None
        size, toes = self.rough_plan.size, self.rough.meshed.toes
        coarsest = max(
            size, math.floor(IN_PLATES * toes.thickness.min() + 1e-3) if len(toes) else 0
        )
        spots = hinge_spots(toes, graded.indicator)
        spots = snapped(spots[(spots[:, 3] < size) & self._is_meshed(spots)], SIZING)
        return MeshPlan(min(graded.size, coarsest), patches=graded.patches, hinges=spots)

    def halved_at(self, plan: MeshPlan, places: Floats, hinges: Floats) -> MeshPlan:
        """Return an ungraded plan with elements of half the size at some (n, 3) places.

        It also gets those of the spots `hinges` that lie among the places.
        """
        if self._solid.mirrored:
            places = np.column_stack([places[:, :2], np.abs(places[:, 2])])
        places, size = np.unique(snapped(places, SIZING), axis=0), self.rough_plan.size
        half = snapped(self.survey(plan).sizing(size).at(places) / 2, SIZING)
        return plan.with_hinges(_near(hinges, places, size), np.column_stack([places, half, half]))

    def for_screening(self, ungraded: MeshPlan) -> MeshPlan:
        """Return it without its hinges, which double a mesh, but for those round a patch."""
        reach = _ROUND_PATCH * self.rough_plan.size
        return replace(ungraded, hinges=_near(ungraded.hinges, ungraded.patches, reach))

    def survey(self, plan: MeshPlan) -> Survey:
        if (key := replace(plan, size=0).key) not in self._surveys:
            rough, spots = self.rough.meshed, np.vstack([plan.hinges, plan.patches])
            self._surveys[key] = Survey(
                self._solid, rough.mesh, rough.toes, rough.plates, plan.indicator, spots
            )
        return self._surveys[key]

    def model(self, plan: MeshPlan) -> Model:
        self._free_solver()
        if plan.key == self.rough_plan.key:
            return self.rough
        model = self._models.pop(plan.key, None) or self._stored(plan)
        self._models[plan.key] = model = model or self._new(plan, self._meshed(plan))
        while len(self._models) > _IN_MEMORY:
            del self._models[next(iter(self._models))]
        return model

    def order(self, plan: MeshPlan) -> None:
        """Have another process make a mesh that will be needed, if there is a core for it."""
        known = plan.key in self._models or plan.key in self._ordered
        if (
            thread_count() > 1
            and not known
            and not ((file := self._file(plan.key)) and file.exists())
        ):
            survey = self.survey(plan)
            refuse_too_fine(survey, plan.size)
            self._ordered[plan.key] = Child(partial(_made, survey, plan.size))

    def close(self) -> None:
        self._free_solver()
        while self._ordered:
            self._ordered.popitem()[1].close()

    def _roughly(self, key: str, find: Callable[[RoughSolver], Floats]) -> Floats:
        """Return what the rough model gives, or gave in an earlier run."""
        file = self._file(key)
        if (found := load_array(file) if file else None) is None:
            self._solver = self._solver or RoughSolver(self.rough)
            found = find(self._solver)
            if file:
                store(file, array=found)
        return found

    def _free_solver(self) -> None:
        if self._solver:
            self._solver.body.close()
        self._solver = None

    def _under_patches(self, patterns: Sequence[SizedPattern]) -> Floats:
        """Return the spots where a load on a small patch bends its plate."""
        rows = [
            (*region_of(self.rough, load).centre, load.patch / _ACROSS_PATCH, load.patch)
            for each in patterns
            for load in each.pattern.loads
            if load.patch
        ]
        spots = np.reshape(rows, (-1, 5)).round(1)
        spots[:, 2] = np.abs(spots[:, 2]) if self._solid.mirrored else spots[:, 2]
        return np.unique(spots, axis=0)

    def _is_meshed(self, places: Floats) -> Bools:
        return places[:, 2] >= (0 if self._solid.mirrored else -np.inf)

    def _meshed(self, plan: MeshPlan) -> Meshed:
        survey = self.survey(plan)
        refuse_too_fine(survey, plan.size)
        finer = "where it may fold or buckle" if plan.indicator is None else "at hot toes and bores"
        self._progress(f"meshing at {plan.size:.3g} mm, finer {finer}")
        if plan.key in self._ordered:
            # What fails there is tried again here, where the cause can be told.
            with self._ordered.pop(plan.key) as child, suppress(ChildFailed):
                made: Meshed = child.prepared()
                return made
        return _made(survey, plan.size)

    def _stored(self, plan: MeshPlan) -> Model | None:
        if (file := self._file(plan.key)) and (stored := load_mesh(file)):
            self._progress(f"reusing the mesh of an earlier run, at {plan.size:.3g} mm")
            return Model(self._solid, plan.size, stored, reused=True)
        return None

    def _new(self, plan: MeshPlan, meshed: Meshed) -> Model:
        if file := self._file(plan.key):
            store_mesh(file, meshed)
        return Model(self._solid, plan.size, meshed)

    def _file(self, key: str) -> Path | None:
        return self._cache and cache_file(self._cache, self._solid, key)


def needed_bytes(survey: Survey, size: float) -> float:
    """Return the least memory in which a mesh of this size can be solved."""
    elements = survey.expected_elements(size)
    return min(estimate_bytes(elements, survey.solid.mirrored, flag) for flag in (False, True))


def refuse_too_fine(survey: Survey, size: float) -> None:
    available, size = available_bytes(), max(size, 1e-6)
    if (needed := needed_bytes(survey, size)) <= available:
        return
    sizes = range(math.ceil(size), int(survey.solid.outline.tip_radius / 5))
    fits = next((each for each in sizes if needed_bytes(survey, each) < 0.9 * available), None)
    millions = survey.expected_elements(size) / 1e6
    raise UntrustworthyResult(
        f"a mesh of {size:g} mm would have about {millions:,.2f} million "
        f"elements and need about {needed / 1e9:,.1f} GB, but {available / 1e9:.1f} GB is free. "
        + (f"--mesh {fits} fits." if fits else "No mesh fits: free some memory.")
    )


def _near(spots: Floats, places: Floats, reach: float) -> Floats:
    near: Floats = spots[KDTree(places[:, :3]).query(spots[:, :3])[0].round(1) < reach]
    return near


def _made(survey: Survey, size: float) -> Meshed:
    return with_toe_readings(survey, survey.mesh(size))
