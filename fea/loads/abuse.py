"""What operators do that the bucket is not rated for, as ready cases."""

from cmath import phase
from dataclasses import dataclass
from math import degrees, pi, radians, tau

from fea.arrays import Vec3
from fea.bucket.outline import Outline
from fea.errors import InputError
from fea.loads.case_file import Abuse, MachineCase
from fea.loads.working import LIMITS, Contact, best_pose
from fea.machine.blow import blow
from fea.machine.digging import resistance
from fea.machine.model import PerJoint
from fea.machine.plane import Planar, Real, cross, turn, wrap
from fea.notices import assumed
from fea.phrases import phrase, plain_quantity

USUAL_SPEED = 500.0
_TEETH_DOWN = -pi / 2  # the sum of the three angles
_TEETH_TILT, _PLATE_TILT = radians(45), radians(20)
# A bucket's stiffness at a corner tooth, in N/mm, if it weighs 1 t and is as wide as it is long.
# Fitted to solved buckets; see docs/abuse.md. It is softest about square to the line of the tips.
_SOFTEST, _STIFFEST, _SOFT_WAY = 10.5e3, 37e3, radians(70)


@dataclass(frozen=True)
class ContactLoad:
    """What the machine puts on the point of contact, in the bucket frame."""

    angles: PerJoint
    force: complex
    side: float = 0.0
    limited_by: str | None = None
    basis: str | None = None
    stiffness: float | None = None  # of the bucket, in a blow


def stone_at(abuse: Abuse | None, outline: Outline) -> Vec3 | None:
    """Return where a stone bears on a plate, in the kinds of abuse that have one."""
    x, y, middle = outline.capacity.centre
    places: dict[Abuse | None, Vec3] = {
        "lift-on-heel": outline.heel,
        "stone-under-floor": outline.capacity.floor,
        "stone-against-side": (x, y, middle - outline.width / 2),
    }
    return places.get(abuse)


def with_stiffness(spec: MachineCase, angles: PerJoint, stiffness: float) -> MachineCase:
    """Return a blow in the same pose, with the bucket's solved stiffness."""
    return spec.model_copy(
        update={"pose": angles, "cylinder_lengths": None, "stiffness": stiffness}
    )


def abuse_load(
    spec: MachineCase, contact: Contact, outline: Outline, angles: PerJoint | None
) -> ContactLoad:
    """Return the load; with no `angles`, in the pose at the ground that is hardest."""
    if spec.abuse == "pry":
        return _pry(contact, angles)
    if spec.abuse == "blow":
        return _blow(spec, contact, outline, angles)
    if spec.abuse in ("sweep", "stone-against-side"):
        return _sweep(spec, contact, angles)
    return _lift(spec, contact, outline, angles)


def _pry(contact: Contact, angles: PerJoint | None) -> ContactLoad:
    direction = resistance(contact.machine, "breakout", 0.0, contact.point)
    angles = angles or best_pose(
        contact.machine, lambda at: contact.hydraulic(at, direction).force * contact.in_ground(at)
    )
    limit = contact.hydraulic(angles, direction)
    basis = phrase(
        "A rock is levered out with the cylinders closed, until one gives way at the holding "
        "pressure of {}.",
        plain_quantity(contact.machine.holding_pressure, "MPa"),
    )
    return ContactLoad(angles, complex(limit.force * direction), 0.0, LIMITS[limit.joint], basis)


def _lift(
    spec: MachineCase, contact: Contact, outline: Outline, angles: PerJoint | None
) -> ContactLoad:
    machine, on_plate = contact.machine, spec.abuse != "lift-on-teeth"
    if machine.footing is None:
        raise InputError("lifting the machine needs operating_mass in the machine file. Add it.")
    plate, inward = "heel", -1j
    if spec.abuse == "stone-under-floor":
        plate, inward = "floor", outline.capacity.off_floor
    down, tilt = _TEETH_DOWN, _TEETH_TILT
    if on_plate:
        down, tilt = (pi / 2 - phase(inward)) % tau - tau, _PLATE_TILT

    def upward(at: PerJoint) -> Planar:
        return 1j * turn(-sum(at))

    def merit(at: PerJoint) -> Real:
        force = contact.free(at, upward(at)).force * upward(at)
        return _severity(contact, force) * contact.on_ground(at) * _within(at, down, tilt)

    if angles and on_plate and not _within(angles, down, pi / 4):
        raise InputError(
            f"the {plate} does not face the ground in this pose. Make the three angles add up to "
            f"between {degrees(down) - 45:.0f}° and {degrees(down) + 45:.0f}°, or drop the pose."
        )
    angles = angles or best_pose(machine, merit)
    limit = contact.free(angles, upward(angles))
    by = LIMITS[limit.joint]
    until = f"the {by} gives way" if by.endswith("cylinder") else "the tracks lift"
    pressing = f"{plate} presses on a stone" if on_plate else "teeth press on the ground"
    basis = f"The {pressing} until {until}."
    return ContactLoad(angles, complex(limit.force * upward(angles)), 0.0, by, basis)


def _sweep(spec: MachineCase, contact: Contact, angles: PerJoint | None) -> ContactLoad:
    if contact.machine.swing_torque is None:
        raise InputError("sweeping needs swing_torque in the machine file. Add it.")

    def merit(at: PerJoint) -> Real:
        teeth_down = contact.on_ground(at) & _within(at, _TEETH_DOWN, _TEETH_TILT)
        return contact.swing(at).force * teeth_down

    angles = angles or best_pose(contact.machine, merit)
    limit = contact.swing(angles)
    reach = plain_quantity(contact.position(angles).real / 1e3, "m", 1)
    pushed = "a tooth sideways" if spec.abuse == "sweep" else "the side"
    basis = f"The swing pushes {pushed} against a stone, " + reach + " from the swing axis."
    by = "sliding" if limit.joint else "swing drive"
    return ContactLoad(angles, 0j, float(limit.force), by, basis)


def _blow(
    spec: MachineCase, contact: Contact, outline: Outline, angles: PerJoint | None
) -> ContactLoad:
    machine, speed = contact.machine, spec.speed or USUAL_SPEED

    def stiffness(direction: Planar) -> Real:
        return spec.stiffness or usual_stiffness(outline, direction)

    def merit(at: PerJoint) -> Real:
        merits = (contact.on_ground(at) & _within(at, _TEETH_DOWN, _TEETH_TILT)).astype(float)
        boom, arm, bucket = (angle[merits > 0] for angle in at)
        each = blow(machine, (boom, arm, bucket), contact.point, contact.bucket, speed, stiffness)
        merits[merits > 0] = _severity(contact, each.force * each.direction)
        return merits

    angles = angles or best_pose(machine, merit)
    struck = blow(machine, angles, contact.point, contact.bucket, speed, stiffness)
    at = assumed(f"{speed / 1e3:g} m/s", spec.speed)
    spring = float(stiffness(struck.direction))
    guessed = "" if spec.stiffness else " (assumed here: a job that solves the bucket uses its own)"
    basis = (
        f"The boom brings a tooth down on rigid rock at {at}, with {struck.energy / 1e6:.3g} kJ. "
        f"The oil and the bucket, of {spring / 1e3:.3g} kN/mm{guessed}, take it up."
    )
    force = complex(struck.force * struck.direction)
    return ContactLoad(angles, force, basis=basis, stiffness=spring)


def usual_stiffness(outline: Outline, direction: Planar) -> Real:
    """Return the stiffness at a corner tooth, which falls with its distance from the ears."""
    wide = min(max(outline.width / outline.tip_radius, 0.35), 1.0)
    way = direction * turn(-_SOFT_WAY)
    compliance = way.real**2 * wide / _SOFTEST + way.imag**2 * wide**2 / _STIFFEST
    return outline.mass ** (1 / 3) / compliance


def _within(angles: PerJoint, attitude: float, tilt: float) -> Real:
    return abs(wrap(sum(angles) - attitude)) <= tilt


def _severity(contact: Contact, force: Planar) -> Real:
    """Return the force plus the couple on the two pins that resists its moment."""
    return abs(force) + abs(cross(contact.point, force) / contact.machine.bucket.link_pin)
