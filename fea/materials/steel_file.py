"""A steel as it is written under `[steels.NAME]`, by users and in the built-in table."""

import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Annotated, TypeAlias

from pydantic import Field, field_validator

from fea.reading.spec import Spec
from fea.reading.units import Density, Length, Number, Stress, plausible

Strength: TypeAlias = Annotated[Stress, Field(gt=0), plausible(150, 2500)]


class Band(Spec):
    up_to: Annotated[Length, Field(gt=0), plausible(2, 1000)]
    strength: Strength


class SteelSpec(Spec):
    like: str | None = None
    youngs_modulus: Annotated[Stress, Field(gt=0), plausible(50e3, 250e3)] | None = None
    poissons_ratio: Annotated[Number, Field(ge=0, le=0.45)] | None = None
    density: Annotated[Density, Field(gt=0), plausible(2e-9, 10e-9)] | None = None
    yield_strength: Strength | tuple[Band, ...] | None = None
    tensile_strength: Strength | tuple[Band, ...] | None = None
    filler_strength: Strength | None = None
    source: str | None = None

    @field_validator("yield_strength", "tensile_strength")
    @classmethod
    def _thinnest_first(cls, given: float | tuple[Band, ...] | None) -> object:
        if isinstance(given, tuple) and (
            not given or any(thin.up_to >= thick.up_to for thin, thick in pairwise(given))
        ):
            raise ValueError("list each thickness once, thinnest first")
        return given

    def faults(self) -> Iterator[str]:
        if self.like is None and self.yield_strength is None:
            yield 'give its yield_strength, or a steel to start from: like = "S355"'


@cache
def built_in_steels() -> Mapping[str, SteelSpec]:
    text = Path(__file__).with_name("steels.toml").read_text("utf-8")
    return {name: SteelSpec(**keys) for name, keys in tomllib.loads(text)["steels"].items()}
