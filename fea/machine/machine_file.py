"""The machine file: pin positions as a drawing gives them, cylinders and masses.

A point is [along, above] in mm: along the line from the pin its link turns on to the link's far
pin, and square to that line toward the top side.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import degrees, pi, radians
from typing import Annotated, Literal, Protocol

import numpy as np
from pydantic import AfterValidator, Field

from fea.errors import InputError
from fea.machine.footing_file import FootingSpec
from fea.machine.likeness import linkage_warnings
from fea.machine.linkage import drive
from fea.machine.model import Cylinder, Footing, FourBar, Link, Machine, RigidBody
from fea.notices import Notice
from fea.phrases import phrase, plain_quantity
from fea.reading.spec import Spec
from fea.reading.units import Angle, Inertia, Length, Mass, Moment, Stress, plausible


def _rising(limits: tuple[float, float]) -> tuple[float, float]:
    if not 0 < limits[1] - limits[0] < 2 * pi:
        raise ValueError("give the lower limit first, less than a turn apart, as in [-120, -13]")
    return limits


Point = tuple[Length, Length]
Range = Annotated[tuple[Angle, Angle], AfterValidator(_rising)]
Span = Annotated[Length, Field(gt=0), plausible(30, 30_000)]
Diameter = Annotated[Length, Field(gt=0), plausible(10, 600)]
Pressure = Annotated[Stress, Field(gt=0), plausible(5, 70)]


class Fitted(Protocol):
    """All that a machine needs to know of its bucket, in the bucket frame."""

    @property
    def link_point(self) -> complex: ...

    @property
    def tip_point(self) -> complex: ...

    @property
    def mass(self) -> float: ...


class CylinderSpec(Spec):
    base: Point
    bore: Diameter
    rod: Diameter
    count: Annotated[int, Field(ge=1, le=4)] = 1

    def faults(self) -> Iterator[str]:
        if self.rod >= self.bore:
            yield "the rod must be thinner than the bore"

    def about(self, pivot: complex, rod_end: complex) -> Cylinder:
        base = complex(*self.base) - pivot
        if min(abs(base), abs(rod_end)) < 1:
            raise ValueError("an end of the cylinder lies on the pin it should turn. Move it")
        return Cylinder(base, rod_end, self.bore, self.rod, self.count)


class LinkCylinderSpec(CylinderSpec):
    rod_end: Point


class LinkSpec(Spec):
    length: Span
    range: Range
    mass: Annotated[Mass, Field(gt=0), plausible(0.01, 200)]
    centre: Point
    inertia: Annotated[Inertia, Field(ge=0)] | None = None
    cylinder: LinkCylinderSpec

    def link(self, pivot: float) -> Link:
        """Return the link. It turns at `pivot` along the link before it."""
        slender_bar = self.mass * self.length**2 / 12
        inertia = slender_bar if self.inertia is None else self.inertia
        cylinder = self.cylinder.about(pivot, complex(*self.cylinder.rod_end))
        body = RigidBody(self.mass, complex(*self.centre), inertia)
        return Link(*self.range, cylinder, self.length, body)


class ArmSpec(LinkSpec):
    fitted_length: Span | None = None

    def link(self, pivot: float) -> Link:
        """Return the stick. Another is this one, drawn out between cylinder and linkage."""
        own = super().link(pivot)
        if self.fitted_length is None:
            return own
        ratio, body = self.fitted_length / self.length, own.body
        centre = complex(ratio * body.centre.real, body.centre.imag)
        longer = RigidBody(ratio * body.mass, centre, ratio**3 * body.inertia)
        return replace(own, length=self.fitted_length, body=longer)


class LinkageSpec(Spec):
    range: Range
    rocker_pivot: Point
    rocker: Span
    link: Span
    cylinder: CylinderSpec


class NominalBucketSpec(Spec):
    tip_radius: Span | None = None
    pin_centres: Span | None = None
    pin_angle: Angle | None = None


class MachineSpec(Spec):
    format: Literal[1]
    name: str = ""
    notes: tuple[str, ...] = ()
    boom_foot: Point
    pressure: Pressure
    holding_pressure: Pressure | None = None
    swing_torque: Annotated[Moment, Field(gt=0), plausible(5e5, 1e10)] | None = None
    boom: LinkSpec
    arm: ArmSpec
    linkage: LinkageSpec
    operating_mass: Annotated[Mass, Field(gt=0), plausible(0.5, 1000)] | None = None
    footing: FootingSpec | None = None
    nominal_bucket: NominalBucketSpec = NominalBucketSpec()

    def faults(self) -> Iterator[str]:
        if self.holding_pressure is not None and self.holding_pressure < self.pressure:
            yield "holding_pressure: must be at least the pump's pressure"
        for name, spec, pivot in ("boom", self.boom, 0.0), ("arm", self.arm, self.boom.length):
            angles = np.linspace(*spec.range, 721)
            stuck = angles[~drive(spec.link(pivot), angles).works]
            if len(stuck):
                yield (
                    f"{name}.range: the cylinder is at a dead centre or past it from "
                    f"{degrees(stuck[0]):.1f}° to {degrees(stuck[-1]):.1f}°. "
                    f"Narrow the range, or check the ends of {name}.cylinder"
                )
        self._bucket_cylinder()
        if self.arm.fitted_length and not 0.5 <= self.arm.fitted_length / self.arm.length <= 2:
            yield (
                f"arm.fitted_length: no machine with a stick of {self.arm.length:g} mm takes that "
                f"one. Give {self.arm.length / 2:g} to {2 * self.arm.length:g} mm"
            )
        if self.footing and not self.footing.anchored and self.operating_mass is None:
            yield "footing: it needs operating_mass, above the first table. Add it"

    @property
    def footing_sentence(self) -> str | None:
        if self.operating_mass is None:
            return "The machine is anchored." if self.footing else None
        return (self.footing or FootingSpec()).sentence(self.operating_mass)

    def with_bucket(self, bucket: Fitted) -> Machine:
        linkage = FourBar(
            *self.linkage.range,
            self._bucket_cylinder(),
            rocker_pivot=complex(*self.linkage.rocker_pivot) - self.arm.length,
            link=self.linkage.link,
            link_pin=bucket.link_point,
            tip=bucket.tip_point,
        )
        return Machine(
            complex(*self.boom_foot),
            self.boom.link(0.0),
            self.arm.link(self.boom.length),
            linkage,
            self.pressure,
            self.holding_pressure or self.pressure,
            self.swing_torque,
            self._footing(bucket),
        )

    def disagreements(self, bucket: Fitted) -> tuple[Notice, ...]:
        """Return warnings where the bucket is over 1 % or 1° from the nominal one, and where
        the linkage on its pins differs from a real one.
        """
        nominal, pin = self.nominal_bucket, bucket.link_point
        differs = "{} of {}, not the machine's nominal {}"
        found: list[str] = [
            phrase(differs, name, plain_quantity(actual, "mm", 1), plain_quantity(stated, "mm"))
            for name, stated, actual in (
                ("a tip radius", nominal.tip_radius, bucket.tip_point.real),
                ("pin centres", nominal.pin_centres, abs(pin)),
            )
            if stated is not None and abs(actual - stated) > 0.01 * stated
        ]
        angle = float(np.angle(pin))
        if nominal.pin_angle is not None and abs(angle - nominal.pin_angle) > radians(1):
            angles = f"{degrees(angle):.1f}°", f"{degrees(nominal.pin_angle):g}°"
            found.append(differs.format("a pin angle", *angles))
        return linkage_warnings(self.with_bucket(bucket).bucket) + tuple(
            Notice("machine_mismatch", "The bucket has " + fact + ". The bucket's value is used.")
            for fact in found
        )

    def _footing(self, bucket: Fitted) -> Footing | None:
        """Return the footing. The operating mass has the standard stick and this bucket."""
        if self.operating_mass is None:
            return None
        front = self.boom.mass + self.arm.mass + bucket.mass
        if self.operating_mass < 1.5 * front:
            raise InputError(
                f"machine.operating_mass: {self.operating_mass * 1e3:.0f} kg leaves too little "
                f"beside boom, arm and bucket, which weigh {front * 1e3:.0f} kg. Give the mass of "
                "the whole machine, or check theirs."
            )
        return (self.footing or FootingSpec()).footing(self.operating_mass, front)

    def _bucket_cylinder(self) -> Cylinder:
        linkage = self.linkage
        return linkage.cylinder.about(complex(*linkage.rocker_pivot), complex(linkage.rocker))
