"""Thin each wearing plate until the first criterion fails."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TypeAlias

import numpy as np

from fea.bucket.parametric.bucket_file import ParametricBucket
from fea.bucket.parametric.feasibility import NO_THINNER_THAN, first_fault
from fea.errors import InputError, on_interrupt
from fea.jobs.wear.abuse import abuse_standing, abuse_usages, heeded_abuse, unheeded_abuse
from fea.jobs.wear.result import WearResult, WornPlate
from fea.jobs.wear.search import confirmed, least_share, side_by_side
from fea.notices import unused
from fea.output.store import ResultFolder, write_result
from fea.parallel.designs import Designs
from fea.parallel.evaluation import evaluate_roughly, evaluate_unrefined, for_searching
from fea.parallel.outcome import RESUME, Evaluation, Failed, Outcome, Solved
from fea.parallel.workers import Workers
from fea.records import verdict, warned
from fea.study.study import Study
from fea.study.wear_file import WEARING, WearSpec

_FLOOR, _THINNEST = 0.25, 2.0  # of a new plate, and in mm: less is holed by the first stone
_UNSOLVED = 1e3  # the usage of a design that cannot be solved, from which the search steps back
_TRIES = 5  # for a limit, as a rule


_Names: TypeAlias = tuple[str, ...]  # of the plates that wear together
_Thicknesses: TypeAlias = tuple[tuple[str, float], ...]


class _Worn:
    """The bucket with some plates at a share of their present thickness."""

    def __init__(self, bucket: ParametricBucket) -> None:
        self.bucket = bucket
        self.now = {name: plate.thickness for name, plate in bucket.as_worn().plates().items()}
        self._shares: dict[_Names, list[float]] = {}

    def thickness(self, name: str, share: float) -> float:
        """Return a plate's thickness to a tenth of a millimetre, which a gauge can read."""
        return min(math.ceil(round(10 * share * self.now[name], 6)) / 10, self.now[name])

    def floor(self, names: _Names) -> float:
        new = self.bucket.plates()
        shares = (max(_FLOOR * new[name].thickness, _THINNEST) / self.now[name] for name in names)
        return min(max(shares), 1)

    def buildable(self, names: _Names, share: float) -> float:
        """Return the least share that the model can have, from this one up."""
        if names not in self._shares:
            steps: list[float] = np.geomspace(self.floor(names), 1, 60).tolist()
            self._shares[names] = [each for each in steps if self._built(names, each)]
        return next(each for each in self._shares[names] if each >= share - 1e-9)

    def thinned(self, names: _Names, share: float) -> _Thicknesses:
        worn = {name: self.thickness(name, share) for name in names if share < 1}
        # The model cannot have the plate behind thicker, so that follows, which errs safe.
        for name, behind in NO_THINNER_THAN.items():
            if worn.get(name, math.inf) < worn.get(behind, self.now[behind]):
                worn[behind] = worn[name]
        return tuple(worn.items())

    def _built(self, names: _Names, share: float) -> bool:
        thinned = dict(self.thinned(names, share))
        return not first_fault(self.bucket.with_plates("worn_to", thinned))


class _Trials:
    """The outcomes of worn buckets on one mesh."""

    def __init__(self, study: Study, worn: _Worn, designs: Designs, how: Evaluation) -> None:
        self._study, self._worn, self._designs, self._how = study, worn, designs, how
        self.tried: dict[_Thicknesses, Outcome] = {}
        self.heeded: Sequence[str] = ()  # the cases of abuse that set a limit too

    def outcome(self, names: _Names, share: float) -> Outcome | None:
        return self.tried.get(self._worn.thinned(names, self._worn.buildable(names, share)))

    def usages(self, wanted: Mapping[_Names, float], scale: float = 1) -> dict[_Names, float]:
        worn = self._worn
        keys = {
            names: worn.thinned(names, worn.buildable(names, share))
            for names, share in wanted.items()
        }
        self.solve([key for key in dict.fromkeys(keys.values()) if key not in self.tried])
        return {names: scale * self.usage(key) for names, key in keys.items()}

    def usage(self, key: _Thicknesses) -> float:
        found, required = self.tried[key], self._study.required_safety_factor
        if isinstance(found, Failed):
            return _UNSOLVED
        return max([found.usage(required), *abuse_usages(found, self.heeded).values()])

    def standing(self, found: Solved) -> str:
        usage = found.usage(self._study.required_safety_factor)
        return abuse_standing(found, self.heeded, usage) or found.standing

    def solve(self, keys: Sequence[_Thicknesses]) -> None:
        def labelled(key: _Thicknesses) -> tuple[str, Study]:
            what = ", ".join(f"{name} {thickness:g} mm" for name, thickness in key)
            bucket = self._worn.bucket.with_plates("worn_to", dict(key))
            return what or "as it is", self._study.model_copy(update={"bucket": bucket})

        found = self._designs.outcomes(list(map(labelled, keys)), self._how)
        self.tried |= zip(keys, found, strict=True)


def _limits(
    searches: Sequence[_Names], worn: _Worn, rough: _Trials, exact: _Trials
) -> dict[_Names, tuple[float, str]]:
    """Return the least share of each search that passes on the study's mesh, and what stops it."""
    rough.solve([()])
    # Where the coarse mesh is the harsher, it would leave a bucket near its limit nothing to lose.
    scale = min(exact.usage(()) / rough.usage(()), 1) if rough.usage(()) < _UNSOLVED else 1
    floors = {names: worn.buildable(names, 0) for names in searches}
    at_full = min(scale * rough.usage(()), 1)
    found = side_by_side(
        {names: least_share(at_full, floor) for names, floor in floors.items()},
        partial(rough.usages, scale=scale),
    )
    found = side_by_side({names: confirmed(found[names]) for names in searches}, exact.usages)

    def reason(names: _Names, failing: float | None) -> str:
        if failing is not None:
            beyond = exact.outcome(names, failing) or rough.outcome(names, failing)
            if isinstance(beyond, Solved):
                return exact.standing(beyond)
            return "nothing fails, but a thinner model cannot be solved"
        if floors[names] > worn.floor(names):
            return "nothing fails, but the model cannot be made thinner"
        return "nothing fails before it wears through"

    return {
        names: (worn.buildable(names, passing), reason(names, failing))
        for names, (passing, failing) in found.items()
    }


@on_interrupt(RESUME)
def wear_study(study: Study, folder: ResultFolder, workers: Workers | None = None) -> WearResult:
    """Search on the coarse mesh, and confirm each limit on the study's."""
    bucket, spec = study.bucket, study.wear or WearSpec()
    if not isinstance(bucket, ParametricBucket):
        raise InputError(
            f"{study.source}: bucket: a bucket from a STEP file has no thicknesses that wear could "
            "change. Thin it in CAD, and compare the two."
        )
    plates = {name: plate for name, plate in bucket.fitted_plates().items() if name in WEARING}
    notices = [
        unused(f"wear.per_1000_hours.{n}", "this bucket has no such part")
        for n in spec.per_1000_hours
        if n not in plates
    ]
    if spec.hours_worked and not any(
        p.worn_to and n not in spec.per_1000_hours for n, p in plates.items()
    ):
        notices.append(unused("wear.hours_worked", "it gives a rate only to plates with worn_to"))
    searches, worn = [*((name,) for name in plates), tuple(plates)], _Worn(bucket)
    designs = Designs(folder, workers, [study], 2 + _TRIES * len(searches))
    rough = _Trials(for_searching(study), worn, designs, evaluate_roughly)
    exact = _Trials(study, worn, designs, evaluate_unrefined)
    exact.tried[()] = present = designs.solved("the bucket as it is", study, evaluate_unrefined)
    rough.heeded = exact.heeded = heeded_abuse(study, present)
    notices += unheeded_abuse(study, exact.heeded)
    limits = dict.fromkeys(searches, (1.0, exact.standing(present)))
    if holds := exact.usage(()) <= 1:
        limits = _limits(searches, worn, rough, exact)
    share, limit = limits[searches[-1]]
    rows, together = [], []
    for name, plate in plates.items():
        now, least = worn.now[name], worn.thickness(name, limits[name,][0])
        measured = 1e3 * (plate.thickness - now) / spec.hours_worked if spec.hours_worked else None
        rate = spec.per_1000_hours.get(name, measured) or None
        if rate:
            together.append(1e3 * (now - worn.thickness(name, share)) / rate)
        rows.append(
            WornPlate(
                part=name,
                new_mm=plate.thickness,
                now_mm=now,
                replace_at_mm=least,
                limit=limits[name,][1],
                together_mm=worn.thickness(name, share),
                mm_per_1000_hours=rate,
                hours_left=1e3 * (now - least) / rate if rate else None,
            )
        )
    result = WearResult(
        name=study.name,
        verdict=verdict(holds),
        standing=exact.standing(present),
        plates=tuple(rows),
        together_share=share,
        together_limit=limit,
        together_hours=min(together, default=None),
        designs=len(rough.tried) + len(exact.tried),
        **warned([*study.notices, *present.notices, *notices]),
    )
    with folder.publish("wear") as stage:
        write_result(stage, result)
    return result
