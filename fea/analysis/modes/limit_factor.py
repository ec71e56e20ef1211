"""What collapse and buckling share: every case is screened, and few are iterated further."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import ClassVar, NamedTuple

from fea.analysis.forecast import ITERATED, SCREENED
from fea.analysis.kept import KeptReadings
from fea.analysis.limits import marked_places, part_shares, weighted_centroid
from fea.analysis.model import Model
from fea.analysis.modes.checks import CaseCheck, FailureMode, spot_at
from fea.analysis.one_pass import Analysis
from fea.arrays import Floats
from fea.loads.case import LoadCase
from fea.strength.modes import ModeName

CLEAR = 1.25  # times the required factor, or over it: beyond any likely mesh error
_INVOLVED = 0.1  # a part with this share of the work is to blame


class LimitFactor(NamedTuple):
    reached: float  # what the verdict goes by
    low: float  # the range that the iteration has left open
    likely: float
    high: float
    point: int  # the design point at the centre of the work
    shares: Floats  # each part's, of the work
    places: Floats  # where most of the work is


class LimitMode(FailureMode[LimitFactor]):
    """Its cases all require one factor. Each one's reading owes nothing to the others."""

    name: ClassVar[ModeName]
    iterates = True
    order: ClassVar[int]  # of its error in the element size

    def __init__(
        self,
        model: Model,
        cases: Sequence[LoadCase],
        required: float,
        least: float | None = None,
        settle: bool = False,
    ) -> None:
        """Without `least` the cases are only screened.

        With it they are iterated until they are decided, and either well known or no worse.
        With `settle` too, they are iterated until they are well known.
        """
        super().__init__(model, cases)
        self.required, self.least, self.settle = required, least, settle
        self.kept_as = self.name
        self.activity = f"{'screening' if least is None else 'judging'} {self.name}"
        self.effort = SCREENED if least is None else ITERATED
        self.depends_on = [required, repr(least), settle, model.strength_fingerprint]

    @abstractmethod
    def follow_up(self, analysis: Analysis, kept: KeptReadings | None) -> None:
        """Iterate the screened cases that may fail, or be the worst of their duty."""

    def _iterate_further(
        self, cases: Sequence[LoadCase], least: float, analysis: Analysis, kept: KeptReadings | None
    ) -> None:
        further = type(self)(self.model, cases, self.required, round(least, 6))
        analysis.solve(further, kept=kept)
        self.readings |= further.readings

    def restored(self, arrays: Sequence[Floats]) -> LimitFactor:
        reached, low, likely, high = map(float, arrays[:4])
        return LimitFactor(reached, low, likely, high, int(arrays[4]), *arrays[5:])

    def checks(self) -> Iterator[CaseCheck]:
        for case in self.cases:
            found = self.readings[case.name]
            blame = (found.shares >= min(_INVOLVED, found.shares.max())).astype(float)
            place = spot_at(self.model, found.point, blame.nonzero()[0])
            yield CaseCheck(case, found.reached, self.required, place, blame, found.likely)

    def placed(self, work: Floats) -> tuple[int, Floats, Floats]:
        """Return the last three fields of a reading, given the work in each element."""
        model = self.model
        return weighted_centroid(model, work), part_shares(model, work), marked_places(model, work)
