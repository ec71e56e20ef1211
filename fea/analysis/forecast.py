"""The time left of a whole job, from the elements that it has yet to mesh and solve.

Costs are in seconds on two usual cores. They set only the steps' shares: the pace is measured.
"""

import time

from fea.progress import Progress, time_left

_MESHING, _FACTORISING, _READING = 4e-5, 8e-5, 3e-6  # for each element
SCREENED, ITERATED = 1.5, 25.0  # the effort of a limit load, over that of reading a case's stress
_FOLLOWED_UP = 5  # limit loads that are iterated on one mesh, as a rule
_ASSUMED = 10.0  # seconds of work at the usual pace, so that the first steps do not set it alone
_REPORT = 5.0


def meshing_cost(elements: int) -> float:
    return _MESHING * elements


def factorising_cost(elements: int) -> float:
    return _FACTORISING * elements


def reading_cost(elements: int, cases: float) -> float:
    return _READING * elements * cases


def mesh_cost(elements: int, cases: int, iterates: bool = False) -> float:
    """Return the cost of all that is done on one mesh."""
    limits = 2 * SCREENED * cases + ITERATED * min(_FOLLOWED_UP, 2 * cases) if iterates else 0
    return (
        meshing_cost(elements) + factorising_cost(elements) + reading_cost(elements, cases + limits)
    )


class Forecast:
    """Passes lines of progress on, with the time left once some work is expected."""

    def __init__(self, progress: Progress) -> None:
        self._progress, self._started = progress, 0.0
        self._expected = self._done = 0.0

    def expect(self, cost: float) -> None:
        """Set the cost of all that is left."""
        self._started, self._expected, self._done = time.perf_counter(), cost, 0.0

    def spend(self, cost: float) -> None:
        self._done += cost

    def __call__(self, step: str) -> None:
        left = max(self._expected - self._done, 0)
        pace = (time.perf_counter() - self._started + _ASSUMED) / (self._done + _ASSUMED)
        self._progress(step + (time_left(pace * (left + _REPORT)) if left else ""))
