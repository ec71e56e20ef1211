"""The mass of the bucket and of what it carries, as bodies in its plane."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from fea.bucket.outline import Outline
from fea.errors import InputError
from fea.machine.model import RigidBody
from fea.notices import Notice
from fea.phrases import phrase, plain_quantity
from fea.reading.spec import Spec
from fea.reading.units import Density, Length, Mass, plausible


class PayloadSpec(Spec):
    mass: Annotated[Mass, Field(ge=0), plausible(0.005, 200)] | None = None
    density: Annotated[Density, Field(ge=0), plausible(2e-10, 8e-9)] | None = None
    loaded_mass: Annotated[Mass, Field(gt=0)] | None = None
    loaded_centre: tuple[Length, Length] | None = None

    def faults(self) -> Iterator[str]:
        if [self.mass, self.density, self.loaded_mass].count(None) != 2:
            yield "give one of mass, density and loaded_mass"
        if self.loaded_centre is not None and self.loaded_mass is None:
            yield "loaded_centre needs loaded_mass beside it"


def steel_body(outline: Outline) -> RigidBody:
    steel = outline.steel
    return RigidBody(steel.mass, complex(*steel.centre[:2]), steel.inertia[2][2])


def payload_body(spec: PayloadSpec | None, outline: Outline) -> RigidBody:
    """Return the payload, with the struck volume's radius of gyration and by default its centre."""
    steel, capacity = steel_body(outline), outline.capacity
    centre = complex(*capacity.centre[:2])
    if spec is None:
        return RigidBody()
    if spec.loaded_mass is None:
        mass = spec.mass or (spec.density or 0.0) * capacity.heaped_sae
    else:
        mass = spec.loaded_mass - steel.mass
        if mass <= 0:
            raise InputError(
                f"payload.loaded_mass: the empty bucket already weighs {steel.mass * 1e3:.0f} kg. "
                "Raise loaded_mass, or give the payload's own mass or density."
            )
        if spec.loaded_centre is not None:
            moment = spec.loaded_mass * complex(*spec.loaded_centre) - steel.mass * steel.centre
            centre = moment / mass
    return RigidBody(mass, centre, mass * capacity.gyration**2)


def payload_warnings(payload: RigidBody, outline: Outline) -> tuple[Notice, ...]:
    offset = abs(payload.centre - complex(*outline.capacity.centre[:2]))
    if payload.mass == 0 or offset <= 1.5 * outline.capacity.gyration:
        return ()
    text = phrase(
        "payload.loaded_centre puts the payload {} from the middle of the bowl, so it does not "
        "suit this bucket. Correct it, or give the payload's mass or density.",
        plain_quantity(offset, "mm", 0),
    )
    return (Notice("payload_outside_bowl", text),)
