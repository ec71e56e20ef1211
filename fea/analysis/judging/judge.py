"""Judge a model's cases by every failure mode, on the one factorisation."""

from collections.abc import Iterator, Sequence
from itertools import chain
from tempfile import TemporaryFile
from typing import get_args

import numpy as np

from fea.analysis.judging.checks import (
    CollapseProof,
    buckling_checks,
    collapse_checks,
    life_mode,
    pin_check,
    range_checks,
    weld_checks,
)
from fea.analysis.judging.cracks import root_places, toe_places
from fea.analysis.judging.tally import Check, worst_mode
from fea.analysis.limits import solved_batches
from fea.analysis.lives import Cracking, cracking
from fea.analysis.model import Model
from fea.analysis.pins import ear_forces
from fea.analysis.welds import weld_schedule
from fea.loads.case import Duty, LoadCase
from fea.progress import Countdown, Progress, silent
from fea.records import verdict
from fea.solver.body import ElasticBody
from fea.strength.modes import Judgement, Mode, ModeName, deciding
from fea.strength.ranges import usage_field
from fea.strength.welds.weldment import SeamLoads
from fea.study.study import Study

_CRACKS = 12


def judge(
    study: Study,
    model: Model,
    body: ElasticBody,
    cases: Sequence[LoadCase],
    progress: Progress = silent,
    cracks: Cracking | None = None,
) -> Judgement:
    """`cracks` saves solving the dig cycle again."""
    criteria = study.criteria
    assert criteria is not None
    checks: dict[Duty, list[Check]] = {}
    names: list[str] = []
    seam_loads: list[list[SeamLoads]] = []
    for duty in "normal", "abuse":
        if own := [case for case in cases if case.duty == duty]:
            checks[duty] = list(_static_checks(study, model, body, own, seam_loads, progress))
            names += [case.name for case in own]
    progress("judging the welds")
    cracks = cracks or cracking(study, model, body)
    welds = weld_schedule(study, model, seam_loads, cracks)

    modes, parts = list[Mode](), np.zeros(len(model.solid.parts))
    for duty, found in checks.items():
        judged = {check.case for check in found}
        places = {index: name for index, name in enumerate(names) if name in judged}
        found += weld_checks(model, welds, places, criteria.welds)
        for mode in get_args(ModeName):
            if alike := [check for check in found if check.mode == mode]:
                key = "abuse" if (mode, duty) == ("collapse", "abuse") else mode
                modes.append(worst_mode(alike, duty, criteria.source(key)))
        if duty == next(iter(checks)):
            parts = np.max([check.utilisation * check.blame for check in found], axis=0)
            if cracks:
                life, of_parts = life_mode(study, model, cracks, welds)
                modes, parts = [*modes, life], np.maximum(parts, of_parts)

    of_cases = dict.fromkeys((case.name for case in cases), 0.0)
    for check in chain.from_iterable(checks.values()):
        of_cases[check.case] = max(of_cases[check.case], check.utilisation)
    utilisation = max(mode.utilisation or 0 for mode in deciding(modes))
    return Judgement(
        verdict=verdict(utilisation <= 1),
        utilisation=utilisation,
        modes=tuple(modes),
        case_utilisation=of_cases,
        part_utilisation=dict(zip(model.solid.outline.part_names, parts.tolist(), strict=True)),
        unstated_welds=sum(weld.judged and not weld.stated for weld in welds),
        cracks=tuple(toe_places(model, cracks.toes, _CRACKS)) if cracks else (),
        root_cracks=tuple(root_places(welds, cracks.toes)[:_CRACKS]) if cracks else (),
    )


def _static_checks(
    study: Study,
    model: Model,
    body: ElasticBody,
    cases: Sequence[LoadCase],
    seam_loads: list[list[SeamLoads]],
    progress: Progress,
) -> Iterator[Check]:
    """Of cases of one duty. Their loads on the seams are added to `seam_loads`."""
    criteria, points, duty = study.criteria, model.assessor.points, cases[0].duty
    assert criteria is not None
    proof, done, clock = CollapseProof(criteria.against_collapse(duty)), 0, Countdown(len(cases))
    with TemporaryFile() as scratch:  # a thousand cases' stresses would not fit in memory
        fields = np.memmap(scratch, np.float32, "w+", shape=(len(cases), len(points), 5))
        for solved in solved_batches(model, body, cases):
            these = f"{done + len(solved)} of {len(cases)} cases"
            progress(f"judging collapse and buckling in {these}{clock.after(done)}")
            yield from collapse_checks(model, body, solved, proof)
            yield from buckling_checks(model, body, solved, criteria.buckling)
            for each in solved:
                solution, name = each.solution, each.case.name
                yield pin_check(study, model, name, ear_forces(model, solution), criteria.pins)
                seam_loads.append(model.weldment.loads(solution.displacement))
                tensors = model.assessor.design_tensors(solution.displacement)
                fields[done] = usage_field(tensors, points.yield_strength)
                done += 1
        if duty == "normal":  # abuse is too rare to yield again and again
            names = [case.name for case in cases]
            yield from range_checks(model, names, fields, criteria.repeated_yielding)
