"""Doubler plates and gussets, each placed on a part by a landmark."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from fea.bucket.gmsh_session import Gmsh
from fea.bucket.parametric.bucket_file import Doubler, Gusset, Placed
from fea.bucket.parametric.faults import Faults, at_least, at_most, mm
from fea.bucket.parametric.parts.piece import Piece, across, extruded, pair
from fea.bucket.parametric.parts.wear_plates import on_side_plates
from fea.bucket.parametric.profile import Profile
from fea.bucket.parametric.shapes import loft
from fea.phrases import Numeral, phrase

_NOSE = 0.6  # of a gusset's thickness: its points are cut off


def pieces(profile: Profile) -> Iterator[Piece]:
    bucket = profile.bucket
    for number, doubler in enumerate(bucket.doublers or (), start=1):
        yield from _doubler(profile, doubler, f"doublers.{number}", f"doubler {number}")
    for number, gusset in enumerate(bucket.gussets or (), start=1):
        near, far = sorted(_reach(profile, gusset))
        build = partial(_gusset, profile, gusset)
        walls = ("shell", "top_plate", "lip", "side_plates")
        yield from pair(f"gussets.{number}", f"gusset {number}", build, near, far, trimmed_by=walls)


def _span(profile: Profile, doubler: Doubler) -> tuple[float, float]:
    middle, half = profile.station(doubler), doubler.length / 2
    low, high = (profile.clear_of_joints(middle + way * half, doubler.thickness) for way in (-1, 1))
    return low, high


def _wall_thickness(profile: Profile, station: float) -> float:
    bucket = profile.bucket
    if station > profile.lip_start:
        return bucket.lip.thickness
    return (bucket.top_plate if station <= profile.top_end else bucket.shell).thickness


def _doubler(profile: Profile, doubler: Doubler, group: str, name: str) -> Iterator[Piece]:
    first, last = _span(profile, doubler)
    signed = doubler.thickness * (-1 if doubler.inside else 1)
    if doubler.on == "side plates":
        outline = profile.band(first, last, doubler.width, inward=_margin(profile, doubler))
        yield from on_side_plates(profile, group, name, outline, signed)
        return
    face = _wall_thickness(profile, (first + last) / 2) if doubler.inside else 0.0
    build = extruded(profile.band(first, last, -signed, face))
    base = (doubler.on.replace(" ", "_"),)
    if z := doubler.from_centre:
        yield from pair(
            group, name, build, z - doubler.width / 2, z + doubler.width / 2, lies_on=base
        )
    else:
        yield across(group, name, build, doubler.width / 2, lies_on=base)


def _margin(profile: Profile, doubler: Doubler) -> float:
    """Return the distance from the outside of the wall to a doubler on the sides."""
    return _wall_thickness(profile, _span(profile, doubler)[0]) + doubler.thickness


def _reach(profile: Profile, gusset: Gusset) -> tuple[float, float]:
    """Return the z of the plate that a gusset braces, and that of its other end."""
    bucket, station = profile.bucket, profile.station(gusset)
    if gusset.on == "ears":
        face = bucket.pins.ear_gap / 2 + bucket.ears.thickness
        return face, face + gusset.length
    corner = profile.wall(station, _wall_thickness(profile, station))
    face = profile.inner_half_width - profile.narrowing(corner)
    return face, face - gusset.length


def _gusset(profile: Profile, gusset: Gusset, gmsh: Gmsh, low: float, _: float) -> int:
    """Return a gusset drawn a little way into a curved or slanting wall, to be trimmed."""
    station = profile.station(gusset)
    face, end = _reach(profile, gusset)
    nose = _NOSE * gusset.thickness
    wall, inside = _wall_thickness(profile, station), gusset.on == "side plates"
    inward = profile.wall(station, 1) - profile.wall(station)
    foot, up = (profile.wall(station, wall), inward) if inside else (profile.wall(station), -inward)
    sunk, back, upper = 0.0, face, face + math.copysign(nose, end - face)
    if inside:
        sunk, back = -wall / 2, face + profile.bucket.side_plates.thickness / 2
    lean = -float(up @ profile.closing) * gusset.height * inside
    corners = [
        (back, sunk),
        (end, sunk),
        (end, nose),
        (upper + lean, gusset.height),
        (back + lean, gusset.height),
    ]
    half = gusset.thickness / 2 * np.array([inward[1], -inward[0]])
    side = math.copysign(1, low)
    return loft(
        gmsh,
        *(
            np.array([(*(foot + way * half + height * up), side * z) for z, height in corners])
            for way in (-1, 1)
        ),
    )


def faults(profile: Profile) -> Faults:
    for number, doubler in enumerate(profile.bucket.doublers or (), start=1):
        yield from _doubler_faults(profile, doubler, f"doublers.{number}")
    for number, gusset in enumerate(profile.bucket.gussets or (), start=1):
        yield from _gusset_faults(profile, gusset, f"gussets.{number}")


def placed(profile: Profile, key: str, part: Placed, half: float, room: Sequence[float]) -> Faults:
    least, middle, most = room[0] + half, profile.station(part), room[1] - half
    if least > most:
        longest = mm(math.floor(room[1] - room[0]))
        yield f"{key}.length", f"it is longer than the {part.on}. Make it at most " + longest
    if not least <= middle <= most:
        own = middle - (part.offset or 0)
        first = Numeral(math.ceil(least - own), "mm", typeset=False)
        text = "there it runs off the {}. From the {}, toward the lip, use {} to {}"
        yield f"{key}.offset", phrase(text, part.on, part.at, first, mm(math.floor(most - own)))


def _doubler_faults(profile: Profile, doubler: Doubler, key: str) -> Faults:
    weld, (first, last) = doubler.thickness, _span(profile, doubler)
    start = profile.top_end if doubler.on == "shell" else profile.front
    end = profile.top_end if doubler.on == "top plate" else profile.lip_start
    yield from placed(profile, key, doubler, doubler.length / 2, (start + weld, end - weld))
    for name, size in ("length", doubler.length), ("width", doubler.width):
        yield from at_least(f"{key}.{name}", size, 3 * weld, "is all weld")
    if doubler.on == "side plates":
        if doubler.from_centre:
            yield f"{key}.from_centre", "it has no meaning on the side plates. Remove it"
        most = 0.9 * min(bend.radius for bend in profile.bends) - _margin(profile, doubler)
        yield from at_most(f"{key}.width", doubler.width, most, "reaches too far from the wall")
        if profile.stands_out(profile.band(first, last, doubler.width, _margin(profile, doubler))):
            yield (
                f"{key}.width",
                "it stands out of the bucket's mouth. Reduce it, or change the offset",
            )
        return
    z, width = doubler.from_centre or 0, doubler.width
    if z:
        overlap = "makes the pair overlap, and 0 gives one"
        yield from at_least(f"{key}.from_centre", z, width / 2 + weld, overlap)
    most = 2 * (profile.narrowest(first, last) - weld - z)
    yield from at_most(f"{key}.width", width, most, f"runs off the side of the {doubler.on}")


def _gusset_faults(profile: Profile, gusset: Gusset, key: str) -> Faults:
    bucket, station, weld = profile.bucket, profile.station(gusset), gusset.thickness
    room = (profile.front, profile.lip_start)
    length = profile.narrowest(station, station) - weld
    height = bucket.depth / 3
    if gusset.on == "ears":
        radius = 0.9 * bucket.ears.radius
        room, height = (-radius, bucket.pins.centres + radius), bucket.pins.standoff
        length += bucket.side_plates.thickness - _reach(profile, gusset)[0]
    yield from placed(profile, key, gusset, weld, room)
    yield from at_most(f"{key}.length", gusset.length, length, "reaches too far across")
    yield from at_most(f"{key}.height", gusset.height, height, f"runs off the {gusset.on}")
    for name, size in ("length", gusset.length), ("height", gusset.height):
        yield from at_least(f"{key}.{name}", size, 2 * weld, "is all weld")
