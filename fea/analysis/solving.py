"""Solve load cases on a model. No case comes out unless it has passed the reaction check."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fea.analysis.equilibrium import ReactionCheck, check_reactions
from fea.analysis.loading import loading_of
from fea.analysis.model import Model
from fea.arrays import Floats
from fea.loads.case import LoadCase
from fea.solver.body import ElasticBody
from fea.solver.regions import Region
from fea.solver.supports import Supported, solve_supported
from fea.strength.assessment import StressField


@dataclass(frozen=True, eq=False)
class SolvedCase:
    case: LoadCase
    solution: Supported
    reactions: tuple[ReactionCheck, ...]
    stress: StressField


def solve_cases(
    model: Model, body: ElasticBody, cases: Sequence[LoadCase], last: bool = False
) -> list[SolvedCase]:
    solutions = solve_supported(body, [loading_of(model, case) for case in cases], last)
    return [
        SolvedCase(
            case,
            solution,
            check_reactions(model, case, solution),
            StressField(model.assessor, solution.displacement),
        )
        for case, solution in zip(cases, solutions, strict=True)
    ]


def tip_displacement(model: Model, solved: SolvedCase) -> float:
    """Return how far the loaded tips move against the two pins, whatever the supports hold."""

    def motion(region: Region) -> Floats:
        moved: Floats = np.tensordot(
            solved.solution.displacement[region.nodes], region.linear_spread
        )
        return moved

    case, regions = solved.case, model.regions
    named = [each.region for each in case.supports] + [each.region for each in case.loads]
    loaded = [name for name in named if name in model.solid.outline.contacts]
    tips, arm, link = regions[loaded[0] if loaded else "teeth"], regions["A3"], regions["A11"]
    datum, span = motion(arm), (link.centre - arm.centre)[:2]
    dx, dy, _ = motion(link)[:3] - datum[:3]
    turn = np.r_[datum[3:5], (span[0] * dy - span[1] * dx) / (span @ span)]
    rigid = datum[:3] + np.cross(turn, tips.centre - arm.centre)
    return float(np.linalg.norm(motion(tips)[:3] - rigid))
