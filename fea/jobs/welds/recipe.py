"""The weld schedule of a study's bucket."""

from collections.abc import Iterable

from fea.analysis.cases import load_cases
from fea.analysis.lives import cracking
from fea.analysis.model import MeshFigures, build_model
from fea.analysis.welds import NO_SEAMS, solved_schedule
from fea.bucket.build import build_solid
from fea.errors import blaming
from fea.jobs.welds.findings import seam_figures
from fea.jobs.welds.picture import weld_pictures
from fea.jobs.welds.result import PICTURES, WeldsResult
from fea.loads.case import grouped_warnings
from fea.notices import Notice
from fea.output.store import ResultFolder, write_result
from fea.records import verdict, warned
from fea.study.criteria_file import CriteriaSpec
from fea.study.study import Study
from fea.study.welds_file import check_stated_parts

_LEFT_OUT = (
    "Welds between pieces of one part, and flaws, distortion and residual stress.",
    "The stiffness of the fillets: the forces are those of parts that are fused over the seam.",
    "Bearing between the parts: the weld carries compression too, which errs on the safe side.",
    "The root of a full-penetration weld that is made from one side.",
)


def welds_study(
    study: Study, folder: ResultFolder, only: Iterable[str] | None = None
) -> WeldsResult:
    progress = folder.progress
    progress("building the solid and its loads")
    solid = build_solid(study.bucket)
    cases = load_cases(study.only(only), solid.outline)
    with blaming(f"{study.source}: "):
        check_stated_parts(study.welds, solid.parts)
    with folder.locked():
        model = build_model(solid, study.mesh, folder.cache, progress)
        progress(f"solving {len(cases)} case(s) for {len(model.weldment.seams)} seams")
        with model.elastic_body(progress) as body:
            welds = solved_schedule(study, model, body, cases, cracking(study, model, body))
        seams = [
            seam_figures(n, weld, cases, study.required_life_hours)
            for n, weld in enumerate(welds, 1)
        ]
        verdicts = {seam.verdict for seam in seams} - {None}
        notices = [*study.notices, *solid.warnings, *grouped_warnings(cases)]
        result = WeldsResult(
            name=study.name,
            verdict=verdict("fail" not in verdicts) if verdicts else None,
            load_factor=(study.criteria or CriteriaSpec()).welds,
            weld_length_mm=sum(seam.weld_length_mm for seam in seams),
            weld_metal_kg=sum(seam.weld_metal_kg for seam in seams),
            cases=tuple(case.name for case in cases),
            cases_not_run=study.cases_not_in(case.name for case in cases),
            not_assessed=_LEFT_OUT,
            seams=tuple(seams),
            mesh=MeshFigures(size_mm=model.size, elements=len(model.mesh.cells)),
            **warned([*notices, *[Notice("no_seams", NO_SEAMS)] * (not seams)]),
        )
        with folder.publish("welds", drop_earlier=True) as stage:
            write_result(stage, result)
            pictures = weld_pictures(study.name, model, welds) if welds else ()
            for name, picture in zip(PICTURES, pictures, strict=False):
                (stage / name).write_bytes(picture)
    return result
