"""The refinement indicator of each toe, from a rough solve of the patterns of a study's loads."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from fea.analysis.loading import loading_of
from fea.analysis.model import Model
from fea.analysis.patterns import Pattern, SizedPattern
from fea.arrays import Floats
from fea.bucket.mesh.sizing import evened_in_strips
from fea.loads.case import LoadCase
from fea.solver.body import ElasticBody
from fea.solver.contact import MODULUS
from fea.solver.elasticity import Elastic
from fea.solver.stress import StressRecovery, von_mises
from fea.solver.supports import solve_supported
from fea.threads import in_threads

_STEEL = (Elastic(MODULUS, 0.3, 0),)  # so that another steel keeps the mesh
_UNSTRESSED = 1e-9  # MPa under a unit load: round-off, from a load that goes into its support
# A pattern that stresses the bucket this much, beside the worst of normal duty, has this weight.
# The steps are wide, so that a change of one load seldom changes the mesh.
_SEVERITIES, _WEIGHTS = (0.25, 0.5), np.array([0.45, 0.7, 1.0])
_IN_EVERY_PART = 0.15  # at its own worst toes, as `size` reads every part's utilisation


class RoughSolver:
    """The rough model in one steel. It is factorised when first needed, and until it is closed."""

    def __init__(self, rough: Model) -> None:
        self._rough = rough
        self._mesh = replace(rough.mesh, material=np.zeros_like(rough.mesh.material))
        self.body = ElasticBody(self._mesh, _STEEL)

    def unit_stresses(self, patterns: Sequence[Pattern]) -> Floats:
        """Return the (patterns, stations) hot-spot stress, or zero in a part that is not judged."""
        rough, recovery = self._rough, StressRecovery(self._mesh, _STEEL)
        judged = np.array([part.judged for part in rough.solid.parts])[rough.meshed.toes.plate]
        solved = solve_supported(self.body, [loading_of(rough, each.case) for each in patterns])
        at_toes = in_threads(
            lambda each: rough.meshed.hot_spot(recovery.at_gauss_points(each.displacement)), solved
        )
        stresses: Floats = judged * von_mises(np.array(at_toes))
        return stresses

    def stiffness(self, case: LoadCase) -> Floats:
        """Return F² / 2U for the force on the teeth."""
        assert case.free_body is not None
        (solved,) = solve_supported(self.body, [loading_of(self._rough, case)])
        return np.array([np.sum(np.square(case.free_body[1].force)) / (2 * solved.strain_energy)])


def refinement_indicator(
    rough: Model, patterns: Sequence[SizedPattern], stresses: Mapping[Pattern, Floats]
) -> Floats:
    """Return each station's weighted share of the peak stress, in the pattern where it is most."""
    toes, solid = rough.meshed.toes, rough.solid
    peaks = {pattern: float(own.max(initial=_UNSTRESSED)) for pattern, own in stresses.items()}
    sized = [
        (each.duty == "normal", each.size * peaks[each.pattern]) for each in patterns if each.size
    ]
    worst = max(sized, default=(True, 1.0))[1]
    indicator: Floats = np.zeros(len(toes))
    for pattern, size, _ in patterns:
        severity = size * peaks[pattern] / worst if size else 1.0
        weight = _WEIGHTS[np.digitize(severity, _SEVERITIES)]
        # A mild load cracks nothing: only its worst toes count, for its own safety factor.
        share = (stresses[pattern] / peaks[pattern]) ** (1 / weight)
        indicator = np.maximum(indicator, weight * share)
    indicator = evened_in_strips(toes, indicator, rough.size)
    of_parts = np.full(len(solid.parts), _UNSTRESSED)
    np.maximum.at(of_parts, toes.plate, indicator)
    indicator = np.maximum(indicator, _IN_EVERY_PART * indicator / of_parts[toes.plate])
    if solid.mirrored:
        indicator = np.tile(indicator.reshape(2, -1).max(axis=0), 2)
    return indicator.round(2)  # round-off, which differs between machines, would change the mesh
