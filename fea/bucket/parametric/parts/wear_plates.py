"""Wear straps under the floor, across it or along it, and wear plates on the sides."""

from collections.abc import Iterator
from dataclasses import replace

from fea.bucket.outline import Capacity
from fea.bucket.parametric.bucket_file import SideWearPlates, WearStraps
from fea.bucket.parametric.faults import Faults, at_least, at_most
from fea.bucket.parametric.parts.piece import Piece, across, extruded, pair
from fea.bucket.parametric.profile import Loop, Profile

_STRAPS_FROM = 0.45  # share of the heel that does not touch the ground


def pieces(profile: Profile) -> Iterator[Piece]:
    bucket = profile.bucket
    if straps := bucket.wear_straps:
        lies_on = () if straps.fully_welded else ("shell",)
        laid = _lengthwise if straps.direction == "lengthwise" else _across
        yield from (replace(piece, lies_on=lies_on) for piece in laid(profile, straps))
    if plates := bucket.side_wear_plates:
        outline = _side_band(profile, plates)
        yield from on_side_plates(
            profile, "side_wear_plates", "side wear plate", outline, plates.thickness
        )


def on_side_plates(
    profile: Profile, group: str, name: str, outline: Loop, thickness: float
) -> Iterator[Piece]:
    """Yield a plate outside each side plate; or inside, with a negative `thickness`."""
    face = profile.outer_half_width if thickness > 0 else profile.inner_half_width
    near, far = sorted((face, face + thickness))
    yield from pair(
        group, name, extruded(outline), near, far, tapered=True, lies_on=("side_plates",)
    )


def with_bare_floor(profile: Profile, capacity: Capacity) -> Capacity:
    """Return it with the place on the floor that lies midway between two straps."""
    straps, (_, last) = profile.bucket.wear_straps, _run(profile)
    if not (straps and straps.count):
        return capacity
    pitch = _pitch(profile, straps)
    if straps.direction == "lengthwise":
        z = -(straps.count % 2) * pitch / 2
        return replace(capacity, floor=(*capacity.floor[:2], z))
    # The gap nearest the lip is the flattest.
    station = last - pitch if straps.count > 1 else last - (pitch - straps.width) / 4
    outside, inside = (complex(*profile.wall(station, depth)) for depth in (0, 1))
    return replace(capacity, floor=(outside.real, outside.imag, 0.0), off_floor=inside - outside)


def _run(profile: Profile) -> tuple[float, float]:
    first = profile.heel_start + _STRAPS_FROM * (profile.heel_end - profile.heel_start)
    return max(first, profile.top_end), profile.lip_start


def _across(profile: Profile, straps: WearStraps) -> Iterator[Piece]:
    first, last = _run(profile)
    for index in range(straps.count):
        start = first + (index + 0.5) * (last - first) / straps.count - straps.width / 2
        low, high = (
            profile.clear_of_joints(at, 0.1 * straps.width) for at in (start, start + straps.width)
        )
        strap = extruded(profile.band(low, high, -straps.thickness))
        yield across(
            "wear_straps", f"wear strap {index + 1}", strap, profile.outer_half_width, tapered=True
        )


def _lengthwise(profile: Profile, straps: WearStraps) -> Iterator[Piece]:
    first, last = _ends(profile, *_run(profile), straps.thickness)
    strap, pitch = extruded(profile.band(first, last, -straps.thickness)), _pitch(profile, straps)
    for number in range(1, straps.count + 1):
        z, image = (number - (straps.count + 1) / 2) * pitch, straps.count + 1 - number
        span = z - straps.width / 2, z + straps.width / 2
        yield Piece("wear_straps", f"wear strap {number}", f"wear strap {image}", *span, strap)


def _pitch(profile: Profile, straps: WearStraps) -> float:
    first, last = _run(profile)
    room = 2 * profile.narrowest(first, last) if straps.direction == "lengthwise" else last - first
    return room / max(straps.count, 1)


def _ends(profile: Profile, first: float, last: float, thickness: float) -> tuple[float, float]:
    """Return the two stations, drawn in to leave room for a weld at each."""
    low, high = (
        profile.clear_of_joints(at, 2 * thickness)
        for at in (first + 3 * thickness, last - 3 * thickness)
    )
    return low, high


def _side_band(profile: Profile, plates: SideWearPlates) -> Loop:
    first, last = _run(profile)
    if profile.bucket.side_cutters:
        _, corner, lip_back = profile.cutter_seam()
        last -= max(float((lip_back - corner) @ profile.forward), 0)
    ends = _ends(profile, first, last, plates.thickness)
    return profile.band(*ends, plates.height, inward=plates.thickness)


def side_plate_heights(profile: Profile, thickness: float) -> tuple[float, float]:
    """Return the least and the greatest height of side wear plates."""
    return 4 * thickness, 0.8 * min(bend.radius for bend in profile.bends) - thickness


def faults(profile: Profile) -> Faults:
    bucket = profile.bucket
    straps, plates = bucket.wear_straps, bucket.side_wear_plates
    if straps and straps.count:
        why = f"leaves no room between {straps.count} straps"
        yield from at_most("wear_straps.width", straps.width, 0.75 * _pitch(profile, straps), why)
    if plates:
        key, height, thickness = "side_wear_plates", plates.height, plates.thickness
        least, most = side_plate_heights(profile, thickness)
        if bucket.side_cutters:
            flush = bucket.side_cutters.thickness - bucket.side_plates.thickness
            proud = "stands proud of the side cutters"
            yield from at_most(f"{key}.thickness", thickness, flush, proud)
        elif profile.stands_out(_side_band(profile, plates)):
            yield f"{key}.height", "it stands out of the bucket's mouth. Reduce it"
        yield from at_most(f"{key}.height", height, most, "does not go round the heel")
        yield from at_least(f"{key}.height", height, least, "is all weld")
