"""Try the cures for what fails or cracks first, and rank them by their measured effect."""

from collections.abc import Sequence

import tomlkit

from fea.errors import on_interrupt
from fea.jobs.improve.result import STUDY_FILES, Change, ImproveResult, MeasuredDesign
from fea.jobs.improve.search import Candidate, CureSearch, Measured
from fea.notices import Notice
from fea.output.store import ResultFolder, write_result
from fea.parallel.designs import Designs
from fea.parallel.evaluation import evaluate_stresses, evaluate_unrefined
from fea.parallel.outcome import RESUME, Failed
from fea.parallel.workers import Workers
from fea.records import verdict, warned
from fea.strength.modes import Judgement
from fea.study.study import Study

_LIMIT_MODES = "collapse", "buckling"
_USUAL_COUNT = 18


@on_interrupt(RESUME)
def improve_study(
    study: Study, folder: ResultFolder, workers: Workers | None = None
) -> ImproveResult:
    """Return the changes, judged by the failure modes whether or not the study has `[criteria]`."""
    designs = Designs(folder, workers, [study], _USUAL_COUNT)
    notices = list(study.notices)
    present = designs.solved("the bucket as it is", _by_modes(study), evaluate_unrefined)
    assert present.criteria is not None
    given = Measured(Candidate(study), present, present.criteria)
    # A cure only adds strength, so limit loads that are safe need not be found again.
    limits = [mode for mode in given.judged.modes if mode.mode in _LIMIT_MODES]
    are_safe = given.judged.weakest not in limits and all(
        mode.verdict == "pass" for mode in limits if mode in given.judged.deciding
    )

    def measure(candidates: Sequence[Candidate]) -> list[Measured]:
        labelled = [(each.title, _by_modes(each.study)) for each in candidates]
        found = designs.outcomes(labelled, evaluate_stresses if are_safe else evaluate_unrefined)
        measured = []
        for candidate, each in zip(candidates, found, strict=True):
            if isinstance(each, Failed):
                text = "No result with " + candidate.title + f": {each.error}"
                notices.append(Notice("unsolved_designs", text))
            elif each.criteria:
                measured.append(Measured(candidate, each, _completed(each.criteria, given.judged)))
        return measured

    search = CureSearch(given, measure)
    search.run()
    best = [each for kind in STUDY_FILES if (each := search.chosen(kind))]
    result = ImproveResult(
        name=study.name,
        given=_figures(given),
        required_life_hours=study.required_life_hours,
        changes=tuple(
            Change(
                **dict(_figures(each)),
                title=each.candidate.title,
                kind=each.candidate.kind,
                set=each.candidate.settings,
                cures=len(each.candidate.cures),
                helps=search.helps(each, given),
                study_file=STUDY_FILES[each.candidate.kind] if each in best else None,
            )
            for each in sorted(search.measured, key=lambda e: (e not in best, search.rank(e)))
        ),
        **warned([*notices, *present.notices]),
    )
    with folder.publish("improve", drop_earlier=True) as stage:
        write_result(stage, result)
        for each in best:
            (stage / STUDY_FILES[each.candidate.kind]).write_text(
                _study_text(each), encoding="utf-8"
            )
    return result


def _by_modes(study: Study) -> Study:
    return study.model_copy(update={"criteria": study.factors})


def _completed(own: Judgement, given: Judgement) -> Judgement:
    """Return a cure's judgement with the modes that were not found again, and with mesh errors."""
    errors = {(mode.mode, mode.duty): mode.mesh_error or 0 for mode in given.modes}
    found = {mode.mode for mode in own.modes}
    kept = [mode for mode in given.modes if mode.mode in _LIMIT_MODES and mode.mode not in found]
    modes = [
        mode.within(max(mode.mesh_error, errors.get((mode.mode, mode.duty), 0)))
        if mode.mesh_error
        else mode
        for mode in own.modes
    ]
    return own.model_copy(update={"modes": (*kept, *modes)})


def _figures(each: Measured) -> MeasuredDesign:
    return MeasuredDesign(
        mass_kg=each.outcome.mass_kg,
        weld_metal_kg=each.judged.weld_metal_kg,
        life_hours=each.judged.life.reached if each.judged.life else None,
        within_validity=each.judged.life is None or each.judged.life.within_validity,
        utilisation=max(mode.utilisation or 0 for mode in each.judged.deciding),
        verdict=verdict(each.shortfall == 1),
        weakest_mode=each.judged.weakest.mode,
        weakest_place=each.judged.weakest.place,
    )


def _study_text(each: Measured) -> str:
    """Return a study file that needs no other, but for a drawing."""
    study = each.candidate.study
    name = f"{study.name}-{each.candidate.kind.split()[0]}"
    notes = [f"Changed by bucket-fea improve: {each.candidate.title}.", *study.notes]
    return tomlkit.dumps(study.inputs() | {"name": name, "notes": notes})
