"""Find the tooth tips, and mark out the faces that the soil bears on."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.signal import find_peaks

from fea.arrays import Bools, Floats, Vec3, vec3
from fea.bucket.cad.features.bowl import Bowl
from fea.bucket.cad.joining import Owners
from fea.bucket.cad.model import Frame, written
from fea.bucket.cad.surface import Tessellation
from fea.bucket.gmsh_session import Gmsh, fragment
from fea.bucket.solid import Tip
from fea.errors import InputError

# Shares of the reach from the pins to the lip.
_BAND = 0.12  # above and below the floor, in which teeth are sought
_STANDS_OUT = 0.025  # ahead of the lip on both sides, to be a tooth
_CUTTER = 0.035  # anything narrower at the very side is a side cutter
_BLUNT = 0.008  # a flat end this thick takes the load alone
_LOADED = 0.02  # the loaded length of any other tip

_EDGE = 0.4  # of the width: a single nose that is wider is the edge itself
_STRIPS = 500
_FLAT = 0.01  # mm


@dataclass(frozen=True, eq=False)
class Nose:
    """Something that stands out from the lip, or the lip's own edge."""

    point: Floats  # its foremost
    between: tuple[float, float]  # in z
    stands_out: float
    is_cutter: bool = False

    def spans(self, points: Floats) -> Bools:
        return np.asarray((points[:, 2] > self.between[0]) & (points[:, 2] < self.between[1]))


def choose_noses(
    outside: Tessellation, bowl: Bowl, frame: Frame, asked: Sequence[Vec3] | None
) -> list[Nose]:
    """Return the noses that dig. `outside` and `bowl` are in the axes of `frame`."""
    noses = _noses(outside, bowl)
    lines = "".join(f"\n  {written(frame.in_file(nose.point))}" for nose in noses)
    menu = f"The candidates are:{lines}\nChoose in the bucket file, with tips = [[x, y, z], ...]."
    if asked is None:
        teeth = [nose for nose in noses if not nose.is_cutter]
        if min(nose.stands_out for nose in teeth) < 0.4 * max(nose.stands_out for nose in teeth):
            raise InputError(f"what stands out from the lip is too unlike to be all teeth. {menu}")
        return teeth
    chosen = []
    for point in asked:
        distances = [np.linalg.norm(frame.local(np.array(point)) - nose.point) for nose in noses]
        nose = noses[int(np.argmin(distances))]
        if min(distances) > _BAND * bowl.reach or nose in chosen:
            raise InputError(f"tips: {written(point)} is near no tip of its own. {menu}")
        chosen.append(nose)
    return chosen


def plain_edge(outside: Tessellation, bowl: Bowl, noses: Sequence[Nose]) -> Floats | None:
    """Return (n, 3) points along the edge between the sides, if that is what digs."""
    if len(noses) > 1 or np.ptp(noses[0].between) < _EDGE * bowl.inner_width:
        return None
    z, foremost = front_line(outside, bowl)
    between = np.abs(z - bowl.middle[2]) < bowl.inner_width / 2
    edge: Floats = np.c_[foremost[:, :2], z][between]
    edge[[0, -1], 2] = bowl.middle[2] + np.array([-0.5, 0.5]) * bowl.inner_width
    return edge


def loaded_tip(
    gmsh: Gmsh, outside: Tessellation, bowl: Bowl, frame: Frame, nose: Nose
) -> tuple[Tip, Floats | None]:
    """Return the tip in the file's axes, and its centroid if it is a flat end needing no cut."""
    mine = outside.take(in_band(outside.centres, bowl) & nose.spans(outside.centres))
    level = float(nose.point @ bowl.forward) - _LOADED * bowl.reach
    front = mine.take((mine.corners @ bowl.forward).max(axis=1) > level)
    facing = front.areas * (front.normals @ bowl.forward > 0.8)
    row = int(np.argmax(facing * (np.bincount(front.face, facing)[front.face]) ** 4))
    normal = front.normals[row]
    ahead = (mine.corners - front.centres[row]) @ normal
    off_plane = np.abs((outside.corners - front.centres[row]) @ normal).max(axis=1) > _FLAT
    faces = np.setdiff1d(front.face, outside.face[off_plane])
    if facing[row] > 0 and len(faces) > 0 and ahead.max() < _FLAT:
        corners = outside.corners[np.isin(outside.face, faces)].reshape(-1, 3)
        area, centre = _area_and_centroid(gmsh, faces.tolist())
        if area > _BLUNT * bowl.reach * np.ptp(corners[:, 2]):
            radius = 1.02 * np.linalg.norm(corners - frame.local(centre), axis=1).max()
            return Tip(vec3(centre), vec3(normal @ frame.axes), float(radius), 2 * _FLAT), centre

    points = front.corners.reshape(-1, 3)
    points = np.vstack(
        [points[points @ bowl.forward > level], _crossings(front, bowl.forward, level)]
    )
    points += np.outer(level - points @ bowl.forward, bowl.forward)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    middle += (level - middle @ bowl.forward) * bowl.forward
    radius = 1.1 * np.linalg.norm(points - middle, axis=1).max() + 1
    axis = vec3(bowl.forward @ frame.axes)
    return Tip(frame.in_file(middle), axis, float(radius), 2 * _FLAT), None


def cut_tips(gmsh: Gmsh, owners: Owners, tips: Sequence[Tip]) -> tuple[Owners, list[Floats]]:
    """Cut each tip off, so that every mesh loads the same faces. Return owners and centroids."""
    if not tips:
        return owners, []
    occ = gmsh.model.occ
    tools = [
        (3, occ.addCylinder(*tip.point, *np.multiply(tip.axis, 1000), tip.radius - 2 * _FLAT))
        for tip in tips
    ]
    cut, of_tools = fragment(gmsh, owners, tools)
    air = sorted({piece for pieces in of_tools for piece in pieces if piece[1] not in cut})
    occ.remove(air, recursive=True)
    occ.synchronize()
    centres = []
    for tip, pieces in zip(tips, of_tools, strict=True):
        faces = [
            face
            for _, tag in pieces
            if tag in cut
            for face in gmsh.model.getAdjacencies(3, tag)[1]
            if len(gmsh.model.getAdjacencies(2, face)[0]) == 1
        ]
        if not faces:
            raise InputError(f"the tip at {written(tip.point)} could not be cut. Draw it blunt.")
        centres.append(_area_and_centroid(gmsh, faces)[1])
    return cut, centres


def _area_and_centroid(gmsh: Gmsh, faces: Sequence[int]) -> tuple[float, Floats]:
    occ = gmsh.model.occ
    areas = np.array([occ.getMass(2, face) for face in faces])
    return areas.sum(), areas @ [occ.getCenterOfMass(2, face) for face in faces] / areas.sum()


def in_band(points: Floats, bowl: Bowl) -> Bools:
    offset = (points - bowl.edge) / bowl.reach
    return np.asarray((np.abs(offset @ bowl.up) < _BAND) & (offset @ bowl.forward > -2 * _BAND))


def front_line(outside: Tessellation, bowl: Bowl) -> tuple[Floats, Floats]:
    """Return the z of strips across the width, and the foremost point of steel in each."""
    band = outside.take(in_band(outside.centres, bowl))
    low, high = band.corners[..., 2].min(), band.corners[..., 2].max()
    z = low + (high - low) * (np.arange(_STRIPS) + 0.5) / _STRIPS
    behind = bowl.edge - 2 * _BAND * bowl.reach * bowl.forward  # for a strip with no steel
    cuts = [np.vstack([_crossings(band, np.eye(3)[2], at), [*behind[:2], at]]) for at in z]
    return z, np.array([cut[(cut @ bowl.forward).argmax()] for cut in cuts])


def _noses(outside: Tessellation, bowl: Bowl) -> list[Nose]:
    z, foremost = front_line(outside, bowl)
    low, high = z[0] - (z[1] - z[0]) / 2, z[-1] + (z[1] - z[0]) / 2
    ahead = np.round((foremost - bowl.edge) @ bowl.forward, 2)
    padded = np.r_[min(ahead[0], 0), ahead, min(ahead[-1], 0)]
    peaks, shape = find_peaks(padded, prominence=_STANDS_OUT * bowl.reach, width=0)
    bounds = np.interp([shape["left_ips"] - 1, shape["right_ips"] + 1], np.arange(_STRIPS) + 1, z)
    noses: list[Nose] = []
    for peak, height, (left, right) in zip(peaks, shape["prominences"], bounds.T, strict=True):
        if noses and z[peak - 1] < noses[-1].between[1]:
            continue  # a second peak as high as the first, on the same tooth
        narrow, at_side = right - left, min(left - low, high - right)
        is_cutter = bool(max(narrow, at_side) < _CUTTER * bowl.reach)
        point = np.r_[foremost[peak - 1, :2], (left + right) / 2]
        noses.append(Nose(point, (left - 1, right + 1), float(height), is_cutter))
    if all(nose.is_cutter for nose in noses):
        left, right = bowl.middle[2] + np.array([-0.5, 0.5]) * bowl.inner_width
        middle = foremost[np.abs(z - bowl.middle[2]).argmin()]
        noses.append(Nose(middle, (left + _FLAT, right - _FLAT), 1.0))
    return noses


def _crossings(surface: Tessellation, normal: Floats, level: float) -> Floats:
    """Return where the triangles' edges pass through a plane."""
    height = (surface.points @ normal - level)[surface.triangles]
    after = height[:, [1, 2, 0]]
    row, corner = np.nonzero(height * after < 0)
    start, end = surface.corners[row, corner], surface.corners[row, (corner + 1) % 3]
    share = height[row, corner] / (height - after)[row, corner]
    return start + share[:, None] * (end - start)
