"""The main job: a study's cases, from the solid to the files."""

from collections.abc import Iterable

from fea.analysis.cases import analyse_loads
from fea.analysis.judging.judge import judge
from fea.analysis.model import build_model
from fea.analysis.pins import pin_checks
from fea.bucket.build import build_solid
from fea.errors import blaming
from fea.jobs.run.cases import case_results
from fea.jobs.run.result import CaseResult, RunResult
from fea.jobs.run.summary import run_summary
from fea.loads.case import grouped_warnings
from fea.notices import unused
from fea.output.cells import rounded_down
from fea.output.store import ResultFolder, write_result
from fea.output.vtu import write_pvd
from fea.progress import Countdown, timed
from fea.study.study import Study
from fea.study.welds_file import check_stated_parts


def run_study(study: Study, folder: ResultFolder, only: Iterable[str] | None = None) -> RunResult:
    """Solve the named cases, or all. Those solved earlier for the same inputs are kept."""
    wanted = {case.name for case in study.only(only).cases}
    progress, timings = folder.progress, dict.fromkeys(("mesh", "stress", "output"), 0.0)
    progress("building the solid and its loads")
    with timed(timings, "mesh"):
        solid = build_solid(study.bucket)
    analyses = analyse_loads(study, solid.outline)
    with blaming(f"{study.source}: "):  # so that a slip in these tables does not cost a solve
        pin_checks(study, solid, {})
        check_stated_parts(study.welds, solid.parts)
    with folder.locked():
        with timed(timings, "mesh"):
            model = build_model(solid, study.mesh, folder.cache, progress)
        cases = _earlier_cases(folder, wanted)
        progress(
            f"assembling {len(model.mesh.cells):,} elements, {model.mesh.points.size:,} unknowns"
        )
        with (
            folder.publish("run") as stage,
            model.elastic_body(progress, many_solves=bool(study.criteria)) as body,
        ):
            progress(f"solving with {body.backend}" + ", on one half" * body.symmetric)
            chosen = [analysis for analysis in analyses if analysis.case.name in wanted]
            required, clock = study.required_safety_factor, Countdown(len(chosen))
            found = case_results(model, body, chosen, required, stage, timings, not study.criteria)
            for count, case in enumerate(found, start=1):
                if count == 1:  # which waited for the factorisation
                    clock = Countdown(len(chosen) - 1)
                factor = rounded_down(case.safety_factor)
                progress(f"{case.name}: safety factor {factor}{clock.after(count - 1)}")
                cases[case.name] = case
            done = [analysis.case for analysis in analyses if analysis.case.name in cases]
            solved = tuple(cases[case.name] for case in done)
            notices = [*study.notices, *grouped_warnings(done)]
            judgement = None
            if study.criteria:
                with timed(timings, "criteria"):
                    judgement = judge(study, model, body, done, progress)
            elif study.welds:
                notices.append(unused("[welds]", "run checks welds only under [criteria]"))
            result = run_summary(study, model, body, solved, notices, timings, judgement)
            write_result(stage, result)
            write_pvd(stage / "cases.pvd", [case.vtu for case in solved])
    return result


def _earlier_cases(folder: ResultFolder, replaced: set[str]) -> dict[str, CaseResult]:
    summary = None if "run" in folder.outdated_jobs() else folder.read(RunResult)
    earlier = summary.cases if summary else ()
    return {c.name: c for c in earlier if c.name not in replaced and folder.current(c.vtu)}
