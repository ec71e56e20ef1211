"""Find the lines of coaxial bores and the welded shafts, and choose the two that take the pins."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from fea.arrays import Floats, Vec3, unit
from fea.bucket.cad.joining import Owners, leave_out_line, listed
from fea.bucket.cad.model import written
from fea.bucket.cad.shapes import ROUND, CylindricalSurface, face_shape
from fea.bucket.cad.step_file import Drawn
from fea.bucket.cad.surface import Tessellation
from fea.bucket.gmsh_session import Gmsh
from fea.errors import InputError

_PIN_DIAMETERS = (0.018, 0.12)  # of the bucket's diagonal; bolts and tooth pins are thinner
_PARALLEL = 2e-4
_UNEQUAL = 0.2  # radii: a bore that is so much longer than its fellow runs on into a keeper
_BESIDE_SHAFT = 1.2  # radii from its axis, where rays look for its ears


@dataclass(frozen=True, eq=False)
class _RoundFace:
    point: Floats
    axis: Floats
    radius: float
    ends: Floats  # (2, 3), on the axis
    joints: Floats  # (n, 3): the ends of all the faces that it was merged from
    area: float
    hollow: bool
    outer: bool
    bodies: frozenset[int]

    def span(self, axis: Floats) -> tuple[float, float]:
        low, high = sorted(self.ends @ axis)
        return float(low), float(high)


@dataclass(frozen=True, eq=False)
class BorePair:
    """The bores of one pin: as many on the left as on the right."""

    axis: Floats
    diameter: float
    ends: Floats  # (bores, 2 ends, 3), along the axis
    bodies: frozenset[int]
    pin: Drawn | None = None  # a part that runs through them
    shaft: Floats | None = None  # the (2, 3) ends of its free length

    @property
    def inner_faces(self) -> Floats:
        half = len(self.ends) // 2
        return self.ends[[half - 1, half], [1, 0]]

    @property
    def centre(self) -> Floats:
        centre: Floats = self.inner_faces.mean(axis=0)
        return centre

    @property
    def gap(self) -> float:
        return float(np.ptp(self.inner_faces @ self.axis))

    def distance(self, point: Floats | Vec3) -> float:
        """Return a point's distance from the stretch of the axis that a pin would fill."""
        offset, reach = point - self.centre, (self.ends[[0, -1], [0, 1]] - self.centre) @ self.axis
        return float(np.linalg.norm(offset - np.clip(offset @ self.axis, *reach) * self.axis))

    def __str__(self) -> str:
        return f"Ø{self.diameter:.4g} mm, {self.gap:.4g} mm apart, at {written(self.centre)}"


def find_pairs(gmsh: Gmsh, surface: Tessellation, owners: Owners) -> list[BorePair]:
    lines: dict[_RoundFace, list[_RoundFace]] = {}  # by the first face on each
    least = surface.diagonal * _PIN_DIAMETERS[0] / 4
    for cylinder in _cylinders(gmsh, surface):
        if cylinder.radius > least:
            first = next((each for each in lines if _coaxial(each, cylinder)), cylinder)
            lines.setdefault(first, []).append(cylinder)
    pairs = [pair for line in lines.values() if (pair := _pair(line, owners))]
    low, high = (share * surface.diagonal for share in _PIN_DIAMETERS)
    if not any(low <= pair.diameter <= high for pair in pairs):
        outside = surface.take(surface.outer)
        pairs += [pair for line in lines.values() if (pair := _solid_shaft(line, outside, owners))]
    return sorted(pairs, key=lambda pair: -round(pair.diameter, 2))


def choose_pins(
    pairs: Sequence[BorePair], diagonal: float, arm: Vec3 | None, link: Vec3 | None
) -> tuple[BorePair, BorePair]:
    """Return the hanger's two pairs. The arm's comes first only if a point says which it is."""
    asked = {"arm_pin": arm, "link_pin": link}
    picked = [_nearest(pairs, point, key, diagonal) for key, point in asked.items() if point]
    low, high = (share * diagonal for share in _PIN_DIAMETERS)
    likely = [pair for pair in pairs if low <= pair.diameter <= high or pair in picked]
    if len(picked) == 2:
        if picked[0] is picked[1] or not _parallel(picked[0].axis, picked[1].axis):
            raise InputError(f"arm_pin and link_pin must pick two parallel pairs.{_menu(pairs)}")
        couples = [(picked[0], picked[1])]
    else:
        couples = [c for c in combinations(likely, 2) if _match(*c) and set(picked) <= set(c)]
        stoutest = max((second.diameter for _, second in couples), default=0)
        couples = [couple for couple in couples if couple[1].diameter > 0.7 * stoutest]
    involved = [pair for pair in likely if any(pair in couple for couple in couples)]
    pins = list(dict.fromkeys(pair.pin for pair in involved if pair.pin))
    if pins and not all(pair.pin for pair in involved):
        raise InputError(
            f"a pin left in its bores would weld the ears together: {listed(pins)}. "
            f"Remove it in CAD, or {leave_out_line(pins)}"
        )
    if not couples:
        raise InputError(
            "found no hanger, so this may be no bucket. It needs two parallel pins, each through "
            "open, coaxial bores of one diameter, as many on the left as on the right; or two "
            "shafts that are both welded in." + (_menu(pairs) if len(pairs) > 1 else "")
        )
    if len(couples) > 1:
        raise InputError(f"more than two pairs of bores could take the pins.{_menu(involved)}")
    first, second = couples[0]
    if len(picked) == 1 and (first is picked[0]) != (arm is not None):
        return second, first
    return first, second


def _menu(pairs: Sequence[BorePair]) -> str:
    lines = "".join(f"\n  {pair}" for pair in pairs[:20]) or " none"
    return (
        f" The pairs of coaxial bores are:{lines}\n"
        "Choose in the bucket file, with arm_pin = [x, y, z] and link_pin = [x, y, z]."
    )


def _nearest(pairs: Sequence[BorePair], point: Vec3, key: str, diagonal: float) -> BorePair:
    near = [pair for pair in pairs if pair.distance(point) < pair.diameter + diagonal / 50]
    if not near:
        raise InputError(f"{key}: no pair of bores is near {written(point)}.{_menu(pairs)}")
    return min(near, key=lambda pair: pair.distance(point))


def _match(stouter: BorePair, other: BorePair) -> bool:
    """Return whether the two could be one hanger's."""
    apart = stouter.distance(other.centre) / stouter.diameter
    alike = other.diameter > 0.6 * stouter.diameter and 0.5 < other.gap / stouter.gap < 2
    return _parallel(stouter.axis, other.axis) and alike and 0.9 < apart < 12


def _parallel(one: Floats, other: Floats) -> bool:
    return bool(np.linalg.norm(np.cross(one, other)) < _PARALLEL)


def _coaxial(one: _RoundFace, other: _RoundFace) -> bool:
    offset = np.cross(other.point - one.point, one.axis)
    return _parallel(one.axis, other.axis) and bool(np.linalg.norm(offset) < 2 * ROUND)


def _cylinders(gmsh: Gmsh, surface: Tessellation) -> Iterator[_RoundFace]:
    for row in surface.largest_of_each_face():
        tag = int(surface.face[row])
        shape, points = face_shape(gmsh, tag)
        if not isinstance(shape, CylindricalSurface):
            continue
        point, along = shape.point, (points - shape.point) @ shape.axis
        outer = bool(surface.outer[row])
        ends = point + np.outer([along.min(), along.max()], shape.axis)
        yield _RoundFace(
            point=point,
            axis=shape.axis,
            radius=shape.radius,
            ends=ends,
            joints=ends,
            area=gmsh.model.occ.getMass(2, tag),
            hollow=not outer or surface.normals[row] @ (surface.centres[row] - point) < 0,
            outer=outer,
            bodies=frozenset(surface.body[surface.face == tag].tolist()),
        )


def _pair(line: Sequence[_RoundFace], owners: Owners) -> BorePair | None:
    """Return the bores of a line. A pin bears on the narrowest step that both sides have."""
    axis = line[0].axis
    runs = _runs(_rings([face for face in line if face.hollow], axis), axis, 0.5)
    for radius in sorted(ring.radius for run in runs for ring in run):
        steps = [[ring for ring in run if abs(ring.radius - radius) < ROUND] for run in runs]
        steps = [step for step in steps if step]
        if len(steps) > 1:
            break
    else:
        return None
    if not (bores := _bearing(steps, axis)):
        return None
    ends = np.array([bore.ends for bore in bores])
    pair = BorePair(axis, 2 * radius, ends, frozenset().union(*(bore.bodies for bore in bores)))
    for bar in _rings([face for face in line if not face.hollow], axis):
        low, high = bar.span(axis)
        if 0.7 < bar.radius / radius < 1.05 and low <= pair.centre @ axis <= high:
            free = np.clip([low, high], *pair.inner_faces @ axis) - pair.centre @ axis
            shaft = pair.centre + np.outer(free, axis)
            return replace(pair, diameter=2 * bar.radius, pin=owners[min(bar.bodies)], shaft=shaft)
    return pair if all(bore.outer for bore in bores) else None


def _bearing(steps: Sequence[Sequence[_RoundFace]], axis: Floats) -> list[_RoundFace]:
    """Return the bores on either side of the arm. What only one side has is a keeper."""
    gaps = np.diff(np.ravel([_merged(step, axis).span(axis) for step in steps]))[1::2]
    half = len(steps) // 2
    if len(steps) % 2:
        if np.sort(gaps)[-1] < 2 * np.sort(gaps)[-2]:
            return []
        half = int(gaps.argmax()) + 1
    left, right = [], []
    for one, other in zip(steps[half - 1 :: -1], steps[half:], strict=False):
        length = min(np.ptp(_merged(step, axis).span(axis)) for step in (one, other))
        left.append(_shortened(one, -axis, length))
        right.append(_shortened(other, axis, length))
    return [_merged([bore], axis) for bore in (*left[::-1], *right)]


def _shortened(rings: Sequence[_RoundFace], outward: Floats, length: float) -> _RoundFace:
    """Return the bore cut to a length from its inner end, or to a ring's end near there."""
    bore = _merged(rings, outward)
    ends = np.vstack([ring.joints for ring in rings])
    wanted = bore.ends[0] + length * outward
    misses = np.abs((ends - wanted) @ outward)
    end = ends[misses.argmin()] if misses.min() < _UNEQUAL * bore.radius else wanted
    return replace(bore, ends=np.array([bore.ends[0], end]))


def _solid_shaft(
    line: Sequence[_RoundFace], outside: Tessellation, owners: Owners
) -> BorePair | None:
    """Return a shaft that is one body with its ears, and so has no bores."""
    axis = line[0].axis
    bars = _rings([face for face in line if not face.hollow], axis)
    bar = max(bars, key=lambda bar: np.ptp(bar.span(axis)), default=None)
    if bar is None:
        return None
    middle, ways = bar.ends.mean(axis=0), np.array([-axis, axis])
    aside = unit(np.cross(axis, np.eye(3)[np.abs(axis).argmin()]))
    starts = np.tile(middle + _BESIDE_SHAFT * bar.radius * aside, (2, 1))
    near, far = (outside.cast(starts, ways, facing)[0] for facing in (-1, 1))
    if not (near < np.minimum(far, np.ptp(bar.span(axis)) / 2 + bar.radius)).all():
        return None
    ends = middle + np.array([[-far[0], -near[0]], [near[1], far[1]]])[..., None] * axis
    return BorePair(axis, 2 * bar.radius, ends, bar.bodies, owners[min(bar.bodies)], bar.ends)


def _rings(faces: Sequence[_RoundFace], axis: Floats) -> Iterator[_RoundFace]:
    """Yield the full rings that faces of one radius make, as two half-cylinders do."""
    while faces:
        alike = [face for face in faces if abs(face.radius - faces[0].radius) < ROUND]
        faces = [face for face in faces if face not in alike]
        for run in _runs(iter(alike), axis, 1e-3):
            ring = _merged(run, axis)
            if ring.area > 0.75 * 2 * np.pi * ring.radius * np.ptp(ring.span(axis)):
                yield ring


def _runs(faces: Iterator[_RoundFace], axis: Floats, slack: float) -> list[list[_RoundFace]]:
    """Return the runs of faces along the axis, with gaps of less than `slack` radii."""
    runs: list[list[_RoundFace]] = []
    reached = -np.inf
    for face in sorted(faces, key=lambda face: face.span(axis)):
        low, high = face.span(axis)
        if low > reached + slack * face.radius:
            runs.append([])
        runs[-1].append(face)
        reached = max(reached, high)
    return runs


def _merged(faces: Sequence[_RoundFace], axis: Floats) -> _RoundFace:
    ends = np.vstack([face.ends for face in faces])
    return replace(
        faces[0],
        ends=ends[[(ends @ axis).argmin(), (ends @ axis).argmax()]],
        joints=np.vstack([face.joints for face in faces]),
        area=sum(face.area for face in faces),
        outer=any(face.outer for face in faces),
        bodies=frozenset().union(*(face.bodies for face in faces)),
    )
