"""One design of a comparison, solved."""

from dataclasses import dataclass

import numpy as np

from fea.analysis.cases import load_cases
from fea.analysis.judging.cracks import toe_places
from fea.analysis.judging.judge import judge
from fea.analysis.lives import cracking
from fea.analysis.model import build_model
from fea.analysis.solving import solve_cases
from fea.bucket.build import build_solid
from fea.jobs.compare.result import ComparedDesign
from fea.loads.case import grouped_warnings
from fea.notices import Notice
from fea.output.pictures.scene import Legend, Scene
from fea.output.pictures.staging import field_scene
from fea.output.store import ResultFolder
from fea.records import verdict
from fea.solver.stress import von_mises
from fea.strength.assessment import safety_factor
from fea.study.criteria_file import CriteriaSpec
from fea.study.study import Study


@dataclass(frozen=True, eq=False)
class Looked:
    figures: ComparedDesign
    lives: dict[str, float]  # of each named toe, shortest first
    scene: Scene
    notices: list[Notice]


def look_at(study: Study, label: str, picture: str, folder: ResultFolder) -> Looked:
    def progress(text: str) -> None:
        folder.progress(f"{label}: {text}")

    solid = build_solid(study.bucket)
    cases = load_cases(study, solid.outline)
    model = build_model(solid, study.mesh, folder.cache, progress)
    points, places = model.assessor.points, model.assessor.places
    normal = [case for case in cases if case.duty == "normal"] or cases
    stress = np.zeros(len(points))
    with model.elastic_body() as body:
        for solved in solve_cases(model, body, normal if study.criteria else cases):
            stress = np.maximum(
                stress, von_mises(model.assessor.design_tensors(solved.solution.displacement))
            )
        judged = study.model_copy(update={"criteria": study.criteria or CriteriaSpec()})
        cracks = cracking(study, model, body)
        judgement = judge(judged, model, body, cases, progress, cracks)
    usage = stress / points.yield_strength
    worst, lives = next(places.distinct(usage)), toe_places(model, cracks.toes) if cracks else []
    factor = float(safety_factor(usage[worst]))
    life = next((mode.reached for mode in judgement.modes if mode.mode == "fatigue"), None)
    figures = ComparedDesign(
        label=label,
        source=study.source,
        mass_kg=1e3 * solid.outline.steel.mass,
        struck_capacity_m3=solid.outline.capacity.struck / 1e9,
        heaped_sae_capacity_m3=solid.outline.capacity.heaped_sae / 1e9,
        safety_factor=factor,
        place=places.name(worst),
        life_hours=life,
        verdict=judgement.verdict
        if study.criteria
        else verdict(factor >= study.required_safety_factor),
        criteria=judgement,
        elements=len(model.mesh.cells),
        picture=picture,
    )
    first = lives[0] if lives else places.describe(worst)
    legend = Legend(
        label,
        label[:60],
        f"1: {'first crack' if lives else 'first yield'}, at {first.name}",
        "Greatest design stress of any case, MPa",
    )
    scene = field_scene(
        legend, model.mesh, stress[points.worst_point(stress)], np.array([first.position_mm])
    )
    notices = [*study.notices, *solid.warnings, *grouped_warnings(cases)]
    return Looked(figures, {toe.name: toe.life_hours for toe in lives}, scene, notices)
