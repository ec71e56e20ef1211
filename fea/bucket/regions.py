"""The named regions of a meshed bucket, found by geometry and never by tag."""

from itertools import pairwise
from typing import cast

import numpy as np
from scipy.spatial import KDTree

from fea.arrays import Bools, Floats, Ints, Vec3, area_vectors, unit, vec3
from fea.bucket.edge import STRETCHES, Stretch
from fea.bucket.mesh.laps import SLIT
from fea.bucket.outline import Pin
from fea.bucket.solid import Solid, Tip
from fea.errors import UntrustworthyResult
from fea.solver.contact import Play
from fea.solver.mesh import TetMesh
from fea.solver.regions import Patch, PinJoint, Region, equal_shares

_TOLERANCE = 0.01
_BREADTH = 0.01  # of the tip radius
_NAMED_PINS = "A3", "A11"


class Regions:
    """Gives the same object each time, which is how loads on one pin come to be added up."""

    def __init__(self, solid: Solid, mesh: TetMesh, part: Ints) -> None:
        self._solid, self._mesh = solid, mesh
        self._corners = mesh.points[mesh.boundary.nodes[:, :3]]
        self._centres, self._normals = self._corners.mean(axis=1), unit(area_vectors(self._corners))
        self._part = part[mesh.boundary.element]
        # The two sides of the slit under a lapped plate take no load.
        self._exposed = KDTree(self._centres).query(self._centres, [2])[0].ravel() > 2 * SLIT
        self._made: dict[object, Region] = {}
        self.pins = {
            "A3": self._pin("A3", solid.outline.arm_pin),
            "A11": self._pin("A11", solid.outline.link_pin),
        }

    def __getitem__(self, name: str) -> Region:
        if name in self.pins:
            return self.pins[name]
        if name not in self._made:
            self._made[name] = self._region(name)
        return self._made[name]

    def fitted(self, name: str, play: tuple[Play, Play] | None) -> Region:
        """Return a region, which for a pin has the `play` of the arm pin or of the link pin."""
        if play is None or name not in self.pins:
            return self[name]
        own = play[_NAMED_PINS.index(name)]
        return self._made.setdefault((name, own), self.pins[name].with_play(own))

    def around(self, name: str, at: Vec3, diameter: float, force: Vec3) -> Patch:
        """Return a disc of a region where it is nearest `at`. On the outside, it faces `force`."""
        key = name, at, diameter, vec3(np.sign(force)) if name == "outside" else None
        if key not in self._made:
            against = self._normals @ force < -0.5 * np.linalg.norm(force)
            faces = self._patch(name, against if name == "outside" else self._faces(name))
            self._made[key] = self._disc(faces, np.array(at), diameter / 2)
        return cast(Patch, self._made[key])

    def _disc(self, surface: Patch, at: Floats, radius: float) -> Patch:
        """Return the faces on one side of a plate round a point, with a weight that fades out."""
        nearest = np.linalg.norm(surface.points - at, axis=1).argmin()
        normal, faces = surface.normals[nearest], surface.face_indices
        sizes = self._face_radii()[faces]
        own = sizes[nearest * len(faces) // len(surface.points)]
        # Straight under the point, so as to be the same on any mesh; but not off the plate's edge.
        slide = (at - surface.points[nearest]) @ (np.eye(3) - np.outer(normal, normal))
        centre = surface.points[nearest] + slide * (np.linalg.norm(slide) < own / 2)
        radius = max(radius, 0.7 * own)
        near = np.linalg.norm(self._centres[faces] - centre, axis=1) < radius + sizes
        near &= self._normals[faces] @ normal > 0.5

        def weight(points: Floats) -> Floats:
            share: Floats = np.linalg.norm(points - centre, axis=1) / radius
            return np.maximum(1 - share**6, 0)

        return Patch(self._mesh, faces[near], centre, weight)

    def _region(self, name: str) -> Patch:
        if self._solid.outline.edge and name in STRETCHES:
            return self._stretch(self._solid.outline.edge[STRETCHES.index(name)])
        tips = {f"tooth {number}": tip for number, tip in enumerate(self._solid.tips, start=1)}
        if name == "teeth":
            return equal_shares([self._tip(name, tip) for tip in tips.values()])
        return self._tip(name, tips[name]) if name in tips else self._patch(name, self._faces(name))

    def _stretch(self, stretch: Stretch) -> Patch:
        """Return the surface within a finger's breadth of the line, wherever its faces end."""
        line, breadth = KDTree(stretch.line), _BREADTH * self._solid.outline.tip_radius
        near = np.flatnonzero(line.query(self._centres)[0] < self._face_radii() + 2 * breadth)

        def weight(points: Floats) -> Floats:
            return np.asarray(np.exp(-((line.query(points)[0] / breadth) ** 2)))

        return Patch(self._mesh, near, np.array(stretch.centre), weight)

    def _face_radii(self) -> Floats:
        radii: Floats = np.linalg.norm(self._corners - self._centres[:, None], axis=2).max(axis=1)
        return radii

    def _faces(self, name: str) -> Bools:
        parts = self._solid.outline.part_names
        if name == "inside":
            return self._inside()
        if name in parts:
            return np.asarray(self._part == parts.index(name))
        return self._near_lip()

    def _tip(self, name: str, tip: Tip) -> Patch:
        # No face need end where a tooth that is left out would.
        offset = (self._centres[:, None] if tip.remote else self._corners) - tip.point
        ahead = offset @ tip.axis
        beside = np.linalg.norm(offset - ahead[..., None] * tip.axis, axis=2)
        patch = self._patch(name, ((ahead > -tip.depth) & (beside <= tip.radius)).all(axis=1))
        return Patch(self._mesh, patch.face_indices, np.array(tip.point)) if tip.remote else patch

    def _patch(self, name: str, faces: Bools) -> Patch:
        faces = faces & self._exposed
        if not faces.any():
            raise UntrustworthyResult(f'the mesh has no faces in the region "{name}".')
        return Patch(self._mesh, np.flatnonzero(faces))

    def _pin(self, name: str, pin: Pin) -> PinJoint:
        radius, z = pin.diameter / 2, self._corners[..., 2]
        radial = self._corners[..., :2] - pin.centre
        distance = np.linalg.norm(radial, axis=2)
        on_bore = (np.abs(distance - radius) < _TOLERANCE + 1e-3 * radius).all(axis=1)
        outward = (self._normals[:, :2] * radial.mean(axis=1)).sum(axis=1) / radius
        on_bore &= outward > 0.5 if pin.seats else outward < -0.5

        def within(low: float, high: float) -> Bools:
            return np.asarray(((z >= low - _TOLERANCE) & (z <= high + _TOLERANCE)).all(axis=1))

        bores = [
            self._patch(name, on_bore & np.any([within(*span) for span in side], axis=0))
            for side in pin.sides
        ]
        # The arm's side bears on a ring round the bore, on the inner face of one boss.
        ring = distance.min(axis=1) < 1.5 * radius
        ring &= np.ptp(z, axis=1) < _TOLERANCE
        thrust = []
        for end, inward in zip(pin.inner_faces, (1, -1), strict=True):
            past = inward * (z[:, 0] - end)  # a chamfer or a seal's recess may lie between
            near = ring & (past > -_TOLERANCE) & (past < radius)
            near &= inward * self._normals[:, 2] > 0
            thrust.append(near & (past > past[near].max(initial=0) - _TOLERANCE))
        if not all(faces.any() for faces in thrust):
            return PinJoint(bores)
        return PinJoint(bores, [self._patch(name, faces) for faces in thrust])

    def _inside(self) -> Bools:
        """Return the shell's inner surface. The side plates take no share of the payload."""
        reach = self._solid.outline.tip_radius / 300
        line = np.vstack(
            [
                np.linspace(start, end, 2 + int(2 * np.hypot(*np.subtract(end, start)) / reach))
                for start, end in pairwise(self._solid.cavity)
            ]
        )
        distance, _ = KDTree(line).query(self._corners[..., :2], distance_upper_bound=reach)
        inward = np.subtract(self._solid.outline.capacity.centre, self._centres)[:, :2]
        facing = (unit(inward) * self._normals[:, :2]).sum(axis=1) > 0.1
        return np.asarray((distance < reach).all(axis=1) & facing)

    def _near_lip(self) -> Bools:
        """Return a band across the lip's centre, for a bucket with no part called "lip"."""
        outline = self._solid.outline
        offset: Floats = (self._centres - outline.lip_centre)[:, :2]
        return np.asarray(np.linalg.norm(offset, axis=1) < outline.tip_radius / 12)
