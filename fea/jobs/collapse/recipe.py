"""Each case's limit load and buckling factor, with the shapes in which it fails."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from fea.analysis.findings import MeshFindings
from fea.analysis.limit_judge import judge_limits
from fea.analysis.limits import (
    OPEN,
    Prestress,
    bending_energy,
    bucklings,
    collapses,
    converged,
    part_shares,
    prestress,
    settled,
    weighted_centroid,
)
from fea.analysis.model import Model
from fea.analysis.modes.first_yield import FirstYield
from fea.analysis.one_pass import Analysis
from fea.analysis.reader import CaseReader
from fea.analysis.solving import SolvedCase
from fea.arrays import Floats
from fea.jobs.collapse.fields import limit_fields, limit_picture
from fea.jobs.collapse.result import PICTURES, CaseLimits, CollapseResult, deciding_cases
from fea.loads.case import LoadCase
from fea.notices import Notice
from fea.output.store import ResultFolder, write_result
from fea.output.vtu import VtuWriter
from fea.progress import timed
from fea.records import verdict, warned
from fea.solver.body import ElasticBody
from fea.solver.limits.buckling import Buckling
from fea.solver.limits.plastic import LimitLoad
from fea.strength.capacity import plastic_strength_limit
from fea.strength.modes import doubts, passes

_LEFT_OUT = (
    "Hardening, which adds to the limit load, and the change of shape, which may add or take away.",
    "Dents and other imperfections: a real plate buckles below its linear factor.",
    "Tearing: welds count as strong as their plates here. bucket-fea welds checks them.",
)


class _ElasticState(NamedTuple):
    case: LoadCase
    nodal_force: Floats
    prestress: Prestress


class _SettledLimits(CaseReader[CaseLimits]):
    """Iterates each case to the end, writes its shapes, and keeps those of the worst."""

    iterates, activity = True, "closing the bounds"

    def __init__(
        self, model: Model, judged: MeshFindings[None], first_yield: FirstYield, folder: Path
    ) -> None:
        super().__init__(model, first_yield.cases)
        self._judged, self._first_yield = judged, first_yield
        self._factors, self._folder = judged.analysis.study.factors, folder
        self._writer = VtuWriter(self.model.mesh, self.model.part)
        self.timings: dict[str, float] = {}
        self.worst: dict[str, tuple[CaseLimits, dict[str, Floats]]] = {}

    def read(self, solved: SolvedCase) -> _ElasticState:
        return _ElasticState(
            solved.case, solved.solution.nodal_force, prestress(self.model, solved)
        )

    def iterate(self, body: ElasticBody, taken: Sequence[_ElasticState]) -> list[CaseLimits]:
        with timed(self.timings, "collapse"):
            limits = collapses(self.model, body, [each.nodal_force for each in taken], settled)
        with timed(self.timings, "buckling"):
            modes = bucklings(body, [each.prestress for each in taken], converged)
        found = []
        for elastic, limit, mode in zip(taken, limits, modes, strict=True):
            case = self._figures(elastic, limit, mode)
            fields = limit_fields(self.model, limit, mode)
            self._writer.write(self._folder / case.vtu, fields)
            found.append(case)
            for name in PICTURES:
                if name not in self.worst or _rank(case, name) < _rank(self.worst[name][0], name):
                    self.worst[name] = case, fields
        return found

    def _figures(self, elastic: _ElasticState, limit: LimitLoad, mode: Buckling) -> CaseLimits:
        model, case, bounds, buckles = self.model, elastic.case, limit.bounds, mode.found.factor
        hinge, bulge = (
            model.assessor.places.describe(weighted_centroid(model, work))
            for work in (limit.dissipation, bending_energy(model, mode.mode))
        )
        shares = zip(
            model.solid.outline.part_names, part_shares(model, limit.dissipation), strict=True
        )
        required = self._factors.on_loads("collapse", case.duty)
        errors = [self._judged.error(name, case.duty) for name in ("collapse", "buckling")]
        bears = bounds.lower
        if max(part.yield_strength for part in model.solid.parts) > plastic_strength_limit(
            case.duty
        ):
            bears = self._judged.reached("collapse", case)
        usages = required / bears, self._factors.buckling / buckles
        return CaseLimits(
            name=case.name,
            duty=case.duty,
            collapse_factor=bounds.estimate if bounds.gap <= OPEN else bounds.lower,
            lower_bound=bounds.lower,
            upper_bound=bounds.upper,
            iterations=bounds.iterations,
            required_collapse_factor=required,
            judged_collapse_factor=bears,
            place=hinge.name,
            position_mm=hinge.position_mm,
            part_shares={
                name: s for name, s in sorted(shares, key=lambda each: -each[1]) if s > 0.01
            },
            buckling_factor=buckles,
            buckling_place=bulge.name,
            buckling_position_mm=bulge.position_mm,
            safety_factor=self._first_yield.safety_factor(case),
            collapse_mesh_error=errors[0],
            buckling_mesh_error=errors[1],
            verdict=verdict(all(map(passes, usages, errors))),
            vtu=f"collapse/{case.name}.vtu",
        )


def collapse_study(
    analysis: Analysis, folder: ResultFolder, only: Iterable[str] | None = None
) -> CollapseResult:
    study, cases = analysis.study, analysis.cases(only)
    with folder.publish("collapse", drop_earlier=True) as stage:
        (stage / "collapse").mkdir()
        analysis.meshes.order(analysis.plan)
        judged = judge_limits(analysis, cases)
        first_yield = FirstYield(analysis, cases)  # at the toes, so on the graded mesh
        analysis.solve(first_yield, last=True)
        # The verdict's mesh can hinge only where the governing cases fold.
        for_all = analysis.on(judged.analysis.plan.with_hinges(analysis.ungraded().plan.hinges))
        limits = _SettledLimits(for_all.model, judged, first_yield, stage)
        for_all.solve(limits)
        folder.progress("drawing the mechanism and the mode")
        for name, (case, fields) in limits.worst.items():
            (stage / PICTURES[name]).write_bytes(limit_picture(limits.model, case, fields, name))
        found = list(limits.readings.values())
        deciding = deciding_cases(found)
        result = CollapseResult(
            name=study.name,
            verdict=verdict(all(case.verdict == "pass" for case in deciding)),
            collapse_factor=min(case.collapse_factor for case in deciding),
            buckling_factor=min(case.buckling_factor for case in deciding),
            required_buckling_factor=study.factors.buckling,
            cases_not_run=study.cases_not_in(limits.readings),
            not_assessed=_LEFT_OUT,
            cases=tuple(found),
            mesh=limits.model.figures,
            timings_s=limits.timings,
            **warned([*analysis.notices(cases), *_open_bounds(found), *doubts(judged.modes)]),
        )
        write_result(stage, result)
    return result


def _rank(case: CaseLimits, mode: str) -> tuple[bool, float]:
    """Return a key by which normal duty comes first, and then the least factor."""
    return case.duty == "abuse", getattr(case, f"{mode}_factor")


def _open_bounds(cases: Sequence[CaseLimits]) -> list[Notice]:
    names = tuple(case.name for case in cases if case.upper_bound > (1 + OPEN) * case.lower_bound)
    text = (
        f"The bounds of the limit load are still over {OPEN:.0%} apart, as they are where steel "
        "crushes at one spot. The collapse factor is the lower one."
    )
    return [Notice("open_bounds", text, names)] if names else []
