"""Judge collapse and buckling, on meshes that have no grading at the toes.

All cases are screened on a plain mesh. The worst of each mode and duty are solved again on one that
is finer where they fold or buckle. That gives the figure, and the change gives its mesh error.
That is repeated while the figure may still be too high, and could decide the verdict. Any other
figure that may be too high is lowered to what its change extrapolates to.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fea.analysis.findings import MeshFindings, ModeFinding, findings
from fea.analysis.kept import KeptReadings
from fea.analysis.mesh_error import refinements
from fea.analysis.modes.buckling import LinearBuckling
from fea.analysis.modes.collapse import PlasticCollapse
from fea.analysis.modes.limit_factor import CLEAR, LimitFactor, LimitMode
from fea.analysis.one_pass import Analysis
from fea.loads.case import DUTIES, LoadCase
from fea.strength.modes import ModeName, deciding, in_doubt

_MOST_HALVINGS, _MOST_CONTENDERS = 3, 3
_TOO_HIGH = 1.05  # a figure over what its last change extrapolates to
_NEAR = 0.5  # a utilisation, with its mesh error, above which a mode could decide


def judge_limits(
    analysis: Analysis, cases: Sequence[LoadCase], kept: KeptReadings | None = None
) -> MeshFindings[None]:
    """Return both modes with their mesh errors, refined while that leaves the verdict in doubt."""
    for level in refinements(analysis.ungraded()):
        found = limit_findings(level, cases, kept)
        if not in_doubt(deciding(found.modes)):
            break
    return found


def limit_findings(
    ungraded: Analysis,
    cases: Sequence[LoadCase],
    kept: KeptReadings | None = None,
    settle: bool = False,
) -> MeshFindings[None]:
    """Return them for one general size. To `settle` the worst cases is to iterate to the end."""
    level = ungraded if settle else ungraded.on(ungraded.meshes.for_screening(ungraded.plan))
    modes, scale = _modes(level, cases, cases), level.model.scale
    level.solve(*modes, kept=kept)
    for mode in modes:
        mode.follow_up(level, kept)
    found = [each.beside((), scale) for each in _findings(level, modes)]
    readings, unsettled = _readings(modes), list(range(len(found)))
    for _ in range(_MOST_HALVINGS if level.most_meshes > 1 else 0):
        again = [(found[i].mode.mode, case) for i in unsettled for case in _contenders(found[i])]
        marked = np.vstack([readings[name, case.name].places for name, case in again])
        level = level.on(level.meshes.halved_at(level.plan, marked, ungraded.plan.hinges))
        collapsing = [case for name, case in again if name == "collapse"]
        buckling = [case for name, case in again if name == "buckling"]
        modes = _modes(level, collapsing, buckling, math.inf, settle)
        level.solve(*modes, kept=kept)
        readings, limits = readings | _readings(modes), {}
        for index, now in zip(unsettled, _findings(level, modes), strict=True):
            limits[index] = _extrapolated(found[index], now)
            found[index] = _merged(level, found[index], now)
        ruling, unsettled = deciding([each.mode for each in found]), []
        for index, limit in limits.items():
            own = found[index].mode
            is_high = own.reached > _TOO_HIGH * limit
            could_decide = own in ruling and own.raised_utilisation > _NEAR
            is_open = own.undecided and level.most_meshes > 2 and in_doubt(ruling)
            if (is_high and (settle or could_decide)) or (is_open and could_decide):
                unsettled.append(index)
            elif is_high:
                found[index] = _lowered(level, found[index], limit)
        if not unsettled:
            break
    return MeshFindings(level, found, None)


def _contenders(found: ModeFinding) -> list[LoadCase]:
    """Return the worst case, and others that a finer mesh might show to fail in its place."""
    worst, *others = sorted(found.checks, key=lambda check: round(check.reached, 6))
    near = [
        each.case
        for each in others[: _MOST_CONTENDERS - 1]
        if worst.utilisation <= 1 < CLEAR * each.utilisation
    ]
    return [worst.case, *near]


def _readings(modes: Sequence[LimitMode]) -> dict[tuple[ModeName, str], LimitFactor]:
    return {(mode.name, case): each for mode in modes for case, each in mode.readings.items()}


def _merged(level: Analysis, before: ModeFinding, now: ModeFinding) -> ModeFinding:
    """Return the finding of all the cases, with those that were solved again in their places."""
    checks = {each.case.name: each for each in (*before.checks, *now.checks)}
    # Another case may now read a little worse, and is taken to be as well known.
    (worst,) = findings(now.mode.mode, checks.values(), level.study.factors)
    return replace(worst, likely=now.likely).beside([before], level.model.scale)


def _extrapolated(before: ModeFinding, now: ModeFinding) -> float:
    """Return the figure of a mesh without end. Its logarithm is extrapolated, to stay positive."""
    order = (PlasticCollapse if now.mode.mode == "collapse" else LinearBuckling).order
    return float(now.likely * (now.likely / before.likely) ** (1 / (2**order - 1)))


def _lowered(level: Analysis, found: ModeFinding, factor: float) -> ModeFinding:
    checks = [
        replace(each, reached=factor) if each.case.name == found.mode.case else each
        for each in found.checks
    ]
    (worst,) = findings(found.mode.mode, checks, level.study.factors)
    return replace(worst, mode=worst.mode.within(found.mode.mesh_error or 0))


def _modes(
    analysis: Analysis,
    collapsing: Sequence[LoadCase],
    buckling: Sequence[LoadCase],
    least: float | None = None,
    settle: bool = False,
) -> list[LimitMode]:
    model, factors = analysis.model, analysis.study.factors
    modes: list[LimitMode] = [
        PlasticCollapse(model, own, factors.on_loads("collapse", duty), least, settle)
        for duty in DUTIES
        if (own := [case for case in collapsing if case.duty == duty])
    ]
    if buckling:
        modes.append(LinearBuckling(model, buckling, factors.buckling, least, settle))
    return modes


def _findings(analysis: Analysis, modes: Sequence[LimitMode]) -> list[ModeFinding]:
    factors = analysis.study.factors
    found = [each for mode in modes for each in findings(mode.name, mode.checks(), factors)]
    return sorted(found, key=lambda each: DUTIES.index(each.mode.duty))
