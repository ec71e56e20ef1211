"""Plastic collapse, with each limit load taken no further than the verdict needs."""

import math
from collections.abc import Sequence

from fea.analysis.kept import KeptReadings
from fea.analysis.limits import OPEN, collapses, settled
from fea.analysis.modes.limit_factor import CLEAR, LimitFactor, LimitMode
from fea.analysis.one_pass import Analysis
from fea.analysis.solving import SolvedCase
from fea.arrays import Floats
from fea.solver.body import ElasticBody
from fea.solver.limits.plastic import ELASTIC_ITERATIONS, Bounds
from fea.strength.capacity import plastic_strength_limit

_SCREENING = 2  # iterations. Each gives a lower bound for this mesh, so screening errs safe
_FAILING_GAP = 0.1  # between the bounds, once it is clear that the bucket fails


class PlasticCollapse(LimitMode):
    """Its cases all have one duty."""

    name, order = "collapse", 1

    def read(self, solved: SolvedCase) -> Floats:
        return solved.solution.nodal_force

    def iterate(self, body: ElasticBody, taken: Sequence[Floats]) -> list[LimitFactor]:
        factors, most = [], plastic_strength_limit(self.cases[0].duty)
        for each in collapses(self.model, body, taken, self._enough, most):
            lower, likely, upper = each.bounds.lower, each.bounds.estimate, each.bounds.upper
            factors.append(LimitFactor(lower, lower, likely, upper, *self.placed(each.dissipation)))
        return factors

    def follow_up(self, analysis: Analysis, kept: KeptReadings | None) -> None:
        least = math.inf
        for case in sorted(self.cases, key=lambda case: round(self.readings[case.name].low, 6)):
            screened = self.readings[case.name]
            if not self._cleared(screened.low, screened.high, least):
                self._iterate_further([case], least, analysis, kept)
                least = min(least, self.readings[case.name].reached)

    def _cleared(self, lower: float, upper: float, least: float) -> bool:
        return lower >= least and (lower >= CLEAR * self.required or upper < self.required)

    def _enough(self, bounds: Bounds) -> bool:
        if self.least is None:
            return bounds.iterations >= _SCREENING
        if self.settle:
            return settled(bounds)
        if settled(bounds) or self._cleared(bounds.lower, bounds.upper, self.least):
            return True
        if bounds.upper < self.required / CLEAR or (1 + OPEN) * self.least < self.required:
            return bounds.gap <= _FAILING_GAP
        if self.cases[0].duty == "abuse" and bounds.gap <= OPEN:
            return True
        return bounds.lower >= CLEAR * self.required and bounds.iterations >= ELASTIC_ITERATIONS
