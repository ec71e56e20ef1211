"""A design's mass, safety factor and life, solving no more than its neighbours leave to do."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from fea.analysis.cases import load_cases
from fea.analysis.cycle import cycle_names, extra_cases
from fea.analysis.judging.judge import judge
from fea.analysis.lives import least_life_hours, toe_stresses
from fea.analysis.model import Model, build_model
from fea.analysis.solving import solve_cases
from fea.arrays import Floats, Ints
from fea.bucket.build import build_solid
from fea.loads.case import LoadCase, grouped_warnings
from fea.parallel.outcome import GroupStrength, Solved, Strength
from fea.records import warned
from fea.solver.body import ElasticBody
from fea.solver.stress import von_mises
from fea.strength.assessment import safety_factor
from fea.strength.modes import Judgement
from fea.study.study import Study


@dataclass(frozen=True, eq=False)
class _Worst:
    """At each design point, over all cases. It does not depend on any yield strength."""

    stress: Floats
    case: Ints
    tensors: dict[str, Floats]  # of the cases in the dig cycle


def evaluate(studies: Sequence[Study]) -> Iterator[Solved]:
    """In order. Those of one shape and stiffness share a factorisation if they stand together."""
    with TemporaryDirectory() as meshes, ExitStack() as open_body:
        built = stiffness = loads = None
        for study in studies:
            other_bucket = built != (built := (study.bucket, study.mesh))
            if other_bucket:
                solid = build_solid(study.bucket)
            # Before meshing, as they may be refused.
            cases, poses = load_cases(study, solid.outline), extra_cases(study, solid.outline)
            cycle = set(cycle_names(study))
            if other_bucket:
                model = build_model(solid, study.mesh, Path(meshes))
            if stiffness != (stiffness := _stiffness(model)):
                open_body.close()
                body = model.elastic_body(many_solves=bool(study.criteria))
                body, loads = open_body.enter_context(body), None
            if loads != (loads := (cases, poses, cycle)):
                worst = _worst(model, body, cases, poses, cycle)
            life = least_life_hours(study, model, worst.tensors)
            judged = judge(study, model, body, cases) if study.criteria else None
            yield _outcome(model, cases, worst, life, judged)


def _stiffness(model: Model) -> tuple[object, ...]:
    mesh = model.mesh
    return model.materials, mesh.points.tobytes(), mesh.cells.tobytes(), mesh.material.tobytes()


def _worst(
    model: Model,
    body: ElasticBody,
    cases: Sequence[LoadCase],
    poses: Sequence[LoadCase],
    cycle: set[str | None],
) -> _Worst:
    """The cycle's own `poses` count for the life alone."""
    count = len(model.assessor.points)
    stress, case = np.zeros(count), np.zeros(count, dtype=np.intp)
    kept = {}
    for index, solved in enumerate(solve_cases(model, body, [*cases, *poses])):
        displacement = solved.solution.displacement
        if solved.case.name in cycle:
            kept[solved.case.name] = toe_stresses(model, displacement)
        if index < len(cases):
            here = von_mises(model.assessor.design_tensors(displacement))
            case[here > stress] = index
            np.maximum(stress, here, out=stress)
    return _Worst(stress, case, kept)


def _outcome(
    model: Model,
    cases: Sequence[LoadCase],
    worst: _Worst,
    life: float | None,
    judged: Judgement | None,
) -> Solved:
    solid, points, places = model.solid, model.assessor.points, model.assessor.places
    usage = worst.stress / points.yield_strength
    factor = safety_factor(usage)
    groups = np.array([part.group for part in solid.parts])
    masses = 1e3 * np.array(solid.part_masses())
    attached = np.r_[points.part[: points.first_toe], points.toes.attached]

    def strength(point: int, mass: float, utilisation: float | None) -> Strength:
        return Strength(
            utilisation=utilisation,
            mass_kg=mass,
            safety_factor=factor[point],
            design_stress_MPa=worst.stress[point],
            governing_case=cases[worst.case[point]].name,
            place=places.name(point),
        )

    def of_group(group: str) -> GroupStrength:
        point = int(np.where((groups == group)[points.part], usage, -1).argmax())
        names = [part.name for part in solid.parts if part.group == group]
        utilisation = max(judged.part_utilisation[name] for name in names) if judged else None
        own = strength(point, masses[groups == group].sum(), utilisation)
        return GroupStrength(**dict(own), welded_to=str(groups[attached[point]]))

    return Solved(
        **dict(
            strength(
                next(places.distinct(usage)),
                solid.outline.steel.mass * 1e3,
                judged.utilisation if judged else None,
            )
        ),
        criteria=judged,
        life_hours=life,
        elements=len(model.mesh.cells),
        parts={group: of_group(group) for group in dict.fromkeys(groups.tolist())},
        **warned([*solid.warnings, *grouped_warnings(cases)]),
    )
