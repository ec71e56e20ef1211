"""A lug with a hole, standing on the outside of the wall in the middle of the bucket."""

from collections.abc import Iterator

import numpy as np

from fea.arrays import Floats
from fea.bucket.parametric.bucket_file import LiftingEye
from fea.bucket.parametric.faults import Faults
from fea.bucket.parametric.parts.piece import Piece, across, extruded
from fea.bucket.parametric.parts.repairs import placed
from fea.bucket.parametric.profile import Loop, Profile, Via

# In hole diameters: the hole's height over the wall, the radius round it, and half the foot.
_HEIGHT, _RADIUS, _FOOT = 1.3, 1.1, 2.0


def hole_centre(profile: Profile, eye: LiftingEye) -> Floats:
    return profile.wall(profile.station(eye), -_HEIGHT * eye.hole_diameter)


def pieces(profile: Profile) -> Iterator[Piece]:
    if (eye := profile.bucket.lifting_eye) is None:
        return
    station, size, centre = profile.station(eye), eye.hole_diameter, hole_centre(profile, eye)
    up = profile.wall(station, -1) - profile.wall(station)
    along = np.array([-up[1], up[0]])
    along *= np.sign(along @ (profile.wall(station + 1) - profile.wall(station)))
    ahead, top, behind = (centre + _RADIUS * size * way for way in (along, up, -along))
    foot = profile.run(station - _FOOT * size, station + _FOOT * size)
    outline: Loop = [*foot, ahead, Via(top), behind]
    build = extruded(outline, [(centre, size)])
    yield across("lifting_eye", "lifting eye", build, eye.thickness / 2)


def faults(profile: Profile) -> Faults:
    if eye := profile.bucket.lifting_eye:
        room = profile.front, profile.lip_start
        half = _FOOT * eye.hole_diameter + eye.thickness
        yield from placed(profile, "lifting_eye", eye, half, room)
