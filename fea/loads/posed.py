"""A load case of the machine in a pose: digging, carrying or pushing sideways."""

from dataclasses import replace

from fea.bucket.outline import Outline
from fea.errors import InputError
from fea.loads.abuse import ContactLoad, abuse_load, stone_at
from fea.loads.case import RegionLoad
from fea.loads.case_file import MachineCase, Teeth
from fea.loads.effort import LoadAnalysis, effort, overloads, tiny_load_warning
from fea.loads.free_body import EMPTY, Digging, digging_case
from fea.loads.payload import steel_body
from fea.loads.regions import patch_sentence, usual_patch
from fea.loads.working import LIMITS, Contact
from fea.machine.digging import CYLINDER_LIMITS
from fea.machine.dynamics import inertial_torques, tip_torques
from fea.machine.kinematics import angles_from_lengths, checked_angles, motion_at
from fea.machine.model import GRAVITY, JOINTS, Machine, PerJoint, RigidBody
from fea.machine.plane import turn
from fea.machine.soil import SOILS, Soil, Wedge, weakest_wedge
from fea.notices import Notice
from fea.phrases import phrase

_ONE_TIP = Notice(
    "corner_load_spread",
    "The bucket has one tooth, so the corner load acts on that. "
    "A real load on one corner would stress the bucket more.",
)


def posed_case(
    spec: MachineCase, machine: Machine, outline: Outline, payload: RigidBody, impact: float
) -> LoadAnalysis:
    payload = payload if spec.payload else EMPTY
    tooth, stone_point = loaded_tooth(spec.teeth, outline), stone_at(spec.abuse, outline)
    point = complex(*(stone_point or outline.contact(tooth)[1])[:2])
    if spec.hoist:
        if outline.eye is None:
            raise InputError("hoist: the bucket has no eye. Add [lifting_eye] to its file.")
        point = outline.eye[0]
    contact = Contact(machine, steel_body(outline) + payload, point)
    wedge = _wedge(spec, outline)
    exerted, warnings = _exertion(spec, contact, outline, wedge)
    angles, soil, side = exerted.angles, exerted.force, exerted.side
    motion = motion_at(machine, angles, spec.cylinder_speeds)

    on_lip = side if spec.side_on == "lip" and not spec.abuse else 0.0
    force, basis = (soil.real, soil.imag, side - on_lip), exerted.basis
    digging = Digging(force, tooth, on_lip, payload, impact)
    if stone_point:
        patch = spec.patch or usual_patch(outline)
        stone = RegionLoad("outside", force, at=stone_point, patch=patch)
        digging = Digging(payload=payload, impact=impact, stone=stone)
        basis = phrase("{} {}", basis, patch_sentence(stone, spec.patch))
    if spec.hoist and outline.eye:
        rim, hole = point + outline.eye[1] / 2 * soil / abs(soil), outline.eye[1]
        hook = RegionLoad(
            "lifting eye", (*force[:2], 0.0), at=(rim.real, rim.imag, 0.0), patch=hole
        )
        digging = Digging(side=side, payload=payload, impact=impact, stone=hook)
    case = digging_case(spec.name, machine, outline, motion, digging)
    moving = inertial_torques(machine, motion, contact.bucket)
    cutting = tip_torques(machine, angles, point, soil)
    efforts = {
        joint: effort(machine, joint, angles[i], moving[i] + cutting[i], impact, spec.dig)
        for i, joint in enumerate(JOINTS)
    }
    # A blow is over before a relief valve opens or the machine moves.
    if spec.abuse == "blow":
        efforts = {}
    else:
        warnings = overloads(efforts) + warnings + contact.moves(angles, soil, side)
    if spec.teeth == "corner" and len(outline.contacts) == 1:
        warnings += (_ONE_TIP,)
    in_plane = complex(impact * soil * turn(sum(angles)))
    case = replace(case, warnings=warnings)
    return LoadAnalysis(
        case,
        impact,
        efforts,
        in_plane,
        impact * side,
        wedge,
        exerted.limited_by,
        basis,
        exerted.stiffness,
    )


def loaded_tooth(choice: Teeth, outline: Outline) -> int | None:
    count = len(outline.contacts)
    if isinstance(choice, str):
        return {"all": None, "centre": (count + 1) // 2, "corner": 1, "other corner": count}[choice]
    if choice > count:
        has = "a plain edge, with corners 1 and 3" if outline.edge else count
        raise InputError(f"there is no tooth {choice}: this bucket has {has}.")
    return choice


def _wedge(spec: MachineCase, outline: Outline) -> Wedge | None:
    if spec.soil is None or spec.depth is None or spec.rake is None:
        return None
    soil = SOILS[spec.soil] if isinstance(spec.soil, str) else Soil(**dict(spec.soil))
    return weakest_wedge(soil, spec.depth, outline.width, spec.rake)


def _exertion(
    spec: MachineCase, contact: Contact, outline: Outline, wedge: Wedge | None
) -> tuple[ContactLoad, tuple[Notice, ...]]:
    angles = spec.pose and checked_angles(contact.machine, spec.pose)
    if spec.cylinder_lengths:
        angles = angles_from_lengths(contact.machine, spec.cylinder_lengths)
    if spec.abuse:
        exerted = abuse_load(spec, contact, outline, angles)
        if not (exerted.force or exerted.side):
            raise _too_heavy(exerted.limited_by)
        return exerted, ()
    if spec.dig:
        angles = angles or contact.strongest_pose(spec.dig)
        limit, direction = contact.stall(angles, spec.dig)
        force, by = (spec.effort or 1) * limit.force * direction, LIMITS[limit.joint]
        if limit.force == 0:
            raise _too_heavy(by)
    else:
        assert angles is not None
        in_plane = wedge.on_blade if wedge else (spec.force or 0.0) * turn(spec.angle or 0.0)
        in_plane -= 1j * GRAVITY * (spec.hoist or 0)
        force, by = in_plane * turn(-sum(angles)), None
    side, warnings = _side_force(spec, contact, angles, outline)
    return ContactLoad(angles, complex(force), side, by), warnings


def _too_heavy(limit: str | None) -> InputError:
    what = limit if limit in CYLINDER_LIMITS else "machine"
    return InputError(
        f"the {what} cannot hold even the weight in this pose. "
        "Check the masses, the payload and the pressure."
    )


def _side_force(
    spec: MachineCase, contact: Contact, angles: PerJoint, outline: Outline
) -> tuple[float, tuple[Notice, ...]]:
    if spec.side_on == "lip":
        contact = replace(contact, point=complex(*outline.lip_centre[:2]))
    machine, reach = contact.machine, abs(float(contact.position(angles).real))
    if spec.side_force != "swing":
        over = machine.swing_torque and abs(spec.side_force) * reach > machine.swing_torque
        warning = Notice("swing_overload", "The side force is more than the swing drive can apply.")
        return spec.side_force, (warning,) if over else tiny_load_warning(spec.side_force, outline)
    if reach < outline.tip_radius:
        raise InputError(
            f"the lip is only {reach:.0f} mm from the swing axis, too near to take a side force "
            "from the swing torque. Reach further out, or give a force."
        )
    assert machine.swing_torque is not None
    return machine.swing_torque / reach, ()
