"""One design of a comparison, solved."""

from dataclasses import dataclass

import numpy as np

from fea.analysis.judge import judge
from fea.analysis.one_pass import Analysis
from fea.jobs.compare.result import ComparedDesign
from fea.notices import Notice
from fea.output.pictures.scene import Legend, Scene
from fea.output.pictures.staging import Stage
from fea.output.store import ResultFolder
from fea.phrases import phrase
from fea.strength.modes import Crack
from fea.study.study import Study


@dataclass(frozen=True, eq=False)
class Looked:
    figures: ComparedDesign
    lives: dict[str, Crack]  # of each named place, shortest first
    scene: Scene
    notices: list[Notice]


def look_at(study: Study, label: str, picture: str, folder: ResultFolder) -> Looked:
    def progress(text: str) -> None:
        folder.progress(f"{label}: {text}")

    with Analysis(study, folder.cache, progress) as analysis:
        cases = analysis.cases()
        by_modes = judge(analysis, cases, by_modes=True)
    own, outline = by_modes.judge, analysis.solid.outline
    model, first_yield = own.analysis.model, own.first_yield.governing
    lives = own.fatigue.toe_cracks()
    ruling = by_modes if study.criteria else own.ruling_by_yield(by_modes.mesh_error)
    assert by_modes.criteria is not None
    figures = ComparedDesign(
        label=label,
        source=study.source,
        mass_kg=1e3 * outline.steel.mass,
        struck_capacity_m3=outline.capacity.struck / 1e9,
        heaped_sae_capacity_m3=outline.capacity.heaped_sae / 1e9,
        safety_factor=first_yield.safety_factor,
        place=first_yield.place,
        life_hours=life.reached if (life := by_modes.criteria.life) else None,
        verdict=ruling.verdict,
        criteria=by_modes.criteria,
        elements=len(model.mesh.cells),
        picture=picture,
    )
    first = lives[0] if lives else model.assessor.places.describe(first_yield.point)
    legend = Legend(
        label,
        label[:60],
        phrase("1: {}, at {}", "first crack" if lives else "first yield", first.name),
        "Greatest design stress of any case",
        "MPa",
    )
    stress = own.first_yield.greatest_stress
    shown = stress[model.assessor.points.worst_point(stress)]
    scene = Stage(model.mesh).of_field(legend, shown, np.array([first.position_mm]))
    return Looked(
        figures,
        {toe.name: toe for toe in lives},
        scene,
        [*analysis.notices(cases), *ruling.notices],
    )
