"""Strength of a replaceable pin in a fork, by EN 1993-1-8, table 3.10.

A force F on the middle part is carried by two cheeks, F/2 each.
"""

import math
from dataclasses import dataclass, replace

from fea.joints.fits import Fit

GAMMA_M0 = 1.0
GAMMA_M2 = 1.25
GAMMA_M6_SER = 1.0
_NEW_PLAY = 0.002  # of the diameter: about that of a running fit


@dataclass(frozen=True)
class PinLoad:
    """The in-plane force on each of a pin's two ears in one load case."""

    case: str
    per_ear: tuple[float, float]

    @property
    def design_force(self) -> float:
        """Return the centred force that loads both ears like the heavier, which errs safe."""
        return 2 * max(self.per_ear)


@dataclass(frozen=True)
class Housing:
    """The parts that a pin goes through."""

    diameter: float
    middle_width: float
    cheek: float  # thickness of one
    cheek_yield: float
    middle_yield: float = math.inf  # unknown, which leaves the pin's own
    # A cheek's force acts at this share of its thickness: 1/2 under the standard's even pressure,
    # 1/3 under the triangular pressure of the textbook knuckle joint.
    cheek_lever: float = 1 / 2


@dataclass(frozen=True, kw_only=True)
class Fork(Housing):
    """A housing with its pin."""

    clearance: float  # on the diameter
    fit: Fit | None  # that gives it, unless it is stated
    gap: float  # between the middle part and each cheek
    bush_length: float  # that bears in the middle part, in two halves flush with its faces
    pin_steel: str
    pin_yield: float
    pin_tensile: float
    modulus: float
    load_factor: float = 1.0  # in the ultimate checks; those in service have none

    def at_diameter(self, diameter: float) -> "Fork":
        """Return the fork with another pin. A thinner one is worn, and adds to the clearance."""
        loss = max(self.diameter - diameter, 0.0)
        return replace(self, diameter=diameter, clearance=self.clearance + loss)


def bending_moment(fork: Fork, force: float) -> float:
    """Return the moment: with a full-width bush b, cheeks a and gaps c, F·(b + 4c + 2a)/8."""
    return force / 2 * (fork.cheek_lever * fork.cheek + fork.gap + fork.bush_length / 4)


def contact_stress(fork: Fork, force: float, length: float) -> float:
    """Return the Hertz pressure 0.591·√(E·F·(d0 − d)/(d²·t)) of `force` on `length`."""
    return 0.591 * math.sqrt(fork.modulus * force * fork.clearance / (fork.diameter**2 * length))


def bearing_pressure(fork: Fork, force: float, length: float) -> float:
    return force / (fork.diameter * length)


def utilisations(fork: Fork, force: float) -> dict[str, float]:
    """Return load over resistance for each check; above 1 it fails."""
    area = math.pi / 4 * fork.diameter**2
    section_modulus = math.pi / 32 * fork.diameter**3
    shear = fork.load_factor * force / 2 / (0.6 * area * fork.pin_tensile / GAMMA_M2)
    bending_over_yield = bending_moment(fork, force) / section_modulus / fork.pin_yield
    bending = fork.load_factor * bending_over_yield / (1.5 / GAMMA_M0)

    seats = (
        (2 * fork.cheek, min(fork.pin_yield, fork.cheek_yield)),
        (fork.bush_length, min(fork.pin_yield, fork.middle_yield)),
    )
    bearing_over_yield = max(bearing_pressure(fork, force, t) / fy for t, fy in seats)
    contact_over_yield = max(contact_stress(fork, force, t) / fy for t, fy in seats)
    return {
        "shear": shear,
        "bending": bending,
        # The root of the standard's sum of squares: the same limit, but in proportion to the load.
        "shear_and_bending": math.hypot(shear, bending),
        "bearing": fork.load_factor * bearing_over_yield / (1.5 / GAMMA_M0),
        "bending_in_service": bending_over_yield / (0.8 / GAMMA_M6_SER),
        "bearing_in_service": bearing_over_yield / (0.6 / GAMMA_M6_SER),
        "contact": contact_over_yield / (2.5 / GAMMA_M6_SER),
    }


def smallest_diameter(fork: Fork, force: float) -> float:
    """Return the diameter at which the first check reaches 1, even if above the pin's own."""
    from scipy.optimize import brentq  # slow, and reading a study imports this module

    def excess(diameter: float) -> float:
        return max(utilisations(fork.at_diameter(diameter), force).values()) - 1

    if force == 0:
        return 0.0
    low = high = fork.diameter
    while excess(low) < 0:
        low /= 2
    while excess(high) > 0:
        high *= 2
    return float(brentq(excess, low, high))


def greatest_clearance(fork: Fork, force: float) -> float | None:
    """Return the play at which the contact check reaches 1, so that the joint must be rebored."""
    contact = utilisations(fork, force)["contact"]
    return fork.clearance / contact**2 if contact else None


def rebored(fork: Fork) -> Fork:
    return replace(fork, clearance=min(fork.clearance, _NEW_PLAY * fork.diameter))


def breaking_diameter(fork: Fork, force: float) -> float:
    """Return the diameter at which bending reaches the tensile strength, or shear 0.6 of it."""
    in_bending = math.cbrt(32 * bending_moment(fork, force) / (math.pi * fork.pin_tensile))
    in_shear = math.sqrt(2 * force / (math.pi * 0.6 * fork.pin_tensile))
    return max(in_bending, in_shear)
