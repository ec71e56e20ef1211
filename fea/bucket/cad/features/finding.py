"""From the joined bodies to the bucket frame, with the pins, the tips and the bowl in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fea.arrays import Floats, unit, vec3
from fea.bucket.cad.cad_file import CadBucket
from fea.bucket.cad.features.bores import BorePair, choose_pins, find_pairs
from fea.bucket.cad.features.bowl import Bowl, find_bowl
from fea.bucket.cad.features.digging import LeftOut, TipFinder
from fea.bucket.cad.features.hollow import hollow_capacity
from fea.bucket.cad.joining import Owners, leave_out_line, listed
from fea.bucket.cad.model import Frame, written
from fea.bucket.cad.step_file import Drawn
from fea.bucket.cad.surface import Tessellation
from fea.bucket.edge import Stretch, edge_stretches
from fea.bucket.gmsh_session import Gmsh
from fea.bucket.outline import BucketLayout, Pin, Span
from fea.bucket.solid import Tip
from fea.errors import InputError
from fea.notices import Notice

_CLEAR_SIDE = np.sin(np.radians(20))  # of A11 from the line between A3 and the lip


@dataclass(frozen=True, eq=False)
class Features:
    frame: Frame
    owners: Owners  # once the tips are cut
    bosses: frozenset[Drawn]
    layout: BucketLayout
    tips: tuple[Tip, ...]
    cavity: Floats
    warnings: tuple[Notice, ...]


def find_features(
    gmsh: Gmsh,
    surface: Tessellation,
    owners: Owners,
    left_out: Sequence[LeftOut],
    bucket: CadBucket,
) -> Features:
    outside = surface.take(surface.outer)
    pairs = find_pairs(gmsh, surface, owners)
    one, other = choose_pins(pairs, outside.diagonal, bucket.arm_pin, bucket.link_pin)
    rough = _frame(one, other.centre)
    outside = replace(outside, points=rough.local(outside.points))
    centres = rough.local(np.array([one.centre, other.centre]))
    bowl = find_bowl(outside, centres[:, :2], max(one.diameter, other.diameter))
    arm, link = _arm_and_link(one, other, bowl, rough, bool(bucket.arm_pin or bucket.link_pin))
    bosses = frozenset(owners[tag] for tag in arm.bodies | link.bodies)

    digging = TipFinder(gmsh, outside, bowl, rough).find(owners, left_out, bucket.tips)
    centres = digging.centres

    frame = _frame(arm, centres.mean(axis=0))
    if frame.local(link.centre)[1] < 0:
        frame = Frame(frame.origin, frame.axes * [[1], [-1], [-1]])
    order = np.argsort(frame.local(centres)[:, 2])

    def moved(points: Floats) -> Floats:
        return frame.local(rough.origin + points @ rough.axes)

    edge: tuple[Stretch, ...] = ()
    if digging.edge is not None:
        line = moved(digging.edge)
        edge = edge_stretches(line[np.argsort(line[:, 2])], bucket.contact_length)
    elif bucket.contact_length:
        raise InputError("contact_length: it is for a plain edge, and this has teeth. Remove it.")
    cavity = moved(np.c_[bowl.cavity, np.zeros(len(bowl.cavity))])[:, :2]
    layout = BucketLayout(
        capacity=hollow_capacity(outside, bowl, moved, cavity),
        width=float(np.ptp(outside.corners[..., 2])),
        arm_pin=replace(_pin(arm, frame), centre=(0.0, 0.0)),
        link_pin=_pin(link, frame),
        tips=tuple(map(vec3, frame.local(centres[order]))),
        lip_centre=vec3(moved(bowl.lip_centre)),
        edge=edge,
    )
    tips = tuple(_in_frame(digging.tips[index], frame) for index in order)
    warnings = *_hanger_notices(pairs, arm, link), *bowl.warnings, *digging.warnings
    return Features(frame, digging.owners, bosses, layout, tips, cavity, warnings)


def _frame(pin: BorePair, toward: Floats) -> Frame:
    y = unit(np.cross(pin.axis, toward - pin.centre))
    return Frame(pin.centre, np.array([np.cross(y, pin.axis), y, pin.axis]))


def _arm_and_link(
    one: BorePair, other: BorePair, bowl: Bowl, rough: Frame, stated: bool
) -> tuple[BorePair, BorePair]:
    """Return A3 and A11. Seen from A3 towards the lip, A11 lies on the shell's side."""
    to_lip, to_other = unit(bowl.edge), unit(rough.local(other.centre) * [1, 1, 0])
    shell_side = np.sign(np.cross(bowl.edge - [*bowl.cavity[0], 0], bowl.middle - bowl.edge)[2])
    side = np.cross(to_lip, to_other)[2] * shell_side
    choice = f"\n  {one}\n  {other}\n"
    if stated and side <= 0:
        raise InputError(
            f"with the arm's pin at {written(one.centre)}, the link's pin lies on the side away "
            "from the shell. Are arm_pin and link_pin swapped? A face shovel cannot be analysed."
        )
    if not stated and abs(side) < _CLEAR_SIDE:
        raise InputError(
            f"the pins are nearly in line with the lip, so either could be the arm's:{choice}"
            "Choose in the bucket file, with arm_pin = [x, y, z]."
        )
    return (one, other) if side > 0 else (other, one)


def _pin(pair: BorePair, frame: Frame) -> Pin:
    def spans(z: Floats) -> tuple[Span, ...]:
        return tuple((float(low), float(high)) for low, high in np.sort(z, None).reshape(-1, 2))

    x, y, _ = vec3(frame.local(pair.centre))
    pin = Pin((x, y), round(pair.diameter, 6), spans(frame.local(pair.ends)[..., 2]))
    if pair.shaft is None:
        return pin
    return pin.gripped(*sorted(frame.local(pair.shaft)[:, 2].tolist()))


def _hanger_notices(pairs: Sequence[BorePair], arm: BorePair, link: BorePair) -> Iterator[Notice]:
    for pair in pairs:
        if pair.pin and pair not in (arm, link):
            yield Notice(
                "welded_in_pin",
                f"{listed([pair.pin])} in the STEP file fills two bores, and is taken as "
                "welded in.",
            )
    if shafts := list(dict.fromkeys(pair.pin for pair in (arm, link) if pair.pin)):
        yield Notice(
            "welded_in_pin",
            f"The pins are taken as a quick coupler's shafts, welded in: {listed(shafts)} in the "
            "STEP file. They brace the ears. If they are loose pins, remove them in CAD, or "
            f"{leave_out_line(shafts)}",
        )
    elif max(len(arm.ends), len(link.ends)) > 2:
        yield Notice(
            "shared_pin_force",
            "The ears on each side share that side's pin force in proportion to the lengths of "
            "their bores. A pin that bends puts more than that on the inner ears.",
        )


def _in_frame(tip: Tip, frame: Frame) -> Tip:
    point, axis = frame.local(np.array(tip.point)), frame.axes @ tip.axis
    return replace(tip, point=vec3(point), axis=vec3(axis))
