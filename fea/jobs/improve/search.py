"""Measure single cures, and then add to the best of each kind until it passes or gains no more."""

import json
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice
from typing import Any

from fea.bucket.build import build_solid
from fea.errors import InputError
from fea.jobs.improve.cures import Cure, cures
from fea.jobs.improve.result import STUDY_FILES, Kind
from fea.parallel.outcome import Solved
from fea.phrases import joined
from fea.strength.modes import Judgement, Mode, failing
from fea.study.study import Study

_SINGLES, _ROUNDS, _ADDED = 8, 3, 2  # the last in each round, for each kind
_NOISE = 1.03  # in stress, by which two meshes of one design differ


@dataclass(frozen=True, eq=False)
class Candidate:
    given: Study
    cures: tuple[Cure, ...] = ()

    @cached_property
    def study(self) -> Study:
        return self.given.changed(self.settings) if self.cures else self.given

    @property
    def settings(self) -> dict[str, Any]:
        return {key: value for cure in self.cures for key, value in cure.settings.items()}

    @property
    def title(self) -> str:
        last = {cure.replaces or cure.title: cure.title for cure in self.cures}
        return joined("; ", last.values())

    @property
    def kind(self) -> Kind:
        return "repair" if all(cure.is_repair for cure in self.cures) else "new bucket"


@dataclass(frozen=True, eq=False)
class Measured:
    candidate: Candidate
    outcome: Solved
    judged: Judgement

    @property
    def mass(self) -> float:
        return self.outcome.mass_kg + self.judged.weld_metal_kg

    @property
    def shortfall(self) -> float:
        """Return by how much it fails in terms of stress, over all modes; 1 if it passes."""
        return math.prod(_as_stress(max(m.raised_utilisation, 1), m) for m in self.judged.deciding)

    def stress_in(self, aim: Mode) -> float:
        """Return a figure that goes with the stress in one mode."""
        own = (m for m in self.judged.modes if (m.mode, m.duty) == (aim.mode, aim.duty))
        return _as_stress(1 / next(own, aim).reached, aim)


class CureSearch:
    def __init__(
        self, given: Measured, measure: Callable[[Sequence[Candidate]], list[Measured]]
    ) -> None:
        self.given, self._measure, self._tried = given, measure, set[str]()
        self.measured: list[Measured] = []

    def rank(self, each: Measured) -> tuple[float, float]:
        """Return the key to sort by. Of those that cure a failure, the lightest is the best."""
        if self.given.shortfall > 1 and each.shortfall == 1:
            return 1, each.mass
        return each.shortfall, each.stress_in(self.given.judged.weakest)

    def helps(self, each: Measured, before: Measured) -> bool:
        if each.shortfall != before.shortfall:
            return each.shortfall == 1 or _NOISE * each.shortfall < before.shortfall
        aim = self.given.judged.weakest
        return _NOISE * each.stress_in(aim) < before.stress_in(aim)

    def best(self, kind: Kind) -> Measured | None:
        return min(self._helping(kind), key=self.rank, default=None)

    def chosen(self, kind: Kind) -> Measured | None:
        """Return the lightest of those that the best does not beat by more than mesh noise."""
        best = self.best(kind)
        alike = (each for each in self._helping(kind) if best and not self.helps(best, each))
        return min(alike, key=lambda each: (round(each.mass, 1), self.rank(each)), default=None)

    def _helping(self, kind: Kind) -> Iterator[Measured]:
        own = (each for each in self.measured if each.candidate.kind == kind)
        return (each for each in own if self.helps(each, self.given))

    def run(self) -> None:
        singles = (self._further(self.given, mode) for mode in _concerns(self.given.judged))
        self.measured += self._measure(list(islice(chain.from_iterable(singles), _SINGLES)))
        for _ in range(_ROUNDS):
            candidates: list[Candidate] = []
            for kind in STUDY_FILES:
                best = self.best(kind)
                if best and not (self.given.shortfall > 1 and best.shortfall == 1):
                    candidates += islice(self._further(best, best.judged.weakest, kind), _ADDED)
            self.measured += self._measure(candidates)

    def _further(
        self, start: Measured, mode: Mode, kind: Kind | None = None
    ) -> Iterator[Candidate]:
        """Yield it with one more cure for a mode: first those of a sort that helped."""
        singles = sorted((e for e in self.measured if len(e.candidate.cures) == 1), key=self.rank)
        merit: dict[object, int] = {}
        for number, each in enumerate(singles, start=1):
            sort = _sort(each.candidate.cures[0])
            merit.setdefault(sort, number if self.helps(each, self.given) else len(singles) + 2)
        offered = cures(start.candidate.study, mode)
        for cure in sorted(offered, key=lambda cure: merit.get(_sort(cure), len(singles) + 1)):
            combined = replace(start.candidate, cures=(*start.candidate.cures, cure))
            key = json.dumps(combined.settings, sort_keys=True)
            if (kind == "repair" and not cure.is_repair) or key in self._tried:
                continue
            self._tried.add(key)
            with suppress(InputError):  # it does not fit this bucket
                bucket = combined.study.bucket
                if cure.adds_part:
                    build_solid(bucket)
                yield combined


def _as_stress(ratio: float, mode: Mode) -> float:
    """Return a ratio of a mode's figures as one of stresses. A life goes with the cube."""
    return math.cbrt(ratio) if mode.mode == "fatigue" else ratio


def _concerns(judged: Judgement) -> Iterator[Mode]:
    """Yield the weakest mode, the others that fail, and the places that crack next."""
    yield from (judged.weakest, *failing(judged.deciding))
    if life := judged.life:
        for crack in judged.cracks:
            yield life.model_copy(update=crack.columns("groups position_mm") | {"root_of": None})
    yield from failing(judged.modes)


def _sort(cure: Cure) -> object:
    return tuple(cure.settings) if "bucket" in next(iter(cure.settings)) else cure.title
