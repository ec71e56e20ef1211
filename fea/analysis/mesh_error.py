"""How far the mesh may have put a figure out, by its change on a second mesh."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Literal

from fea.analysis.forecast import mesh_cost
from fea.analysis.meshes import MeshPlan, needed_bytes
from fea.analysis.one_pass import Analysis
from fea.errors import UntrustworthyResult
from fea.solver.equations.memory import available_bytes
from fea.strength.modes import ModeName

RATIO = 1.5  # of the element sizes of one mesh and the next
_FINEST = 0.6  # over the default size: what is refined to unasked
_ON_COARSE = 1.5  # a factor on the error: two coarse meshes can miss the same peak
_MEMORY_SHARE = 0.5
_HALVED = 2  # an ungraded mesh then has so many times the elements, as a rule

# Two meshes can agree by chance, so an error is no less than this, times the size over the default.
# `benchmarks.mesh_error` holds these against converged meshes. A life goes with a cube of stress.
_LEAST_ERROR = {
    "first_yield": 0.04,
    "collapse": 0.05,
    "buckling": 0.05,
    "repeated_yielding": 0.04,
    "welds": 0.04,
    "bolts": 0.04,
    "fatigue": 0.12,
}


def mesh_error(
    mode: ModeName | Literal["first_yield"], scale: float, figure: float, second: float | None
) -> float:
    """Return the relative error of a figure, given its value on a `second` mesh, if any."""
    safety = min(max(scale, 1), _ON_COARSE)
    change = math.expm1(safety * abs(math.log(second / figure))) if second else 0.0
    return max(change, safety * scale * _LEAST_ERROR[mode])


def refinements(analysis: Analysis) -> Iterator[Analysis]:
    """Yield the analysis, and then the same on ever finer meshes, as far as is affordable."""
    plan, finest = analysis.plan, _FINEST * analysis.meshes.rough_plan.size
    yield analysis
    for _ in range(analysis.most_meshes - 2):
        plan = plan.scaled(1 / RATIO)
        room = _MEMORY_SHARE * available_bytes()
        if plan.size < finest or needed_bytes(analysis.survey, plan.size) > room:
            return
        analysis.progress.expect(expected_cost(analysis.on(plan), second_mesh=False))
        analysis.progress("a margin lies within its mesh error, so the mesh is refined")
        yield analysis.on(plan)


def expected_cost(analysis: Analysis, second_mesh: bool = True) -> float:
    """Return the cost of judging all the study's cases on a mesh, and on its second one."""
    plan, cases = analysis.plan, len(analysis.study.cases)
    survey, iterates = analysis.survey, plan.indicator is None
    own = survey.expected_elements(plan.size)
    second = _HALVED * own if iterates else survey.expected_elements(RATIO * plan.size)
    cost = mesh_cost(own, cases, iterates)
    if second_mesh and analysis.most_meshes > 1:
        cost += mesh_cost(second, min(cases, 2), iterates)
    return cost


def order_second_mesh(analysis: Analysis) -> None:
    """Have the second mesh made meanwhile, on another core."""
    if analysis.most_meshes > 1:
        analysis.meshes.order(analysis.plan.scaled(RATIO))


def on_second_mesh(analysis: Analysis) -> Analysis | None:
    """Return the analysis on a coarser mesh, or on a finer one if none can be made."""
    if analysis.most_meshes == 1:
        return None
    with suppress(UntrustworthyResult):
        return _meshed(analysis, analysis.plan.scaled(RATIO))
    return _meshed(analysis, analysis.plan.scaled(1 / RATIO))


def _meshed(analysis: Analysis, plan: MeshPlan) -> Analysis:
    other = analysis.on(plan)
    _ = other.model
    return other
