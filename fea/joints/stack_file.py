"""The stack-up file: one or more gaps, each a chain of toleranced dimensions."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from fea.joints.fits import general_tolerance, zone
from fea.joints.stack import ChainDimension, Limits, position_zone
from fea.reading.names import Label
from fea.reading.spec import Spec
from fea.reading.units import Length, Number

Extent = Annotated[Length, Field(ge=0)]

_TOLERANCE_KEYS = ("tolerance", "deviations", "iso", "general", "position")


class DimensionSpec(Spec):
    name: Label
    size: Extent | None = None
    unknown: bool = False
    sensitivity: Number = 1.0
    variable: bool = False
    tolerance: Extent | None = None
    deviations: tuple[Length, Length] | None = None
    iso: str | None = None
    general: Literal["fine", "medium", "coarse"] | None = None
    position: Extent | None = None
    bonus: tuple[Extent, ...] = ()

    def faults(self) -> Iterator[str]:
        given = [key for key in _TOLERANCE_KEYS if getattr(self, key) is not None]
        if len(given) > 1:
            yield f"{' and '.join(given)} each give its tolerance. Keep one"
        if not given:
            yield (
                f"it has no tolerance. Give one of {', '.join(_TOLERANCE_KEYS)}; "
                "for an exact size, tolerance = 0"
            )
        if self.bonus and self.position is None:
            yield "a bonus widens a position tolerance. Add position, or remove bonus"
        if self.sensitivity == 0:
            yield "with sensitivity 0 it is no part of the gap. Use 1 or -1"
        if self.unknown and self.size is not None:
            yield "it has a size and is marked unknown. Remove one of the two"
        if self.unknown and (self.iso or self.general):
            yield f"{given[0]} depends on the size, which is unknown. Give deviations or tolerance"
        if self.size is None and not self.unknown and self.position is None:
            yield "it has no size. Add size, or unknown = true to solve for it"
        if self.dimension().half == 0 and self.variable:
            yield "a tolerance of 0 cannot be scaled. Give one, or remove variable"

    def dimension(self) -> ChainDimension:
        size = self.size or 0.0
        lower, upper = self._deviations(size)
        return ChainDimension(self.name, size, lower, upper, self.sensitivity, self.variable)

    def _deviations(self, size: float) -> tuple[float, float]:
        if self.deviations is not None:
            return min(self.deviations), max(self.deviations)
        if self.iso is not None:
            iso = zone(size, self.iso)
            return iso.lower, iso.upper
        if self.general is not None:
            half = general_tolerance(size, self.general)
        elif self.position is not None:
            half = position_zone(self.position, self.bonus) / 2
        else:
            half = self.tolerance or 0.0
        return -half, half


class GapSpec(Spec):
    name: Label
    min: Length | None = None
    max: Length | None = None
    dimensions: Annotated[tuple[DimensionSpec, ...], Field(min_length=1)]

    def faults(self) -> Iterator[str]:
        if self.min is not None and self.max is not None and self.min > self.max:
            yield "min is above max. Swap them"
        unknown = [link.name for link in self.dimensions if link.unknown]
        if len(unknown) > 1:
            yield f"one gap gives one size, but {' and '.join(unknown)} are unknown"
        if self.limits == Limits() and any(d.unknown or d.variable for d in self.dimensions):
            yield "an unknown or variable dimension needs a target. Add min or max"

    @property
    def limits(self) -> Limits:
        return Limits(self.min, self.max)


class StackFile(Spec):
    format: Literal[1]
    gaps: Annotated[tuple[GapSpec, ...], Field(min_length=1)]
