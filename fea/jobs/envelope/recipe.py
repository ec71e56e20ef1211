"""The worst that the machine can do to each point of the bucket, in any pose."""

import math
import time
import tomllib
from dataclasses import replace

import numpy as np

from fea.analysis.cases import load_cases
from fea.analysis.judging.judge import judge
from fea.analysis.model import Model, build_model
from fea.analysis.solving import solve_cases
from fea.bucket.build import build_solid
from fea.bucket.outline import Outline
from fea.errors import InputError, UntrustworthyResult, blaming
from fea.jobs.envelope.criteria import judged_states
from fea.jobs.envelope.digging_chart import digging_chart
from fea.jobs.envelope.findings import Governing, case_entry, envelope_fields, envelope_results
from fea.jobs.envelope.plot import envelope_chart
from fea.jobs.envelope.result import EnvelopeResult
from fea.jobs.envelope.sampling import spread_states
from fea.jobs.envelope.search import Envelope, search
from fea.jobs.envelope.unit_loads import solve_unit_loads
from fea.jobs.envelope.workspace import States, Workspace
from fea.loads.case_file import MachineCase
from fea.loads.payload import payload_body
from fea.machine.digging import WORKING_JOINT, rating
from fea.output.store import ResultFolder, write_result
from fea.output.vtu import VtuWriter
from fea.progress import Progress
from fea.solver.body import ElasticBody
from fea.study.study import Study

AGREEMENT = 0.01


def envelope_study(
    study: Study, folder: ResultFolder, states: int = 10_000, max_force: float = math.inf
) -> EnvelopeResult:
    """`max_force` caps the soil force in the machine's plane, beside the machine's own limits."""
    progress = folder.progress
    progress("building the solid")
    solid = build_solid(study.bucket)
    space = workspace_of(study, solid.outline, max_force)
    with folder.locked():
        model = build_model(solid, study.mesh, folder.cache, progress)
        progress(f"solving unit loads on {len(model.mesh.cells):,} elements")
        with model.elastic_body(progress, many_solves=bool(study.criteria)) as body:
            started = time.perf_counter()
            loads = solve_unit_loads(model, body, space, study.impact_factor)
            solved = time.perf_counter()
            envelope = search(loads, model.assessor.places, states, progress)
            progress("solving the governing state directly")
            governing, at_rated = confirmed(study, model, body, space, envelope), None
            rated = max(rating(space.machine, dig).force for dig in WORKING_JOINT)
            if governing.state["force"] > rated:
                progress("searching again, with no more than the rated digging force")
                capped = replace(loads, space=replace(space, max_force=rated))
                modest = search(capped, model.assessor.places, math.ceil(states / 10))
                at_rated = confirmed(study, model, body, capped.space, modest)
            timings = {"unit_loads": solved - started, "search": time.perf_counter() - solved}
            result = envelope_results(study, model, space, envelope, governing, at_rated, timings)
            if study.criteria:
                chosen = judged_states(model, loads, envelope)
                result = _judged(result, study, model, body, space, chosen, progress)
        with folder.publish("envelope") as stage:
            write_result(stage, result)
            fields = envelope_fields(model, envelope)
            VtuWriter(model.mesh, model.part).write(stage / result.vtu, fields)
            envelope_chart(result, stage / "envelope.png")
            digging_chart(result, stage / "digging-force.png")
    return result


def _judged(
    result: EnvelopeResult,
    study: Study,
    model: Model,
    body: ElasticBody,
    space: Workspace,
    states: States,
    progress: Progress,
) -> EnvelopeResult:
    """A life belongs to the dig cycle, not to the envelope."""
    entries = {f"state {n}": case_entry(space, state) for n, state in enumerate(states, start=1)}
    specs = tuple(
        MachineCase(**tomllib.loads(entry)["cases"][0] | {"name": name})
        for name, entry in entries.items()
    )
    alone = study.model_copy(update={"cases": specs, "fatigue": None})
    judgement = judge(alone, model, body, load_cases(alone, space.outline), progress)
    found = {"verdict": judgement.verdict, "criteria": judgement, "judged_states": entries}
    return result.model_copy(update=found)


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


def confirmed(
    study: Study, model: Model, body: ElasticBody, space: Workspace, envelope: Envelope
) -> Governing:
    """Solves the very text that the user is given to paste, as `run` would."""
    point = next(model.assessor.places.distinct(envelope.usage))
    superposed, entry = 1 / envelope.usage.max(), case_entry(space, envelope.cause[point])
    spec = MachineCase(**tomllib.loads(entry)["cases"][0])
    cases = load_cases(study.model_copy(update={"cases": (spec,)}), space.outline)
    (solved,) = solve_cases(model, body, cases)
    direct = model.assessor.assess(solved.solution.displacement).governing.safety_factor
    if not np.isclose(superposed, direct, rtol=AGREEMENT, atol=0):
        raise UntrustworthyResult(
            f"the governing state has a safety factor of {superposed:.4g} by superposition, but "
            f"{direct:.4g} when solved directly; the limit is {AGREEMENT:.0%}. Try a finer mesh."
        )
    return Governing(point, envelope.cause[point], superposed, direct, entry, cases[0].warnings)
