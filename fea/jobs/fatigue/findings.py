"""The lives as a result and as fields."""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import degrees

import numpy as np

from fea.analysis.cycle import mixed_cycles
from fea.analysis.lives import Lives, ranked_stations
from fea.analysis.model import Model
from fea.analysis.welds import NO_SEAMS, Weld
from fea.arrays import Floats, vec3
from fea.jobs.fatigue.logged import LISTED
from fea.jobs.fatigue.result import (
    CountedRange,
    CycleShare,
    FatigueResult,
    LogFigures,
    RootLife,
    ToeLife,
    ToeMesh,
)
from fea.loads.cycle_file import UNLOADED
from fea.notices import Notice
from fea.output.cells import significant
from fea.records import verdict, warned
from fea.strength.fatigue import SCATTER
from fea.strength.modes import passes
from fea.study.study import Study

_BETWEEN_CYCLES = "Ranges from the peak of one cycle of the mix to the trough of another."
_NOT_LOGGED = (
    "What pressures do not show: side loads, which teeth bear, and blows shorter than a row.",
)
_LEFT_OUT = (
    "Cracks from flaws, from fretting in the bores, and in the teeth, pins and bolts.",
    "Flush welds inside one part of a drawing: they count as parent metal.",
    "Loads that are not in the cycle: blows, prying, vibration, and peaks between its steps.",
    "The weld's shape and quality: every inside corner is a toe of one class, unless treated.",
    "Corrosion, loss of thickness by wear, and how fast a crack grows once found.",
    "Misalignment beyond the stated factor. For a cruciform joint the IIW takes 1.4.",
    "A margin: failure is at a Miner's sum of 1. For design under varying loads the IIW "
    "advises 0.5, which halves each life.",
)


def fatigue_results(
    study: Study,
    lives: Lives,
    warnings: Sequence[Notice],
    welds: Sequence[Weld] = (),
    log: LogFigures | None = None,
    mesh_error: float | None = None,
) -> FatigueResult:
    spec, model, steps = study.fatigue, lives.model, lives.steps
    assert spec is not None
    stations, toes = list(islice(ranked_stations(model, lives.counted.damage), LISTED)), []
    for station in stations:
        history = lives.counted.history[station]
        toes.append(
            ToeLife(
                **dict(lives.place(station)),
                life_hours=float(lives.hours[station]),
                life_cycles=float(lives.hours[station] * lives.cycles_per_hour),
                stress_range_MPa=float(np.ptp(history)),
                direction_deg=round(degrees(lives.counted.direction[station])),
                shear_range_MPa=float(lives.counted.shear_range[station]),
                fatigue_strength_MPa=float(lives.strength[station]),
                highest_in=steps[history.argmax()],
                lowest_in=steps[history.argmin()],
                history_MPa=history.tolist(),
                counted=tuple(
                    CountedRange(range_MPa=size, count=count)
                    for size, count in zip(*lives.spectrum(station), strict=True)
                ),
                within_validity=lives.overshoot[station] <= 1,
                median_life_hours=lives.median_hours(station),
            )
        )
    least, required = float(lives.hours.min()), spec.required_life_hours
    roots = sorted(_roots(welds), key=lambda root: significant(root.life_hours, 6))
    soonest = min([least, *(root.life_hours for root in roots)])
    is_valid = lives.overshoot.max() <= 1 and all(root.within_validity for root in roots)
    return FatigueResult(
        name=study.name,
        life_hours=least,
        required_life_hours=required,
        verdict=verdict(is_valid and passes(required / soonest, mesh_error)) if required else None,
        mesh_error=mesh_error,
        root_life_hours=roots[0].life_hours if roots else None,
        roots=tuple(roots),
        place=toes[0].name,
        within_validity=is_valid,
        cycle=tuple(steps),
        cycles_per_hour=lives.cycles_per_hour,
        median_life_hours=min(map(lives.median_hours, stations)),
        scatter=SCATTER,
        duty=None if log else spec.named_duty,
        mix=() if log else _mix(study, lives.by_cycle[:, stations[0]]),
        load_scale=spec.load_scale,
        log=log,
        fat_class_MPa=spec.fat_class,
        misalignment=spec.misalignment,
        **warned([*warnings, *_unresolved(model)]),
        not_assessed=tuple(_left_out(lives, log)),
        toes=tuple(toes),
        mesh=ToeMesh(**dict(model.figures), toe_stations=len(model.assessor.points.toes)),
        vtu=study.field_file("fatigue"),
    )


def _left_out(lives: Lives, log: LogFigures | None) -> Iterator[str]:
    yield from _LEFT_OUT
    if not lives.model.weldment.seams:
        yield NO_SEAMS
    if log:
        yield from _NOT_LOGGED
    elif len(lives.by_cycle) > 1:
        yield _BETWEEN_CYCLES


def _mix(study: Study, damages: Floats) -> tuple[CycleShare, ...]:
    return tuple(
        CycleShare(
            name=cycle.name,
            share=cycle.share,
            steps=tuple(name or UNLOADED for name in names),
            damage_share=damage / max(damages.sum(), 1e-300),
        )
        for (cycle, names), damage in zip(mixed_cycles(study), damages, strict=True)
        if cycle.name
    )


def _roots(welds: Sequence[Weld]) -> Iterator[RootLife]:
    for weld in welds:
        if weld.judged and weld.root:
            yield RootLife(
                name=weld.name,
                position_mm=vec3(weld.seam.rim.position[weld.root.station]),
                life_hours=weld.root.hours,
                toe_life_hours=weld.toe_hours,
                throat_mm=weld.throat or round(weld.seam.width, 1),
                stated=weld.stated,
                within_validity=weld.root.overshoot <= 1,
            )


def _unresolved(model: Model) -> Iterator[Notice]:
    points = model.assessor.points
    if len(points.unresolved):
        yield Notice(
            "unresolved_toes",
            f"{len(points.unresolved)} toe station(s) lie on faces too small for this mesh and "
            "have no life. A finer mesh may resolve them.",
        )


def life_fields(lives: Lives) -> dict[str, Floats]:
    """Return the fields at the nodes. They are NaN inside the steel, and in the teeth."""
    sites, points = lives.model.crack_sites, lives.model.assessor.points
    shown = points.worst_point(sites.at_design_points(lives.counted.damage, -1))
    fields = {
        "life_hours": lives.hours,
        "log10_life_hours": np.log10(lives.hours),
        "stress_range": np.ptp(lives.counted.history, axis=1),
    }
    fields = {name: sites.at_design_points(each, np.nan)[shown] for name, each in fields.items()}
    faces = lives.model.mesh.boundary.nodes
    for each in fields.values():  # the sites are corners, so fill in between them
        between = (each[faces[:, :3]] + each[faces[:, (1, 2, 0)]]) / 2
        each[faces[:, 3:]] = np.where(np.isnan(each[faces[:, 3:]]), between, each[faces[:, 3:]])
    return fields
