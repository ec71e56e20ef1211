"""The lines of a parametric bucket that its parts share.

The outside runs from the front of the top plate, parallel to the pins, round the heel and
along the floor to the lip. All plates are flush on that line and grow inwards.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from fea.arrays import Floats
from fea.bucket.capacity import capacity
from fea.bucket.outline import Capacity
from fea.bucket.parametric.bucket_file import Landmark, ParametricBucket, Placed, Teeth


@dataclass(frozen=True)
class Via:
    """Between two corners of an outline: they are joined by the arc through this point."""

    point: Floats


@dataclass(frozen=True, eq=False)
class Bend:
    start: float  # its station
    centre: Floats
    radius: float
    heading: float  # at its start
    last_heading: float

    @property
    def end(self) -> float:
        return self.start + self.radius * (self.heading - self.last_heading)


Loop: TypeAlias = list[Floats | Via]

# Proportions that no drawing office would vary, so they are not inputs.
EAR_FLARE = 0.2  # how far an ear's foot reaches past its radius, over the standoff
BEVEL_LENGTH = 1.5  # in lip thicknesses
BEVEL_EDGE = 0.4  # what is left of the lip's thickness at its edge


@dataclass(frozen=True)
class Profile:
    bucket: ParametricBucket

    @cached_property
    def along_pins(self) -> Floats:
        return np.array([math.cos(self.bucket.pins.angle), math.sin(self.bucket.pins.angle)])

    @cached_property
    def under_pins(self) -> Floats:
        return np.array([self.along_pins[1], -self.along_pins[0]])

    @cached_property
    def forward(self) -> Floats:
        return np.array([math.cos(self.bucket.floor_angle), -math.sin(self.bucket.floor_angle)])

    @cached_property
    def off_floor(self) -> Floats:
        return np.array([self.forward[1], -self.forward[0]])

    @cached_property
    def deeper(self) -> Floats:
        """Return the direction in which `depth` is measured."""
        angle = self.bucket.depth_angle or 0
        return np.array([-math.sin(angle), math.cos(angle)])

    def hanger(self, along: float, under: float) -> Floats:
        """Return a point from A3 towards A11, and from that line towards the top plate."""
        return along * self.along_pins + under * self.under_pins

    def floor(self, ahead: float, above: float) -> Floats:
        """Return a point from the lip's edge at its corners, and up from its underside."""
        tip_ahead, tip_above = self._tips
        point: Floats = (ahead - tip_ahead) * self.forward + (above - tip_above) * self.off_floor
        point[0] += self.bucket.tip_radius
        return point

    @cached_property
    def _tips(self) -> tuple[float, float]:
        """Return the mean of the tips, which is at the tip radius, as `floor` measures it."""
        bucket, lip = self.bucket, self.bucket.lip
        if teeth := bucket.teeth:
            advance = np.mean([self.advance(z) for z in self.tooth_positions(teeth)])
            return teeth.length + float(advance), lip.thickness / 2
        if edge := bucket.bolt_on_edge:
            return edge.overhang, (BEVEL_EDGE / 2 - 1) * edge.thickness
        return lip.spade or 0.0, BEVEL_EDGE * lip.thickness / 2

    @cached_property
    def heel(self) -> tuple[Floats, float]:
        """Return centre and radius of the circle that touches top plate, floor and depth.

        Two radii share out its chord along that depth.
        """
        tangencies = np.array([[*self.under_pins, -1], [*self.off_floor, -1], [*self.deeper, 1]])
        offsets = [self.bucket.pins.standoff, self.floor(0, 0) @ self.off_floor, self.bucket.depth]
        x, y, radius = np.linalg.solve(tangencies, np.array(offsets, dtype=float))
        return np.array([x, y]), float(radius)

    @cached_property
    def bends(self) -> list[Bend]:
        """Return the heel: one arc, or two that meet at the deepest point."""
        (centre, radius), ratio = self.heel, self.bucket.heel_ratio or 1
        back, under = self.bucket.pins.angle, self.bucket.floor_angle
        if ratio == 1:
            return [Bend(float(centre @ self.along_pins), centre, radius, back, -under)]
        joint, (x, y) = self.bucket.depth_angle or 0, self.deeper
        halves = math.tan((back - joint) / 2), math.tan((under + joint) / 2)
        first = radius * sum(halves) / (halves[0] + ratio * halves[1])
        upper = centre + (first - radius) * (halves[0] * np.array([y, -x]) - self.deeper)
        bend = Bend(float(upper @ self.along_pins), upper, first, back, joint)
        lower = upper + (1 - ratio) * first * self.deeper
        return [bend, Bend(bend.end, lower, ratio * first, joint, -under)]

    # Stations on the outside line: distances along it, zero abreast of A3.

    @property
    def ear_foot(self) -> float:
        return self.bucket.ears.radius + EAR_FLARE * self.bucket.pins.standoff

    @property
    def front(self) -> float:
        return -self.ear_foot - (self.bucket.ears.tail or 0) - 2 * self.bucket.top_plate.thickness

    @property
    def least_top_end(self) -> float:
        bucket = self.bucket
        tube = bucket.torque_tube.length if bucket.torque_tube else 0
        covered = max(bucket.pins.centres + self.ear_foot, self.front + tube)
        return covered + 2 * bucket.top_plate.thickness

    @property
    def ear_end(self) -> float:
        bucket = self.bucket
        return (
            bucket.pins.centres + self.ear_foot + (bucket.ears.wrap or 0) + (bucket.ears.tail or 0)
        )

    @property
    def top_end(self) -> float:
        """Return the top plate's end: past the ear, and on a bend rather than just beside."""
        end = max(self.least_top_end, self.ear_end + 2 * self.bucket.top_plate.thickness)
        sliver = 3 * self.bucket.shell.thickness
        if end == self.least_top_end:
            return end if self.heel_start - end > sliver else self.heel_start
        for joint in self.joints:
            if -sliver < joint - end <= sliver:
                return joint if joint >= end else joint + sliver
        return end

    @property
    def joints(self) -> list[float]:
        """Return the stations where the wall's curvature changes."""
        return [self.heel_start, *(bend.end for bend in self.bends)]

    @property
    def heel_start(self) -> float:
        return self.bends[0].start

    @property
    def heel_end(self) -> float:
        return self.bends[-1].end

    @property
    def lip_start(self) -> float:
        lip_back = self.floor(-self.bucket.lip.length, 0)
        return self.heel_end + float((lip_back - self.bends[-1].centre) @ self.forward)

    def landmark(self, name: Landmark) -> float:
        ends = self.ear_foot + (self.bucket.ears.tail or 0)
        turn = self.bucket.pins.angle - (self.bucket.depth_angle or 0)
        deepest = self.heel_start + self.bends[0].radius * turn
        return {
            "A3 end": -ends,
            "between pins": self.bucket.pins.centres / 2,
            "A11 end": self.ear_end,
            "heel": deepest,
            "lip end": self.lip_start,
        }[name]

    def station(self, part: Placed) -> float:
        return self.landmark(part.at) + (part.offset or 0)

    def clear_of_joints(self, station: float, within: float) -> float:
        """Return the station, moved on to any joint so near that it would leave a sliver."""
        return next((joint for joint in self.joints if abs(station - joint) < within), station)

    def wall(self, station: float, inward: float = 0.0) -> Floats:
        if station <= self.heel_start:
            return self.hanger(station, self.bucket.pins.standoff + inward)
        bend = next((bend for bend in self.bends if station <= bend.end), self.bends[-1])
        heading = bend.heading - (min(station, bend.end) - bend.start) / bend.radius
        outward = np.array([-math.sin(heading), math.cos(heading)])
        beyond = max(station - bend.end, 0) * self.forward
        return np.asarray(bend.centre + (bend.radius - inward) * outward + beyond)

    def run(self, start: float, end: float, inward: float = 0.0) -> Loop:
        loop: Loop = [self.wall(start, inward)]
        for low, high in pairwise([start, *(at for at in self.joints if start < at < end), end]):
            if self.heel_start < (low + high) / 2 < self.heel_end:
                loop.append(Via(self.wall((low + high) / 2, inward)))
            loop.append(self.wall(high, inward))
        return loop

    def band(self, start: float, end: float, thickness: float, inward: float = 0.0) -> Loop:
        return self.run(start, end, inward) + self.run(start, end, inward + thickness)[::-1]

    def lip_edge(self, advance: float = 0.0) -> list[Floats]:
        """Return the corners of the lip's edge, from its underside up over the bevel."""
        lip = self.bucket.lip.thickness
        corners = [(0, 0), (0, BEVEL_EDGE * lip), (-BEVEL_LENGTH * lip, lip)]
        return [self.floor(advance + ahead, above) for ahead, above in corners]

    def tube_corners(self, inset: float = 0.0) -> list[Floats]:
        """Return the box under the top plate that the tube fills, from front to rear."""
        tube, under = self.bucket.torque_tube, self.bucket.top_plate.thickness
        if tube is None:
            return []
        front, height = self.front + inset, tube.height - inset
        rear = self.front + tube.length - inset * math.hypot(1, tube.slope)
        corners = [(front, 0), (front, height), (rear - tube.slope * height, height), (rear, 0)]
        top = self.bucket.pins.standoff + under
        return [self.hanger(station, top + down) for station, down in corners]

    @property
    def roof(self) -> list[Floats]:
        """Return the inside's corners from the top of the mouth: round the tube, if any."""
        return self.tube_corners()[1:] or [self.wall(self.front, self.bucket.top_plate.thickness)]

    @property
    def mouth(self) -> tuple[Floats, Floats]:
        """Return the ends of the sides' free edge: at the lip, and at the `roof`."""
        return self.floor(0, self.bucket.lip.thickness), self.roof[0]

    def stands_out(self, outline: Loop) -> bool:
        """Return whether any corner of an outline lies ahead of the mouth."""
        low, high = self.mouth
        ahead = np.array([low[1] - high[1], high[0] - low[0]])
        return any((at - low) @ ahead > 0 for at in outline if not isinstance(at, Via))

    def cutter_seam(self) -> list[Floats]:
        """Return where side cutter meets side plate, from the mouth to the back of the lip."""
        cutter, lip = self.bucket.side_cutters, self.bucket.lip
        if cutter is None:
            return []
        low, high = self.mouth
        up = (high - low) / np.linalg.norm(high - low)
        end = low + cutter.length * up
        corner = end + cutter.width * np.array([up[1], -up[0]])
        return [end, corner, self.floor(-lip.length, lip.thickness)]

    def cavity(self) -> Floats:
        """Return the inside section, from the top of the mouth round to the lip's edge."""
        bucket = self.bucket
        heel = np.linspace(self.heel_start, self.heel_end, 60)
        wrapped, heel = heel[heel < self.top_end], heel[heel >= self.top_end]
        return np.array(
            [
                *self.roof,
                *(self.wall(at, bucket.top_plate.thickness) for at in (*wrapped, self.top_end)),
                *(self.wall(at, bucket.shell.thickness) for at in (self.top_end, *heel)),
                self.wall(self.lip_start, bucket.shell.thickness),
                self.wall(self.lip_start, bucket.lip.thickness),
                *self.lip_edge()[:0:-1],
            ]
        )

    # Across the width.

    @property
    def inner_half_width(self) -> float:
        return self.bucket.width / 2 - self.bucket.outermost.thickness

    @property
    def outer_half_width(self) -> float:
        return self.inner_half_width + self.bucket.side_plates.thickness

    def narrowing(self, point: Floats) -> float:
        """Return how far each side has closed in at a point, from its width at the mouth."""
        return float((point - self.mouth[0]) @ self.closing)

    @cached_property
    def closing(self) -> Floats:
        (x, y), taper = self.mouth[1] - self.mouth[0], self.bucket.taper or 0
        return np.asarray(math.tan(taper) * np.array([y, -x]) / math.hypot(x, y))

    def narrowest(self, start: float, end: float) -> float:
        """Return the least inner half width between two stations."""
        stations = np.linspace(start, end, 25)
        return self.inner_half_width - max(self.narrowing(self.wall(at)) for at in stations)

    def tooth_positions(self, teeth: Teeth) -> list[float]:
        """Return each tooth's z. The outer adapters leave room for a weld at the sides."""
        outermost = self.lip_half_width - teeth.width / 2 - self.bucket.lip.thickness / 2
        pitch = 2 * outermost / max(teeth.count - 1, 1)
        return [(index - (teeth.count - 1) / 2) * pitch for index in range(teeth.count)]

    @property
    def lip_half_width(self) -> float:
        """Return the lip's half width, but no more than it is at the adapters' ends."""
        adapters, taper = self.bucket.adapters, self.bucket.taper or 0
        reach = adapters.length + self.bucket.lip.thickness + adapters.thickness if adapters else 0
        return self.inner_half_width - math.tan(taper) * reach

    @cached_property
    def spade_line(self) -> tuple[list[float], list[float]]:
        """Return z and the edge's advance from the middle out. It is square where loaded."""
        teeth, spade, half = self.bucket.teeth, self.bucket.lip.spade or 0, self.inner_half_width
        if teeth is None or teeth.count == 1:
            nose = teeth.width / 2 if teeth else half / 3
            return [nose, half - self.bucket.lip.thickness], [spade, 0]
        seats = [z for z in self.tooth_positions(teeth) if z > -1e-6]
        if len(seats) == 1:  # two teeth, with the point between them
            return [seats[0] / 8, seats[0] - teeth.width / 2], [spade, 0]
        ends = [z + side * teeth.width / 2 for z in seats for side in (-1, 1)]
        return ends[1:-1], np.repeat(np.linspace(spade, 0, len(seats)), 2)[1:-1].tolist()

    def advance(self, z: float) -> float:
        """Return how far the lip's edge stands ahead of its corners at this z."""
        return float(np.interp(abs(z), *self.spade_line)) if self.bucket.lip.spade else 0.0

    def capacity(self) -> Capacity:
        return capacity(self.cavity(), 2 * self.inner_half_width, 2 * self.closing)
