"""The `[fatigue]` table of a study: the dig cycles and the welds' class."""

from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple, TypeAlias

from pydantic import BeforeValidator, Field, model_validator

from fea.loads.case_file import MachineCase, Teeth
from fea.machine.digging import Dig
from fea.notices import Notice, unused
from fea.reading.names import Name, refuse_duplicates
from fea.reading.numerals import read_numeral
from fea.reading.spec import Spec
from fea.reading.units import Hours, Number, Stress, plausible

UNLOADED = "unloaded"
USUAL_RATE = 120.0  # passes an hour, of a named duty

NamedDuty: TypeAlias = Literal["light soil", "general", "rock"]


class CycleStep(MachineCase):
    """A pose that belongs to the cycle alone, and so needs no name."""

    name: Name = "pose"


def _per_cent(given: object) -> object:
    is_per_cent = isinstance(given, str) and given.rstrip().endswith("%")
    return read_numeral(str(given).rstrip()[:-1].strip()) / 100 if is_per_cent else given


Steps: TypeAlias = Annotated[tuple[Name | CycleStep, ...], Field(min_length=2, max_length=200)]


class MixedCycle(Spec):
    name: Name | None = None
    share: Annotated[Number, Field(gt=0, le=1), BeforeValidator(_per_cent)]
    cycle: Steps


class Cycle(NamedTuple):
    key: str  # under [fatigue], for messages
    name: str
    share: float  # of the passes
    steps: tuple[str | CycleStep, ...]


class FatigueSpec(Spec):
    cycle: Steps | None = None
    mix: Annotated[tuple[MixedCycle, ...], Field(min_length=1, max_length=50)] | None = None
    duty: NamedDuty | None = None
    cycles_per_hour: Annotated[Number, Field(ge=1e-6, le=1e6)]
    load_scale: Annotated[Number, Field(ge=0.01, le=100)] = 1.0
    fat_class: Annotated[Stress, Field(ge=1), plausible(36, 160)] = 90.0
    misalignment: Annotated[Number, Field(ge=1, le=3)] = 1.25
    required_life_hours: Annotated[Hours, Field(gt=0)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _rate_of_a_named_duty(cls, given: object) -> object:
        if isinstance(given, dict) and "duty" in given:
            return {"cycles_per_hour": USUAL_RATE} | given
        return given

    def faults(self) -> Iterator[str]:
        if not (self.cycle or self.mix or self.duty):
            yield 'cycle: missing. Give a cycle, a mix of them, or duty = "general"'
        if self.mix:
            refuse_duplicates(each.name for each in self.mix if each.name)
            total = sum(each.share for each in self.mix)
            if abs(total - 1) > 0.0101:
                yield f"mix: the shares add up to {total:.4g}. Make that 1, or 100 %"

    @property
    def named_duty(self) -> NamedDuty | None:
        return None if self.mix else self.duty

    def cycles(self) -> list[Cycle]:
        """Return the cycles of the mix, or else of the named duty, or else the one cycle."""
        if self.mix:
            total = sum(each.share for each in self.mix)
            return [
                Cycle(f"mix.{n}.cycle", each.name or f"cycle {n}", each.share / total, each.cycle)
                for n, each in enumerate(self.mix, start=1)
            ]
        if self.duty:
            return [Cycle("duty", kind, share, _PASSES[kind]) for share, kind in DUTIES[self.duty]]
        return [Cycle("cycle", "", 1.0, self.cycle or ())]

    def idle_keys(self) -> Iterator[Notice]:
        first, *others = (key for key in ("mix", "duty", "cycle") if getattr(self, key))
        return (unused(f"fatigue.{key}", f"fatigue.{first} replaces it") for key in others)


def _dig(name: str, dig: Dig, effort: float | None = None, teeth: Teeth = "all") -> CycleStep:
    return CycleStep(name=name, dig=dig, effort=effort, teeth=teeth)


# Each is in the machine's strongest pose in the ground, with the study's payload.
_PASSES: dict[str, tuple[str | CycleStep, ...]] = {
    **{
        f"dig at {part} % of stall": (UNLOADED, _dig(f"dig-{part}", "breakout", part / 100))
        for part in (25, 50, 75)
    },
    "stall on all teeth": (UNLOADED, _dig("crowd", "crowd"), _dig("breakout", "breakout")),
    "stall on the centre tooth": (UNLOADED, _dig("centre", "breakout", teeth="centre")),
    "stall on each corner in turn": (
        UNLOADED,
        _dig("corner", "breakout", teeth="corner"),
        _dig("other-corner", "breakout", teeth="other corner"),
    ),
}
# docs/fatigue.md sets these beside the statistics of two public logs. The stalls are assumed.
DUTIES: dict[NamedDuty, tuple[tuple[float, str], ...]] = {
    "light soil": (
        (0.40, "dig at 25 % of stall"),
        (0.59, "dig at 50 % of stall"),
        (0.01, "stall on all teeth"),
    ),
    "general": (
        (0.66, "dig at 50 % of stall"),
        (0.30, "dig at 75 % of stall"),
        (0.02, "stall on all teeth"),
        (0.01, "stall on the centre tooth"),
        (0.01, "stall on each corner in turn"),
    ),
    "rock": (
        (0.40, "dig at 50 % of stall"),
        (0.35, "dig at 75 % of stall"),
        (0.15, "stall on all teeth"),
        (0.05, "stall on the centre tooth"),
        (0.05, "stall on each corner in turn"),
    ),
}
