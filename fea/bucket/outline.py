"""What the machine and its loads need to know of a bucket, in the bucket frame.

The origin is the arm pin A3 at mid-width, x runs to the tooth tip A4, y to the side of the link
pin A11 and the shell, and z along the pins.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from fea.arrays import Vec3, vec3
from fea.bucket.edge import STRETCHES, Stretch

Span: TypeAlias = tuple[float, float]  # low z and high z

_LONGEST_SEAT = 0.4  # of a shaft's free length


@dataclass(frozen=True)
class MassProperties:
    mass: float
    centre: Vec3
    inertia: tuple[Vec3, Vec3, Vec3]  # tensor about the centre of mass


@dataclass(frozen=True)
class Capacity:
    struck: float
    heaped_sae: float  # 1:1 heap, SAE J296 and ISO 7451
    heaped_cece: float  # 1:2 heap
    centre: Vec3  # of the struck volume
    gyration: float  # radius of gyration of the struck volume about z through its centre
    lip_edge: complex = 0j  # where the inside ends
    heel: complex = 0j  # the inside's deepest point, from the line of A3 and the tips
    floor: Vec3 = (0.0, 0.0, 0.0)  # a place between the heel and the lip that no strap covers
    off_floor: complex = -1j  # the way into the bowl from there


@dataclass(frozen=True)
class Pin:
    """A pin along z, through as many ears on the left as on the right. Spans are by rising z."""

    centre: tuple[float, float]
    diameter: float
    bores: tuple[Span, ...]
    seats: tuple[Span, ...] = ()  # of a shaft that is welded in: where the coupler bears on it

    def gripped(self, low: float, high: float) -> "Pin":
        """Return the pin as a shaft that is free over a span, with a seat beside each ear."""
        seat = min(self.diameter, _LONGEST_SEAT * (high - low))
        return replace(self, seats=((low, low + seat), (high - seat, high)))

    @property
    def sides(self) -> tuple[tuple[Span, ...], tuple[Span, ...]]:
        """Return where the left and the right share of the pin's force act."""
        spans = self.seats or self.bores
        return spans[: len(spans) // 2], spans[len(spans) // 2 :]

    @property
    def middle(self) -> Vec3:
        """Return the point midway between the two shares."""
        return *self.centre, sum(map(span_centre, self.sides)) / 2

    @property
    def inner_faces(self) -> Span:
        half = len(self.bores) // 2
        return self.bores[half - 1][1], self.bores[half][0]

    @property
    def gap(self) -> float:
        return self.inner_faces[1] - self.inner_faces[0]


def span_centre(spans: Sequence[Span]) -> float:
    """Return the mean z of spans, each weighted by its length."""
    lengths = [high - low for low, high in spans]
    return sum(
        length / sum(lengths) * sum(span) / 2 for length, span in zip(lengths, spans, strict=True)
    )


@dataclass(frozen=True, kw_only=True)
class BucketLayout:
    """Where things are, whatever they weigh."""

    capacity: Capacity
    width: float
    arm_pin: Pin  # A3
    link_pin: Pin  # A11
    tips: tuple[Vec3, ...]  # centres of the regions "tooth 1", "tooth 2" ..., by rising z
    lip_centre: Vec3
    edge: tuple[Stretch, ...] = ()  # the corners and the middle, of a bucket with no teeth
    eye: tuple[complex, float] | None = None  # the centre and diameter of a lifting eye's hole


@dataclass(frozen=True, kw_only=True)
class Outline(BucketLayout):
    steel: MassProperties
    part_names: tuple[str, ...]
    part_centres: tuple[Vec3, ...]

    @property
    def contacts(self) -> dict[str, Vec3]:
        """Return the name and centre of each region where a stone can bear, from the left."""
        if self.edge:
            return {name: each.centre for name, each in zip(STRETCHES, self.edge, strict=True)}
        return {f"tooth {number}": tip for number, tip in enumerate(self.tips, start=1)}

    def contact(self, number: int | None) -> tuple[str, Vec3]:
        """Return one of `contacts`, counted from 1; with no number, all the teeth or edge."""
        if number:
            return list(self.contacts.items())[number - 1]
        return "teeth", vec3(sum(axis) / len(self.tips) for axis in zip(*self.tips, strict=True))

    @property
    def mass(self) -> float:
        return self.steel.mass

    @property
    def heel(self) -> Vec3:
        return self.capacity.heel.real, self.capacity.heel.imag, self.capacity.centre[2]

    @property
    def rated_edge(self) -> complex:
        """Return where ISO 6015 rates a force: the lip's edge, or without teeth the tip."""
        return self.tip_point if self.edge else self.capacity.lip_edge

    @property
    def link_point(self) -> complex:
        return complex(*self.link_pin.centre)

    @property
    def tip_point(self) -> complex:
        return sum(complex(*tip[:2]) for tip in self.tips) / len(self.tips)

    @property
    def tip_radius(self) -> float:
        return self.tip_point.real
