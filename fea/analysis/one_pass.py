"""The one place that builds a study's model, solves each case once, and hands it to its readers."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from fea.analysis.cases import analyse_loads, load_cases
from fea.analysis.cycle import cycle_cases
from fea.analysis.forecast import Forecast, factorising_cost, meshing_cost, reading_cost
from fea.analysis.kept import KeptReadings
from fea.analysis.meshes import Meshes, MeshPlan
from fea.analysis.model import Model, Solver
from fea.analysis.patterns import SizedPattern, digging_patterns, study_patterns
from fea.analysis.reader import CaseReader
from fea.analysis.solving import SolvedCase, solve_cases
from fea.bucket.build import build_solid
from fea.bucket.mesh.sizing import element_size
from fea.bucket.mesh.survey import Survey
from fea.bucket.outline import Outline
from fea.bucket.solid import Solid
from fea.errors import InputError
from fea.loads.case import LoadCase, grouped_warnings
from fea.loads.effort import LoadAnalysis
from fea.notices import Notice
from fea.progress import Progress, silent, timed
from fea.solver.body import ElasticBody
from fea.solver.mesh import chunks
from fea.study.study import Study
from fea.threads import each_in_threads

MOST_MESHES = 4  # for each mode: its own, a coarser one, and two finer
_SOLVED_BYTES = 160e6  # of the displacements that are solved together
# Cases iterate together up to so many elements in all, each of which keeps about 1 kB.
_ITERATED_ELEMENTS, _ITERATED_CASES = 1_000_000, 16


class Analysis:
    """A study on one mesh. Its solid, model and factorisation are each made when first needed.

    Use it in a `with`. The analyses that are derived from it need none of their own.
    """

    solver: Solver  # of the latest solve

    def __init__(
        self,
        study: Study,
        cache: Path | None = None,
        progress: Progress = silent,
        most_meshes: int = MOST_MESHES,
        most_bodies: int = 1,
    ) -> None:
        """Meshes are kept in the folder `cache`, for later analyses.

        With one mesh for each mode its error is only assumed, with two it is found, and with more
        a margin that lies within it is refined. `most_bodies` stay factorised at once.
        """
        self.study, self.cache, self.progress = study, cache, Forecast(progress)
        self.most_meshes, self._most_bodies = most_meshes, most_bodies
        self.timings: dict[str, float] = {}
        self._bodies: dict[str, ElasticBody] = {}  # by their models' fingerprints
        self._opened: list[Meshes] = []

    def changed(self, study: Study) -> "Analysis":
        """Return the analysis of another study, which reuses all that the two have in common."""
        other = self._without("plan", "model", "loads", "cycle_cases")
        if study.bucket != self.study.bucket:
            other = other._without("solid", "meshes")
        other.study = study
        return other

    def on(self, plan: MeshPlan) -> "Analysis":
        """Return the same analysis on another mesh."""
        _ = self.meshes  # so that the two share them
        other = self._without("model")
        other.plan = plan
        return other

    def ungraded(self) -> "Analysis":
        """Return it on the mesh for collapse and buckling."""
        return self.on(self.meshes.for_limits(self.plan))

    def for_any_digging(self) -> "Analysis":
        """Return it on a mesh that also serves loads on the teeth that the study does not list."""
        patterns = [*self._patterns(), *digging_patterns(self.solid.outline)]
        return self.on(self.meshes.graded_for(patterns, self.size))

    def _without(self, *made: str) -> "Analysis":
        other = copy(self)
        for name in made:
            vars(other).pop(name, None)
        return other

    @cached_property
    def solid(self) -> Solid:
        self.progress("building the solid and its loads")
        with timed(self.timings, "mesh"):
            return build_solid(self.study.bucket)

    @property
    def known_outline(self) -> Outline | None:
        """Return the solid's outline if that has been built, for a report that needs it too."""
        return self.solid.outline if "solid" in vars(self) else None

    @cached_property
    def meshes(self) -> Meshes:
        while self._opened:
            self._opened.pop().close()
        self._opened.append(Meshes(self.solid, self.cache, self.progress))
        return self._opened[0]

    @property
    def size(self) -> float:
        """Return the general element size that the study asks for."""
        return element_size(self.study.mesh, self.solid.outline)

    @cached_property
    def plan(self) -> MeshPlan:
        """Return the study's own mesh. It is graded for all its cases, whichever are solved."""
        patterns = self._patterns() or digging_patterns(self.solid.outline)
        with timed(self.timings, "mesh"):
            return self.meshes.graded_for(patterns, self.size)

    def _patterns(self) -> list[SizedPattern]:
        with suppress(InputError):  # a job that needs the faulty case says what is wrong with it
            return study_patterns(self.study, self.all_cases, self.solid.outline)
        return []

    @property
    def survey(self) -> Survey:
        """Return the toes and their grading. Ask for it only to plan other meshes."""
        return self.meshes.survey(self.plan)

    @cached_property
    def model(self) -> Model:
        meshes, plan = self.meshes, self.plan
        with timed(self.timings, "mesh"):
            model = meshes.model(plan)
        self.progress.spend(meshing_cost(len(model.mesh.cells)))
        return model

    @property
    def body(self) -> ElasticBody:
        model = self.model
        if (body := self._bodies.pop(model.fingerprint, None)) is None:
            self._free_bodies(self._most_bodies - 1)
            body = model.elastic_body(self.progress, self.timings)
            half = ", on one half" if body.symmetric else ""
            self.progress(f"solving {len(model.mesh.cells):,} elements with {body.backend}{half}")
            self.progress.spend(factorising_cost(len(model.mesh.cells)))
        self._bodies[model.fingerprint] = body
        return body

    @cached_property
    def loads(self) -> tuple[LoadAnalysis, ...]:
        """Return all the study's cases, and how they came about."""
        return analyse_loads(self.study, self.solid.outline, self._stiffness)

    @property
    def all_cases(self) -> tuple[LoadCase, ...]:
        return tuple(each.case for each in self.loads)

    def cases(self, only: Iterable[str] | None = None) -> tuple[LoadCase, ...]:
        """Return the named load cases, or all. Ask first, so that a slip does not cost a mesh."""
        if not only:
            return self.all_cases
        return load_cases(self.study.only(only), self.solid.outline, self._stiffness)

    @cached_property
    def cycle_cases(self) -> tuple[LoadCase, ...]:
        return cycle_cases(self.study, self.solid.outline, self._stiffness)

    def _stiffness(self, case: LoadCase) -> float:
        with timed(self.timings, "mesh"):
            return self.meshes.stiffness(case)

    def notices(self, cases: Iterable[LoadCase]) -> list[Notice]:
        """Return the warnings on the study's input, on its solid and on these cases."""
        return [*self.study.notices, *self.solid.warnings, *grouped_warnings(cases)]

    def solve(
        self, *readers: CaseReader[Any], kept: KeptReadings | None = None, last: bool = False
    ) -> None:
        """Give each reader its cases. A case is solved, and its stress recovered, once for all.

        A reading that is in `kept` needs no solve. If this is the `last` solve, the factorisation
        is freed as soon as no reader needs it.
        """
        waiting = {reader: kept.restore(reader) if kept else reader.cases for reader in readers}
        cases = {case.name: case for own in waiting.values() for case in own}
        queues = [_Queue(self, reader, own, kept) for reader, own in waiting.items() if own]

        def read(solved: SolvedCase) -> tuple[LoadCase, dict[_Queue, Any], dict[str, float]]:
            taken, spent = {}, dict[str, float]()
            for queue in queues:
                if solved.case.name in queue.names:
                    with timed(spent, queue.reader.stage):
                        taken[queue] = queue.reader.read(solved)
            return cases[solved.case.name], taken, spent

        iterates = any(queue.reader.iterates for queue in queues)
        free = last and self._most_bodies == 1 and not iterates
        for case, taken, spent in each_in_threads(read, self.solved(list(cases.values()), free)):
            for stage, seconds in spent.items():
                self.timings[stage] = self.timings.get(stage, 0.0) + seconds
            for queue, each in taken.items():
                queue.put(case, each)

    def solved(self, cases: Sequence[LoadCase], then_free: bool = False) -> Iterator[SolvedCase]:
        """Yield each case once it has passed the reaction check."""
        model = self.model
        if self.plan.indicator is None:  # long before a bucket collapses, its pins have bedded in
            cases = [replace(case, play=None) for case in cases]
        for batch in chunks(len(cases), max(1, int(_SOLVED_BYTES / model.mesh.points.nbytes))):
            is_last = then_free and batch.stop >= len(cases)
            solved = solve_cases(model, self.body, cases[batch], is_last)
            self.solver = Solver(backend=self.body.backend, symmetric=self.body.symmetric)
            if is_last:
                self.body.close()
            self.progress.spend(reading_cost(len(model.mesh.cells), len(solved)))
            while solved:  # so that a case's stresses go as soon as it is read
                yield solved.pop(0)

    def close(self) -> None:
        """Free the stiffness matrices and their factorisations, and stop any meshing."""
        self._free_bodies(0)
        for meshes in self._opened:
            meshes.close()

    def _free_bodies(self, left: int) -> None:
        while len(self._bodies) > left:
            self._bodies.pop(next(iter(self._bodies))).close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class _Queue:
    """Passes what one reader took of its cases back to it, in batches if it iterates."""

    def __init__(
        self,
        analysis: Analysis,
        reader: CaseReader[Any],
        cases: Sequence[LoadCase],
        kept: KeptReadings | None,
    ) -> None:
        self.reader, self.names = reader, {case.name for case in cases}
        self._analysis, self._kept, self._done = analysis, kept, 0
        self._batch: list[tuple[LoadCase, Any]] = []
        fitting = _ITERATED_ELEMENTS // len(reader.model.mesh.cells)
        self._batch_size = min(max(fitting, 1), _ITERATED_CASES) if reader.iterates else 1

    def put(self, case: LoadCase, taken: Any) -> None:
        self._batch.append((case, taken))
        reader, count = self.reader, self._done + len(self._batch)
        if len(self._batch) < self._batch_size and count < len(self.names):
            return
        cases, readings = zip(*self._batch, strict=True)
        with timed(self._analysis.timings, reader.stage):
            if reader.iterates:
                which = case.name if len(self.names) == 1 else f"{count} of {len(self.names)} cases"
                self._analysis.progress(f"{reader.activity}: {which}")
                readings = tuple(reader.iterate(self._analysis.body, readings))
                cost = reading_cost(len(reader.model.mesh.cells), reader.effort * len(cases))
                self._analysis.progress.spend(cost)
            for each, reading in zip(cases, readings, strict=True):
                reader.add(each, reading)
                if self._kept:
                    self._kept.save(reader, each, reading)
        self._batch, self._done = [], count
