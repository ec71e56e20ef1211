"""Linear buckling. A Ritz value only falls as it converges, so none of these figures is a bound."""

import math
from collections.abc import Sequence

from fea.analysis.kept import KeptReadings
from fea.analysis.limits import Prestress, bending_energy, bucklings, converged, prestress
from fea.analysis.modes.limit_factor import LimitFactor, LimitMode
from fea.analysis.one_pass import Analysis
from fea.analysis.solving import SolvedCase
from fea.loads.case import LoadCase
from fea.solver.body import ElasticBody
from fea.solver.limits.buckling import RitzEstimate

_SCREENING = 5  # Lanczos steps
# A screened factor may still fall, so its case is left only if it is so many times over the
# required factor, and over the least.
_OVER_REQUIRED, _OVER_LEAST = 4.0, 1.2


class LinearBuckling(LimitMode):
    name, order = "buckling", 2

    def read(self, solved: SolvedCase) -> Prestress:
        return prestress(self.model, solved)

    def iterate(self, body: ElasticBody, taken: Sequence[Prestress]) -> list[LimitFactor]:
        factors = []
        for each in bucklings(body, taken, self._enough):
            factor, placed = each.found.factor, self.placed(bending_energy(self.model, each.mode))
            factors.append(LimitFactor(factor, each.found.at_least, factor, factor, *placed))
        return factors

    def follow_up(self, analysis: Analysis, kept: KeptReadings | None) -> None:
        def may_matter(case: LoadCase) -> bool:
            alike = (self.readings[each.name] for each in self.cases if each.duty == case.duty)
            least = min(each.reached for each in alike)
            clear = max(_OVER_REQUIRED * self.required, _OVER_LEAST * least)
            return self.readings[case.name].low < clear

        self._iterate_further(list(filter(may_matter, self.cases)), math.inf, analysis, kept)

    def _enough(self, estimate: RitzEstimate) -> bool:
        return estimate.iterations >= _SCREENING if self.least is None else converged(estimate)
