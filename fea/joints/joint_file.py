"""The `[joints]` section of a study, and the file that describes one fork joint.

A key left out stays None, so that the value taken in its place can be reported as an assumption.
"""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field, field_validator

from fea.joints.fits import fit
from fea.materials.steel_file import SteelSpec
from fea.reading.names import Label, refuse_duplicates
from fea.reading.spec import Spec
from fea.reading.units import Angle, Duration, Force, Length, Number, Stress, Volume, plausible

Size = Annotated[Length, Field(ge=0.1), plausible(2, 2000)]
Play = Annotated[Length, Field(gt=0), plausible(0.01, 10)]
Load = Annotated[Force, Field(ge=1e-3), plausible(1e3, 1e8)]

_ANY_SIZE = 80.0  # to read a fit's classes before the pin is known


class DutySpec(Spec):
    swing: Annotated[Angle, Field(ge=1e-6, le=math.tau), plausible(0.07, math.tau)] | None = None
    cycle_time: Annotated[Duration, Field(ge=1e-3)] | None = None
    load_fraction: Annotated[Number, Field(ge=1e-6, le=1)] | None = None
    cycles_per_day: Annotated[Number, Field(ge=1e-6)] | None = None
    days_per_year: Annotated[Number, Field(ge=1, le=366)] | None = None

    def faults(self) -> Iterator[str]:
        if (self.cycles_per_day is None) != (self.days_per_year is None):
            yield "give both cycles_per_day and days_per_year, or neither"
        if (self.cycles_per_day or 0) * (self.cycle_time or 0) > 24 * 3600:
            yield "cycles_per_day × cycle_time is more than a day. Lower one of them"


class BushSpec(Spec):
    name: Label
    allowable_pressure: Annotated[Stress, Field(ge=1e-3), plausible(1, 1000)] | None = None
    rated_load: Load | None = None  # the force that gives the allowable pressure
    wear_per_cycle: Annotated[Volume, Field(ge=1e-20)] | None = None
    wear_coefficient: Annotated[Number, Field(ge=1e-20, le=1)] | None = None  # Archard, mm³/(N·m)
    catalogue_cycles: Annotated[Number, Field(ge=1)] | None = None

    def faults(self) -> Iterator[str]:
        if self.wear_per_cycle and self.wear_coefficient:
            yield "wear_per_cycle and wear_coefficient each give the wear. Keep one"
        if self.rated_load and not self.allowable_pressure:
            yield "add the allowable_pressure that goes with its rated_load"


class JointsSpec(Spec):
    pin_steel: str | None = None
    fit: str | None = None
    clearance: Play | None = None  # as measured on the diameter, in place of the fit's
    side_gap: Annotated[Length, Field(ge=0), plausible(0, 50)] | None = None
    bush_length: Size | None = None
    clearance_limit: Play | None = None
    duty: DutySpec = DutySpec()
    bushes: tuple[BushSpec, ...] = ()

    @field_validator("fit")
    @classmethod
    def _lets_the_pin_turn(cls, classes: str | None) -> str | None:
        if classes is not None and fit(_ANY_SIZE, classes).kind != "clearance":
            raise ValueError(f'{classes} can grip the pin. Give a clearance fit, such as "H8/f7"')
        return classes

    def faults(self) -> Iterator[str]:
        refuse_duplicates(bush.name for bush in self.bushes)
        if self.duty.swing is None and any(bush.wear_coefficient for bush in self.bushes):
            yield "a wear_coefficient needs the sliding distance. Add duty.swing"


class PinFile(JointsSpec):
    format: Literal[1]
    force: Load
    diameter: Size
    middle_width: Size
    cheek_thickness: Size
    plate_steel: str
    cheek_pressure: Literal["even", "triangular"] = "even"
    steels: dict[str, SteelSpec] = Field(default_factory=dict)

    def faults(self) -> Iterator[str]:
        yield from super().faults()
        if self.fit is not None and self.clearance is not None:
            yield "fit and clearance each give the play of the pin. Keep one"
