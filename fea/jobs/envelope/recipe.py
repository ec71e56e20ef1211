"""The worst that the machine can do to each point of the bucket, in any pose."""

import math
import tomllib
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, partial

import numpy as np

from fea.analysis.judge import judge
from fea.analysis.one_pass import Analysis
from fea.analysis.unit_loads import superposable
from fea.bucket.outline import Outline
from fea.errors import InputError, UntrustworthyResult, blaming
from fea.jobs.envelope.criteria import judged_states
from fea.jobs.envelope.digging_chart import digging_chart
from fea.jobs.envelope.findings import (
    Governing,
    case_entry,
    envelope_fields,
    envelope_results,
    worst_state,
)
from fea.jobs.envelope.plot import envelope_chart
from fea.jobs.envelope.result import ConfirmedState, EnvelopeResult
from fea.jobs.envelope.sampling import spread_states
from fea.jobs.envelope.search import Envelope, search
from fea.jobs.envelope.unit_loads import solve_unit_loads
from fea.jobs.envelope.workspace import Workspace
from fea.loads.case_file import MachineCase
from fea.loads.payload import payload_body
from fea.machine.digging import WORKING_JOINT, rating
from fea.output.store import ResultFolder, write_result
from fea.output.vtu import VtuWriter
from fea.progress import timed
from fea.study.study import Study

AGREEMENT = 0.01


def envelope_study(
    analysis: Analysis, folder: ResultFolder, states: int = 10_000, max_force: float = math.inf
) -> EnvelopeResult:
    """Search the machine's states. `max_force` caps the soil force, beside its own limits."""
    study, progress = analysis.study, folder.progress
    space = workspace_of(study, analysis.solid.outline, max_force)
    with folder.locked():
        analysis = analysis.for_any_digging()
        model, body, timings = analysis.model, analysis.body, dict[str, float]()
        progress("solving unit loads")
        with timed(timings, "unit_loads"):
            loads = solve_unit_loads(model, body, space, study)
        rated = max(rating(space.machine, dig).force for dig in WORKING_JOINT)
        capped = replace(loads, space=replace(space, max_force=min(rated, max_force)))
        modest = cache(partial(search, capped, model.assessor.places, math.ceil(states / 10)))
        with timed(timings, "search"):
            envelope = search(loads, model.assessor.places, states, progress)
            progress("solving the governing state directly")
            governing, at_rated = confirmed(analysis, space, envelope), None
            if governing.figures.force_N > rated:
                progress("searching again, with no more than the rated digging force")
                at_rated = confirmed(analysis, capped.space, modest())
        judged = judged_states(model, loads, envelope) if study.criteria else governing.state
        if study.criteria and (judged["force"] > rated).any():
            judged = np.r_[judged_states(model, capped, modest()), judged[judged["force"] > rated]]
        entries = {
            f"state {n}": case_entry(space, state, "abuse")  # as is any force beyond the rated
            if state["force"] > rated
            else case_entry(capped.space, state)
            for n, state in enumerate(judged, start=1)
        }
        of_states = _with_cases(analysis, entries)
        of_states.most_meshes = 2  # the search was on this mesh, and its figures stand beside these
        ruling = judge(of_states, of_states.cases())
        result = envelope_results(
            analysis, space, envelope, governing, at_rated, ruling, entries, timings
        )
        analysis.close()
        with folder.publish("envelope") as stage:
            write_result(stage, result)
            fields = envelope_fields(model, envelope)
            VtuWriter(model.mesh, model.part).write(stage / result.vtu, fields)
            envelope_chart(result, stage / "envelope.png")
            digging_chart(result, stage / "digging-force.png")
    return result


def _with_cases(analysis: Analysis, entries: Mapping[str, str]) -> Analysis:
    """Return the analysis of the very text that the user is given to paste, with no dig cycle."""
    specs = tuple(
        MachineCase(**tomllib.loads(entry)["cases"][0] | {"name": name})
        for name, entry in entries.items()
    )
    study = analysis.study.model_copy(update={"cases": specs, "fatigue": None})
    return analysis.changed(study).on(analysis.plan)


def workspace_of(study: Study, outline: Outline, max_force: float = math.inf) -> Workspace:
    with blaming(f"{study.source}: "):
        if study.machine is None:
            raise InputError(
                'machine: missing, and the envelope searches its poses. Add machine = "FILE.toml".'
            )
        payload = payload_body(study.payload, outline)
        space = Workspace(study.machine.with_bucket(outline), outline, payload, max_force)
        next(spread_states(space, 1))  # so that a machine that cannot work does not cost a mesh
    return space


def confirmed(analysis: Analysis, space: Workspace, envelope: Envelope) -> Governing:
    """Return the governing state, once a direct solve as by `run` agrees with its superposition."""
    point = next(analysis.model.assessor.places.distinct(envelope.usage))
    superposed, entry = 1 / envelope.usage.max(), case_entry(space, envelope.cause[point])
    cases = _with_cases(analysis, {"envelope": entry}).cases()
    alike = replace(cases[0], play=superposable(analysis.study, space.outline))
    direct = next(analysis.solved([alike])).stress.assessment.governing.safety_factor
    if not np.isclose(superposed, direct, rtol=AGREEMENT, atol=0):
        raise UntrustworthyResult(
            f"the governing state has a safety factor of {superposed:.4g} by superposition, but "
            f"{direct:.4g} when solved directly; the limit is {AGREEMENT:.0%}. Try a finer mesh."
        )
    figures = ConfirmedState(
        **dict(worst_state(analysis.model, space, envelope, point, superposed)),
        direct_safety_factor=direct,
        difference=superposed / direct - 1,
        case_entry=entry,
    )
    return Governing(envelope.cause[[point]], figures, cases[0].warnings)
