"""The life of every weld toe under a study's dig cycles, or under a logged history."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import tomlkit

from fea.analysis.findings import MeshFindings, life_findings, with_mesh_errors
from fea.analysis.mesh_error import order_second_mesh
from fea.analysis.modes.fatigue import ToeFatigue
from fea.analysis.modes.welds import WeldThroats
from fea.analysis.one_pass import Analysis
from fea.analysis.welds import weld_notices
from fea.bucket.outline import Outline
from fea.errors import InputError, blaming
from fea.jobs.fatigue.calibration import (
    SeenCrack,
    calibration,
    calibration_warnings,
    matching_scale,
)
from fea.jobs.fatigue.findings import fatigue_results, life_fields
from fea.jobs.fatigue.logged import LogChoice, LoggedCracking, logged_cracking, logged_forces
from fea.jobs.fatigue.result import FatigueResult
from fea.loads.case import LoadCase
from fea.loads.cycle_file import UNLOADED, FatigueSpec
from fea.notices import Notice, unused
from fea.output.store import ResultFolder, write_result
from fea.output.vtu import VtuWriter
from fea.reading.spec import validate
from fea.strength.modes import doubts
from fea.study.study import Study

_CountLog = Callable[[Analysis], LoggedCracking]


def fatigue_study(
    analysis: Analysis,
    folder: ResultFolder,
    log: LogChoice | None = None,
    crack: SeenCrack | None = None,
) -> FatigueResult:
    changed, study = _changed(analysis.study, crack, log), _with_duty(analysis.study, log)
    static = analysis.cases()
    analysis, count_log = analysis.changed(study), None
    if log:
        folder.progress("reading the log")
        forces = logged_forces(study, analysis.solid.outline, log)
        count_log = partial(logged_cracking, forces=forces, teeth=log.teeth)
        notices = [*analysis.notices(()), *forces.notices]
        notices += _machine_notices(study, analysis.solid.outline)
    else:
        notices = analysis.notices(analysis.cycle_cases)
        notices += [unused("[log]", "no --log is given")] if study.log else []
    with folder.locked():
        analysis = analysis.for_any_digging() if log else analysis
        if log and not study.required_life_hours:  # counting it twice would decide nothing
            analysis.most_meshes = 1
        order_second_mesh(analysis)
        judged = with_mesh_errors(analysis, partial(_lives, static=static, count_log=count_log))
        model, (fatigue, throats) = judged.analysis.model, judged.readers
        notices += doubts(judged.modes)
        error = judged.error("fatigue") if analysis.most_meshes > 1 else None
        lives, welds, found = fatigue.lives, throats.schedule, None
        notices += [*weld_notices(welds), *fatigue.notices()]
        if crack:
            station, scale = matching_scale(lives, crack)
            new = None
            if changed:
                other = analysis.changed(changed)
                other = other.for_any_digging() if log else other
                its_fatigue = _fatigue(other, count_log)
                other.solve(its_fatigue, last=True)
                new = its_fatigue.lives
                notices += [each for each in changed.notices if each not in study.notices]
            assert study.fatigue is not None
            found = calibration(crack, station, scale, study.fatigue.load_scale, lives, new)
            notices += calibration_warnings(found)
        figures = fatigue.logged.figures if isinstance(fatigue.logged, LoggedCracking) else None
        result = fatigue_results(study, lives, notices, welds, figures, error)
        result = result.model_copy(update={"calibration": found})
        with folder.publish("fatigue") as stage:
            write_result(stage, result)
            VtuWriter(model.mesh, model.part).write(stage / result.vtu, life_fields(lives))
    return result


def _lives(
    analysis: Analysis, static: Sequence[LoadCase], count_log: _CountLog | None
) -> MeshFindings[tuple[ToeFatigue, WeldThroats]]:
    fatigue = _fatigue(analysis, count_log)
    throats = WeldThroats(analysis, static, fatigue)
    analysis.solve(fatigue, throats, last=True)
    analysis.progress("counting cycles, and finding the throats for the roots' lives")
    return MeshFindings(analysis, life_findings(fatigue, throats), (fatigue, throats))


def _fatigue(analysis: Analysis, count_log: _CountLog | None) -> ToeFatigue:
    if not len(analysis.model.assessor.points.toes):
        raise InputError(
            f"{analysis.study.source}: the bucket has no inside corner, so no weld toe."
        )
    return ToeFatigue(analysis, count_log(analysis) if count_log else None)


def _with_duty(study: Study, log: LogChoice | None) -> Study:
    """Return the study with a `[fatigue]`. A log needs only its defaults, for the welds' class."""
    if study.fatigue:
        return study
    if log:
        return study.model_copy(update={"fatigue": validate(FatigueSpec, {"duty": "general"}, "")})
    first = tomlkit.string(study.cases[0].name).as_string()
    raise InputError(
        f"{study.source}: fatigue: missing. A life needs a dig cycle. Add lines like these at "
        "the end of the file, with your own cases and rate:\n\n[fatigue]\n"
        f'cycle = ["{UNLOADED}", {first}]\ncycles_per_hour = 120'
    )


def _changed(study: Study, crack: SeenCrack | None, log: LogChoice | None) -> Study | None:
    if crack is None or not crack.changes:
        return None
    free = "bucket", "mesh", "fatigue.fat_class", "fatigue.misalignment"
    for key in crack.changes:
        if log and not key.startswith(free):
            raise InputError(f"--change {key}: the log fixes the loads. Change the bucket alone.")
    with blaming("--change: "):
        return _with_duty(study.changed(crack.changes), log)


def _machine_notices(study: Study, outline: Outline) -> Iterator[Notice]:
    if study.machine:
        yield from study.machine.disagreements(outline)
    if study.impact_factor != 1:
        yield unused("On a log, impact_factor", "to scale its loads, set fatigue.load_scale")
