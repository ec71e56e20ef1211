"""Refuse dimensions that cannot be built, by name, before gmsh sees them."""

import math
from collections.abc import Callable
from itertools import chain
from operator import attrgetter

import numpy as np

from fea.arrays import Floats
from fea.bucket.parametric.bucket_file import ParametricBucket, Plate
from fea.bucket.parametric.faults import (
    LEAST_LEDGE,
    SMALLEST_STEP,
    Faults,
    at_least,
    at_most,
    mm,
    searched,
)
from fea.bucket.parametric.parts import CHECKED
from fea.bucket.parametric.profile import BEVEL_LENGTH, Profile
from fea.materials.steels import find_steel
from fea.phrases import phrase

# Each of these plates may be no thinner than the one that it continues.
NO_THINNER_THAN = {"lip": "shell", "side_cutters": "side_plates", "bosses": "ears"}


def first_fault(bucket: ParametricBucket) -> str | None:
    """Return the first key whose value cannot be built, with the fix, or None if all can."""
    profile = Profile(bucket.as_worn())
    frame = _steps, _hanger, _torque_tube, _shell, _cutters, _teeth, _edge
    faults = chain(
        _steels(bucket),
        *(check(profile.bucket, profile) for check in (_taper, *frame)),
        *(kind.faults(profile) for kind in CHECKED),
    )
    for key, fix in faults:
        plate = bucket.plates().get(key.removesuffix(".thickness"))
        worn = ", as worn" if plate and plate.worn_to else ""
        return f"{key}{worn}: " + fix
    return None


def _steels(bucket: ParametricBucket) -> Faults:
    pins, plates = bucket.pins, bucket.plates()
    if pins.steel and not pins.welded_in:
        yield "pins.steel", "it is for shafts that are welded_in. Loose pins have joints.pin_steel"
    for key, plate in plates.items():
        yield from at_most(
            f"{key}.worn_to", plate.worn_to or 0, plate.thickness, "is thicker than new"
        )
    if pins.welded_in:
        plates["pins"] = Plate.model_construct(thickness=max(pins.diameters), steel=pins.steel)
    for key, plate in plates.items():
        at_fault = f"{key}.steel" if plate.steel else "steel"
        try:
            steel = find_steel(plate.steel or bucket.steel, bucket.steels)
            at_fault = "pins.diameter" if key == "pins" else f"{key}.thickness"
            steel.yield_strength(plate.thickness)
        except ValueError as error:
            yield at_fault, str(error).rstrip(".")


def _taper(bucket: ParametricBucket, _: Profile) -> Faults:
    degrees = round(math.degrees(bucket.taper or 0), 9)
    if degrees and not 0.2 <= degrees <= 15:
        yield "taper", f"{degrees:g}° gives no bucket. Use 0° for none, or 0.2° to 15°"


def _steps(bucket: ParametricBucket, _: Profile) -> Faults:
    plates = bucket.plates()
    continued = [(one, other) for one, other in NO_THINNER_THAN.items() if one in plates]
    for one, other in continued:
        thick, thin = plates[one].thickness, plates[other].thickness
        if thick < thin:
            least = thin if thin.is_integer() else thin + SMALLEST_STEP
            yield from at_least(f"{one}.thickness", thick, least, f"is less than {other}.thickness")
    for one, other in [*continued, ("top_plate", "shell")]:
        step = abs(plates[one].thickness - plates[other].thickness)
        if 0 < step < SMALLEST_STEP - 1e-9:
            text = "it differs from {}.thickness by only {}. Make them equal, or at least {} apart"
            difference = mm(float(f"{step:.2g}"))
            yield f"{one}.thickness", phrase(text, other, difference, mm(SMALLEST_STEP))


def _hanger(bucket: ParametricBucket, profile: Profile) -> Faults:
    pins, ears = bucket.pins, bucket.ears
    steepest = min(80, math.floor(175.001 - math.degrees(pins.angle)))
    for key, low, high in ("pins.angle", 60, 125), ("floor_angle", 25, steepest):
        angle = attrgetter(key)(bucket)
        if not low <= round(math.degrees(angle), 9) <= high:
            yield key, f"{math.degrees(angle):g}° gives no bucket. Use {low:g}° to {high:g}°"
    wall, ring = "leaves no wall round the bore of pins.diameter", 1.15 * max(pins.diameters)
    if bucket.bosses:
        yield from at_least("bosses.diameter", bucket.bosses.diameter, ring, wall)
        ring, wall = bucket.bosses.diameter, "does not enclose the boss"
    touch, sinks = (
        ("makes the two bosses touch", "sinks the boss into the top plate")
        if bucket.bosses
        else ("leaves no wall between the bores", "leaves no wall under the bores")
    )
    yield from at_least("ears.radius", ears.radius, 0.53 * ring, wall)
    yield from at_least("pins.centres", pins.centres, 1.05 * ring, touch)
    yield from at_least("pins.standoff", pins.standoff, 0.55 * ring, sinks)
    ear_edge = pins.ear_gap / 2 + ears.thickness + LEAST_LEDGE
    least = bucket.width + 2 * (ear_edge - profile.outer_half_width)
    narrow = "is too narrow to carry the ears (pins.ear_gap plus twice ears.thickness)"
    yield from at_least("width", bucket.width, least, narrow)
    closed = "leaves no room between the sides"
    yield from at_least("width", bucket.width, 4 * bucket.outermost.thickness, closed)


def _torque_tube(bucket: ParametricBucket, _: Profile) -> Faults:
    tube, closed = bucket.torque_tube, "leaves the tube no hollow"
    if tube is None:
        return
    yield from at_least("torque_tube.height", tube.height, 2 * tube.thickness, closed)
    least = tube.slope * tube.height + 3 * tube.thickness
    yield from at_least("torque_tube.length", tube.length, least, closed)


def depth_range(bucket: ParametricBucket) -> tuple[float, float]:
    """Return the depths at which the heel fits between the top plate and the lip."""
    tightest = 2 * max(bucket.lip.thickness, bucket.top_plate.thickness)
    room: list[Callable[[Profile], float]] = [
        lambda profile: profile.heel_start - profile.least_top_end,
        lambda profile: profile.lip_start - profile.heel_end - 2 * bucket.shell.thickness,
        lambda profile: profile.bends[0].radius - tightest,
        lambda profile: profile.bends[-1].radius - tightest,
    ]
    here, deeper = Profile(bucket), Profile(bucket.with_values({"depth": bucket.depth + 1}))
    least, most = 0.0, math.inf
    for margin in room:  # each is linear in the depth
        rate = margin(deeper) - margin(here)
        zero = bucket.depth - margin(here) / rate
        least, most = (max(least, zero), most) if rate > 0 else (least, min(most, zero))
    return least, most


def _shell(bucket: ParametricBucket, _: Profile) -> Faults:
    lip = bucket.lip
    flat = max(lip.thickness / 2, 3 * LEAST_LEDGE)
    least = BEVEL_LENGTH * lip.thickness + flat
    yield from at_least("lip.length", lip.length, least, "is all bevel")
    tube = "torque_tube.length, " if bucket.torque_tube else ""
    cramped = (
        "leaves no room for a shell between the top plate and the lip, given pins.centres, "
        f"pins.standoff, {tube}lip.length and the teeth"
    )
    yield from searched(bucket, "tip_radius", 1.02, _has_a_depth, cramped)
    least, most = depth_range(bucket)
    yield from at_least("depth", bucket.depth, least, "starts the heel under the top plate")
    yield from at_most("depth", bucket.depth, most, "leaves no room for the heel")
    if bucket.torque_tube:
        blocks = "blocks the bucket's mouth"
        yield from searched(bucket, "torque_tube.height", 0.98, _mouth_is_open, blocks)


def _has_a_depth(profile: Profile) -> bool:
    least, most = depth_range(profile.bucket)
    return math.ceil(least) <= most


def _mouth_is_open(profile: Profile) -> bool:
    low, high = profile.mouth
    clearance = min(_beyond(low, high, corner) for corner in profile.tube_corners()[2:])
    floor = min(float((corner - low) @ profile.off_floor) for corner in profile.tube_corners())
    return min(clearance, floor - profile.bucket.lip.thickness) >= SMALLEST_STEP


def _beyond(start: Floats, end: Floats, point: Floats) -> float:
    """Return how far `point` lies to the right of the line from `start` to `end`."""
    along, offset = end - start, point - start
    return float((along[1] * offset[0] - along[0] * offset[1]) / np.linalg.norm(along))


def _cutters(bucket: ParametricBucket, profile: Profile) -> Faults:
    cutters, (low, high) = bucket.side_cutters, profile.mouth
    if cutters is None:
        return
    most = 0.9 * float(np.linalg.norm(high - low))
    roof = "the torque tube" if bucket.torque_tube else "the top plate"
    yield from at_most("side_cutters.length", cutters.length, most, f"reaches {roof}")
    runs_in = f"runs into the floor or {roof}"
    narrowest = bucket.with_values(
        {"side_cutters.width": min(cutters.width, 2 * cutters.thickness)}
    )
    if _cutter_is_clear(Profile(narrowest)):
        yield from searched(bucket, "side_cutters.width", 0.98, _cutter_is_clear, runs_in)
    else:
        step = 0.98 if cutters.length > most / 2 else 1.02
        yield from searched(bucket, "side_cutters.length", step, _cutter_is_clear, runs_in)


def _cutter_is_clear(profile: Profile) -> bool:
    bucket, (end, corner, lip_back) = profile.bucket, profile.cutter_seam()
    room = np.min(
        [
            (corner - lip_back) @ profile.off_floor,
            (corner - profile.roof[0]) @ profile.under_pins,
            (profile.heel[0] - corner)[1] + profile.heel[1] / 2,
            _beyond(end, corner, lip_back),
        ]
    )
    return bool(room >= bucket.outermost.thickness)


def _teeth(bucket: ParametricBucket, profile: Profile) -> Faults:
    teeth, adapters, lip = bucket.teeth, bucket.adapters, bucket.lip
    if teeth is None or adapters is None:
        if teeth or adapters:
            missing = "adapters" if teeth else "teeth"
            yield missing, "missing. Give both [teeth] and [adapters], or neither for a plain edge"
        return
    bevel = BEVEL_LENGTH * lip.thickness + LEAST_LEDGE
    yield from at_least("adapters.length", adapters.length, bevel, "ends on the lip's bevel")
    overhang = "runs off the back of the lip"
    yield from at_most("adapters.length", adapters.length, lip.length - LEAST_LEDGE, overhang)
    nose = lip.thickness + 2 * adapters.thickness
    yield from at_most("teeth.thickness", teeth.thickness, nose, "is deeper than its adapter")
    lip_width = 2 * profile.lip_half_width
    room = lip_width - lip.thickness
    yield from at_most("teeth.width", teeth.width, room, "is wider than the lip")
    weld = lip.thickness / 4
    most = math.floor((room + weld) / (teeth.width + weld))
    if teeth.count > most:
        text = "{} teeth of {} do not fit on a lip of {}. Use at most {}, or reduce teeth.width"
        yield "teeth.count", phrase(text, teeth.count, mm(teeth.width), mm(lip_width), most)


def _edge(bucket: ParametricBucket, profile: Profile) -> Faults:
    if bucket.contact_length and bucket.teeth:
        yield "contact_length", "it is for a plain edge, and this bucket has teeth. Remove it"
    length, whole = bucket.contact_length or 0, 2 * profile.inner_half_width
    yield from at_most("contact_length", length, whole, "is longer than the edge")
