"""What a bucket from CAD has beyond any other solid."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from fea.arrays import Floats, Vec3, vec3
from fea.bucket.solid import Part, Solid
from fea.records import Record

JointKind: TypeAlias = Literal["weld gap", "near touch", "overlap", "tooth seat"]

WIDEST_GAP = 10.0  # mm


@dataclass(frozen=True)
class VariedPart(Part):
    """A casting, or plates drawn as one body. Its `thickness` is that of its thickest section."""


@dataclass(frozen=True, eq=False)
class Frame:
    """An origin, and three axes as rows, in the STEP file's coordinates."""

    origin: Floats
    axes: Floats

    def local(self, points: Floats) -> Floats:
        return (points - self.origin) @ self.axes.T

    def in_file(self, point: Floats | Vec3) -> Vec3:
        return vec3(self.origin + np.asarray(point) @ self.axes)


class BridgedJoint(Record):
    parts: tuple[str, str]
    kind: JointKind
    gap_mm: float
    """At its widest."""
    added_steel_kg: float
    """Zero where a plate was moved across the gap whole."""
    position_mm: Vec3


@dataclass(frozen=True, kw_only=True)
class CadSolid(Solid):
    frame: Frame = field(compare=False)  # the bucket frame
    left_out: tuple[str, ...]
    bridges: tuple[BridgedJoint, ...]
    added_mass: float  # in closing all the gaps
    half: "CadSolid | None" = None  # all in z ≥ 0, if the drawing is its own mirror image


def written(point: Floats | Vec3) -> str:
    """Return a point as it would stand in a bucket file."""
    return "[{:z.1f}, {:z.1f}, {:z.1f}]".format(*point)
